"""`shimer pair` and `shimer pairing`: which browsers may use the daemon."""

import time
from typing import Annotated

import typer

from ..server.pairings import Pairings
from ..system.paths import home_dir
from . import terminal

app = typer.Typer(help="List and revoke the browsers that may use the daemon.")


def pair() -> None:
    """Print a code that pairs one browser with the daemon."""
    terminal.emit(Pairings(home_dir()).new_code())
    terminal.say("Paste that code into the extension's window. It works once, within 24 hours.")


@app.command("list")
def list_pairings(
    as_json: terminal.AsJson = False,
) -> None:
    """List the pairings."""
    pairings = Pairings(home_dir()).all()
    if as_json:
        shown = {"id", "client", "created"}
        terminal.emit_json(
            {"pairings": [p.model_dump(include=shown) for p in pairings]}, listing=True
        )
    elif pairings:
        rows = [
            (p.id, p.client, time.strftime("%Y-%m-%d %H:%M", time.localtime(p.created)))
            for p in pairings
        ]
        terminal.emit_table(("ID", "Client", "Paired"), rows)
    else:
        terminal.say("Nothing is paired. `shimer pair` prints a code for the extension.")


@app.command()
def revoke(
    pairing: Annotated[str, typer.Argument(metavar="ID", help="From `shimer pairing list`.")],
) -> None:
    """End a pairing, and all unused codes. A running daemon closes its connections."""
    Pairings(home_dir()).revoke(pairing)
    terminal.say("The pairing is revoked.")
