"""Where a method's distributions come from: the model itself, or a recording of it."""

import itertools
import time
from collections.abc import Generator, Iterator
from dataclasses import dataclass

import numpy as np

from shimer import Model
from shimer.coder import Weights
from shimer.weights import from_logits, top_k

PASSAGE_TOKENS = 128

PROMPTS = (
    "I had been meaning to visit the old harbour for years, and last week",
    "The city council voted on Tuesday to",
    "This is the best pair of boots I have owned, although",
    "Bees find their way home by",
    "My grandmother never wrote her recipes down, so",
    "After a slow first half, the visitors",
    "When the train finally stopped, she",
    "If your laptop will not wake from sleep, first",
    "The trouble with most advice about saving money is",
    "In the winter of 1947, the river",
    "Our new puppy has been with us for a month now, and",
    "The film opens on an empty motorway, where",
    "Researchers who followed two thousand night workers found",
    "Dear neighbours, as many of you know,",
    "Tomatoes need less care than people think.",
    "I left my job in March without much of a plan.",
)


@dataclass(frozen=True)
class Setting:
    top_k: int = 100
    temperature: float = 1.0


@dataclass(frozen=True)
class Distribution:
    """The candidates for one token, likeliest first, and the time taken to work them out."""

    tokens: list[int]
    weights: Weights
    entropy: float
    seconds: float


Passage = Generator[Distribution, int, None]
"""Yields each distribution in turn, and is sent the index of the candidate that was chosen."""

Passages = Iterator[tuple[int, Passage]]
"""Endless. Passages that have the same number have the same text, so they are not independent."""


def live(model: Model, setting: Setting) -> Passages:
    """Passages in which each chosen token is fed back to the model."""
    for number, prompt in enumerate(itertools.cycle(PROMPTS)):
        yield number, _continue(model, setting, prompt)


def replayed(recording: list[list[Distribution]]) -> Passages:
    """Passages whose distributions follow a recorded text, whatever is chosen.

    A method that keeps the model's distribution would meet just such distributions in its own
    text. Sharing them saves running the model once for each method.
    """
    for number, distributions in itertools.cycle(enumerate(recording)):
        yield number, _replay(distributions)


def record(model: Model, setting: Setting, count: int, seed: int) -> list[list[Distribution]]:
    """The distributions along `count` passages of ordinary random sampling."""
    random = np.random.default_rng(seed)
    recording = []
    for _, passage in itertools.islice(live(model, setting), count):
        distributions = [next(passage)]
        while len(distributions) < PASSAGE_TOKENS:
            weights = distributions[-1].weights
            index = np.searchsorted(weights.edges, random.integers(weights.total), "right") - 1
            distributions.append(passage.send(int(index)))
        recording.append(distributions)
    return recording


def _replay(distributions: list[Distribution]) -> Passage:
    for distribution in distributions:
        _chosen = yield distribution


def _continue(model: Model, setting: Setting, prompt: str) -> Passage:
    *opening, token = model.tokenize(prompt)
    model.start(opening)
    for _ in range(PASSAGE_TOKENS):
        began = time.perf_counter()
        logits = model.append([token])[0]
        tokens = top_k(logits, setting.top_k)
        tokens = tokens[np.argsort(-logits[tokens], kind="stable")]
        odds = from_logits(logits[tokens], setting.temperature)
        weights = Weights(odds)
        seconds = time.perf_counter() - began
        shares = odds / weights.total
        entropy = -float(shares @ np.log2(shares))
        token = int(tokens[(yield Distribution(tokens.tolist(), weights, entropy, seconds))])
