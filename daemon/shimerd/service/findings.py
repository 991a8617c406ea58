"""What a search found, or why it found nothing, in the protocol's words."""

from base64 import b64encode
from collections import Counter
from collections.abc import Sequence
from datetime import timedelta

import shimer
from shimer.keys.chain import today_in_utc
from shimer.text.readings import likely_cause

from ..contacts.key_notes import MAY_BE_CLOSED, MAY_NEED_OLD_KEY
from ..protocol import answers
from ..vault import ContactRecord
from .conversation import was_seen

OLD_AFTER = timedelta(days=7)
FUTURE_AFTER = timedelta(days=1)  # Two right clocks can be in different days.
_NO_CONTACTS = "You have no contacts yet. Import the sender's invite."
_NO_TEXT = "There was no text to search. Give the whole post."
_STOPPED_EARLY = "The search stopped early, with places left untried. Select only the post."
_UNREAD = "A post needs a model that is missing, or could not be run."
_SKIPPED = "It is in an older format, from a contact whose model could not be tried."
_FORMAT_1_UNTRIED = (
    "It is in format 1, from a friend with whom you agreed on a passphrase. Select only that post, "
    "or set the contact to format 1."
)
_AMBIGUOUS = (
    "Release 1 computed this model in several ways, so this post gives several secrets, and only "
    "one was sent. Ask your contact to update Shimer and send it again."
)


def described(
    record: ContactRecord, message: shimer.Message, receipt: str | None = None
) -> answers.Message:
    day, today = message.day, today_in_utc()
    return answers.Message(
        contact=record.name,
        contact_id=record.id,
        secret=message.secret,
        parts=message.parts,
        day=day.isoformat() if day else None,
        own=message.own,
        covers=list(message.covers),
        old=day is not None and today - day > OLD_AFTER,
        future=day is not None and day - today > FUTURE_AFTER,
        number=message.number,
        second_computer=message.second_computer,
        unconfirmed=message.unconfirmed,
        data=None if message.data is None else b64encode(message.data).decode(),
        place=message.place,
        seen=was_seen(record, message),
        revoked=record.history.revoked,
        receipt=receipt,
    )


def ambiguous(messages: list[answers.Message]) -> list[answers.Damaged]:
    """Only format 1, which has no dates, can be read in two ways."""
    readings = Counter((m.contact, m.contact_id, *m.covers) for m in messages if not m.day)
    return [
        answers.Damaged(
            contact=name, contact_id=id, cover=cover, cause="ambiguous", message=_AMBIGUOUS
        )
        for (name, id, cover, *_), count in readings.items()
        if count > 1
    ]


def causes(
    found: answers.Revealed,
    text: str,
    records: Sequence[ContactRecord],
    *,
    unread: bool,
    skipped: bool,
    format_1_untried: bool,
) -> list[str]:
    """Why no message was found, the likeliest cause first.

    `unread` says that a post needs a model, and `skipped` that a contact's could not be tried.
    """
    if not text.strip():
        return [_NO_TEXT]
    if not records:
        return [_NO_CONTACTS]
    told = [_UNREAD] * unread + [_STOPPED_EARLY] * found.stopped_early
    told += dict.fromkeys(damaged.message for damaged in found.damaged)
    if not (found.damaged or any(each.model for each in found.skipped)):
        exact = any(record.invite.model for record in records)
        likely = None if found.decoys else likely_cause(text, exact=exact)
        told += filter(None, (likely, *shimer.NO_MESSAGE_CAUSES))
        told += [MAY_NEED_OLD_KEY] * any(record.history.old_code for record in records)
        told += [MAY_BE_CLOSED] * any(record.history.erased for record in records)
        told += [_FORMAT_1_UNTRIED] * format_1_untried
    return told + [_SKIPPED] * skipped
