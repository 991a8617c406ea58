"""Running the model to extend covers: one to its end, or several by a phrase."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ..model import Logits
from ..sampling.sampler import Choice, Sampler
from ..text.limits import Limit
from .cover import Cargo, Cover
from .gauge import MARK_BITS, Gauge
from .rows import Rows

OnCover = Callable[[Cover], None]
"""Called between any two steps of the model."""

_ENDINGS = 12  # tries at finishing the last sentence within the limit
_FREE_PHRASE = 5  # tokens, in a phrase that carries nothing and cannot yet end the post
_LONGEST_ENDING = 12
_LANES, _WORTH_OF_LANES = 8, 3  # so many drafts together take about as long as so many alone
_LUCK = 4  # bits, for the root of each still to carry; a draft that needs more luck is given up


@dataclass
class _Try:
    cover: Cover
    carrying: Cover | None = None  # the cover as it was when the payload was out
    endings: int = _ENDINGS


class Writer:
    """Writes for one contact, within one limit."""

    def __init__(self, sampler: Sampler, limit: Limit | None) -> None:
        self.sampler = sampler
        self.gauge = Gauge(sampler, limit)

    def room(self, cover: Cover) -> float:
        """The share of a post that is left after a cover."""
        return 1 - self.gauge.fullness(len(cover.tokens), cover.text)

    def write(self, cargo: Cargo, tries: int, on_cover: OnCover) -> str | None:
        """The first of some drafts with no forks that fits. Each has a fresh salt.

        They run side by side if the model can do that cheaply, and otherwise fewer are tried.
        """
        rows = Rows(self.sampler, branching=tries > 1)
        lanes = min(rows.width, _LANES, self.gauge.drafts_at_once(cargo.payload))
        tries = tries if lanes > 1 else math.ceil(tries / _WORTH_OF_LANES)
        drafts: list[_Try] = []
        while tries or drafts:
            while tries and len(drafts) < lanes:
                drafts.append(_Try(Cover(self.sampler, cargo)))
                tries -= 1
            on_cover(drafts[0].cover)
            logits = rows.after([draft.cover.tokens for draft in drafts])
            drafts = [d for d, row in zip(drafts, logits, strict=True) if self._go_on(d, row)]
            for draft in drafts:
                if draft.cover.has_ended:
                    on_cover(draft.cover)
                    return draft.cover.text
        return None

    def _go_on(self, draft: _Try, row: Logits) -> bool:
        """Add a token to a draft, and say whether it is still worth going on with."""
        cover = draft.cover
        if not cover.bits_left and draft.carrying is None:
            draft.carrying = cover.copy()
        choice = self.sampler.choice(cover.tokens, row)
        if choice and self._extend(cover, choice):
            if cover.has_ended:
                return cover.reads_back()
            need = cover.bits_left + MARK_BITS * cover.mark_lacking
            return self.room(cover) * self.gauge.bits >= need - _LUCK * math.sqrt(need)
        if draft.carrying is None or not draft.endings:
            return False
        draft.cover, draft.endings = draft.carrying.copy(), draft.endings - 1
        return True

    def phrases(
        self, cover: Cover, choice: Choice | None, ways: range, tick: Callable[[], None]
    ) -> list[tuple[Cover, Choice | None]]:
        """The ways to go on from a fork that fit, each with the choice that follows it.

        `choice` is the one that follows `cover`, if it is known.
        """
        rows = Rows(self.sampler, branching=True)
        choices: dict[tuple[int, ...], Choice | None] = {cover.tokens: choice} if choice else {}
        waiting = [(way, cover.copy()) for way in ways]
        for way, other in waiting:
            other.fork(way)
        grown: list[tuple[Cover, Choice | None]] = []
        while waiting:
            tick()
            growing, waiting = waiting[: rows.width], waiting[rows.width :]
            unknown = list(dict.fromkeys(c.tokens for _, c in growing if c.tokens not in choices))
            for tokens, row in zip(unknown, rows.after(unknown), strict=True):
                choices[tokens] = self.sampler.choice(tokens, row)
            for way, other in reversed(growing):
                if (following := choices[other.tokens]) is None:
                    continue
                if self._phrase_is_over(cover, other, following):
                    grown.append((other, following))
                elif not self._extend(other, following, eager=way % 4 != 3):
                    continue
                elif not other.has_ended:
                    waiting.insert(0, (way, other))
                elif other.reads_back():
                    grown.append((other, None))
        return grown

    def _phrase_is_over(self, start: Cover, cover: Cover, following: Choice) -> bool:
        length = len(cover.tokens) - len(start.tokens)
        if cover.bits_left:
            return length > 0 and cover.fork_is_due(following)
        can_end = not (start.bits_left or cover.mark_lacking)
        enough = _LONGEST_ENDING if can_end else _FREE_PHRASE
        return bool(following.after) and length >= (2 if following.after == "sentence" else enough)

    def _extend(self, cover: Cover, choice: Choice, *, eager: bool = True) -> bool:
        """Add a token, and say whether it fitted."""
        room, lacking, carrying = self.room(cover), cover.mark_lacking, cover.bits_left
        bits = cover.extend(choice, eager=eager) + MARK_BITS * (lacking - cover.mark_lacking)
        if carrying:
            self.gauge.learn(bits, room - self.room(cover))
        return self.room(cover) >= 0
