import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shimerd.cli.decoding import decode
from shimerd.cli.terminal import printable
from shimerd.errors import InputError

TEXTS = ["Noon", "Zoë at 9\nnorth gate\n", "Встреча в полдень", "فردا ظهر", "明天 at 9 🙂\n"]
MARKED = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@given(st.text(st.characters(codec="utf-8", exclude_characters="\r\0")), st.sampled_from(MARKED))
def test_any_text_with_a_byte_order_mark(text, encoding):
    assert decode(("\ufeff" + text.replace("\n", "\r\n")).encode(encoding)) == text


@pytest.mark.parametrize("text", TEXTS)
@pytest.mark.parametrize("encoding", MARKED[:3])
def test_text_with_no_mark(text, encoding):
    assert decode(text.replace("\n", "\r\n").encode(encoding)) == text


@given(st.text(st.characters(exclude_categories=["Cc", "Cs"], exclude_characters="\ufeff")))
def test_plain_utf8_is_never_taken_for_anything_else(text):
    assert decode(text.encode()) == text


@pytest.mark.parametrize(
    "data",
    [
        "café".encode("cp1252"),
        "“Déjà vu” at the café\r\n".encode("cp1252"),
        "Встреча в полдень!".encode("cp1251"),
        "明日の正午".encode("shift_jis"),
        codecs.BOM_UTF16_LE + b"H\0i",
        "🙂".encode()[:3],
    ],
)
def test_no_code_page_is_guessed(data):
    with pytest.raises(InputError, match="Save it as UTF-8"):
        decode(data)


def test_a_secret_cannot_drive_the_terminal():
    assert printable("a\x1b]52;c;x\x07\r\u202e\n\tb") == "a\\x1b]52;c;x\\x07\\r\\u202e\n\tb"
