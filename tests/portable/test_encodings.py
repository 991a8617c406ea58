"""Every quantization decodes to the bits that llama.cpp's own C code gives."""

import ctypes
import dataclasses

import gguf
import numpy as np
import pytest

from shimerd.engines.native import llama
from shimerd.engines.portable import encodings
from shimerd.engines.portable.source import Source, read_gguf
from shimerd.errors import SelfCheckError
from tests.portable import toys

QUANTIZED = sorted(set(encodings.DIGESTS) - {"F32"})


class Traits(ctypes.Structure):
    """The start of ggml's `ggml_type_traits`."""

    _fields_ = (
        ("name", ctypes.c_char_p),
        ("block_size", ctypes.c_int64),
        ("interleave", ctypes.c_int64),
        ("type_size", ctypes.c_size_t),
        ("quantized", ctypes.c_bool),
        ("to_float", ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int64)),
    )


def decoded_by_ggml(rows, kind):
    look_up = ctypes.CFUNCTYPE(ctypes.POINTER(Traits), ctypes.c_int)
    traits = look_up(("ggml_get_type_traits", llama._lib))(kind).contents
    assert traits.name.decode().upper() == kind.name
    values = np.empty(gguf.quant_shape_from_byte_shape(rows.shape, kind), np.float32)
    traits.to_float(rows.ctypes.data, values.ctypes.data, values.size)
    return values


@pytest.mark.parametrize("name", QUANTIZED)
def test_the_pinned_bits_are_llamacpps(name):
    kind = gguf.GGMLQuantizationType[name]
    assert (
        encodings.digest(decoded_by_ggml(encodings.sample(kind), kind)) == encodings.DIGESTS[name]
    )


@pytest.mark.parametrize("name", QUANTIZED)
def test_a_quantized_file_is_prepared_as_its_floats_are(name, tmp_path):
    kind, source = gguf.GGMLQuantizationType[name], toys.toy(hidden_width=256)
    tensor = source.tensors["blk.0.ffn_down.weight"]
    blocks = encodings.sample(kind).reshape(-1, gguf.GGML_QUANT_SIZES[kind][1])
    usable = blocks[(np.abs(decoded_by_ggml(blocks, kind)) < 1e7).all(axis=1)]
    rows = np.resize(usable, gguf.quant_shape_to_byte_shape(tensor.shape, kind))
    quantized = {tensor.name: dataclasses.replace(tensor, encoding=kind, data=rows)}
    file = toys.write(Source(source.metadata, source.tensors | quantized), tmp_path / "toy.gguf")

    found = toys.network_of(read_gguf(file.path)).arrays
    floats = toys.altered(source, tensors={tensor.name: decoded_by_ggml(rows, kind)})
    assert found["blk.0.ffn_down.panels"].any()
    for key, array in toys.network_of(floats).arrays.items():
        assert np.array_equal(found[key], array), key


def test_a_gguf_package_that_decodes_other_bits_is_refused(toy_file, monkeypatch):
    dequantize = gguf.dequantize
    monkeypatch.setattr(gguf, "dequantize", lambda *call: np.nextafter(dequantize(*call), 0))
    encodings.check_decoding.cache_clear()
    with pytest.raises(SelfCheckError, match="does not decode F32"):
        toys.open_toy(toy_file)
