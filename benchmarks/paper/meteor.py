"""Meteor (Kaptchuk et al.), without reordering, as the ShiMer paper compares it.

The message's next bits, under a fresh mask, are the random number that samples a token. The
receiver learns the prefix that all numbers of that token share, and the rest is sent again.
"""

from bisect import bisect_right

from shimer.coder import Weights

from .bits import BitReceiver, BitSender
from .scheme import Generator

# Far more than any token can carry, so that rounding costs Meteor nothing.
_PRECISION = Generator.BITS


def _shared_prefix(weights: Weights, index: int) -> tuple[int, int]:
    """The leading bits of every number that samples a candidate, and how many they are."""
    low, high = (-(-(weights.edges[i] << _PRECISION) // weights.total) for i in (index, index + 1))
    differing = (low ^ high - 1).bit_length()
    return low >> differing, _PRECISION - differing


class MeteorSender(BitSender):
    def choose(self, weights: Weights) -> int:
        number = self._peek(_PRECISION) ^ self._generator.draw()
        index = bisect_right(weights.edges, number * weights.total >> _PRECISION) - 1
        self._sent += _shared_prefix(weights, index)[1]
        return index


class MeteorReceiver(BitReceiver):
    def take(self, weights: Weights, index: int) -> None:
        prefix, count = _shared_prefix(weights, index)
        self._gain(prefix ^ self._generator.draw() >> _PRECISION - count, count)
