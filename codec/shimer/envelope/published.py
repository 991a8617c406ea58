"""What has been given out to be posted, since one text must make only one post."""

import threading
from collections import deque
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from ..arguments import type_name
from ..carriers.words import words_of
from ..errors import ShimerError
from .seal import Envelope

USED_AGAIN = (
    "Much of this text is in a post that Shimer gave you before. If you published that one, write "
    "a new text: anyone who sees both versions can see the swaps."
)

_MOST_POSTS = 256
_MOST_RESERVED = 16
_RUN = 8  # words in a row, which two texts seldom share by chance
_MOST_RUNS = 4_000  # for one post
_SHARED_RUNS = 12


@dataclass(frozen=True, repr=False)
class Taken:
    """The openings that were given out. `own` are one draft's, each with the envelope it began."""

    openings: frozenset[bytes]
    own: Mapping[bytes, Envelope]

    def closed_to(self, envelope: Envelope) -> frozenset[bytes]:
        """An opening is a nonce, so it may begin its own envelope again, and never another."""
        mine = {opening for opening, begun in self.own.items() if begun == envelope}
        return self.openings.union(self.own) - mine


@dataclass(frozen=True, repr=False)
class Reserved:
    """The head of a Quick post that is yet to be written."""

    purpose: bytes
    opening: bytes
    tokens: tuple[int, ...]
    evidence: tuple[tuple[float, ...], ...]
    """What the search showed of how freely the model writes."""


@dataclass(frozen=True, repr=False)
class _Record:
    key: bytes
    openings: frozenset[bytes]
    runs: frozenset[int]


class Published:
    """Pass one to several drafts, and none reuses an opening, or a text without a warning.

    It holds hashes of the latest posts' words, in memory only. Any thread may use it.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._records: deque[_Record] = deque(maxlen=_MOST_POSTS)
        self._reserved: deque[Reserved] = deque(maxlen=_MOST_RESERVED)

    def clear(self) -> None:
        with self._lock:
            self._records.clear()
            self._reserved.clear()

    def forget(self, key: bytes) -> None:
        """Forget the posts for one contact's key."""
        with self._lock:
            self._records = deque((r for r in self._records if r.key != key), _MOST_POSTS)
            self._reserved.clear()  # They do not say whose they are.

    def _reserve(self, head: Reserved) -> None:
        with self._lock:
            self._reserved.append(head)

    def _has_reserved(self, purpose: bytes) -> bool:
        with self._lock:
            return any(head.purpose == purpose for head in self._reserved)

    def _claim(self, purpose: bytes) -> Reserved | None:
        """A head serves one draft only."""
        with self._lock:
            if head := next((each for each in self._reserved if each.purpose == purpose), None):
                self._reserved.remove(head)
            return head

    def _drop_reserved(self) -> None:
        with self._lock:
            self._reserved.clear()

    def _openings(self) -> frozenset[bytes]:
        with self._lock:
            return frozenset().union(*(record.openings for record in self._records))

    def _has_text(self, text: str) -> bool:
        with self._lock:
            records = list(self._records)
        runs = _runs(text) if records else []
        return any(len(record.runs.intersection(runs)) >= _SHARED_RUNS for record in records)

    def _add(
        self, key: bytes, openings: Collection[bytes], text: str, own: Collection[bytes]
    ) -> bool:
        """False, with nothing added, if another draft has used one of the openings meanwhile."""
        runs = _runs(text)
        record = _Record(key, frozenset(openings), frozenset(runs[:: 1 + len(runs) // _MOST_RUNS]))
        with self._lock:
            if any(record.openings.difference(own) & other.openings for other in self._records):
                return False
            self._records.append(record)
        return True


def check_published(published: object) -> Published:
    """The record that a caller gave, or for None one that serves a single draft."""
    if not isinstance(published, Published | None):
        raise ShimerError(f"published is {type_name(published)}. Give a shimer.Published.")
    return published or Published()


def _runs(text: str) -> list[int]:
    words = words_of(text)
    return [hash(tuple(words[at : at + _RUN])) for at in range(len(words) - _RUN + 1)]
