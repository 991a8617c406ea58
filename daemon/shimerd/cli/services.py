"""The commands' one route to the service: the protocol's methods, in the daemon or else here.

A running daemon has a warm model and may have an open vault. If it cannot serve, the same method
runs in this process.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import fields
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn, Self, TypeVar

from shimer import ShimerError

from .. import errors
from ..models import DEFAULT_MODEL, ModelStore
from ..protocol import VERSION
from ..protocol.answers import Answer, Contact, Message, OnStep, Step, ignore
from ..server.calls import Call
from ..server.pairings import Pairings
from ..server.requests import checked_request
from ..server.session import Session
from ..service.core import Service
from ..service.models import Models
from ..system import address
from ..system.paths import home_dir, home_warning
from ..vault import Vault
from ..vault.keys import PASSPHRASE_VARIABLE
from . import signals, terminal
from .passphrase import ask_passphrase, warn_if_weak
from .pins import Pin

if TYPE_CHECKING:
    from ..client import Client

_A = TypeVar("_A", bound=Answer)

# This process may have a passphrase, a terminal or a keyring that the daemon lacks. It has no
# limit on a request's size, and it may be of a later release.
_DAEMONS_OWN = {
    error.code
    for error in (
        errors.VaultLockedError,
        errors.WrongPassphraseError,
        errors.PassphraseNeededError,
        errors.KeyringError,
        errors.BusyError,
        errors.TooLargeError,
        errors.NewerVaultError,
        errors.UnknownMethodError,
        errors.RequestError,
    )
}
_OUTDATED = "The daemon is of an earlier release, so it is not used. `shimer stop` ends it."
_STEP_FIELDS = {each.name for each in fields(Step)}
_MAKE_A_VAULT = {
    *("contacts.add", "contacts.agree", "contacts.import"),
    *("styles.add", "settings.set", "vault.restore"),
}


class Route:
    """Once a call has been made here, so are the later ones. `here` leaves the daemon out."""

    def __init__(self, *, here: bool = False) -> None:
        self._stack = ExitStack()
        self._try_daemon = not here and bool(address.find(home_dir()))
        self._client: Client | None = None
        self._service: Service | None = None
        self._session = Session(VERSION, None)

    def call(
        self, answer: type[_A], method: str, watch: OnStep = ignore, /, **params: object
    ) -> _A:
        """Run a method behind a progress bar. `watch` sees each step too."""
        with terminal.steps() as show:

            def on_step(step: Step) -> None:
                watch(step)
                show(step)

            return self.call_quietly(answer, method, on_step, **params)

    def call_quietly(
        self, answer: type[_A], method: str, on_step: OnStep, /, **params: object
    ) -> _A:
        params = {name: value for name, value in params.items() if value is not None}
        if method in _MAKE_A_VAULT and _is_first_passphrase():
            self._try_daemon = False
        result: object = self._in_daemon(method, on_step, params) if self._try_daemon else None
        if result is None:
            self._try_daemon = False
            call = Call(self._own_service(), Pairings(home_dir()), self._session, on_step)
            with _true_about_lock():
                result = checked_request(0, method, params).run(call)
        return answer.model_validate(result)

    def pin(self, name: str) -> Pin:
        """Fix which contact a name means. Call this before any prompt, pipe or file is read.

        It asks for nothing, since another program may be using the terminal. A daemon that is open
        gives the id at once. Otherwise the encrypted file is kept, and the name is found in that.
        """
        try:
            if self._try_daemon and (
                found := self._in_daemon("contacts.get", ignore, {"name": name})
            ):
                return Pin(lambda: str(found["id"]), lambda: False)
        except errors.RefusedError as error:
            return Pin(partial(_raise, error), lambda: False)
        self._try_daemon = False
        snapshot = self.vault.snapshot()

        def find_id() -> str:
            with _true_about_lock():
                return self.vault.read_snapshot(snapshot).contact(name).id

        return Pin(find_id, lambda: self.vault.read_if_open() is None)

    def contact(self, pin: Pin) -> Contact:
        """The pinned contact as it is now, perhaps under another name."""
        return self.call(Contact, "contacts.get", contact_id=pin.id)

    @property
    def vault(self) -> Vault:
        """This process's own view of the vault. No daemon's unlocking counts for it."""
        return self._own_service().vault

    @property
    def uses_daemon(self) -> bool:
        """Whether the daemon has served every call so far."""
        return self._try_daemon

    def fetch_default_model(self, spec: str | None) -> None:
        """Download it here if `spec` names it, since a daemon lacks this terminal's proxy."""
        if self._try_daemon and (spec or DEFAULT_MODEL).lower() == DEFAULT_MODEL:
            with terminal.steps() as on_step:
                Models(ModelStore()).choose(None, on_step)

    def work_ahead(self, until: Callable[[], bool]) -> None:
        """Prepare a draft's next options while the user reads. The daemon does so unasked."""

        def give_way(step: Step) -> None:
            if until():
                raise errors.CancelledError

        if self._service:
            with suppress(ShimerError):
                self._service.drafts.use_spare_time(give_way)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: Any) -> None:
        self._stack.__exit__(*exception)

    def _own_service(self) -> Service:
        self._service = self._service or self._stack.enter_context(open_service())
        return self._service

    def _in_daemon(
        self, method: str, on_step: OnStep, params: dict[str, object]
    ) -> dict[str, Any] | None:
        """None if this process may do better. A draft stays with the daemon that began it."""
        try:
            self._client = self._client or self._stack.enter_context(connect())
            if self._client.is_outdated:
                terminal.say(_OUTDATED)
                return None
            return self._client.call(method, _relayed(on_step), **params)
        except errors.RefusedError as error:
            if error.reason not in _DAEMONS_OWN or "draft" in params:
                raise
        except (errors.HandshakeError, errors.NoDaemonError) as error:
            if "draft" in params:
                raise
            if isinstance(error, errors.HandshakeError):
                terminal.say(f"{error} Going on without the daemon.")
        return None


def request(answer: type[_A], method: str, watch: OnStep = ignore, /, **params: object) -> _A:
    """For a command that makes only one call."""
    with Route() as route:
        return route.call(answer, method, watch, **params)


@contextmanager
def open_service() -> Iterator[Service]:
    service = Service(open_vault())
    try:
        yield service
    finally:
        if signals.has_come():
            service.abandon()
        else:
            service.close()


def open_vault() -> Vault:
    """The user's vault, which asks for its passphrase if there is a terminal."""
    if warning := home_warning():
        terminal.say(warning)
    return Vault(
        home_dir(), ask_passphrase if terminal.can_ask_passphrase() else None, warn_if_weak
    )


def open_vault_itself() -> Vault:
    """The vault, opened for a command that gives its keys away. No daemon's unlocking counts."""
    vault = open_vault()
    with _true_about_lock():
        vault.read()
    return vault


def is_open_in_daemon() -> bool:
    with suppress(ShimerError), connect() as client:
        return bool(client.call("status")["vault"]["state"] == "open")
    return False


def model_spec(spec: str | None) -> str | None:
    """A model's name, or a path that means the same in the daemon's folder as in this one."""
    return os.path.abspath(spec) if spec and os.path.isfile(spec) else spec


def connect() -> "Client":
    from ..client import Client

    return Client.local()


def _raise(error: ShimerError) -> NoReturn:
    raise error


def _is_first_passphrase() -> bool:
    """Whether the environment has the passphrase for a vault that is yet to be made."""
    return bool(os.environ.get(PASSPHRASE_VARIABLE)) and not Vault(home_dir()).path.exists()


@contextmanager
def _true_about_lock() -> Iterator[None]:
    try:
        yield
    except errors.VaultLockedError:
        if not is_open_in_daemon():
            raise
        raise errors.PassphraseRequiredError(
            "The daemon's vault is open, but this command needs the passphrase again. Run it at a "
            f"terminal, or set {PASSPHRASE_VARIABLE}."
        ) from None


def _relayed(on_step: OnStep) -> Callable[[dict[str, Any]], None]:
    """A listener to the daemon's progress."""

    def relay(progress: dict[str, Any]) -> None:
        known = {name: value for name, value in progress.items() if name in _STEP_FIELDS}
        known["found"] = tuple(map(Message.model_validate, progress["found"]))
        on_step(Step(**known))

    return relay
