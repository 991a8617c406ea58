"""The steps of attention. `spare` and `integers` are the thread's scratch.

A head's keys are a matrix with a row for each position, and its values one with a column for each
position. Both are kept in panels, so the loop that multiplies weights serves here too.
"""

import numpy as np

from ..arithmetic import (
    ATTENTION_RUN,
    KEY_LIMIT,
    QUERY_LIMIT,
    SHARE_LIMIT,
    SOFTMAX_UNIT,
    VALUE_LIMIT,
)
from ..network import PANEL
from .intrinsics import (
    Float,
    Pointer,
    after,
    bits_of,
    float_of,
    floats,
    int16s,
    kernel,
)
from .layout import TASK_QUERIES, Job, Step
from .panel import multiply_panel
from .vectors import MAGNITUDE_BITS, exp, normalize, quantize, rint


@kernel
def remember(step: Step, job: Job, head: int, integers: Pointer) -> None:
    """Adds the job's keys and values to one key head's memory."""
    width, context = step.head_width, step.context
    columns = (width + PANEL - 1) & -PANEL
    keys = int16s(step.keys, head * context * columns)
    values = int16s(step.values, head * context * columns)
    for token in range(job.count):
        position = job.position + token
        key = floats(step.source, token * step.source_width + (step.heads + head) * width)
        _orient(step, key, position, integers)
        unit = quantize(key, width, np.float32(KEY_LIMIT), integers)
        floats(step.key_units, head * context)[position] = unit
        row = after(keys, (position & -PANEL) * columns + 2 * (position & (PANEL - 1)))
        for i in range(width):
            row[(i & -2) * PANEL + (i & 1)] = integers[i]

        value = after(key, step.key_heads * width)
        unit = quantize(value, width, np.float32(VALUE_LIMIT), integers)
        floats(step.value_units, head * context)[position] = unit
        column = after(values, (position & -2) * PANEL + (position & 1))
        for i in range(width):
            column[(i & -PANEL) * context + 2 * (i & (PANEL - 1))] = integers[i]


@kernel
def attend(step: Step, job: Job, task: int, spare: Pointer, integers: Pointer) -> None:
    """One head, for a few tokens."""
    groups = (job.count + TASK_QUERIES - 1) // TASK_QUERIES
    head, first = task // groups, task % groups * TASK_QUERIES
    count, start = min(TASK_QUERIES, job.count - first), job.position + first
    width, context = step.head_width, step.context
    columns, seen = (width + PANEL - 1) & -PANEL, (start + count + PANEL - 1) & -PANEL
    memory = head // (step.heads // step.key_heads) * context
    stride = max(columns, seen) + PANEL
    scales = after(spare, TASK_QUERIES * stride)

    for i in range(count):
        query = floats(step.source, (first + i) * step.source_width + head * width)
        _orient(step, query, start + i, after(integers, i * stride))
        unit = quantize(query, width, np.float32(QUERY_LIMIT), after(integers, i * stride))
        scales[i] = unit / np.sqrt(np.float32(width))
    keys = int16s(step.keys, memory * columns)
    _multiply(keys, seen, columns, columns, integers, count, spare, stride)

    key_units, value_units = floats(step.key_units, memory), floats(step.value_units, memory)
    for i in range(count):
        scores, shares = after(spare, i * stride), after(integers, i * stride)
        visible = start + i + 1
        scales[i] = _softmax(scores, visible, scales[i], key_units, value_units, shares)
        for hidden in range(visible, seen):
            shares[hidden] = 0
    values = int16s(step.values, memory * columns)
    _multiply(values, columns, seen, context, integers, count, spare, stride)

    for i in range(count):
        y, scale = floats(step.target, (first + i) * step.target_width + head * width), scales[i]
        for element in range(width):
            y[element] = spare[i * stride + element] * scale


@kernel
def _orient(step: Step, x: Pointer, position: int, integers: Pointer) -> None:
    """Normalizes and rotates a query or a key in place, if the model does so."""
    width = step.head_width
    if step.gain:
        gain, bias = floats(step.gain, 0), floats(step.bias, 0)
        normalize(x, width, gain, bias, step.epsilon, step.centred, integers)
    if step.table:
        half = width >> 1
        angles = floats(step.table, position * width)
        spacing, partner = (2, 1) if step.pairs_neighbours else (1, half)
        for pair in range(half):
            i, cosine, sine = pair * spacing, angles[pair], angles[half + pair]
            a, b = x[i], x[i + partner]
            x[i], x[i + partner] = a * cosine - b * sine, a * sine + b * cosine


@kernel
def _multiply(
    panels: Pointer,
    rows: int,
    columns: int,
    stored_columns: int,
    vectors: Pointer,
    count: int,
    out: Pointer,
    stride: int,
) -> None:
    for row in range(0, rows, PANEL):
        panel, sums = after(panels, row * stored_columns), after(out, row)
        multiply_panel(panel, columns, ATTENTION_RUN, vectors, stride, count, sums, stride)


@kernel
def _softmax(
    scores: Pointer,
    size: int,
    scale: Float,
    key_units: Pointer,
    value_units: Pointer,
    shares: Pointer,
) -> Float:
    """Sets each position's integer share, and returns what to scale the weighted values by."""
    # With the magnitude bits of negative floats inverted, floats order as integers do.
    best_rank = np.int32(-MAGNITUDE_BITS)
    for i in range(size):
        scores[i] = scores[i] * key_units[i] * scale
        bits = bits_of(scores[i])
        rank = np.int32(bits ^ (bits >> 31 & MAGNITUDE_BITS))
        best_rank = rank if rank > best_rank else best_rank
    best = float_of(np.int32(best_rank ^ (best_rank >> 31 & MAGNITUDE_BITS)))
    whole = np.int64(0)
    for i in range(size):
        weight = exp(scores[i] - best)
        whole += rint(weight * SOFTMAX_UNIT)
        scores[i] = weight * value_units[i]
    unit = quantize(scores, size, np.float32(SHARE_LIMIT), shares)
    return unit * SOFTMAX_UNIT / np.float32(np.float64(whole))
