"""Where a vault's key comes from: the OS keyring, or a passphrase."""

import contextlib
import os
import re
import threading
from collections.abc import Callable
from typing import Literal

from ..contacts.passphrases import check_passphrase
from ..errors import KeyringError, PassphraseNeededError, VaultLockedError, WrongPassphraseError
from . import os_keyring
from .envelope import Envelope, Key, Protection

PASSPHRASE_VARIABLE = "SHIMER_PASSPHRASE"

Occasion = Literal["new", "replace", "unlock", "again"]
Ask = Callable[[Occasion], str]
"""Asks the user for the vault's passphrase. "again" follows a wrong one."""
Warn = Callable[[str], None]
"""Is shown a new vault's passphrase that nobody was asked for, to say so if it is weak."""

RESTORE_HINT = "`shimer vault restore --set-aside FILE` starts again from a backup."


class Keeper:
    """Finds a vault's key and keeps it, until it is locked."""

    def __init__(self, ask: Ask | None, warn: Warn | None) -> None:
        self.ask = ask
        self._warn = warn
        self._turn = threading.Lock()
        self._key: Key | None = None
        self.locked = False

    def lock(self) -> None:
        with self._turn:
            self._key, self.locked = None, True

    def unlock(self, key: Key | None) -> None:
        with self._turn:
            self._key, self.locked = key, False

    def keep(self, key: Key) -> None:
        """Work that began before a lock must not bring the key back."""
        with self._turn:
            if not self.locked:
                self._key = key

    def holds_key_to(self, envelope: Envelope) -> bool:
        return (key := self._key) is not None and key.salt == envelope.salt

    def key_to(self, envelope: Envelope, *, asking: bool = True) -> Key:
        if self.locked:
            raise VaultLockedError(
                "The vault is locked. Unlock it in the extension or with `shimer unlock`."
            )
        if (key := self._key) and key.salt == envelope.salt:
            return key
        self._key = None  # Another program has given the vault a new key.
        if envelope.protection == "keyring":
            key = keyring_key(envelope)
        elif passphrase := os.environ.get(PASSPHRASE_VARIABLE):
            key = passphrase_key(envelope, passphrase, PASSPHRASE_VARIABLE)
        elif self.ask and asking:
            key = _asked_key(envelope, self.ask)
        else:
            raise VaultLockedError(
                "The vault is locked. Enter its passphrase in the extension or at a terminal, "
                f"or set {PASSPHRASE_VARIABLE}."
            )
        self.keep(key)
        return key

    def first_key(self) -> Key:
        if key := self._environment_key():
            return key
        try:
            return new_keyring_key()
        except KeyringError as error:
            if self.ask is None:
                raise passphrase_needed(error) from None
        return chosen_key(self.ask("new"))

    def next_key(self, protection: Protection, spare: str) -> Key:
        """The key of a vault that replaces one. A passphrase never gives way to the keyring.

        The passphrase is `spare` if nobody is there to choose one.
        """
        if protection == "keyring":
            with contextlib.suppress(KeyringError):
                return new_keyring_key()
        if key := self._environment_key():
            return key
        return chosen_key(self.ask("replace")) if self.ask else Key.from_passphrase(spare)

    def _environment_key(self) -> Key | None:
        if not (passphrase := os.environ.get(PASSPHRASE_VARIABLE)):
            return None
        if self._warn:
            self._warn(passphrase)
        return Key.from_passphrase(passphrase)


def chosen_key(passphrase: str) -> Key:
    check_passphrase(passphrase)
    return Key.from_passphrase(passphrase)


def passphrase_key(envelope: Envelope, passphrase: str, subject: str) -> Key:
    if (key := envelope.key_from(passphrase)) is None:
        raise WrongPassphraseError(
            f"{subject} is not the vault's passphrase. Check its capitals and your keyboard "
            "layout, and try again."
        )
    return key


def _asked_key(envelope: Envelope, ask: Ask) -> Key:
    passphrase = ask("unlock")
    for _ in range(2):
        with contextlib.suppress(WrongPassphraseError):
            return passphrase_key(envelope, passphrase, "That")
        passphrase = ask("again")
    return passphrase_key(envelope, passphrase, "That")


def new_keyring_key() -> Key:
    """The entry is named by the key's random salt, so no vault can overwrite another's."""
    key = Key.random()
    os_keyring.save(key.salt.hex(), key.secret.hex())
    return key


def keyring_key(envelope: Envelope) -> Key:
    try:
        stored = os_keyring.load(envelope.salt.hex()) or ""
    except KeyringError as error:
        raise KeyringError(
            f"{error} The vault's key is in the keyring, so run Shimer in the desktop session "
            "where the vault was made. The vault has been left as it is."
        ) from None
    if re.fullmatch("[0-9a-f]{64}", stored):
        key = Key("keyring", envelope.salt, bytes.fromhex(stored))
        if envelope.open(key) is not None:
            return key
    raise KeyringError(
        "The OS keyring does not hold this vault's key: the vault comes from another computer or "
        f"account, or the keyring was reset. The vault has been left as it is. {RESTORE_HINT}"
    )


def passphrase_needed(cause: KeyringError) -> PassphraseNeededError:
    return PassphraseNeededError(
        f"{cause} Without a keyring the vault needs a passphrase. Choose one in the extension or "
        f"with `shimer vault passphrase`, or set {PASSPHRASE_VARIABLE}."
    )
