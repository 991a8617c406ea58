"""The paper's experiment, on GPT-2 and in miniature."""

import json
import random
import runpy
import sys
from subprocess import CompletedProcess

import numpy as np
import pytest

from benchmarks.paper import experiment, passages
from benchmarks.paper.figures import ratio, summarise
from benchmarks.paper.methods import METHODS
from benchmarks.paper.scheme import Generator
from benchmarks.paper.trial import transmit
from tests.support.tiny_gguf import write_tiny

NAMES = ["random", "meteor", "discop", "shimer", "shimer_reorder", "shimer_carry"]
SMALL = ["--bits", "64", "--messages", "2", "--replays", "2", "--passages", "2"]


@pytest.fixture
def paper(tmp_path, monkeypatch, capfd):
    """Runs the command on a tiny model, and in this process, since its imports are slow."""
    monkeypatch.setenv("SHIMER_MODELS", str(tmp_path))
    model = ["--model", str(write_tiny(tmp_path / "tiny.gguf")), "--engine", "llama.cpp"]

    def run(*options):
        monkeypatch.setattr(sys, "argv", ["paper", *model, "--plots", str(tmp_path), *options])
        status = 0
        try:
            runpy.run_module("benchmarks.paper", run_name="__main__")
        except SystemExit as stop:
            status = stop.code
        return CompletedProcess(options, status, *capfd.readouterr())

    return run


@pytest.mark.parametrize("method", METHODS[1:], ids=NAMES[1:])
def test_a_message_returns_from_the_tokens_alone(babbler, method):
    message = random.Random(1).randbytes(12)
    trial = transmit(method, passages.live(babbler, experiment.MAIN), message, b"key")
    sent = [token.distribution.tokens[token.index] for token in trial.tokens]
    receiver = method.receiver(Generator(b"key"))
    _, passage = next(passages.live(babbler, experiment.MAIN))
    index = None
    for token in sent:
        distribution = passage.send(index)
        index = distribution.tokens.index(token)
        receiver.take(distribution.weights, index)
    assert receiver.data[:12] == message


@pytest.mark.parametrize(
    ("setting", "entropies"), [(experiment.MAIN, (3, 6)), (experiment.LOW_ENTROPY, (0.5, 2.6))]
)
def test_the_carried_form_uses_99_5_percent(remembering, setting, entropies):
    source = passages.replayed(passages.record(remembering, setting, 2, seed=0))
    randomness = random.Random(0)
    trials = [
        transmit(METHODS[-1], source, randomness.randbytes(256), randomness.randbytes(32))
        for _ in range(30)
    ]
    columns = summarise(trials).columns
    assert entropies[0] < columns["entropy"].value < entropies[1]
    assert 0.995 <= columns["utilisation"].value <= 1


def test_intervals_cover_the_truth_as_often_as_they_claim():
    randomness, covered = np.random.default_rng(0), 0
    for _ in range(2000):
        sizes = randomness.uniform(50, 150, 12)
        value, margin = ratio(0.8 * sizes + randomness.normal(0, 5, 12), sizes)
        covered += abs(value - 0.8) < margin
    assert 0.93 < covered / 2000 < 0.97


def test_json_has_the_six_methods_and_nothing_else(paper):
    result = paper(*SMALL, "--json")
    assert result.returncode == 0, result.stderr
    methods = json.loads(result.stdout)
    assert list(methods) == NAMES
    assert methods["random"]["utilisation"] == 0
    assert (methods["meteor"]["messages"], methods["meteor"]["live"]["messages"]) == (4, 2)
    for figures in list(methods.values())[1:]:
        assert list(figures["top_k"]) == ["100", "200", "300", "400"]
        for setting in (figures, figures["low_entropy"], *figures["top_k"].values()):
            low, high = setting["intervals"]["utilisation"]
            assert 0 < setting["utilisation"] <= 1
            assert low <= setting["utilisation"] <= high
        assert figures["low_entropy"]["entropy"] < figures["top_k"]["100"]["entropy"]


def test_a_live_run_prints_tables_and_draws_plots(paper, tmp_path):
    result = paper(*SMALL, "--live")
    assert result.returncode == 0, result.stderr
    assert "Recording" not in result.stderr
    assert result.stdout.count("\n| ShiMer, carried | ") == 3
    for name in ("paper-utilisation.png", "paper-top-k.png"):
        assert (tmp_path / name).read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("options", "words"),
    [(["--bits", "9"], "multiple of 8"), (["--model", "gpt3"], "no model 'gpt3'")],
)
def test_bad_options_are_explained(paper, options, words):
    result = paper(*options)
    assert (result.returncode, result.stdout) == (2, "")
    assert words in result.stderr
    assert "Traceback" not in result.stderr
