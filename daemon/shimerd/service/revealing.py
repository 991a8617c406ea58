"""Trying every contact on a text: first in format 3, and then in the older ones, model by model."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from operator import attrgetter
from typing import Any, TypeVar

import shimer
from shimer import Invite, Model, ShimerError
from shimer.finding.search import Search, check_selection
from shimer.formats import abilities_of
from shimer.revealing import run

from ..errors import CancelledError, SelfCheckError
from ..protocol import answers
from ..protocol.answers import OnStep, Problem, Step
from ..vault import ContactRecord, Vault
from ..vault.expiry import clock_in_doubt
from . import conversation, findings
from .engines import REFUSALS, Engines, needs
from .former import search_every_way
from .holdings import Holdings
from .loans import SharedModel
from .models import Models
from .named_models import ModelFailedError, NamedModels

SHORT_TEXT = 2_000
"""In a text this short, format 1 is tried even for contacts that have never written it."""

_Group = dict[shimer.Contact, ContactRecord]
_Found = TypeVar("_Found", shimer.Message, shimer.IncompleteThread, shimer.Damaged)


def reveal(
    vault: Vault,
    models: Models,
    engines: Engines,
    holdings: Holdings,
    text: str,
    remember: bool,
    peek: bool,
    on_step: OnStep,
) -> answers.Revealed:
    check_selection(text)
    records, remembered = holdings.contacts()
    parts = remembered if remember else shimer.Parts()
    search = _Search(models, engines, holdings, text, parts, on_step)
    # Only an old key makes posts of the older formats, which cannot be sought without their model.
    with_models = [record for record in records if not record.invite.chain]
    # Format 1 has no mark and is found by slow trial, so it is sought only where it is expected.
    unlikely = [record for record in with_models if record.always_upgraded]
    if text.strip() and search.run_newest(records):
        search.run({r.writer if r.always_upgraded else r.contact: r for r in with_models})
        if len(text) <= SHORT_TEXT and not search.found_any():
            search.run({r.contact: r for r in unlikely if r.id not in search.skipped})
            vault.expect_old_posts(search.writers())
    holdings.drop_removed()
    found = search.answer(with_receipts=peek).model_copy(update={"clock": clock_in_doubt(records)})
    if not peek:
        vault.count_read(conversation.to_remember(search.opened()))
    if found.messages or found.incomplete:
        return found
    untried = bool(unlikely) and len(text) > SHORT_TEXT
    causes = findings.causes(
        found,
        text,
        records,
        unread=any(not each.unconfirmed for each in search.unread.values()),
        skipped=bool(search.skipped),
        format_1_untried=untried,
    )
    return found.model_copy(update={"causes": causes})


class _Search:
    """One request's search, over as many models as its contacts use."""

    def __init__(
        self,
        models: Models,
        engines: Engines,
        holdings: Holdings,
        text: str,
        parts: shimer.Parts,
        on_step: OnStep,
    ) -> None:
        self.results: list[shimer.Revealed] = []
        self.skipped: dict[str, answers.Skipped] = {}
        self.unread: dict[tuple[str, shimer.ModelId], answers.Skipped] = {}
        """Quick posts whose model is missing or failed."""
        self._models = models
        self._engines = engines
        self._holdings = holdings
        self._text = text
        self._parts = parts
        self._on_step = on_step
        self._records: _Group = {}
        self._step = Step("search")
        self._described: set[str] = set()
        self._one_post = False

    def run_newest(self, records: Sequence[ContactRecord]) -> bool:
        """Search in format 3. Tell whether any of the text is left for the older formats."""
        contacts = {record.contact: record for record in records}
        self._records |= contacts
        named = NamedModels(records, self._models, self._engines, self._report)
        while True:
            search = Search(
                None, self._text, self._parts, self._progress, self._found, named.sources()
            )
            with suppress(ModelFailedError):
                run(search, list(contacts), with_model=False)
                break
        self.results.append(result := search.result())
        for post in sorted(result.missing, key=attrgetter("unconfirmed")):
            problem, model = named.why(post)
            unread = answers.Skipped(
                **self._whose(post.contact),
                problem=problem,
                model=model,
                unconfirmed=post.unconfirmed,
            )
            self.unread.setdefault((unread.contact_id, post.model), unread)
        covers = sum(len(cover) for message in result.messages for cover in message.covers)
        explained = len(self._text) - len(search.unexplained())
        self._one_post = len(result.messages) < 2 and 2 * max(covers, explained) > len(self._text)
        return search.could_hold_more()

    def run(self, contacts: _Group) -> None:
        """One model at a time: those that need no trial first, and then those that are loaded."""
        self._records |= contacts
        groups: dict[object, _Group] = {}
        for contact, record in contacts.items():
            groups.setdefault(needs(record.invite), {})[contact] = record
        for group in sorted(groups.values(), key=self._slowness):
            try:
                with self._engines.serving(_invite(group), self._report) as model:
                    self._run_on(model, [c for c in group if self._is_held(c)])
            except ShimerError as error:
                self._skip(group, error)

    def found_any(self) -> bool:
        found = (r.messages or r.incomplete or r.damaged or r.decoys for r in self.results)
        return any(found) or any(each.model for each in self.unread.values())

    def writers(self) -> set[str]:
        """The ids of the contacts of whom a message or a part of one was found."""
        found = self.answer()
        return {each.contact_id for each in (*found.messages, *found.incomplete)}

    def opened(self) -> list[conversation.Opened]:
        messages = self._in_order(result.messages for result in self.results)
        return [conversation.Opened(self._records[each.contact], each) for each in messages]

    def answer(self, *, with_receipts: bool = False) -> answers.Revealed:
        results, opened = self.results, self.opened()
        messages = conversation.in_counted_order(
            [
                findings.described(*each, conversation.receipt(each) if with_receipts else None)
                for each in opened
            ]
        )
        decoys = [c for result in results for c in result.decoys if self._is_held(c)]
        # A selection that is mostly one post was made for that post, so no other is missed.
        unread = (s for s in self.unread.values() if not (self._one_post and s.unconfirmed))
        skipped = *unread, *(() if self._one_post else self.skipped.values())
        return answers.Revealed(
            messages=messages,
            incomplete=[
                answers.IncompleteThread(
                    **self._whose(thread.contact),
                    parts=thread.parts,
                    missing=list(thread.missing),
                    unconfirmed=thread.unconfirmed,
                )
                for thread in self._in_order(result.incomplete for result in results)
            ],
            stopped_early=any(result.stopped_early for result in results),
            skipped=[s for s in skipped if not self._holdings.is_gone(s.contact_id)],
            causes=[],
            damaged=[
                answers.Damaged(
                    **self._whose(post.contact),
                    cover=post.cover,
                    cause=post.cause,
                    message=post.message,
                    unconfirmed=post.unconfirmed,
                )
                for post in self._in_order(result.damaged for result in results)
                if not (self._one_post and post.unconfirmed)
            ]
            + findings.ambiguous(messages),
            decoys=[contact.name for contact in decoys],
            decoy_ids=[self._records[contact].id for contact in decoys],
            missed=conversation.missed(opened),
        )

    def _slowness(self, group: _Group) -> tuple[bool, bool]:
        by_trial = not all(abilities_of(contact.profile).find_quickly for contact in group)
        return by_trial, not self._engines.is_loaded(_invite(group))

    def _run_on(self, shared: SharedModel, contacts: list[shimer.Contact]) -> None:
        """Trouble with one contact's profile must not cost the messages of the others."""

        def on_progress(progress: shimer.Progress) -> None:
            self._progress(progress)
            shared.loan.give_way()

        def search(
            model: Model, whose: Sequence[shimer.Contact], parts: shimer.Parts
        ) -> shimer.Revealed:
            search = Search(model, self._text, parts, on_progress, self._found)
            run(search, whose, with_model=True)
            return search.result()

        try:
            self.results.append(search_every_way(shared, contacts, self._parts, search))
        except (CancelledError, SelfCheckError, *REFUSALS):
            raise
        except ShimerError as error:
            profiles = dict.fromkeys(contact.profile for contact in contacts)
            if len(profiles) == 1:
                self._skip(contacts, error)
                return
            for profile in profiles:
                self._run_on(shared, [each for each in contacts if each.profile == profile])

    def _skip(self, contacts: Iterable[shimer.Contact], error: ShimerError) -> None:
        if isinstance(error, CancelledError):
            raise error
        for contact in contacts:
            skipped = answers.Skipped(**self._whose(contact), problem=Problem.of(error))
            self.skipped[skipped.contact_id] = skipped

    def _progress(self, progress: shimer.Progress) -> None:
        self._report(Step(progress.stage, progress.fraction))

    def _report(self, step: Step) -> None:
        """Each step has all that was found so far, since a slow reader gets only the newest."""
        found = tuple(m for m in self._step.found if not self._holdings.is_gone(m.contact_id))
        self._step = replace(step, found=found)
        self._on_step(self._step)

    def _found(self, message: shimer.Message) -> None:
        described = self._describe(message)
        if (identity := repr(described.model_dump())) not in self._described:
            self._described.add(identity)
            self._step = replace(self._step, found=(*self._step.found, described))
            self._report(self._step)

    def _is_held(self, contact: shimer.Contact) -> bool:
        return not self._holdings.is_gone(self._records[contact].id)

    def _in_order(self, findings: Iterable[Iterable[_Found]]) -> list[_Found]:
        held = (each for some in findings for each in some if self._is_held(each.contact))
        return sorted(held, key=attrgetter("place"))

    def _whose(self, contact: shimer.Contact) -> dict[str, Any]:
        return {"contact": contact.name, "contact_id": self._records[contact].id}

    def _describe(self, message: shimer.Message) -> answers.Message:
        return findings.described(self._records[message.contact], message)


def _invite(group: _Group) -> Invite:
    return next(iter(group.values())).invite
