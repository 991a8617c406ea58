"""Meteor (Kaptchuk et al.), without reordering, as the ShiMer paper compares it.

The message's next bits, under a fresh mask, are the random number that samples a token. The
receiver learns the prefix that all numbers of that token share, and the rest is sent again.
"""

from bisect import bisect_right

from shimer.coder import Weights

from .scheme import Bits, Generator

# Far more than any token can carry, so that rounding costs Meteor nothing.
_PRECISION = Generator.BITS


def _shared_prefix(weights: Weights, index: int) -> tuple[int, int]:
    """The leading bits of every number that samples a candidate, and how many they are."""
    low, high = (-(-(weights.edges[i] << _PRECISION) // weights.total) for i in (index, index + 1))
    differing = (low ^ high - 1).bit_length()
    return low >> differing, _PRECISION - differing


class MeteorSender:
    def __init__(self, message: bytes, generator: Generator) -> None:
        self._message = Bits(message)
        self._generator = generator
        self._sent = 0

    @property
    def done(self) -> bool:
        return self._sent >= self._message.length

    def choose(self, weights: Weights) -> int:
        number = self._message.read(self._sent, _PRECISION) ^ self._generator.draw()
        index = bisect_right(weights.edges, number * weights.total >> _PRECISION) - 1
        self._sent += _shared_prefix(weights, index)[1]
        return index


class MeteorReceiver:
    def __init__(self, generator: Generator) -> None:
        self._generator = generator
        self._message = Bits()

    @property
    def bits(self) -> int:
        return self._message.length

    @property
    def data(self) -> bytes:
        return self._message.whole_bytes()

    def take(self, weights: Weights, index: int) -> None:
        prefix, count = _shared_prefix(weights, index)
        self._message.append(prefix ^ self._generator.draw() >> _PRECISION - count, count)
