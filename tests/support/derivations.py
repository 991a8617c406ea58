"""Slow results that depend only on their arguments, which tests therefore work out only once.

The ids of chains, the estimates and word lists that judge a passphrase, and whether a model's
vocabulary can be read are kept for one run. Argon2id's keys depend on none of Shimer's code, so
they are kept from run to run. The workers and the commands that they fork share all of these. A
fresh `shimer` does all its own work.
"""

import hashlib
import os
import pickle
import tempfile
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

import cryptography
from cryptography.hazmat.primitives.kdf.argon2 import Argon2id

from shimer import Invite
from shimerd.contacts import passphrases
from shimerd.contacts.guessing import languages
from shimerd.engines.trial import try_vocabulary
from shimerd.service import models
from shimerd.vault import envelope

_VARIABLE = "SHIMER_TEST_DERIVATIONS"
_KEYS = Path(__file__).parents[2] / ".cache" / f"test-keys-{cryptography.__version__}"
_CHAIN_ID, _GUESSES = Invite.chain_id, passphrases._guesses
_LISTS = {name: getattr(languages, name) for name in ("common_words", "series")}


@cache
def _directory():
    return tempfile.TemporaryDirectory(prefix="derivations-")


def shared_folder():
    """The run's results. The first call makes it, and workers that start later inherit its name."""
    if _VARIABLE not in os.environ:
        os.environ[_VARIABLE] = _directory().name
        _KEYS.mkdir(parents=True, exist_ok=True)
    return os.environ[_VARIABLE]


def _recalled(folder, key, work):
    path = Path(folder, hashlib.sha256(repr(key).encode()).hexdigest())
    with suppress(FileNotFoundError, EOFError):  # A power cut can leave a file empty.
        return pickle.loads(path.read_bytes())
    result = work()
    with suppress(OSError):  # Some tests leave no room on the disk.
        (draft := Path(folder, os.urandom(8).hex())).write_bytes(pickle.dumps(result))
        draft.replace(path)
    return result


class _Remembering:
    """A stand-in for the class `Argon2id`."""

    def __init__(self, **settings):
        self._settings = settings

    def derive(self, text):
        settings = self._settings
        return _recalled(_KEYS, (settings, text), lambda: Argon2id(**settings).derive(text))


def remember(folder, put=setattr):
    """Make this process keep the run's results in `folder`, and use those that are there."""
    recalled = partial(_recalled, folder)

    def listing(name):
        return cache(lambda language: recalled((name, language), lambda: _LISTS[name](language)))

    def chain_id(invite):
        links = invite.links
        return recalled((links.week, links.maker, links.importer), lambda: _CHAIN_ID(invite))

    put(Invite, "chain_id", chain_id)
    put(envelope, "Argon2id", _Remembering)
    put(passphrases, "Argon2id", _Remembering)
    put(passphrases, "_guesses", lambda text: recalled(("guesses", text), lambda: _GUESSES(text)))
    put(models, "try_vocabulary", lambda file: recalled(file.sha256, lambda: try_vocabulary(file)))
    for name in _LISTS:
        put(languages, name, listing(name))
