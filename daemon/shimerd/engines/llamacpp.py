"""The llama.cpp engine: any GGUF file, on a GPU where there is one, repeatable on like machines.

llama.cpp's logits depend on how tokens are batched. So a prompt is always cut into the same
batches, and every token after it is evaluated alone.
"""

import hashlib
import itertools
from collections import OrderedDict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from shimer.errors import ModelError
from shimer.model import Logits

from ..models import ModelFile
from .base import check_tokens
from .llamacpp_context import BATCH, Context, State, gpu_status
from .tokenizer import Tokenizer

__all__ = ["LlamaCppEngine", "gpu_status"]

_CACHED_PROMPTS = 4

# Invites carry the fingerprint, so the probe may never change. Like real use, it has a batched
# prompt and then single tokens, which pass position 256, where llama.cpp widens its attention.
_PROBE = (
    "The ferry left at 7:45, so we walked along the harbour and bought coffee. Wasn't it cold? "
    "Zoë said the café by the station opens late on Sundays, and nobody believed her!\n"
)
_PROBE_PROMPT = 150
_PROBE_STEPS = 128


class LlamaCppEngine:
    """An `Engine`; `shimer.Model` and `Engine` describe its methods."""

    name = "llama.cpp"

    def __init__(self, model_file: ModelFile) -> None:
        self._tokenizer = Tokenizer(model_file.path)
        self._context = Context(model_file.path)
        self.placement = self._context.placement
        self.vocabulary_size = self._tokenizer.vocabulary_size
        self.context_size = self._context.size - len(self._tokenizer.prefix)
        self._prompts: OrderedDict[tuple[int, ...], tuple[State, Logits]] = OrderedDict()
        self._prompt: tuple[int, ...] | None = None
        self._appended: list[int] = []

    def tokenize(self, text: str) -> list[int]:
        return self._tokenizer.tokenize(text)

    def token_bytes(self, token: int) -> bytes:
        return self._tokenizer.token_bytes(token)

    def start(self, prompt: Sequence[int]) -> Logits:
        self._check_open()
        check_tokens(prompt, self.vocabulary_size, self.context_size)
        key = tuple(prompt)
        if not key and not self._tokenizer.prefix:
            raise ModelError("This model needs a prompt of at least one token.")
        self._prompt, self._appended = None, []
        if key in self._prompts:
            self._prompts.move_to_end(key)
            state, row = self._prompts[key]
            self._context.restore(state)
        else:
            row = self._evaluate(key)
            self._prompts[key] = self._context.save(), row
            if len(self._prompts) > _CACHED_PROMPTS:
                self._prompts.popitem(last=False)
        self._prompt = key
        return row.copy()

    def append(self, tokens: Sequence[int]) -> Logits:
        prompt = self._started()
        room = self.context_size - len(prompt) - len(self._appended)
        check_tokens(tokens, self.vocabulary_size, room)
        rows = np.empty((len(tokens), self.vocabulary_size), np.float32)
        # If this is cut short, nobody knows what the context holds, and `start` must come next.
        self._prompt = None
        for token, row in zip(tokens, rows, strict=True):
            self._context.decode([token], row)
        self._prompt = prompt
        self._appended.extend(tokens)
        return rows

    def rewind(self, length: int) -> None:
        prompt = self._started()
        if not 0 <= length <= len(self._appended):
            raise ModelError(f"Cannot rewind to {length} of {len(self._appended)} tokens.")
        if length == len(self._appended):
            return
        self._prompt, self._appended = None, self._appended[:length]
        if length and self._context.truncate(len(self._tokenizer.prefix) + len(prompt) + length):
            self._prompt = prompt
        else:
            self._replay(prompt, self._appended)

    @cached_property
    def fingerprint(self) -> str:
        self._check_open()
        length = min(_PROBE_PROMPT + _PROBE_STEPS, self.context_size)
        probe = list(itertools.islice(itertools.cycle(self.tokenize(_PROBE)), length))
        split = max(1, length - _PROBE_STEPS)
        prompt, self._prompt = self._prompt, None
        row = self._evaluate(probe[:split])
        digest = hashlib.sha256(row.tobytes())
        for token in probe[split:]:
            self._context.decode([token], row)
            digest.update(row.tobytes())
        if prompt is not None:
            self._replay(prompt, self._appended)
        return digest.hexdigest()[:16]

    def forget(self) -> None:
        self._prompt, self._appended = None, []
        if self._context.is_open:
            # Clearing zeroes the keys and values. The last token's activations and logits lie in
            # buffers that llama.cpp offers no way to clear, so another token overwrites them.
            self._context.clear()
            self._context.decode([0], np.empty(self.vocabulary_size, np.float32))

    def close(self) -> None:
        try:
            self.forget()
        finally:
            self._prompts.clear()
            self._context.close()
            self._tokenizer.close()

    def _evaluate(self, prompt: Sequence[int]) -> Logits:
        tokens = [*self._tokenizer.prefix, *prompt]
        row = np.empty(self.vocabulary_size, np.float32)
        self._context.clear()
        for begin in range(0, len(tokens), BATCH):
            self._context.decode(tokens[begin : begin + BATCH], row)
        return row

    def _replay(self, prompt: Sequence[int], appended: Sequence[int]) -> None:
        self.start(prompt)
        for token in appended:
            self.append([token])

    def _started(self) -> tuple[int, ...]:
        self._check_open()
        if self._prompt is None:
            raise ModelError("No sequence has been started.")
        return self._prompt

    def _check_open(self) -> None:
        if not self._context.is_open:
            raise ModelError("The engine is closed.")
