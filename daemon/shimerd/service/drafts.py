"""The drafts that a model writes and a person steers, in either way."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import shimer
from shimer.errors import DraftError
from shimer.finding.search import check_selection
from shimer.progress import OnProgress

from ..protocol import answers, params
from ..protocol.answers import OnStep
from ..vault import Who
from .engines import Engines
from .holdings import Holdings
from .numbering import Numbering
from .order import AnyDraft, Order, finish_all
from .quick import QuickOrder
from .registry import Registry
from .writing import Writing

_MOST_UNDONE = 64

Move = Callable[[AnyDraft, int, OnProgress], object]
"""Changes the post of that number in a draft."""


@dataclass(repr=False)
class _Open:
    numbering: Numbering
    contact_id: str = ""
    order: Order[Any] = field(init=False)
    draft: AnyDraft = field(init=False)
    whole: bool = False
    redone: list[tuple[int, str]] = field(default_factory=list)  # each post's number and old text

    def undoing(self) -> tuple[int, int] | None:
        """The post that was last redone, and the index of its version before, if that is kept."""
        for post, text in self.redone[-1:]:
            if post < len(self.draft.posts) and text in (earlier := self.draft.earlier(post)):
                return post, earlier.index(text)
        return None


class Drafts:
    """Between two steps, a draft holds no model. An owner is any object, such as a connection.

    The caller runs one step of a draft at a time, and uses spare time only when nothing else runs.
    """

    def __init__(self, writing: Writing, engines: Engines, holdings: Holdings) -> None:
        self.open = Registry[_Open](self._note_end)
        self._holdings = holdings
        self._writing = writing
        self._engines = engines
        self._has_ended = False  # whether a guide or a writer may know of a draft that is gone
        self._to_prepare: tuple[str, int] | None = None  # the draft and post last shown

    def start(
        self, owner: object, to: Who | None, wanted: params.StartDraft, on_step: OnStep
    ) -> answers.Draft:
        held = _Open(self._holdings.numbering(), whole=bool(wanted.whole) or wanted.way == "topic")
        with self.open.beginning(owner, held) as name:
            held.order = order = self._writing.order(to, wanted.secret, wanted, on_step)
            guarded = self._holdings.guarded(order.contact_id, self.open.guarded(name, on_step))
            held.draft = order.begin(bool(wanted.steer), guarded)
            held.contact_id = order.contact_id
            self._holdings.confirm(order.contact_id)
            return self.step(owner, name, 0, _finish_all if held.whole else None, on_step)

    def step(
        self, owner: object, name: str, post: int, move: Move | None, on_step: OnStep
    ) -> answers.Draft:
        """Make a move, if there is one, and show the draft with the options for that post."""
        held = self.open.held(owner, name)
        draft, options = held.draft, tuple[shimer.Option, ...]()
        draft.earlier(post)  # A post that is not there is refused before any model is lent.
        if move or not held.whole:
            with held.order.working(draft, self.open.guarded(name, on_step), name) as report:
                if move:
                    move(draft, post, report)
                if not held.whole:
                    options = steering(draft).options(post, on_progress=report)
        self._to_prepare = (name, post) if options else None
        return _describe(name, self._still_open(owner, name), post, options)

    def redo(self, owner: object, asked: params.Back, on_step: OnStep) -> answers.Draft:
        held = self.open.held(owner, asked.draft)

        def redo(draft: AnyDraft, post: int, report: OnProgress) -> None:
            before = draft.posts[post]
            draft.redo(asked.keep, post, on_progress=report)
            if before.done:
                held.redone = [*held.redone[1 - _MOST_UNDONE :], (post, before.text)]

        return self.step(owner, asked.draft, asked.post or 0, redo, on_step)

    def undo(self, owner: object, name: str, on_step: OnStep) -> answers.Draft:
        held = self.open.held(owner, name)
        if not (undoing := held.undoing()):
            raise DraftError("There is nothing to undo.")
        post, index = undoing
        held.draft.restore(index, post)
        held.redone.pop()
        return self.step(owner, name, post, None, on_step)

    def restore(self, owner: object, asked: params.RestoreDraft, on_step: OnStep) -> answers.Draft:
        post = asked.post or 0
        self.open.held(owner, asked.draft).draft.restore(asked.index, post)
        return self.step(owner, asked.draft, post, None, on_step)

    def take(self, owner: object, name: str) -> answers.Posts:
        """The posts, which from now on may have been published."""
        held = self._still_open(owner, name)
        order, posts = held.order, held.draft.take()
        self._holdings.confirm(order.contact_id)
        notes = order.notes_on(held.draft)
        notes += self._holdings.warnings(order.contact_id, order.contact)
        notes = held.numbering.give_out(order.contact_id, order.number, notes)
        return order.room.describe(posts, notes)

    def opens(self, owner: object, asked: params.CheckPost, on_step: OnStep) -> bool:
        """Whether a text, such as a site's box holds, still serves as one of the posts."""
        check_selection(asked.text)
        held, number = self.open.held(owner, asked.draft), asked.post or 0
        held.draft.earlier(number)
        posts = [post.text for post in held.draft.posts]
        if not held.draft.posts[number].done:
            return False
        if asked.text.strip() == posts[number]:
            return True
        posts[number] = asked.text
        found = held.order.read("\n\n".join(posts), self.open.guarded(asked.draft, on_step))
        if held.order.secret is None:
            return bool(found.decoys)
        return any(message.secret == held.order.secret for message in found.messages)

    def use_spare_time(self, on_step: OnStep) -> None:
        """Wipe what ended drafts left in the models, and work ahead on the one last shown."""
        self._engines.forget_unless(self.open)
        if self._has_ended:
            self._has_ended = False
            self._writing.guides.forget()
            self._writing.writers.forget()
        name, post = self._to_prepare or ("", 0)
        if (held := self.open.find(name)) is None or not isinstance(held.order, QuickOrder):
            return
        # Loading a model cannot be interrupted, so it is never done on a guess.
        if self._engines.is_loaded(held.order.invite):
            draft = steering(held.draft)
            with held.order.working(draft, self.open.guarded(name, on_step), name) as report:
                while draft.prepare(post, on_progress=report):
                    pass
            self._to_prepare = None

    def _still_open(self, owner: object, name: str) -> _Open:
        """Nothing is handed over for a contact who was removed meanwhile."""
        self._holdings.drop_removed()
        return self.open.held(owner, name)

    def _note_end(self) -> None:
        self._has_ended = True


def steering(draft: AnyDraft) -> shimer.Draft:
    """The draft, if it has options to choose among."""
    if not isinstance(draft, shimer.Draft):
        raise DraftError("A draft of the way On topic has no options. Use draft.redo.")
    return draft


def _finish_all(draft: AnyDraft, post: int, report: OnProgress) -> None:
    finish_all(draft, report)


def _describe(
    name: str, held: _Open, post: int, options: tuple[shimer.Option, ...]
) -> answers.Draft:
    draft, room = held.draft, held.order.room
    return answers.Draft(
        draft=name,
        way=held.order.way,
        writer=held.order.writer,
        limit=room.size,
        post=post,
        options=[answers.Option(text=option.text, ends=option.ends) for option in options],
        earlier=list(draft.earlier(post)),
        can_undo=held.undoing() is not None,
        posts=[
            answers.DraftPost(**asdict(replace(each, length=room.length(each.text, number))))
            for number, each in enumerate(draft.posts)
        ],
        notes=held.order.notes_on(draft) + held.numbering.notes(held.contact_id, held.order.number),
    )
