"""The drafts in users' own words."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from ..protocol import own_answers, params
from ..protocol.answers import OnStep, Step
from ..vault import Who
from .holdings import Holdings
from .own_draft import OpenDraft, check_order
from .registry import Registry
from .writers import Writers

_T = TypeVar("_T")


class OwnWords:
    """An owner is any object, such as a connection. Only `prepare` and `posts` may run a model."""

    def __init__(self, holdings: Holdings, writers: Writers) -> None:
        self.open = Registry[OpenDraft]()
        self._holdings = holdings
        self._writers = writers

    def posts(self, to: Who, asked: params.OwnHide, on_step: OnStep) -> own_answers.OwnPosts:
        """A whole hide, with nobody reviewing."""
        owner = object()
        try:
            with (
                self._beginning(owner, on_step) as name,
                self._using(owner, name, on_step) as (held, guarded),
            ):
                self._update(held, to, asked)
                return self._give_out(held, *held.complete(asked.answer, guarded))
        finally:
            self.open.end_those_of(owner)

    def start(
        self, owner: object, to: Who | None, asked: params.OwnOrder, on_step: OnStep
    ) -> own_answers.OwnDraft:
        with self._beginning(owner, on_step) as name:
            return self.update(owner, name, to, asked, on_step)

    def update(
        self, owner: object, name: str, to: Who | None, asked: params.OwnOrder, on_step: OnStep
    ) -> own_answers.OwnDraft:
        with self._using(owner, name, on_step) as (held, _):
            self._update(held, to, asked)
            return held.describe(name)

    def prepare(
        self, owner: object, asked: params.Prepare, on_step: OnStep
    ) -> own_answers.OwnDraft:
        name = asked.draft
        self.open.held(owner, name).prepare(asked, self.open.guarded(name, on_step))
        return self.ask(owner, name, lambda held: held.describe(name), on_step)

    def solve(
        self, owner: object, name: str, first: Callable[[OpenDraft], object], on_step: OnStep
    ) -> own_answers.OwnDraft:
        with self._using(owner, name, on_step) as (held, guarded):
            first(held)
            held.solve(guarded)
            return held.describe(name)

    def finish(self, owner: object, name: str, on_step: OnStep) -> own_answers.OwnPosts:
        return self.ask(owner, name, self._give_out, on_step)

    def ask(self, owner: object, name: str, what: Callable[[OpenDraft], _T], on_step: OnStep) -> _T:
        with self._using(owner, name, on_step) as (held, _):
            return what(held)

    @contextmanager
    def _beginning(self, owner: object, on_step: OnStep) -> Iterator[str]:
        held = OpenDraft(self._holdings.published, self._writers, self._holdings.numbering())
        with self.open.beginning(owner, held) as name:
            # A lock, or the connection's end, may have come just before the draft had an owner.
            on_step(Step("solve"))
            held.draft.has_writer = self._writers.describe().name is not None
            yield name

    def _give_out(self, held: OpenDraft, *notes: str) -> own_answers.OwnPosts:
        posts = held.finish(*notes, *self._holdings.warnings(held.contact_id, held.contact))
        self._holdings.confirm(held.contact_id)
        told = held.numbering.give_out(held.contact_id, held.draft.number, posts.notes)
        return posts.model_copy(update={"notes": told})

    def _update(self, held: OpenDraft, to: Who | None, asked: params.OwnOrder) -> None:
        check_order(asked)
        record = None if to is None else self._holdings.contact(to)
        held.contact_id = record.id if record else ""
        held.update(record.writer if record else None, asked)

    @contextmanager
    def _using(
        self, owner: object, name: str, on_step: OnStep
    ) -> Iterator[tuple[OpenDraft, OnStep]]:
        """Nothing is handed over for a draft that ended meanwhile."""
        held = self.open.held(owner, name)
        with held.lock:
            self._holdings.drop_removed()
            self.open.held(owner, name)
            yield held, self.open.guarded(name, on_step)
        self._holdings.drop_removed()
        self.open.held(owner, name)
