"""`shimer settings`: the idle lock, and the models to use unless told otherwise."""

from typing import Annotated

import typer

from ..protocol.answers import Settings
from . import terminal
from .services import is_open_in_daemon, model_spec, open_vault, request


def settings(
    idle_minutes: Annotated[
        float | None,
        typer.Option(metavar="N", help="Lock an unused passphrase vault after this; 0 for never."),
    ] = None,
    guide: Annotated[
        str | None, typer.Option(metavar="MODEL", help='The guide, by name or path; "" for none.')
    ] = None,
    guide_style: Annotated[
        str | None,
        typer.Option(metavar="STYLE", help='A style of your own to show the guide; "" for none.'),
    ] = None,
    writer: Annotated[
        str | None,
        typer.Option(metavar="MODEL", help='For --way topic and own; "" for the best installed.'),
    ] = None,
    as_json: terminal.AsJson = False,
) -> None:
    """Show the settings, after changing those given. A running daemon follows at once.

    Changing one needs the vault to be open.
    """
    given = {"idle_minutes": idle_minutes, "guide": model_spec(guide), "guide_style": guide_style}
    now = request(Settings, "settings.set", **given, writer=model_spec(writer))
    if as_json:
        terminal.emit_json(now.model_dump(), listing=True)
        return
    known = now.guide_style or guide_style is not None or is_open_in_daemon()
    no_style = "(none)" if known or open_vault().read_if_open() else "(the vault is locked)"
    rows = [
        ("--idle-minutes", f"{now.idle_minutes:g}" if now.idle_minutes else "0 (never)"),
        ("--guide", now.guide or "(none)"),
        ("--guide-style", now.guide_style or no_style),
        ("--writer", now.writer or "(the best installed)"),
    ]
    terminal.emit_table(("Setting", "Value"), rows)
