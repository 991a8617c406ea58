"""`shimer vault restore`: what it asks, and what it says of each change."""

import base64
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from shimer import ShimerError

from ..contacts.names import same_name
from ..errors import DamagedVaultError, InputError, StorageError, UnknownContactError, code_of
from ..protocol.answers import Change, Contacts, Restored
from ..vault.backup import parse_backup
from . import terminal
from .passphrase import existing_passphrase
from .pins import Pin
from .services import Route

_MAX_BACKUP_BYTES = 256 * 2**20
_COUNTED_APART = (
    'This is now your second computer for {}, so friends see "second computer" on your messages. '
    "They are numbered apart from those of the computer that made the backup. If you write only "
    "here, run `shimer contact computer NAME first`."
)
_OLD_VAULT_HAS_MORE = (
    "To keep what is left behind, run `shimer vault backup` first and restore that file, or leave "
    "out --set-aside."
)
_OLD_VAULT_KEPT_MORE = (
    "To get back what is left behind, copy the old vault into a new folder as `vault`, back it up "
    "with SHIMER_HOME set to that folder, and restore that backup here."
)


def restore(
    file: Annotated[Path, typer.Argument(help="A file from `shimer vault backup`.")],
    set_aside: Annotated[
        bool,
        typer.Option(
            "--set-aside",
            help="Start a new vault, keeping the old file under another name. For a vault that "
            "is damaged, or whose key or passphrase is lost.",
        ),
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what would change, and change nothing.")
    ] = False,
    keep: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="Keep or bring back this contact, though it was removed."
        ),
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask at a terminal.")] = False,
) -> None:
    """Add a backup's contacts and styles to the vault, and apply its removals and revocations.

    What you have removed, revoked or erased since stays so. At a terminal, it asks before it
    removes or revokes a contact. The backup's passphrase is typed there or given on stdin.
    """
    # Only this process can ask for the passphrase of a new vault.
    with Route(here=set_aside) as route:
        pins = {name: route.pin(name) for name in keep or ()}
        parse_backup(data := read_start(file, _MAX_BACKUP_BYTES))
        params: dict[str, object] = {
            "backup": base64.b64encode(data).decode(),
            "passphrase": existing_passphrase("the backup"),
            "set_aside": set_aside,
        }

        def preview() -> Restored:
            return route.call(Restored, "vault.restore", **params, preview=True)

        if pins:
            plan = preview()
            params["keep"] = [id for each in pins.items() for id in _removed_ids(plan, *each)]
        if dry_run:
            _report(preview(), done=False)
            return
        if terminal.can_confirm() and not yes:
            _agree_on(preview)
        _report(restored := route.call(Restored, "vault.restore", **params), done=True)
        _say_if_second_computer(route, restored)


def _agree_on(preview: Callable[[], Restored]) -> None:
    """Ask before any loss, and again if the vault has changed so that there would be another."""
    agreed: set[tuple[str, str | None]] = set()
    while not (losses := _losses(plan := preview())) <= agreed:
        if agreed:
            terminal.say("The vault has changed meanwhile.")
        _report(plan, done=False)
        if not terminal.confirm("Restore it?"):
            raise InputError("Nothing was changed.")
        agreed = losses


def _losses(plan: Restored) -> set[tuple[str, str | None]]:
    return {(c.action, c.id) for c in plan.changes if c.action in ("remove", "revoke", "leave")}


def _removed_ids(plan: Restored, name: str, pin: Pin) -> list[str]:
    """The name is the backup's for a contact that is left out, and else the vault's."""
    skipped = (change for change in plan.changes if change.action == "skip")
    ids = [change.id for change in skipped if change.id and same_name(change.name, name)]
    if removed := {change.id for change in plan.changes if change.action == "remove"}:
        try:
            ids += [pin.id] * (pin.id in removed)
        except ShimerError as error:
            if code_of(error) not in (UnknownContactError.code, DamagedVaultError.code):
                raise
    if not ids:
        raise InputError(
            "--keep names no contact that this restore would remove or leave out, so nothing was "
            "changed. --dry-run lists them."
        )
    return ids


def _report(restored: Restored, *, done: bool) -> None:
    added = [change.kind for change in restored.changes if change.action == "add"]
    kept = [
        change.kind for change in restored.changes if change.action in ("keep", "side", "revoke")
    ]
    new, had = (counted(kinds.count("contact"), kinds.count("style")) for kinds in (added, kept))
    known = f"; the vault already had {had} of the backup's" if kept else ""
    terminal.say(f"{'Restored' if done else 'This would restore'} {new}{known}.")
    arriving = [c.name for c in restored.changes if (c.kind, c.action) == ("contact", "add")]
    for line in filter(None, (_describe(change, arriving, done) for change in restored.changes)):
        terminal.say(line)
    terminal.say_each(restored.notes)
    if any(change.action == "leave" for change in restored.changes):
        terminal.say(_OLD_VAULT_KEPT_MORE if done else _OLD_VAULT_HAS_MORE)


def _say_if_second_computer(route: Route, restored: Restored) -> None:
    added = {change.id for change in restored.changes if change.id and change.action == "add"}
    listed = route.call(Contacts, "contacts.list").contacts if added else []
    if names := [
        f'"{c.name}"' for c in listed if c.id in added and c.second_computer and not c.revoked
    ]:
        terminal.say(_COUNTED_APART.format(", ".join(names)))


def _describe(change: Change, arriving: list[str], done: bool) -> str:
    name, other, verb = f'"{change.name}"', f'"{change.backup_name}"', "is" if done else "would be"
    match change.action:
        case "add" if change.backup_name:
            return f"The name {other} was taken, so the one from the backup {verb} {name}."
        case "add":
            return f"The {change.kind} {name} {verb} added."
        case "remove":
            hint = "" if done else " --keep NAME keeps it."
            return f"{name} {verb} removed, as it was where the backup was made.{hint}"
        case "skip":
            return f"The backup's {name} {verb} left out, as you removed it. --keep NAME adds it."
        case "leave" if any(same_name(change.name, each) for each in arriving):
            return (
                f"The backup's {name} has another key than the vault's. The key that you have "
                f"been using {verb} left behind in the old vault."
            )
        case "leave":
            return f"{name} is not in the backup, and {verb} left behind in the old vault."
        case "revoke":
            return f"The key of {name} {verb} revoked, as it was where the backup was made."
        case "side":
            return f"Who made the invite of {name} {verb} put right from the backup."
    return f"The backup calls {name} {other}. Your name for it stays." if change.backup_name else ""


def read_start(file: Path, limit: int) -> bytes:
    try:
        with file.open("rb") as stream:
            return stream.read(limit)
    except OSError as error:
        raise StorageError(f"Could not read {file}: {error.strerror}. Check the path.") from None


def counted(contacts: int, styles: int) -> str:
    return f"{contacts} contact{'s' * (contacts != 1)} and {styles} style{'s' * (styles != 1)}"
