"""The one object that does the work, for the server and the command line alike."""

from contextlib import suppress
from dataclasses import asdict
from typing import Any, Self

import shimer
from shimer import ShimerError
from shimer.text.limits import SITE_TABLE

from .. import __version__
from ..errors import InternalError, RequestError
from ..models import CATALOGUE, DEFAULT_MODEL, ModelStore, is_poor
from ..protocol import answers
from ..protocol.answers import OnStep, ignore
from ..protocol.params import Wording
from ..vault import Vault, Who
from ..vault.history import Read
from .access import Access
from .contact_answers import offered_formats
from .contact_keys import ContactKeys
from .contacts import Contacts
from .drafts import Drafts
from .engines import Engines
from .holdings import Holdings
from .models import Models
from .own_words import OwnWords
from .quick_models import QuickModels
from .revealing import reveal
from .room import Room
from .settings import Settings
from .warming import Warming
from .writers import as_writer
from .writing import Writing


class Service:
    """Any thread may call it. Calls that run a model take turns, and long ones yield."""

    def __init__(self, vault: Vault, store: ModelStore | None = None) -> None:
        self.vault = vault
        self.access = Access(vault)
        self.holdings = Holdings(vault)
        self.models = Models(store or ModelStore())
        self.settings = Settings(vault, self.models)
        self.engines = Engines(self.models)
        self.quick_models = QuickModels(self.models)
        self.contacts = Contacts(vault, self.models, self.engines)
        self.keys = ContactKeys(vault, self.contacts, self.holdings)
        self.writing = Writing(vault, self.holdings, self.models, self.engines, self.settings)
        self.drafts = Drafts(self.writing, self.engines, self.holdings)
        self.writers = self.writing.writers
        self.own_words = OwnWords(self.holdings, self.writers)
        self.warming = Warming(vault, self.holdings, self.models, self.engines)
        self.holdings.on_drop += [
            self.own_words.open.end_those_for,
            self.drafts.open.end_those_for,
            self.warming.forget,
        ]

    def hide(
        self, to: Who, secret: str, *, on_step: OnStep = ignore, **wording: Any
    ) -> answers.Posts:
        return self.writing.posts(to, secret, Wording(**wording), on_step)

    def reveal(
        self, text: str, *, remember: bool = False, peek: bool = False, on_step: OnStep = ignore
    ) -> answers.Revealed:
        """With `remember`, the parts of threads are kept in memory, and joined, until the lock.

        With `peek`, the messages are not noted as read, since nobody is to be shown them.
        """
        return reveal(
            self.vault, self.models, self.engines, self.holdings, text, remember, peek, on_step
        )

    def count_read(self, contact_id: str, receipt: str) -> None:
        """Note that a message which was found with `peek` has now been shown."""
        try:
            read = Read.of_receipt(receipt)
        except ValueError:
            raise RequestError("That is not a receipt. Give one from a reveal with peek.") from None
        self.vault.count_read({contact_id: [read]})

    def remove_contact(self, who: Who) -> answers.Removed:
        name = self.vault.remove_contact(who)
        self.holdings.drop_removed()
        return answers.Removed(name=name)

    def practice(
        self,
        secret: str,
        engine: str | None = None,
        model: str | None = None,
        *,
        on_step: OnStep = ignore,
    ) -> answers.Practice:
        """Hide under a throwaway key, then reveal from the posts alone."""
        shimer.check_secret(secret)
        invite, contact = self.writing.throwaway(engine, model, on_step)
        report = Room().reporter(on_step)
        with self.engines.serving(invite, on_step) as loaded:
            posts = shimer.hide(loaded, contact, secret, on_progress=report)
            found = shimer.reveal(loaded, [contact], "\n\n".join(posts), on_progress=report)
        if [message.secret for message in found.messages] != [secret]:
            raise InternalError(
                "The practice message did not come back, so do not rely on Shimer on this "
                "computer. Report it with the output of `shimer doctor`."
            )
        notes = [as_writer(invite.model).note] if invite.model and is_poor(invite.model) else []
        return answers.Practice(posts=posts, secret=found.messages[0].secret, notes=notes)

    def warm(self, on_step: OnStep = ignore) -> bool:
        """Do now what would slow the first request. False if there is no model to load."""
        return self.warming.load(on_step)

    def use_spare_time(self, on_step: OnStep) -> None:
        """For when nothing else runs. To stop it, raise from `on_step`."""
        self.drafts.use_spare_time(on_step)
        if self.warming.is_due():
            self.warm(on_step)
        self.warming.use_spare_time(on_step)
        if not self.drafts.open:  # The model would have to read an open draft's posts again.
            self.warming.find_heads(on_step)

    def status(self) -> answers.Status:
        return answers.Status(
            version=__version__,
            vault=self.access.status(),
            engines=self.engines.describe(),
            model=self.models.describe(CATALOGUE[DEFAULT_MODEL].info),
            sites={name: limit.size for name, limit in shimer.SITES.items()},
            max_secret=shimer.MAX_SECRET,
            max_text=shimer.MAX_TEXT,
            max_file=shimer.MAX_FILE,
            writer=self.writers.describe(),
            quick=as_writer(self.quick_models.usual()),
            recommended=self.quick_models.to_offer(),
            max_selection=shimer.MAX_SELECTION,
            site_table=[answers.Site.model_validate(asdict(site)) for site in SITE_TABLE],
            formats=offered_formats(),
        )

    def follow_vault(self) -> None:
        """After a change to the vault's file, drop what it no longer holds or opens."""
        self.vault.read_if_open()
        self.holdings.drop_removed()

    def lock(self) -> None:
        """Drop the vault's key, and all that was made with it. This waits for nothing."""
        self.vault.lock()
        self.holdings.drop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the models, once any work with them is over."""
        for models in (self.engines, self.writing.guides, self.writers):
            with suppress(ShimerError):
                models.close()

    def abandon(self) -> None:
        """Close them without waiting. It is for the one thread that ran them, if it was cut short.

        Work that is interrupted at the wrong moment leaves held a lock that `close` would wait for.
        """
        for models in (self.engines, self.writing.guides, self.writers):
            with suppress(ShimerError):
                models.abandon()
