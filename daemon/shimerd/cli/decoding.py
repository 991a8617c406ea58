"""Bytes to text, for whatever an editor or a shell may have saved."""

import codecs
import re

from ..errors import InputError

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x1a\x1c-\x1f]")


def decode(data: bytes) -> str:
    """The text without its byte-order mark, and with CRLF as LF. No code page is guessed."""
    mark, encoding = next(
        (pair for pair in _MARKS if data.startswith(pair[0])), (b"", _unmarked_encoding(data))
    )
    return decode_as(data.removeprefix(mark), encoding).replace("\r\n", "\n")


def decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding).count("\n") + 1
        raise InputError(
            f"The input is not valid {encoding.upper()} text (line {line}). It may be in an older "
            "encoding such as Windows-1252, be cut short, or not be text. Save it as UTF-8."
        ) from None


def _unmarked_encoding(data: bytes) -> str:
    """UTF-8, unless it would be nonsense and UTF-16 clearly is not."""
    as_utf8 = _attempt(data, "utf-8")
    if as_utf8 is not None and not _CONTROL.search(as_utf8):
        return "utf-8"
    best, best_score = "utf-8", (False, 0, 0)
    for encoding in ("utf-16-le", "utf-16-be"):
        text = _attempt(data, encoding)
        if not text or _CONTROL.search(text):
            continue
        # Almost any even number of bytes decodes as UTF-16, mostly to Chinese. So ask for signs
        # that other text lacks: a final newline, a majority of alphabetic characters, or, where
        # UTF-8 is ruled out, any ASCII character.
        newline = text.endswith("\n")
        in_ascii = sum(character < "\x80" for character in text)
        alphabetic = sum(character < "\u2000" for character in text)
        mostly_alphabetic = 2 * alphabetic > len(text) and (in_ascii or len(text) > 2)
        score = (newline, alphabetic, in_ascii)
        if (newline or mostly_alphabetic or (as_utf8 is None and in_ascii)) and score > best_score:
            best, best_score = encoding, score
    return best


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None
