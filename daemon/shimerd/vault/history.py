"""What has become of a contact's keys on this computer, and the numbers of its messages."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple, Self

from shimer.keys.chain import LAST_WEEK, SIDES, day_in
from shimer.profile import LAST_NUMBER

MOST_READ = 1_000
"""Of a contact's messages only so many are remembered, or a contact could fill the vault."""
NO_SIDE = len(SIDES)
MARKS = 1 << 16

_FLAGS = ("revoked", "erased", "second_computer")


class Read(NamedTuple):
    """A message that was revealed here. Nothing in it depends on the secret."""

    week: int
    weekday: int
    side: int
    """The writer's, as its place in `SIDES`, or `NO_SIDE`."""
    second_computer: int
    number: int
    mark: int
    """From the post's first words, so that two posts with one number do not pass for a replay."""

    @property
    def day(self) -> date:
        return day_in(self.week, self.weekday)

    @property
    def post(self) -> tuple[int, ...]:
        """All but the side, which is judged by the user's own and so can change."""
        return self._replace(side=NO_SIDE)

    @property
    def receipt(self) -> str:
        return ".".join(map(str, self))

    @staticmethod
    def of_receipt(receipt: str) -> "Read":
        """`ValueError` means that it is not one."""
        return _read([int(part) for part in receipt.split(".")])


_LARGEST = Read(LAST_WEEK, 6, NO_SIDE, 1, LAST_NUMBER, MARKS - 1)


@dataclass(frozen=True)
class History:
    made: date | None = None
    """The day on which the contact was added. Earlier releases did not note it."""
    believed: int | None = None
    """The latest week that the clock was believed to be in."""
    revoked: bool = False
    erased: bool = False
    """Whether older links or an old key were erased, so that no backup may bring them back."""
    old_code: str = field(default="", repr=False)
    """The safety code of an old key that was erased. The friend may still be shown it."""
    second_computer: bool = False
    sent: int = 0
    """The number of the last message that was given out here."""
    read: tuple[Read, ...] = field(default=(), repr=False)

    def with_read(self, more: Iterable[Read], oldest_week: int) -> Self:
        """A message's numbers go when the links of its week do."""
        posts = {each.post: each for each in (*self.read, *more) if each.week >= oldest_week}
        return replace(self, read=tuple(sorted(posts.values()))[-MOST_READ:])

    def dump(self) -> dict[str, object]:
        """The fields that it adds to a stored contact."""
        fields: dict[str, object] = {
            "made": self.made and self.made.isoformat(),
            **{name: getattr(self, name) for name in (*_FLAGS, "old_code", "sent", "read")},
        }
        believed = {} if self.believed is None else {"believed": self.believed}
        return {name: value for name, value in fields.items() if value} | believed

    @classmethod
    def take_from(cls, stored: dict[Any, Any]) -> Self:
        """Remove its fields from a stored contact. `ValueError` means that one is not valid."""
        flags = {name: stored.pop(name, False) for name in _FLAGS}
        made, code = stored.pop("made", ""), stored.pop("old_code", "")
        believed, read = stored.pop("believed", None), stored.pop("read", [])
        if not (
            all(isinstance(flag, bool) for flag in flags.values())
            and isinstance(made, str)
            and isinstance(code, str)
            and re.fullmatch("([0-9]{5}( [0-9]{5}){3})?", code)
            and isinstance(read, list)
            and all(isinstance(each, list) for each in read)
        ):
            raise ValueError
        return cls(
            made=date.fromisoformat(made) if made else None,
            believed=None if believed is None else whole_up_to(believed, LAST_WEEK),
            old_code=code,
            sent=whole_up_to(stored.pop("sent", 0), LAST_NUMBER),
            read=tuple(map(_read, read)),
            **flags,
        )


def whole_up_to(value: object, largest: int) -> int:
    if type(value) is not int or not 0 <= value <= largest:
        raise ValueError
    return value


def _read(values: list[object]) -> Read:
    return Read(*(whole_up_to(*pair) for pair in zip(values, _LARGEST, strict=True)))
