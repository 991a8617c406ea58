"""The compared methods: each returns its message, and the baselines are as good as described."""

import heapq
import math
import random
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest
import scipy
from hypothesis import example, given
from hypothesis import strategies as st

from benchmarks.paper.discop import DiscopReceiver, DiscopSender
from benchmarks.paper.meteor import MeteorReceiver
from benchmarks.paper.methods import METHODS
from benchmarks.paper.passages import Distribution, replayed
from benchmarks.paper.scheme import Generator
from benchmarks.paper.trial import RoundTripError, transmit
from shimer.coder import Weights

BY_NAME = {method.name: method for method in METHODS}
BASELINES = ["meteor", "discop"]
CODERS = [method.name for method in METHODS if method.receiver]
RANDOM_MESSAGE = random.Random(0).randbytes(256)


def repeating(*odds):
    return replayed([[Distribution([], Weights(weights), 0, 0) for weights in odds]])


def utilisation(name, odds):
    trial = transmit(BY_NAME[name], repeating(odds), RANDOM_MESSAGE * 2, b"key")
    return sum(t.bits for t in trial.tokens) / sum(t.information for t in trial.tokens)


@pytest.mark.parametrize("name", BASELINES)
@given(
    message=st.binary(min_size=1, max_size=40),
    odds=st.lists(st.lists(st.integers(1, 2**32), min_size=1, max_size=12), max_size=4),
    key=st.binary(max_size=8),
)
@example(message=bytes(40), odds=[[1], [2**32, 1]], key=b"")
@example(message=b"\xff" * 40, odds=[[1, 2**40, 1]], key=b"")
def test_a_baseline_returns_any_message(name, message, odds, key):
    method = BY_NAME[name]
    trial = transmit(method, repeating(*odds, [5, 4, 3, 2, 1]), message, key)
    receiver = method.receiver(Generator(key))
    for token in trial.tokens:
        receiver.take(token.distribution.weights, token.index)
    assert receiver.data[: len(message)] == message


@pytest.mark.parametrize("name", ["random", *BASELINES])
def test_pairs_of_tokens_have_the_models_distribution(name):
    odds, counts = [5, 3, 2, 1], Counter()
    for key in range(4000):
        sender = BY_NAME[name].sender(bytes(8), Generator(key.to_bytes(2)))
        counts[sender.choose(Weights(odds)), sender.choose(Weights(odds))] += 1
    pairs = list(product(range(4), repeat=2))
    expected = [4000 * odds[a] * odds[b] / 11**2 for a, b in pairs]
    assert scipy.stats.chisquare([counts[pair] for pair in pairs], expected).pvalue > 0.001


@pytest.mark.parametrize("name", BASELINES)
def test_a_baseline_wastes_nothing_on_powers_of_two(name):
    assert utilisation(name, [8, 4, 2, 1, 1]) > 0.999


def test_meteor_gains_the_prefix_that_a_tokens_numbers_share():
    # [0, 0.4) lies in 0…, [0.4, 0.7) straddles a half, [0.7, 0.9) lies in 1…, [0.9, 1) in 111….
    gained = []
    for index in range(4):
        receiver = MeteorReceiver(Generator(b""))
        receiver.take(Weights([4, 3, 2, 1]), index)
        gained.append(receiver.bits)
    assert gained == [1, 0, 1, 3]


def test_discop_reaches_the_rate_of_a_huffman_tree():
    # A fork carries a bit with twice the probability of its lighter branch.
    odds = [1000 // rank for rank in range(1, 101)]
    heap, expected = sorted(odds), 0
    while len(heap) > 1:
        lighter = heapq.heappop(heap)
        heapq.heappush(heap, lighter + heapq.heappop(heap))
        expected += 2 * lighter / sum(odds)
    weights, steps = Weights(odds), 3000
    sender, receiver = DiscopSender(b"", Generator(b"")), DiscopReceiver(Generator(b""))
    for _ in range(steps):
        receiver.take(weights, sender.choose(weights))
    assert receiver.bits / steps == pytest.approx(expected, rel=0.025)


def test_only_the_carried_form_loses_nothing_at_low_entropy():
    odds = [80, 10, 5, 3, 2]
    shares = {name: utilisation(name, odds) for name in CODERS}
    assert 0.995 < shares.pop("shimer_carry") <= 1
    assert max(shares.values()) < 0.9


def test_a_stalled_message_is_cut_off_and_counts_for_nothing():
    trial = transmit(BY_NAME["shimer"], repeating([3, 2, 1]), bytes(32), b"key")
    assert trial.cut_off
    assert sum(token.bits for token in trial.tokens) == 0
    assert math.fsum(token.information for token in trial.tokens) > 4 * 256


@pytest.mark.parametrize("name", ["meteor", "shimer_carry"])
def test_a_receiver_that_gets_another_message_stops_the_benchmark(name):
    method = BY_NAME[name]
    wrong_key = replace(method, receiver=lambda _: method.receiver(Generator(b"other")))
    with pytest.raises(RoundTripError):
        transmit(wrong_key, repeating([3, 2, 1]), RANDOM_MESSAGE, b"key")
