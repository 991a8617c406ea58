"""From a request for a model to write, to an order for one of the ways."""

import os
from dataclasses import replace
from typing import Any

import shimer
from shimer import Invite, Profile
from shimer.errors import ProfileError
from shimer.formats import abilities_of, check_any_words
from shimer.profile import FORMAT_VERSION, KEY_BYTES

from ..protocol import answers
from ..protocol.answers import OnStep
from ..protocol.params import Wording
from ..vault import ContactRecord, Vault, Who
from .engines import Engines, choose_engine
from .guides import Guides
from .holdings import Holdings
from .models import Models
from .on_topic import Lender, Subject, TopicOrder
from .order import Order, Shape
from .quick import QuickOrder, guide_for
from .quick_models import NO_MODEL, QuickModels, is_fixed, quick_writer
from .room import Room
from .settings import Settings
from .ways import check_way
from .writers import Writers, as_writer


class Writing:
    def __init__(
        self, vault: Vault, holdings: Holdings, models: Models, engines: Engines, settings: Settings
    ) -> None:
        self.guides = Guides(models)
        self.writers = Writers(models, engines, settings, self.guides)
        self._vault = vault
        self._holdings = holdings
        self._models = models
        self._quick_models = QuickModels(models)
        self._engines = engines
        self._settings = settings

    def posts(
        self, to: Who, secret: str | None, wording: Wording, on_step: OnStep
    ) -> answers.Posts:
        """With no secret, a decoy."""
        order = self.order(to, secret, wording, on_step)
        posts = order.posts(self._holdings.guarded(order.contact_id, on_step))
        self._holdings.confirm(order.contact_id)
        notes = self._holdings.numbering().give_out(order.contact_id, order.number, posts.notes)
        return posts.model_copy(update={"notes": notes})

    def order(
        self, to: Who | None, secret: str | None, wording: Wording, on_step: OnStep
    ) -> Order[Any]:
        """With nobody to write to, it is for practice. All is checked before a model loads."""
        check_way(wording)
        if secret is not None:
            shimer.check_secret(secret)
        room = Room(wording.site, wording.limit, wording.reserve)
        record = None if to is None else self._holdings.contact(to)
        order = self._on_topic if wording.way == "topic" else self._quick
        made = order(record, secret, wording, room, on_step)
        return replace(made, notes=made.notes + self._holdings.warnings(made.contact_id))

    def throwaway(
        self, engine: str | None, model: str | None, on_step: OnStep
    ) -> tuple[Invite, shimer.Contact]:
        engine = choose_engine(engine)
        info = self._models.choose(model or self._quick_models.usual().name, on_step).info
        key, profile = os.urandom(KEY_BYTES), Profile(info.sha256, engine)
        return Invite(key, profile, info), shimer.Contact("", key, profile.upgraded(FORMAT_VERSION))

    def _quick(
        self,
        record: ContactRecord | None,
        secret: str | None,
        wording: Wording,
        room: Room,
        on_step: OnStep,
    ) -> QuickOrder:
        if record is None:
            contact_id, fixed = "", False
            invite, contact = self.throwaway(None, wording.model, on_step)
        else:
            contact_id, fixed = record.id, is_fixed(record)
            invite = self._quick_models.invite_for(record, wording.model)
            contact = record.writer
        if invite.model is None:
            raise ProfileError(NO_MODEL)
        lead = shimer.check_lead(wording.lead or "", contact.profile.version)
        shape = self._shape(room, lead, wording)
        if wording.way is None and abilities_of(contact.profile).own_words:
            # Clients that know of no ways expect a contact to come with its model.
            self._models.fetch_if_default(invite.model, on_step)
        settings = self._settings.get()
        guide, notes = guide_for(wording, contact, settings, self.guides, self._vault, on_step)
        writer = quick_writer(invite.model, fixed)
        common = contact_id, contact, secret, room, shape, writer, notes
        return QuickOrder(*common, invite, self._engines, guide, self.guides)

    def _on_topic(
        self,
        record: ContactRecord | None,
        secret: str | None,
        wording: Wording,
        room: Room,
        on_step: OnStep,
    ) -> TopicOrder:
        contact = record.writer if record else shimer.Contact("", os.urandom(KEY_BYTES))
        check_any_words(contact)
        name = self._settings.get().guide_style if wording.style is None else wording.style
        subject = Subject(
            replying_to=wording.replying_to or "",
            about=wording.about or "",
            samples=self._vault.style(name).prompt.splitlines() if name else [],
        )
        file = self.writers.choose(wording.writer, on_step)
        shape = self._shape(room, wording.lead or "", wording)
        common = record.id if record else "", contact, secret, room, shape, as_writer(file.info)
        return TopicOrder(*common, [], subject, Lender(self.writers, file))

    def _shape(self, room: Room, lead: str, wording: Wording) -> Shape:
        return Shape(
            limit=room.limit, lead=lead, pad=bool(wording.pad), published=self._holdings.published
        )
