"""How much a Quick post can hold at each heat, learned from the model's choices as it writes.

Only the writer uses these estimates, so they need not be alike on every computer.
"""

import copy
import math
from statistics import NormalDist

import numpy as np

from ..sampling.choice import Choice, Forks
from ..text.limits import Limit
from ..writing.gauge import Gauge, fork_cost
from .cover import QuickCover
from .rules import FORKS, HEATS, rough_log_odds
from .scheme import LONGEST_PAYLOAD, QuickScheme

USUAL_HEAT = 1

_BITS_PER_CHARACTER = (0.62, 0.75, 0.9, 1.0, 1.3, 1.9)  # a first guess for each heat
_GUESS_WEIGHT = 40  # it counts for as much as this many characters
_USUAL_HEAD = 18, "n" * 80  # tokens and text
_ENDING_BITS = 8  # the room that finishing the last sentence takes, with a few tries


class QuickGauge(Gauge):
    def __init__(self, scheme: QuickScheme, limit: Limit | None) -> None:
        super().__init__(scheme, limit)
        self.heat = USUAL_HEAT
        """The heat that plans are made for."""
        self.head = _USUAL_HEAD
        """The tokens and the text of a head, by which the room of others is judged."""
        self._characters = np.full(len(HEATS), float(_GUESS_WEIGHT))
        self._entropy = self._characters * _BITS_PER_CHARACTER

    @property
    def bits(self) -> float:
        return self._bits_at(self.heat)

    @property
    def evidence(self) -> tuple[tuple[float, ...], ...]:
        """All that has been learned, which another gauge for the same voice may begin with."""
        return tuple(self._entropy.tolist()), tuple(self._characters.tolist())

    @evidence.setter
    def evidence(self, learned: tuple[tuple[float, ...], ...]) -> None:
        self._entropy, self._characters = map(np.array, learned)

    def within(self, limit: Limit) -> "QuickGauge":
        other = copy.copy(self)
        other._limit, other.heat = limit, USUAL_HEAT
        return other

    def capacity(self, room: float, forks: Forks | None = None) -> float:
        bits = (room - self.fullness(*self.head)) * self.bits - _ENDING_BITS
        return min(bits / fork_cost(FORKS) / 8 - self._overhead, LONGEST_PAYLOAD)

    def note(self, choice: Choice, weight: float = 1) -> None:
        """Take in the entropy of a choice, which varies far less than the bits of a token do."""
        logarithms = rough_log_odds(self._sampler, choice)
        odds = np.exp(logarithms)
        totals = odds.sum(axis=1)
        nats = np.log(totals) - (odds * logarithms).sum(axis=1) / totals
        self._entropy += weight / math.log(2) * nats
        self._characters += (
            weight * (odds @ self._sampler.vocabulary.lengths[choice.tokens]) / totals
        )

    def chance(self, cover: QuickCover, heat: int | None = None) -> float:
        """How likely a cover is to end within its limit, if it is written straight on."""
        room = 1 - self.fullness(len(cover.tokens), cover.text)
        if cover.opening is None:
            room = min(room, 1 - self.fullness(*self.head) - self.fullness(0, cover.lead.text))
        needed = cover.bits_left * fork_cost(FORKS)
        spare = room * self._bits_at(cover.heat if heat is None else heat) - needed - _ENDING_BITS
        # The room that n bits take varies by about twice the square root of n.
        return NormalDist().cdf(spare / (2 * math.sqrt(needed) + _ENDING_BITS))

    def _bits_at(self, heat: int) -> float:
        """The bits that coded text would carry in the room of a whole post."""
        characters = len(self.head[1]) / self.fullness(*self.head)
        return float(characters * self._entropy[heat] / self._characters[heat])
