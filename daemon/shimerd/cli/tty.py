"""The terminal's own line buffer, which must be off whenever something may be pasted.

While it is on, the system cuts a long line without a sign: Linux at 4,095 bytes, macOS near 1,024.
This module imports little, since `main` calls it before anything else. On Windows it does nothing.
"""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

_READS_TEXT = (["hide"], ["reveal"], ["contact", "import"], ["style", "add"])
# With this many bytes waiting, the system may have dropped some. Linux fills the last byte of its
# buffer only while it is dropping.
_FULL_BUFFER = 4096 if sys.platform == "linux" else 1020
_PASTE_GAP = 0.1  # seconds; the pieces of one paste arrive closer together than this
_MAX_DISCARDED_READS = 20_000


class Capture:
    """The terminal with its echo and line buffer off. Nothing is read from it here."""

    def __init__(self) -> None:
        self.descriptor = 0 if os.isatty(0) else _open_terminal()
        self.typed_ahead = 0
        """How many of the waiting bytes went through the line buffer."""
        if sys.platform == "win32":
            return
        import fcntl
        import termios

        self._before = termios.tcgetattr(self.descriptor)
        modes = termios.tcgetattr(self.descriptor)
        modes[0] &= ~termios.ICRNL
        modes[3] &= ~(termios.ICANON | termios.ECHO)
        modes[6][termios.VMIN], modes[6][termios.VTIME] = 1, 0
        termios.tcsetattr(self.descriptor, termios.TCSANOW, modes)
        if self._before[3] & termios.ICANON:
            waiting = fcntl.ioctl(self.descriptor, termios.FIONREAD, bytes(4))
            self.typed_ahead = int.from_bytes(waiting, sys.byteorder)

    @property
    def lost_input(self) -> bool:
        """Whether a line was cut before the buffer could be turned off."""
        return self.typed_ahead >= _FULL_BUFFER

    def discard(self) -> None:
        """Drop what is waiting, and the rest of a paste that is still arriving."""
        if sys.platform == "win32":
            import msvcrt

            while msvcrt.kbhit():
                msvcrt.getwch()
            return
        for _ in range(_MAX_DISCARDED_READS):
            if not (has_input(self.descriptor, _PASTE_GAP) and os.read(self.descriptor, 4096)):
                break

    def close(self) -> None:
        if sys.platform != "win32":
            import termios

            with suppress(termios.error):  # The terminal may have been closed.
                termios.tcsetattr(self.descriptor, termios.TCSANOW, self._before)
            if self.descriptor:
                os.close(self.descriptor)


_early: list[Capture] = []
_prompted = False


@contextmanager
def guarding(arguments: Sequence[str]) -> Iterator[None]:
    """Keep what is pasted while a command starts, and keep what it leaves unread from the shell."""
    reads_text = any(list(arguments[: len(words)]) == words for words in _READS_TEXT)
    elsewhere = any(word.split("=")[0] in ("--file", "--help", "-h") for word in arguments)
    if reads_text and not elsewhere and _in_foreground(0):
        _early.append(Capture())
    try:
        yield
    finally:
        if _early or _prompted:
            _discard_unread()


def release() -> None:
    """The command's text comes from a file, so what was typed ahead is not meant for it."""
    while _early:
        _early.pop().close()


@contextmanager
def captured() -> Iterator[Capture]:
    """The terminal, for the length of one prompt."""
    global _prompted
    capture = _early.pop() if _early else Capture()
    _prompted = True
    try:
        yield capture
    finally:
        capture.close()


def has_terminal() -> bool:
    """Whether the process has a controlling terminal, whatever its streams are."""
    try:
        os.close(os.open("CONIN$" if sys.platform == "win32" else "/dev/tty", os.O_RDWR))
    except OSError:
        return False
    return True


def has_input(descriptor: int, patience: float) -> bool:
    import select

    return bool(select.select([descriptor], [], [], patience)[0])


def _discard_unread() -> None:
    """Otherwise the shell would run the unread lines of a paste, and keep them in its history."""
    descriptor = 0 if os.isatty(0) else 2
    if sys.platform == "win32" or _in_foreground(descriptor):
        with suppress(OSError), captured() as capture:
            capture.discard()


def _open_terminal() -> int:
    if sys.platform == "win32":
        return 0
    try:
        return os.open("/dev/tty", os.O_RDWR)
    except OSError:
        return os.dup(2)  # A process with no controlling terminal can still have one as stderr.


def _in_foreground(descriptor: int) -> bool:
    """A job in the background is stopped if it changes the terminal's modes."""
    if sys.platform == "win32":
        return False
    try:
        return os.tcgetpgrp(descriptor) == os.getpgrp()
    except OSError:
        return False
