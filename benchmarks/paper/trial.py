"""Sending one message with one method, and reading it back."""

import contextlib
import time
from collections.abc import Iterator
from dataclasses import dataclass

from .methods import information
from .passages import Distribution, Passages
from .scheme import Generator, Method, Sender

# The paper's two forms stall while the message lies near the seam, for a time with no finite mean.
# So a message is cut off once its tokens could have held it this many times, and some bits more.
_PATIENCE = 4
_GRACE_BITS = 256


class RoundTripError(Exception):
    """A receiver did not get the message, so its method's figures would mean nothing."""


@dataclass
class Token:
    """One token sent. `bits` are those of the message that the receiver gained from it."""

    passage: int
    distribution: Distribution
    index: int
    information: float
    coder_seconds: float
    bits: int = 0


@dataclass(frozen=True)
class Trial:
    """If the sender was `cut_off`, the tokens carry only the start of the message."""

    tokens: list[Token]
    cut_off: bool


def transmit(method: Method, passages: Passages, message: bytes, key: bytes) -> Trial:
    """A message begins a new passage, and runs over as many as it needs."""
    sender = method.sender(message, Generator(key))
    tokens = []
    budget: float = _PATIENCE * 8 * len(message) + _GRACE_BITS
    for token in _send(sender, passages):
        tokens.append(token)
        budget -= token.information
        if sender.done or budget <= 0:
            break
    if method.receiver:
        receiver = method.receiver(Generator(key))
        recovered = 0
        for token in tokens:
            receiver.take(token.distribution.weights, token.index)
            # Bits past the message's end do not count, so each method pays for finishing.
            token.bits = min(receiver.bits, 8 * len(message)) - recovered
            recovered += token.bits
        expected = message if sender.done else message[: recovered // 8]
        if not receiver.data.startswith(expected):
            raise RoundTripError(f"{method.label} did not return its message.")
    return Trial(tokens, not sender.done)


def _send(sender: Sender, passages: Passages) -> Iterator[Token]:
    for number, passage in passages:
        with contextlib.suppress(StopIteration):
            distribution = next(passage)
            while True:
                began = time.perf_counter()
                index = sender.choose(distribution.weights)
                seconds = time.perf_counter() - began
                bits = information(distribution.weights, index)
                yield Token(number, distribution, index, bits, seconds)
                distribution = passage.send(index)
