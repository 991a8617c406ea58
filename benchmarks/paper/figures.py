"""The paper's columns, with confidence intervals."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from .trial import Trial

CONFIDENCE = 0.95


class Estimate(NamedTuple):
    """A value, and how far its confidence interval reaches to either side."""

    value: float
    margin: float


class Figures(NamedTuple):
    """One method in one setting."""

    columns: dict[str, Estimate]
    messages: int
    cut_off: int
    tokens: int


def ratio(numerators: NDArray[Any], denominators: NDArray[Any]) -> Estimate:
    """The ratio of two sums over independent pairs, with Student's interval by the delta method."""
    count = len(numerators)
    value = numerators.sum() / denominators.sum()
    error = np.std(numerators - value * denominators, ddof=1) / denominators.mean() / count**0.5
    return Estimate(float(value), float(error * scipy.stats.t.ppf((1 + CONFIDENCE) / 2, count - 1)))


def summarise(trials: Sequence[Trial]) -> Figures:
    """Tokens of one passage depend on each other, so intervals are taken over whole passages.

    A stall runs on over several of them, so for recovered bits whole messages are tried too, and
    the wider interval counts.
    """
    tokens = [token for trial in trials for token in trial.tokens]
    _, passages = np.unique([token.passage for token in tokens], return_inverse=True)
    messages = np.repeat(range(len(trials)), [len(trial.tokens) for trial in trials])

    def over(groups: NDArray[np.intp], above: ArrayLike, below: ArrayLike) -> Estimate:
        return ratio(np.bincount(groups, above), np.bincount(groups, below))

    def bits_per(below: ArrayLike) -> Estimate:
        estimates = [
            over(by, [token.bits for token in tokens], below) for by in (passages, messages)
        ]
        return max(estimates, key=lambda estimate: estimate.margin)

    each = np.ones(len(tokens))
    information = [token.information for token in tokens]
    coder = np.array([token.coder_seconds for token in tokens])
    seconds = coder + [token.distribution.seconds for token in tokens]
    surprisal = over(passages, information, each)
    perplexity = 2**surprisal.value
    columns = {
        "perplexity": Estimate(perplexity, perplexity * math.log(2) * surprisal.margin),
        "entropy": over(passages, [token.distribution.entropy for token in tokens], each),
        "bits_per_token": bits_per(each),
        "ms_per_token": over(passages, 1000 * seconds, each),
        "utilisation": bits_per(information),
        "bits_per_second": bits_per(seconds),
        "coder_ms_per_token": over(passages, 1000 * coder, each),
    }
    return Figures(columns, len(trials), sum(trial.cut_off for trial in trials), len(tokens))
