"""The tree of commands."""

from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from .. import __version__
from . import terminal
from .options import refuse_repeats

# Each command is the function of its name in this module.
_COMMANDS = {
    "demo": "demo",
    "setup": "setup",
    "serve": "serve",
    "hide": "hide",
    "reveal": "reveal",
    "decoy": "hide",
    "ask": "own",
    "doctor": "doctor",
    "pair": "pairing",
    "unlock": "locking",
    "lock": "locking",
    "stop": "locking",
    "settings": "settings",
    "extension": "extension",
    "phone": "phone",
}
# Each group is the `app` of the module of its name.
_GROUPS = ("contact", "style", "model", "vault", "pairing", "autostart")


def app_for(arguments: Sequence[str]) -> typer.Typer:
    """If the arguments name a command, only that one is loaded, which makes it start sooner."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    names = [*_COMMANDS, *_GROUPS]
    for name in [name for name in arguments[:1] if name in names] or names:
        module = import_module(f".{_COMMANDS.get(name, name)}", __package__)
        if name in _GROUPS:
            app.add_typer(module.app, name=name, no_args_is_help=True)
        else:
            # `hide` refuses stray arguments itself: the parser would repeat what may be a secret.
            settings = {"allow_extra_args": name == "hide"}
            app.command(context_settings=settings)(getattr(module, name))
    refuse_repeats(app)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        terminal.emit(f"shimer {__version__}", listing=True)
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Hide encrypted secrets in ordinary posts, written by a language model on this computer.

    Start with `shimer demo`. Exit status: 0 done, 1 no message found, 2 error.
    """
