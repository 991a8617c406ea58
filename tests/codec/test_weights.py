import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shimer.errors import ModelError
from shimer.weights import from_logits, top_k


@pytest.mark.parametrize("temperature", [1.0, 0.7])
def test_weights_follow_the_softmax(temperature):
    logits = np.random.default_rng(0).uniform(-104, -96, 500).astype(np.float32)
    exact = np.exp((logits.astype(float) - logits.max()) / temperature)
    assert from_logits(logits, temperature) / 2**32 == pytest.approx(exact, rel=0.0021)


def test_no_token_has_weight_zero():
    assert from_logits(np.array([0, -50, -np.inf], np.float32)).tolist() == [2**32, 1, 1]


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_logits_that_are_not_numbers_are_refused(bad):
    with pytest.raises(ModelError):
        from_logits(np.array([0, bad], np.float32))


@given(st.lists(st.integers(0, 4), min_size=1, max_size=20), st.integers(1, 25))
def test_top_k_breaks_ties_by_the_lower_index(values, k):
    ranked = sorted(range(len(values)), key=lambda index: (-values[index], index))
    assert top_k(np.array(values, np.float32), k).tolist() == sorted(ranked[:k])
