"""What the compared methods have in common: a sender, a receiver, and a keyed generator."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from shimer.coder import SHIFT_BITS, Weights


class Generator:
    """Pseudorandom numbers that sender and receiver both draw from their key."""

    BITS = SHIFT_BITS

    def __init__(self, key: bytes) -> None:
        self._key = key
        self._count = 0

    def draw(self) -> int:
        """The next number below `2 ** BITS`."""
        self._count += 1
        digest = hashlib.blake2b(self._count.to_bytes(8), key=self._key, digest_size=self.BITS // 8)
        return int.from_bytes(digest.digest())


class Bits:
    """A string of bits that grows at its end, or is read from its start. Past the end it is 0."""

    def __init__(self, data: bytes = b"") -> None:
        self._value = int.from_bytes(data)
        self.length = 8 * len(data)

    def read(self, start: int, count: int) -> int:
        after = self.length - start - count
        return (self._value >> after if after >= 0 else self._value << -after) & (1 << count) - 1

    def append(self, value: int, count: int) -> None:
        self._value = self._value << count | value
        self.length += count

    def whole_bytes(self) -> bytes:
        return (self._value >> self.length % 8).to_bytes(self.length // 8)


class Sender(Protocol):
    @property
    def done(self) -> bool:
        """Whether the choices so far deliver the whole message."""

    def choose(self, weights: Weights) -> int:
        """The index of the next candidate to send."""


class Receiver(Protocol):
    @property
    def bits(self) -> int:
        """How many bits have been recovered."""

    @property
    def data(self) -> bytes:
        """The whole bytes among them."""

    def take(self, weights: Weights, index: int) -> None:
        """Take in that candidate `index` was sent."""


@dataclass(frozen=True)
class Method:
    """`name` is for programs and `label` for people. Without a receiver, it carries nothing."""

    name: str
    label: str
    sender: Callable[[bytes, Generator], Sender]
    receiver: Callable[[Generator], Receiver] | None
