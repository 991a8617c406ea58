"""The options that `hide` and `decoy` share, checked before anyone types a secret in vain."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, fields
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, Self

import typer

import shimer
from shimer.errors import ProfileError
from shimer.profile import FORMAT_VERSION

from ..errors import InputError
from ..protocol.answers import Contact
from ..service.quick_models import NO_MODEL
from ..service.room import Room
from ..service.ways import WAYS_OF
from ..vault.revoking import revoked_key
from . import contact_text, inputs, own
from .keyboard import no_terminal
from .services import model_spec


class Way(StrEnum):
    QUICK = "quick"
    TOPIC = "topic"
    OWN = "own"


def _text_option(flag: str, metavar: str, help: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(flag, metavar=metavar, help=help)
    return option


def _size(given: str) -> int:
    try:
        return int(given)
    except ValueError:
        raise typer.BadParameter("Give a whole number, or name a site with --site.") from None


ChosenWay = Annotated[
    Way | None,
    typer.Option(
        "--way",
        help="quick: a model that you both have writes the post. topic: any model of yours "
        "writes a reply, which is read with none. own: you write it, in --text.",
    ),
]
To = Annotated[str, _text_option("--to", "NAME", "The contact.")]
Site = Annotated[
    str | None, _text_option("--site", "SITE", f"Keep to the limit of {', '.join(shimer.SITES)}.")
]
Size = Annotated[
    int | None,
    typer.Option("--limit", metavar="N", help="The most characters in a post.", parser=_size),
]
Lead = Annotated[
    str | None, _text_option("--lead", "TEXT", "Opening words, which the model continues.")
]
ReplyTo = Annotated[
    Path | None,
    _text_option("--reply-to", "FILE", "The thread, with the post that you answer last."),
]
About = Annotated[str | None, _text_option("--about", "TEXT", "A subject for the post.")]
Voice = Annotated[
    str | None,
    _text_option("--style", "STYLE", 'On topic: a style of your own, as the voice; "" for none.'),
]
Model = Annotated[
    str | None, _text_option("--model", "MODEL", "Quick: the model, which your contact needs too.")
]
Guide = Annotated[
    str | None,
    _text_option("--guide", "MODEL", 'Quick: a model to choose the wording; "" for none.'),
]
Pick = Annotated[bool, typer.Option("--pick", help="Redo any sentence, or review each swap.")]
Pad = Annotated[bool, typer.Option("--pad", help="Make all single posts carry the same amount.")]

_NEEDS_UPGRADE = (
    "That way needs format 3. Once your friend has updated Shimer, run "
    "`shimer contact upgrade NAME`."
)
_FLAGS = {"replying_to": "reply-to", "file": "binary"}
_USES = {
    "quick": "--way quick",
    "topic": "--way topic",
    "own": "--way own --text FILE",
}


@dataclass(frozen=True, kw_only=True)
class Wording:
    """The fields have the protocol's names. `file` is whether the secret is a file."""

    way: Way | None
    site: str | None
    limit: int | None
    pad: bool
    lead: str | None
    replying_to: Path | None
    about: str | None
    style: str | None
    model: str | None
    guide: str | None
    writer: str | None
    text: Path | None
    answer: Path | None
    file: bool

    @classmethod
    def among(cls, options: Mapping[str, Any], **renamed: Any) -> Self:
        """From all the options of a command."""
        given = {**options, **renamed}
        return cls(**{each.name: given[each.name] for each in fields(cls)})

    @property
    def chosen(self) -> Way:
        """An option that makes sense in only one way is enough to choose that."""
        if self.way:
            return self.way
        if self.text is not None:
            return Way.OWN
        is_reply = self.replying_to is not None and not (self.guide or self.model)
        return Way.TOPIC if is_reply else Way.QUICK

    def params(self, pick: bool, secret_on_stdin: bool) -> dict[str, object]:
        """As the protocol takes them, checked as far as can be without the contact."""
        way = self.chosen
        self._check_way(way)
        Room(self.site, self.limit)
        if pick and not sys.stderr.isatty():
            raise no_terminal()
        files = (self.text, self.answer, self.replying_to)
        if [*map(str, files)].count("-") + secret_on_stdin > 1:
            raise InputError("Only one thing can be read from stdin. Give the others as files.")
        room: dict[str, object] = {"site": self.site, "limit": self.limit, "pad": self.pad}
        if way == Way.OWN:
            return room | own.order(self.text, self.writer, self.answer)
        room |= {"lead": self.lead, "about": self.about, "replying_to": self._thread()}
        if way == Way.TOPIC:
            return room | {"way": "topic", "writer": model_spec(self.writer), "style": self.style}
        shimer.check_lead(self.lead or "", FORMAT_VERSION)
        return room | {"guide": model_spec(self.guide), "model": model_spec(self.model)}

    def check_for(self, contact: Contact) -> None:
        """Refuse now what the service would refuse once the secret had been typed."""
        if contact.revoked:
            raise revoked_key()
        if self.chosen == Way.QUICK and not ("quick" in contact.ways or self.model):
            raise ProfileError(NO_MODEL)
        if self.chosen != Way.QUICK and self.chosen not in contact.ways:
            raise ProfileError(contact_text.named(_NEEDS_UPGRADE, contact))

    def _check_way(self, way: Way) -> None:
        for name, ways in WAYS_OF.items():
            if getattr(self, name, None) and way not in ways:
                uses = " or ".join(_USES[each] for each in ways)
                raise InputError(
                    f"--{_FLAGS.get(name, name)} does not go with --way {way}. Use {uses}, or "
                    "leave it out."
                )

    def _thread(self) -> str | None:
        if self.replying_to is None:
            return None
        if not (thread := inputs.read_prose("the thread", self.replying_to, "--reply-to")).strip():
            raise InputError("The file for --reply-to is empty. Save the thread's text in it.")
        return thread
