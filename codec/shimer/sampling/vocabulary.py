"""Which of a model's tokens may follow which, so that a cover survives sites and tokenizes back."""

import re
from collections.abc import Sequence
from enum import IntEnum, auto
from itertools import filterfalse
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ..model import Model
from ..text import alphabet
from ..text.alphabet import LETTERS, PUNCTUATION, STOPS, UNSPACED
from ..text.blocklist import is_blocked
from .shapes import Shapes

MAX_WORD = 40
_UNKNOWN = -1
_MAX_VOCABULARIES = 6
_MAX_REMEMBERED = 60_000  # verdicts on words; beyond this many, all are forgotten

# What sites rewrite or link (9x9, 9', telephone numbers), and what a line break would make
# ambiguous (a space before, or its absence after, a character of an unspaced script).
RISKY = re.compile(f"(?<=[0-9])[x']|(?<=[0-9]{{4}})[0-9]| [{UNSPACED}]")
_SCRIPT_CHANGE = re.compile(f"[{UNSPACED}][^{UNSPACED}]")
_WORD_SO_FAR = re.compile(f" ?{alphabet.WORD}'?")
_LONG = re.compile(f"[{LETTERS}]{{4}}|[{UNSPACED}]{{2}}")
_IN_WORD = f"[{LETTERS}0-9']"


class After(IntEnum):
    """The kinds of place that a token can follow."""

    NOTHING = auto()  # the start of the cover, or punctuation of an unspaced script
    WORD = auto()
    APOSTROPHE = auto()
    PAUSE = auto()
    STOP = auto()
    SPACE = auto()  # a token of its own, in vocabularies that have none for a space and a digit


class Vocabulary:
    """A model's tokens, sorted for one set of characters. It keeps no reference to the model."""

    def __init__(self, model: Model, characters: str, barred: str, any_vocabulary: bool) -> None:
        self.texts = [
            model.token_bytes(token).decode(errors="replace")
            for token in range(model.vocabulary_size)
        ]
        shapes = Shapes(self.texts)
        self.lengths = shapes.lengths
        usable = shapes.all(f"(?![\\0{barred}])[{characters}]")
        # A lone apostrophe is mostly a quotation mark, so it is used only if there is no other way.
        if "'s" in self.texts:
            usable &= ~shapes.last("'")
        single = shapes.lengths == 1
        punctuation, space = usable & single & shapes.first(f"[{PUNCTUATION}]"), shapes.first(" ")
        bare = usable & shapes.all(_IN_WORD)
        spaced = usable & space & ~single & shapes.all(_IN_WORD, start=1)
        lone_space = usable & space & single & (any_vocabulary and " 6" not in self.texts)
        allowed = {
            After.NOTHING: bare & shapes.first(alphabet.CAPITAL),
            After.WORD: punctuation | bare | spaced | lone_space,
            After.APOSTROPHE: bare,
            After.PAUSE: spaced | lone_space,
            After.STOP: spaced & shapes.first(alphabet.CAPITAL, start=1),
            After.SPACE: bare & shapes.first("[0-9]"),
        }
        barring = np.array([-np.inf, 0], np.float32)
        self.masks = {place: barring.take(tokens) for place, tokens in allowed.items()}
        """For each place, what to add to the logits: 0 for the tokens that may stand there."""
        self.continues = usable & ~shapes.first(f"[ {PUNCTUATION}]")
        self.stops = single & shapes.first(f"[{STOPS}]")
        line_ends = ~single & shapes.first(f"[{STOPS}]") & shapes.all("\n", start=1)
        self.line_ends = [
            (stop, token)
            for token in (line_ends & any_vocabulary).nonzero()[0].tolist()
            for stop in model.tokenize(self.texts[token][0])
            if self.stops[stop]
        ]
        """Pairs of a stop and a token such as ".\\n", which means it but cannot be in a cover."""
        self._alone = np.full(len(self.texts), _UNKNOWN, np.int8)  # verdicts on one-token words
        self._verdicts: dict[tuple[int, ...], dict[int, bool]] = {}  # by a word's earlier tokens
        self._remembered = 0

    def place_after(self, tokens: Sequence[int]) -> After:
        """The kind of place at the end of these tokens."""
        last = self.texts[tokens[-1]][-1:] if tokens else ""
        if not last or last in alphabet.WIDE_PUNCTUATION:
            return After.NOTHING
        if last == " ":
            return After.SPACE
        if last in PUNCTUATION:
            return After.STOP if last in STOPS else After.PAUSE
        return After.APOSTROPHE if last == "'" else After.WORD

    def last_word(self, tokens: Sequence[int]) -> tuple[int, ...]:
        """The tokens of the word that these tokens end in; none after punctuation."""
        start = len(tokens)
        while start and not self.is_punctuation(tokens[start - 1]):
            start -= 1
            if self.texts[tokens[start]].startswith(" "):
                break
        return tuple(tokens[start:])

    def is_punctuation(self, token: int) -> bool:
        """Whether a token is a punctuation mark."""
        return len(text := self.texts[token]) == 1 and text in PUNCTUATION

    def is_long(self, token: int) -> bool:
        """Whether a token is longer than words such as "the" and "of", which may repeat freely."""
        return bool(_LONG.search(self.texts[token]))

    def acceptable(
        self, model: Model, word: tuple[int, ...], candidates: NDArray[np.intp]
    ) -> NDArray[np.bool_]:
        """Which candidates, written after `word`, make an allowed word that tokenizes back."""
        verdicts = self._alone[candidates]
        if word and len(going_on := self.continues[candidates].nonzero()[0]):
            verdicts[going_on] = self._recall(model, word, candidates[going_on].tolist())
        for index in (verdicts == _UNKNOWN).nonzero()[0].tolist():
            token = candidates.item(index)
            verdicts[index] = self._alone[token] = self._judge(model, (token,))
        return verdicts.view(np.bool_)

    def _recall(self, model: Model, word: tuple[int, ...], tokens: list[int]) -> NDArray[np.int8]:
        """The verdicts on the words that each of these tokens makes by going on with `word`."""
        if self._remembered > _MAX_REMEMBERED:
            self._verdicts, self._remembered = {}, 0
        known = self._verdicts.setdefault(word, {})
        for token in filterfalse(known.__contains__, tokens):
            known[token] = self._judge(model, (*word, token))
            self._remembered += 1
        return np.frombuffer(bytes(map(known.__getitem__, tokens)), np.int8)

    def _judge(self, model: Model, tokens: tuple[int, ...]) -> bool:
        text = "".join([self.texts[token] for token in tokens])
        if not (self.is_punctuation(tokens[0]) or text == " ") and (
            len(text) > MAX_WORD
            or not _WORD_SO_FAR.fullmatch(text)
            or RISKY.search(text)
            or _SCRIPT_CHANGE.search(text)
            or is_blocked(text.lstrip(" "))
        ):
            return False
        return tuple(model.tokenize(text)) == tokens


_Kind = tuple[str, str, bool]
_VOCABULARIES: WeakKeyDictionary[Model, dict[_Kind, Vocabulary]] = WeakKeyDictionary()


def vocabulary_for(model: Model, prompt: str, barred: str, any_vocabulary: bool) -> Vocabulary:
    """The model's vocabulary for the scripts of a prompt, built once while the model lives."""
    kind = alphabet.characters_of(prompt), barred, any_vocabulary
    try:
        known = _VOCABULARIES.setdefault(model, {})
    except TypeError:  # a model that is unhashable or has slots still works, only slower
        known = {}
    if kind not in known:
        while len(known) >= _MAX_VOCABULARIES:
            del known[next(iter(known))]
        known[kind] = Vocabulary(model, *kind)
    return known[kind]
