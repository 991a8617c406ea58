"""Ctrl-C and SIGTERM unwind a command, so that files are tidied and a daemon's work cancelled."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import NoReturn


class _Signalled(SystemExit):
    """Typer would catch KeyboardInterrupt, and a prompt's event loop nearly anything else."""


_received: list[int] = []


@contextmanager
def unwinding() -> Iterator[None]:
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _unwind)
    try:
        yield
    except _Signalled as signalled:
        number = signalled.args[0]
        print("\nInterrupted." if number == signal.SIGINT else "Terminated.", file=sys.stderr)
        sys.exit(128 + number)


def has_come() -> bool:
    """Whether a signal has told the process to end."""
    return bool(_received)


@contextmanager
def overriding() -> Iterator[None]:
    """Code that a signal cuts short can fail as it tidies up. Then the signal is what happened."""
    try:
        yield
    finally:
        if _received:
            raise _Signalled(_received[0])


def _unwind(number: int, frame: FrameType | None) -> NoReturn:
    signal.signal(number, signal.SIG_DFL)  # A second one ends the process at once.
    _received.append(number)
    raise _Signalled(number)
