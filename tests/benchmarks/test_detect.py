"""The detectability test: its classifier sees what is there, and only that.

What needs sklearn is imported inside a test, so that only the worker which runs it has to wait.
"""

import json
import random
import sys

import numpy as np
import pytest

from benchmarks.detect import texts
from benchmarks.detect.__main__ import main
from benchmarks.detect.classifier import Sample, Score, auc, evaluate, observe
from benchmarks.detect.experiment import Results
from shimer import VOICE, Profile
from shimer.quick.rules import sampler_for
from tests.codec.conftest import seeded

__all__ = ["seeded"]


def samples(seed, mean=0.0, habit=""):
    """Random words, perhaps with a habit, and statistics of which the first has this mean."""
    randomness = np.random.default_rng(seed)
    return [
        Sample(
            " ".join(f"w{n}" for n in randomness.zipf(1.3, 20) % 500) + habit * (count % 2),
            list(randomness.normal([mean] + [0] * 24)),
        )
        for count in range(300)
    ]


@pytest.fixture
def sampler(remembering, gpt2_file):
    profile = Profile(gpt2_file.sha256, remembering.name, VOICE, version=3)
    return sampler_for(remembering, profile, bytes(32))


def test_two_draws_from_one_source_are_not_told_apart():
    # Scored on what it was trained on, this classifier would separate them.
    assert not evaluate(samples(1), samples(2)).detected


@pytest.mark.parametrize("difference", [{"mean": 1.0}, {"habit": " indeed"}])
def test_a_difference_in_statistics_or_in_words_is_found(difference):
    assert evaluate(samples(1, **difference), samples(2)).low > 0.5


@pytest.mark.parametrize(
    ("mean", "habit", "least"), [(0, "", (0, 0)), (5, "", (0.9, 0.9)), (0, " so indeed", (0, 0.3))]
)
def test_watchers_catch_what_differs_and_next_to_nothing_else(mean, habit, least):
    from benchmarks.detect.watchers import caught, likelihood_scores, word_scores

    both = samples(1, mean, habit) + samples(2)
    figures, words = np.array([s.statistics for s in both]), [s.text for s in both]
    is_cover, groups = np.arange(600) < 300, np.arange(600)
    scores = (
        likelihood_scores(figures, is_cover, groups),
        word_scores(figures, words, is_cover, groups),
    )
    for share, floor in zip((caught(each, is_cover) for each in scores), least, strict=True):
        assert share >= floor if floor else share < 0.06


def test_the_auc_is_the_usual_one_and_its_interval_holds():
    from sklearn.metrics import roc_auc_score

    randomness = np.random.default_rng(0)
    tied = randomness.integers(0, 5, 80).astype(float)
    expected = roc_auc_score([1] * 30 + [0] * 50, tied)
    assert auc(tied[:30], tied[30:]).auc == pytest.approx(expected)
    alarms = sum(auc(*randomness.normal(size=(2, 150))).detected for _ in range(2000))
    assert 8 <= alarms <= 35


def test_a_run_fails_if_covers_are_caught_or_the_naive_coder_is_not():
    chance, caught = Score(0.52, 0.44, 0.6), Score(0.7, 0.62, 0.78)
    assert Results(chance, caught, 0).passed
    assert not Results(caught, caught, 0).passed
    assert not Results(chance, chance, 0).passed


def test_texts_are_cut_or_extended_to_one_length(sampler):
    def follow(given, length):
        [steps] = texts.follow(sampler, [texts.Order(head, given, plain)], length)
        tokens = [int(choice.tokens[index]) for choice, index in steps]
        assert observe(sampler, steps).text == sampler.text(tokens)
        return tokens

    head, plain = tuple(sampler.tokenize("We went to")), texts.plain(random.Random(0))
    tokens = follow([], 6)
    longer = follow(tokens, 9)
    assert (len(tokens), len(longer), longer[:6]) == (6, 9, tokens)
    assert follow(longer, 6) == tokens
    with pytest.raises(ValueError, match="could not have written"):
        follow(sampler.model.tokenize(" see #this"), 3)


def test_the_statistics_alone_give_the_naive_coder_away_on_gpt2(sampler):
    head, randomness = tuple(sampler.tokenize("We went to")), random.Random(0)
    orders = [texts.Order(head, (), kind(randomness)) for kind in (texts.plain, texts.naive)]
    plain, naive = (observe(sampler, each).statistics for each in texts.follow(sampler, orders, 24))
    most_surprisal, highest_rank, share_of_top_eight = 2, 11, 18
    assert naive[most_surprisal] < plain[most_surprisal]
    assert naive[highest_rank] < np.log1p(8) < plain[highest_rank]
    assert naive[share_of_top_eight] == 1 > plain[share_of_top_eight]


def test_the_command_catches_the_naive_coder(with_babbler, seeded, monkeypatch, capsys):
    monkeypatch.setenv("SHIMER_MODELS", with_babbler["SHIMER_MODELS"])
    options = ["--model", "babbler", "--count", "10", "--tokens", "24", "--json"]
    monkeypatch.setattr(sys, "argv", ["detect", *options])
    with pytest.raises(SystemExit) as stop:
        main()
    results = json.loads(capsys.readouterr().out)
    assert results["naive"]["auc"] > 0.7
    # So few covers can seem to differ by chance.
    assert stop.value.code == (not results["passed"])
