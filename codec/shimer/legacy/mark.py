"""The mark: a keyed watermark in a cover's first tokens, which can be found without the model.

It is tournament sampling (Dathathri et al., 2024). A token's coins are bits of AES over it and the
three before it. For each coin `g`, weights become `w × (1 + g − Σwg / Σw)`, which on average over
keys leaves them as they were. Weights are tilted only until the coins have shown `STRONG` evidence.
Every cover then gives up about as many bits for its mark, and no mark is too weak to find.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from cryptography.hazmat.primitives.ciphers import Cipher
from cryptography.hazmat.primitives.ciphers.algorithms import AES
from cryptography.hazmat.primitives.ciphers.modes import ECB
from numpy.typing import NDArray

from .seal import Keys

CONTEXT = 3
COINS = 12
UNIT = 16  # scores are in sixteenths of a bit
STRONG = 22 * UNIT
# By the number of heads: log2 of how much likelier that is in a cover than in other text. Over
# fair coins 2 ** score averages at most 1, which bounds the chance of a strong mark by accident.
SCORES = np.array([-28, -28, -28, -28, -25, -19, -12, -2, 12, 27, 43, 58, 72], np.int64)

_SCORE_OF = SCORES[[coins.bit_count() for coins in range(1 << COINS)]]
_SHIFTS = np.arange(COINS)[:, None]
_WEIGHT_BITS, _SHARE_BITS = 38, 23  # so that no product overflows 63 bits
_SHIFT, _ONE = np.array(_SHARE_BITS), np.array(1)  # NumPy would convert a plain number each time.

Tokens = Sequence[int] | NDArray[np.intp]


def grams(tokens: Tokens) -> bytes:
    """The grams of a text: each run of four tokens, as one 16-byte block for AES."""
    if len(tokens) <= CONTEXT:
        return b""
    array = np.asarray(tokens, ">u4")
    count = len(array) - CONTEXT
    blocks = np.empty((count, CONTEXT + 1), ">u4")
    for place in range(CONTEXT + 1):
        blocks[:, place] = array[place : place + count]
    return blocks.tobytes()


class Mark:
    """One contact's mark."""

    def __init__(self, keys: Keys) -> None:
        # ECB serves as a keyed function of single blocks here, and encrypts nothing.
        self._aes = Cipher(AES(keys.digest(b"mark")), ECB()).encryptor()
        self._whole: list[int] = []  # the latest tokens that reached `STRONG`, up to where they did

    def scores(self, blocks: bytes) -> NDArray[np.int64]:
        """The evidence in each of some `grams`."""
        return _SCORE_OF[self._coins(blocks)]

    def lacking(self, tokens: Sequence[int]) -> float:
        """The share of `STRONG` still missing after these tokens, or 0 if they ever reached it."""
        if (whole := self._whole) and list(tokens[: len(whole)]) == whole:
            return 0
        score = 0
        blocks = grams(tokens)
        for _, last, score in tally(blocks, self.scores(blocks).tolist()):
            if score >= STRONG:
                self._whole = list(tokens[: last + CONTEXT + 1])
                return 0
        return 1 - score / STRONG

    def tilt(
        self, cover: Sequence[int], skip: int, tokens: NDArray[np.intp], weights: NDArray[np.int64]
    ) -> NDArray[np.int64]:
        """The weights of the candidates that follow `cover`, whose first `skip` do not count."""
        counted = list(cover[skip:])
        context = counted[-CONTEXT:]
        if len(counted) < CONTEXT or not self.lacking(counted):
            return weights
        # A context that came before has the same coins, and using them twice would bias the text.
        if any(counted[at : at + CONTEXT] == context for at in range(len(counted) - CONTEXT)):
            return weights
        blocks = np.empty((len(tokens), CONTEXT + 1), ">u4")
        blocks[:, :CONTEXT], blocks[:, CONTEXT] = context, tokens
        return tournament(weights, self._coins(blocks.tobytes()) >> _SHIFTS & 1)

    def _coins(self, blocks: bytes) -> NDArray[np.int64]:
        first_two_bytes = np.frombuffer(self._aes.update(blocks), ">u2")[::8]
        return first_two_bytes.astype(np.int64) & (1 << COINS) - 1


def tournament(weights: NDArray[np.int64], coins: NDArray[np.int64]) -> NDArray[np.int64]:
    """Weights tilted by each row of coins in turn. No weight falls below 1."""
    excess = int(weights.sum()).bit_length() - _WEIGHT_BITS
    weights = np.maximum(weights >> excess, 1) if excess > 0 else weights << -excess
    # With a row of ones under each row of coins, one product gives both sums.
    pairs = np.ones((len(coins), 2, len(weights)), np.int64)
    pairs[:, 0] = coins
    for pair, factors in zip(pairs, coins + 1 << _SHARE_BITS, strict=True):
        heads, total = pair.dot(weights).tolist()
        factors -= (heads << _SHARE_BITS) // total
        weights *= factors
        weights >>= _SHIFT
        np.maximum(weights, _ONE, out=weights)
    return weights


def tally(blocks: bytes, scores: Sequence[int], begin: int = 0) -> Iterator[tuple[int, int, int]]:
    """For each gram from `begin`, the best-scoring stretch that ends there: start, end and score.

    A gram scores only once in a stretch. Otherwise ordinary text that repeats a few lucky words
    would be taken for a mark.
    """
    start, total, seen = begin, 0, set()
    for index in range(begin, len(scores)):
        score = scores[index]
        if total + score > 0:
            gram = blocks[16 * index : 16 * index + 16]
            total += 0 if score > 0 and gram in seen else score
            seen.add(gram)
        else:
            start, total = index + 1, 0
            seen.clear()
        yield start, index, total
