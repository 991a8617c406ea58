import random
from fractions import Fraction
from itertools import chain

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shimer.coder import SHIFT_BITS, Decoder, Encoder, Form, Weights

forms = pytest.mark.parametrize("form", Form)
messages = st.one_of(
    st.binary(min_size=1, max_size=24),
    # The fractions 0, nearly 1, and both sides of one half.
    st.sampled_from([bytes(20), b"\xff" * 20, b"\x80" + bytes(19), b"\x7f" + b"\xff" * 19]),
)
weight_lists = st.one_of(
    st.lists(st.integers(1, 2**32), min_size=1, max_size=12),
    st.lists(st.sampled_from([1, 2**40, 2**200]), min_size=1, max_size=5),
    st.just([7]),
)
edge_shifts = st.sampled_from([0, 1, 2 ** (SHIFT_BITS - 1), 2**SHIFT_BITS - 1])
steps = st.tuples(weight_lists, st.integers(0, 2**SHIFT_BITS - 1) | edge_shifts)


def shift_of(fraction):
    return int(Fraction(fraction) * 2**SHIFT_BITS)


def leading_bits(data, count):
    return "".join(f"{byte:08b}" for byte in data)[:count]


@pytest.mark.parametrize("form", [Form.PAPER, Form.CARRY])
def test_the_papers_worked_example(form):
    weights, hello = Weights([7, 3]), 1  # "Hello" owns [0.7, 1)
    encoder, decoder = Encoder(b"\x55" * 32, form), Decoder(form)
    expected = [("0.4", 0.3, 0.6, 0), ("0.7", 0.2, 0.56, 2), ("0.5", 0.088, 0.52, 4)]
    for r, low, high, bits in expected:
        assert encoder.encode(weights, shift_of(r)) == hello
        decoder.decode(weights, shift_of(r), hello)
        for side in (encoder, decoder):
            assert side.ranges == [pytest.approx((low, high), abs=1e-15)]
            assert side.bits == bits
    assert leading_bits(decoder.shortest_message(), 4) == "0101"
    assert -np.log2(float(high - low)) == pytest.approx(1.2109, abs=1e-4)


def send(message, form, steps, seed=0):
    """What arrives, having checked at each step that it is right so far."""
    encoder, decoder = Encoder(message, form, random.Random(seed).randbytes), Decoder(form)
    for values, shift in steps:
        if encoder.done:
            break
        weights = Weights(values)
        decoder.decode(weights, shift, encoder.encode(weights, shift))
        assert decoder.bits == encoder.bits
        assert decoder.data[: len(message)] == message[: len(decoder.data)]
    return decoder.data[: len(message)]


def ordinary_steps(count):
    rng = random.Random(count)
    return (([rng.randint(1, 99) for _ in range(9)], rng.getrandbits(256)) for _ in range(count))


@forms
@given(message=messages, opening=st.lists(steps, max_size=25))
def test_what_arrives_is_always_the_start_of_the_message(form, message, opening):
    assert message.startswith(send(message, form, chain(opening, ordinary_steps(40))))


@forms
@given(seed=st.integers(0, 2**32), opening=st.lists(steps, max_size=25))
def test_ciphertext_arrives_whole_whatever_steps_come_first(form, seed, opening):
    message = random.Random(seed).randbytes(16)
    assert send(message, form, chain(opening, ordinary_steps(50_000))) == message


@given(message=messages, opening=st.lists(steps, max_size=25))
def test_the_carried_form_delivers_any_message(message, opening):
    assert send(message, Form.CARRY, chain(opening, ordinary_steps(200))) == message


@pytest.mark.parametrize("message", [bytes(20), b"\xff" * 20])
@pytest.mark.parametrize("form", [Form.PAPER, Form.REORDER])
def test_the_papers_forms_stall_on_a_message_by_the_seam(form, message):
    assert send(message, form, ordinary_steps(500)) == b""


@forms
@given(message=messages, shift=st.integers(0, 2**SHIFT_BITS - 1))
def test_a_lone_candidate_carries_nothing(form, message, shift):
    encoder = Encoder(message, form)
    assert [encoder.encode(Weights([5]), shift) for _ in range(3)] == [0, 0, 0]
    assert encoder.ranges == [(0, 1)]


@forms
def test_a_candidate_of_weight_one_in_two_to_the_200_can_be_sent(form):
    weights = Weights([2**200, 1, 2**200])
    decoder = Decoder(form)
    decoder.decode(weights, shift_of("0.25"), 1)
    encoder = Encoder(decoder.shortest_message(), form, padding=bytes)
    assert encoder.encode(weights, shift_of("0.25")) == 1


@forms
def test_an_interval_that_keeps_straddling_one_half_delivers_in_the_end(form):
    message, middle_thirds = b"\x80" + bytes(15), [([1, 1, 1], 0)] * 70
    assert send(message, form, middle_thirds) == b""
    assert send(message, form, chain(middle_thirds, ordinary_steps(500))) == message


def utilisation(form, values):
    rng, weights = random.Random(2), Weights(values)
    encoder, information = Encoder(rng.randbytes(256), form, rng.randbytes), 0.0
    while not encoder.done:
        information += np.log2(sum(values) / values[encoder.encode(weights, rng.getrandbits(256))])
    return encoder.bits / information


def test_reorder_uses_more_than_the_paper_and_carrying_uses_nearly_all():
    paper, reorder, carry = (utilisation(form, [50, 20, 10, 8, 5, 4, 2, 1]) for form in Form)
    assert paper + 0.05 < reorder < carry
    assert 0.995 < carry <= 1


@pytest.mark.parametrize("values", [[], [0], [3, -1], [1.5], np.array([4, 0])])
def test_weights_must_be_positive_integers(values):
    with pytest.raises(ValueError, match="positive integers"):
        Weights(values)


def test_numpy_weights_do_not_overflow():
    assert Weights(np.full(4, 2**62, np.int64)).total == 2**64


def test_a_shift_or_an_index_out_of_range_is_refused():
    for shift in (-1, 2**SHIFT_BITS):
        with pytest.raises(ValueError, match="shift"):
            Encoder(b"a").encode(Weights([1, 1]), shift)
    with pytest.raises(ValueError, match="no candidate"):
        Decoder().decode(Weights([1, 1]), 0, 2)
