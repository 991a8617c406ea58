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
