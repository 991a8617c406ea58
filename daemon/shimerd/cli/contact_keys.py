"""The commands that erase a contact's old keys, or cut a key off."""

from typing import Annotated

import typer

from shimer.keys.chain import today_in_utc
from shimer.profile import FORMAT_VERSION

from ..contacts import key_notes
from ..errors import InputError, OldKeyError
from ..protocol import answers
from ..protocol.answers import Contact, Contacts
from . import contact_text, terminal
from .contact_making import hand_over
from .contact_options import Name, Yes, ask_first, weeks_to_keep
from .services import Route

_OLD_KEY = (
    "This contact has an old key, from an earlier release or a passphrase, and that key still "
    "opens every post. Once it is erased, no post of format 1 or 2 opens, not even a new one. So "
    "your friend must first update Shimer and upgrade the contact."
)
_NEW_FORMAT = (
    "This contact writes format {0}, but a new key is always of the newest format, so your friend "
    "must update Shimer to import it. If they cannot, add a contact under another name with "
    "--format {0}, and revoke this one with `shimer contact revoke NAME`."
)
_AFTER_REVOKING = (
    "Tell your friend by another route, since Shimer cannot. Make a backup and restore it on your "
    "other computers, and remove the contact from your phone."
)


def keep(
    name: Name,
    weeks: Annotated[str, typer.Argument(metavar="WEEKS|all", help="From 1 to 255, or all.")],
    erase_old_key: Annotated[
        bool,
        typer.Option(
            "--erase-old-key", help="Erase the key of an earlier release, which opens every post."
        ),
    ] = False,
    yes: Yes = False,
) -> None:
    """Choose how long a contact's keys are kept. Older posts then close for good.

    A post opens for so many weeks after the week in which it was written.
    """
    count = weeks_to_keep(weeks) or 0
    with Route() as route:
        contact = route.contact(route.pin(name))
        had_old_key = contact.opens_from is None
        if had_old_key and count and not erase_old_key:
            erase_old_key = _offer_to_erase_old_key(count, asking=not yes)
        elif count and count < (contact.keep or count + 1):
            ask_first(
                f"Close for good all posts over {key_notes.weeks(count)} old, read or not?", yes
            )
        asked = {"weeks": count, "erase_old_key": erase_old_key}
        contact = route.call(Contact, "contacts.keep", contact_id=contact.id, **asked)
        if contact.clock and not yes and _is_today(contact.clock):
            route.call(Contacts, "contacts.clock", today=contact.clock)
            contact = route.call(Contact, "contacts.get", contact_id=contact.id)
        listed = route.call(Contacts, "contacts.list")
    kept = key_notes.weeks(contact.keep) if contact.keep else "ever"
    opens = f"Posts from {contact.opens_from} on open." if contact.opens_from else "All posts open."
    terminal.say(f'The keys of "{contact.name}" are kept for {kept}. {opens}')
    if had_old_key and erase_old_key:
        terminal.say(key_notes.OLD_KEY_ERASED)
    if count or erase_old_key:
        terminal.say(key_notes.COPIES_STILL_OPEN)
    terminal.say_each(listed.notes)
    contact_text.say_if_clock_in_doubt(contact.clock)


def clock(
    today: Annotated[
        str | None,
        typer.Argument(metavar="[DATE]", help="Today's date, as 2031-01-31. Without it, it asks."),
    ] = None,
) -> None:
    """Confirm today's date after a long break, so that old keys are erased.

    Shimer erases nothing on the word of a clock that has jumped by more than two weeks.
    """
    with Route() as route:
        if today is None:
            if not (names := _waiting(route)):
                terminal.say("No keys are waiting to be erased.")
                return
            terminal.say(f"Old keys of {names} are waiting to be erased.")
            if not _is_today(today := today_in_utc().isoformat()):
                raise InputError(
                    f"Nothing was erased. If today is not {today}, set the clock. If it is, run "
                    "`shimer contact clock DATE`."
                )
        names = _waiting(route)  # They may have changed while the question was open.
        route.call(Contacts, "contacts.clock", today=today)
    terminal.say(f"Erased the old keys of {names}." if names else "No keys were waiting.")


def revoke(name: Name, yes: Yes = False) -> None:
    """Cut off a key that someone else may have. Nothing more can be written with it.

    Its posts still open, with a warning. This travels in backups, and cannot be undone.
    """
    with Route() as route:
        contact = route.contact(route.pin(name))
        if not contact.revoked:
            ask_first(f'Revoke the key of "{contact.name}"? This cannot be undone.', yes)
        contact = route.call(Contact, "contacts.revoke", contact_id=contact.id)
    terminal.say(f'The key of "{contact.name}" is revoked. Its posts still open, with a warning.')
    terminal.say(_AFTER_REVOKING)
    if not contact.replaced:
        terminal.say(contact_text.named("`shimer contact replace NAME` makes a new key.", contact))


def replace(name: Name, yes: Yes = False) -> None:
    """Revoke a contact's key, make a new one under the same name, and print its invite.

    If your friend has made the new key, use `shimer contact import NAME --replace`.
    """
    with Route() as route:
        old = route.contact(route.pin(name))
        if old.format < FORMAT_VERSION and not old.replaced:
            terminal.say(contact_text.named(_NEW_FORMAT.format(old.format), old))
        if not old.revoked:
            ask_first(
                f'Revoke the key of "{old.name}" and make a new one? This cannot be undone.', yes
            )
        contact = route.call(Contact, "contacts.replace", contact_id=old.id)
        made = route.call(answers.Invite, "contacts.invite", contact_id=contact.id)
    terminal.say(f'"{contact.name}" has a new key. {contact_text.REPLACED} {_AFTER_REVOKING}')
    terminal.say(
        "They take this invite with `shimer contact import NAME --replace`. Never send it under "
        "the revoked key."
    )
    hand_over(contact, made)


def _offer_to_erase_old_key(weeks: int, *, asking: bool) -> bool:
    if not (asking and terminal.can_confirm()):
        raise OldKeyError(f"{_OLD_KEY} Nothing was changed. To erase it, add --erase-old-key.")
    terminal.say(_OLD_KEY)
    if not terminal.confirm(f"Erase it, and close all posts over {key_notes.weeks(weeks)} old?"):
        raise OldKeyError("Nothing was changed, and the old key still opens every post.")
    return True


def _waiting(route: Route) -> str:
    """The names of the contacts whose old keys wait for the clock to be confirmed."""
    listed = route.call(Contacts, "contacts.list").contacts
    return ", ".join(f'"{contact.name}"' for contact in listed if contact.clock)


def _is_today(day: str) -> bool:
    return terminal.confirm(f"This computer's clock says {day}, in UTC. Is that today's date?")
