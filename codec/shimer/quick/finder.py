"""Trying the syncs that a search has found, each with the model that it names.

A sync only says where to look, and with what: one start in 2^24 has one by chance, for each key
and model. So a post that does not open is reported only if chance is unlikely to have made it.
"""

from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from ..carriers.words import words_of
from ..errors import StyleError
from ..finding.labels import SYNC_BITS
from ..finding.post import Post, Sync
from ..finding.reading import Passage
from ..finding.scan import explain
from ..finding.search import Search
from ..finding.trial import Opened
from ..findings import Cause, Damaged, MissingModel
from ..model import ModelId
from ..profile import Contact
from ..reading.interrupted import Found
from .carrier import Unsealed
from .reader import Failure, PostReader, carrier_of
from .stretches import Repairs, cover_of, lead_of, stretch_at

SURE, DOUBTFUL = 1 / 256, 1 / 4
"""How many syncs like it chance may be expected to give: for a finding, and an unconfirmed one."""

# Budgets are in tokens that the model reads in vain. Whoever holds a key can make syncs that lead
# nowhere, so each contact has their own, with one more for each character. Chance has one too.
_BUDGET, _MOST_BUDGET = 4_000, 100_000
_PROMPT_WORK = 300
_ALLOWANCE = 1_000  # for one sync
_INSIDE_ALLOWANCE, _CUT_ALLOWANCE = 600, 200  # to look for other text inside one post
_CONVINCING = 16  # possible tokens in a row after the head, which other text seldom has
_MOST_SYNCS = 4_096
_HEAD_REACH = 2_000  # characters
_PLACING_WORDS = 8  # enough to tell where in the text a sync is


@dataclass
class _Suspect:
    """All that is known of one sync, however many copies and readings have it."""

    sync: Sync
    chance: float
    is_missing: bool = False
    opened: list[str] = field(default_factory=list)
    opened_in: set[int] = field(default_factory=set)  # the identities of those readings
    failures: list[Failure] = field(default_factory=list)
    searched: list[Failure] = field(default_factory=list)  # for other text inside
    work: int = 0

    @property
    def best(self) -> Failure | None:
        return max(self.failures, key=lambda failure: failure.followed, default=None)

    def has_failed(self, text: str) -> bool:
        known = ((each.deciding, each.attempt.text) for each in self.failures)
        return any(text.startswith(head) if head else text == whole for head, whole in known)


class _OpenedText:
    """The posts that have opened. It compares words, since a sync may be in another reading."""

    def __init__(self, search: Search) -> None:
        self._search = search

    def holds(self, sync: Sync, unconfirmed: bool) -> bool:
        """Whether a sync is inside one of them, where chance must have made it.

        Another post may share a line with one, so there only a doubtful sync is taken for chance.
        """
        text, start, _ = sync.passage
        line = text[start : start + _HEAD_REACH].partition("\n")[0]
        head = _spelled(line, _PLACING_WORDS)
        if unconfirmed and head in self._covers:
            return True
        return head in self._explained and head not in self._unexplained

    @cached_property
    def _covers(self) -> str:
        messages = self._search.result().messages
        return "\n".join(_spelled(cover) for message in messages for cover in message.covers)

    @cached_property
    def _explained(self) -> str:
        text, stretches = self._search.text, set(self._search.explained)
        return "\n".join(_spelled(text[start:end]) for start, end in stretches)

    @cached_property
    def _unexplained(self) -> str:
        return _spelled(self._search.unexplained())


def _spelled(text: str, most_words: int | None = None) -> str:
    return f" {' '.join(words_of(text)[:most_words])} "


class Finder:
    """A `finding.scan.WithModels`. It holds a model for one sync at a time."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._repairs = Repairs(search)
        self._suspects: dict[Hashable, _Suspect] = {}
        self._wasted = Counter[Contact | None]()
        self._tried = 0

    def models(self, contact: Contact) -> Collection[ModelId]:
        return {*self._search.models, *filter(None, [contact.profile.model_id])}

    def posts(self, syncs: Sequence[Sync]) -> Iterator[tuple[Post, Passage]]:
        """Whole posts come first, so that damaged ones cannot use up the budget before them."""
        met: dict[int, _Suspect] = {}
        for sync in sorted(syncs, key=lambda sync: (self._chance(sync) > DOUBTFUL, sync.model)):
            self._search.tick()
            self._tried += 1
            if self._tried > _MOST_SYNCS:
                self._search.stopped_early = True
                break
            key = sync.writer.link, sync.model, sync.binding, sync.opening
            suspect = self._suspects.setdefault(key, _Suspect(sync, self._chance(sync)))
            met[id(suspect)] = suspect
            yield from self._try(suspect, sync)
        for suspect in met.values():
            yield from self._try_harder(suspect)

    def report(self) -> None:
        """Note what is left once the search has ended."""
        search, opened = self._search, _OpenedText(self._search)
        for suspect in self._suspects.values():
            sync, best, unconfirmed = suspect.sync, suspect.best, suspect.chance > SURE
            if suspect.opened or suspect.chance > DOUBTFUL or opened.holds(sync, unconfirmed):
                continue
            if suspect.is_missing:
                cover = sync.passage.lines()
                place, contact = search.place_of(cover), sync.writer.contact
                search.note(place, MissingModel(contact, sync.model, cover, place, unconfirmed))
            elif best:
                # The first is the text as it was selected, which alone shows a fold.
                cover, is_cut = suspect.failures[0].damage()
                cover, is_cut = lead_of(sync.passage) + cover, is_cut or best.damage()[1]
                cause: Cause = "cut" if is_cut else "edited"
                place = search.place_of(cover)
                search.note(place, Damaged(sync.writer.contact, cover, cause, place, unconfirmed))

    def _try(self, suspect: _Suspect, sync: Sync) -> Iterator[tuple[Post, Passage]]:
        text, reading = stretch_at(sync.passage), id(sync.passage.text)
        flat = " ".join(text.split())
        if copy := next((read for read in suspect.opened if flat.startswith(read)), None):
            explain(self._search, sync.passage._replace(end=sync.passage.start + len(copy) - 1))
            return
        # Two posts may share a head. But in another reading, it is the same post spelled worse.
        is_new = reading in suspect.opened_in or not suspect.opened
        if is_new and not suspect.has_failed(text) and (found := self._read(suspect, [text])):
            yield self._post(suspect, sync, *found)

    def _try_harder(self, suspect: _Suspect) -> Iterator[tuple[Post, Passage]]:
        best = suspect.best
        if suspect.opened or best is None or any(best is each for each in suspect.searched):
            return
        if suspect.chance <= DOUBTFUL or best.followed >= _CONVINCING:
            carrier, opening = carrier_of(suspect.sync), suspect.sync.opening
            texts = dict.fromkeys(self._repairs.of(best.attempt.text))
            same = [text for text in texts if carrier.opening_of(text[:_HEAD_REACH]) == opening]
            if found := self._read(suspect, same, inside=True):
                yield self._post(suspect, suspect.sync, *found)

    def _read(
        self, suspect: _Suspect, texts: list[str], *, inside: bool = False
    ) -> tuple[Found[Unsealed], str] | None:
        """The first of the texts that opens. With `inside`, other text is then sought in one."""
        search, sync = self._search, suspect.sync
        payer = sync.writer.contact if suspect.chance <= DOUBTFUL else None
        budget = min(_BUDGET + len(search.text) * bool(payer), _MOST_BUDGET)
        if suspect.is_missing or suspect.work >= _ALLOWANCE:
            return None
        if self._wasted[payer] >= budget:
            search.stopped_early = True
            return None
        # A style that leaves this model no room cannot have been written in with it.
        with search.lend(sync.model) as model, suppress(StyleError):
            if model is None:
                suspect.is_missing = True
                return None
            is_first, reader = not suspect.work, PostReader(model, sync, search.tick)
            if found := _read_any(reader, suspect, texts, inside):
                return found
            suspect.work += reader.work
            self._wasted[payer] += reader.work + _PROMPT_WORK * is_first
        return None

    def _post(
        self, suspect: _Suspect, sync: Sync, found: Found[Unsealed], text: str
    ) -> tuple[Post, Passage]:
        suspect.opened.append(found.cover)
        suspect.opened_in.add(id(sync.passage.text))
        cover = cover_of(sync.passage, text, found.cover, found.end)
        # With its sync, a Quick post passes by accident far more rarely than any budget allows.
        opened = Opened(sync.opening, found.post.tag, found.post.body, cover, trusted=True)
        passage = sync.passage._replace(end=sync.passage.start + found.end - 1)
        return Post(sync.writer, opened, sync.first, sync.index, sync.model), passage

    def _chance(self, sync: Sync) -> float:
        """How many syncs chance would have given by then, at starts as likely as this one."""
        words, capitals = self._starts
        is_capital = sync.passage.text[sync.passage.start].isupper()
        return sync.tries * (capitals if is_capital else words) / (1 << SYNC_BITS)

    @cached_property
    def _starts(self) -> tuple[int, int]:
        """About how many words the text has, and how many with a capital, as most openings have."""
        text = self._search.text
        return len(words_of(text)) + 1, sum(map(str.isupper, text)) + 1


def _read_any(
    reader: PostReader, suspect: _Suspect, texts: list[str], inside: bool
) -> tuple[Found[Unsealed], str] | None:
    for text in texts:
        if suspect.work + reader.work < _ALLOWANCE and not suspect.has_failed(text):
            result = reader.read(text, suspect.best)
            if isinstance(result, Found):
                return result, text
            suspect.failures += filter(None, [result])
    if inside and (best := suspect.best):
        suspect.searched.append(best)
        allowance = _CUT_ALLOWANCE if best.damage()[1] else _INSIDE_ALLOWANCE
        if found := reader.read_interrupted(best, min(allowance, _ALLOWANCE - suspect.work)):
            return found, best.attempt.text
    return None
