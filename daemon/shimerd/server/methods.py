"""The table of the protocol's methods: what each takes, what it does, and how it is run.

docs/spec/protocol.md describes them for clients.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from ..contacts.passphrases import generate_passphrase
from ..protocol import params as p
from ..protocol.answers import Styles
from . import draft_calls as draft
from . import own_calls as own
from .calls import Call, subject

_P = TypeVar("_P", bound=p.Params)

Queue = Literal["writing", "reading", "draft", "download", "review", "proposing"]


@dataclass(frozen=True)
class Method(Generic[_P]):
    params: type[_P]

    run: Callable[[Call, _P], object] | None
    """Gives the result, or None for an empty one. Without it, the connection answers by itself."""

    queue: Queue | None = None
    """Where it waits, if it can take long. All but downloads and reviews may need a model."""

    passive: Callable[[_P], bool] = lambda _: False
    """Whether a program may ask this with nobody there, so that the idle lock ignores it."""

    outlasts_lock: bool = False
    """Whether it goes on after a lock, since it holds nothing private."""

    opens_vault: bool = False
    """Whether it can leave the vault open, which a lock that overtook it must undo."""


def _always(_: p.Params) -> bool:
    return True


def _looking(run: Callable[[Call], object]) -> Method[p.Params]:
    """A method that takes nothing and changes nothing."""
    return Method(p.Params, lambda c, _: run(c), passive=_always)


METHODS: dict[str, Method[Any]] = {
    "ping": Method(p.Params, None),
    "cancel": Method(p.Cancel, None),
    "stop": Method(p.Params, None),
    "touch": Method(p.Params, lambda c, a: None),
    "status": _looking(lambda c: c.service.status()),
    "settings.get": _looking(lambda c: c.service.settings.get()),
    "settings.set": Method(p.ChangeSettings, lambda c, a: c.service.settings.change(a, c.on_step)),
    # The vault
    "vault.create": Method(
        p.Passphrase, lambda c, a: c.access.create(a.passphrase), opens_vault=True
    ),
    "vault.unlock": Method(
        p.UnlockVault,
        lambda c, a: c.access.unlock(a.passphrase),
        passive=lambda a: a.passphrase is None,
        opens_vault=True,
    ),
    # The connection has locked the vault already, without waiting for a thread.
    "vault.lock": Method(p.Params, lambda c, a: c.access.status(), outlasts_lock=True),
    "vault.passphrase": Method(
        p.ChangePassphrase, lambda c, a: c.access.change_passphrase(a.old, a.new), opens_vault=True
    ),
    "vault.backup": Method(
        p.Backup, lambda c, a: {"backup": c.access.backup(a.passphrase, a.vault_passphrase)}
    ),
    "vault.restore": Method(p.Restore, Call.restore, opens_vault=True),
    "passphrase.generate": Method(p.Params, lambda c, a: {"passphrase": generate_passphrase()}),
    "passphrase.check": Method(p.Passphrase, Call.judge_passphrase),
    "pairings.list": _looking(Call.list_pairings),
    "pairings.revoke": Method(p.Revoke, lambda c, a: c.pairings.revoke(a.id)),
    # Contacts. Making one may have to run the model, for its fingerprint.
    "contacts.list": _looking(lambda c: c.contacts.all()),
    "contacts.get": Method(
        p.GetContact,
        lambda c, a: c.contacts.describe(c.vault.contact(subject(a)), a.week),
        passive=_always,
    ),
    "contacts.add": Method(p.AddContact, Call.add_contact, "writing"),
    "contacts.agree": Method(p.AgreeContact, Call.add_contact, "writing"),
    "contacts.import": Method(p.ImportContact, Call.import_contact, "writing"),
    "contacts.rename": Method(
        p.RenameContact,
        lambda c, a: c.contacts.describe(c.vault.rename_contact(subject(a), a.new_name)),
    ),
    "contacts.upgrade": Method(
        p.UpgradeContact, lambda c, a: c.contacts.describe(c.contacts.upgrade(subject(a), a.format))
    ),
    "contacts.side": Method(
        p.ChooseSide, lambda c, a: c.contacts.describe(c.vault.set_side(subject(a), a.side))
    ),
    "contacts.prefer": Method(
        p.Prefer, lambda c, a: c.contacts.describe(c.contacts.prefer(subject(a), a.way, a.model))
    ),
    "contacts.computer": Method(
        p.ChooseComputer,
        lambda c, a: c.contacts.describe(c.vault.set_computer(subject(a), second=a.second)),
    ),
    "contacts.keep": Method(p.Keep, Call.keep_keys),
    "contacts.clock": Method(p.ConfirmClock, lambda c, a: c.service.keys.confirm_clock(a.today)),
    "contacts.revoke": Method(p.OnContact, lambda c, a: c.service.keys.revoke(subject(a))),
    "contacts.replace": Method(p.OnContact, Call.replace_key),
    "contacts.remove": Method(p.OnContact, lambda c, a: c.service.remove_contact(subject(a))),
    "contacts.invite": Method(p.ShowInvite, Call.show_invite),
    # Styles and models
    "styles.list": _looking(lambda c: Styles(styles=c.contacts.styles())),
    "styles.add": Method(p.AddStyle, lambda c, a: c.contacts.add_style(a.name, a.samples)),
    "styles.remove": Method(p.Named, lambda c, a: c.vault.remove_style(a.name)),
    "models.list": _looking(lambda c: c.service.models.listed()),
    "models.pull": Method(p.Pull, Call.pull_model, "download", _always, outlasts_lock=True),
    # Posts
    "hide": Method(p.Hide, own.write, "writing"),
    "decoy": Method(p.Decoy, own.write, "writing"),
    "practice": Method(
        p.Practice,
        lambda c, a: c.service.practice(a.secret, a.engine, a.model, on_step=c.on_step),
        "writing",
    ),
    "reveal": Method(
        p.Reveal,
        lambda c, a: c.service.reveal(
            a.text, remember=bool(a.remember), peek=bool(a.peek), on_step=c.on_step
        ),
        "reading",
        passive=lambda a: bool(a.passive),
    ),
    "messages.read": Method(
        p.CountRead, lambda c, a: c.service.count_read(a.contact_id, a.receipt)
    ),
    # Drafts
    "draft.start": Method(p.StartDraft, draft.start, "draft"),
    "draft.show": Method(p.OnPost, draft.show, "draft", _always),
    "draft.pick": Method(p.Pick, draft.pick, "draft"),
    "draft.back": Method(p.Back, draft.back, "draft"),
    "draft.reopen": Method(p.OnPost, draft.reopen, "draft"),
    "draft.finish": Method(p.Finish, draft.finish, "draft"),
    "draft.redo": Method(p.Back, draft.redo, "draft"),
    "draft.undo": Method(p.OnDraft, draft.undo, "draft"),
    "draft.restore": Method(p.RestoreDraft, draft.restore, "draft"),
    "draft.take": Method(p.OnDraft, draft.take, "draft"),
    "draft.check": Method(p.CheckPost, draft.check, "draft"),
    "draft.close": Method(p.OnDraft, draft.close),
    # My own words
    "own.start": Method(p.OwnOrder, own.start, "review"),
    "own.update": Method(p.UpdateOwn, own.update, "review"),
    "own.prepare": Method(p.Prepare, own.prepare, "proposing"),
    "own.solve": Method(p.OnDraft, own.solve, "review"),
    "own.refuse": Method(p.Refuse, own.refuse, "review"),
    "own.undo": Method(p.OnDraft, own.undo, "review"),
    "own.choose": Method(p.Choose, own.choose, "review"),
    "own.accept": Method(p.Accept, own.accept, "review"),
    "own.ask": Method(p.OnDraft, own.ask, "review"),
    "own.answer": Method(p.TakeAnswer, own.answer, "review"),
    "own.finish": Method(p.OnDraft, own.finish, "review"),
    "own.check": Method(p.CheckPost, own.check, "review"),
    "own.close": Method(p.OnDraft, own.close),
}
