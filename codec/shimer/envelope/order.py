"""What a draft is to carry, for whom, and with which day's date."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Self

from ..findings import Revealed
from ..keys.chain import today_in_utc
from ..profile import Contact
from .letter import Letter, padded
from .packing import pack

_DECOY = "0" * 43  # as many bits as a secret of a few words


@dataclass(frozen=True, repr=False)
class Order:
    contact: Contact
    secret: str | bytes | None
    pad: bool
    day: date

    @classmethod
    def of(cls, contact: Contact, secret: str | bytes | None, pad: bool) -> Self:
        return cls(contact, secret, bool(pad), today_in_utc())

    def is_like(self, other: "Order") -> bool:
        """Whether this order's post would do for the other too.

        A contact's name, model, number and oldest week do not matter, so a draft keeps its swaps
        while other messages are sent and older links are erased. But the post's own week must
        still be kept, or the friend could not open it.
        """
        mine, theirs = self.contact, other.contact
        same = (self.secret, self.pad, mine.side) == (other.secret, other.pad, theirs.side)
        same = same and mine.second_computer == theirs.second_computer
        return same and mine.links.is_same(theirs.links) and theirs.links.week <= self.letter.week

    @cached_property
    def letter(self) -> Letter:
        payload = _DECOY if self.secret is None else pack(self.secret)
        payload = padded(payload) if self.pad else payload
        return Letter.to(self.contact, payload, self.day)

    @property
    def days_old(self) -> int:
        return (today_in_utc() - self.day).days

    def is_in(self, found: Revealed) -> bool:
        """Whether a search found this secret, or for a decoy one that carries nothing."""
        if self.secret is None:
            return bool(found.decoys)
        return any(self.secret == (each.data or each.secret) for each in found.messages)
