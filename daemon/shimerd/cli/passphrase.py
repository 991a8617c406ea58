"""Asking for passphrases: unseen at a terminal, or from a script's stdin."""

import re
from typing import TYPE_CHECKING

from ..contacts.passphrases import check_agreed, check_passphrase, generate_passphrase, strength
from ..errors import InputError, WeakPassphraseError
from . import inputs, terminal

if TYPE_CHECKING:
    from ..vault.keys import Occasion


def ask_passphrase(occasion: "Occasion") -> str:
    """The vault's passphrase, from the terminal itself: stdin may be carrying a secret."""
    if occasion == "new":
        terminal.say(
            "The OS keyring is missing, locked or unsafe (`shimer doctor` says which), so a "
            "passphrase will protect your contacts."
        )
        return _choose("the vault")
    if occasion == "replace":
        return _choose("the new vault")
    if occasion == "again":
        terminal.say("That is not the vault's passphrase. Try again.")
    return _unseen("Vault passphrase: ")


def existing_passphrase(owner: str) -> str:
    if terminal.interactive():
        return _unseen(f"Passphrase of {owner}: ")
    return _piped(owner)


def new_passphrase(owner: str) -> str:
    if terminal.interactive():
        return _choose(owner)
    passphrase = _piped(owner)
    check_passphrase(passphrase)
    warn_if_weak(passphrase, owner)
    return passphrase


def warn_if_weak(passphrase: str, owner: str = "the vault") -> None:
    """For a passphrase that a script gave. None is generated, since stderr may be a log."""
    if weakness := _weakness(passphrase):
        command = "backup FILE" if owner == "the backup" else "passphrase"
        terminal.say(
            f"Warning: the passphrase of {owner} is weak. {weakness} For a generated one, run "
            f"`shimer vault {command}` at a terminal."
        )
    _say_note(passphrase)


def agreed_passphrase() -> str:
    """A passphrase that two people share. A slip in it shows in their safety codes."""
    if not terminal.interactive():
        passphrase = _piped("the contact")
        check_agreed(passphrase)
        _say_note(passphrase)
        return passphrase
    offer = generate_passphrase()
    terminal.say(f"Type the passphrase that you agreed. If you have none yet:\n\n    {offer}\n")
    while True:
        passphrase = _unseen("Agreed passphrase (Enter takes the one above): ") or offer
        try:
            check_agreed(passphrase)
        except WeakPassphraseError as error:
            terminal.say(str(error))
        else:
            _say_note(passphrase)
            return passphrase


def _choose(owner: str) -> str:
    offer = generate_passphrase()
    terminal.say(
        f"Choose a passphrase for {owner}. Nobody can recover it for you. Here is a good one:\n\n"
        f"    {offer}\n"
    )
    while True:
        passphrase = _unseen("New passphrase: ")
        try:
            check_passphrase(passphrase)
        except WeakPassphraseError as error:
            terminal.say(str(error))
            continue
        _say_note(passphrase)
        if weakness := _weakness(passphrase):
            terminal.say(
                f"That one is weak. {weakness} Type it again to keep it, or press Enter and take "
                f"this generated one:\n\n    {offer}\n"
            )
        if (again := _unseen("The same again: ")) == passphrase:
            return passphrase
        if again:
            terminal.say("The two differ. Try again.")


def _weakness(passphrase: str) -> str:
    judged = strength(passphrase)
    return f"If the file were stolen, it might last {judged.lasts}." if judged.weak else ""


def _say_note(passphrase: str) -> None:
    """Say so if its strength cannot be judged."""
    if note := strength(passphrase).note:
        terminal.say(note)


def _unseen(prompt: str) -> str:
    try:
        typed = terminal.read_unseen(prompt)
    except EOFError:
        raise InputError("No passphrase was typed, so nothing was changed.") from None
    if re.search("[\udc80-\udcff]", typed):
        raise InputError("The terminal sent invalid text. Set it to UTF-8.")
    return typed


def _piped(owner: str) -> str:
    passphrase = inputs.read_text("the passphrase").strip()
    if not passphrase:
        raise InputError(f"Give the passphrase of {owner} on stdin, or run this in a terminal.")
    return passphrase
