"""The forward pass as machine code, compiled by numba. It gives the bits of the reference."""
