"""Talking to the user. Results go to stdout, and everything else to stderr."""

import io
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Annotated, TextIO

import typer

from ..errors import StorageError
from ..protocol.answers import OnStep, Step
from . import tty
from .foreign import inline as inline
from .foreign import printable as printable
from .foreign import quoted

if TYPE_CHECKING:
    from .bars import Bar
    from .editor import Kind

_MAX_TYPED_BYTES = 2 * 2**20  # The editor slows down long before a file would be too large.

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]

_STAGES = {
    "queue": "Waiting for other work to end",
    "wait": "Waiting for another download",
    "download": "Downloading the model",
    "convert": "Converting the model",
    "check": "Checking",
    "load": "Loading the model",
    "prompt": "Preparing the voice",
    "compress": "Compressing",
    "write": "Writing",
    "propose": "Proposing other words",
    "solve": "Choosing the swaps",
    "search": "Searching",
    "decompress": "Decompressing",
}
_bars: list["Bar"] = []


def prepare_streams() -> None:
    """Write UTF-8 whatever the locale, with no newline translation, even with no console."""
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "r" if name == "stdin" else "w"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def interactive() -> bool:
    """Whether someone is there to type an answer."""
    return sys.stdin.isatty() and sys.stderr.isatty()


def can_confirm() -> bool:
    """Whether someone is there to say yes or no, even if stdin carries an invite or the like."""
    return interactive() or (sys.stderr.isatty() and tty.has_terminal())


def can_ask_passphrase() -> bool:
    """Passphrases are read from the terminal itself, so stdin may be a pipe."""
    return sys.stderr.isatty()


def say(text: str = "") -> None:
    """Tell the user something, on stderr."""
    _clear_bar()
    # A daemon can outlive its terminal, and there is then nobody to tell.
    with suppress(OSError):
        try:
            print(printable(text), file=sys.stderr, flush=True)
        except BrokenPipeError:
            _discard(sys.stderr)


def say_each(notes: Iterable[str]) -> None:
    for note in notes:
        say(note)


def emit(text: str, end: str = "\n", *, listing: bool = False) -> None:
    """Write a result: exactly to a pipe or a file, and harmlessly to a terminal.

    A `listing` only informs, so a reader such as `head` may stop early. Anything else, such as a
    post, a secret or an invite, must arrive whole, or the command fails.
    """
    if sys.stdout.isatty():
        text, end = printable(text), end or "\n"
    _clear_bar()
    with _writing_result(listing):
        print(text, end=end, flush=True)


def emit_bytes(data: bytes) -> None:
    with _writing_result(listing=False):
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()


@contextmanager
def _writing_result(listing: bool) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        _discard(sys.stdout)
        is_closed = isinstance(error, BrokenPipeError)
        if not (is_closed and listing):
            why = "the program that reads it stopped early" if is_closed else error.strerror
            raise StorageError(
                f"Could not write the result: {why}. Check where the output goes."
            ) from None


def _discard(stream: TextIO) -> None:
    """Otherwise Python would try to write again as it exits, and change the exit status."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def say_quoted(text: str) -> None:
    """Show what someone else wrote, on stderr, behind a bar."""
    say(quoted(text, columns(sys.stderr)))


def emit_quoted(text: str, end: str = "\n") -> None:
    """Write a result that someone else wrote: behind a bar on a terminal, and else exactly."""
    emit(quoted(text, columns(sys.stdout)) if sys.stdout.isatty() else text, end)


def columns(stream: TextIO) -> int:
    try:
        return os.get_terminal_size(stream.fileno()).columns or 80
    except (OSError, ValueError):
        return 80


def emit_json(value: object, *, listing: bool = False) -> None:
    emit(json.dumps(value), listing=listing)


def emit_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Aligned columns, one line a row, never wrapped or cut."""
    from rich.cells import cell_len

    lines = [[inline(cell) for cell in row] for row in (headings, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = (cell + " " * (w - cell_len(cell)) for cell, w in zip(line, widths, strict=True))
        emit("  ".join(cells).rstrip(), listing=True)


def confirm(question: str) -> bool:
    """Ask for a yes or a no. With nobody to ask, the answer is no."""
    if not can_confirm():
        return False
    try:
        return _edit("line", "[y/N] ", question).strip().lower() in ("y", "yes")
    except EOFError:
        return False


def read_line(prompt: str) -> str:
    """One line, from the terminal itself. EOFError means that the user gave up."""
    return _edit("line", prompt)


def read_typed(what: str) -> str:
    """Any number of lines, from the terminal itself. EOFError means that it was closed."""
    return _edit("text", "", f"Type or paste {what}, then press Enter and Ctrl-D.")


def read_unseen(prompt: str) -> str:
    """A passphrase, from the terminal itself. EOFError means that the user gave up."""
    while "\n" in (typed := _edit("passphrase", prompt).strip("\n")):
        say("That was several lines, so none of it was used. Give the passphrase as one line.")
    return typed


def _edit(kind: "Kind", prompt: str, announcement: str = "") -> str:
    # The terminal is captured first, since the user may paste while the editor loads.
    with tty.captured() as capture:
        from .editor import edit

        _clear_bar()
        return edit(capture, kind, announcement, prompt, _MAX_TYPED_BYTES)


def stage_name(stage: str) -> str:
    return _STAGES.get(stage, "Working")


@contextmanager
def steps() -> Iterator[OnStep]:
    """Yield a listener that shows a bar, and the post so far. Both are cleared afterwards.

    Without a terminal only downloads are reported, a line for each tenth.
    """
    if not sys.stderr.isatty():
        yield _download_lines()
        return

    from .bars import Bar

    def show(step: Step) -> None:
        which = f" post {step.part} of {step.parts}" if step.parts > 1 else ""
        bar.show(stage_name(step.stage) + which, step.fraction, step.text)

    # It is drawn only at the first step, so that a passphrase can be asked for before that.
    _bars.append(bar := Bar())
    try:
        yield show
    finally:
        _clear_bar()
        _bars.remove(bar)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """As `steps`, for a stage and its fraction."""
    with steps() as show:
        yield lambda stage, fraction: show(Step(stage, fraction))


def _clear_bar() -> None:
    """Make way for other output, or a question. The next step brings the bar back."""
    for bar in _bars:
        if bar.live.is_started:
            bar.stop()


def _download_lines() -> OnStep:
    reported = set()

    def show(step: Step) -> None:
        tenth = int(step.fraction * 10)
        if step.stage == "download" and tenth not in reported:
            reported.add(tenth)
            say(f"{stage_name(step.stage)}: {tenth * 10}%")

    return show
