"""Restoring: what a backup changes in a vault. Removals and revocations count on both sides."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Literal

from shimer import Style

from ..contacts.key_notes import weeks
from ..contacts.names import numbered
from .contents import Contents
from .expiry import erased_before, without_old_key
from .records import ContactRecord, Kind
from .revoking import with_name_given_up, with_revoked

Action = Literal["add", "keep", "remove", "skip", "side", "revoke", "leave"]


@dataclass(frozen=True)
class Change:
    """What becomes of one contact or style.

    | action | meaning |
    |---|---|
    | add | only the backup has it |
    | keep | both have it |
    | remove | the vault has it, and the backup remembers its removal |
    | skip | the backup has it, and the vault remembers its removal |
    | side | both have it, and the backup knows better who made the invite |
    | revoke | both have it, and the backup remembers that it was revoked |
    | leave | only a vault that is set aside has it |
    """

    kind: Kind
    action: Action
    name: str = field(repr=False)
    backup_name: str = field(default="", repr=False)
    """Its name in the backup, if that is another."""
    id: str | None = None


@dataclass(frozen=True)
class Merged:
    contents: Contents
    changes: tuple[Change, ...]
    notes: tuple[str, ...] = field(default=(), repr=False)


def merge(
    vault: Contents, backup: Contents, keep: Collection[str] = (), former: Contents | None = None
) -> Merged:
    """`keep` has the ids of contacts that are wanted although one side has removed them.

    `former` is a vault that this one takes the place of.
    """
    backup = _with_true_ids(backup, vault)
    removals = tuple(dict.fromkeys((*vault.removals, *backup.removals)))
    merging = _Merging(
        with_revoked(replace(vault, removals=removals), backup.revoked), keep, former or vault
    )
    # Removals come first, so that a contact who was given a new key gets the old name.
    for record in merging.contents.contacts:
        merging.review(record, backup.twin(record))
    for record in backup.contacts:
        merging.take_contact(record)
    merging.note_revocations(vault)
    for style in backup.styles:
        merging.take_style(style, vault)
    unreadable = dict.fromkeys((*vault.unreadable, *backup.unreadable))
    contents = replace(merging.contents, unreadable=tuple(sorted(unreadable, key=lambda r: r.kind)))
    if not vault.styles and not vault.guide_style:
        contents = replace(contents, guide_style=backup.guide_style)
    return Merged(contents, tuple(merging.changes), tuple(merging.notes))


def merge_afresh(old: Contents, backup: Contents, keep: Collection[str] = ()) -> Merged:
    """A new vault from the backup, which undoes nothing that the old one removed or cut off."""
    remembered = Contents(removals=old.removals, revoked=old.revoked)
    backup = _with_true_ids(backup, old)
    # Whoever was removed and then added again is wanted.
    present = [saved.id for saved in backup.contacts if old.twin(saved)]
    merged = merge(remembered, backup, [*keep, *present], old)
    left = (record for record in old.contacts if not merged.contents.twin(record))
    changes = (Change("contact", "leave", record.name, id=record.id) for record in left)
    return replace(merged, changes=(*merged.changes, *changes))


class _Merging:
    def __init__(self, vault: Contents, keep: Collection[str], former: Contents) -> None:
        self.contents = vault
        self.changes: list[Change] = []
        self.notes: list[str] = []
        self._keep = keep
        self._former = former

    def review(self, record: ContactRecord, saved: ContactRecord | None) -> None:
        """Remove one of the vault's contacts, if a removal holds that neither copy overrules."""
        overrules = dict.fromkeys((*record.overrules, *(saved.overrules if saved else ())))
        record = replace(record, overrules=tuple(overrules))
        against = self.contents.against(record)
        if against and record.id not in self._keep:
            others = tuple(each for each in self.contents.contacts if each.id != record.id)
            self.contents = replace(self.contents, contacts=others)
            self._note("remove", record)
            return
        kept = replace(record, overrules=record.overrules + against)
        self.contents = self.contents.with_contact_changed(kept)
        if against:
            self._note("keep", record)

    def take_contact(self, saved: ContactRecord) -> None:
        if present := self.contents.twin(saved):
            record = self._joined(present, saved)
            if _knows_side_better(saved, present):
                record = replace(record, side=saved.side, side_chosen=saved.side_chosen)
            self.contents = self.contents.with_contact_changed(record, present.id)
            self._note("keep" if record.side == present.side else "side", record, saved.name)
        elif self.contents.against(saved) and saved.id not in self._keep:
            self._note("skip", saved)
        else:
            record = self.contents.marked(self._arriving(saved))
            if not record.history.revoked:
                self.contents = with_name_given_up(self.contents, saved.name)
            record = replace(record, name=numbered(saved.name, self.contents.names("contact")))
            self.contents = self.contents.with_record(record)
            self._note("add", record, saved.name)
            self._explain_arrival(record, saved)

    def note_revocations(self, vault: Contents) -> None:
        """Call this last, since a revoked contact may have had to give up its name."""
        for record in self.contents.contacts:
            if record.history.revoked and (was := vault.twin(record)) and not was.history.revoked:
                self.changes = [each for each in self.changes if each.id != record.id]
                self._note("revoke", record)

    def take_style(self, style: Style, vault: Contents) -> None:
        # A style under another name counts as present only if it was so before this merge.
        present = next((each for each in vault.styles if each.prompt == style.prompt), None)
        name = present.name if present else numbered(style.name, self.contents.names("style"))
        if not present:
            self.contents = self.contents.with_style(replace(style, name=name), restored=True)
        other = "" if name == style.name else style.name
        self.changes.append(Change("style", "keep" if present else "add", name, other))

    def _explain_arrival(self, record: ContactRecord, saved: ContactRecord) -> None:
        """Say where a contact is revoked, or may not be as the user last knew it."""
        if record.history.revoked and not saved.history.revoked:
            self.notes.append(
                f'"{record.name}" comes back with a key that you revoked or replaced after making '
                "this backup. Its posts open, but nothing can be written with it."
            )
        elif record.history.revoked:
            self.notes.append(
                f'The backup has the key of "{record.name}" as revoked. Its posts open, but '
                "nothing can be written with it."
            )
        elif self.contents.against(saved) and not self._former.twin(saved):
            kept = weeks(record.invite.keep) if record.invite.keep else "ever"
            self.notes.append(
                f'"{record.name}" comes back as the backup has it, with keys kept for {kept}. If '
                "you chose another time after making the backup, choose that again."
            )

    def _arriving(self, saved: ContactRecord) -> ContactRecord:
        """The computer that made the backup may still be writing, so this one counts apart."""
        if known := self._former.twin(saved):
            joined = self._joined(known, saved)
            return replace(
                saved,
                id=joined.id,
                invite=joined.invite,
                history=joined.history,
                always_upgraded=saved.always_upgraded and joined.invite.upgradable,
            )
        record = saved.with_history(second_computer=not saved.history.second_computer, sent=0)
        if erased := max((each.erased for each in self.contents.removals_of(saved)), default=0):
            return erased_before(without_old_key(record), erased)
        return record

    def _joined(self, present: ContactRecord, saved: ContactRecord) -> ContactRecord:
        """A restore erases none of the vault's links, and brings back none that it erased."""
        record, keep = present, present.invite.keep
        if saved.opens_more_than(present) and not present.history.erased:
            older = without_old_key(saved) if keep else saved
            record = replace(record, id=older.id, invite=replace(older.invite, keep=keep))
        if 0 < saved.invite.keep < (keep or saved.invite.keep + 1):
            self.notes.append(
                f'The backup keeps the keys of "{present.name}" for a shorter time than this vault '
                "does. A restore erases none, so make that choice here too, if you still want it."
            )
        history = record.history.with_read(saved.history.read, record.invite.links.week)
        return replace(record, history=history)

    def _note(self, action: Action, record: ContactRecord, backup_name: str = "") -> None:
        other = "" if backup_name == record.name else backup_name
        self.changes.append(Change("contact", action, record.name, other, record.id))


def _with_true_ids(backup: Contents, vault: Contents) -> Contents:
    """A backup that claimed a contact's id for other keys could put them in that contact's place.

    A chain's id is slow to derive, so one is taken as stored unless the vault shows it to be false.
    """

    def checked(saved: ContactRecord) -> ContactRecord:
        present = vault.find(saved.id)
        if present and not saved.invite.has_chain_of(present.invite):
            return replace(saved, id=saved.invite.contact_id())
        return saved

    return replace(backup, contacts=tuple(map(checked, backup.contacts)))


def _knows_side_better(saved: ContactRecord, present: ContactRecord) -> bool:
    """Whoever made a contact knows its side, whereas an import only assumes one."""
    if present.side_chosen:
        return False
    return saved.side_chosen or saved.side == "maker"
