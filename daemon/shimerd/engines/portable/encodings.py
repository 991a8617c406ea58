"""Stored weights as floats, for the encodings that the gguf package decodes to known bits."""

import contextlib
import functools
import hashlib
from typing import Any

import gguf
import numpy as np
from numpy.typing import NDArray

from ...errors import SelfCheckError
from .arithmetic import Floats

# What `sample` must decode to. gguf promises no particular bits, from release to release or from
# one numpy to the next, and a single other bit can change the logits.
DIGESTS = {
    "BF16": "9ccd195efca32fec",
    "F16": "a2fb0bc424c58719",
    "F32": "60b3295ecb543d96",
    "IQ1_M": "ced93dd1d4fb395f",
    "IQ1_S": "a938f57f49574df7",
    "IQ2_S": "f4592a403a6b0630",
    "IQ2_XS": "64898d5320f94a4f",
    "IQ2_XXS": "b346c83564f8b6b1",
    "IQ3_S": "c2f927a79ce2e9fa",
    "IQ3_XXS": "3f13443ca7bcca3f",
    "IQ4_NL": "aac616769c1e2c54",
    "IQ4_XS": "e0a64e6d6c3d3997",
    "MXFP4": "c6315dd26812dca2",
    "NVFP4": "ca4c8d3d55f7969f",
    "Q2_K": "1b5a7eb591fe9c74",
    "Q3_K": "a4704ad57b97b2c1",
    "Q4_0": "3044293cce470f55",
    "Q4_1": "4dc42ff4fe746baf",
    "Q4_K": "06cf2513e262a996",
    "Q5_0": "742b7326a7cd0d63",
    "Q5_1": "d2920dc8424f1509",
    "Q5_K": "8d20818b71fcc548",
    "Q6_K": "5eaafaf1cd4f786a",
    "Q8_0": "d7787f680e4f8d7d",
    "TQ1_0": "d06dd59bb4d32980",
    "TQ2_0": "9dd7418fb38cd59a",
}

_SAMPLE_SHAPE = (64, 256)
_NEGLIGIBLE = np.float32(1 / (1 << 100))


def decode(rows: NDArray[Any], encoding: gguf.GGMLQuantizationType) -> Floats:
    with np.errstate(all="ignore"):
        return gguf.dequantize(rows, encoding)


@functools.cache
def check_decoding(encoding: gguf.GGMLQuantizationType) -> None:
    """Raises `SelfCheckError` unless this computer decodes one of `DIGESTS` as every other does."""
    with contextlib.suppress(NotImplementedError):
        if digest(decode(sample(encoding), encoding)) == DIGESTS[encoding.name]:
            return
    raise SelfCheckError(
        f"The gguf package on this computer does not decode {encoding.name} weights to the "
        "expected bits, so nobody could open posts made with this model. Run "
        "`pip install gguf==0.19.0`, and update numpy."
    )


def sample(encoding: gguf.GGMLQuantizationType) -> NDArray[np.uint8]:
    """Rows of arbitrary blocks."""
    rows, size = gguf.quant_shape_to_byte_shape(_SAMPLE_SHAPE, encoding)
    noise = hashlib.shake_128(encoding.name.encode()).digest(rows * size)
    return np.frombuffer(noise, np.uint8).reshape(rows, size)


def digest(values: Floats) -> str:
    """Ignores values that a model may not hold, and those that round to no weight at all."""
    with np.errstate(invalid="ignore"):
        counted = np.isfinite(values) & (np.abs(values) > _NEGLIGIBLE)
    return hashlib.sha256(np.where(counted, values, 0).astype("<f4").tobytes()).hexdigest()[:16]
