"""Running the model for Quick: a head, and then a sentence at a time."""

from collections.abc import Collection, Sequence
from typing import cast

from ..envelope.published import Reserved
from ..progress import Tick
from ..sampling.choice import Choice
from ..text.limits import Limit
from ..writing.cover import Cover
from ..writing.writer import Writer
from .cover import QuickCover
from .gauge import QuickGauge
from .heads import HeadSearch
from .rules import HEATS
from .scheme import QuickScheme

HOTTEST_READABLE = 2
"""At a higher heat, even a good model seldom makes sense."""
HOPELESS = 0.01
"""A cover with less chance of fitting is given up."""

_ENDINGS = 4  # tries at a last sentence that ran over after it had carried its last bit
_TIGHT = 0.5  # a post with less chance than this at its hottest gets a head of short words
_BREVITY = 0.5


class QuickWriter(Writer):
    """`taken` are the openings that were given out before."""

    gauge: QuickGauge

    def __init__(self, scheme: QuickScheme, limit: Limit | None, taken: Collection[bytes]) -> None:
        super().__init__(scheme, limit)
        self.gauge = QuickGauge(scheme, limit)
        self.hottest = len(HEATS) - 1
        self.latest: QuickCover | None = None
        """The cover to show the user."""
        self.work = 0
        """How many tokens have been written after heads."""
        self._taken = taken
        self._bindings: dict[bytes, bytes] = {}  # of the post that each opening was found for
        self._leading_way = 0
        self._before_endings: dict[int, QuickCover] = {}

    def find_head(self, cover: QuickCover, shown: Collection[str], tick: Tick) -> bytes | None:
        """Give a cover the rest of a head, as its `ahead`, and return the opening."""

        def on_settled(tokens: tuple[int, ...]) -> None:
            self.latest = cover.copy()
            self.latest.text += self.sampler.text(tokens)
            tick()

        binding = cover.carrier.binding
        taken = {*self._taken, *(it for it, bound in self._bindings.items() if bound != binding)}
        rows = self.rows_for(cover, tick)
        search = HeadSearch(self.sampler, self.gauge, rows, cover, _BREVITY * self.is_tight(cover))
        if (found := search.run(taken, shown, on_settled)) is None:
            return None
        opening, cover.ahead = found
        self._bindings[opening] = binding
        return opening

    def adopt_head(self, cover: QuickCover, head: Reserved) -> bytes | None:
        """The same with a head that was found beforehand, unless it can no longer be used."""
        text = self.sampler.text(head.tokens)
        if head.opening in self._taken or self.gauge.fullness(len(head.tokens), text) >= 1:
            return None
        cover.ahead, self.gauge.evidence = head.tokens, head.evidence
        self._bindings[head.opening] = cover.carrier.binding
        return head.opening

    def is_tight(self, cover: QuickCover) -> bool:
        """Whether a post needs a head of short words."""
        return self.hottest > HOTTEST_READABLE and self.gauge.chance(cover, self.hottest) < _TIGHT

    def phrases(
        self, cover: Cover, choice: Choice | None, ways: Sequence[int], tick: Tick
    ) -> list[tuple[Cover, Choice | None]]:
        self.latest, self._leading_way, self._before_endings = cast(QuickCover, cover), ways[0], {}
        grown = super().phrases(cover, choice, ways, tick)
        for before in list(self._before_endings.values()):
            if any(other.has_ended for other, _ in grown):
                break
            self._leading_way = -1
            grown += super().phrases(before, None, range(_ENDINGS), tick)[:1]
        return grown

    def _extend(self, cover: Cover, choice: Choice, *, stop_early: bool = True) -> bool:
        assert isinstance(cover, QuickCover)
        was_carrying = cover.bits_left
        self.work += 1
        self.gauge.note(choice)
        if not super()._extend(cover, choice, stop_early=stop_early):
            return False
        if cover.way == self._leading_way or not cover.has_forked:
            self.latest = cover
        if was_carrying and not cover.bits_left and not cover.has_ended:
            self._before_endings[cover.way] = cover.copy()
        return self.gauge.chance(cover) >= HOPELESS or not cover.bits_left
