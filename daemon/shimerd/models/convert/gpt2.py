"""GPT-2, from config.json, vocab.json, merges.txt and model.safetensors."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import gguf
from safetensors import safe_open

from ..progress import ModelProgress, OnModelProgress
from .vocabulary import add_vocabulary

_Q8_0 = gguf.GGMLQuantizationType.Q8_0
_BLOCK_PARTS = {
    "ln_1": "attn_norm",
    "attn.c_attn": "attn_qkv",
    "attn.c_proj": "attn_output",
    "ln_2": "ffn_norm",
    "mlp.c_fc": "ffn_up",
    "mlp.c_proj": "ffn_down",
}


def write(
    writer: gguf.GGUFWriter, folder: Path, config: Mapping[str, Any], on_progress: OnModelProgress
) -> None:
    writer.add_string("general.name", "gpt2")
    writer.add_string("general.license", "mit")
    writer.add_uint32("general.file_type", gguf.LlamaFileType.MOSTLY_Q8_0.value)
    writer.add_uint32("general.quantization_version", 2)
    writer.add_uint32("gpt2.block_count", config["n_layer"])
    writer.add_uint32("gpt2.context_length", config["n_positions"])
    writer.add_uint32("gpt2.embedding_length", config["n_embd"])
    writer.add_uint32("gpt2.feed_forward_length", 4 * config["n_embd"])
    writer.add_uint32("gpt2.attention.head_count", config["n_head"])
    writer.add_float32("gpt2.attention.layer_norm_epsilon", config["layer_norm_epsilon"])
    ids, end_of_text = json.loads((folder / "vocab.json").read_bytes()), config["eos_token_id"]
    _version, *merges = (folder / "merges.txt").read_bytes().decode().rstrip("\n").split("\n")
    add_vocabulary(writer, "gpt-2", ids, merges, {end_of_text}, end_of_text)
    _add_tensors(writer, folder / "model.safetensors", config["n_layer"], on_progress)
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()


def _add_tensors(
    writer: gguf.GGUFWriter, weights: Path, blocks: int, on_progress: OnModelProgress
) -> None:
    done, total = 0, weights.stat().st_size
    with safe_open(weights, framework="numpy") as source:
        for published, name in _tensor_names(blocks):
            on_progress(ModelProgress("convert", done, total))
            tensor = source.get_tensor(published)
            done += tensor.nbytes
            if tensor.ndim == 1 or name == "position_embd.weight":
                writer.add_tensor(name, tensor)
                continue
            if name.startswith("blk."):
                # GPT-2's Conv1D layers hold the transpose of an ordinary linear layer.
                tensor = tensor.T.copy()
            writer.add_tensor(name, gguf.quantize(tensor, _Q8_0), raw_dtype=_Q8_0)


def _tensor_names(blocks: int) -> Iterator[tuple[str, str]]:
    """Each tensor's published name and its name in GGUF. The output shares the embedding."""
    yield "wte.weight", "token_embd.weight"
    yield "wpe.weight", "position_embd.weight"
    layers = {
        f"h.{block}.{published}": f"blk.{block}.{name}"
        for block in range(blocks)
        for published, name in _BLOCK_PARTS.items()
    }
    for published, name in {**layers, "ln_f": "output_norm"}.items():
        yield f"{published}.weight", f"{name}.weight"
        yield f"{published}.bias", f"{name}.bias"
