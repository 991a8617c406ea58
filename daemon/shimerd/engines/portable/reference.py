"""The forward pass in plain numpy: slow, but the definition of what the kernels must compute."""

from collections.abc import Sequence

import numpy as np

from . import arithmetic as exact
from .arithmetic import Floats, Integers
from .network import (
    PANEL,
    Attention,
    Config,
    Matrix,
    Network,
    Norm,
    forward,
)

_ROWS_AT_ONCE = 1024


def reference_logits(network: Network, tokens: Sequence[int]) -> Floats:
    """One row of logits after each token of a whole sequence."""
    return forward(network, _Reference(network.config, tokens))


class _Reference:
    def __init__(self, config: Config, tokens: Sequence[int]) -> None:
        self._config = config
        self._tokens = np.array(tokens)

    def embed(self, tokens: Matrix, positions: Floats | None) -> Floats:
        integers = _rows(tokens, self._tokens).astype(np.float32)
        x = integers * tokens.row_units[self._tokens, None] * tokens.column_scales
        return x if positions is None else x + positions[: len(x)]

    def normalize(self, x: Floats, norm: Norm, centred: bool) -> Floats:
        x = exact.centre(x) if centred else x
        return exact.standardize(x, self._config.epsilon) * norm.gain + norm.bias

    def project(self, x: Floats, matrix: Matrix, onto: Floats | None = None) -> Floats:
        inputs, units = exact.quantize(x * matrix.column_scales, exact.INPUT_LIMIT)
        rows = np.arange(len(matrix.row_units))
        blocks = np.split(rows, rows[_ROWS_AT_ONCE::_ROWS_AT_ONCE])
        sums = np.hstack([exact.products(inputs, _rows(matrix, block)) for block in blocks])
        y = sums * matrix.row_units * units + matrix.bias
        return y if onto is None else onto + y

    def attend(self, qkv: Floats, attention: Attention) -> Floats:
        config = self._config
        heads = qkv.reshape(len(qkv), -1, config.head_width).transpose(1, 0, 2)
        queries, keys, values = np.split(heads, [config.heads, config.heads + config.key_heads])
        queries = self._orient(queries, attention.query_norm, attention)
        keys = self._orient(keys, attention.key_norm, attention)
        group = config.heads // config.key_heads
        return np.hstack(
            [
                _attend(queries[head], keys[head // group], values[head // group])
                for head in range(config.heads)
            ]
        )

    def activate(self, x: Floats, gated: bool) -> Floats:
        if not gated:
            return exact.gelu(x)
        gate, up = np.split(x, 2, axis=1)
        return exact.silu(gate) * up

    def select(self, x: Floats) -> Floats:
        return x

    def _orient(self, x: Floats, norm: Norm | None, attention: Attention) -> Floats:
        """Normalizes and rotates queries or keys, given as [head, position, element]."""
        if norm is not None:
            x = self.normalize(x, norm, centred=False)
        if attention.rotary is None:
            return x
        cosine, sine = np.split(attention.rotary[: x.shape[1]], 2, axis=1)
        a, b = (x[..., ::2], x[..., 1::2]) if attention.pairs_neighbours else np.split(x, 2, axis=2)
        # Queries and keys meet only in exact sums, so the order of their elements is free.
        return np.concatenate([a * cosine - b * sine, a * sine + b * cosine], axis=2)


def _attend(q: Floats, k: Floats, v: Floats) -> Floats:
    """One head, given as [position, element]."""
    queries, query_units = exact.quantize(q, exact.QUERY_LIMIT)
    keys, key_units = exact.quantize(k, exact.KEY_LIMIT)
    values, value_units = exact.quantize(v, exact.VALUE_LIMIT)
    visible = np.tri(len(q), dtype=bool)

    scale = query_units / np.sqrt(np.float32(q.shape[1]))
    scores = exact.products(queries, keys) * key_units.T * scale
    best = scores.max(axis=1, keepdims=True, where=visible, initial=-np.inf)
    weights = np.where(visible, exact.exp(scores - best), np.float32(0))
    whole = exact.total(np.rint(weights * exact.SOFTMAX_UNIT).astype(np.int32))

    shares, share_units = exact.quantize(weights * value_units.T, exact.SHARE_LIMIT)
    return exact.products(shares, values.T) * (share_units * exact.SOFTMAX_UNIT / whole)


def _rows(matrix: Matrix, rows: Integers) -> Integers:
    pairs = matrix.panels.view(np.int16)[rows // PANEL, :, rows % PANEL, 0]
    return np.ascontiguousarray(pairs).view(np.int8)[:, : len(matrix.column_scales)]
