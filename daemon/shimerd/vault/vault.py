"""All that can be done with the contacts and styles in a vault."""

from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any, Literal

from shimer import Invite, Style
from shimer.keys.chain import today_in_utc, week_of

from ..contacts.counting import following
from ..errors import ClockError, StorageError, VaultLockedError
from . import revoking
from .backup import make_backup
from .contents import Contents
from .envelope import Key
from .expiry import with_contact_keeping, with_week
from .history import Read
from .merging import Merged, merge
from .records import ContactRecord, Side, Who
from .store import Store


class Vault(Store):
    """Safe to share among threads and processes. Any call may wait for the keyring or a prompt.

    A vault that does not exist reads as empty, and the first change creates it. Whenever it
    is read or changed, links whose time is up are erased.
    """

    could_not_erase = False
    """Whether the file still has such links, since it could not be written."""

    def read(self) -> Contents:
        return self._up_to_date(super().read())

    def read_if_open(self) -> Contents | None:
        with suppress(VaultLockedError):  # A lock may come between the reading and the erasing.
            if contents := super().read_if_open():
                return self._up_to_date(contents)
        return None

    def update(
        self, change: Callable[[Contents], Contents], new_key: Key | None = None
    ) -> Contents:
        week = week_of(today_in_utc())
        return super().update(lambda old: with_week(change(with_week(old, week)), week), new_key)

    def contacts(self) -> list[ContactRecord]:
        return list(self.read().contacts)

    def contact(self, who: Who) -> ContactRecord:
        return self.read().contact(who)

    def contact_to_write(self, who: Who) -> ContactRecord:
        """Every way of writing, and every invite, gets its contact here."""
        return revoking.unless_revoked(self.contact(who))

    def check_new_name(self, name: str) -> None:
        """Refuse a contact's name now, rather than after a download."""
        self.read().free_contact_name(name)

    def add_contact(
        self, name: str, invite: Invite, side: Side | None = None, **settings: Any
    ) -> ContactRecord:
        """`settings` are those of `ContactRecord`."""
        return self.add_record(ContactRecord(invite.contact_id(), name, invite, side, **settings))

    def add_record(self, record: ContactRecord, replacing: Who | None = None) -> ContactRecord:
        """A contact that it replaces is revoked."""
        if replacing is None:
            return self.update(lambda old: old.with_new_record(record)).contacts[-1]
        return self.update(lambda old: revoking.with_replaced(old, replacing, record)).contacts[-1]

    def revoke(self, who: Who) -> ContactRecord:
        changed = self.update(lambda old: revoking.with_revoked(old, [old.contact(who).chain_id()]))
        return changed.contact(who)

    def set_keep(self, who: Who, weeks: int, *, erase_old_key: bool = False) -> ContactRecord:
        """Erasing an old key gives the contact another id."""
        chain_id = self.contact(who).chain_id()
        changed = self.update(lambda old: with_contact_keeping(old, who, weeks, erase_old_key))
        return changed.find(chain_id) or changed.contact(who)

    def confirm_clock(self, today: date) -> None:
        """The user's date may be a day from the clock's, which is in UTC."""
        clock = today_in_utc()
        if abs(today - clock).days > 1:
            raise ClockError(
                f"This computer's clock says {clock}, and not {today}, so nothing was erased. "
                "Set the clock, and try again."
            )
        if self.contacts():
            self.update(lambda old: with_week(old, week_of(clock), confirmed=True))

    def count_sent(self, id: str, number: int) -> Literal["counted", "shared", "not saved"]:
        """Only the next number moves the count. Any other has been given out already."""
        is_next = True

        def counted(record: ContactRecord) -> ContactRecord:
            nonlocal is_next  # The last call decides, and a write makes it under the file's lock.
            is_next = number == following(record.history.sent)
            return record.with_history(sent=number) if is_next else record

        saved = self._note([id], counted)
        return "shared" if not is_next else "counted" if saved else "not saved"

    def count_read(self, read: Mapping[str, Iterable[Read]]) -> None:
        """`read` has the messages that were revealed, by their contacts' ids."""

        def counted(record: ContactRecord) -> ContactRecord:
            history = record.history.with_read(read[record.id], record.invite.links.week)
            return replace(record, history=history)

        self._note(read, counted)

    def set_format(self, who: Who, format: int) -> ContactRecord:
        """Choose which format a contact with an old invite writes."""
        return self.update(lambda old: old.with_contact_writing(who, format)).contact(who)

    def expect_old_posts(self, ids: Collection[str]) -> None:
        """From now on, seek these contacts' posts of format 1 in every text."""
        self._note(ids, lambda record: replace(record, always_upgraded=False))

    def invite_to_share(self, who: Who, *, mine: bool = False, phone: bool = False) -> Invite:
        """The friend's invite, or one for another computer of the user's, or for their phone.

        Whoever imports an invite writes that invite's format, so such posts become likely.
        """
        record = self.contact_to_write(who)
        if phone:
            return record.phone_invite
        self.expect_old_posts([record.id])
        return record.own_invite if mine else record.invite

    def set_side(self, who: Who, side: Side) -> ContactRecord:
        return self.update(lambda old: old.with_contact_on_side(who, side)).contact(who)

    def set_computer(self, who: Who, *, second: bool) -> ContactRecord:
        def change(old: Contents) -> Contents:
            record = old.contact(who)
            sent = record.history.sent * (second == record.history.second_computer)
            return old.with_contact_changed(record.with_history(second_computer=second, sent=sent))

        return self.update(change).contact(who)

    def set_preferences(self, who: Who, **chosen: Any) -> ContactRecord:
        """`chosen` are the `way` and `quick_model` of `ContactRecord`."""
        changed = self.update(
            lambda old: old.with_contact_changed(replace(old.contact(who), **chosen))
        )
        return changed.contact(who)

    def rename_contact(self, who: Who, name: str) -> ContactRecord:
        return self.update(lambda old: old.with_contact_renamed(who, name)).contact(name)

    def remove_contact(self, who: Who) -> str:
        """Returns the name that it had."""
        names: list[str] = []

        def change(old: Contents) -> Contents:
            names.append(old.name_of(who))
            return old.without_contact(who)

        self.update(change)
        return names[-1]

    def styles(self) -> list[Style]:
        """The user's own styles."""
        return list(self.read().styles)

    def style(self, name: str) -> Style:
        """A built-in style, or one of the user's own."""
        return self.read().style(name)

    def add_style(self, style: Style) -> None:
        self.update(lambda contents: contents.with_style(style))

    def remove_style(self, name: str) -> None:
        """Contacts made with the style keep working, since each holds its own copy."""
        self.update(lambda contents: contents.without_style(name))

    def backup_bytes(self, passphrase: str) -> bytes:
        return make_backup(self.read(), passphrase)

    def restore(self, backup: Contents, keep: Collection[str] = ()) -> Merged:
        attempts: list[Merged] = []

        def change(contents: Contents) -> Contents:
            attempts.append(merge(contents, backup, keep))
            return attempts[-1].contents

        self.update(change)
        return attempts[-1]

    def _up_to_date(self, stored: Contents) -> Contents:
        """What is due to be erased is given to nobody, even if the disk is full."""
        contents = with_week(stored, week_of(today_in_utc()))
        if contents != stored:
            try:
                contents = self.update(lambda old: old)
            except StorageError:
                pairs = zip(contents.contacts, stored.contacts, strict=True)
                self.could_not_erase = any(new.invite != old.invite for new, old in pairs)
                return contents
        self.could_not_erase = False
        return contents

    def _note(self, ids: Collection[str], change: Callable[[ContactRecord], ContactRecord]) -> bool:
        """Keep a note on those of these contacts that are still there, and tell if that worked.

        Neither a full disk nor a lock may cost the user the message or the invite that led here.
        """

        def noted(old: Contents) -> Contents:
            return replace(
                old, contacts=tuple(change(c) if c.id in ids else c for c in old.contacts)
            )

        if ids and (contents := self.read_if_open()):
            with suppress(StorageError, VaultLockedError):
                if noted(contents) != contents:
                    self.update(noted)
                return True
        return False
