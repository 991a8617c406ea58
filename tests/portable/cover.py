"""Stored covers, one of each format, read through the whole library but without llama.cpp.

They stand for posts already published, so they are never written again.
"""

import functools
import hashlib
import json
import re
import struct
from contextlib import closing
from pathlib import Path

import shimer
from shimerd.engines.portable import PortableEngine

_FOLDER = Path(__file__).resolve().parents[1] / "vectors"
PATHS = {1: _FOLDER / "logits-cover.json", 2: _FOLDER / "logits-cover-2.json"}
SECRET = "Meet at the mill at 9"
# Short, because each token takes almost half a second under emulation.
_STYLE = shimer.Style("", "Rain again, so I made soup.\n\nOur bus was late today.\n")


def contact(file, version):
    profile = shimer.Profile(file.sha256, "portable", _STYLE, version=version)
    return shimer.Contact("", bytes(range(32)), profile)


def read_stored_covers(file, engine_class=PortableEngine, versions=PATHS):
    """The secrets that the stored covers hold."""
    vectors = {version: json.loads(PATHS[version].read_bytes()) for version in versions}
    with closing(engine_class(file, StoredTokenizer(file.path, vectors.values()))) as engine:
        return [
            secret
            for version, vector in vectors.items()
            for secret in _secrets(engine, contact(file, version), vector["cover"])
        ]


class StoredTokenizer:
    """Answers what llama.cpp's tokenizer answered when the cover was made, and nothing else."""

    prefix = ()

    def __init__(self, path, vectors):
        self._pieces = _gpt2_pieces(path)
        assert {vector["pieces"] for vector in vectors} == {_digest(self._pieces)}
        self.vocabulary_size = len(self._pieces)
        # Tokens spell the text that they came from, so only they are stored.
        stored = [answer for vector in vectors for answer in vector["answers"].split()]
        answers = [[*map(int, answer.split("+"))] for answer in stored]
        self._answers = {b"".join(map(self.token_bytes, each)): each for each in answers}

    def tokenize(self, text):
        return list(self._answers[text.encode()])

    def token_bytes(self, token):
        return self._pieces[token]

    def close(self):
        pass


@functools.cache
def _gpt2_pieces(path):
    """The file spells each byte as a printable character. Its last token is special."""
    printable = [*range(33, 127), *range(161, 173), *range(174, 256)]
    others = [byte for byte in range(256) if byte not in printable]
    to_bytes = {256 + index: byte for index, byte in enumerate(others)}
    with path.open("rb") as file:
        file.seek(re.search(rb"tokenizer\.ggml\.tokens", file.read(1 << 22)).end())
        _, _, count = struct.unpack("<IIQ", file.read(16))
        names = [file.read(int.from_bytes(file.read(8), "little")) for _ in range(count - 1)]
    return [*(name.decode().translate(to_bytes).encode("latin-1") for name in names), b""]


def _digest(pieces):
    return hashlib.sha256(repr(pieces).encode()).hexdigest()


def _secrets(engine, friend, cover):
    return [message.secret for message in shimer.reveal(engine, [friend], cover).messages]
