"""Opening, protecting and copying the vault, in the protocol's words."""

import base64
from collections.abc import Collection
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

from ..errors import KeyringError, PassphraseRequiredError, WrongPassphraseError
from ..protocol import answers
from ..protocol.answers import Problem
from ..vault import Vault
from ..vault.backup import open_backup, parse_backup
from ..vault.contents import Contents
from ..vault.merging import Merged, merge, merge_afresh

_REMOVALS_UNKNOWN = (
    "The old vault cannot be read, so any key that you removed, revoked or erased after making "
    "this backup comes back. Check the list, and do that again."
)


class Access:
    def __init__(self, vault: Vault) -> None:
        self._vault = vault

    def status(self) -> answers.Vault:
        status = self._vault.status()
        state: answers.VaultState
        match status.state:
            case "needs_passphrase":
                state = "missing"
            case "unusable":
                state = "locked" if isinstance(status.problem, KeyringError) else "broken"
            case same:
                state = same
        problem = Problem.of(status.problem) if status.problem else None
        return answers.Vault(state=state, protection=status.protection, problem=problem)

    def create(self, passphrase: str) -> answers.Vault:
        self._vault.create(passphrase)
        return self.status()

    def unlock(self, passphrase: str | None) -> answers.Vault:
        """With no passphrase, the keyring is tried, and the status says how that went."""
        self._vault.unlock(passphrase)
        return self.status()

    def confirm(self, passphrase: str | None) -> None:
        """Whoever finds the vault open must not be able to walk away with its keys."""
        self._vault.read()
        status = self._vault.status()
        if not status.exists or status.protection != "passphrase":
            return
        if passphrase is None:
            raise PassphraseRequiredError("This needs the vault's passphrase. Enter it again.")
        self._vault.check_passphrase(passphrase)

    def change_passphrase(self, old: str | None, new: str | None) -> answers.Vault:
        if old is None:
            self.confirm(None)
        self._vault.change_passphrase(old, new)
        return self.status()

    def backup(self, passphrase: str, vault_passphrase: str | None) -> str:
        self.confirm(vault_passphrase)
        return base64.b64encode(self._vault.backup_bytes(passphrase)).decode()

    def restore(
        self,
        data: bytes,
        passphrase: str,
        keep: Collection[str] = (),
        *,
        preview: bool = False,
        set_aside: bool = False,
    ) -> answers.Restored:
        """`keep` has the ids of contacts to keep in spite of a removal."""
        saved = open_backup(parse_backup(data), passphrase)
        notes = saved.notes()
        if set_aside:
            merged = (
                self._afresh(saved, keep) if preview else self._start_again(saved, keep, passphrase)
            )
        elif preview:
            merged = merge(self._vault.read(), saved, keep)
        else:
            merged = self._vault.restore(saved, keep)
        notes += merged.notes
        added = [change for change in merged.changes if change.action == "add"]
        return answers.Restored(
            added=len(added),
            kept=sum(change.action in ("keep", "side", "revoke") for change in merged.changes),
            renamed=sum(bool(change.backup_name) for change in added),
            changes=[answers.Change(**asdict(change)) for change in merged.changes],
            notes=notes,
        )

    def _afresh(self, saved: Contents, keep: Collection[str]) -> Merged:
        old = self._vault.read_if_open()
        merged = merge_afresh(old or Contents(), saved, keep)
        return replace(merged, notes=(*[_REMOVALS_UNKNOWN] * (old is None), *merged.notes))

    def _start_again(self, saved: Contents, keep: Collection[str], passphrase: str) -> Merged:
        """What is revoked or removed while the new passphrase is typed must stay so."""
        made: list[Merged] = []

        def contents() -> Contents:
            made.append(self._afresh(saved, keep))
            return made[-1].contents

        aside = self._vault.start_again(contents, passphrase)
        told = self._on_new_vault(aside, passphrase) if aside else []
        return replace(made[-1], notes=(*made[-1].notes, *told))

    def _on_new_vault(self, aside: Path, backups_passphrase: str) -> list[str]:
        """What the user must know of the old vault and the new."""
        notes = [f"The old vault is kept as {aside}."]
        if self._vault.status().protection == "keyring":
            return [*notes, "The new vault's key is in the OS keyring, as the old one's was."]
        with suppress(WrongPassphraseError):
            self._vault.check_passphrase(backups_passphrase)
            notes.append("The new vault has the backup's passphrase, until you change it.")
        return notes
