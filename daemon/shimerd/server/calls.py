"""One call of a method, and the methods that are too long for a row of the table."""

import base64

from ..contacts.passphrases import agreed_key, strength
from ..errors import RequestError
from ..protocol import answers, params
from ..protocol.answers import OnStep
from ..service.core import Service
from ..vault import ById, Who
from .pairings import Pairings
from .session import Session


class Call:
    def __init__(
        self, service: Service, pairings: Pairings, session: Session, on_step: OnStep
    ) -> None:
        self.service, self.pairings = service, pairings
        self.vault, self.access, self.contacts = service.vault, service.access, service.contacts
        self.session, self.on_step = session, on_step

    def restore(self, asked: params.Restore) -> answers.Restored:
        return self.access.restore(
            _decode_file(asked.backup, "backup"),
            asked.passphrase,
            frozenset(asked.keep or ()),
            preview=bool(asked.preview),
            set_aside=bool(asked.set_aside),
        )

    def judge_passphrase(self, asked: params.Passphrase) -> answers.Strength:
        return answers.Strength.model_validate(strength(asked.passphrase), from_attributes=True)

    def list_pairings(self) -> object:
        own = self.session.pairing
        described = [
            answers.Pairing(id=p.id, client=p.client, created=p.created, current=p.id == own)
            for p in self.pairings.all()
        ]
        return {"pairings": described}

    def add_contact(self, asked: params.AddContact) -> answers.Contact:
        key = side = None
        if isinstance(asked, params.AgreeContact):
            key, side = agreed_key(asked.passphrase), asked.side
        profile = asked.engine, asked.model, asked.style
        record = self.contacts.add(
            asked.name,
            *profile,
            key,
            asked.format,
            side,
            keep=asked.keep or 0,
            on_step=self.on_step,
        )
        self.session.note_made(record.id)
        return self.contacts.describe(record)

    def import_contact(self, asked: params.ImportContact) -> answers.Contact:
        given: str | bytes
        match asked.invite, asked.picture:
            case str(text), None:
                given = text
            case None, str(text):
                given = _decode_file(text, "picture")
            case _:
                raise RequestError("contacts.import takes an invite or a picture, and not both.")
        old = asked.name if asked.contact_id is None else ById(asked.contact_id)
        record = self.contacts.accept(
            asked.name,
            given,
            asked.side,
            keep=asked.keep,
            replacing=old if asked.replace else None,
            on_step=self.on_step,
        )
        self.service.holdings.drop_removed()
        return self.contacts.describe(record)

    def keep_keys(self, asked: params.Keep) -> answers.Contact:
        erase = bool(asked.erase_old_key)
        return self.service.keys.keep(subject(asked), asked.weeks, erase_old_key=erase)

    def replace_key(self, asked: params.OnContact) -> answers.Contact:
        contact = self.service.keys.replace(subject(asked))
        self.session.note_made(contact.id)
        return contact

    def show_invite(self, asked: params.ShowInvite) -> answers.Invite:
        """A passphrase that is given is checked, even where none is needed."""
        if asked.mine and asked.phone:
            raise RequestError("An invite is for another computer or for a phone, and not both.")
        record = self.vault.contact_to_write(subject(asked))
        if asked.passphrase is not None or not self._is_trusted_with(record.id):
            self.access.confirm(asked.passphrase)
        return self.contacts.invite(ById(record.id), mine=bool(asked.mine), phone=bool(asked.phone))

    def pull_model(self, asked: params.Pull) -> answers.Model:
        match asked.model, _who(asked.contact, asked.contact_id):
            case str(name), None:
                return self.service.models.pull_listed(name, self.on_step)
            case None, who if who is not None:
                return self.contacts.pull_model(who, on_step=self.on_step)
        raise RequestError("models.pull takes a model or a contact, and not both.")

    def _is_trusted_with(self, contact_id: str) -> bool:
        """Programs of protocol 1 were promised invites with no passphrase. New ones are not."""
        if self.session.just_made(contact_id):
            return True
        own = (p for p in self.pairings.all() if p.id == self.session.pairing)
        return self.session.version == 1 and any(not p.confirms_invites for p in own)


def subject(asked: params.OnContact) -> Who:
    return _required(_who(asked.name, asked.contact_id), "name")


def recipient(asked: params.Addressed) -> Who:
    return _required(recipient_if_any(asked), "to")


def recipient_if_any(asked: params.Addressed) -> Who | None:
    return _who(asked.to, asked.contact_id)


def _who(name: str | None, contact_id: str | None) -> Who | None:
    if contact_id is None:
        return name
    if name is not None:
        raise RequestError("Give the contact's name or its contact_id, and not both.")
    return ById(contact_id)


def _required(who: Who | None, parameter: str) -> Who:
    if who is None:
        raise RequestError(f"Say which contact is meant, in '{parameter}' or 'contact_id'.")
    return who


def _decode_file(text: str, what: str) -> bytes:
    try:
        return base64.b64decode(text, validate=True)
    except ValueError:
        raise RequestError(f"The {what} must be sent in base64.") from None
