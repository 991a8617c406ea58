"""The arguments that the contact commands share."""

import re
from enum import StrEnum
from typing import Annotated

import typer

from shimer.invites.invite import MOST_WEEKS_KEPT
from shimer.profile import FORMAT_VERSION

from ..engines import ENGINE_NAMES
from ..errors import InputError
from . import contact_text, terminal


class Side(StrEnum):
    maker = "maker"
    importer = "importer"


class Computer(StrEnum):
    first = "first"
    second = "second"


Name = Annotated[str, typer.Argument(help="Your name for the contact. It is never sent.")]
Engine = Annotated[
    str,
    typer.Option(
        metavar="|".join(ENGINE_NAMES),
        help="portable works between any two computers; llama.cpp only between like ones.",
    ),
]
Model = Annotated[
    str | None,
    typer.Option(
        help="Quick's model: a name from `shimer model list`, a GGUF file, or none.",
        show_default="the best that the sender has; in formats 1 and 2, gpt2",
    ),
]
StyleName = Annotated[
    str | None, typer.Option(help="A name from `shimer style list`.", show_default="voice")
]
Format = Annotated[
    int,
    typer.Option(
        min=1,
        max=FORMAT_VERSION,
        metavar="1|2|3",
        help="What to write. Release 1 reads only format 1, and release 2 only 1 and 2.",
    ),
]
ChosenSide = Annotated[
    Side | None,
    typer.Option(help="With an agreed passphrase, one of you takes each side. Decide together."),
]
Keep = Annotated[
    str | None,
    typer.Option(
        metavar="WEEKS|all",
        help="Erase each week's keys so many weeks later. Older posts then never open again, for "
        "you or for whoever takes this computer.",
    ),
]
Yes = Annotated[bool, typer.Option("--yes", "-y", help="Do not ask at a terminal.")]


def weeks_to_keep(given: str | None) -> int | None:
    """The protocol's number, in which 0 is all. Typed by a person, 0 might mean none."""
    if given is None:
        return None
    if given.strip().lower() in ("all", "forever"):
        return 0
    if not (re.fullmatch("[0-9]{1,3}", given.strip()) and 1 <= int(given) <= MOST_WEEKS_KEPT):
        raise InputError(f"Give a number of weeks from 1 to {MOST_WEEKS_KEPT}, or all.")
    return int(given)


def ask_first(question: str, yes: bool) -> None:
    """Before what cannot be undone. A script is not asked."""
    if terminal.can_confirm() and not yes and not terminal.confirm(question):
        raise InputError("Nothing was changed.")


def ask_side() -> Side | None:
    """A side is never assumed, since two people who both pressed Enter would have the same."""
    if not terminal.interactive():
        return None
    answer = contact_text.ask_side()
    return Side(answer) if answer else None
