"""The distribution that each token of a cover is drawn from."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ..errors import StyleError
from ..model import Logits, Model, context_of
from ..text.alphabet import PIECE, is_unspaced
from ..text.spelling import Spelling
from ..weights import Weights, from_logits, top_k
from .choice import Boundary, Choice
from .vocabulary import Vocabulary, vocabulary_for

# These are part of every format. Reaches and penalties are in nats, the unit of logits.
_REACH = 7.0  # how far below the best candidate another may be
_REACH_IN_WORD = 3.0  # the same inside a word, where an unlikely token invents a spelling
_NO_REPEAT = 5  # no run of this many tokens repeats the prompt or the cover
_SHUNNED = 2.0  # the penalty for one of the settings' `shunned` words
_COMMON, _COMMONEST = 1_024, 400  # format 1: GPT-2 numbers its commonest tokens first
_WORD_GOES_ON = 32  # a word is over if tokens that continue it have under 1 / 32 of the weight

_MIN_ROOM = 128
_MAX_PROMPT_CHARACTERS = 100_000  # no context holds a longer prompt, so it is refused unread
_NO_ROOM = (
    "The style's samples leave this model no room to write. Use fewer or shorter samples, or a "
    "model made for their language."
)

# A full stop after these would be taken for the end of a sentence, and could end the post.
_ABBREVIATION = re.compile(" ?(?:[A-Za-z]|Mr|Mrs|Ms|Dr|St|Mt|Lt|Sen|Rep|Gov|Prof|vs|No|www)")
_SHORT_NUMBER = re.compile(" ?[0-9]{1,3}")


@dataclass(frozen=True)
class Settings:
    """What a format and a profile decide about the sampler."""

    top_k: int
    temperature: float
    any_vocabulary: bool
    """Whether it goes by a token's text. If not, it takes the vocabulary to be GPT-2's."""
    plain_spelling: bool
    """Whether text is read through `Spelling`, which lets a lead hold more punctuation."""
    finds_boundaries: bool
    """Whether each choice says if it follows a word or a sentence, which forks need."""
    used_in_cover: float = 1.5
    """The penalty for using an uncommon token again."""
    used_in_prompt: float = 1.0
    """The penalty for an uncommon token of the prompt."""
    shunned: tuple[str, ...] = ()
    """Words, each with its space, that are made rare where they are a single token."""
    short_sentence: int = 8
    stop_pressure: float = 0.1875
    """What each token of a sentence, beyond a short one's, adds to the logits of ending it."""
    whole_numbers: bool = False
    """Whether a comma may not follow a short number, where the model would mean its thousands."""


class Bias(Protocol):
    """Tilts the first choices of a cover, so that the cover can be found without the model."""

    def tilt(
        self, cover: Sequence[int], skip: int, tokens: NDArray[np.intp], weights: NDArray[np.int64]
    ) -> NDArray[np.int64]:
        """The weights of the candidates that follow `cover`, whose first `skip` do not count."""

    def lacking(self, tokens: Sequence[int]) -> float:
        """The share of the evidence that these tokens still lack."""


class Sampler:
    """A function from a cover so far to the choice of its next token. It holds no key."""

    def __init__(self, model: Model, prompt: str, settings: Settings, mark: Bias | None) -> None:
        if len(prompt) > _MAX_PROMPT_CHARACTERS:
            raise StyleError(_NO_ROOM)
        self.model = model
        self.settings = settings
        self.mark = mark
        self.spelling = Spelling.of(prompt) if settings.plain_spelling else None
        barred = self.spelling.barred if self.spelling else ""
        self.vocabulary = vocabulary_for(model, prompt, barred, settings.any_vocabulary)
        self.prompt = model.tokenize(prompt)
        self.room = context_of(model) - len(self.prompt)
        """The most tokens that a cover may have."""
        if self.room < _MIN_ROOM:
            raise StyleError(_NO_ROOM)
        self._prompt_runs: dict[tuple[int, ...], list[int]] = {}
        for end in range(_NO_REPEAT - 1, len(self.prompt)):
            before = tuple(self.prompt[end - _NO_REPEAT + 1 : end])
            self._prompt_runs.setdefault(before, []).append(self.prompt[end])
        self._is_uncommon = _uncommon_test(self.vocabulary, self.prompt)
        self._penalties = np.zeros(model.vocabulary_size, np.float32)
        self._penalties[self._uncommon(self.prompt, _COMMON)] = settings.used_in_prompt
        for tokens in map(model.tokenize, settings.shunned):
            if len(tokens) == 1:
                self._penalties[tokens] = _SHUNNED
        self._scores = np.empty(model.vocabulary_size, np.float32)
        self._full_stop = model.tokenize(".")

    def choice(
        self, cover: Sequence[int], logits: Logits, *, needed: int | None = None
    ) -> Choice | None:
        """The choice that follows `cover`, given the model's logits there; None at a dead end.

        A reader with no use for a choice that lacks the token `needed` may get None for it, sooner.
        """
        vocabulary, settings = self.vocabulary, self.settings
        word = vocabulary.last_word(cover)
        if vocabulary.line_ends:
            logits = logits.copy()
            for stop, line_end in vocabulary.line_ends:
                logits[stop] = max(logits[stop], logits[line_end])
        tokens = self._likeliest(cover, word, logits)
        if needed is not None and not np.count_nonzero(tokens == needed):
            return None
        tokens = tokens[vocabulary.acceptable(self.model, word, tokens)]
        if not len(tokens):
            return None
        penalties = self._penalties[tokens]
        if uncommon := self._uncommon(cover, _COMMONEST):
            used = np.array(uncommon)
            places = tokens.searchsorted(used)
            penalties[places[tokens.take(places, mode="clip") == used]] = settings.used_in_cover
        scores = logits[tokens] - penalties
        if overdue := max(self._sentence_length(cover) - settings.short_sentence, 0):
            scores[vocabulary.stops[tokens]] += np.float32(overdue * settings.stop_pressure)
        weights = plain = from_logits(scores, settings.temperature)
        after = self._boundary(cover, tokens, weights) if settings.finds_boundaries else None
        if self.mark:
            weights = self.mark.tilt(cover, self._first_word_length(cover), tokens, weights)
        return Choice(tokens, Weights(weights), plain, scores, after)

    def mark_lacking(self, cover: Sequence[int]) -> float:
        """The share of its mark that a cover has yet to gather: 0 once it is sure to be found."""
        return self.mark.lacking(cover[self._first_word_length(cover) :]) if self.mark else 0

    def may_end(self, cover: Sequence[int]) -> bool:
        """Whether a cover that has carried its payload ends here."""
        return bool(self.vocabulary.stops[cover[-1]]) and not self.mark_lacking(cover)

    def splits_word(self, cover: Sequence[int], token: int) -> bool:
        """Whether a token would go on with the cover's last word."""
        if not cover or not self.vocabulary.continues[token]:
            return False
        return not is_unspaced(self.vocabulary.texts[cover[-1]][-1:])

    def text(self, cover: Sequence[int]) -> str:
        """The text of a cover."""
        return b"".join(map(self.model.token_bytes, cover)).decode()

    def pieces(self, text: str) -> Iterator[str]:
        """A text as the model sees it, in the pieces that are tokenized one at a time."""
        if self.spelling:
            return (piece.text for piece in self.spelling.pieces(text))
        return (match[0] for match in PIECE.finditer(text))

    def tokenize(self, text: str) -> list[int]:
        """A cover's tokens, as sender and receiver both see them."""
        return [token for piece in self.pieces(text) for token in self.model.tokenize(piece)]

    def _uncommon(self, tokens: Sequence[int], first_id: int) -> list[int]:
        if not self.settings.any_vocabulary:
            return [token for token in tokens if token >= first_id]
        return list(filter(self._is_uncommon, tokens))

    def _first_word_length(self, cover: Sequence[int]) -> int:
        """The tokens in the first word. A site may join a name to it, so the mark leaves it out."""
        length = min(1, len(cover))
        while length < len(cover) and self.vocabulary.continues[cover[length]]:
            length += 1
        return length

    def _boundary(
        self, cover: Sequence[int], tokens: NDArray[np.intp], weights: NDArray[np.int64]
    ) -> Boundary | None:
        if not cover or self.vocabulary.stops[cover[-1]]:
            return "sentence"
        if is_unspaced(self.vocabulary.texts[cover[-1]][-1:]):
            return "word"
        going_on = weights[self.vocabulary.continues[tokens]]
        return "word" if _WORD_GOES_ON * int(going_on.sum()) < int(weights.sum()) else None

    def _likeliest(
        self, cover: Sequence[int], word: tuple[int, ...], logits: Logits
    ) -> NDArray[np.intp]:
        """The top k of the tokens that may stand here and are within reach of the best."""
        continues = self.vocabulary.continues
        mask = self.vocabulary.masks[self.vocabulary.place_after(cover)]
        scores = np.add(logits, mask, out=self._scores)
        for token in self._unwanted(cover, word):
            scores[token] = -np.inf
        best = scores.argmax()
        reach = _REACH_IN_WORD if word and continues[best] else _REACH
        tokens: NDArray[np.intp] = (scores > scores[best] - np.float32(reach)).nonzero()[0]
        if word and not continues[best]:
            close = scores[tokens] > scores[best] - np.float32(_REACH_IN_WORD)
            tokens = tokens[close | ~continues[tokens]]
        if len(tokens) > self.settings.top_k:
            tokens = tokens[top_k(scores[tokens], self.settings.top_k)]
        return tokens

    def _unwanted(self, cover: Sequence[int], word: tuple[int, ...]) -> list[int]:
        """Tokens that would echo earlier text, double a word or make an abbreviation."""
        recent = tuple(cover[1 - _NO_REPEAT :])
        unwanted = [*self._prompt_runs.get(recent, ())]
        end = 0
        for _ in range(cover.count(cover[-1]) - 1 if cover else 0):
            end = cover.index(cover[-1], end) + 1
            if tuple(cover[max(end - _NO_REPEAT + 1, 0) : end]) == recent:
                unwanted.append(cover[end])
        if len(word) == 1 and not self.vocabulary.continues[word[0]]:
            unwanted.append(word[0])
        spelled = "".join([self.vocabulary.texts[token] for token in word])
        if _ABBREVIATION.fullmatch(spelled):
            unwanted += self._full_stop
        if self.settings.whole_numbers and _SHORT_NUMBER.fullmatch(spelled):
            unwanted += self.model.tokenize(",")
        return unwanted

    def _sentence_length(self, cover: Sequence[int]) -> int:
        length = 0
        while length < len(cover) and not self.vocabulary.stops[cover[-1 - length]]:
            length += 1
        return length


def _uncommon_test(vocabulary: Vocabulary, prompt: Sequence[int]) -> Callable[[int], bool]:
    """Whether a token is long, and rare in the prompt. Each choice asks this of all the cover."""
    in_prompt = Counter(prompt)
    return cache(lambda token: in_prompt[token] < 2 and vocabulary.is_long(token))
