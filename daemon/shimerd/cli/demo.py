"""`shimer demo`: a secret hidden and revealed, with nothing set up."""

from typing import Annotated

import typer

from ..protocol.answers import Practice
from . import offers, terminal
from .services import Route, model_spec

_SECRET = "Meet me at the north gate at noon."


def demo(
    engine: Annotated[str | None, typer.Option(help="portable (the default) or llama.cpp.")] = None,
    model: Annotated[
        str | None, typer.Option(help="A model's name or path. By default, the best that is here.")
    ] = None,
) -> None:
    """Hide and reveal a message with a throwaway key.

    With no model on this computer it fetches one, and it stores nothing else.
    """
    with Route() as route:
        if model is None:
            offers.get_a_model()
        else:
            route.fetch_default_model(model)
        choice = {"engine": engine, "model": model_spec(model)}
        practice = route.call(Practice, "practice", secret=_SECRET, **choice)
    terminal.emit(f"Secret:   {_SECRET}\n", listing=True)
    for post in practice.posts:
        terminal.emit(f"Post:     {post}\n", listing=True)
    terminal.emit(f"Revealed: {practice.secret}", listing=True)
    terminal.say()
    terminal.say_each(practice.notes)
    terminal.say("The key is gone. For one to keep, run `shimer contact add NAME`.")
