"""Finding this user's daemon, or starting one that outlives the launcher and the browser."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import IO

from ..errors import HandshakeError, LaunchError, NoDaemonError
from ..system import address
from ..system.address import Address
from ..system.files import LOCK_TIMEOUT, exclusive
from ..system.paths import home_dir

IDLE_MINUTES = 60
# A launcher that waits for this one's lock must not give up first.
START_SECONDS = LOCK_TIMEOUT - 3

_SERVE = ["-P", "-m", "shimerd", "serve", "--port", "0", "--exit-when-idle", str(IDLE_MINUTES)]
_SHOWN_BYTES = 1500


def running_daemon(*, of_any_release: bool = True) -> Address | None:
    """The note is believed only if what answers on its port proves its key."""
    if found := address.find(home_dir()):
        from ..client import Client  # It is slow to import, and a browser is waiting.

        try:
            with Client(found.port, bytes.fromhex(found.key)) as client:
                return found if of_any_release or not client.is_outdated else None
        except (NoDaemonError, HandshakeError):
            pass
    return None


def ensure_daemon() -> Address:
    """Launchers take turns, so that two browsers at once get one daemon."""
    with exclusive(home_dir() / "launcher"):
        return running_daemon(of_any_release=False) or _start()


def _start() -> Address:
    stale = address.find(home_dir())
    try:
        # The daemon's complaints go to a file with no name, which is gone when it exits.
        with tempfile.TemporaryFile() as log:
            daemon = _detached([sys.executable, *_SERVE], log)
            deadline = time.monotonic() + START_SECONDS
            while not (found := address.find(home_dir())) or found == stale:
                if daemon.poll() is not None:
                    raise LaunchError(f"The daemon could not start. {_cause(daemon, log)}")
                if time.monotonic() > deadline:
                    daemon.kill()
                    raise LaunchError(
                        f"The daemon did not start within {START_SECONDS:.0f} seconds. The "
                        "computer may be busy: try again."
                    )
                time.sleep(0.02)
            return found
    except OSError as error:
        raise LaunchError(
            f"The daemon could not start: {error.strerror}. Run `shimer doctor` in a terminal."
        ) from None


def _detached(command: list[str], log: IO[bytes]) -> subprocess.Popen[bytes]:
    """It holds none of the browser's pipes, and is not ended with the launcher."""

    def start(flags: int = 0) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=log,
            cwd=Path.home(),
            start_new_session=True,
            creationflags=flags,
        )

    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
        try:
            # Firefox kills the launcher's whole job. Some other jobs may not be left.
            return start(flags | subprocess.CREATE_BREAKAWAY_FROM_JOB)
        except PermissionError:
            return start(flags)
    return start()


def _cause(daemon: subprocess.Popen[bytes], log: IO[bytes]) -> str:
    log.seek(max(0, log.seek(0, os.SEEK_END) - _SHOWN_BYTES))
    lines = log.read().decode(errors="replace").strip().splitlines()
    said = "\n".join(line.removeprefix("Error: ") for line in lines[-4:])
    return said or f"It ended with status {daemon.returncode}. Run `shimer doctor` in a terminal."
