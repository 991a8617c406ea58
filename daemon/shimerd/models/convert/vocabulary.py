"""A byte-level BPE vocabulary, as GGUF holds it."""

from collections.abc import Container, Mapping, Sequence

import gguf


def add_vocabulary(
    writer: gguf.GGUFWriter,
    splitting: str,
    ids: Mapping[str, int],
    merges: Sequence[str],
    controls: Container[int],
    end_of_text: int,
) -> None:
    """`splitting` is llama.cpp's name for the rule that cuts text into words."""
    types = [
        (gguf.TokenType.CONTROL if token in controls else gguf.TokenType.NORMAL).value
        for token in range(len(ids))
    ]
    writer.add_string("tokenizer.ggml.model", "gpt2")
    writer.add_string("tokenizer.ggml.pre", splitting)
    writer.add_array("tokenizer.ggml.tokens", sorted(ids, key=ids.__getitem__))
    writer.add_array("tokenizer.ggml.token_type", types)
    writer.add_array("tokenizer.ggml.merges", merges)
    writer.add_uint32("tokenizer.ggml.bos_token_id", end_of_text)
    writer.add_uint32("tokenizer.ggml.eos_token_id", end_of_text)
    writer.add_bool("tokenizer.ggml.add_bos_token", False)
