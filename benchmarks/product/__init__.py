"""The product's speed, size and growth on both engines: python -m benchmarks.product

Prints Markdown tables. Run it on an idle computer; SHIMER_THREADS sets the threads.
"""
