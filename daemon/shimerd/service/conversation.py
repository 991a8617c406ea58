"""What a search's messages mean beside those that were read before: order, repeats and gaps."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

import shimer
from shimer.keys.chain import SIDES, week_of

from ..contacts.counting import Numbered, gaps_in, reordered
from ..protocol import answers
from ..vault import ContactRecord
from ..vault.history import MARKS, MOST_READ, NO_SIDE, Read


class Opened(NamedTuple):
    """A message, and its contact as that was stored when the search began."""

    record: ContactRecord
    message: shimer.Message


def was_seen(record: ContactRecord, message: shimer.Message) -> bool | None:
    """None if there is no telling: the format has no numbers, or so old a one was not kept."""
    if not (this := _read(record, message)):
        return None
    read = record.history.read
    if any(each.post == this.post for each in read):
        return True
    return None if len(read) >= MOST_READ and this < read[0] else False


def to_remember(found: Iterable[Opened]) -> dict[str, list[Read]]:
    """By the contacts' ids. What chance may have made is left out."""
    read = defaultdict(list)
    for record, message in found:
        if not message.unconfirmed and (this := _read(record, message)):
            read[record.id].append(this)
    return read


def receipt(opened: Opened) -> str | None:
    """None for a message that is never counted as read."""
    return next((read.receipt for [read] in to_remember([opened]).values()), None)


def missed(found: Sequence[Opened]) -> list[answers.Missed]:
    """The gaps on either side of these messages. A user is not expected to reveal their own."""
    theirs = [each for each in found if each.message.own is False and each.message.number]
    records = {record.id: record for record, _ in theirs}
    return [
        gap
        for id, fresh in to_remember(theirs).items()
        for second in (False, True)
        for gap in _gaps(records[id], fresh, second)
    ]


def in_counted_order(messages: Sequence[answers.Message]) -> list[answers.Message]:
    """The text's order, except that each writer's numbered messages follow their numbers."""

    def place(each: answers.Message) -> tuple[Hashable, Numbered] | None:
        if not (each.number and each.day) or each.unconfirmed:
            return None
        count = each.contact_id, each.own, each.second_computer
        return count, Numbered(date.fromisoformat(each.day), each.number)

    return reordered(messages, place)


def _gaps(record: ContactRecord, fresh: list[Read], second: bool) -> Iterator[answers.Missed]:
    def of_count(read: Iterable[Read]) -> list[Numbered]:
        wanted = fresh[0].side, second
        ours = (each for each in read if (each.side, each.second_computer) == wanted)
        return [Numbered(each.day, each.number) for each in ours if each.number]

    if not (shown := set(of_count(fresh))):
        return
    for gap in gaps_in(of_count(record.history.with_read(fresh, 0).read)):
        if gap.after in shown or gap.before in shown:
            yield answers.Missed(
                contact=record.name,
                contact_id=record.id,
                second_computer=second,
                numbers=list(gap.numbers),
                after=gap.after.number,
                after_day=gap.after.day.isoformat(),
                before=gap.before.number,
                before_day=gap.before.day.isoformat(),
            )


def _read(record: ContactRecord, message: shimer.Message) -> Read | None:
    if not (message.opening and (day := message.day)):
        return None
    side = NO_SIDE
    if record.side and message.own is not None:
        side = SIDES.index(record.side) ^ (not message.own)
    mark = int.from_bytes(message.opening) % MARKS
    second, number = int(message.second_computer), message.number or 0
    return Read(week_of(day), day.weekday(), side, second, number, mark)
