"""Names that differ, but that a reader would take for each other or for Shimer's own words.

No stored name and no lookup depends on this, so the table may grow.
"""

import re
import unicodedata

from shimer.invites.names import MAX_NAME, same_name

# In each pair, a letter of the first string is drawn like the one below it. The rows are Cyrillic,
# Greek, Armenian, Cherokee, unusual Latin, Arabic beside Persian, and kana beside Chinese.
_ALIKE = (
    (
        "АВЕЅЈКМНОРСТУХԌԚԜѴҮЗЬасԁеһіјкорԛгѕѵԝхуү",
        "ABESJKMHOPCTYXGQWVY3bacdehijkopqrsvwxyy",
    ),
    (
        "ΑΒΕϜΖΗͿΚΜϺΝΟΡΤΥΧαιϳκορυνχγΓΠΦΛ",
        "ABEFZHJKMMNOPTYXaijkopuvxyГПФЛ",
    ),
    (
        "ՕՏՍօոսհցզք",
        "OSUonuhgqf",
    ),
    (
        "ᎪᏴᏟᎠᎬᏀᎻᎫᏦᏞᎷᏢᎡᏒᏚᎢᏙᎳᏔᎩᏃᏏᏧᏂᎥ",
        "ABCDEGHJKLMPRRSTVWWYZbdhi",
    ),
    (
        "ɑɡɩɪʋʏ",
        "agiiuy",
    ),
    (
        "يىك",
        "ییک",
    ),
    (
        "カエロニタトハーへ",
        "力工口二夕卜八一ヘ",
    ),
)
_STROKES = "ІӀӏΙƖǀ"  # Each passes for a capital I and for a small L.
_LETTERS = {ord(a): b for letters, like in _ALIKE for a, b in zip(letters, like, strict=True)}
_READINGS = [_LETTERS | dict.fromkeys(map(ord, _STROKES), stroke) for stroke in "Il"]
# These draw nothing, and are outside the category of format characters.
_BLANK = re.compile("[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u2800\ufe00-\ufe0f]")

# What the window, the phone and the command line put where a writer's name would stand.
_LABEL = re.compile(r"you\W+to\b.*|you or .+|.+ or you|one of you")
_LIKE_THE_USER = re.compile(r"\W*(one of )?you\b.*")


def look_alike(one: str, other: str) -> bool:
    """Whether the two are one name, or differ only by letters that are drawn alike."""
    return same_name(one, other) or not _skeletons(one).isdisjoint(_skeletons(other))


def is_label(name: str) -> bool:
    """Whether it reads as one of the labels that say who wrote a post, such as "You, to Bo"."""
    return any(map(_LABEL.fullmatch, _skeletons(name)))


def could_mean_the_user(name: str) -> bool:
    """Whether "Written by" and this name could be read as saying that the user wrote it."""
    return is_label(name) or any(map(_LIKE_THE_USER.fullmatch, _skeletons(name)))


def _skeletons(name: str) -> frozenset[str]:
    """Letters are exchanged before the case is folded, since "В" is like "B" and "в" is not."""
    if name.isascii():
        return frozenset([" ".join(name.lower().split())])
    name = name[: 8 * MAX_NAME]  # Normalizing a long run of accents takes quadratic time.
    letters = (c for c in unicodedata.normalize("NFKD", name) if unicodedata.category(c) != "Cf")
    drawn = " ".join(_BLANK.sub("", "".join(letters)).split())
    return frozenset(drawn.translate(reading).casefold() for reading in _READINGS)
