"""Commands in processes forked from one that has done the imports, which are most of their time."""

import multiprocessing
import os
import sys
import tempfile
from pathlib import Path
from subprocess import CompletedProcess

from shimerd.cli import main

_COMMANDS = ["commands", "contact", "doctor", "hide", "locking", "reveal", "style", "vault"]
_FORKS = multiprocessing.get_context("forkserver")
# Nothing here may read a setting as it is imported, as huggingface_hub and `engines.native` do.
_FORKS.set_forkserver_preload(
    [
        *("pytest", "llama_cpp", "zxcvbn", "shimerd.client", "shimerd.engines.portable"),
        *(f"shimerd.cli.{name}" for name in _COMMANDS),
    ]
)
_STREAMS = {"stdin": "r", "stdout": "w", "stderr": "w"}


def run(arguments, stdin, env, timeout):
    """As `subprocess.run` would run `shimer`, with its output captured as bytes."""
    with tempfile.TemporaryDirectory() as folder:
        given, *outputs = (Path(folder, name) for name in _STREAMS)
        given.write_bytes(stdin)
        command = ["shimer", *arguments]
        child = _FORKS.Process(target=_child, args=(command, env, folder))
        child.start()
        child.join(timeout)
        status = child.exitcode
        child.kill()
        return CompletedProcess(command, status, *(file.read_bytes() for file in outputs))


def _child(command, env, folder):
    os.setsid()
    os.environ.clear()
    os.environ.update(env)
    for descriptor, (name, mode) in enumerate(_STREAMS.items()):
        setattr(sys, name, Path(folder, name).open(mode))  # noqa: SIM115
        os.dup2(getattr(sys, name).fileno(), descriptor)  # for what native code writes
    sys.argv = command
    main()
