"""`shimer reveal`: the secrets that a text carries."""

import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from shimer import ShimerError

from ..protocol.answers import Answer, Message, Revealed, Step, ignore
from . import FAILED, decoding, inputs, saving, terminal
from .reveal_text import explain, introduce, show
from .services import Route

NO_MESSAGE = 1

_SECONDS_TO_ORDER = 2  # A search that ends sooner shows numbered messages in their order.
_NOT_REMEMBERED = (
    "--remember did nothing, since it needs a daemon that is running and unlocked. Give all of a "
    "thread's posts together, or first run `shimer serve`, and `shimer unlock` if it is locked."
)


def reveal(
    file: Annotated[
        Path | None, typer.Option("--file", metavar="FILE", help="Read the text from a file.")
    ] = None,
    exact: Annotated[
        bool, typer.Option("--exact", help="Add no newline after the secret.")
    ] = False,
    remember: Annotated[
        bool,
        typer.Option("--remember", help="Let the daemon join a thread given a post at a time."),
    ] = False,
    as_json: terminal.AsJson = False,
    save: Annotated[
        Path | None,
        typer.Option("--save", metavar="FILE", help="Save the secret, or a file, as a new FILE."),
    ] = None,
    binary: Annotated[
        bool, typer.Option("--binary", help="Write the secret, or a file, to a pipe as bytes.")
    ] = False,
) -> None:
    """Reveal what the text on stdin carries, trying every contact.

    Secrets go to stdout, and who wrote each to stderr. With none, the exit status is 1.
    """
    saving.check_destination(save, binary, as_json)
    as_bytes = binary or save is not None
    shown: list[Message] = []

    def show_as_found(step: Step) -> None:
        can_wait = time.monotonic() - begun < _SECONDS_TO_ORDER
        # A pipe waits for the end, so that it gets the secrets in order.
        for message in step.found if sys.stdout.isatty() and not (as_json or as_bytes) else ():
            if message not in shown and not (message.number and can_wait):
                shown.append(message)
                show(message, "\n\n")

    data = inputs.read_bytes("the post", file)
    text = decoding.decode_document(data)
    begun = time.monotonic()
    with Route() as route:
        # A message counts as read only once it has been handed over.
        asked = {"text": text, "remember": remember, "peek": True}
        found = route.call(Revealed, "reveal", show_as_found, **asked)
        if not as_json and _fetched_for(found):
            found = route.call(Revealed, "reveal", **asked)
        if remember and not route.uses_daemon:
            terminal.say(_NOT_REMEMBERED)
        any_post = found.messages or found.incomplete or found.damaged or found.decoys
        if not any_post and (refusal := decoding.unreadable_format(data)):
            raise refusal
        if as_json:
            delivered = _as_json(found)
        elif as_bytes:
            delivered = _as_bytes(found.messages, save)
        else:
            delivered = _as_text(found.messages, shown, exact)
        for message in delivered:
            _count_as_read(route, message)
    explain(found)
    if not any_post and decoding.is_binary(data):
        terminal.say("The input is binary, so any text that it compresses was not searched.")
    if not found.messages:
        # With a contact left untried, "no message" would be more than is known.
        untried = any(not each.unconfirmed for each in found.skipped)
        raise typer.Exit(FAILED if untried else NO_MESSAGE)
    if not (as_json or as_bytes) and all(message.data is not None for message in found.messages):
        raise typer.Exit(FAILED)  # Or a script would take an empty output for the secret.


def _as_json(found: Revealed) -> Iterator[Message]:
    """This and the next two yield each message once it has been handed over."""
    messages = [_without_receipt(message) for message in found.messages]
    terminal.emit_json(found.model_copy(update={"messages": messages}).model_dump())
    yield from found.messages


def _as_bytes(messages: list[Message], save: Path | None) -> Iterator[Message]:
    if messages:
        introduce(message := saving.only_one(messages))
        saving.hand_over(message, save)
        yield message
    if len(messages) > 1:
        terminal.say("There are text secrets too. Reveal again without that option to read them.")


def _as_text(messages: list[Message], shown: list[Message], exact: bool) -> Iterator[Message]:
    """Those that were `shown` during the search are not shown again. A file is only named."""
    texts = [message for message in messages if message.data is None]
    for message in messages:
        if _without_receipt(message) not in shown:
            is_last = bool(texts) and message is texts[-1]
            show(message, ("" if exact else "\n") if is_last else "\n\n")
        if message.data is None:
            yield message


def _without_receipt(message: Message) -> Message:
    return message.model_copy(update={"receipt": None})


def _count_as_read(route: Route, message: Message) -> None:
    """The secret has arrived, so a failure to note that does not fail the command."""
    if message.receipt:
        params = {"contact_id": message.contact_id, "receipt": message.receipt}
        with suppress(ShimerError):
            route.call_quietly(Answer, "messages.read", ignore, **params)


def _fetched_for(found: Revealed) -> bool:
    """Offer each model that a post needs, if someone is there to agree."""
    needs = {each.model.sha256: (each, each.model) for each in found.skipped if each.model}
    if not (needs and terminal.interactive()):
        return False
    from .offers import offer

    fetched = False
    for skipped, model in needs.values():
        terminal.say(f"A post under the key of {skipped.contact} needs the model {model.name}.")
        try:
            fetched |= offer(model)
        except ShimerError as error:  # What has been found already must still be shown.
            terminal.say(str(error))
    return fetched
