"""The vault's file and its key: unlocking, reading, and changing it without losing anything."""

import contextlib
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from shimer import ShimerError

from ..errors import (
    DamagedVaultError,
    KeyringError,
    NewerVaultError,
    PassphraseNeededError,
    StorageError,
    VaultChangedError,
    VaultExistsError,
    VaultLockedError,
    WrongPassphraseError,
)
from ..system.files import exclusive, keep_copy, read_file, write_private
from . import keys, os_keyring
from .contents import Contents
from .envelope import VAULT, Envelope, Key, Malformed, Newer, Protection, protection_of
from .keys import PASSPHRASE_VARIABLE, Ask, Keeper, Warn


@dataclass(frozen=True)
class VaultStatus:
    """Any state but "open" comes with its problem."""

    state: Literal["open", "locked", "needs_passphrase", "unusable"]
    protection: Protection | None
    exists: bool
    problem: ShimerError | None = None


class Store:
    """The file is read at every call, so that other processes' changes show. The key is kept."""

    def __init__(self, folder: Path, ask: Ask | None = None, warn: Warn | None = None) -> None:
        self.path = folder / "vault"
        self._keeper = Keeper(ask, warn)
        self._parsed: tuple[Envelope, Contents] | None = None

    def status(self) -> VaultStatus:
        """What stands between the user and the vault. Asks for nothing and creates nothing."""
        protection: Protection | None = None
        try:
            if envelope := self._envelope():
                protection = envelope.protection
                self._open(envelope, self._keeper.key_to(envelope, asking=False))
                return VaultStatus("open", protection, exists=True)
        except (VaultLockedError, WrongPassphraseError) as error:
            return VaultStatus("locked", protection, True, error)
        except ShimerError as error:
            return VaultStatus("unusable", protection, True, error)
        if os.environ.get(PASSPHRASE_VARIABLE):
            return VaultStatus("open", "passphrase", exists=False)
        try:
            os_keyring.describe()
        except KeyringError as error:
            return VaultStatus("needs_passphrase", None, False, keys.passphrase_needed(error))
        return VaultStatus("open", "keyring", exists=False)

    def lock(self) -> None:
        """Forget the key and the contents. Only `unlock` brings them back."""
        if os.path.lexists(self.path):
            self._keeper.lock()
        self._parsed = None

    def unlock(self, passphrase: str | None = None) -> None:
        """With no passphrase, only a keyring vault is opened, and `status` tells the outcome."""
        if passphrase is None:
            with contextlib.suppress(ShimerError):
                envelope = self._envelope()
                if self._keeper.locked and envelope and envelope.protection == "keyring":
                    self._keeper.unlock(None)
            return
        envelope = self._envelope()
        if envelope is None:
            raise PassphraseNeededError("There is no vault to unlock yet. Choose a passphrase.")
        self._keeper.unlock(_proved_key(envelope, passphrase))
        self.read()

    def check_passphrase(self, passphrase: str) -> None:
        """Refuse any but the vault's passphrase, if it has one. Nothing is unlocked."""
        if envelope := self._envelope():
            _proved_key(envelope, passphrase)

    def change_passphrase(self, old: str | None, new: str | None) -> None:
        """`change_protection`, for someone who must first show that the open vault is theirs."""
        self.check_passphrase(old or "")
        self.change_protection(new)

    def prepare(self) -> None:
        """Ask now for any passphrase that a change will need, rather than amid the work on it."""
        if self._envelope():
            self.read()
        elif problem := self.status().problem:
            if self._keeper.ask is None:
                raise problem
            self.create(self._keeper.ask("new"))

    def create(self, passphrase: str) -> None:
        key = keys.chosen_key(passphrase)
        with exclusive(self.path):
            if read_file(self.path) is not None:
                raise VaultExistsError("There is already a vault. Unlock it with its passphrase.")
            self._write(key, Contents())
        self._keeper.unlock(key)

    def change_protection(self, passphrase: str | None) -> None:
        """Encrypt the vault under a new key: from a passphrase, or with None, in the keyring.

        An old key stays in the keyring, because a copy of this folder may still depend on it.
        """
        self.read()
        key = keys.new_keyring_key() if passphrase is None else keys.chosen_key(passphrase)
        self.update(lambda contents: contents, key)

    def read(self) -> Contents:
        """The contents as they are after any wait for a passphrase or the keyring."""
        while envelope := self._envelope():
            had_key = self._keeper.holds_key_to(envelope)
            key = self._keeper.key_to(envelope)
            if had_key or self._envelope() == envelope:
                return self._open(envelope, key)
        return Contents()

    def snapshot(self) -> bytes | None:
        """The file as it is now, still encrypted, for `read_snapshot`. It asks for nothing."""
        return read_file(self.path)

    def read_snapshot(self, snapshot: bytes | None) -> Contents:
        """What the vault held then. Use it only to learn what a name meant."""
        if snapshot is None:
            return Contents()
        with self._explained():
            then, now = Envelope.parse(VAULT, snapshot), self._envelope()
        if now is None or now.salt != then.salt:
            raise VaultChangedError(
                "The vault was replaced or given a new passphrase while this command waited, so "
                "nothing was done. Run the command again."
            )
        return self._open(then, self._keeper.key_to(then))

    def read_if_open(self) -> Contents | None:
        """The contents, if they can be had without asking the user."""
        try:
            if (envelope := self._envelope()) is None:
                return Contents()
            return self._open(envelope, self._keeper.key_to(envelope, asking=False))
        except ShimerError:
            self._parsed = None
            return None

    def update(
        self, change: Callable[[Contents], Contents], new_key: Key | None = None
    ) -> Contents:
        """Apply `change`, which may be called more than once, and return what it made."""
        while True:
            # Whatever waits for a person or a keyring happens before the lock is taken.
            if seen := self._envelope():
                key = self._keeper.key_to(seen)
            else:
                change(Contents())  # A change that is refused should create no vault.
                key = new_key or self._keeper.first_key()
            with exclusive(self.path):
                envelope = self._envelope()
                if envelope and envelope.salt != key.salt:
                    continue  # Another process has just created the vault, or changed its key.
                contents = change(self._open(envelope, key) if envelope else Contents())
                self._write(new_key or key, contents)
                return contents

    def start_again(
        self, contents: Contents | Callable[[], Contents], spare_passphrase: str
    ) -> Path | None:
        """Make a new vault, protected as the old one was, and return where that now lies.

        Contents that depend on the old vault come from a function, which is called after any
        wait for the new passphrase, and again if that vault changes meanwhile.
        """
        if os.path.lexists(self.path):
            key = self._keeper.next_key(protection_of(self._readable_bytes()), spare_passphrase)
        else:
            key = self._keeper.first_key()
        while True:
            # Reading the old vault may write to it, so that cannot happen under the lock.
            seen = self._readable_bytes()
            sealed = (contents() if callable(contents) else contents).sealed(VAULT, key)
            with exclusive(self.path):
                if self._readable_bytes() == seen:
                    aside = self._replace_with(sealed)
                    break
        self._keeper.unlock(key)
        return aside

    def _readable_bytes(self) -> bytes:
        with contextlib.suppress(StorageError):
            return read_file(self.path) or b""
        return b""

    def _replace_with(self, sealed: bytes) -> Path | None:
        """The old file keeps its name too, until the new one replaces it in one step."""
        aside = keep_copy(self.path) if os.path.lexists(self.path) else None
        try:
            write_private(self.path, sealed, follow_link=False)
        except Exception:
            if aside:
                with contextlib.suppress(OSError):
                    aside.unlink()
            raise
        return aside

    def set_aside(self) -> list[Path]:
        """The vaults that `start_again` has left. They may be all that has a key, so they stay."""
        return sorted(self.path.parent.glob(f"{self.path.name}.old-*"))

    def _envelope(self) -> Envelope | None:
        data = read_file(self.path)
        with self._explained():
            return None if data is None else Envelope.parse(VAULT, data)

    def _open(self, envelope: Envelope, key: Key) -> Contents:
        if (parsed := self._parsed) and parsed[0] == envelope:
            return parsed[1]
        with self._explained():
            contents = Contents.parse(envelope.open(key) or b"")
        self._parsed = envelope, contents
        if self._keeper.locked:
            self._parsed = None
        return contents

    def _write(self, key: Key, contents: Contents) -> None:
        write_private(self.path, contents.sealed(VAULT, key))
        self._parsed = None  # It may hold links that have just been erased.
        self._keeper.keep(key)

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except Malformed:
            raise DamagedVaultError(
                f"The vault {self.path} is damaged, and has been left as it is. Put a good copy "
                f"in its place, or move it away to start afresh. {keys.RESTORE_HINT}"
            ) from None
        except Newer:
            raise NewerVaultError(
                f"The vault {self.path} was written by a newer release, and has been left as it "
                "is. Update Shimer."
            ) from None


def _proved_key(envelope: Envelope, passphrase: str) -> Key | None:
    """The key from the vault's passphrase, or None for a vault that has no passphrase."""
    if envelope.protection == "keyring":
        return None
    return keys.passphrase_key(envelope, passphrase, "That")
