"""How much a post can hold: a guess at first, and then what drafts have shown."""

import math

from ..errors import StyleError
from ..formats import Forks
from ..sampling.sampler import Sampler
from ..text.limits import Limit

MARK_BITS = 33  # what a whole mark takes from the bits that a cover could carry

_BITS_PER_CHARACTER = 1.12
_BITS_PER_TOKEN = 4.7
_PRIOR_BITS = 400  # the guess weighs as much as drafts of this many bits
_ENTROPY_TRIAL = 150  # tokens, after which a style must have given a bit for each


def fork_cost(forks: Forks | None) -> float:
    """How many times longer these forks make a cover."""
    return 1 / (1 - math.log2(forks.ways) / forks.bits) if forks else 1


class Gauge:
    """For one sampler and limit. A post's room is counted in shares, of which it has 1."""

    def __init__(self, sampler: Sampler, limit: Limit | None) -> None:
        self._sampler = sampler
        self._limit = limit
        self._mark_bits = MARK_BITS if sampler.mark else 0
        self._expected = _BITS_PER_TOKEN * sampler.room
        if limit:
            self._expected = min(self._expected, _BITS_PER_CHARACTER * limit.size)
        self._expected *= (1 + sampler.format.heat) / 2
        # Over all drafts: the bits carried, and the tokens and the posts' worth of room they took.
        self._bits = self._posts = 0.0
        self._tokens = 0

    @property
    def bits(self) -> float:
        """The bits that a whole post can be expected to hold, its mark's among them."""
        return (self._bits + _PRIOR_BITS) / (self._posts + _PRIOR_BITS / self._expected)

    def fullness(self, tokens: int, text: str) -> float:
        """The share of a post that a cover takes up."""
        share = tokens / self._sampler.room
        return max(share, self._limit.count(text) / self._limit.size) if self._limit else share

    def capacity(self, room: float, forks: Forks | None = None) -> float:
        """The bytes of payload that this share of a post can be expected to hold."""
        bits = room * self.bits - self._mark_bits
        return bits / fork_cost(forks) / 8 - self._sampler.keys.overhead

    def drafts_at_once(self, payload: bytes) -> int:
        """How many covers of a payload the context holds. More would keep evicting each other."""
        bits = 8 * (len(payload) + self._sampler.keys.overhead) + self._mark_bits
        return max(int(self._sampler.room * _BITS_PER_TOKEN / bits), 1)

    def learn(self, bits: float, room: float) -> None:
        """Take in one token."""
        self._bits += bits
        self._posts += room
        self._tokens += 1
        if self._tokens >= _ENTROPY_TRIAL and self._bits < self._tokens:
            raise StyleError(
                "This style leaves the model too little choice to carry a secret: under one bit "
                "a token. Make a contact with a style of more varied samples."
            )
