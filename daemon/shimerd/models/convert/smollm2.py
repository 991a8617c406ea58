"""SmolLM2, from config.json, tokenizer.json and model.safetensors.

Tensors are read and written one at a time, since all of them together would take gigabytes.
"""

import json
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import gguf
import numpy as np
from numpy.typing import NDArray

from ..progress import ModelProgress, OnModelProgress
from .vocabulary import add_vocabulary

_Q8_0 = gguf.GGMLQuantizationType.Q8_0
_BLOCK_PARTS = {
    "input_layernorm": "attn_norm",
    "self_attn.q_proj": "attn_q",
    "self_attn.k_proj": "attn_k",
    "self_attn.v_proj": "attn_v",
    "self_attn.o_proj": "attn_output",
    "post_attention_layernorm": "ffn_norm",
    "mlp.gate_proj": "ffn_gate",
    "mlp.up_proj": "ffn_up",
    "mlp.down_proj": "ffn_down",
}


def write(
    writer: gguf.GGUFWriter, folder: Path, config: Mapping[str, Any], on_progress: OnModelProgress
) -> None:
    head_size = config["hidden_size"] // config["num_attention_heads"]
    writer.add_string("general.name", "smollm2")
    writer.add_string("general.license", "apache-2.0")
    writer.add_uint32("general.file_type", gguf.LlamaFileType.MOSTLY_Q8_0.value)
    writer.add_uint32("general.quantization_version", 2)
    writer.add_uint32("llama.block_count", config["num_hidden_layers"])
    writer.add_uint32("llama.context_length", config["max_position_embeddings"])
    writer.add_uint32("llama.embedding_length", config["hidden_size"])
    writer.add_uint32("llama.feed_forward_length", config["intermediate_size"])
    writer.add_uint32("llama.attention.head_count", config["num_attention_heads"])
    writer.add_uint32("llama.attention.head_count_kv", config["num_key_value_heads"])
    writer.add_float32("llama.attention.layer_norm_rms_epsilon", config["rms_norm_eps"])
    writer.add_float32("llama.rope.freq_base", config["rope_theta"])
    writer.add_uint32("llama.rope.dimension_count", head_size)
    tokenizer = json.loads((folder / "tokenizer.json").read_bytes())
    ids, merges = tokenizer["model"]["vocab"], tokenizer["model"]["merges"]
    controls = {token["id"] for token in tokenizer["added_tokens"]}
    add_vocabulary(writer, "smollm", ids, merges, controls, config["eos_token_id"])
    names = dict(_tensor_names(config["num_hidden_layers"]))
    _write_tensors(writer, folder / "model.safetensors", names, head_size, on_progress)


def _write_tensors(
    writer: gguf.GGUFWriter,
    weights: Path,
    names: Mapping[str, str],
    head_size: int,
    on_progress: OnModelProgress,
) -> None:
    # The safetensors package cannot hand bfloat16 to numpy, so the file's index is read here.
    with weights.open("rb") as source:
        index = json.loads(source.read(int.from_bytes(source.read(8), "little")))
        origin, done, total = source.tell(), 0, weights.stat().st_size
        for published, name in names.items():
            _announce(writer, name, index[published]["shape"])
        writer.write_header_to_file()
        writer.write_kv_data_to_file()
        writer.write_ti_data_to_file()
        for published, name in names.items():
            on_progress(ModelProgress("convert", done, total))
            begin, end = index[published]["data_offsets"]
            source.seek(origin + begin)
            halves = np.frombuffer(source.read(end - begin), "<u2")
            done += halves.nbytes
            tensor = np.left_shift(halves, 16, dtype=np.uint32).view(np.float32)
            tensor = tensor.reshape(index[published]["shape"])
            if name.endswith(("attn_q.weight", "attn_k.weight")):
                tensor = _pair_rows(tensor, head_size)
            writer.write_tensor_data(tensor if tensor.ndim == 1 else gguf.quantize(tensor, _Q8_0))


def _announce(writer: gguf.GGUFWriter, name: str, shape: list[int]) -> None:
    kind = gguf.GGMLQuantizationType.F32 if len(shape) == 1 else _Q8_0
    stored = gguf.quant_shape_to_byte_shape(shape, kind)
    writer.add_tensor_info(name, stored, np.dtype(np.uint8), math.prod(stored), kind)


def _pair_rows(matrix: NDArray[np.float32], head_size: int) -> NDArray[np.float32]:
    """The published model rotates a head's halves against each other, and GGUF's its neighbours."""
    halves = matrix.reshape(-1, 2, head_size // 2, matrix.shape[1])
    return halves.swapaxes(1, 2).reshape(matrix.shape)


def _tensor_names(blocks: int) -> Iterator[tuple[str, str]]:
    """Each tensor's published name and its name in GGUF. The output shares the embedding."""
    yield "model.embed_tokens.weight", "token_embd.weight"
    for block in range(blocks):
        for published, name in _BLOCK_PARTS.items():
            yield f"model.layers.{block}.{published}.weight", f"blk.{block}.{name}.weight"
    yield "model.norm.weight", "output_norm.weight"
