"""Reads a GGUF file's metadata and the places of its tensors, but not its vocabulary."""

import struct
from pathlib import Path
from typing import Any, Literal

import gguf
import numpy as np
from numpy.typing import DTypeLike, NDArray

UNREADABLE = (ValueError, LookupError, OverflowError, RecursionError, struct.error)
"""What reading a damaged file raises."""

_LENGTH = struct.Struct("<Q")
_CHUNK = 1 << 16


class Reader(gguf.GGUFReader):
    """Differs from gguf's reader in two ways.

    It steps over long arrays, on which gguf would spend seconds and hundreds of megabytes. They
    hold the vocabulary, which only the tokenizer needs.

    It never touches gguf's memory map of the file, because touching a map whose file has been cut
    short ends the process. Callers must likewise use only the shape and type of a tensor's `data`,
    and read its values from the file, at `data_offset`.
    """

    _LONG = 1000

    def __init__(self, path: Path) -> None:
        self._in_metadata = True
        with path.open("rb") as self._file:
            super().__init__(path)

    def _get(
        self,
        offset: int,
        dtype: DTypeLike,
        count: int = 1,
        override_order: Literal["I", "S", "<"] | None = None,
    ) -> NDArray[Any]:
        if not self._in_metadata:
            return super()._get(offset, dtype, count, override_order)
        kind = np.dtype(dtype).newbyteorder(override_order or self.byte_order)
        start = self._file.seek(self._within_file(offset))
        # A damaged count must not make it set aside more memory than the file has bytes.
        size = min(kind.itemsize * int(count), len(self.data) - start)
        return np.frombuffer(self._file.read(size), kind)

    def _get_field_parts(
        self, orig_offs: int, raw_type: int
    ) -> tuple[int, list[NDArray[Any]], list[int], list[gguf.GGUFValueType]]:
        if int(raw_type) == gguf.GGUFValueType.ARRAY and self.byte_order == "I":
            start = self._within_file(orig_offs)
            self._file.seek(start)
            kind, count = struct.unpack("<IQ", self._file.read(12))
            if count > self._LONG:
                end = self._end_of_array(kind, count)
                # gguf asks only for the size of the part.
                return end - start, [np.broadcast_to(np.uint8(0), end - start)], [], []
        return super()._get_field_parts(orig_offs, int(raw_type))

    def _build_tensors(self, start_offs: int, fields: list[gguf.ReaderField]) -> None:
        self._in_metadata = False
        super()._build_tensors(start_offs, fields)

    def _end_of_array(self, kind: int, count: int) -> int:
        """Where the array ends whose first item is next in the file."""
        start = self._file.tell()
        if kind != gguf.GGUFValueType.STRING:
            item = np.dtype(self.gguf_scalar_to_np[gguf.GGUFValueType(kind)]).itemsize
            return self._within_file(start + count * item)
        at, last, chunk = 0, -1, b""
        for _ in range(count):
            if at > last:
                start = self._file.seek(self._within_file(start + at))
                chunk = self._file.read(_CHUNK)
                at, last = 0, len(chunk) - _LENGTH.size
            at += _LENGTH.size + _LENGTH.unpack_from(chunk, at)[0]
        return self._within_file(start + at)

    def _within_file(self, offset: int) -> int:
        if offset > len(self.data):
            raise ValueError("its metadata runs past its end")
        return int(offset)
