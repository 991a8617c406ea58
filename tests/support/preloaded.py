"""What the fork server does once, so that each command and daemon that it forks need not.

Nothing here may keep a setting, as huggingface_hub and `engines.native` do when they are imported.
"""

import gc
from importlib import import_module

from benchmarks.engines.files import gpt2
from shimer.carriers.words import words_of
from shimer.envelope.packing import pack
from shimerd.contacts.passphrases import strength
from shimerd.engines.portable import self_check
from shimerd.protocol.answers import Answer
from shimerd.protocol.params import Params
from tests.support.logits import kept_network

_COMMANDS = ["contact", "doctor", "hide", "locking", "reveal", "serve", "style", "vault"]
_COMMANDS += ["bars", "editor", "picker", "reviewer", "commands"]
_MODULES = [
    *("tests.support.forked", "llama_cpp", "keyring", "filelock", "segno"),
    *("shimerd.client", "shimerd.server.daemon", "shimerd.engines.portable"),
    *(f"shimerd.cli.{name}" for name in _COMMANDS),
]


def _build_schemas(model):
    """Pydantic would build each of them at its first use in every process."""
    model.model_rebuild()
    for derived in model.__subclasses__():
        _build_schemas(derived)


gc.disable()
for name in _MODULES:
    import_module(name)
_build_schemas(Answer)
_build_schemas(Params)
# These fill the tables of letters, of packing, and of the English that makes a passphrase weak.
words_of("Hi")
pack("Hi")
strength("a walk in the park")
self_check()
kept_network(gpt2())
# A collection in a child would write to every object, and so copy all of the server's memory.
gc.freeze()
gc.enable()
