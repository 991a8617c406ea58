"""GPT-2 with a memory, so that tests which read or write the same post run the model for it once.

Every row comes from the real engine, whose contract makes a row depend only on the tokens before
it. `tests/engines` checks that contract. The workers and the commands that they fork share one
memory, which ends with the run.
"""

import hashlib
import mmap
import os
from contextlib import suppress
from functools import cache

import numpy as np
import psutil

from shimer.errors import ModelError
from shimerd.engines.base import shared_length
from shimerd.engines.portable import PortableEngine
from shimerd.engines.portable.weights import load_network
from shimerd.models import CATALOGUE

_VARIABLE = "SHIMER_TEST_LOGITS"
_WIDTH = 50_257
_ROW_BYTES = 4 * _WIDTH
_SLOTS = min(psutil.virtual_memory().total // 8, 3 << 30) // _ROW_BYTES
_ENTRY = np.dtype([("key", np.int64), ("checksum", np.int64), ("rank", np.int64)])
_INDEX_BYTES = (_SLOTS + 1) * _ENTRY.itemsize
# A row that was asked for twice stays until this many more rows have been used.
_SECOND_CHANCE = 8 * _SLOTS


def shared_memory():
    """The path of the run's memory, or None on a system that cannot share one.

    The first call makes it, and workers that start afterwards inherit its name.
    """
    if _VARIABLE not in os.environ and hasattr(os, "memfd_create"):
        descriptor = os.memfd_create("logits")
        os.ftruncate(descriptor, _INDEX_BYTES + _SLOTS * _ROW_BYTES)
        os.environ[_VARIABLE] = f"/proc/{os.getpid()}/fd/{descriptor}"
    return os.environ.get(_VARIABLE)


class _Rows:
    """The rows used most lately, by their tokens.

    It has no lock, because tests pause and kill daemons. A half-written row fails its checksum.
    """

    def __init__(self, path):
        self._descriptor = os.open(path, os.O_RDWR)
        entries = np.frombuffer(mmap.mmap(self._descriptor, _INDEX_BYTES), _ENTRY)
        # The first entry stands for no row. Its rank counts the uses of all the others.
        self._index, self._clock = entries[1:], entries["rank"][:1]

    def get(self, tokens):
        key, row = _key(tokens), np.empty(_WIDTH, np.float32)
        for slot in np.flatnonzero(self._index["key"] == key):
            os.preadv(self._descriptor, [row], _INDEX_BYTES + slot * _ROW_BYTES)
            if self._index["checksum"][slot] == _checksum(key, row):
                self._index["rank"][slot] = self._tick() + _SECOND_CHANCE
                return row
        return None

    def put(self, tokens, row):
        key, slot = _key(tokens), self._index["rank"].argmin()
        self._index[slot] = key, _checksum(key, row), self._tick()
        with suppress(OSError):  # Some tests limit the size of files.
            os.pwrite(self._descriptor, row, _INDEX_BYTES + slot * _ROW_BYTES)

    def _tick(self):
        self._clock += 1
        return self._clock[0]


def _key(tokens):
    return int.from_bytes(hashlib.sha256(np.array(tokens, np.int64)).digest()[:8], signed=True)


def _checksum(key, row):
    return key ^ int(row.view(np.int32).sum(dtype=np.int64))


_rows_at = cache(_Rows)
_kept = []


class _Remembering(PortableEngine):
    """The real engine is brought up to the sequence only when a row is not remembered."""

    def __init__(self, model_file, memory):
        self._rows = _rows_at(memory)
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
            new = super().append(whole[len(self._fed) :])[-len(sequences) :]
            self._fed = whole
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
