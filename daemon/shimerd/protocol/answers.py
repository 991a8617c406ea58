"""What the daemon sends back. The service speaks in these too, so a result has one shape."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field

from shimer import ShimerError

from . import MAX_REQUEST_BYTES


@dataclass(frozen=True, repr=False)
class Step:
    """How far a request has come. While writing, `text` is the draft of post number `part`.

    While revealing, `found` holds all the messages so far.
    """

    stage: str
    fraction: float = 0.0
    text: str = ""
    length: int = 0
    part: int = 1
    parts: int = 1
    found: tuple["Message", ...] = ()


OnStep = Callable[[Step], None]
"""To cancel the work, raise from it."""


def ignore(step: Step) -> None:
    """The listener for callers who pass none."""


class Answer(BaseModel):
    """An empty result, and the base of all others."""

    model_config = ConfigDict(frozen=True, defer_build=True)


class Problem(Answer):
    code: str
    message: str

    @classmethod
    def of(cls, error: ShimerError) -> Self:
        return cls(code=error.code, message=str(error))


VaultState = Literal["open", "locked", "missing", "broken"]


class Vault(Answer):
    state: VaultState
    protection: str | None
    problem: Problem | None


class Engine(Answer):
    name: str
    default: bool
    gpu: str | None
    problem: Problem | None


class Model(Answer):
    name: str
    sha256: str
    size: int
    download_size: int
    installed: bool
    downloadable: bool
    default: bool
    tested: bool
    note: str
    guide: bool = False
    suggested: bool = False
    recommended: bool = False
    poor: bool = False
    stand_in: "Model | None" = None


class FoundModel(Answer):
    """A GGUF file that another program downloaded."""

    name: str
    path: str
    size: int
    program: str


class Models(Answer):
    models: list[Model]
    found: list[FoundModel] = []


class Site(Answer):
    name: str
    label: str
    limit: int
    weighted: bool
    hosts: list[str]


class Writer(Answer):
    name: str | None = None
    note: str = ""
    poor: bool = False


class Format(Answer):
    """A format that a new contact can have, and what it allows."""

    number: int
    voices: bool
    needs_model: bool


class Status(Answer):
    version: str
    vault: Vault
    engines: list[Engine]
    model: Model
    sites: dict[str, int]
    max_secret: int
    max_selection: int
    site_table: list[Site]
    max_request: int = MAX_REQUEST_BYTES
    max_text: int = 0
    max_file: int = 0
    writer: Writer = Writer()
    quick: Writer = Writer()
    recommended: Model | None = None
    formats: list[Format] = []


class Settings(Answer):
    idle_minutes: float = 15
    guide: str = ""
    guide_style: str = ""
    writer: str = ""


class Strength(Answer):
    weak: bool
    lasts: str
    note: str = ""


class Change(Answer):
    kind: str
    action: str
    name: str
    backup_name: str
    id: str | None


class Restored(Answer):
    added: int
    kept: int
    renamed: int
    changes: list[Change] = []
    notes: list[str] = []


class Contact(Answer):
    id: str = ""
    name: str
    engine: str
    style: str
    model: Model
    safety_code: str
    problem: Problem | None
    format: int = 1
    upgradable: bool = False
    outdated: bool = False
    notes: list[str] = []
    samples: list[str] = []
    side: str | None = None
    ways: list[str] = ["quick"]
    way: str = "quick"
    model_fixed: bool = True
    upgrade_to: int | None = None
    earlier_formats: list[int] = []
    safety_week: int | None = None
    safety_advice: list[str] = []
    made: str | None = None
    keep: int = 0
    opens_from: str | None = None
    """The day of the oldest link. With an old key, which opens every post, there is none."""
    clock: str | None = None
    """Today by the clock, while erasing waits for the user to confirm it."""
    revoked: bool = False
    replaced: bool = False
    second_computer: bool = False


class Contacts(Answer):
    contacts: list[Contact]
    notes: list[str]


class Removed(Answer):
    name: str = ""
    """The name that the contact had when it was removed."""


class Invite(Answer):
    invite: str
    qr: list[str] | None
    notes: list[str] = []


class Style(Answer):
    name: str
    builtin: bool
    default: bool
    note: str = ""
    notes: list[str] = []


class Styles(Answer):
    styles: list[Style]


class Pairing(Answer):
    id: str
    client: str
    created: int
    current: bool


class Posts(Answer):
    posts: list[str]
    lengths: list[int]
    limit: int | None
    notes: list[str] = []


class Option(Answer):
    text: str
    ends: bool


class DraftPost(Answer):
    lead: str
    phrases: list[str]
    text: str
    length: int
    carried: float
    done: bool
    steerable: bool


class Draft(Answer):
    """`options` and `earlier` are those of post number `post`, counted from 0."""

    draft: str
    limit: int | None
    post: int
    options: list[Option]
    earlier: list[str]
    posts: list[DraftPost]
    notes: list[str]
    way: str = "quick"
    writer: Writer = Writer()
    can_undo: bool = False


class Practice(Answer):
    posts: list[str]
    secret: str
    notes: list[str] = []


class Finding(Answer):
    """Something in a text that concerns one contact."""

    contact: str
    contact_id: str = ""


class Message(Finding):
    secret: str
    parts: int
    day: str | None = None
    own: bool | None = None
    covers: list[str] = []
    old: bool = False
    future: bool = False
    number: int | None = None
    second_computer: bool = False
    unconfirmed: bool = False
    data: str | None = None
    """A file, in base64. `secret` is then empty."""
    place: int = 0
    seen: bool | None = None
    revoked: bool = False
    receipt: str | None = Field(default=None, exclude_if=lambda receipt: receipt is None)
    """Only after a `peek`: what `messages.read` takes, to count this message as read."""


class Missed(Finding):
    """Messages of the contact's that were never revealed here, between two that were."""

    numbers: list[int]
    second_computer: bool
    after: int
    after_day: str
    before: int
    before_day: str


class Damaged(Finding):
    cover: str
    cause: str
    message: str
    unconfirmed: bool = False


class IncompleteThread(Finding):
    parts: int
    missing: list[int]
    unconfirmed: bool = False


class Skipped(Finding):
    problem: Problem
    model: Model | None = None
    """The model that a post needs, if that is not here."""
    unconfirmed: bool = False
    """Whether the only sign of such a post may be chance."""


class Revealed(Answer):
    messages: list[Message]
    incomplete: list[IncompleteThread]
    stopped_early: bool
    skipped: list[Skipped]
    causes: list[str]
    damaged: list[Damaged] = []
    decoys: list[str] = []
    decoy_ids: list[str] = []
    missed: list[Missed] = []
    clock: str | None = None
