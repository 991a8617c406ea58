"""`shimer extension`: where the browser extension is, and its packages for the stores."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import ExtensionError
from ..launcher.extension import STORES, extension_folder, package, read_manifest
from ..launcher.ids import is_firefox_id

__all__ = ["extension", "extension_folder"]
from . import terminal


def extension(
    build: Annotated[
        bool, typer.Option("--zip", help="Build the Chromium and Firefox store packages.")
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER", help="Where --zip puts them, instead of the current folder."
        ),
    ] = None,
    firefox_id: Annotated[
        str | None,
        typer.Option(metavar="ID", help="An add-on id of your own for --zip, for Mozilla to sign."),
    ] = None,
) -> None:
    """Print the folder to load into the browser."""
    if not build:
        if output or firefox_id:
            flag = "--output" if output else "--firefox-id"
            raise typer.BadParameter("it only works with --zip.", param_hint=flag)
        terminal.emit(str(extension_folder()), listing=True)
        return
    if firefox_id is not None and not is_firefox_id(firefox_id):
        raise typer.BadParameter("write it like name@example.org.", param_hint="--firefox-id")
    destination = (output or Path()).resolve()
    try:
        destination.mkdir(parents=True, exist_ok=True)
        for store in STORES:
            path = destination / f"shimer-{read_manifest()['version']}-{store}.zip"
            path.write_bytes(package(store, firefox_id))
            terminal.emit(str(path), listing=True)
    except OSError as error:
        raise ExtensionError(
            f"Cannot write the packages to {destination}: {error.strerror}. "
            "Choose another folder with --output."
        ) from error
    terminal.say(
        "A package that is installed under another id needs `shimer setup --extension-id ID`."
    )
