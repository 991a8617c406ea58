"""Exact integer weights, and the step from a model's logits to them."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from .errors import CoderError, ModelError
from .model import Logits

_STEPS_PER_NAT = 256
_DECAY = 18374827034086858296  # e ** (-1 / 256), in units of 2 ** -64, rounded down
_TABLE_SIZE = 5680  # by here the weight has fallen from 2 ** 32 to 1


class Weights:
    """The odds of some candidates, as positive integers of any size.

    Candidate `i` owns the span from `edges[i]` to `edges[i + 1]` of `total`.
    """

    __slots__ = ("edges", "total")

    def __init__(self, weights: Iterable[int] | NDArray[np.int64]) -> None:
        self.edges: Sequence[int]
        if isinstance(weights, np.ndarray) and _sums_in_64_bits(weights):
            edges = np.zeros(len(weights) + 1, np.int64)
            np.add.accumulate(weights, out=edges[1:])
            self.edges = edges.data  # yields Python integers, without converting them all
        else:
            try:
                values = list(weights)
                usable = all(value >= 1 and value == int(value) for value in values)
            except (TypeError, ValueError, OverflowError):
                values, usable = [], False
            if not (values and usable):
                raise CoderError("Weights must be one or more positive integers.")
            self.edges = list(accumulate(map(int, values), initial=0))
        self.total = self.edges[-1]

    def __len__(self) -> int:
        return len(self.edges) - 1

    def weight(self, index: int) -> int:
        """The weight of one candidate."""
        return self.edges[index + 1] - self.edges[index]


def _sums_in_64_bits(weights: NDArray[np.int64]) -> bool:
    if weights.dtype != np.int64 or weights.ndim != 1 or not len(weights):
        return False
    # On arrays as short as most are, `argmin` and `argmax` take a third of the time of the others.
    least: int = weights.item(weights.argmin())
    most: int = weights.item(weights.argmax())
    return least > 0 and most * len(weights) < 2**63


@cache
def _table() -> NDArray[np.int64]:
    # Built from integers, because exp differs in its last bit from one library to the next.
    levels = accumulate(range(1, _TABLE_SIZE), lambda level, _: level * _DECAY >> 64, initial=2**96)
    return np.array([max(level >> 64, 1) for level in levels], np.int64)


def from_logits(logits: Logits, temperature: float = 1.0) -> NDArray[np.int64]:
    """Softmax weights from 1 to 2 ** 32, the same on every machine.

    The only float operations are a subtraction, a multiplication and a rounding, each of which
    IEEE 754 defines to the bit.
    """
    best = logits[logits.argmax()]
    if not math.isfinite(best):
        raise ModelError("The model gave logits that are not numbers. Try another model file.")
    steps = best - logits
    steps *= np.float32(_STEPS_PER_NAT / temperature)
    np.minimum(steps, np.float32(_TABLE_SIZE - 1), out=steps)
    indices: NDArray[np.intp] = np.rint(steps, out=steps).astype(np.intp)
    return _table().take(indices)


def top_k(logits: Logits, k: int) -> NDArray[np.intp]:
    """The indices of the `k` largest logits, ascending. Of equal logits the lower index wins."""
    if k >= len(logits):
        return np.arange(len(logits))
    threshold = np.partition(logits, -k)[-k]
    chosen = np.flatnonzero(logits >= threshold)
    if (surplus := len(chosen) - k) > 0:
        chosen = np.delete(chosen, np.flatnonzero(logits[chosen] == threshold)[-surplus:])
    return chosen
