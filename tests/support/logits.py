"""GPT-2 with a memory, so that tests which read or write the same post run the model for it once.

Every row comes from the real engine, whose contract makes a row depend only on the tokens before
it. `tests/engines` checks that contract. The workers and the commands that they fork share one
memory, which ends with the run. It also holds the state that each token leaves in the engine, so a
text that begins like a known one costs only its new tokens.
"""

import hashlib
import math
import mmap
import os
from contextlib import suppress
from functools import cache

import numpy as np
import psutil

from shimer.errors import ModelError
from shimerd.engines.base import shared_length
from shimerd.engines.portable import PortableEngine
from shimerd.engines.portable.network import PANEL
from shimerd.engines.portable.weights import load_network
from shimerd.models import CATALOGUE

_VARIABLE = "SHIMER_TEST_LOGITS"
_WIDTH = 50_257
# For each head of each layer: a key and a value, each of 64 numbers of 16 bits, and their units.
_STATE_WIDTH = 12 * 12 * (32 + 32 + 2)
_SLOTS = min(psutil.virtual_memory().total // 8, 3 << 30) // (4 * (_WIDTH + _STATE_WIDTH))
# A count of uses, and then a key, a checksum and a rank for each slot.
_INDEX_BYTES = 8 * (1 + 3 * _SLOTS)
# A row that was asked for twice stays until this many more rows have been used.
_SECOND_CHANCE = 8 * _SLOTS


def shared_memory():
    """The path of the run's memory, or None on a system that cannot share one.

    The first call makes it, and workers that start afterwards inherit its name.
    """
    if _VARIABLE not in os.environ and hasattr(os, "memfd_create"):
        descriptor = os.memfd_create("logits")
        os.ftruncate(descriptor, _table_bytes(_WIDTH) + _table_bytes(_STATE_WIDTH))
        os.environ[_VARIABLE] = f"/proc/{os.getpid()}/fd/{descriptor}"
    return os.environ.get(_VARIABLE)


def _table_bytes(width):
    """It is a whole number of pages, since the next table is mapped from where this one ends."""
    return math.ceil((_INDEX_BYTES + _SLOTS * 4 * width) / mmap.PAGESIZE) * mmap.PAGESIZE


class _Rows:
    """The rows used most lately, by their tokens. Each is `width` numbers of 32 bits.

    It has no lock, because tests pause and kill daemons. A half-written row fails its checksum.
    """

    def __init__(self, descriptor, offset, width):
        self._descriptor, self._first, self._width = descriptor, offset + _INDEX_BYTES, width
        index = np.frombuffer(mmap.mmap(descriptor, _INDEX_BYTES, offset=offset), np.int64)
        self._clock = index[:1]
        self._keys, self._checksums, self._ranks = index[1:].reshape(3, _SLOTS)

    def get(self, tokens):
        key, row = _key(tokens), np.empty(self._width, np.float32)
        for slot in (self._keys == key).nonzero()[0]:
            os.preadv(self._descriptor, [row], self._first + slot * row.nbytes)
            if self._checksums[slot] == _checksum(key, row):
                self._ranks[slot] = self._tick() + _SECOND_CHANCE
                return row
        return None

    def put(self, tokens, row):
        assert row.nbytes == 4 * self._width
        key, slot = _key(tokens), self._ranks.argmin()
        self._ranks[slot] = self._tick()
        self._keys[slot], self._checksums[slot] = key, _checksum(key, row)
        with suppress(OSError):  # Some tests limit the size of files.
            os.pwrite(self._descriptor, row, self._first + slot * row.nbytes)

    def _tick(self):
        self._clock += 1
        return self._clock[0]


def _key(tokens):
    return int.from_bytes(hashlib.sha256(np.array(tokens, np.int64)).digest()[:8], signed=True)


def _checksum(key, row):
    return key ^ int(row.view(np.int32).sum(dtype=np.int32))


@cache
def _tables_at(path):
    """The logits after each sequence, and the state that its last token leaves in the engine."""
    descriptor = os.open(path, os.O_RDWR)
    return _Rows(descriptor, 0, _WIDTH), _Rows(descriptor, _table_bytes(_WIDTH), _STATE_WIDTH)


def _state_at(memory, position):
    """Views of all that attention remembers of one position."""
    return (
        memory.keys[:, :, position // PANEL, :, position % PANEL],
        memory.values[:, :, :, position // 2, :, position % 2],
        memory.key_units[..., position],
        memory.value_units[..., position],
    )


_kept = []


class _Remembering(PortableEngine):
    """The real engine is brought up to the sequence only when a row is not remembered."""

    def __init__(self, model_file, memory):
        self._rows, self._states = _tables_at(memory)
        self._prompt, self._tokens = None, ()
        self._fed = None  # what the real engine holds after the prompt; None if it lacks the prompt
        super().__init__(model_file)

    def prepare(self, prompt):
        if self._rows.get(tuple(prompt)) is None:
            self._prompt = None
            yield from super().prepare(prompt)

    def start(self, prompt):
        self._open_runner()
        prompt = tuple(prompt)
        fed = self._fed if prompt == self._prompt else None
        if (row := self._rows.get(prompt)) is None:
            row, fed = super().start(prompt), ()
            self._rows.put(prompt, row)
        self._prompt, self._tokens, self._fed = prompt, (), fed
        return row

    def append(self, tokens):
        if self._prompt is None:
            return super().append(tokens)
        whole, rows = (*self._tokens, *tokens), []
        sequences = [
            self._prompt + whole[: end + 1] for end in range(len(self._tokens), len(whole))
        ]
        while sequences and (row := self._rows.get(sequences[0])) is not None:
            rows.append(row)
            del sequences[0]
        if sequences:
            self._keep(whole[: -len(sequences)])
            self._restore(whole[: -len(sequences)])
            new = self._feed(whole)[-len(sequences) :]
            for sequence, row in zip(sequences, new, strict=True):
                self._rows.put(sequence, row)
                rows.append(row)
        self._tokens = whole
        return np.array(rows, np.float32).reshape(-1, _WIDTH)

    def rewind(self, length):
        if self._prompt is None or not 0 <= length <= len(self._tokens):
            raise ModelError(f"Cannot keep {length} tokens of {len(self._tokens)}.")
        self._tokens = self._tokens[:length]

    def branch(self, paths):
        if self._prompt is None:
            return super().branch(paths)
        paths = [tuple(path) for path in paths]
        rows = {path: self._rows.get(self._prompt + path) if path else None for path in paths}
        if unknown := [path for path, row in rows.items() if row is None]:
            self._keep(())
            for path, row in zip(unknown, super().branch(unknown), strict=True):
                self._rows.put(self._prompt + path, row)
                rows[path] = row
        self._tokens = ()
        return np.array([rows[path] for path in paths], np.float32).reshape(-1, _WIDTH)

    def forget(self):
        self._prompt, self._tokens, self._fed = None, (), None
        super().forget()

    def _keep(self, tokens):
        """Leave in the real engine the prompt, and as many of these tokens as it already holds."""
        if self._fed is None:
            super().start(self._prompt)
            self._fed = ()
        self._fed = self._fed[: shared_length(self._fed, tokens)]
        super().rewind(len(self._fed))

    def _restore(self, tokens):
        """Bring the real engine further along these tokens, as far as their states are known."""
        self._branches.overwritten()
        for end in range(len(self._fed) + 1, len(tokens) + 1):
            if (state := self._states.get(self._prompt + tokens[:end])) is None:
                break
            for part in _state_at(self._runner.memory, self._length):
                part[...] = np.ndarray(part.shape, part.dtype, state)
                state = state[part.nbytes // 4 :]
            self._fed, self._length = tokens[:end], self._length + 1

    def _feed(self, tokens):
        """Run the real engine to the end of these tokens, and remember the states on the way."""
        first = len(self._fed)
        rows = super().append(tokens[first:])
        self._fed = tokens
        for at in range(first, len(tokens)):
            parts = _state_at(self._runner.memory, len(self._held) + at)
            state = np.concatenate([part.ravel().view(np.float32) for part in parts])
            self._states.put(self._prompt + tokens[: at + 1], state)
        return rows


def _is_gpt2(model_file):
    return model_file.sha256 == CATALOGUE["gpt2"].info.sha256


def kept_network(model_file):
    """A stand-in for `load_network`, which reads GPT-2's weights once. They are read-only."""
    if not _is_gpt2(model_file):
        return load_network(model_file)
    if not _kept:
        _kept.append(load_network(model_file))
    return _kept[0]


def remembering_engine(memory):
    """A stand-in for the class `PortableEngine`. Models other than GPT-2 get the plain one."""

    def open_engine(model_file, vocabulary=None):
        if memory and not vocabulary and _is_gpt2(model_file):
            return _Remembering(model_file, memory)
        return PortableEngine(model_file, vocabulary)

    return open_engine
