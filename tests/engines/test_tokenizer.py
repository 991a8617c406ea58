"""The tokenizer, on byte-pair and SentencePiece vocabularies."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from shimerd.engines.tokenizer import Tokenizer
from shimerd.errors import BadModelError
from tests.support.tiny_gguf import LONG_PIECE, write_tiny


@pytest.fixture(scope="module")
def byte_pair(gpt2_file):
    return Tokenizer(gpt2_file.path)


@pytest.fixture(scope="module")
def sentencepiece(tmp_path_factory):
    return Tokenizer(write_tiny(tmp_path_factory.mktemp("tiny") / "tiny.gguf"))


def pieces(tokenizer, text):
    return [tokenizer.token_bytes(token) for token in tokenizer.tokenize(text)]


@given(text=st.text())
@example("")
@example("a\0b\0")
@example("<|endoftext|><s></s><unk><0x41>")
@example("  a ▁ab e\u0301\r\n")
@example("\ud800")
@example("a" * 20_000 + " " * 20_000)
def test_tokens_spell_any_text(byte_pair, sentencepiece, text):
    for tokenizer in (byte_pair, sentencepiece):
        spelled = pieces(tokenizer, text)
        assert b"".join(spelled) == text.encode(errors="surrogatepass")
        assert b"" not in spelled


def test_gpt2_has_its_published_tokens(byte_pair):
    assert byte_pair.tokenize("Hello world") == [15496, 995]
    assert byte_pair.token_bytes(50256) == b""
    assert byte_pair.token_bytes(35496) == "ÃÂ".encode() * 32
    assert byte_pair.prefix == ()


def test_sentencepiece_gets_no_space_in_front(sentencepiece):
    assert pieces(sentencepiece, "ab ab") == [b"ab", b" ab"]
    assert sentencepiece.prefix == (1,)


def test_long_tokens_are_whole_and_special_ones_empty(sentencepiece):
    size = sentencepiece.vocabulary_size
    assert sentencepiece.token_bytes(size - 2) == LONG_PIECE.encode()
    assert {sentencepiece.token_bytes(token) for token in (0, 1, 2, size - 1)} == {b""}


def test_bytes_that_a_vocabulary_lacks_are_left_out(smollm2_file):
    assert (
        b"".join(pieces(Tokenizer(smollm2_file.path), "a\x04é<|im_end|>"))
        == "aé<|im_end|>".encode()
    )


def test_a_vocabulary_that_would_crash_llama_cpp_is_refused(tmp_path):
    with pytest.raises(BadModelError, match="cannot spell every text"):
        Tokenizer(write_tiny(tmp_path / "tiny.gguf", byte_tokens=128))


def test_a_truncated_file_is_refused_quietly(tmp_path, capfd):
    path = write_tiny(tmp_path / "tiny.gguf")
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(BadModelError, match=r"cannot read.*Fetch the file again"):
        Tokenizer(path)
    assert capfd.readouterr() == ("", "")
