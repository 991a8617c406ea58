import os
import time

# Generous, because it is only ever spent by a test that is about to fail.
TIMEOUT = int(os.environ.get("SHIMER_TEST_PATIENCE", 180))


def wait_for(condition, what, timeout=TIMEOUT):
    """Return the first true value of `condition()`."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {timeout} s for {what}")
        time.sleep(0.05)
    return value
