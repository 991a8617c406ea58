"""Every error the daemon adds to the library's. Messages name the cause and the remedy."""

from shimer import ShimerError
from shimer.errors import BadModelError as BadModelError
from shimer.errors import BadNameError as BadNameError
from shimer.errors import InviteError as InviteError
from shimer.errors import InviteTypoError as InviteTypoError
from shimer.errors import NewerInviteError as NewerInviteError


class VaultLockedError(ShimerError):
    """The vault needs its passphrase."""

    code = "vault_locked"


class PassphraseNeededError(ShimerError):
    """There is no vault yet, and no keyring to protect a new one."""

    code = "passphrase_needed"


class PassphraseRequiredError(ShimerError):
    """The vault is open, but what was asked gives keys away, so it takes the passphrase again."""

    code = "passphrase_required"


class WrongPassphraseError(ShimerError):
    """The passphrase does not open the vault or the backup."""

    code = "wrong_passphrase"


class WeakPassphraseError(ShimerError):
    """A new passphrase is too easy to guess."""

    code = "weak_passphrase"


class KeyringError(ShimerError):
    """The OS keyring is missing, unsafe, locked or without the vault's key."""

    code = "keyring_unavailable"


class DamagedVaultError(ShimerError):
    """The vault's file is not as it was written."""

    code = "vault_damaged"


class NewerVaultError(ShimerError):
    """The vault or the backup was written by a later release."""

    code = "vault_newer"


class VaultExistsError(ShimerError):
    """A new vault would replace the one that is there."""

    code = "vault_exists"


class BackupError(ShimerError):
    """The file is not a whole backup."""

    code = "bad_backup"


class StorageError(ShimerError):
    """A file could not be read, written or locked."""

    code = "storage"


class VaultChangedError(StorageError):
    """The vault changed while a command waited, so what the user meant is no longer known."""


class NameTakenError(ShimerError):
    """Another contact or style has this name."""

    code = "name_taken"


class DuplicateContactError(ShimerError):
    """Another contact has the same key and profile."""

    code = "duplicate_contact"


class UnknownContactError(ShimerError):
    """No contact has this name or id."""

    code = "unknown_contact"


class RevokedError(ShimerError):
    """The contact's key was revoked, so nothing may be written with it or made from it."""

    code = "revoked"


class OldKeyError(ShimerError):
    """Erasing links would close nothing, since an old key gives them all again."""

    code = "old_key"


class ClockError(ShimerError):
    """The user gave another date than this computer's clock has."""

    code = "wrong_clock"


class UnknownStyleError(ShimerError):
    """No style has this name."""

    code = "unknown_style"


class UnknownPairingError(ShimerError):
    """No pairing has this id."""

    code = "unknown_pairing"


class NoWriterError(ShimerError):
    """No model is installed that could propose other words."""

    code = "no_writer"


class UnknownDraftError(ShimerError):
    """This connection has no such draft, or it has ended."""

    code = "unknown_draft"


class AutostartError(ShimerError):
    """The daemon could not be set to start at login."""

    code = "autostart"


class ModelMissingError(ShimerError):
    """The model is not on this computer."""

    code = "model_missing"


class DownloadError(ShimerError):
    """A model could not be fetched or stored, or arrived with the wrong hash."""

    code = "download_failed"


class DownloadRefusedError(DownloadError):
    """The hub refuses a catalogued file, and Shimer can make its own of the same model."""

    code = "download_refused"


class EngineError(ShimerError):
    """An engine is unknown, is badly set up, or could not load or run a model."""

    code = "engine_failed"


class FingerprintError(ShimerError):
    """This computer's engine computes other logits than the one a contact was made on."""

    code = "fingerprint_mismatch"


class InputError(ShimerError):
    """What was given to the command line cannot be read as text."""

    code = "bad_input"


class RequestError(ShimerError):
    """A frame is not a valid request. `request_id` is its id, if it has a usable one."""

    code = "bad_request"

    def __init__(self, message: str, request_id: int | None = None) -> None:
        super().__init__(message)
        self.request_id = request_id


class UnknownMethodError(RequestError):
    """A request names no method of the protocol."""

    code = "unknown_method"


class TooLargeError(RequestError):
    """A request would not fit a frame. Clients find this out before they send it."""

    code = "too_large"


class CancelledError(ShimerError):
    """The client cancelled the request, or went away."""

    code = "cancelled"


class BusyError(ShimerError):
    """Too many requests are waiting."""

    code = "busy"


class InternalError(ShimerError):
    """A fault in Shimer itself."""

    code = "internal"


class PortError(ShimerError):
    """The daemon cannot listen on its port."""

    code = "port_unavailable"


class NoDaemonError(ShimerError):
    """No daemon answers, or the connection to it was lost."""

    code = "no_daemon"


class HandshakeError(ShimerError):
    """What answers on the port refused the key, or could not prove that it holds it."""

    code = "handshake_failed"


class TamperedError(HandshakeError):
    """A frame was changed, repeated, lost or put out of order on its way."""

    code = "tampered"


class RefusedError(ShimerError):
    """The daemon answered a request with an error. `reason` is that error's code."""

    code = "refused"

    def __init__(self, reason: str, message: str) -> None:
        super().__init__(message)
        self.reason = reason


def code_of(error: ShimerError) -> str:
    """The error's code, whether it arose in this process or in the daemon."""
    return error.reason if isinstance(error, RefusedError) else error.code


class UnsupportedModelError(ShimerError):
    """The model uses something that the portable engine does not implement."""

    code = "unsupported_model"


class SelfCheckError(ShimerError):
    """The portable engine computes other bits on this computer than it must."""

    code = "self_check_failed"


class ExtensionError(ShimerError):
    """The browser extension's files cannot be found or packaged."""

    code = "extension_failed"


class PhoneSiteError(ShimerError):
    """The phone's site cannot be written where it was asked for."""

    code = "phone_site_failed"


class SetupError(ShimerError):
    """Shimer could not be registered with the browsers, or removed."""

    code = "setup_failed"


class LaunchError(ShimerError):
    """The launcher could not start the daemon."""

    code = "launch_failed"
