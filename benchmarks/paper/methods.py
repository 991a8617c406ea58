"""The six methods: random sampling, the two baselines, and the library's three forms."""

import math
from bisect import bisect_right
from functools import partial

from shimer.coder import Decoder, Encoder, Form, Weights

from .discop import DiscopReceiver, DiscopSender
from .meteor import MeteorReceiver, MeteorSender
from .scheme import Generator, Method


def information(weights: Weights, index: int) -> float:
    """The bits that a candidate could carry."""
    return math.log2(weights.total / weights.weight(index))


class _RandomSender:
    """Ignores the message, and samples until its tokens could have held it."""

    def __init__(self, message: bytes, generator: Generator) -> None:
        self._lacking = 8.0 * len(message)
        self._generator = generator

    @property
    def done(self) -> bool:
        return self._lacking <= 0

    def choose(self, weights: Weights) -> int:
        point = self._generator.draw() * weights.total >> Generator.BITS
        index = bisect_right(weights.edges, point) - 1
        self._lacking -= information(weights, index)
        return index


class _ShimerSender(Encoder):
    def __init__(self, form: Form, message: bytes, generator: Generator) -> None:
        # Padding that follows from the message makes a run repeatable.
        padding = Generator(message[:64])
        super().__init__(message, form, lambda n: bytes(padding.draw() % 256 for _ in range(n)))
        self._generator = generator

    def choose(self, weights: Weights) -> int:
        return self.encode(weights, self._generator.draw())


class _ShimerReceiver(Decoder):
    def __init__(self, form: Form, generator: Generator) -> None:
        super().__init__(form)
        self._generator = generator

    def take(self, weights: Weights, index: int) -> None:
        self.decode(weights, self._generator.draw(), index)


def _shimer(name: str, label: str, form: Form) -> Method:
    return Method(name, label, partial(_ShimerSender, form), partial(_ShimerReceiver, form))


METHODS = (
    Method("random", "Random sampling", _RandomSender, None),
    Method("meteor", "Meteor", MeteorSender, MeteorReceiver),
    Method("discop", "Discop", DiscopSender, DiscopReceiver),
    _shimer("shimer", "ShiMer", Form.PAPER),
    _shimer("shimer_reorder", "ShiMer, reorder", Form.REORDER),
    _shimer("shimer_carry", "ShiMer, carried", Form.CARRY),
)
