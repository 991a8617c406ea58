"""An observer who knows the model, the style and the sampler, and lacks only the key."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from shimer.sampling.sampler import Sampler

from .texts import Steps

CONFIDENCE = 0.99

_RANKS = (1, 2, 4, 8, 32, 128)
_DECILES = (0.1, 0.3, 0.7, 0.9)


@dataclass(frozen=True)
class Sample:
    text: str
    statistics: list[float]


@dataclass(frozen=True)
class Score:
    """The area under the ROC curve, and its confidence interval. 0.5 is guessing."""

    auc: float
    low: float
    high: float

    @property
    def detected(self) -> bool:
        return not self.low <= 0.5 <= self.high


def observe(sampler: Sampler, taken: Steps) -> Sample:
    """Sum up how likely the sampler found a text's tokens."""
    steps = []
    for choice, index in taken:
        shares = np.diff(choice.weights.edges) / choice.weights.total
        share, likelier = shares[index], shares[shares > shares[index]]
        entropy = -shares @ np.log2(shares)
        steps.append((-np.log2(share), entropy, len(likelier), likelier.sum() + share / 2))
    surprisal, entropy, rank, quantile = np.array(steps).T
    series = (surprisal, entropy, surprisal - entropy, np.log1p(rank), quantile)
    statistics = [
        *(summary(values) for values in series for summary in (np.mean, np.std, np.max)),
        *(np.mean(rank < bound) for bound in _RANKS),
        *(np.mean(quantile < bound) for bound in _DECILES),
        # A coder carries its state from token to token, which might tie each to the next.
        np.mean((quantile[1:] - 0.5) * (quantile[:-1] - 0.5)),
    ]
    text = sampler.text([int(choice.tokens[index]) for choice, index in taken])
    return Sample(text, [float(value) for value in statistics])


def evaluate(suspect: Sequence[Sample], innocent: Sequence[Sample]) -> Score:
    """Train on the first half of each kind, and score the halves that were held out."""
    # These take a second to import, which every worker would spend on collecting the tests.
    from sklearn.feature_extraction.text import TfidfVectorizer
    from sklearn.linear_model import LogisticRegression
    from sklearn.preprocessing import StandardScaler

    first, second = len(suspect) // 2, len(innocent) // 2
    training = [*suspect[:first], *innocent[:second]]
    texts = [sample.text for sample in training]
    words = TfidfVectorizer(ngram_range=(1, 2), token_pattern=r"\w+|[^\w\s]").fit(texts)
    letters = TfidfVectorizer(analyzer="char", ngram_range=(2, 4), lowercase=False).fit(texts)
    scaler = StandardScaler().fit([sample.statistics for sample in training])

    def features(samples: Sequence[Sample]) -> Any:
        numbers = scaler.transform([sample.statistics for sample in samples])
        grams = [each.transform([sample.text for sample in samples]) for each in (words, letters)]
        # Each of the three groups has length about 1, so that none drowns the others.
        return scipy.sparse.hstack([*grams, numbers / numbers.shape[1] ** 0.5]).tocsr()

    model = LogisticRegression().fit(features(training), [1] * first + [0] * second)
    held_out = (suspect[first:], innocent[second:])
    return auc(*(model.decision_function(features(samples)) for samples in held_out))


def auc(positives: NDArray[np.float64], negatives: NDArray[np.float64]) -> Score:
    """With DeLong's interval."""
    wins = (1 + np.sign(positives[:, None] - negatives)) / 2
    variance = sum(np.var(means, ddof=1) / len(means) for means in (wins.mean(0), wins.mean(1)))
    area = float(wins.mean())
    margin = float(scipy.special.ndtri((1 + CONFIDENCE) / 2) * variance**0.5)
    return Score(area, max(area - margin, 0), min(area + margin, 1))
