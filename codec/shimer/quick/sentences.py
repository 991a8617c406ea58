"""The ways that a Quick post can go, a sentence at a time, and a thrifty search for one that fits.

A post with room to spare is written straight through, one way at each fork. Other ways are tried
only where it might not fit, the most promising first.
"""

from collections.abc import Collection, Sequence
from typing import cast

from ..progress import Tick
from ..writing.picking import Guide, Picker
from ..writing.tree import Phrase, Tree
from ..writing.writer import OnCover
from .cover import QuickCover
from .gauge import QuickGauge
from .writer import QuickWriter

# Neighbouring ways often begin alike, so they are taken from all round the circle.
_WAYS = (0, 4, 2, 6, 1, 5, 3, 7)
_HEADS = 3  # to offer as options, or to try in search of a post that fits
# These are chances of fitting, as the gauge gives them.
_LIKELY = 0.5  # enough to offer a sentence with no proof that an ending fits
_SAFE = 0.8  # enough to take a heat, since a post that fails at one is written again at the next
_SURE = 0.98
_WORTH_A_TRY, _WORTH_A_LAST_TRY = 0.12, 0.02
_SIDE_BY_SIDE = ((0.4, 1), (0.15, 2), (0, 4))  # the lower the chance, the more ways in one batch
_TOKENS_PER_BIT, _SPARE_TOKENS = 0.6, 60  # the budget at one heat: about two and a half posts
_ENDING_BITS = 20


class SentenceTree(Tree):
    """`patience` multiplies the budgets, for a model that is cheap to run."""

    writer: QuickWriter

    def __init__(self, writer: QuickWriter, patience: int) -> None:
        super().__init__(writer)
        self._gauge: QuickGauge = writer.gauge
        self._patience = patience

    def walk(self, start: Phrase, shown: Collection[str], on_cover: OnCover) -> Phrase | None:
        """A whole post that goes on from `start`, by a sentence with which it was not `shown`."""

        def tick() -> None:
            on_cover(self.writer.latest or start.cover)

        self.writer.latest = None
        if last := self._walk(start, shown, tick):
            on_cover(last.cover)
        return last

    def _walk(self, start: Phrase, shown: Collection[str], tick: Tick) -> Phrase | None:
        if _cover(start).opening:
            last = self._descend([start], start, shown, _WORTH_A_LAST_TRY, tick)
        else:
            tries = (self._by_head(start, n > 0, shown, tick) for n in range(_HEADS))
            last = next(filter(None, tries), None)
        phrase = last
        while phrase and phrase.parent:
            phrase.fits, phrase.parent.next_that_fits, phrase = True, phrase, phrase.parent
        return last

    def _by_head(
        self, start: Phrase, anew: bool, shown: Collection[str], tick: Tick
    ) -> Phrase | None:
        """One head, and after it each heat in turn. A new head is not sought for a lost cause."""
        hottest = self.writer.hottest
        if anew and self._gauge.chance(_cover(start), hottest) < _WORTH_A_TRY / self._patience:
            return None
        if (found := self._head(start, anew, shown, tick)) is None:
            return None
        before, cover = found
        for heat in range(self._coolest(cover), hottest + 1):
            least = _WORTH_A_LAST_TRY if heat == hottest else _WORTH_A_TRY
            if self._gauge.chance(cover, heat) < least / self._patience:
                continue
            begun = self._after_head(before, cover, heat, tick)
            if last := self._descend(begun, start, shown, least, tick):
                return last
        return None

    def _head(
        self, start: Phrase, anew: bool, shown: Collection[str], tick: Tick
    ) -> tuple[Phrase, QuickCover] | None:
        """The last sentence that ends inside a head, and the cover at the head's end."""
        cover, before = _cover(start).copy(), start
        if (anew or shown or not cover.ahead) and not self.writer.find_head(cover, shown, tick):
            return None
        while cover.take_sentence():
            before = Phrase(cover.copy(), start.plan, before)
            if before.parent is start and cover.text in shown and not cover.is_in_pinned:
                return None
        return (before, cover) if cover.opening else None

    def _coolest(self, cover: QuickCover) -> int:
        hottest = self.writer.hottest
        return next((n for n in range(hottest) if self._gauge.chance(cover, n) >= _SAFE), hottest)

    def _after_head(self, before: Phrase, cover: QuickCover, heat: int, tick: Tick) -> list[Phrase]:
        """The sentence in which a head ends, unless it cannot be finished."""
        cover = cover.copy()
        cover.heat = heat
        grown = self.writer.phrases(cover, None, [0], tick)
        return [Phrase(other, before.plan, before, choice) for other, choice in grown]

    def _descend(
        self, known: list[Phrase], start: Phrase, shown: Collection[str], least: float, tick: Tick
    ) -> Phrase | None:
        """Go on wherever the chance of fitting is highest for the tokens that it would take."""

        def is_open(phrase: Phrase) -> bool:
            is_shown = phrase.parent is start and phrase.cover.text in shown
            return phrase.fits is not False and not is_shown

        def promise(phrase: Phrase) -> float:
            return self._chance(phrase) / (phrase.cover.bits_left + _ENDING_BITS)

        bits = max((phrase.cover.bits_left for phrase in known), default=0)
        limit = self.writer.work + self._patience * (_TOKENS_PER_BIT * bits + _SPARE_TOKENS)
        ways = {phrase: list(_WAYS) for phrase in known if is_open(phrase)}
        while ways:
            if ended := next((phrase for phrase in ways if phrase.cover.has_ended), None):
                return ended
            chance = self._chance(phrase := max(ways, key=promise))
            if self.writer.work > limit or max(map(self._chance, ways)) < least / self._patience:
                break
            width = next(width for floor, width in _SIDE_BY_SIDE if chance >= floor)
            taken, ways[phrase] = ways[phrase][:width], ways[phrase][width:]
            ways |= {new: list(_WAYS) for new in self._take(phrase, taken, tick) if is_open(new)}
            if not ways[phrase]:
                del ways[phrase]
        return None

    def _take(self, phrase: Phrase, ways: Sequence[int], tick: Tick) -> list[Phrase]:
        """The sentences that these ways give. No way is written twice."""
        if new := [way for way in ways if way not in phrase.grown]:
            grown = self.writer.phrases(phrase.cover, phrase.choice, new, tick)
            phrase.grown |= dict.fromkeys(new)
            for cover, choice in grown:
                sentence = Phrase(cover, phrase.plan, phrase, choice)
                phrase.grown[_cover(sentence).way] = sentence
        return list(filter(None, map(phrase.grown.get, ways)))

    def _grow(self, phrase: Phrase, most: int | None, tick: Tick) -> list[Phrase]:
        if _cover(phrase).opening:
            return self._take(phrase, _WAYS, tick)
        options: list[Phrase] = []
        for number in range(_HEADS):
            if found := self._head(phrase, number > 0 or bool(phrase.next_that_fits), (), tick):
                before, cover = found
                if before is phrase:
                    options += self._after_head(before, cover, self._coolest(cover), tick)
                else:
                    options.append(before.path()[len(phrase.path())])
        return options

    def _fits(self, phrase: Phrase, tick: Tick) -> bool:
        """Proof costs most of a post, so it is sought only until one option has it."""
        chance = self._chance(phrase)
        if phrase.fits is None and chance >= _SURE:
            return True
        if phrase.fits is None and phrase.parent and not phrase.parent.next_that_fits:
            phrase.fits = bool(self._walk(phrase, (), tick))
        return chance >= _LIKELY if phrase.fits is None else phrase.fits

    def _spare_bits(self, phrase: Phrase) -> float:
        return self._chance(phrase)

    def _splits_word(self, phrase: Phrase) -> bool:
        return False

    def _chance(self, phrase: Phrase) -> float:
        cover = _cover(phrase)
        if cover.has_ended:
            return 1
        return self._gauge.chance(cover, None if cover.opening else self.writer.hottest)


class SentencePicker(Picker):
    """With no guide, nothing is gained by comparing sentences, so the first that fits is taken."""

    tree: SentenceTree

    def __init__(self, tree: SentenceTree, guide: Guide | None) -> None:
        super().__init__(tree, guide)

    def finish(self, start: Phrase, on_cover: OnCover) -> Phrase | None:
        if self._is_guided and (best := super().finish(start, on_cover)):
            return best
        last = start
        while last.next_that_fits:
            last = last.next_that_fits
        return last if last.cover.has_ended else self.tree.walk(start, (), on_cover)

    def redo(self, start: Phrase, shown: Collection[str], on_cover: OnCover) -> Phrase | None:
        guided = self._is_guided and super().redo(start, shown, on_cover)
        return guided or self.tree.walk(start, shown, on_cover)


def _cover(phrase: Phrase) -> QuickCover:
    return cast(QuickCover, phrase.cover)
