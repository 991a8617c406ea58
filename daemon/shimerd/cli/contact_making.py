"""The three commands that make a contact: `add`, `import` and `agree`."""

from pathlib import Path
from typing import Annotated

import typer

from shimer.formats import FORMATS
from shimer.profile import FORMAT_VERSION

from ..contacts.names import check_new_contact, clean_name
from ..engines import DEFAULT_ENGINE
from ..errors import ModelMissingError
from ..models import DEFAULT_MODEL
from ..protocol import answers
from ..protocol.answers import Contact, Contacts
from . import FAILED, contact_text, offers, terminal
from .contact_options import (
    ChosenSide,
    Engine,
    Format,
    Keep,
    Model,
    Name,
    Side,
    StyleName,
    Yes,
    ask_first,
    ask_side,
    weeks_to_keep,
)
from .passphrase import agreed_passphrase
from .services import Route, model_spec

_FOR_A_QR_CODE = "For a QR code, run `shimer contact invite NAME --qr`."


def add(
    name: Name,
    engine: Engine = DEFAULT_ENGINE,
    model: Model = None,
    style: StyleName = None,
    format: Format = FORMAT_VERSION,
    keep: Keep = None,
) -> None:
    """Make a contact with a new key, and print its invite."""
    weeks = weeks_to_keep(keep)
    profile = {"engine": engine, "model": model_spec(model), "style": style, "format": format}
    with Route() as route:
        _check_new_name(route, name)
        _fetch_if_needed(route, engine, model, style, format)
        contact = route.call(Contact, "contacts.add", name=name, keep=weeks, **profile)
        contact = _keep_to(route, contact, model)
        made = route.call(answers.Invite, "contacts.invite", contact_id=contact.id)
    terminal.say(f'Added "{contact.name}". They import this invite with `shimer contact import`.')
    hand_over(contact, made)


def hand_over(contact: Contact, made: answers.Invite) -> None:
    terminal.emit(made.invite)
    contact_text.say_on_invite(made.notes)
    terminal.say(contact_text.named(_FOR_A_QR_CODE, contact))
    contact_text.introduce(contact)


def import_invite(
    name: Name,
    file: Annotated[
        Path | None,
        typer.Argument(help="The invite as text, or a picture of its QR code. Without it, stdin."),
    ] = None,
    side: Annotated[
        Side | None,
        typer.Option(help="Your side, in place of the one that the invite gives or implies."),
    ] = None,
    keep: Keep = None,
    replace: Annotated[
        bool,
        typer.Option("--replace", help="Revoke the key of the contact NAME, and use this one."),
    ] = False,
    yes: Yes = False,
) -> None:
    """Add a contact from an invite. Downloads nothing."""
    weeks = weeks_to_keep(keep)
    with Route() as route:
        pin = route.pin(name) if replace else None
        invite = contact_text.read_invite(name, file)  # before any passphrase is asked for
        if not (side or invite.upgradable or invite.chain) and terminal.interactive():
            side = Side.maker if terminal.confirm(contact_text.SIDE_QUESTION) else Side.importer
        params = {"invite": invite.encode(), "side": _text(side), "keep": weeks}
        if pin:
            if not (old := route.contact(pin)).revoked:
                question = f'Revoke the key of "{old.name}" for this one? This cannot be undone.'
                ask_first(question, yes)
            params["contact_id"] = pin.id
        contact = route.call(Contact, "contacts.import", name=name, replace=replace, **params)
    terminal.say(f'Imported "{contact.name}", with {contact_text.profile_of(contact, invite)}.')
    if replace:
        terminal.say(contact_text.REPLACED)
    if invite.device == "second":
        terminal.say(contact_text.FOR_SECOND_COMPUTER)
    elif contact.side and not side:
        advice = contact_text.SIDE_GIVEN if invite.chain else contact_text.SIDE_ASSUMED
        terminal.say(contact_text.named(advice, contact))
    contact_text.introduce(contact)
    if problem := contact.problem:
        if problem.code != ModelMissingError.code:
            terminal.say(f"The contact is saved, but cannot be used here. {problem.message}")
            raise typer.Exit(FAILED)
        advice = contact_text.named(contact_text.problem_of(contact), contact)
        terminal.say(f"Nothing was downloaded. {advice}")
        if invite.fingerprint:
            terminal.say("Whether llama.cpp computes alike on both computers shows at first use.")


def agree(
    name: Name,
    engine: Engine = DEFAULT_ENGINE,
    model: Model = None,
    style: StyleName = None,
    format: Format = FORMAT_VERSION,
    side: ChosenSide = None,
    keep: Keep = None,
) -> None:
    """Make a contact from a passphrase agreed in person.

    Both of you run this, with the same engine, model and style. The passphrase is typed at the
    terminal or given on stdin.
    """
    profile = {"engine": engine, "model": model_spec(model), "style": style, "format": format}
    profile["keep"] = weeks = weeks_to_keep(keep)
    with Route() as route:
        _check_new_name(route, name)
        passphrase = agreed_passphrase()
        if not side and FORMATS[format].abilities.own_words:
            side = ask_side()
        _fetch_if_needed(route, engine, model, style, format)
        contact = route.call(
            Contact, "contacts.agree", name=name, passphrase=passphrase, side=_text(side), **profile
        )
        contact = _keep_to(route, contact, model)
    terminal.say(f'Added "{contact.name}".')
    if weeks:
        terminal.say(contact_text.PASSPHRASE_STILL_OPENS)
    elif contact.format == FORMAT_VERSION:
        terminal.say(contact_text.named(contact_text.AGREED_NEEDS_THIS_RELEASE, contact))
    contact_text.introduce(contact)


def _fetch_if_needed(
    route: Route, engine: str, model: str | None, style: str | None, format: int
) -> None:
    """With the usual choices, the model is fetched only when a post needs it."""
    tried_with_it = style and offers.is_due()  # A style is tried with the best model that is here.
    if tried_with_it or engine != DEFAULT_ENGINE or not FORMATS[format].abilities.own_words:
        route.fetch_default_model(model)


def _keep_to(route: Route, contact: Contact, model: str | None) -> Contact:
    """In an invite gpt2 stands for the sender's best model, so a wish for it is kept apart."""
    if (model or "").lower() != DEFAULT_MODEL or contact.model_fixed:
        return contact
    return route.call(Contact, "contacts.prefer", contact_id=contact.id, model=model)


def _text(side: Side | None) -> str | None:
    return side.value if side else None


def _check_new_name(route: Route, name: str) -> None:
    """Nobody should type a passphrase or wait for a download, and then hear of a bad name."""
    name = clean_name(name)
    check_new_contact(name, [each.name for each in route.call(Contacts, "contacts.list").contacts])
