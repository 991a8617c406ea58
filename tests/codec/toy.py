"""A model small enough for tests that need thousands of posts or tokens."""

import functools
import re

import numpy as np

from shimer.text.alphabet import is_unspaced

SYLLABLES = [consonant + vowel for consonant in "bdlmprtvz" for vowel in "aeiou"]
_PIECE = re.compile(" ?[A-Za-zА-я]+|.", re.DOTALL)


class ToyModel:
    """Logits are a hash of the last two tokens. `spread` sets how sure of itself it is.

    Its words are made of `letters`, if any are given.
    """

    context_size = 1024

    def __init__(self, spread=1.0, letters=""):
        words = [a + b for a in SYLLABLES[:15] for b in SYLLABLES[15:30]]
        if letters:
            words = [a + b + c for a in letters for b in letters[:3] for c in letters[:8]]
        capitals = [word.title() for word in words[:60]]
        spelled = [*capitals, *(f" {word}" for word in words + capitals)]
        if is_unspaced(letters):
            spelled = [*letters, "。"]
        self._bytes = [bytes([byte]) for byte in range(256)] + [text.encode() for text in spelled]
        self._ids = {data: token for token, data in enumerate(self._bytes)}
        self._spread = spread
        self._sequence = []
        self._prompt_length = 0
        self.vocabulary_size = len(self._bytes)
        self.tokens_read = 0

    def tokenize(self, text):
        tokens = []
        for piece in map(str.encode, _PIECE.findall(text)):
            tokens += [self._ids[piece]] if piece in self._ids else piece
        return tokens

    def token_bytes(self, token):
        return self._bytes[token]

    def start(self, prompt):
        self._sequence, self._prompt_length = list(prompt), len(prompt)
        return self._logits()

    def append(self, tokens):
        self.tokens_read += len(tokens)
        rows = []
        for token in tokens:
            self._sequence.append(token)
            rows.append(self._logits())
        assert len(self._sequence) <= self.context_size
        return np.array(rows)

    def rewind(self, length):
        del self._sequence[self._prompt_length + length :]

    def _logits(self):
        first, second = self._sequence[-2:]
        return _row((first * 31 + second) % 997, self.vocabulary_size, self._spread)


@functools.cache
def _row(seed, size, spread):
    row = np.random.default_rng(seed).normal(0, spread, size).astype(np.float32)
    row[:256] = -5 * spread
    row[ord(".")] = 2
    return row
