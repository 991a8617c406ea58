"""All that the service holds in memory because of a key, and the one place that drops it."""

import threading
import time
import weakref
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field

import shimer
from shimer.keys.chain import today_in_utc, week_of

from ..contacts import key_notes
from ..protocol.answers import OnStep, Step
from ..vault import ContactRecord, Vault, Who
from ..vault.contents import removed_contact
from ..vault.expiry import clock_in_doubt, to_write_with
from ..vault.revoking import revoked_key
from .numbering import Numbering

OnDrop = Callable[[Collection[str] | None], None]
"""Is told of every loss of keys, with the ids of the contacts whose drafts must end.

None means that everything must go.
"""

OTHER_AUTHOR = (
    "This was written before you changed your side or your computer for this contact. It opens, "
    "but may show as your contact's own message, or as your other computer's. If none of it "
    "has been posted, hide this secret again, and post only the new version."
)


@dataclass(repr=False)
class _InUse:
    """One contact, as it was when it was last looked at. It holds no link."""

    week: int
    revoked: bool
    keys: set[bytes] = field(default_factory=set)
    """The library files parts and posts under a contact's key, which changes with its links."""
    lent: list[weakref.ref[shimer.Chain]] = field(default_factory=list)
    """The links that writers were given. A draft that is still open keeps its own alive."""


@dataclass(repr=False)
class _Held:
    parts: shimer.Parts = field(default_factory=shimer.Parts)
    published: shimer.Published = field(default_factory=shimer.Published)
    contacts: dict[str, _InUse] = field(default_factory=dict)  # by id
    uses: dict[str, float] = field(default_factory=dict)  # when each was last written to
    gone: set[str] = field(default_factory=set)


class Holdings:
    """Work gets its contacts here. Whatever keeps anything of them adds itself to `on_drop`."""

    def __init__(self, vault: Vault) -> None:
        self.on_drop: list[OnDrop] = []
        self._vault = vault
        self._held = _Held()
        self._changing = threading.Lock()

    @property
    def published(self) -> shimer.Published:
        """What was given out in any way since the last lock."""
        return self._held.published

    def contact(self, who: Who) -> ContactRecord:
        """The contact to write for. One whose key is revoked is refused."""
        held, stored = self._held, self._vault.contact_to_write(who)
        record = to_write_with(stored, week_of(today_in_utc()))
        with self._changing:
            [used] = _note(held, [stored])
            used.keys.add(record.invite.key)
            if chain := record.invite.chain:
                others = (ref for ref in used.lent if ref() and ref() is not chain)
                used.lent = [*others, weakref.ref(chain)]
        held.uses[record.id] = time.monotonic()
        return record

    def contacts(self) -> tuple[list[ContactRecord], shimer.Parts]:
        """Every contact, to read with, and the parts of their threads that are remembered."""
        held, records = self._held, self._vault.contacts()
        with self._changing:
            _note(held, records)
        return records, held.parts

    def by_latest_use(self) -> list[ContactRecord] | None:
        """The latest written to since the lock first, and then the newest. None if it is locked."""
        held, contents = self._held, self._vault.read_if_open()
        if contents is None:
            return None
        with self._changing:
            _note(held, contents.contacts)
        return sorted(contents.contacts, key=lambda record: held.uses.get(record.id, 0))[::-1]

    def warnings(self, contact_id: str, written_for: shimer.Contact | None = None) -> list[str]:
        """What the sender should know of a post, going by its contact as they are now.

        One written under a clock far ahead has keys that nobody else tries yet. One written for
        another side is warned of and not ended, since some of its thread may have been posted.
        """
        record = self._vault.read().find(contact_id) if contact_id else None
        if record is None:
            return []
        on_clock = key_notes.on_writing(clock_in_doubt([record]), record.invite.links.week)
        now, then = record.writer, written_for or record.writer
        has_changed = (then.side, then.second_computer) != (now.side, now.second_computer)
        return on_clock + [OTHER_AUTHOR] * has_changed

    def is_gone(self, contact_id: str) -> bool:
        """Whether the contact was removed, as far as has been noticed."""
        return contact_id in self._held.gone

    def guarded(self, contact_id: str, on_step: OnStep) -> OnStep:
        """A listener that ends the writing once its contact is removed or revoked."""

        def unless_cut_off(step: Step) -> None:
            self._check(contact_id)
            on_step(step)

        return unless_cut_off

    def confirm(self, contact_id: str) -> None:
        """Call this before handing over what was written for a contact."""
        self.drop_removed()
        self._check(contact_id)

    def numbering(self) -> Numbering:
        """Each draft needs one of its own."""
        return Numbering(self._vault)

    def drop_removed(self) -> None:
        """Drop what the vault no longer gives, whoever removed, revoked or erased it."""
        held = self._held
        if not (known := list(held.contacts)):
            return
        contents = self._vault.read_if_open()
        records = {record.id: record for record in (contents.contacts if contents else ())}
        with self._changing:
            losses = {id: _follow(held, id, records.get(id)) for id in known if id in held.contacts}
        if any(loss is not None for loss in losses.values()):
            self._tell([id for id, ends_drafts in losses.items() if ends_drafts])

    def drop_all(self) -> None:
        """This waits for nothing. Work that is still running keeps only the old holdings."""
        self._held = _Held()
        self._tell(None)

    def _check(self, contact_id: str) -> None:
        if self.is_gone(contact_id):
            raise removed_contact()
        if (used := self._held.contacts.get(contact_id)) and used.revoked:
            raise revoked_key()

    def _tell(self, ended: Collection[str] | None) -> None:
        for listener in self.on_drop:
            listener(ended)


def _note(held: _Held, records: Iterable[ContactRecord]) -> list[_InUse]:
    noted = []
    for record in records:
        fresh = _InUse(record.invite.links.week, record.history.revoked)
        noted.append(used := held.contacts.setdefault(record.id, fresh))
        used.keys.add(record.invite.key)
        held.gone.discard(record.id)
    return noted


def _follow(held: _Held, contact_id: str, record: ContactRecord | None) -> bool | None:
    """Drop what a contact has lost. None means nothing, and True that its drafts must end."""
    used = held.contacts[contact_id]
    if record is None:
        held.gone.add(contact_id)
        del held.contacts[contact_id]
        for key in used.keys:
            held.parts.forget(key)
            held.published.forget(key)
        return True
    week = record.invite.links.week
    erased, revoked = week > used.week, record.history.revoked and not used.revoked
    used.week, used.revoked = week, used.revoked or revoked
    if erased:
        for key in used.keys:
            held.parts.forget(key)
    if not (erased or revoked):
        return None
    return revoked or any((chain := ref()) and chain.week < week for ref in used.lent)
