"""Turns a file's weights into the integers and scales that the forward pass uses."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .architecture import weight_shapes
from .arithmetic import SMALLEST_PEAK, WEIGHT_LIMIT, Floats, quantize
from .network import PANEL, Config, padded
from .rotary import rotary_table
from .source import Source, Tensor

Arrays = Iterator[tuple[str, NDArray[Any]]]

# Matrices that multiply the same input are stacked into one, in this order.
_STACKS = {"attn_qkv": ("attn_q", "attn_k", "attn_v"), "ffn_up": ("ffn_gate", "ffn_up")}


def prepare(source: Source, config: Config) -> Arrays:
    """The named arrays of a `Network`, one by one, so that the caller need not keep them."""
    if config.architecture != "gpt2":
        yield "rotary", rotary_table(config.rotary_base, config.head_width, config.context)
    for name, parts in _groups(source, config).items():
        weights = [source.tensors[f"{part}.weight"] for part in parts]
        if name == "position_embd":
            yield name, _floats(weights[0])[: config.context]
            continue
        yield f"{name}.bias", np.concatenate([_bias(source, part) for part in parts])
        if name.endswith("norm"):
            yield f"{name}.gain", _floats(weights[0])
        else:
            yield from _matrix(name, weights)


def _groups(source: Source, config: Config) -> dict[str, list[str]]:
    """The weights in the file that make each weight of the network."""
    groups = {name: [name] for name in weight_shapes(config)}
    if "output.weight" in source.tensors:
        groups["output"] = ["output"]
    if config.architecture != "gpt2":
        for layer in range(config.layers):
            for stack, parts in _STACKS.items():
                names = [groups.pop(f"blk.{layer}.{part}")[0] for part in parts]
                groups[f"blk.{layer}.{stack}"] = names
    return groups


def _floats(tensor: Tensor) -> Floats:
    return np.concatenate(list(tensor.blocks())).reshape(tensor.shape)


def _bias(source: Source, name: str) -> Floats:
    if bias := source.tensors.get(f"{name}.bias"):
        return _floats(bias)
    return np.zeros(source.tensors[f"{name}.weight"].shape[0], np.float32)


def _matrix(name: str, parts: Sequence[Tensor]) -> Arrays:
    def blocks() -> Iterator[Floats]:
        for part in parts:
            yield from part.blocks()

    rows, columns = sum(part.shape[0] for part in parts), parts[0].shape[1]

    # A few large columns would make every row's unit coarse. Moving the square root of each
    # column's size to the input, which has 16 bits to spare, evens them out.
    peaks: Floats = np.full(columns, SMALLEST_PEAK)
    for block in blocks():
        peaks = np.maximum(peaks, np.abs(block).max(axis=0))
    column_scales: Floats = np.sqrt(peaks)

    integers = np.zeros((padded(rows), padded(columns)), np.int8)
    row_units = np.empty((rows, 1), np.float32)
    first = 0
    for block in blocks():
        span = slice(first, first + len(block))
        integers[span, :columns], row_units[span] = quantize(block / column_scales, WEIGHT_LIMIT)
        first = span.stop

    yield f"{name}.column_scales", column_scales
    yield f"{name}.row_units", row_units.ravel()
    yield f"{name}.panels", to_panels(integers)


def to_panels(integers: NDArray[Any]) -> NDArray[Any]:
    """Reorders a padded matrix in place, from [row, column] to [panel, column pair, row, 2]."""
    # Moving each pair as one item is many times faster than moving its halves.
    pairs = integers.view(f"i{2 * integers.itemsize}").reshape(len(integers) // PANEL, PANEL, -1)
    for panel in pairs:
        panel.reshape(-1)[:] = panel.T.flatten()
    return integers.reshape(len(pairs), -1, PANEL, 2)
