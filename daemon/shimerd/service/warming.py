"""Doing ahead of need what would slow a request: loading Quick's model, its prompts and heads."""

import os
from collections.abc import Collection, Hashable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

import shimer
from shimer import Invite, Profile
from shimer.errors import StyleError
from shimer.hiding import prompts_for
from shimer.keys.chain import today_in_utc, week_of
from shimer.profile import FORMAT_VERSION, KEY_BYTES
from shimer.quick.ahead import drop_heads, lacks_head, reserve_head

from ..engines import DEFAULT_ENGINE
from ..errors import CancelledError
from ..protocol.answers import OnStep, Step
from ..vault import ContactRecord, Vault
from .engines import REFUSALS, Engines, needs
from .holdings import Holdings
from .loans import SharedModel
from .models import Models
from .quick_models import QuickModels

CONTACTS_AHEAD = 3
"""Each has two prompts, which cost a large model some seconds and tens of megabytes each."""


class Warming:
    """Its contacts come from the holdings, so that a removal wipes their prompts too."""

    def __init__(self, vault: Vault, holdings: Holdings, models: Models, engines: Engines) -> None:
        self._vault = vault
        self._holdings = holdings
        self._models = models
        self._engines = engines
        self._done: set[Hashable] = set()
        self._awaits_unlock = False

    def is_due(self) -> bool:
        """Whether `load` met a locked vault, which has been opened since."""
        return self._awaits_unlock and self._vault.read_if_open() is not None

    def load(self, on_step: OnStep) -> bool:
        """Load the likeliest model, and begin a post with it. False if there is none."""
        quick, done = QuickModels(self._models), self._done
        records = self._holdings.by_latest_use()
        self._awaits_unlock = records is None
        likely = [(quick.invite_for(record), record.writer) for record in _likely(records)]
        # A large model takes gigabytes, so the usual one is a guess only for a newcomer.
        if records == []:
            usual = quick.usual()
            key, profile = os.urandom(KEY_BYTES), Profile(usual.sha256, DEFAULT_ENGINE)
            likely = [
                (
                    Invite(key, profile, usual),
                    shimer.Contact("", key, profile.upgraded(FORMAT_VERSION)),
                )
            ]
        for invite, contact in likely:
            if invite.model and self._models.is_here(invite.model):
                with self._serving(invite, done, on_step) as model, suppress(CancelledError):
                    shimer.hide(
                        model,
                        contact,
                        "Hello",
                        model_id=invite.profile.model_id,
                        on_progress=_until_writing,
                    )
                return True
        return False

    def use_spare_time(self, on_step: OnStep) -> None:
        """Evaluate this week's prompts, once, in the models that are loaded."""
        quick, done, week = QuickModels(self._models), self._done, week_of(today_in_utc())
        for record in _likely(self._holdings.by_latest_use())[:CONTACTS_AHEAD]:
            invite = quick.invite_for(record)
            key = record.id, week, needs(invite), self._engines.loads
            if key not in done and self._engines.is_loaded(invite):
                with suppress(*REFUSALS, StyleError), self._serving(invite, done, on_step) as model:
                    for prompt in prompts_for(model, record.writer):
                        model.loan.prepare(prompt)
                done.add(key)

    def find_heads(self, on_step: OnStep) -> None:
        """Begin the next post to each of the same contacts, as far as it needs no secret."""
        quick, done, published = QuickModels(self._models), self._done, self._holdings.published
        for record in _likely(self._holdings.by_latest_use())[:CONTACTS_AHEAD]:
            invite, contact = quick.invite_for(record), record.writer
            model_id = invite.profile.model_id
            if not (model_id and self._engines.is_loaded(invite)):
                continue
            if lacks_head(contact, model_id, published):
                tick = partial(self._holdings.guarded(record.id, on_step), Step("write"))
                with suppress(*REFUSALS, StyleError), self._serving(invite, done, on_step) as model:
                    reserve_head(model, contact, model_id, published, tick)

    def forget(self, contact_ids: Collection[str] | None) -> None:
        """Keys drew the voices, so every prompt and head is wiped when any key is dropped."""
        self._done = set()
        self._wipe()

    def _wipe(self) -> None:
        self._engines.retire_prompts()
        drop_heads(self._holdings.published)

    @contextmanager
    def _serving(self, invite: Invite, done: object, on_step: OnStep) -> Iterator[SharedModel]:
        with self._engines.serving(invite, on_step) as model:
            try:
                yield model
            finally:
                if done is not self._done:  # The contact may have been dropped meanwhile.
                    self._wipe()


def _likely(records: list[ContactRecord] | None) -> list[ContactRecord]:
    """Those who may be written to in Quick."""
    usable = (record for record in records or () if not record.history.revoked)
    return [r for r in usable if "quick" in r.ways and r.way in (None, "quick")]


def _until_writing(progress: shimer.Progress) -> None:
    if progress.stage == "write":
        raise CancelledError
