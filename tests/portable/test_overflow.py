"""No integer sum overflows. The vectors `widest` and `longest` repeat this on every target."""

import numpy as np
import pytest

from shimerd.engines.base import MAX_CONTEXT
from shimerd.engines.portable import arithmetic as exact
from shimerd.engines.portable.reference import reference_logits
from tests.portable import toys
from tests.portable.golden import compiled_logits

# (one factor's limit, the other's, products in a run, products in all)
SUMS = {
    "weights": (exact.WEIGHT_LIMIT, exact.INPUT_LIMIT, exact.WEIGHT_RUN, exact.MAX_WIDTH),
    "scores": (exact.KEY_LIMIT, exact.QUERY_LIMIT, exact.ATTENTION_RUN, exact.MAX_WIDTH),
    "values": (exact.VALUE_LIMIT, exact.SHARE_LIMIT, exact.ATTENTION_RUN, MAX_CONTEXT),
    "squares": (exact.INPUT_LIMIT, exact.INPUT_LIMIT, 1, exact.MAX_WIDTH),
    "softmax": (int(exact.SOFTMAX_UNIT), 1, 1, MAX_CONTEXT),
}


@pytest.mark.parametrize("name", SUMS)
def test_a_run_fits_int32_and_a_total_fits_float64(name):
    first, second, run, count = SUMS[name]
    assert first * second * run < 2**31
    assert first * second * count < 2**53


@pytest.mark.parametrize(
    "limit", sorted({limit for sums in SUMS.values() for limit in sums[:2]})[1:-1]
)
def test_rounding_never_passes_a_limit(limit):
    # Every float32 from 1 to 2; other peaks differ only by a power of two.
    peaks = np.arange(0x3F800000, 0x40000000, dtype=np.int32).view(np.float32)
    integers, _ = exact.quantize(-peaks[:, None], limit)
    assert (integers == -limit).all()


@pytest.mark.parametrize(
    ("make", "worst"),
    [
        (toys.widest, {exact.WEIGHT_LIMIT * exact.INPUT_LIMIT * exact.MAX_WIDTH}),
        (
            toys.longest,
            {
                exact.VALUE_LIMIT * exact.SHARE_LIMIT * MAX_CONTEXT,
                exact.KEY_LIMIT * exact.QUERY_LIMIT * 64,
            },
        ),
    ],
)
def test_the_kernels_are_exact_on_the_worst_sums(make, worst, monkeypatch):
    network = toys.network_of(make())
    tokens = [0] * network.config.context
    products, largest = exact.products, set()

    def watched(vectors, rows):
        sums = products(vectors, rows)
        largest.add(float(np.abs(sums).max()))
        return sums

    monkeypatch.setattr(exact, "products", watched)
    expected = reference_logits(network, tokens)
    assert {float(np.float32(value)) for value in worst} <= largest
    for sizes in ([1], [64]):
        assert compiled_logits(network, tokens, sizes, 2).tobytes() == expected.tobytes()

    # The comparison has teeth: sums that wrap around give other logits.
    def wrapping(vectors, rows):
        return (vectors.astype(np.int32) @ rows.astype(np.int32).T).astype(np.float32)

    monkeypatch.setattr(exact, "products", wrapping)
    with np.errstate(all="ignore"):
        assert reference_logits(network, tokens).tobytes() != expected.tobytes()
