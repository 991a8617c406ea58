"""Choices made by the coder are distributed as choices made by dice."""

import random
from collections import Counter
from itertools import product

import pytest
import scipy

from shimer.coder import SHIFT_BITS, Encoder, Form, Weights

# A Markov chain: the weights of the next token, by the last one.
CHAIN = {None: [9, 4, 2, 1], 0: [1, 5, 2, 8], 1: [12, 1, 2, 1], 2: [4, 4, 4, 4], 3: [2, 1, 10, 3]}


def probability(tokens):
    result = 1
    for last, token in zip((None, *tokens), tokens, strict=False):
        result *= CHAIN[last][token] / sum(CHAIN[last])
    return result


def walk(encoder, shifts, distort=lambda values: values):
    tokens = [None]
    for shift in shifts:
        tokens.append(encoder.encode(Weights(distort(CHAIN[tokens[-1]])), shift))
    return tuple(tokens[1:])


def sixteenths(*numerators):
    return [numerator << SHIFT_BITS - 4 for numerator in numerators]


@pytest.mark.parametrize("shifts", [(0, 0), (3, 11), (15, 7), (8, 8)])
def test_carried_form_is_exact_over_all_messages_even_under_fixed_shifts(shifts):
    counts = Counter(
        walk(Encoder(bytes([message]), Form.CARRY, padding=bytes), sixteenths(*shifts))
        for message in range(256)
    )
    assert counts == {pair: 256 * probability(pair) for pair in product(range(4), repeat=2)}


@pytest.mark.parametrize("message", [b"\x00", b"\x5a", b"\xff"])
@pytest.mark.parametrize("form", [Form.PAPER, Form.CARRY])
def test_one_message_is_exact_over_all_shifts(form, message):
    counts = Counter(
        walk(Encoder(message, form, padding=bytes), sixteenths(*shifts))
        for shifts in product(range(16), repeat=2)
    )
    assert counts == {pair: 256 * probability(pair) for pair in product(range(4), repeat=2)}


def test_reorder_is_exact_over_all_messages_for_each_shift():
    for shift in sixteenths(*range(16)):
        counts = Counter(
            walk(Encoder(bytes([message]), Form.REORDER, padding=bytes), [shift])[0]
            for message in range(256)
        )
        assert [counts[token] for token in range(4)] == [16 * value for value in CHAIN[None]]


def p_value(form, fresh_shifts=True, **options):
    rng, runs = random.Random(7), 20_000
    shifts = [rng.getrandbits(SHIFT_BITS) for _ in range(3)]
    counts = Counter()
    for _ in range(runs):
        if fresh_shifts:
            shifts = [rng.getrandbits(SHIFT_BITS) for _ in range(3)]
        counts[walk(Encoder(rng.randbytes(4), form, rng.randbytes), shifts, **options)] += 1
    return fit(counts)


def fit(counts):
    cells, runs = list(product(range(4), repeat=3)), counts.total()
    seen, expected = [counts[c] for c in cells], [runs * probability(c) for c in cells]
    return scipy.stats.chisquare(seen, expected).pvalue


@pytest.mark.parametrize("form", [Form.PAPER, Form.CARRY])
def test_sequences_pass_a_chi_square_test(form):
    assert p_value(form) > 0.01


def test_the_papers_reorder_does_not_because_its_order_depends_on_the_shift():
    assert p_value(Form.REORDER) < 1e-6


def test_only_the_carried_form_passes_when_shifts_are_used_again():
    assert p_value(Form.CARRY, fresh_shifts=False) > 0.01
    assert p_value(Form.PAPER, fresh_shifts=False) < 1e-6


def forked_walk(encoder, shifts, picks, ways=4):
    """Forks before each token that has a pick."""
    tokens = [None]
    for shift, pick in zip(shifts, picks, strict=True):
        if pick is not None:
            encoder.fork(ways, pick)
        tokens.append(encoder.encode(Weights(CHAIN[tokens[-1]]), shift))
    return tuple(tokens[1:])


@pytest.mark.parametrize("shifts", [(0, 0), (3, 11), (15, 7)])
def test_forks_are_exact_over_all_messages_and_picks(shifts):
    counts = Counter(
        forked_walk(Encoder(bytes([message]), padding=bytes), sixteenths(*shifts), picks)
        for message in range(256)
        for picks in product(range(4), repeat=2)
    )
    assert counts == {pair: 4096 * probability(pair) for pair in product(range(4), repeat=2)}


@pytest.mark.parametrize(
    ("pick", "passes"), [(lambda rng: rng.randrange(4), True), (lambda _: 0, False)]
)
def test_forks_pass_a_chi_square_test_if_picks_are_random(pick, passes):
    rng, runs = random.Random(7), 20_000
    shifts = [rng.getrandbits(SHIFT_BITS) for _ in range(3)]
    counts = Counter(
        forked_walk(
            Encoder(rng.randbytes(4), padding=rng.randbytes), shifts, [pick(rng), None, pick(rng)]
        )
        for _ in range(runs)
    )
    assert (fit(counts) > 0.01) == passes


def test_a_coder_that_slightly_favours_rare_tokens_fails():
    assert p_value(Form.CARRY, distort=lambda values: [4 * value + 1 for value in values]) < 1e-6
