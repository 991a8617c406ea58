"""The cheapest way to build a passphrase from common words, recited lists and keyboard walks.

A cost is a power of ten of guesses, so the costs of a passphrase's pieces add up.
"""

import math
import re
import threading
from collections.abc import Callable, Iterator
from functools import cache
from importlib import resources
from itertools import accumulate

from . import keyboards, languages, recited
from .folding import folded, words_of
from .languages import ENGLISH, Language

_Stretch = tuple[int, int, str]  # its start, its end and its text
_Piece = tuple[int, int, float]  # its start, its end and its cost
# For an item and the letter after it: each list that goes on so, the item's place, and which way.
_Index = dict[str, dict[str, list[tuple[tuple[str, ...], int, int]]]]

_CHARACTER = 1.0  # as in zxcvbn
_CHOICE_OF_LIST = 1.5
_OTHER_LANGUAGE = 1.0
_UNSPACED_WORD = 0.3
_REPEAT = 1.0
_MIN_RECITED = _MIN_REPEAT = 3
_LONGEST_WORD = 24
_COMMON_ENGLISH, _COMMON_SHORT_ENGLISH = 10_000, 300  # ranks
_SHORT_WORD = 3
_LONG_WORD = 12
_FIRST_IDEOGRAPH = "\u2e80"
_LETTERS = re.compile(r"[^\W\d_]+")
# The lists of other languages take seconds to load. A passphrase is judged at each pause in typing,
# and without this every one of those requests would load them.
_USING_LISTS = threading.Lock()


def guesses(passphrase: str, cost_of_word: Callable[[str], float]) -> float:
    """The cost of the whole. `cost_of_word` judges a word that no list here explains."""
    words = words_of(passphrase)
    if is_english(passphrase):
        return _cheapest(words, cost_of_word, [])
    with _USING_LISTS:
        cost = _cheapest(words, cost_of_word, languages.languages_of("".join(words)))
        if passphrase.isascii():
            retyped = words_of(keyboards.as_russian(passphrase))
            as_russian = _cheapest(retyped, lambda _: math.inf, [("ru", False)])
            cost = min(cost, as_russian + _OTHER_LANGUAGE)
    return cost


def is_english(passphrase: str) -> bool:
    """Whether its words are English, but for too few to change the estimate much."""
    words = _LETTERS.findall(" ".join(words_of(passphrase)))
    surely, perhaps = _english_words()
    if 4 * sum(word in surely for word in words) < len(words):
        return False
    others = [word for word in words if word not in surely and word not in perhaps]
    if len(others) == 1:
        return len(others[0]) < _LONG_WORD and others[0].isascii()
    return 4 * len(others) <= len(words) and 4 * len("".join(others)) <= len("".join(words))


@cache
def generated_words() -> list[str]:
    """The EFF's long word list, as xkcdpass ships it."""
    listed = resources.files("xkcdpass").joinpath("static/eff-long").read_text("ascii").split()
    return [word for word in listed if word.isalpha()]


@cache
def _english_words() -> tuple[set[str], set[str]]:
    """Words that are surely English, and words that may be.

    zxcvbn keeps each word in one list only, so ordinary words are among its passwords and
    surnames. So are words of other languages, and so are most of its rarer short words.
    """
    from zxcvbn.frequency_lists import FREQUENCY_LISTS  # type: ignore[import-untyped]

    def listed(*names: str, ranks: int | None = None) -> set[str]:
        return {
            word
            for name in names
            for rank, word in enumerate(FREQUENCY_LISTS[name][:ranks])
            if len(word) > _SHORT_WORD or rank < _COMMON_SHORT_ENGLISH
        }

    prose = ("english_wikipedia", "us_tv_and_film")
    surely = listed(*prose, ranks=_COMMON_ENGLISH).union(generated_words())
    return surely, listed(*prose, "passwords", "surnames")


def _cheapest(
    words: list[str], cost_of_word: Callable[[str], float], candidates: list[Language]
) -> float:
    text = "".join(words)
    ends = list(accumulate(map(len, words)))
    spans = dict(zip(zip([0, *ends], ends, strict=False), words, strict=True))
    pieces = [(start, end, cost_of_word(word)) for (start, end), word in spans.items()]
    pieces += [*keyboards.walks(text), *_repeats(text)]
    stretches = list(_stretches(text))
    for index in (*map(_series_of, (ENGLISH, *candidates)), _own_series(bool(candidates))):
        pieces += _recited(text, stretches, index, spans)
    found = [list(_common(stretches, languages.common_words(each), spans)) for each in candidates]
    # Words of a second language cost more, or some language would explain nearly any syllable.
    pieces += [
        (start, end, cost + _OTHER_LANGUAGE)
        for common in found
        for start, end, cost in common
        if (start, end) in spans
    ]
    return min(_shortest_path(len(text), pieces + common) for common in found or [[]])


def _shortest_path(length: int, pieces: list[_Piece]) -> float:
    best = [0.0] + [math.inf] * length
    for start, end, cost in sorted([*pieces, *((n, n + 1, _CHARACTER) for n in range(length))]):
        best[end] = min(best[end], best[start] + cost)
    return best[length]


def _stretches(text: str) -> Iterator[_Stretch]:
    for start in range(len(text)):
        for end in range(start + 1, min(start + _LONGEST_WORD, len(text)) + 1):
            yield start, end, text[start:end]


def _common(
    stretches: list[_Stretch], costs: dict[str, float], spans: dict[tuple[int, int], str]
) -> Iterator[_Piece]:
    for start, end, word in stretches:
        if (cost := costs.get(word)) is None:
            continue
        if word[0] >= _FIRST_IDEOGRAPH:
            # Chinese and Japanese have no spaces, and many of their words are one character.
            yield start, end, min(cost, 0.6 * len(word))
        elif (start, end) in spans:
            yield start, end, cost
        else:
            # Short words turn up in random letters too, so they save little there.
            yield start, end, max(cost + _UNSPACED_WORD, 0.8 * min(len(word), 2))


def _repeats(text: str) -> Iterator[_Piece]:
    for start in range(1, len(text)):
        for end in range(start + _MIN_REPEAT, len(text) + 1):
            if text[start:end] not in text[: end - 1]:
                break
            yield start, end, _REPEAT + math.log10(start)


def _recited(
    text: str, stretches: list[_Stretch], index: _Index, spans: dict[tuple[int, int], str]
) -> Iterator[_Piece]:
    """Stretches that follow a list, forwards or backwards, and words that are one of its items."""
    for start, first_end, first in stretches:
        if first not in index:
            continue
        if len(first) > 1 and ((start, first_end) in spans or len(first) > _SHORT_WORD + 1):
            yield start, first_end, _CHOICE_OF_LIST
        for items, place, step in index[first].get(text[first_end : first_end + 1], ()):
            end = first_end
            following = items[place + 1 :] if step > 0 else items[:place][::-1]
            for count, item in enumerate(following, 2):
                if not text.startswith(item, end):
                    break
                end += len(item)
                if end - start >= _MIN_RECITED:
                    yield start, end, _CHOICE_OF_LIST + math.log10(count)


@cache
def _series_of(language: Language) -> _Index:
    return _indexed(languages.series(language))


@cache
def _own_series(every_language: bool) -> _Index:
    worded = (*recited.ENGLISH_SERIES, *(recited.SERIES if every_language else ()))
    lists = [*recited.ALPHABETS, *(names.split() for names in worded)]
    return _indexed(
        [*(tuple(map(folded, each)) for each in lists), *map(tuple, keyboards.sweeps())]
    )


def _indexed(lists: list[tuple[str, ...]]) -> _Index:
    index: _Index = {}
    for items in {tuple(filter(None, items)) for items in lists}:
        for place, item in enumerate(items):
            onward = index.setdefault(item, {})
            for step in (1, -1):
                if 0 <= place + step < len(items):
                    onward.setdefault(items[place + step][0], []).append((items, place, step))
    return index
