"""Making and describing contacts, which takes the models as well as the vault."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from shimer import DEFAULT_STYLE, STYLES, VOICE, Chain, Contact, Invite, Profile, Style
from shimer.errors import ProfileError, StyleError
from shimer.formats import FORMATS
from shimer.hiding import prompts_for
from shimer.invites import settings
from shimer.invites.invite import check_keep
from shimer.invites.settings import is_built_in
from shimer.keys.chain import today_in_utc, week_of
from shimer.profile import FORMAT_VERSION, KEY_BYTES, has_chain, has_voices

from ..contacts import key_notes, notes
from ..contacts.qr import qr_rows
from ..engines import DEFAULT_ENGINE
from ..errors import DuplicateContactError, InviteError, ModelMissingError, OldKeyError
from ..models import CATALOGUE, DEFAULT_MODEL, ModelInfo, catalogued
from ..protocol import answers
from ..protocol.answers import OnStep, ignore
from ..vault import ById, ContactRecord, Vault, Who
from ..vault.contents import Contents
from ..vault.expiry import first_history, keeping
from ..vault.history import History
from ..vault.records import Side, Way
from ..vault.revoking import with_replaced
from . import styles
from .contact_answers import NO_MODEL_NAME, described
from .engines import REFUSALS, Engines, choose_engine
from .models import Models
from .quick_models import NO_MODEL, QuickModels, is_left_open

_PASSPHRASE_IN_USE = (
    "You already have a contact with that passphrase, so nothing was added. Agree on another for "
    "each friend, or they could read each other's posts. If this is the same friend, use the "
    "contact that you have."
)
_PASSPHRASE_REVOKED = (
    "That passphrase gives a key that you have revoked. Agree on a new one with your friend."
)


class Contacts:
    def __init__(self, vault: Vault, models: Models, engines: Engines) -> None:
        self._vault = vault
        self._models = models
        self._engines = engines

    def add(
        self,
        name: str,
        engine: str | None = None,
        model: str | None = None,
        style: str | None = None,
        key: bytes | None = None,
        format: int | None = None,
        side: Side | None = None,
        *,
        keep: int = 0,
        on_step: OnStep = ignore,
    ) -> ContactRecord:
        """A new contact, under fresh keys unless two people have agreed on a `key` and a `side`."""
        format = _checked(format)
        check_keep(keep)
        if keep and not FORMATS[format].abilities.own_words:
            raise ProfileError(
                f"Format {format} has one key for all time, so old posts cannot be closed. Keep "
                "keys for ever, or leave the format out."
            )
        self._vault.check_new_name(name)
        self._vault.prepare()
        engine = choose_engine(engine)
        if (model or "").lower() == NO_MODEL_NAME:
            invite = _without_model(engine, style, key, format)
        else:
            invite = self._with_model(engine, model, style, key, format, on_step)
        if key is None:
            side = None if invite.upgradable else "maker"
        today = today_in_utc()
        record = ContactRecord(
            invite.contact_id(),
            name,
            invite,
            side,
            side_chosen=bool(key and side),
            format=format,
            always_upgraded=format > invite.profile.version,
            # Nothing can be lost to a wrong clock yet: the key is new, or can be agreed on again.
            history=History(made=today, believed=week_of(today)),
        )
        if twin := self._vault.read().twin(record):  # Only an agreed key can be here already.
            raise DuplicateContactError(
                _PASSPHRASE_REVOKED if twin.history.revoked else _PASSPHRASE_IN_USE
            )
        return self._vault.add_record(keeping(record, keep) if keep else record)

    def accept(
        self,
        name: str,
        given: str | bytes,
        side: Side | None = None,
        *,
        keep: int | None = None,
        replacing: Who | None = None,
        on_step: OnStep = ignore,
    ) -> ContactRecord:
        """Store an invite, given as text or as a picture, even if it cannot be used here yet.

        `keep` overrules the invite's. The contact that it is `replacing` is revoked.
        """
        invite, contents = _invite_in(given), self._vault.read()
        old = None if replacing is None else contents.contact(replacing)
        if old and keep is None:
            keep = _shorter_keep(old.invite, invite)
        record = _imported(name, invite, side, keep)
        replaced = ById(old.id) if old else None
        # A clash is refused before any work.
        if replaced:
            with_replaced(contents, replaced, record)
        else:
            contents.with_new_record(record)
        self._vault.prepare()
        self._compare_fingerprints(record.invite, on_step)
        return self._vault.add_record(record, replaced)

    def upgrade(self, who: Who, format: int | None = None) -> ContactRecord:
        """Write the newest format from now on, or go back to another. The invite stays as it is."""
        return self._vault.set_format(who, _checked(format))

    def prefer(self, who: Who, way: Way | None, model: str | None) -> ContactRecord:
        """Remember a way, or Quick's model. An empty `model` goes back to the usual one."""
        record = self._vault.contact(who)
        if way and way not in record.ways:
            raise ProfileError(
                NO_MODEL if way == "quick" else "That way needs format 3. Upgrade the contact."
            )
        chosen = {"way": way or record.way, "quick_model": record.quick_model}
        if model is not None:
            chosen["quick_model"] = model and QuickModels(self._models).named(record, model).sha256
        if chosen == {"way": record.way, "quick_model": record.quick_model}:
            return record
        return self._vault.set_preferences(ById(record.id), **chosen)

    def all(self) -> answers.Contacts:
        contents = self._vault.read()
        contacts = [self._describe(record, None, contents) for record in contents.contacts]
        told = contents.notes() + [key_notes.COULD_NOT_ERASE] * self._vault.could_not_erase
        if any(record.invite.keep or record.history.erased for record in contents.contacts):
            told += key_notes.on_set_aside(self._vault.set_aside())
        return answers.Contacts(contacts=contacts, notes=told)

    def describe(self, record: ContactRecord, week: int | None = None) -> answers.Contact:
        """`week` is that of the safety code, if it is not the present one."""
        return self._describe(record, week, self._vault.read())

    def invite(self, who: Who, *, mine: bool = False, phone: bool = False) -> answers.Invite:
        invite = self._vault.invite_to_share(who, mine=mine, phone=phone)
        try:
            qr = qr_rows(invite)
        except InviteError:
            qr = None
        return answers.Invite(invite=invite.encode(), qr=qr, notes=notes.on_sharing(invite, mine))

    def pull_model(self, who: Who, *, on_step: OnStep = ignore) -> answers.Model:
        """Fetch the very file that a contact's invite asks for, and the one that Quick uses."""
        record = self._vault.contact(who)
        own, quick = record.invite, QuickModels(self._models).invite_for(record)
        if quick.model is None:
            raise ProfileError("This contact shares no model, so there is nothing to fetch.")
        if own.model and not is_left_open(own):
            self._models.pull(own.model, on_step)
        file = self._models.pull(quick.model, on_step)
        self._compare_fingerprints(own, on_step)
        return self._models.describe(file.info)

    def styles(self) -> list[answers.Style]:
        return styles.listed(self._vault)

    def add_style(self, name: str, samples: Sequence[str]) -> answers.Style:
        return styles.add(self._vault, name, samples)

    def _describe(
        self, record: ContactRecord, week: int | None, contents: Contents
    ) -> answers.Contact:
        return described(record, week, contents, self._models, self._engines)

    def _with_model(
        self,
        engine: str,
        model: str | None,
        style: str | None,
        key: bytes | None,
        format: int,
        on_step: OnStep,
    ) -> Invite:
        """An agreed key has a profile of format 1, so that every release gives one safety code."""
        version = 1 if key else format
        chosen = VOICE if style is None else self._vault.style(style)
        if chosen == VOICE and not has_voices(version):
            chosen = STYLES[DEFAULT_STYLE]
        info = tried = CATALOGUE[DEFAULT_MODEL].info
        # In format 3 the default model stands for the best that a sender has, and can wait.
        left_open = FORMATS[format].abilities.own_words and engine == DEFAULT_ENGINE
        if not left_open or (model or DEFAULT_MODEL).lower() != DEFAULT_MODEL:
            info = tried = self._models.choose(model, on_step).info
        elif not is_built_in(chosen):
            tried = self._models.choose(QuickModels(self._models).usual().name, on_step).info
        profile = Profile(info.sha256, engine, chosen, version=version)
        key = key or os.urandom(KEY_BYTES)
        fingerprint = self._try_out(Contact("", key, profile.upgraded(format)), tried, on_step)
        if has_chain(version):
            return Invite.new(info, engine, chosen, fingerprint)
        return Invite(key, profile, info, fingerprint)

    def _try_out(self, writer: Contact, info: ModelInfo, on_step: OnStep) -> str:
        """Run what is not known to work before an invite is passed on. Gives the fingerprint."""
        engine, style = writer.profile.engine, writer.profile.style
        if _known_to_work(engine, style, info):
            return ""
        with self._engines.using(engine, info, on_step) as loaded:
            fingerprint = loaded.loan.engine().fingerprint
            try:
                prompts_for(loaded, writer)
            except StyleError as error:
                raise StyleError(" ".join([str(error), *notes.on_language(style, info)])) from None
            return "" if engine == "portable" else fingerprint

    def _compare_fingerprints(self, invite: Invite, on_step: OnStep) -> None:
        """The engines remember a mismatch, so it is reported now and not as a lost message."""
        if invite.fingerprint:
            with (
                suppress(ModelMissingError, *REFUSALS),
                self._engines.serving(invite, on_step) as model,
            ):
                model.loan.engine()


def _invite_in(given: str | bytes) -> Invite:
    if isinstance(given, str):
        return Invite.decode(given)
    from ..contacts.picture import invite_in

    return invite_in(given)


def _shorter_keep(old: Invite, new: Invite) -> int | None:
    """A friend's new key must not undo the user's choice to close old posts."""
    if old.keep and not new.chain:
        raise OldKeyError(
            "You close this contact's old posts, but this invite is of an earlier format, whose "
            "one key opens them all. Ask for a newer one, or choose to keep keys for ever."
        )
    return min(filter(None, (old.keep, new.keep)), default=None)


def _imported(name: str, invite: Invite, side: Side | None, keep: int | None) -> ContactRecord:
    if invite.device == "phone":
        raise InviteError(key_notes.PHONE_INVITE_REFUSED)
    if keep and not invite.chain:
        raise OldKeyError(
            "This invite is of an earlier format, whose one key opens every post. Import it "
            "without a time to keep keys. You can erase that key once your friend has upgraded."
        )
    if keep is not None:
        invite = replace(invite, keep=keep)
    history, chosen = first_history(invite, today_in_utc()), False
    if invite.upgradable:
        side = None  # It has no sides, and earlier windows give the same one for both people.
    else:
        usual = invite.side if invite.chain else "importer"
        side = side or usual
        chosen = side == "maker" or side != usual
    if side == "maker" and invite.side != "maker":
        history = replace(history, second_computer=True)  # The user made it on another computer.
    return ContactRecord(invite.contact_id(), name, invite, side, chosen, history=history)


def _without_model(engine: str, style: str | None, key: bytes | None, format: int) -> Invite:
    if not FORMATS[format].abilities.own_words:
        raise ProfileError(f"Format {format} needs a model. Name one, or leave the format out.")
    if style is not None or engine != choose_engine(None):
        raise ProfileError(
            "A style or an engine needs a model to write with. Name one, or leave them out."
        )
    return Invite.of_chain(Chain.of_key(key), None, settings.NONE) if key else Invite.new()


def _known_to_work(engine: str, style: Style, info: ModelInfo) -> bool:
    entry = catalogued(info.sha256)
    return engine == "portable" and bool(entry and entry.tested) and is_built_in(style)


def _checked(format: int | None) -> int:
    """The format that was asked for, or else the newest."""
    if format is not None and format not in FORMATS:
        raise ProfileError(
            f"There is no format {format}. Choose 3, or 1 or 2 for a friend with that release."
        )
    return format or FORMAT_VERSION
