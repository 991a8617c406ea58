"""What the contact commands read and say. An invite's own words are shown only behind a bar."""

import re
import shlex
from collections.abc import Sequence
from pathlib import Path

from shimer import Invite
from shimer.invites.settings import is_built_in

from ..contacts import key_notes, notes
from ..errors import InputError
from ..models import catalogued
from ..models.info import format_size
from ..protocol import answers
from ..service.quick_models import is_left_open
from . import decoding, inputs, terminal

INVITE_WARNING = (
    "The invite is the key: whoever sees it can read and forge this contact's posts. Pass it on "
    "in person, or over a channel that you trust."
)
SIDE_QUESTION = (
    "Did you make this invite yourself, on another computer or in a vault that you lost? Answer no "
    "if your friend made it."
)
SIDE_ASSUMED = (
    "If you made this invite yourself, run `shimer contact side NAME maker`, or your posts and "
    "theirs will be shown the wrong way round."
)
SIDE_GIVEN = "If you have this contact on another computer too, your side must be the same there."
FOR_SECOND_COMPUTER = (
    "This invite was made with --mine, so this is now your second computer. If your friend gave it "
    "to you, it is the wrong one: remove the contact, and ask for the invite without --mine."
)
AGREED_NEEDS_THIS_RELEASE = (
    "Your friend needs this release of Shimer to read your posts. If they cannot update, run "
    "`shimer contact upgrade NAME --format 2` (or 1)."
)
SIDES_QUESTION = (
    "Sides let Shimer tell your posts from your friend's. One of you is the maker and one the "
    "importer, and it does not matter who. Have you two decided?"
)
REMOVE_QUESTION = 'Remove "{}"? Without the invite or a backup, their posts will never open.'
REPLACED = (
    'The key that it replaces is revoked, and is listed with "(revoked)" after its name. Its posts '
    "still open, with a warning."
)
PASSPHRASE_STILL_OPENS = (
    "The passphrase itself goes on opening every post, so keep no copy of it. Your friend needs "
    "this release, and chooses for themselves how long to keep keys."
)
_COMMAND_WITH_NAME = re.compile(r"`(shimer contact \w+) NAME([^`]*?)( --[^`]*)?`")
# The window has buttons for these.
_COMMANDS = {
    notes.MUST_UPDATE: " Run `shimer contact upgrade NAME --format 1` for that.",
    notes.MUST_UPDATE_FOR_OWN: " Run `shimer contact upgrade NAME --format 2` (or 1) for that.",
    notes.NO_SIDE: " Then run `shimer contact side NAME maker` (or importer).",
    notes.NEEDS_THIS_RELEASE: " Run `shimer contact add NEW_NAME --format 2` (or 1) for that.",
    notes.CAN_UPGRADE: " Run `shimer contact upgrade NAME` for that.",
}


def read_invite(name: str, file: Path | None) -> Invite:
    from ..contacts import picture

    if any(re.match("shimer[0-9]+[a-z2-7]{60}", str(given), re.I) for given in (name, file)):
        raise InputError(
            "An invite is a key, and other programs can see a command's arguments. Run `shimer "
            "contact import NAME`, and then paste it. Clear your shell's history too."
        )
    data = inputs.read_bytes("the invite", file, picture.MAX_PICTURE_BYTES)
    if picture.is_picture(data):
        return picture.invite_in(data)
    return Invite.decode(decoding.decode_document(data))


def profile_of(contact: answers.Contact, invite: Invite) -> str:
    if invite.model is None:
        return "no model"
    built_in = is_built_in(invite.profile.style)
    style = f'the style "{contact.style}"' if built_in else "a style of its own"
    if is_left_open(invite) and not contact.model_fixed:
        return f"{style} and no fixed model"
    known = catalogued(contact.model.sha256)
    model = f"the model {contact.model.name}" if known else "a foreign model"
    return f"the {contact.engine} engine, {style} and {model} ({format_size(contact.model.size)})"


def introduce(contact: answers.Contact) -> None:
    """Shimer's words come last, so that no number of samples can scroll them away."""
    if contact.samples:
        terminal.say("The invite's style has this name:")
        terminal.say_quoted(contact.style)
        terminal.say("Your posts to this contact will imitate these samples from the invite:")
        terminal.say_quoted("\n".join(contact.samples))
    say_notes(contact)
    if contact.revoked:
        terminal.say("You once revoked this key, so its posts open, but nothing can be written.")
    else:
        say_how_long_keys_are_kept(contact)
    terminal.say(
        f"Safety code: {contact.safety_code}. Compare it with theirs, by voice or in person, "
        "before you rely on this contact."
    )
    say_how_to_compare(contact)


def say_how_long_keys_are_kept(contact: answers.Contact) -> None:
    if contact.keep:
        advice = (
            f"Keys are kept for {key_notes.weeks(contact.keep)}, and older posts then close for "
            "good. `shimer contact keep NAME all` stops that."
        )
    else:
        advice = (
            "Keys are kept for ever, so whoever gets this vault can read every old post. To close "
            "posts after 4 weeks, say, run `shimer contact keep NAME 4`."
        )
    terminal.say(named(advice, contact))
    say_if_clock_in_doubt(contact.clock)


def say_if_clock_in_doubt(today: str | None) -> None:
    if today:
        terminal.say(_on_clock(today))


def _on_clock(today: str) -> str:
    return f"{key_notes.on_clock(today)} Run `shimer contact clock` for that."


def say_how_to_compare(contact: answers.Contact) -> None:
    terminal.say_each(contact.safety_advice)
    commands = [
        *(["`shimer contact code NAME --week N`"] if contact.opens_from else ()),
        *(["`shimer contact side NAME SIDE`"] if contact.side else ()),
    ]
    if commands:
        terminal.say(named(f"If you need to, run {' or '.join(commands)}.", contact))


def say_on_invite(told: Sequence[str]) -> None:
    terminal.say(INVITE_WARNING)
    for note in told:
        terminal.say(note + _COMMANDS.get(note, ""))


def ask_side() -> str | None:
    """None leaves the choice for later."""
    if not terminal.confirm(SIDES_QUESTION):
        return None
    return (
        "maker"
        if terminal.confirm("Are you the maker, and your friend the importer?")
        else "importer"
    )


def problem_of(contact: answers.Contact) -> str:
    """What keeps the shared model from being used, if anything."""
    if contact.problem is None:
        return ""
    others = " The ways On topic and My own words are not affected."
    return contact.problem.message + others * ("own" in contact.ways)


def say_notes(contact: answers.Contact) -> None:
    for note in contact.notes:
        terminal.say(named(note + _COMMANDS.get(note, ""), contact))


def named(advice: str, contact: answers.Contact) -> str:
    """The advice, with commands that are ready to copy."""
    name = shlex.quote(contact.name)

    def filled(command: re.Match[str]) -> str:
        start, arguments, options = command.groups("")
        if contact.name.startswith("-"):  # Only after `--` is it not taken for an option.
            return f"`{start}{options} -- {name}{arguments}`"
        return f"`{start} {name}{arguments}{options}`"

    return _COMMAND_WITH_NAME.sub(filled, advice)


def emit_list(contacts: Sequence[answers.Contact]) -> None:
    headings = ("Name", "Engine", "Model", "Style", "Format", "Made", "Keys kept", "Safety code")
    terminal.emit_table(headings, map(_row, contacts))
    concerned: dict[str, list[str]] = {}
    for contact in contacts:
        clock = contact.clock and _on_clock(contact.clock)
        for text in (*contact.notes, *filter(None, [problem_of(contact), clock])):
            concerned.setdefault(text, []).append(contact.name)
    for text, names in concerned.items():
        terminal.say(f"\n{', '.join(names)}: {text}{_COMMANDS.get(text, '')}")


def _row(contact: answers.Contact) -> tuple[str, ...]:
    model = contact.model.name + ("" if contact.model.installed else " (missing)")
    style = "(the invite's)" if contact.samples else contact.style
    engine = contact.engine
    if "quick" not in contact.ways:
        engine = style = "-"
    kept = key_notes.weeks(contact.keep) if contact.keep else "for ever"
    keys = contact.made or "-", f"{kept}, revoked" if contact.revoked else kept
    return contact.name, engine, model, style, str(contact.format), *keys, contact.safety_code
