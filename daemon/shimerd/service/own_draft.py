"""One draft in the user's own words, with what a client has got wrong so far."""

import base64
import threading
from contextlib import suppress
from dataclasses import replace

import shimer
from shimer import ShimerError
from shimer.envelope.packing import pack
from shimer.errors import (
    DraftError,
    LimitError,
    NoWayError,
    ProfileError,
    SecretError,
    TextError,
    TooLittleTextError,
)
from shimer.writing.exposure import EXPOSED

from ..errors import RequestError
from ..protocol import own_answers, params
from ..protocol.answers import OnStep, Problem
from ..protocol.offsets import Offsets
from . import own_views
from .numbering import Numbering
from .own_writer import DraftsWriter
from .room import Room
from .writers import NONE_INSTALLED, Writers

_MENDABLE = (TextError, SecretError, LimitError, ProfileError, TooLittleTextError, NoWayError)
_LONGEST_BASE64 = 2 * shimer.MAX_FILE + 1_000


class OpenDraft:
    """All calls but `prepare` must hold `lock`."""

    def __init__(self, published: shimer.Published, writers: Writers, numbering: Numbering) -> None:
        self.numbering = numbering
        self.lock = threading.Lock()
        self.contact_id = ""
        self.contact: shimer.Contact | None = None  # as it was at the latest update
        self.draft = shimer.OwnDraft(None, None, "", published=published)
        self._writer = DraftsWriter(self.draft, writers, self.lock)
        self._room = Room()
        self._typed = ""
        self._fault: ShimerError | None = None  # in what the client last sent
        self._failure: ShimerError | None = None  # of the latest solve

    def update(self, contact: shimer.Contact | None, asked: params.OwnOrder) -> None:
        """The text is taken even if the rest is faulty, so that proposals can go on."""
        self.contact, self._fault, self._failure = contact, None, None
        self._writer.name(asked.writer)
        try:
            self._room = Room(asked.site, asked.limit, asked.reserve)
            secret = _secret_of(asked)
            if secret is not None and not contact:
                pack(secret)
            wanted = contact if secret is not None or asked.decoy else None
            self.draft.address(wanted, secret, limit=self._room.limit, pad=bool(asked.pad))
        except _MENDABLE as error:
            self.draft.address(None, None)
            self._fault = error
        try:
            self._typed = asked.text or ""
            self.draft.edit(self._typed)
        except TextError as error:
            self._fault = error

    def solve(self, on_step: OnStep) -> None:
        self._failure = None
        try:
            if not self._fault:
                self.draft.solve(on_progress=self._room.reporter(on_step))
        except _MENDABLE as error:
            self._failure = error

    def prepare(self, asked: params.Prepare, on_step: OnStep) -> None:
        self._writer.drop_another(asked.writer, on_step)
        with self._writer.working(asked.writer, on_step) as (lend, report):
            self.draft.prepare(
                lend, whole=bool(asked.all), only_finished=bool(asked.finished), on_progress=report
            )
        self._failure = None

    def complete(self, answer: str | None, on_step: OnStep) -> list[str]:
        """Do all that a review would, with nobody reviewing. It returns notes for the user."""
        self._check()
        notes = [] if answer is None else [self.draft.take_answer(answer)]
        with self._writer.working(None, on_step) as (lend, report):
            # With no writer to be had, an author who gave alternatives is told how many more.
            has_none = not self.draft.has_writer
            by_hand = self._writer.is_declined or (has_none and self.draft.has_alternatives)
            try:
                self.draft.complete(None if by_hand else lend, on_progress=report)
            except TooLittleTextError as error:
                if has_none and not by_hand:
                    raise TooLittleTextError(f"{error} {NONE_INSTALLED}", error.more) from None
                raise
        return notes

    def swap(self, name: str) -> shimer.Swap:
        swaps = (swap for post in self.draft.posts for swap in post.swaps)
        if not (found := next((swap for swap in swaps if own_views.id_of(swap) == name), None)):
            raise DraftError("The posts no longer have that swap. Solve again, and choose anew.")
        return found

    def choose(self, asked: params.Choose) -> None:
        self._check()
        offsets = Offsets(self.draft.plain)
        self.draft.choose(offsets.index(asked.start), offsets.index(asked.end), asked.text)

    def request(self) -> own_answers.Request:
        self._check(TextError)
        discloses = f"{EXPOSED} " * self.draft.exposed + shimer.DISCLOSES
        return own_answers.Request(request=self.draft.request(), discloses=discloses)

    def take_answer(self, answer: str) -> str:
        self._check(TextError)
        self._failure = None
        return self.draft.take_answer(answer)

    def finish(self, *notes: str) -> own_answers.OwnPosts:
        self._check()
        if self._failure:
            raise self._failure
        return own_views.finished(self.draft, self._room, [*notes, *self._notes()])

    def describe(self, name: str, *notes: str) -> own_answers.OwnDraft:
        draft, problem = self.draft, self._fault or self._failure
        gauge = replace(draft.gauge(), unread=0) if self._writer.is_declined else draft.gauge()
        if not problem and gauge.obstacle:
            problem = gauge.obstacle
        on_number = self.numbering.notes(self.contact_id, draft.number) if draft.posts else []
        place = stuck = None
        if isinstance(problem, TextError) and problem.place is not None:
            place = own_views.span_in(self._typed, problem.place, problem.place + 1)
        elif isinstance(problem, NoWayError):
            stuck = own_views.span_in(draft.plain, *problem.passage)
            place = own_views.span_in(self._typed, *map(draft.typed_offset, problem.passage))
        return own_answers.OwnDraft(
            draft=name,
            gauge=own_answers.Gauge.model_validate(gauge, from_attributes=True),
            problem=Problem.of(problem) if problem else None,
            place=place,
            plain=draft.plain,
            stuck=stuck,
            posts=[] if self._fault else own_views.posts_of(draft, self._room),
            limit=self._room.size,
            notes=[*notes, *gauge.notes, *self._notes(), *draft.notes, *on_number],
            can_undo=draft.can_undo,
            exposed=draft.exposed,
        )

    def _notes(self) -> list[str]:
        swaps = (swap for post in self.draft.posts for swap in post.swaps)
        warning = self._writer.warning
        return [warning] * bool(warning and any(s.source == "writer" for s in swaps))

    def _check(self, kind: type[ShimerError] = ShimerError) -> None:
        if isinstance(self._fault, kind):
            raise self._fault


def check_order(asked: params.OwnOrder) -> None:
    """Refuse a malformed request before any of it is taken, or the draft would be half changed."""
    with suppress(*_MENDABLE):
        _secret_of(asked)
    with suppress(*_MENDABLE):
        Room(asked.site, asked.limit, asked.reserve)


def _secret_of(asked: params.OwnOrder) -> str | bytes | None:
    """An empty secret is one that has yet to be typed."""
    if sum(map(bool, (asked.secret, asked.file, asked.decoy))) > 1:
        raise RequestError("Give a secret, a file or decoy, and only one of them.")
    if asked.file is None or asked.secret or asked.decoy:
        return asked.secret or None
    if len(asked.file) > _LONGEST_BASE64:
        raise SecretError(f"The file is over {shimer.MAX_FILE:,} bytes. Choose a smaller one.")
    try:
        return base64.b64decode(asked.file, validate=True)
    except ValueError:
        raise RequestError("The file must be sent in base64.") from None
