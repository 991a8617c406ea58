"""llama.cpp's tokenizer, which both engines use. It loads the vocabulary and no weights."""

import ctypes
import weakref
from functools import cached_property
from pathlib import Path
from typing import Any

from shimer.errors import ModelError

from ..errors import BadModelError
from .base import MAX_CONTEXT, check_tokens
from .native import last_complaint, llama, load_model, model_params

# Each of these would make the tokens spell something other than the text.
_OVERRIDES: dict[bytes, bool | bytes] = {
    b"tokenizer.ggml.add_space_prefix": False,
    b"tokenizer.ggml.remove_extra_whitespaces": False,
    b"tokenizer.ggml.normalizer.nfc": False,
    b"tokenizer.ggml.metaspace.prepend_scheme": b"never",
}


class Tokenizer:
    """Text to tokens and back. Several threads may use it at once, until it is closed.

    `prefix` is what the model expects first: BOS or nothing. `context_size` is the number of
    tokens that may follow the prefix.
    """

    def __init__(self, path: Path) -> None:
        model = _load_vocabulary(path)
        self._model = model
        self._release = weakref.finalize(self, llama.llama_model_free, model)
        vocabulary = llama.llama_model_get_vocab(model)
        assert vocabulary is not None
        self._vocabulary = vocabulary
        self.vocabulary_size: int = llama.llama_vocab_n_tokens(vocabulary)
        first = llama.llama_vocab_bos(vocabulary)
        wanted = llama.llama_vocab_get_add_bos(vocabulary) and first >= 0
        self.prefix: tuple[int, ...] = (first,) if wanted else ()
        trained = self.number("context_length") or MAX_CONTEXT
        self.context_size = min(trained, MAX_CONTEXT) - len(self.prefix)
        if not self._takes_any_text():
            raise BadModelError(
                f"The vocabulary of {path} cannot spell every text. Choose another model."
            )

    def tokenize(self, text: str) -> list[int]:
        """Tokens that spell `text`, special tokens' names included, with nothing added.

        A few vocabularies have no token for some control and rare bytes, which are then left out.
        """
        data = text.encode(errors="surrogatepass")
        tokens = self._split(data)
        if self._spell(tokens) == data:
            return tokens
        # SentencePiece, for one, takes U+2581 for a space.
        return [token for character in text for token in self._exact(character)]

    def token_bytes(self, token: int) -> bytes:
        if not 0 <= token < self.vocabulary_size:
            check_tokens([token], self.vocabulary_size, 1)
        return self._pieces[token]

    def metadata(self, key: bytes) -> bytes:
        """A value as text, or nothing if the file lacks the key."""
        self._check_open()
        value = ctypes.create_string_buffer(1)
        # With too little room, it gives the length that the value needs.
        if (length := llama.llama_model_meta_val_str(self._model, key, value, len(value))) > 0:
            value = ctypes.create_string_buffer(length + 1)
            llama.llama_model_meta_val_str(self._model, key, value, len(value))
        return value.value

    def number(self, name: str) -> int:
        """One of the model's sizes, or 0. llama.cpp fills those in only with the weights."""
        value = self.metadata(self.metadata(b"general.architecture") + b"." + name.encode())
        return int(value) if value.isdigit() else 0

    def close(self) -> None:
        self._release()

    def _split(self, data: bytes) -> list[int]:
        self._check_open()
        # An unescaped space can take three byte tokens, and nothing takes more.
        room = 3 * len(data) + 1
        tokens = (llama.llama_token * room)()
        count = llama.llama_tokenize(self._vocabulary, data, len(data), tokens, room, False, False)
        return tokens[: max(count, 0)]

    def _spell(self, tokens: list[int]) -> bytes:
        return b"".join(map(self._pieces.__getitem__, tokens))

    def _exact(self, character: str) -> list[int]:
        data = character.encode(errors="surrogatepass")
        tokens = self._split(data)
        if self._spell(tokens) == data:
            return tokens
        return [self._byte_tokens[byte] for byte in data if byte in self._byte_tokens]

    @cached_property
    def _pieces(self) -> list[bytes]:
        self._check_open()
        pieces = []
        read: Any = llama.llama_token_to_piece
        # ctypes is much quicker with arguments that are already in its own types.
        stripped, special = ctypes.c_int32(0), ctypes.c_bool(False)
        buffer, place, room = _buffer(64)
        for token in range(self.vocabulary_size):
            # A negative length is the room that a long token needs.
            while (length := read(self._vocabulary, token, place, room, stripped, special)) < 0:
                buffer, place, room = _buffer(-length)
            pieces.append(buffer.raw[:length])
        return pieces

    @cached_property
    def _byte_tokens(self) -> dict[int, int]:
        return {piece[0]: token for token, piece in enumerate(self._pieces) if len(piece) == 1}

    def _takes_any_text(self) -> bool:
        """With no vocabulary, or SentencePiece without bytes, llama.cpp would end the process."""
        kind = llama.llama_vocab_type(self._vocabulary)
        if kind == llama.LLAMA_VOCAB_TYPE_SPM:
            return len(self._byte_tokens) == 256
        return kind not in (llama.LLAMA_VOCAB_TYPE_NONE, llama.LLAMA_VOCAB_TYPE_WPM)

    def _check_open(self) -> None:
        if not self._release.alive:
            raise ModelError("The engine is closed.")


def _buffer(size: int) -> tuple[ctypes.Array[ctypes.c_char], ctypes.c_char_p, ctypes.c_int32]:
    """A buffer, its address and its size."""
    buffer = ctypes.create_string_buffer(size)
    return buffer, ctypes.cast(buffer, ctypes.c_char_p), ctypes.c_int32(size)


def _load_vocabulary(path: Path) -> llama.llama_model_p:
    # An empty key ends the list.
    overrides = (llama.llama_model_kv_override * (len(_OVERRIDES) + 1))()
    for override, (key, value) in zip(overrides, _OVERRIDES.items(), strict=False):
        override.key = key
        if isinstance(value, bool):
            override.tag, override.value.val_bool = llama.LLAMA_KV_OVERRIDE_TYPE_BOOL, value
        else:
            override.tag, override.value.val_str = llama.LLAMA_KV_OVERRIDE_TYPE_STR, value
    params = model_params(gpu_layers=0)
    params.vocab_only = True
    params.kv_overrides = overrides
    model = load_model(path, params)
    if model is None:
        raise BadModelError(
            f"llama.cpp cannot read {path} ({last_complaint()}). Fetch the file again or, if "
            "the model is a new one, update llama-cpp-python."
        )
    return model
