"""The records through which Python tells the kernels what to do."""

from typing import Any, TypeAlias

import numpy as np

Step: TypeAlias = Any
Job: TypeAlias = Any

EMBED, NORMALIZE, QUANTIZE, MULTIPLY, REMEMBER, ATTEND, ACTIVATE = range(7)

# The most tokens in one job.
BATCH = 64
# The most rows of a matrix, and the most queries of a head, in one task.
TASK_ROWS = 256
TASK_QUERIES = 8

CACHE_LINE = 64

_STEP_FIELDS = (
    "kind",
    "selected",  # whether to leave out the tokens whose logits are not wanted
    # Addresses of [token, element] floats. A target of 0 stands for the job's logits.
    "source",
    "source_width",
    "target",
    "target_width",
    # A matrix, and the quantized input that it multiplies.
    "panels",
    "row_units",
    "column_scales",
    "bias",
    "inputs",
    "input_stride",
    "input_units",
    "task_rows",
    "accumulate",
    # A norm, with `bias`.
    "gain",
    "centred",
    "gated",
    # Position embeddings or rotary angles, by position; 0 if the model has none.
    "table",
    "pairs_neighbours",
    # Attention, and one layer's memory of the sequence.
    "heads",
    "key_heads",
    "head_width",
    "context",
    "keys",
    "key_units",
    "values",
    "value_units",
)
STEP = np.dtype(
    [*((name, np.int64) for name in _STEP_FIELDS), ("epsilon", np.float32)],
    align=True,
)

_JOB_FIELDS = (
    "count",  # of tokens
    "position",  # of the first token
    "unwanted",  # how many tokens, from the first, need no logits
    # Addresses. The counters are two zeroed int64 for each step: tasks claimed, and tasks done.
    "tokens",
    "logits",
    "counters",
)
JOB = np.dtype([(name, np.int64) for name in _JOB_FIELDS], align=True)
