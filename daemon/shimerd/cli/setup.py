"""`shimer setup`: let the browsers start the daemon, or take that back."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from shimer import ShimerError

from ..launcher import browsers, registration
from ..launcher.browsers import Browser
from ..system import autostart
from ..system.paths import home_dir, models_dir
from . import terminal

_PAGES = {"Edge": "edge://extensions", "Brave": "brave://extensions"}


def setup(
    remove: Annotated[
        bool, typer.Option("--remove", help="Take it all back. The vault stays.")
    ] = False,
    add_ids: Annotated[
        list[str] | None,
        typer.Option(
            "--extension-id",
            metavar="ID",
            help="Also let in a copy of the extension that you packed or had signed. "
            "It is remembered.",
        ),
    ] = None,
    forget_ids: Annotated[
        list[str] | None,
        typer.Option("--forget-extension-id", metavar="ID", help="Shut such a copy out again."),
    ] = None,
) -> None:
    """Let your browsers start the daemon themselves.

    It also puts the extension and the `shimer` command in lasting places, and offers a model.
    """
    if remove and (add_ids or forget_ids):
        raise typer.BadParameter(
            "it takes back everything, so it cannot go with an id. To shut out one extension, "
            "use --forget-extension-id alone.",
            param_hint="--remove",
        )
    for line in _remove() if remove else _set_up(add_ids or [], forget_ids or []):
        terminal.emit(line, listing=True)


def _set_up(add_ids: list[str], forget_ids: list[str]) -> Iterator[str]:
    from ..launcher.rescue import rescue_vault
    from ..launcher.starting import running_daemon

    if rescued := rescue_vault():
        yield rescued
    report = registration.register(add_ids, forget_ids)
    yield "Written (`shimer setup --remove` takes it all back):"
    yield from (f"  {it}" for it in report.written)
    yield f"They run Shimer from {sys.prefix}, so leave that where it is."
    yield from report.notes
    if running_daemon():
        yield "A daemon is running, with the code and settings it had. `shimer stop` ends it."
    if browsers.has_tor_browser():
        yield "Tor Browser does not connect to this computer, so Shimer cannot work in it."
    if not (add_ids or forget_ids):
        yield from _offer_model()
    if not report.loads:
        yield "\nNo browser was set up. Start Chrome, Chromium, Edge, Brave or Firefox once, and"
        yield "run `shimer setup` again. Any other browser needs `shimer serve` and a pairing code."
        return
    yield "\nNow load the extension. Its window then opens, and leads you on."
    for browser, path in report.loads.items():
        yield from _loading_advice(browser, path)
    yield "\nThe folder may be hidden: paste its path (after Ctrl-L, or Cmd-Shift-G on a Mac)."
    yield "For private windows, allow them in the extension's details."
    yield "A copy that you pack or have signed has another id: `shimer setup --extension-id ID`."


def _offer_model() -> Iterator[str]:
    """Setting up does not depend on it, so a download that fails is only reported."""
    from . import offers

    try:
        if offers.is_due() and not (terminal.interactive() and offers.first_run()):
            yield f"\n{offers.LATER}"
    except ShimerError as error:
        yield f"\nThe model was not fetched. {error} All else is set up."


def _loading_advice(browser: Browser, path: Path) -> Iterator[str]:
    if browser.firefox:
        page, steps = "about:debugging#/runtime/this-firefox", "press Load Temporary Add-on"
    else:
        page = _PAGES.get(browser.name.split()[-1], "chrome://extensions")
        steps = "turn on Developer mode, press Load unpacked"
    yield f"\n{browser.name}: open {page}, {steps} and choose"
    yield f"  {path}"
    if browser.firefox:
        yield "  Firefox drops unsigned add-ons when it closes: load it again each time."
    if browser.sandbox and browser.folders:
        yield "  Agree if it asks whether it may start org.shimer.launcher."
    elif browser.sandbox:
        yield "  Its sandbox cannot start the daemon. Run `shimer autostart on` and `shimer serve`,"
        yield "  and give the extension the code that `shimer pair` prints."


def _remove() -> Iterator[str]:
    from ..launcher.starting import running_daemon

    if removed := registration.unregister():
        yield "Removed:"
        yield from (f"  {it}" for it in removed)
        yield "Remove the extension in each browser too."
    else:
        yield "Nothing was set up."
    yield f"Left as they are: the vault in {home_dir()}, the models in {models_dir()}, and Shimer"
    yield f"itself in {sys.prefix}."
    shimer = f"{sys.executable} -m shimerd"
    if autostart.is_enabled():
        yield f"The daemon still starts at login. To end that: {shimer} autostart off"
    if running_daemon():
        yield f"A daemon is still running. To end it: {shimer} stop"
