"""The ShiMer coder (Bai et al., "Shifting-Merging"), in exact integers.

A message is read as a binary fraction. Both sides track the positions it may still have. At each
step those positions form a circle, which is divided among the candidates by weight and turned by a
shift; the candidate whose arc holds the message is sent, and that arc is what remains. The leading
bits that all remaining positions share have been delivered.

A fork lays copies of the circle end to end. The sender may stand in any of them, and so has that
many ways to go on, which all carry the same bits. The receiver forks too, and never learns which.

Both sides must see the same weights and shifts. A shift is an integer below `2 ** SHIFT_BITS`.
"""

import copy
import secrets
from bisect import bisect_right
from collections.abc import Callable
from enum import Enum
from fractions import Fraction
from typing import Self

from .arguments import type_name, whole_number
from .errors import CoderError
from .weights import Weights

__all__ = ["SHIFT_BITS", "Decoder", "Encoder", "Form", "Weights"]

SHIFT_BITS = 256
_HEADROOM = 64  # the circle is over 2 ** 64 times the weights' sum, so no arc rounds to nothing


class Form(Enum):
    """What becomes of an arc that lies across the circle's seam.

    `PAPER` and `REORDER` let it carry nothing. Give them only ciphertext: a message that begins
    with n equal bits lies by the seam, and stalls for about 2 ** n steps. `PAPER` keeps the
    weights' distribution only if its shifts come from a fresh nonce. `REORDER` departs from it
    even then: a lost step leaves the message near the seam, where the light candidates are put.
    """

    PAPER = "paper"
    REORDER = "reorder"  # arranges the candidates so that a light one lies across the seam
    CARRY = "carry"  # keeps both pieces, and so loses nothing


class _Circle:
    """The positions left: ranges, in units of 2 ** -precision after the bytes delivered."""

    def __init__(self, form: Form) -> None:
        try:
            self._form = Form(form)
        except ValueError:
            raise CoderError("There is no such form. Use Form.CARRY.") from None
        self._ranges = [(0, 1)]
        self._size = 1
        self._precision = 0
        self._delivered = b""
        self._size_at_fork = 1

    @property
    def bits(self) -> int:
        """How many of the message's leading bits have been delivered."""
        return 8 * len(self._delivered) + self._shared_bits()

    @property
    def ranges(self) -> list[tuple[Fraction, Fraction]]:
        """Where in [0, 1) the rest of the message may lie, once `bits` bits are taken off it."""
        unit = 1 << self._precision - self._shared_bits()
        base = self._ranges[0][0] // unit * unit
        return [(Fraction(a - base, unit), Fraction(b - base, unit)) for a, b in self._ranges]

    def has_shrunk(self, bits: int) -> bool:
        """Whether the circle is 2 ** `bits` times smaller than the last fork left it."""
        if (count := whole_number(bits)) is None or count < 0:
            raise CoderError("The bits must be a whole number, 0 or more.")
        return self._size <= self._size_at_fork >> count

    def copy(self) -> Self:
        """A coder in the same state, to go on differently from here."""
        return copy.copy(self)  # no attribute is ever changed in place

    def _fork(self, ways: int) -> None:
        if (count := whole_number(ways)) is None or count < 1 or self._form is not Form.CARRY:
            raise CoderError("A fork needs one way or more, and the carried form.")
        self._ranges = self._ranges * count
        self._size = self._size_at_fork = self._size * count

    def _shared_bits(self) -> int:
        lowest, highest = self._ranges[0]
        for low, high in self._ranges:
            if low < lowest:
                lowest = low
            if high > highest:
                highest = high
        return self._precision - (lowest ^ highest - 1).bit_length()

    def _refine(self, total: int) -> int:
        """Add whole bytes of precision until the circle is fine enough; return how many bits."""
        lacking = total.bit_length() + _HEADROOM + 1 - self._size.bit_length()
        if lacking <= 0:
            return 0
        more = (lacking + 7) & ~7
        self._ranges = [(low << more, high << more) for low, high in self._ranges]
        self._size <<= more
        self._size_at_fork <<= more
        self._precision += more
        return more

    def _narrow(self, weights: Weights, shift: int, index: int, place: int = 0) -> int:
        """Keep only a candidate's arc, and return where on the new circle `place` now is."""
        size, edges, total = self._size, weights.edges, weights.total
        low = edges[index] * size // total
        length = edges[index + 1] * size // total - low
        start = (low - (shift * size >> SHIFT_BITS)) % size
        end = start + length
        if end <= size:
            self._ranges = self._cut(start, end)
            place -= start
        elif self._form is Form.CARRY and length < size:
            self._ranges = self._cut(0, end - size) + self._cut(start, size)
            place -= size - length if place >= start else 0
        else:
            return place
        self._size = length
        if whole := self._shared_bits() >> 3:
            self._precision -= 8 * whole
            prefix = self._ranges[0][0] >> self._precision
            self._delivered += prefix.to_bytes(whole)
            base = prefix << self._precision
            self._ranges = [(low - base, high - base) for low, high in self._ranges]
        return place

    def _cut(self, start: int, end: int) -> list[tuple[int, int]]:
        """The ranges that make up the stretch from `start` to `end`, when laid end to end."""
        pieces = []
        for low, high in self._ranges:
            length = high - low
            if start < length:
                first = low + start if start > 0 else low
                if end <= length:
                    pieces.append((first, low + end))
                    break
                pieces.append((first, high))
            start -= length
            end -= length
        return pieces


class Encoder(_Circle):
    """Turns a message into a sequence of choices.

    Past its end the message is continued with `padding(byte_count)`: random, unless replaced.
    """

    def __init__(
        self,
        message: bytes,
        form: Form = Form.CARRY,
        padding: Callable[[int], bytes] = secrets.token_bytes,
    ) -> None:
        super().__init__(form)
        if not isinstance(message, bytes | bytearray | memoryview):
            raise CoderError(f"The message must be bytes, not {type_name(message)}. Encrypt it.")
        self._message = bytes(message)
        self._padding = padding
        self._read = 0
        self._place = 0  # how far round the circle the message lies

    @property
    def done(self) -> bool:
        """Whether the choices so far deliver the whole message."""
        return len(self._delivered) >= len(self._message)

    def fork(self, ways: int, way: int) -> None:
        """Make `ways` ways to go on, and take number `way`, from 0. It costs log2(ways) bits."""
        if None in (whole_number(way), whole_number(ways)) or not 0 <= way < ways:
            raise CoderError(f"There is no way {way} among {ways}. Count the ways from 0.")
        size = self._size
        self._fork(ways)
        self._place += int(way) * size

    def encode(self, weights: Weights, shift: int) -> int:
        """The index of the next candidate to send."""
        shift = _checked_shift(weights, shift)
        order, weights = _arrange(self._form, weights, shift)
        self._read_bytes(self._refine(weights.total) // 8)
        turned = (self._place + (shift * self._size >> SHIFT_BITS)) % self._size
        index = bisect_right(weights.edges, ((turned + 1) * weights.total - 1) // self._size) - 1
        self._place = self._narrow(weights, shift, index, self._place)
        return order[index] if order else index

    def _read_bytes(self, count: int) -> None:
        chunk = self._message[self._read : self._read + count]
        if len(chunk) < count:
            chunk += self._padding(count - len(chunk))
        self._read += count
        self._place = self._place << 8 * count | int.from_bytes(chunk)


class Decoder(_Circle):
    """Turns a sequence of choices back into the message, followed by some of its padding."""

    def __init__(self, form: Form = Form.CARRY) -> None:
        super().__init__(form)

    @property
    def data(self) -> bytes:
        """The whole bytes delivered so far."""
        return self._delivered

    @property
    def leading_bits(self) -> str:
        """All the bits delivered so far, as 0s and 1s. They may end inside a byte."""
        shared = self._shared_bits()
        rest = self._ranges[0][0] >> self._precision - shared
        # A 1 in front keeps the leading zeros.
        return f"{int.from_bytes(bytes([1]) + self._delivered) << shared | rest:b}"[1:]

    def fork(self, ways: int) -> None:
        """Take in that the sender forked here."""
        self._fork(ways)

    def decode(self, weights: Weights, shift: int, index: int) -> None:
        """Take in that candidate `index` was sent."""
        shift = _checked_shift(weights, shift)
        if whole_number(index) is None or not 0 <= index < len(weights):
            raise CoderError(f"There is no candidate {index} among {len(weights)}. Count from 0.")
        order, weights = _arrange(self._form, weights, shift)
        self._refine(weights.total)
        self._narrow(weights, shift, order.index(index) if order else index)

    def shortest_message(self, *, by_bit: bool = False) -> bytes:
        """The fewest bytes that, padded with zeros, make an encoder repeat the choices so far.

        With `by_bit`, they also end in as many zero bits as they can.
        """
        low, high = self._ranges[0]
        spare = self._precision
        while (point := -(-low >> spare)) << spare >= high:
            spare -= 1 if by_bit else 8
        return self.data + (point << spare % 8).to_bytes(self._precision // 8 - spare // 8)


def _checked_shift(weights: Weights, shift: int) -> int:
    """Check one step's arguments, and return its shift as an integer that cannot overflow."""
    if not isinstance(weights, Weights):
        raise CoderError(f"The weights are {type_name(weights)}. Wrap them in Weights(...).")
    if (number := whole_number(shift)) is None or number >> SHIFT_BITS:
        raise CoderError(f"A shift must be a whole number from 0 to 2 ** {SHIFT_BITS} - 1.")
    return number


def _arrange(form: Form, weights: Weights, shift: int) -> tuple[list[int] | None, Weights]:
    """The candidates' order around the circle, if it is not their own, and their weights in it."""
    if form is not Form.REORDER:
        return None, weights
    values = [weights.weight(index) for index in range(len(weights))]
    before: list[int] = []
    after: list[int] = []
    room = shift * weights.total
    for index in sorted(range(len(values)), key=values.__getitem__, reverse=True):
        if (needed := values[index] << SHIFT_BITS) < room:
            room -= needed
            before.append(index)
        else:
            after.append(index)
    order = before + after[::-1]
    return order, Weights(values[index] for index in order)
