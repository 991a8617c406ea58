"""The table of rotary position angles, from float64 operations that round alike everywhere."""

import math

import numpy as np

from .arithmetic import Floats

_TURN = 6.283185307179586
_ROOTS = 48
_TERMS = 32


def rotary_table(base: float, head_width: int, positions: int) -> Floats:
    """For each position, the cosines of a head's pairs and then their sines."""
    pairs = head_width // 2
    periods = np.array([_power(base, pair, pairs) for pair in range(pairs)]) * _TURN
    turns = np.arange(positions, dtype=np.float64)[:, None] / periods
    angle = (turns - np.rint(turns)) * _TURN
    cosine, sine, term = np.zeros_like(angle), np.zeros_like(angle), np.ones_like(angle)
    for power in range(0, _TERMS, 2):
        cosine = cosine + term
        term = term * angle / (power + 1)
        sine = sine + term
        term = -term * angle / (power + 2)
    return np.hstack([cosine, sine]).astype(np.float32)


def _power(base: float, numerator: int, denominator: int) -> float:
    """`base` to a fraction below 1: one repeated square root for each binary digit that is set."""
    result = 1.0
    for _ in range(_ROOTS):
        base = math.sqrt(base)
        digit, numerator = divmod(2 * numerator, denominator)
        if digit:
            result *= base
    return result
