"""Each language's commonest words, numbers, weekdays and months, loaded when first needed.

Babel and unicode-rbnf hold Unicode's locale data. stopwordsiso lists the commonest words of most
languages, and pyspellchecker counts many more words of a few.
"""

import gzip
import heapq
import json
import math
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib import resources

from . import recited
from .folding import folded

# A script is known by the first word of its letters' names in Unicode.
_LANGUAGES = {
    "LATIN": "es pt fr de it tr nl pl cs ro hu sv da fi hr id vi sw az",
    "CYRILLIC": "ru uk be bg sr kk",
    "ARABIC": "ar fa ur",
    "HEBREW": "he",
    "GREEK": "el",
    "CJK": "zh zh_Hant ja",
    "HIRAGANA": "ja",
    "HANGUL": "ko",
    "DEVANAGARI": "hi ne",
    "BENGALI": "bn",
    "TAMIL": "ta",
    "THAI": "th",
    "ARMENIAN": "hy",
    "GEORGIAN": "ka",
}
# These are also often written in Latin letters, much as anyascii spells them.
_ROMANIZED = ("ru", "uk", "el", "zh", "ja", "ko", "hi")
_COUNTED = ("es", "pt", "fr", "de", "it", "ru", "ar", "fa")
_WORDS_KEPT = 5_000
_NUMBERS = (range(21), range(10, 101, 10))
# Powers of ten of guesses, for words whose rank is not known.
_SHORT_COMMON_WORD, _LONG_COMMON_WORD = 1.0, 1.7

Language = tuple[str, bool]
"""A language's code, and whether it is written in Latin letters in place of its own."""

ENGLISH: Language = ("en", False)


def languages_of(text: str) -> list[Language]:
    """Those that folded text could be in, going by its scripts. English is left to zxcvbn."""
    scripts = {unicodedata.name(c, "?").split()[0] for c in set(text) if c.isalpha()}
    codes = {code for script in scripts for code in _LANGUAGES.get(script, "").split()}
    romanized = _ROMANIZED if "LATIN" in scripts else ()
    return [(code, False) for code in sorted(codes)] + [(code, True) for code in romanized]


@cache
def common_words(language: Language) -> dict[str, float]:
    """Folded words, each with the power of ten of the guesses that would reach it."""
    import stopwordsiso

    code, romanized = language
    costs: dict[str, float] = {}
    if code in _COUNTED:
        for rank, word in enumerate(_most_counted(code), 1):
            costs.setdefault(_spelled(word, romanized), math.log10(rank))
    for word in (*stopwordsiso.stopwords(code), *recited.MORE_COMMON_WORDS.get(code, "").split()):
        word = _spelled(word, romanized)
        cost = _SHORT_COMMON_WORD if len(word) <= 4 else _LONG_COMMON_WORD
        costs[word] = min(cost, costs.get(word, cost))
    return costs


@cache
def _most_counted(code: str) -> list[str]:
    listed = resources.files("spellchecker").joinpath(f"resources/{code}.json.gz")
    counts = json.loads(gzip.decompress(listed.read_bytes()))
    return heapq.nlargest(_WORDS_KEPT, counts, key=counts.get)


@cache
def series(language: Language) -> list[tuple[str, ...]]:
    """Its numbers, weekdays and months, folded and in order, in each of their forms."""
    code, romanized = language
    lists = {tuple(names) for names in (*_numbers(code), *_days_and_months(code))}
    return [tuple(_spelled(name, romanized) for name in names) for names in lists]


def _numbers(code: str) -> Iterator[list[str]]:
    from unicode_rbnf import FormatPurpose, RbnfEngine
    from unicode_rbnf.engine import RbnfError

    if code not in RbnfEngine.get_supported_languages():
        return
    engine = RbnfEngine.for_language(code)
    for purpose in (FormatPurpose.CARDINAL, FormatPurpose.ORDINAL):
        for numbers in _NUMBERS:
            forms: dict[str, list[str]] = {}
            for number in numbers:
                # Some languages have no ordinals, or none for zero.
                with suppress(RbnfError, ValueError):
                    for form, name in engine.format_number(number, purpose).text_by_ruleset.items():
                        forms.setdefault(form, []).append(name)
            yield from forms.values()


def _days_and_months(code: str) -> Iterator[list[str]]:
    from babel import Locale

    locale = Locale.parse(code)
    for table in (locale.days, locale.months):
        for context in ("format", "stand-alone"):
            for width in ("wide", "abbreviated"):
                names = [name for _, name in sorted(table[context][width].items())]
                yield names + names  # A week or a year may begin anywhere.


def _spelled(word: str, romanized: bool) -> str:
    if romanized:
        from anyascii import anyascii

        word = anyascii(word)
    return folded(word)
