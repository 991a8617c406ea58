"""What a vault holds, the rules for changing it, and its form as JSON."""

import json
import secrets
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self

from shimer import STYLES, VOICE, Invite, Style
from shimer.profile import check_version

from ..contacts.look_alikes import look_alike
from ..contacts.names import check_new_contact, clean_name, same_name
from ..errors import (
    DamagedVaultError,
    DuplicateContactError,
    InternalError,
    InviteError,
    NameTakenError,
    UnknownContactError,
    UnknownStyleError,
)
from . import stored
from .envelope import Key, Malformed, Newer, seal
from .records import ById, ContactRecord, Kind, Record, Removal, Side, Unreadable, Who

REVOKED_INVITE = "That invite holds a key that you have revoked. Ask your friend for a new one."
_OPENS_MORE = (
    " This invite opens older posts too. To read them, remove the contact and then import it."
)


@dataclass(frozen=True)
class Contents:
    """Each change returns new contents. Errors name no contact, so that they are safe to log."""

    contacts: tuple[ContactRecord, ...] = ()
    styles: tuple[Style, ...] = ()
    unreadable: tuple[Unreadable, ...] = ()
    removals: tuple[Removal, ...] = ()
    guide_style: str = field(default="", repr=False)
    """The name of the style that is shown to the guide, if any."""
    revoked: tuple[str, ...] = ()
    """The id of each chain that was revoked. It outlasts the contact."""

    @classmethod
    def parse(cls, data: bytes) -> Self:
        try:
            match json.loads(data.decode()):
                case {"contacts": list(contacts), "styles": list(styles), **rest}:
                    found = [stored.load("contact", value) for value in contacts]
                    found += [stored.load("style", value) for value in styles]
                case _:
                    raise Malformed
        except (ValueError, RecursionError):
            raise Malformed from None
        removed, guide_style = rest.pop("removed", []), rest.pop("guide_style", "")
        revoked = rest.pop("revoked", [])
        if rest or not isinstance(removed, list) or not isinstance(guide_style, str):
            raise Malformed
        if not isinstance(revoked, list) or not all(map(stored.is_id, revoked)):
            raise Malformed
        return cls(
            tuple(r for r in found if isinstance(r, ContactRecord)),
            tuple(r for r in found if isinstance(r, Style)),
            tuple(r for r in found if isinstance(r, Unreadable)),
            tuple(map(stored.load_removal, removed)),
            guide_style,
            tuple(revoked),
        )

    def dump(self) -> bytes:
        document: dict[str, object] = {
            "contacts": list(map(stored.dump, self._all("contact"))),
            "styles": list(map(stored.dump, self._all("style"))),
        }
        if self.removals:
            document["removed"] = list(map(stored.dump, self.removals))
        if self.guide_style:
            document["guide_style"] = self.guide_style
        if self.revoked:
            document["revoked"] = self.revoked
        return json.dumps(document, separators=(",", ":")).encode()

    def sealed(self, magic: bytes, key: Key) -> bytes:
        """A whole file, but only if it would read back."""
        document = self.dump()
        try:
            intact = Contents.parse(document) == self
        except (Malformed, Newer):
            intact = False
        if not intact:
            raise InternalError("That would not read back once stored, so nothing was changed.")
        return seal(magic, key, document)

    def notes(self) -> list[str]:
        """What the user should be told about the records. These do name contacts."""
        return [record.note() for record in self.unreadable]

    def names(self, kind: Kind) -> list[str]:
        """The names that a new record cannot have."""
        return [*(STYLES if kind == "style" else ()), *(r.name for r in self._all(kind))]

    def contact(self, who: Who) -> ContactRecord:
        if isinstance(who, ById):
            if record := self.find(who.id):
                return record
            raise removed_contact()
        for record in self.contacts:
            if same_name(record.name, who):
                return record
        self._check_readable("contact", who)
        if not self.contacts:
            raise UnknownContactError(
                "You have no contacts yet. Make one with `shimer contact add NAME`, or take an "
                "invite with `shimer contact import NAME`."
            )
        raise UnknownContactError("No contact has that name. See `shimer contact list`.")

    def find(self, id: str) -> ContactRecord | None:
        return next((record for record in self.contacts if record.id == id), None)

    def twin(self, record: ContactRecord) -> ContactRecord | None:
        """This vault's copy of a contact, from whichever of its invites that was made."""
        return self.find(record.id) or next(filter(record.is_same, self.contacts), None)

    def shares_key(self, record: ContactRecord) -> bool:
        """One key with two profiles makes two contacts, which format 3 cannot tell apart."""
        key = record.invite.key
        return any(each.invite.key == key and each.id != record.id for each in self.contacts)

    def removals_of(self, record: ContactRecord) -> list[Removal]:
        ids = {record.id}
        if not record.invite.chain and any(not removal.chain for removal in self.removals):
            ids.add(record.invite.chain_id())  # It may have been removed as a contact of format 3.
        return [each for each in self.removals if each.id in ids or each.chain == record.id]

    def against(self, record: ContactRecord) -> tuple[str, ...]:
        """The tokens of the removals that hold against a contact."""
        tokens = (each.token for each in self.removals_of(record))
        return tuple(token for token in tokens if token not in record.overrules)

    def marked(self, record: ContactRecord) -> ContactRecord:
        """A key that was once revoked stays so, however it comes back."""
        is_revoked = self.revoked and record.chain_id() in self.revoked
        return record.with_history(revoked=True) if is_revoked else record

    def free_contact_name(self, name: str, *, owner: ContactRecord | None = None) -> str:
        """A name that the user chooses, cleaned, if it is like that of no contact but `owner`."""
        check_new_contact(name, [c.name for c in self._all("contact") if c is not owner])
        return clean_name(name)

    def has_look_alike(self, record: ContactRecord) -> bool:
        """Earlier releases let two contacts have names that look the same."""
        return any(c.id != record.id and look_alike(c.name, record.name) for c in self.contacts)

    def with_contact(
        self, name: str, invite: Invite, side: Side | None = None, **settings: Any
    ) -> Self:
        """`settings` are those of `ContactRecord`."""
        record = ContactRecord(invite.contact_id(), name, invite, side, overrules=(), **settings)
        return self.with_record(record)

    def check_is_new(self, record: ContactRecord) -> None:
        if twin := self.twin(record):
            if twin.history.revoked:
                raise DuplicateContactError(REVOKED_INVITE)
            raise DuplicateContactError(
                "You already have this contact. One invite serves both of you, in both "
                "directions. See `shimer contact list`, and rename it if you wish."
                + _OPENS_MORE
                * record.opens_more_than(twin)
            )

    def with_new_record(self, record: ContactRecord) -> Self:
        """Add a contact under a name that the user has just chosen."""
        self.check_is_new(record)
        return self.with_record(replace(record, name=self.free_contact_name(record.name)))

    def with_record(self, record: ContactRecord) -> Self:
        """Add a contact. If it was once removed, it now overrules that removal."""
        self.check_is_new(record)
        name, overrules = _free(record.name, self.names("contact"), "contact"), record.overrules
        record = replace(record, name=name, overrules=overrules + self.against(record))
        return replace(self, contacts=(*self.contacts, self.marked(record)))

    def with_contact_changed(self, record: ContactRecord, former_id: str = "") -> Self:
        """Put the record in the place of the one with its id, or the id that it had."""
        contacts = tuple(record if c.id == (former_id or record.id) else c for c in self.contacts)
        return replace(self, contacts=contacts)

    def with_contact_renamed(self, who: Who, new: str) -> Self:
        record = self.contact(who)
        name = self.free_contact_name(new, owner=record)
        return self.with_contact_changed(replace(record, name=name))

    def with_contact_writing(self, who: Who, format: int) -> Self:
        record = self.contact(who)
        check_version(format)
        if format not in record.formats:
            raise InviteError(
                f"This contact's invite has no format {format}. For a friend who cannot update, "
                f"make another with `shimer contact add NAME --format {format}`."
            )
        oldest = format == record.invite.profile.version
        changed = replace(
            record, format=format, always_upgraded=record.always_upgraded and not oldest
        )
        return self.with_contact_changed(changed)

    def with_contact_on_side(self, who: Who, side: Side) -> Self:
        return self.with_contact_changed(replace(self.contact(who), side=side, side_chosen=True))

    def name_of(self, who: Who) -> str:
        """The contact's name as it is stored, even if its record cannot be read."""
        unreadable = self._unreadable("contact", who) if isinstance(who, str) else None
        return (unreadable or self.contact(who)).name

    def without_contact(self, who: Who) -> Self:
        if isinstance(who, str) and (unreadable := self._unreadable("contact", who)):
            return self._without(unreadable)
        record = self.contact(who)
        chain = "" if record.invite.chain else record.invite.chain_id()
        erased = record.invite.links.week * record.history.erased
        removal = Removal(record.id, secrets.token_hex(16), chain, erased)
        return replace(self._without(record), removals=(*self.removals, removal))

    def built_in_styles(self) -> dict[str, Style]:
        """By the names that choose them. A style of the user's own may be older than voices."""
        taken = any(same_name(style.name, VOICE.name) for style in self._all("style"))
        return {f"{VOICE.name} (built in)" if taken else VOICE.name: VOICE, **STYLES}

    def style(self, name: str) -> Style:
        built_in = self.built_in_styles()
        for label, style in (*((s.name, s) for s in self.styles), *built_in.items()):
            if same_name(label, name):
                return style
        self._check_readable("style", name)
        raise UnknownStyleError(
            f"No style has that name. Choose {', '.join(built_in)}, or one of your own from "
            "`shimer style list`."
        )

    def with_style(self, style: Style, *, restored: bool = False) -> Self:
        """A style that is `restored` may be older than voices, and keeps their name."""
        taken = [*self.names("style"), *(() if restored else self.built_in_styles())]
        name = _free(style.name, taken, "style")
        return replace(self, styles=(*self.styles, replace(style, name=name)))

    def without_style(self, name: str) -> Self:
        style = self._unreadable("style", name) or self.style(name)
        if style not in self._all("style"):
            raise UnknownStyleError("That style is built in. Only your own can be removed.")
        chosen = "" if same_name(self.guide_style, style.name) else self.guide_style
        return replace(self._without(style), guide_style=chosen)

    def with_guide_style(self, name: str) -> Self:
        """An empty name chooses none."""
        return replace(self, guide_style=name and self.style(name).name)

    def _all(self, kind: Kind) -> list[Record]:
        readable = self.contacts if kind == "contact" else self.styles
        return [*readable, *(record for record in self.unreadable if record.kind == kind)]

    def _unreadable(self, kind: Kind, name: str) -> Unreadable | None:
        alike = (r for r in self.unreadable if r.kind == kind and same_name(r.name, name))
        return next(alike, None)

    def _check_readable(self, kind: Kind, name: str) -> None:
        if self._unreadable(kind, name):
            raise DamagedVaultError(f"That {kind} cannot be read. See `shimer {kind} list`.")

    def _without(self, record: Record) -> Self:
        return replace(
            self,
            contacts=tuple(r for r in self.contacts if r is not record),
            styles=tuple(r for r in self.styles if r is not record),
            unreadable=tuple(r for r in self.unreadable if r is not record),
        )


def removed_contact() -> UnknownContactError:
    return UnknownContactError("That contact has been removed. Choose another.")


def _free(name: str, taken: Iterable[str], kind: Kind) -> str:
    name = clean_name(name)
    if any(same_name(name, other) for other in taken):
        raise NameTakenError(f"There is already a {kind} of that name. Choose another.")
    return name
