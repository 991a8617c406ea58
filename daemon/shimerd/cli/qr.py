"""A QR code in block characters, two of its rows to each line."""

import shutil
import sys

from ..errors import InputError
from . import terminal

_QUIET_ZONE = 4
_BLOCKS = {"00": " ", "10": "▀", "01": "▄", "11": "█"}


def show(rows: list[str]) -> None:
    """Write the code to stdout. `rows` hold 1 for a dark module and 0 for a light one."""
    lines = _lines(rows)
    if not sys.stdout.isatty():
        terminal.emit("\n".join(lines))
        return
    columns = shutil.get_terminal_size().columns
    if len(lines[0]) > columns:
        raise InputError(
            f"This QR code needs {len(lines[0])} columns, and the terminal has {columns}. Widen "
            "the window or make the font smaller, and try again."
        )

    from rich.console import Console

    # Black on white whatever the theme, since many scanners cannot read an inverted code.
    console = Console(no_color=False, highlight=False, soft_wrap=True)
    for line in lines:
        console.print(line, style="#000000 on #ffffff")


def _lines(rows: list[str]) -> list[str]:
    margin = "0" * _QUIET_ZONE
    blank = [margin + "0" * len(rows) + margin] * _QUIET_ZONE
    # A code has an odd number of rows, so one more blank row completes the last pair.
    padded = [*blank, *(margin + row + margin for row in rows), *blank, blank[0]]
    return [
        "".join(_BLOCKS[upper + lower] for upper, lower in zip(top, bottom, strict=True))
        for top, bottom in zip(padded[::2], padded[1::2], strict=True)
    ]
