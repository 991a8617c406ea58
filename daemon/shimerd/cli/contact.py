"""`shimer contact`: the people you share a key with."""

from typing import Annotated

import typer

from shimer import ShimerError
from shimer.profile import FORMAT_VERSION

from ..contacts import notes
from ..contacts.names import clean_name
from ..contacts.qr import qr_rows
from ..errors import DamagedVaultError, InputError, VaultChangedError, code_of
from ..protocol import answers
from ..protocol.answers import Contact, Contacts, Removed
from ..vault import ById
from . import contact_keys, contact_making, contact_text, offers, qr, terminal
from .contact_options import ChosenSide, Computer, Format, Name, Side, Yes, ask_side
from .model import say_download
from .pins import Pin
from .services import Route, model_spec, request

app = typer.Typer(help="Add, import and manage the people you share a key with.")
app.command()(contact_making.add)
app.command("import")(contact_making.import_invite)
app.command()(contact_making.agree)
app.command()(contact_keys.keep)
app.command()(contact_keys.clock)
app.command()(contact_keys.revoke)
app.command()(contact_keys.replace)


@app.command()
def upgrade(name: Name, format: Format = FORMAT_VERSION, side: ChosenSide = None) -> None:
    """Write format 3 to an old contact, with no new invite. --format 1 or 2 goes back.

    Your friend must update Shimer first.
    """
    with Route() as route:
        contact = route.call(
            Contact, "contacts.upgrade", contact_id=route.pin(name).id, format=format
        )
        if not (side or contact.side) and "own" in contact.ways:
            side = ask_side()
        if side:
            contact = route.call(Contact, "contacts.side", contact_id=contact.id, side=side.value)
    terminal.say(f'"{contact.name}" writes format {contact.format}. The safety code is unchanged.')
    contact_text.say_notes(contact)


@app.command()
def side(
    name: Name,
    side: Annotated[
        Side, typer.Argument(help="maker if you made the invite, importer if your friend did.")
    ],
) -> None:
    """Choose your side. Use this if your own posts are shown as your friend's.

    With an agreed passphrase, decide together who takes which.
    """
    contact = _call_on(name, "contacts.side", side=side.value)
    terminal.say(f'You are the {side.value}, so "{contact.name}" must have the other side.')


@app.command()
def computer(
    name: Name,
    which: Annotated[Computer, typer.Argument(help="Which of your two computers this is.")],
) -> None:
    """Say which of your computers this is, so that your friend counts its messages apart.

    An invite made with --mine, or a restored backup, does this by itself.
    """
    contact = _call_on(name, "contacts.computer", second=which is Computer.second)
    terminal.say(f'This is your {which.value} computer for "{contact.name}".')


@app.command()
def model(
    name: Name,
    model: Annotated[str, typer.Argument(help='From `shimer model list`; "" for the usual one.')],
) -> None:
    """Choose the model that Quick writes with. Your friend needs it too, but no new invite."""
    contact = _call_on(name, "contacts.prefer", model=model_spec(model))
    terminal.say(f'For "{contact.name}", the model of Quick is {contact.model.name}.')
    if contact.problem:
        terminal.say(contact.problem.message)


@app.command()
def pull(name: Name) -> None:
    """Download the model that a contact needs, and check it against the invite's hash."""
    with Route(here=True) as route:  # A daemon lacks this terminal's proxy.
        contact = route.contact(route.pin(name))
        contact_text.say_notes(contact)
        if offers.takes_any_model(contact):
            offers.get_a_model()
            contact = route.call(Contact, "contacts.get", contact_id=contact.id)
        if contact.model.downloadable and not contact.model.installed:
            say_download(contact.model.download_size)
        model = route.call(answers.Model, "models.pull", contact_id=contact.id)
    terminal.say(f"The contact's model is ready. Its SHA-256 is {model.sha256}.")


@app.command("list")
def list_contacts(
    as_json: terminal.AsJson = False,
) -> None:
    """List your contacts, with how long their keys are kept, and their safety codes."""
    listed = request(Contacts, "contacts.list")
    if as_json:
        terminal.emit_json(listed.model_dump(), listing=True)
    elif listed.contacts:
        contact_text.emit_list(listed.contacts)
    else:
        terminal.say("You have no contacts yet. Make one with `shimer contact add NAME`.")
    terminal.say_each(listed.notes)


@app.command()
def invite(
    name: Name,
    as_qr: Annotated[bool, typer.Option("--qr", help="Draw it as a QR code.")] = False,
    mine: Annotated[
        bool, typer.Option("--mine", help="Make it for another computer of your own.")
    ] = False,
    phone: Annotated[
        bool, typer.Option("--phone", help="Draw a QR code for the reader on your own phone.")
    ] = False,
    as_text: Annotated[
        bool, typer.Option("--text", help="With --phone, give a line to paste instead.")
    ] = False,
) -> None:
    """Show a contact's invite again."""
    if (mine and phone) or (as_qr and as_text):
        pair = "--mine or --phone" if mine and phone else "--qr or --text"
        raise InputError(f"Give {pair}, and not both.")
    with Route(here=True) as route:  # It gives a key away, so no daemon's unlocking counts.
        shared = route.vault.invite_to_share(ById(route.pin(name).id), mine=mine, phone=phone)
    if as_qr or (phone and not as_text):
        qr.show(qr_rows(shared))
    else:
        terminal.emit(shared.encode())
    contact_text.say_on_invite(notes.on_sharing(shared, mine))


@app.command()
def code(
    name: Name,
    week: Annotated[
        int | None, typer.Option(metavar="N", help="The week that your friend's code names.")
    ] = None,
) -> None:
    """Show the safety code. If yours and theirs are equal, you hold the same key and profile."""
    contact = _call_on(name, "contacts.get", week=week)
    terminal.emit(contact.safety_code, listing=True)
    contact_text.say_how_to_compare(contact)


@app.command()
def rename(name: Name, new_name: Annotated[str, typer.Argument(help="The new name.")]) -> None:
    """Change your name for a contact. They see no difference."""
    contact = _call_on(name, "contacts.rename", new_name=new_name)
    terminal.say(f'The contact is now called "{contact.name}".')


@app.command()
def remove(
    name: Name,
    yes: Yes = False,
) -> None:
    """Delete a contact's key. Their posts, old ones too, will no longer open.

    The removal is remembered. It travels in later backups, and no older backup undoes it unasked.
    """
    with Route() as route:
        id = _id_if_readable(route.pin(name))
        question = contact_text.REMOVE_QUESTION.format(clean_name(name))
        # Scripts rely on this command not asking when stdin is redirected.
        if terminal.interactive() and not yes and not terminal.confirm(question):
            raise InputError("The contact was kept.")
        if id is None and _id_if_readable(route.pin(name)):
            raise VaultChangedError("Another contact has that name now, so nothing was removed.")
        removed = route.call(Removed, "contacts.remove", contact_id=id, name=None if id else name)
    terminal.say(f'Removed "{removed.name}".')


def _id_if_readable(pin: Pin) -> str | None:
    """A record that cannot be read has no id, and can be removed only by its name."""
    try:
        return pin.id
    except ShimerError as error:
        if code_of(error) != DamagedVaultError.code:
            raise
        return None


def _call_on(name: str, method: str, /, **params: object) -> Contact:
    """For a command that makes only one call, on one contact."""
    with Route() as route:
        return route.call(Contact, method, contact_id=route.pin(name).id, **params)
