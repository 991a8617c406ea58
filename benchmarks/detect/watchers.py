"""Detectors that learn from labelled texts. Each text is scored by one that never saw it."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.feature_extraction.text import CountVectorizer, TfidfTransformer
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GroupKFold
from sklearn.preprocessing import StandardScaler

FALSE_ALARMS = 0.01
_FOLDS = 10

Numbers = NDArray[np.float64]
Labels = NDArray[np.bool_]
Rows = NDArray[np.intp]


def likelihood_scores(figures: Numbers, is_cover: Labels, groups: Rows) -> Numbers:
    """A linear model on the figures alone."""

    def features(training: Rows) -> Any:
        return StandardScaler().fit(figures[training]).transform(figures)

    return _held_out(features, is_cover, groups, 1)


def word_scores(figures: Numbers, posts: Sequence[str], is_cover: Labels, groups: Rows) -> Numbers:
    """A linear model on the figures, and on runs of words and of characters."""
    words = CountVectorizer(ngram_range=(1, 2), token_pattern=r"\w+|[^\w\s]")
    letters = CountVectorizer(analyzer="char", ngram_range=(2, 4), lowercase=False)
    counts = [each.fit_transform(posts).sorted_indices() for each in (words, letters)]

    def features(training: Rows) -> Any:
        numbers = StandardScaler().fit(figures[training]).transform(figures) / 4
        grams = [_weighted(each, training) for each in counts]
        return sparse.hstack([*grams, numbers]).tocsr()

    return _held_out(features, is_cover, groups, 10)


def caught(scores: Numbers, is_cover: Labels) -> float:
    """The share of covers that score above all but `FALSE_ALARMS` of the people's posts."""
    threshold = np.quantile(scores[~is_cover], 1 - FALSE_ALARMS, method="higher")
    return float(np.mean(scores[is_cover] > threshold))


def _weighted(counts: Any, training: Rows) -> Any:
    """TF-IDF, as learnt from the training texts alone. A run that none of them has is left out."""
    known = counts[:, np.unique(counts[training].indices)]
    return TfidfTransformer().fit(known[training]).transform(known)


def _held_out(
    features: Callable[[Rows], Any], is_cover: Labels, groups: Rows, freedom: float
) -> Numbers:
    scores = np.zeros(len(is_cover))
    for training, judged in GroupKFold(_FOLDS).split(scores, is_cover, groups):
        table = features(training)
        model = LogisticRegression(C=freedom, class_weight="balanced", max_iter=2_000)
        model.fit(table[training], is_cover[training])
        scores[judged] = model.decision_function(table[judged])
    return scores
