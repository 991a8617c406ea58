"""The distribution that each token of a cover is drawn from."""

import math
import re
import secrets
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .errors import StyleError
from .model import Logits, Model, context_of
from .profile import Profile
from .vocabulary import vocabulary_for
from .weights import Weights, from_logits, top_k

_ECHO = 5  # no run of this many tokens repeats the prompt or the cover
_EASY_SENTENCE = 10  # tokens; past that, each makes the end of the sentence likelier by:
_STOP_PRESSURE = 0.125
_MIN_ROOM = 128

# A full stop after these would pass for the end of a sentence, and end the post in mid-air.
_ABBREVIATION = re.compile(" ?(?:[A-Za-z]|Mr|Mrs|Ms|Dr|St|Mt|Lt|Sen|Rep|Gov|Prof|vs|No|www)")


@dataclass(frozen=True)
class Choice:
    """The candidates for one token, by ascending id, and their weights."""

    tokens: NDArray[np.intp]
    weights: Weights

    def index(self, token: int) -> int | None:
        """Where a token stands among the candidates, if it is one."""
        index = int(self.tokens.searchsorted(token))
        return index if index < len(self.tokens) and self.tokens[index] == token else None

    def draw(self) -> int:
        """The index of a candidate chosen with fresh randomness."""
        return bisect_right(self.weights.edges, secrets.randbelow(self.weights.total)) - 1

    def information(self, index: int) -> float:
        """The bits that a candidate carries. For estimates only: it is not exact."""
        return math.log2(self.weights.total / self.weights.weight(index))


class Sampler:
    """A model and a profile, as a function from a cover so far to the choice of its next token."""

    def __init__(self, model: Model, profile: Profile) -> None:
        self.model = model
        self.profile = profile
        self.vocabulary = vocabulary_for(model, profile.style.prompt)
        self.prompt = model.tokenize(profile.style.prompt)
        self.room = context_of(model) - len(self.prompt)
        """The most tokens that a cover may have."""
        if self.room < _MIN_ROOM:
            raise StyleError(
                "The style's samples leave this model no room to write. Use fewer or shorter "
                "samples, or a model made for their language."
            )
        self._in_prompt: dict[tuple[int, ...], list[int]] = {}
        for end in range(_ECHO - 1, len(self.prompt)):
            before = tuple(self.prompt[end - _ECHO + 1 : end])
            self._in_prompt.setdefault(before, []).append(self.prompt[end])
        self._full_stop = model.tokenize(".")

    def choice(self, cover: Sequence[int], logits: Logits) -> Choice | None:
        """The choice that follows `cover`, given the model's logits there; None at a dead end."""
        vocabulary = self.vocabulary
        allowed = vocabulary.allowed[vocabulary.place_after(cover)]
        tokens = allowed[top_k(logits.take(allowed), self.profile.top_k)]
        word = vocabulary.last_word(cover)
        keep = vocabulary.sound(self.model, word, tokens)
        for token in self._unwanted(cover, word):
            keep &= tokens != token
        tokens = tokens[keep]
        if not len(tokens):
            return None
        scores = logits.take(tokens)
        if overdue := max(self._sentence_length(cover) - _EASY_SENTENCE, 0):
            scores[vocabulary.stops[tokens]] += np.float32(overdue * _STOP_PRESSURE)
        return Choice(tokens, Weights(from_logits(scores, self.profile.temperature)))

    def text(self, cover: Sequence[int]) -> str:
        """The text of a cover."""
        return b"".join(map(self.model.token_bytes, cover)).decode()

    def _unwanted(self, cover: Sequence[int], word: tuple[int, ...]) -> list[int]:
        """Tokens that would echo earlier text, double a word or make an abbreviation."""
        recent = tuple(cover[1 - _ECHO :])
        unwanted = [*self._in_prompt.get(recent, ())]
        for end in range(_ECHO - 1, len(cover)):
            if cover[end - 1] == recent[-1] and tuple(cover[end - _ECHO + 1 : end]) == recent:
                unwanted.append(cover[end])
        if len(word) == 1 and not self.vocabulary.continues[word[0]]:
            unwanted.append(word[0])
        if _ABBREVIATION.fullmatch("".join([self.vocabulary.texts[token] for token in word])):
            unwanted += self._full_stop
        return unwanted

    def _sentence_length(self, cover: Sequence[int]) -> int:
        length = 0
        while length < len(cover) and not self.vocabulary.stops[cover[-1 - length]]:
            length += 1
        return length
