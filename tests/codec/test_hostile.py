"""A contact can seal any bytes. None may cost much, crash a reveal or hide another message."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from shimer import hide, reveal
from shimer.compress import compress, decompress, token_allowance
from shimer.errors import ModelError
from shimer.progress import ignore
from tests.codec.helpers import carrying
from tests.codec.toy import ToyModel

payloads = st.builds(
    bytes.__add__,
    st.sampled_from([b"\0", b"\xef", b"\xf0", b"\xf3", b"\xfe", b"\xff"])
    | st.binary(min_size=1, max_size=1),
    st.binary(max_size=8),
)


class Roomy(ToyModel):
    """Its tokenizer is too poor for the compressor's prompt to leave much of a context."""

    def tokenize(self, text):
        return super().tokenize(text[-200:] if text.startswith("Me:") else text)


ROOMY = Roomy()


@settings(max_examples=60)
@given(payload=payloads, new=st.booleans())
@example(payload=b"\0", new=False)
@example(payload=b"\xfe\xff\xff\xff\xff", new=True)
def test_any_payload_is_accounted_for_and_costs_no_other_message(toy_contact, toy2, payload, new):
    model, writer = ROOMY, toy2 if new else toy_contact
    text = f"{carrying(model, writer, payload)}\n\n{hide(model, writer, 'hello')[0]}"
    model.tokens_read = 0
    found = reveal(model, [writer], text)
    assert found.messages[-1].secret == "hello"
    assert len(found.messages) + len(found.incomplete) + len(found.damaged) == 2
    assert model.tokens_read < 500


@pytest.mark.parametrize("payload", [b"\0", b"\0" * 9, b"\x78", b"\xef\xff\xff"])
def test_a_real_model_gives_up_within_the_payloads_worth(portable, payload):
    steps = []
    decompress(portable, payload, 10_000, steps.append)
    assert len(steps) <= token_allowance(payload)


def test_a_repetitive_secret_is_padded_in_format_2_and_still_opens_in_format_1(portable, ada, ben):
    secret = "ha " * 120
    bare, fair = (compress(portable, secret, ignore, fair=fair) for fair in (False, True))
    assert token_allowance(bare) < 120 < token_allowance(fair)
    assert reveal(portable, [ada], carrying(portable, ada, bare)).messages[0].secret == secret
    assert reveal(portable, [ben], carrying(portable, ben, bare)).damaged[0].cause == "unreadable"


def test_a_post_that_opens_but_cannot_be_unpacked_is_never_passed_over(toy, toy_contact):
    post = carrying(toy, toy_contact, b"\xff\xc3")
    with pytest.raises(ModelError, match="cannot be unpacked"):
        reveal(toy, [toy_contact], post)
    found = reveal(toy, [toy_contact], f"{hide(toy, toy_contact, 'hi')[0]}\n{post}")
    assert [(d.cover, d.cause) for d in found.damaged] == [(post, "unreadable")]


def test_a_later_kind_of_payload_asks_for_an_update(toy, toy2, monkeypatch):
    monkeypatch.setattr(
        "shimer.legacy.scheme.write_header", lambda *_, **__: (4_050 << 12).to_bytes(3)
    )
    [damaged] = reveal(toy, [toy2], carrying(toy, toy2, b"\xffhi")).damaged
    assert damaged.cause == "newer" and "Update" in damaged.message
