"""Slow results that depend only on their arguments, which tests therefore work out once in a run.

They are Argon2id's keys, the ids of chains, the estimates and word lists that judge a passphrase,
and whether a model's vocabulary can be read. The workers and the commands that they fork share
them. A fresh `shimer` does all its own work.
"""

import hashlib
import os
import pickle
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from cryptography.hazmat.primitives.kdf.argon2 import Argon2id

from shimer import Invite
from shimerd.contacts import passphrases
from shimerd.contacts.guessing import languages
from shimerd.engines.trial import try_vocabulary
from shimerd.service import models
from shimerd.vault import envelope

_VARIABLE = "SHIMER_TEST_DERIVATIONS"
_CHAIN_ID, _GUESSES = Invite.chain_id, passphrases._guesses
_LISTS = {name: getattr(languages, name) for name in ("common_words", "series")}


@cache
def _directory():
    return tempfile.TemporaryDirectory(prefix="derivations-")


def shared_folder():
    """The run's results. The first call makes it, and workers that start later inherit its name."""
    if _VARIABLE not in os.environ:
        os.environ[_VARIABLE] = _directory().name
    return os.environ[_VARIABLE]


def remember(folder, put=setattr):
    """Make this process keep its results in `folder`, and use those that are there."""

    def recalled(key, work):
        path = Path(folder, hashlib.sha256(repr(key).encode()).hexdigest())
        if path.exists():
            return pickle.loads(path.read_bytes())
        result = work()
        with suppress(OSError):  # Some tests leave no room on the disk.
            (draft := Path(folder, os.urandom(8).hex())).write_bytes(pickle.dumps(result))
            draft.replace(path)
        return result

    class Remembering:
        def __init__(self, **settings):
            self._settings = settings

        def derive(self, text):
            return recalled((self._settings, text), lambda: Argon2id(**self._settings).derive(text))

    def listing(name):
        return cache(lambda language: recalled((name, language), lambda: _LISTS[name](language)))

    def chain_id(invite):
        links = invite.links
        return recalled((links.week, links.maker, links.importer), lambda: _CHAIN_ID(invite))

    put(Invite, "chain_id", chain_id)
    put(envelope, "Argon2id", Remembering)
    put(passphrases, "Argon2id", Remembering)
    put(passphrases, "_guesses", lambda text: recalled(("guesses", text), lambda: _GUESSES(text)))
    put(models, "try_vocabulary", lambda file: recalled(file.sha256, lambda: try_vocabulary(file)))
    for name in _LISTS:
        put(languages, name, listing(name))
