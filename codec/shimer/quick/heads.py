"""Finding a head: an opening that is drawn plainly, and words after it that carry the sync."""

import math
from collections.abc import Callable, Collection, Container, Iterator, Sequence

import numpy as np

from ..carriers.beams import END, Beam, BeamSearch, Candidates
from ..carriers.places import OPENING
from ..carriers.words import words_of
from ..sampling.choice import Choice
from ..sampling.sampler import Sampler
from ..weights import top_k
from ..writing.rows import Rows
from .cover import QuickCover
from .gauge import QuickGauge
from .rules import HEATS, after_word, heated, only

WIDTH = 8
"""Each beam costs a token at every step, and fewer would force unlikelier words."""

_TRIES = 12  # an opening that is taken costs only its own few tokens
# Carrying bits already pushes a head towards unlikely words, so it is sampled coolly.
_TEMPERATURE = 0.75
_SHARED_WITH_SHOWN = 2  # tokens
_MOST_CANDIDATES = 64
_EVIDENCE = 2  # the beams of one step tell the gauge as much as this many tokens of a post
_NONE = Candidates(np.empty(0, np.intp), np.empty(0))
_ENDED = Candidates(np.array([END], np.intp), np.zeros(1))

OnSettled = Callable[[tuple[int, ...]], None]
"""Called before each step of the model, with the new tokens that all beams agree on."""


class HeadSearch:
    """One search, from a cover that has only its lead or some sentences of a head."""

    def __init__(
        self, sampler: Sampler, gauge: QuickGauge, rows: Rows, cover: QuickCover, brevity: float
    ) -> None:
        self._sampler, self._gauge, self._rows, self._cover = sampler, gauge, rows, cover
        self._brevity, self._heat = brevity, HEATS[0]
        self._begun = sampler.tokenize(cover.text[cover.start :])
        self._pinned = cover.part.pinned[len(cover.tokens) - len(cover.lead.tokens) :]
        self._tried_first: list[int] = []

    def run(
        self, taken: Container[bytes], shown: Collection[str], on_settled: OnSettled
    ) -> tuple[bytes, tuple[int, ...]] | None:
        """The opening, and the new tokens up to the one that has the sync's last bit.

        After the same words the same bits are wanted, and a search would find the same sentence
        again. So it must soon leave every text that was `shown`.
        """

        def judge(_: Beam, beam: Beam) -> float:
            if len(new := self._new(beam)) != len(self._pinned) + _SHARED_WITH_SHOWN + 1:
                return 0
            text = cover.text + self._sampler.text(new)
            return -math.inf if any(each.startswith(text) for each in shown) else 0

        cover = self._cover
        is_settled = cover.part.pinned or len(words_of(cover.text[cover.start :])) >= OPENING
        search = BeamSearch(
            cover.carrier.target(() if is_settled else taken),
            self._sampler.model.token_bytes,
            lambda beams: self._offer(beams, on_settled),
            judge=judge,
            width=WIDTH,
        )
        for tried in range(_TRIES):
            # After a lead, the likeliest openings may all be taken.
            self._heat = HEATS[min(tried, len(HEATS) - 1)]
            if (start := search.beam_of(self._begun)) and (ended := search.run(start)):
                return ended[0].trail.opening, self._new(ended[0])
        return None

    def _offer(self, beams: Sequence[Beam], on_settled: OnSettled) -> Iterator[Candidates]:
        paths = [self._new(beam) for beam in beams]
        agreed = next((n for n, at in enumerate(zip(*paths, strict=False)) if len({*at}) > 1), None)
        on_settled(min(paths, key=len)[:agreed])
        live = [path for path, beam in zip(paths, beams, strict=True) if self._needs_model(beam)]
        choices = dict(zip(live, self._choices(live), strict=True))
        for path, beam in zip(paths, beams, strict=True):
            if beam.trail.done:
                yield _ENDED
            elif len(path) < len(self._pinned):
                yield Candidates(np.array([self._pinned[len(path)]], np.intp), np.zeros(1))
            elif choice := choices.get(path):
                if beam.trail.wanted:
                    self._gauge.note(choice, _EVIDENCE / len(live))
                yield self._candidates(beam, choice)
            else:
                yield _NONE

    def _needs_model(self, beam: Beam) -> bool:
        path, cover = self._new(beam), self._cover
        if beam.trail.done or len(path) < len(self._pinned):
            return False
        text = cover.text + self._sampler.text(path)
        return self._gauge.fullness(len(cover.tokens) + len(path), text) < 1

    def _choices(self, paths: list[tuple[int, ...]]) -> Iterator[Choice | None]:
        sampler, rows = self._sampler, self._rows
        covers = [self._cover.tokens + path for path in paths]
        for first in range(0, len(covers), rows.width):
            batch = covers[first : first + rows.width]
            for tokens, row in zip(batch, rows.after(batch), strict=True):
                choice = sampler.choice(tokens, row)
                # The last word of a lead, or of a pinned opening, must stay as it is.
                is_first = len(tokens) == len(self._cover.tokens) + len(self._pinned)
                yield after_word(sampler, tokens, choice) if choice and is_first else choice

    def _candidates(self, beam: Beam, choice: Choice) -> Candidates:
        """In the opening there is one, since nothing is gained by following several."""
        sampler, trail = self._sampler, beam.trail
        if trail.wanted is None:
            is_first = not self._new(beam)
            choice = self._untried(choice) if is_first else choice
            cool = heated(sampler, choice, self._heat)
            tokens, drawn = self._cover.tokens + self._new(beam), cool.tokens[[cool.draw()]]
            self._tried_first += drawn.tolist() * is_first
            in_last_word = len(trail.words) == OPENING - 1 and trail.letters
            if not in_last_word or sampler.splits_word(tokens, int(drawn[0])):
                return Candidates(drawn, np.zeros(1))
            choice = after_word(sampler, tokens, choice) or choice
        scores = choice.scores / _TEMPERATURE
        scores -= np.logaddexp.reduce(scores)
        scores -= self._brevity * sampler.vocabulary.lengths[choice.tokens]
        best = top_k(scores, _MOST_CANDIDATES)
        return Candidates(choice.tokens[best], scores[best])

    def _untried(self, choice: Choice) -> Choice:
        """After a lead such as "Thank you so", each try would begin with the same token."""
        return only(choice, ~np.isin(choice.tokens, self._tried_first)) or choice

    def _new(self, beam: Beam) -> tuple[int, ...]:
        return beam.tokens[len(self._begun) :]
