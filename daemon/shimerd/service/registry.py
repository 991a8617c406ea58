"""Whose each open draft is. Drafts are few, and each ends with its owner or its contact."""

import secrets
import threading
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import Generic, Protocol, TypeVar

from ..errors import BusyError, UnknownDraftError
from ..protocol import MAX_DRAFTS, MAX_OWN_DRAFTS
from ..protocol.answers import OnStep, Step


class _ForContact(Protocol):
    contact_id: str


_Held = TypeVar("_Held", bound=_ForContact)


class Registry(Generic[_Held]):
    """An owner is any object, such as a connection. Any thread may use it.

    When a draft ends, work on it stops at its next step, and then nothing refers to it.
    """

    def __init__(self, on_end: Callable[[], None] = lambda: None) -> None:
        self._on_end = on_end
        self._changing = threading.RLock()
        self._open: dict[str, tuple[object, _Held]] = {}  # the oldest comes first

    @contextmanager
    def beginning(self, owner: object, held: _Held) -> Iterator[str]:
        """The new draft's name. It has its owner at once, so it can end while it is being begun.

        If the beginning fails, the draft ends. If not, it may push out the owner's oldest.
        """
        name = secrets.token_hex(8)
        with self._changing:
            if len(self._open) >= MAX_DRAFTS and len(self._of(owner)) < MAX_OWN_DRAFTS:
                raise BusyError(f"{MAX_DRAFTS} drafts are open. Close a window, and try again.")
            self._open[name] = owner, held
        try:
            yield name
        except BaseException:
            self._end([name])
            raise
        self._end(self._of(owner)[:-MAX_OWN_DRAFTS])

    def held(self, owner: object, name: str) -> _Held:
        whose, held = self._open.get(name, (None, None))
        if held is None or whose is not owner:
            raise unknown_draft()
        return held

    def guarded(self, name: str, on_step: OnStep) -> OnStep:
        """A listener that stops the work once its draft has ended."""

        def unless_ended(step: Step) -> None:
            on_step(step)
            if name not in self:
                raise unknown_draft()

        return unless_ended

    def find(self, name: str) -> _Held | None:
        return self._open.get(name, (None, None))[1]

    def __contains__(self, name: object) -> bool:
        return name in self._open

    def __len__(self) -> int:
        return len(self._open)

    def close(self, owner: object, name: str) -> None:
        self.held(owner, name)
        self._end([name])

    def end_those_of(self, owner: object) -> None:
        self._end(self._of(owner))

    def end_those_for(self, contact_ids: Collection[str] | None) -> None:
        """With None, every draft ends."""
        with self._changing:
            self._end(
                [
                    name
                    for name, (_, held) in self._open.items()
                    if contact_ids is None or held.contact_id in contact_ids
                ]
            )

    def _of(self, owner: object) -> list[str]:
        with self._changing:
            return [name for name, (whose, _) in self._open.items() if whose is owner]

    def _end(self, names: list[str]) -> None:
        with self._changing:
            for name in names:
                if self._open.pop(name, None):
                    self._on_end()


def unknown_draft() -> UnknownDraftError:
    return UnknownDraftError(
        "That draft has ended: it was closed, its contact was removed or lost a key, or Shimer was "
        "locked or restarted. Start again."
    )
