"""The `shimer` command on a real pseudo-terminal."""

import contextlib
import io

import pexpect

from tests.support.daemon import COMMAND, PATIENCE


class Terminal:
    def __init__(self, child):
        self._child = child
        self._screen = child.logfile_read = io.StringIO()

    def answer(self, question, line):
        self._child.expect_exact(question)
        self._child.sendline(line)

    def press(self, question, letter):
        """Press Ctrl and a letter."""
        self._child.expect_exact(question)
        self._child.sendcontrol(letter)

    @property
    def screen(self):
        """All that has been shown so far, echoed typing included."""
        return self._screen.getvalue().replace("\r\n", "\n")

    def finish(self):
        """The exit status."""
        self._child.expect(pexpect.EOF)
        return self._child.wait()


@contextlib.contextmanager
def at_terminal(user, *arguments, stdin=None, columns=100):
    """With `stdin`, a file is read in place of the keyboard."""
    command = [*COMMAND, *map(str, arguments)]
    if stdin:
        command = ["sh", "-c", 'exec "$@" < "$0"', str(stdin), *command]
    env = {name: value for name, value in user.env.items() if name not in ("COLUMNS", "LINES")}
    with pexpect.spawn(
        command[0],
        command[1:],
        env=env | {"TERM": "xterm-256color"},
        encoding="utf-8",
        timeout=PATIENCE,
        dimensions=(50, columns),
    ) as child:
        yield Terminal(child)
