"""A tiny GGUF model with GPT-2's commonest tokens, which writes words in no sensible order.

It runs on the real engines at a small fraction of GPT-2's cost. It packs secrets less tightly and
its words carry more, so its posts and threads come out about as long as GPT-2's.
"""

import struct

import gguf
import numpy as np

from shimer.legacy.pool import POOL
from shimer.styles.prompts import MESSAGES
from shimerd.engines.tokenizer import Tokenizer
from shimerd.models.convert.vocabulary import CONTROL, add_vocabulary
from shimerd.models.reader import Reader

_TOKENS = 8_000  # Each token is merged from earlier ones, so any first few make a vocabulary.
_WIDTH = 32
_CONTEXT = 1024
_SWAY = 1.0  # in nats: how far the tokens before move a logit from the token's frequency
_UNSEEN_SHARE = 0.1  # of the probability, spread over all tokens by their rank in GPT-2


def write_babbler(path, gpt2_path):
    """The same file every time."""
    tokens, merges = (_strings(gpt2_path, f"tokenizer.ggml.{key}") for key in ("tokens", "merges"))
    vocabulary = [*tokens[:_TOKENS], tokens[-1]], merges[: _TOKENS - 256]
    # Its frequencies are counted with its own tokenizer, which needs a file first.
    _write(path, *vocabulary, {})
    _write(path, *vocabulary, _tensors(_log_frequencies(path)))
    return path


def _write(path, tokens, merges, tensors):
    writer = gguf.GGUFWriter(path, "gpt2")
    writer.add_block_count(1)
    writer.add_context_length(_CONTEXT)
    writer.add_embedding_length(_WIDTH)
    writer.add_feed_forward_length(_WIDTH)
    writer.add_head_count(1)
    writer.add_layer_norm_eps(1e-5)
    last = len(tokens) - 1
    ids = {token: number for number, token in enumerate(tokens)}
    add_vocabulary(writer, "gpt-2", ids, merges, {last: CONTROL}, last, last)
    for name, values in tensors.items():
        writer.add_tensor(name, values.astype(np.float32))
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()


def _strings(path, key):
    """An array in a file's metadata. gguf's own reader would take seconds over it."""
    with path.open("rb") as file:
        # The key's length and the key come first, then the types of the value and of its items.
        file.seek(Reader(path).fields[key].offset + 8 + len(key) + 8)
        [count] = struct.unpack("<Q", file.read(8))
        return [file.read(*struct.unpack("<Q", file.read(8))).decode() for _ in range(count)]


def _log_frequencies(path):
    tokenizer = Tokenizer(path)
    text = MESSAGES + " ".join(sample for group in POOL for sample in group)
    counts = np.bincount(tokenizer.tokenize(text), minlength=tokenizer.vocabulary_size)
    by_rank = 1 / (np.arange(len(counts)) + 100)
    return np.log(counts / counts.sum() + _UNSEEN_SHARE * by_rank / by_rank.sum())


def _tensors(log_frequencies):
    noise, size = np.random.default_rng(0).normal, len(log_frequencies)
    tensors = {
        "token_embd.weight": noise(0, 1, (size, _WIDTH)),
        "position_embd.weight": noise(0, 1, (_CONTEXT, _WIDTH)),
        "output.weight": noise(0, _SWAY / _WIDTH**0.5, (size, _WIDTH)),
    }
    for name, rows in {"attn_qkv": 3, "attn_output": 1, "ffn_up": 1, "ffn_down": 1}.items():
        tensors[f"blk.0.{name}.weight"] = noise(0, 0.3, (rows * _WIDTH, _WIDTH))
        tensors[f"blk.0.{name}.bias"] = np.zeros(rows * _WIDTH)
    for name in ("blk.0.attn_norm", "blk.0.ffn_norm", "output_norm"):
        tensors[f"{name}.weight"], tensors[f"{name}.bias"] = np.ones(_WIDTH), np.zeros(_WIDTH)
    # The last norm makes its first element always 1, which the output turns into the frequencies.
    tensors["output_norm.weight"][0], tensors["output_norm.bias"][0] = 0, 1
    tensors["output.weight"][:, 0] = log_frequencies
    return tensors
