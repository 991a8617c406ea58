"""The `shimer` command on a real pseudo-terminal."""

import contextlib
import io
import os
import termios

import pexpect
from pexpect.fdpexpect import fdspawn

from tests.support.daemon import PATIENCE
from tests.support.forked import Forked


class Terminal(fdspawn):
    def __init__(self, descriptor, process):
        super().__init__(descriptor, timeout=PATIENCE, encoding="utf-8", use_poll=True)
        self._process = process
        self.logfile_read = io.StringIO()

    def answer(self, question, line):
        self.expect_exact(question)
        self.sendline(line)

    def press(self, question, letter):
        """Press Ctrl and a letter."""
        self.expect_exact(question)
        self.send(chr(ord(letter) & 0x1F))

    @property
    def screen(self):
        """All that has been shown so far, echoed typing included."""
        return self.logfile_read.getvalue().replace("\r\n", "\n")

    def finish(self):
        """The exit status."""
        self.expect(pexpect.EOF)
        return self._process.wait(PATIENCE)


@contextlib.contextmanager
def at_terminal(user, *arguments, stdin=None, stdout=None, columns=100, plant=""):
    """`stdin` and `stdout` are files, in place of the keyboard and the screen. See `Forked`."""
    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (50, columns))
    name = os.ttyname(theirs)
    env = {name: value for name, value in user.env.items() if name not in ("COLUMNS", "LINES")}
    env["TERM"] = "xterm-256color"
    files = stdin or name, stdout or name, name
    process = Forked([*map(str, arguments)], env, files, plant=plant, terminal=theirs)
    try:
        yield Terminal(ours, process)
    finally:
        process.kill()
        os.close(ours)
