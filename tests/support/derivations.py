"""Argon2id is slow on purpose, so tests derive each vault's key once, however often they open it.

A worker and the commands that it forks share results. A fresh `shimer` does all its own work.
"""

import hashlib
import os
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from cryptography.hazmat.primitives.kdf.argon2 import Argon2id


@cache
def _directory():
    return tempfile.TemporaryDirectory(prefix="derivations-")


def own_folder():
    """This worker's results, which go when it ends."""
    return Path(_directory().name)


def remembering(folder):
    """A stand-in for the class `Argon2id`, which keeps the real one's results in `folder`."""

    class Remembering:
        def __init__(self, **settings):
            self._settings = settings

        def derive(self, passphrase):
            path = folder / hashlib.sha256(repr((self._settings, passphrase)).encode()).hexdigest()
            if path.exists():
                return path.read_bytes()
            key = Argon2id(**self._settings).derive(passphrase)
            with suppress(OSError):  # some tests leave no room on the disk
                (draft := folder / os.urandom(8).hex()).write_bytes(key)
                draft.replace(path)
            return key

    return Remembering
