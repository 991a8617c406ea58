"""`shimer style`: the ways in which covers can be written."""

import re
from pathlib import Path
from typing import Annotated

import typer

from ..contacts.names import clean_name
from ..protocol import answers
from . import inputs, terminal
from .services import Route, request

app = typer.Typer(help="List styles, and make your own from sample posts.")

Name = Annotated[str, typer.Argument(help="The style's name.")]


@app.command()
def add(
    name: Name,
    file: Annotated[
        Path | None, typer.Argument(help="A text file of sample posts. Without it, stdin.")
    ] = None,
    paragraphs: Annotated[
        bool, typer.Option("--paragraphs", help="A post runs on until a blank line.")
    ] = False,
) -> None:
    """Make a style from sample posts, one on each line.

    The style's name and samples travel in the invite of every contact made with it.
    """
    name = clean_name(name)
    text = "\n".join(inputs.read_text("your sample posts, one on each line", file).splitlines())
    pieces = re.split(r"\n\s*\n" if paragraphs else "\n", text)
    samples = [" ".join(piece.split()) for piece in pieces if piece.strip()]
    made = request(answers.Style, "styles.add", name=name, samples=samples)
    terminal.say(f'Made the style "{name}". Choose it for a new contact with --style.')
    terminal.say_each(made.notes)


@app.command("list")
def list_styles(
    as_json: terminal.AsJson = False,
) -> None:
    """List the built-in styles and your own."""
    with Route() as route:
        notes = route.call(answers.Contacts, "contacts.list").notes
        listed = route.call(answers.Styles, "styles.list").styles
    if as_json:
        terminal.emit_json(
            {"styles": [style.model_dump(exclude={"notes"}) for style in listed]}, listing=True
        )
    else:
        terminal.emit_table(("Name", "Kind", "About"), ((s.name, _kind(s), s.note) for s in listed))
    terminal.say_each(notes)


@app.command()
def remove(name: Name) -> None:
    """Remove a style of your own. Contacts made with it keep working."""
    request(answers.Answer, "styles.remove", name=name)
    terminal.say(f'Removed the style "{name}".')


def _kind(style: answers.Style) -> str:
    if style.default:
        return "built in, the default"
    return "built in" if style.builtin else "your own"
