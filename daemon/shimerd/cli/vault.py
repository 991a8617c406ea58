"""`shimer vault`: backups, and what protects the vault."""

import os
from pathlib import Path
from typing import Annotated

import typer

from ..errors import BackupError
from ..system.files import write_private
from ..vault import Vault
from ..vault.backup import make_backup
from ..vault.contents import Contents
from ..vault.envelope import BACKUP
from ..vault.keys import PASSPHRASE_VARIABLE
from . import terminal
from .passphrase import new_passphrase
from .restoring import counted, read_start, restore
from .services import open_vault_itself

app = typer.Typer(help="Back up, restore and protect your contacts and styles.")


@app.command()
def backup(
    file: Annotated[Path, typer.Argument(help="The file to write.")],
    force: Annotated[bool, typer.Option("--force", help="Replace an earlier backup.")] = False,
) -> None:
    """Write an encrypted copy of your contacts and styles.

    The backup has a passphrase of its own, typed at the terminal or given on stdin.
    """
    _check_destination(file, force)
    _worth_saving(vault := open_vault_itself(), file)
    passphrase = new_passphrase("the backup")
    # The vault and the file may both have changed while that was typed.
    _check_destination(file, force)
    write_private(file, make_backup(contents := _worth_saving(vault, file), passphrase))
    terminal.say(f"Saved {counted(len(contents.contacts), len(contents.styles))} to {file}.")
    terminal.say_each(contents.notes())


app.command()(restore)


@app.command()
def passphrase(
    keyring: Annotated[
        bool, typer.Option("--keyring", help="Use the OS keyring instead of a passphrase.")
    ] = False,
) -> None:
    """Set or change the vault's passphrase, typed at the terminal or given on stdin."""
    vault = open_vault_itself()  # The present passphrase is asked for before the new one.
    before = vault.status()
    if keyring:
        vault.change_protection(None)
        terminal.say("The vault's key is now in the OS keyring.")
        return
    vault.change_protection(new_passphrase("the vault"))
    terminal.say("The vault has its new passphrase. Give it to a running daemon: `shimer unlock`.")
    if os.environ.get(PASSPHRASE_VARIABLE):
        terminal.say(f"Change {PASSPHRASE_VARIABLE} to match.")
    if before.exists and before.protection == "keyring":
        terminal.say(
            'Its old key, which opens only earlier copies, is still in the keyring under "shimer".'
        )


def _check_destination(file: Path, force: bool) -> None:
    if os.path.lexists(file):
        if not file.is_file() or read_start(file, len(BACKUP)) != BACKUP:
            raise BackupError(f"{file} exists and is not a backup. Give the name of a new file.")
        if not force:
            raise BackupError(f"{file} exists. Choose another name, or replace it with --force.")
    elif not file.parent.is_dir():
        raise BackupError(f"There is no folder {file.parent}. Check the path.")


def _worth_saving(vault: Vault, file: Path) -> Contents:
    contents = vault.read()
    if contents == Contents():
        raise BackupError(f"There is nothing to back up: {vault.path} has no contact or style.")
    if not contents.contacts and os.path.lexists(file):
        raise BackupError(f"The vault has no contacts, and {file} may. Choose another name.")
    return contents
