"""The parameters of each method."""

from typing import Literal

from pydantic import BaseModel, ConfigDict


class Params(BaseModel):
    """No parameters, and the base of all others."""

    model_config = ConfigDict(strict=True, extra="forbid", frozen=True, defer_build=True)

    def __repr_args__(self) -> list[tuple[str, object]]:
        """Parameters hold secrets, so they are never shown."""
        return []


class Cancel(Params):
    id: int


class Revoke(Params):
    id: str


class Passphrase(Params):
    passphrase: str


class UnlockVault(Params):
    passphrase: str | None = None


class ChangePassphrase(Params):
    old: str | None = None
    new: str | None = None


class Backup(Params):
    passphrase: str
    vault_passphrase: str | None = None


class Restore(Params):
    backup: str
    passphrase: str
    preview: bool | None = None
    keep: list[str] | None = None
    set_aside: bool | None = None


class ChangeSettings(Params):
    idle_minutes: float | None = None
    guide: str | None = None
    guide_style: str | None = None
    writer: str | None = None


class Named(Params):
    name: str


class OnContact(Params):
    """Either the contact's name or its id."""

    name: str | None = None
    contact_id: str | None = None


class GetContact(OnContact):
    week: int | None = None


class ShowInvite(OnContact):
    passphrase: str | None = None
    mine: bool | None = None
    phone: bool | None = None


class Keep(OnContact):
    weeks: int
    erase_old_key: bool | None = None


class ConfirmClock(Params):
    today: str


class ChooseComputer(OnContact):
    second: bool


class UpgradeContact(OnContact):
    format: Literal[1, 2, 3] | None = None


class ChooseSide(OnContact):
    side: Literal["maker", "importer"]


class Prefer(OnContact):
    way: Literal["quick", "topic", "own"] | None = None
    model: str | None = None


class AddContact(Named):
    engine: str | None = None
    model: str | None = None
    style: str | None = None
    format: Literal[1, 2, 3] | None = None
    keep: int | None = None


class AgreeContact(AddContact):
    passphrase: str
    side: Literal["maker", "importer"] | None = None


class ImportContact(Named):
    invite: str | None = None
    picture: str | None = None
    side: Literal["maker", "importer"] | None = None
    keep: int | None = None
    replace: bool | None = None
    contact_id: str | None = None
    """With `replace`, the contact to revoke, whatever its name has become."""


class RenameContact(OnContact):
    new_name: str


class AddStyle(Named):
    samples: list[str]


class Pull(Params):
    model: str | None = None
    contact: str | None = None
    contact_id: str | None = None


class Wording(Params):
    way: Literal["quick", "topic", "own"] | None = None
    site: str | None = None
    limit: int | None = None
    lead: str | None = None
    pad: bool | None = None
    reserve: str | None = None
    guide: str | None = None
    about: str | None = None
    replying_to: str | None = None
    model: str | None = None
    writer: str | None = None
    style: str | None = None


class Addressed(Params):
    to: str | None = None
    contact_id: str | None = None


class Decoy(Wording, Addressed):
    text: str | None = None
    answer: str | None = None


class Hide(Decoy):
    secret: str | None = None
    file: str | None = None


class StartDraft(Wording, Addressed):
    way: Literal["quick", "topic"] | None = None
    secret: str | None = None
    whole: bool | None = None
    steer: bool | None = None


class OnDraft(Params):
    draft: str


class OnPost(OnDraft):
    post: int | None = None


class Pick(OnPost):
    option: int


class Back(OnPost):
    keep: int


class Finish(OnPost):
    all: bool | None = None


class RestoreDraft(OnPost):
    index: int


class OwnOrder(Addressed):
    text: str | None = None
    secret: str | None = None
    file: str | None = None
    decoy: bool | None = None
    site: str | None = None
    limit: int | None = None
    reserve: str | None = None
    pad: bool | None = None
    writer: str | None = None


class OwnHide(OwnOrder):
    answer: str | None = None


class UpdateOwn(OwnOrder, OnDraft):
    pass


class Prepare(OnDraft):
    writer: str | None = None
    all: bool | None = None
    finished: bool | None = None


class Refuse(OnDraft):
    swap: str


class Choose(OnDraft):
    start: int
    end: int
    text: str


class Accept(OnDraft):
    swaps: list[str] | None = None


class TakeAnswer(OnDraft):
    answer: str


class CheckPost(OnPost):
    text: str


class Reveal(Params):
    text: str
    remember: bool | None = None
    passive: bool | None = None
    peek: bool | None = None


class CountRead(Params):
    contact_id: str
    receipt: str


class Practice(Params):
    secret: str
    engine: str | None = None
    model: str | None = None
