"""Commands in processes forked from one that has done the imports, which are most of their time."""

import fcntl
import multiprocessing
import os
import signal
import sys
import termios
from contextlib import suppress
from functools import cache
from multiprocessing import forkserver
from multiprocessing.connection import Connection
from pathlib import Path
from subprocess import TimeoutExpired
from unittest.mock import patch

from shimerd.cli import main
from tests.support.clock import IdleClock
from tests.support.scenes import Setup
from tests.support.seeding import stop_working_ahead

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["tests.support.preloaded"])
_FIRST_ENVIRONMENT = dict(os.environ)


@cache
def _start_server():
    """The test that first needs it may have changed where models are kept."""
    with patch.dict(os.environ, _FIRST_ENVIRONMENT, clear=True):
        forkserver.ensure_running()


class Forked:
    """A running `shimer`, with the methods of `subprocess.Popen`. Its three streams are files.

    `plant` is code to run first. `terminal` is the descriptor of its controlling terminal, which
    is closed here.
    """

    def __init__(self, arguments, env, files, works_ahead=False, plant="", terminal=None):
        _start_server()
        held = terminal and Connection(terminal)  # This is how a descriptor reaches the child.
        work = arguments, env, files, Setup.next(), works_ahead, plant, held
        self._child = _FORKS.Process(target=_run, args=work, daemon=True)
        self._child.start()
        self.pid = self._child.pid
        if held:
            held.close()

    def poll(self):
        return self._child.exitcode

    def wait(self, timeout=None):
        self._child.join(timeout)
        if self.poll() is None:
            raise TimeoutExpired("shimer", timeout)
        return self.poll()

    def send_signal(self, number):
        if self.poll() is None:
            with suppress(ProcessLookupError):  # Its end may not have been reported yet.
                os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)

    def kill(self):
        self.send_signal(signal.SIGKILL)


def _run(arguments, env, files, setup, works_ahead, plant, terminal):
    setup.apply()
    if not works_ahead:
        stop_working_ahead()
    if arguments[:1] == ["serve"] and env.get("SHIMER_HOME"):
        IdleClock(Path(env["SHIMER_HOME"])).install()
    os.setsid()
    if terminal:
        fcntl.ioctl(terminal.fileno(), termios.TIOCSCTTY, 0)
    os.environ.clear()
    os.environ.update(env)
    for descriptor, (name, mode) in enumerate({"stdin": "r", "stdout": "a", "stderr": "a"}.items()):
        setattr(sys, name, open(files[descriptor], mode, buffering=1))  # noqa: SIM115
        os.dup2(getattr(sys, name).fileno(), descriptor)  # for what native code writes
    sys.argv = ["shimer", *arguments]
    exec(plant, {})
    main()
