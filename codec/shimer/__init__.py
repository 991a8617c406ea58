"""Hide encrypted secrets in ordinary posts.

The public API is what `__all__` names here, in `shimer.coder` and in `shimer.errors`.

There are three ways to write a post:

    quick/      a model that both people have writes it. Its calls are in `hiding.py`
    topic/      any model writes a reply, which is read with none. Its calls are in `draft.py`
    own/        the user writes it, and a few words are swapped. Its calls are in `draft.py`

All three carry one envelope:

    envelope/   a secret as sealed bits
    carriers/   which bits the words of a text carry
    keys/       the weekly keys, which `invites/` passes to a friend
    finding/    the search for envelopes in a text. Its call is in `revealing.py`

`formats/` chooses between that and the two older formats, in `legacy/`. They share with Quick the
means of writing with a model: `coder.py`, `compress.py`, `sampling/`, `styles/`, `writing/` and
`reading/`. `text/` knows what sites do to text. The other modules hold the types that all use.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from .errors import ShimerError

if TYPE_CHECKING:
    from .compress import MAX_SECRET, check_secret
    from .envelope.packing import MAX_BYTES as MAX_FILE
    from .envelope.published import Published
    from .finding.parts import Parts
    from .finding.search import MAX_SELECTION
    from .findings import Damaged, IncompleteThread, Message, MissingModel, Revealed
    from .formats import check_lead
    from .hiding import Draft, decoy, hide
    from .invites.invite import Invite
    from .invites.model_info import ModelInfo
    from .keys.chain import Chain
    from .model import Model, ModelId
    from .own.assistant import DISCLOSES
    from .own.draft import OwnDraft, hide_in_text
    from .own.gauge import Gauge
    from .own.posts import OwnPost, Swap
    from .profile import Contact, Profile
    from .progress import Progress
    from .revealing import NO_MESSAGE_CAUSES, reveal
    from .styles.style import DEFAULT_STYLE, STYLES, VOICE, Style
    from .text.limits import MAX_TEXT, SITES, Limit
    from .topic.draft import TopicDraft, hide_on_topic
    from .writing.draft import DraftPost, Option
    from .writing.picking import Guide

__all__ = [
    "DEFAULT_STYLE",
    "DISCLOSES",
    "MAX_FILE",
    "MAX_SECRET",
    "MAX_SELECTION",
    "MAX_TEXT",
    "NO_MESSAGE_CAUSES",
    "SITES",
    "STYLES",
    "VOICE",
    "Chain",
    "Contact",
    "Damaged",
    "Draft",
    "DraftPost",
    "Gauge",
    "Guide",
    "IncompleteThread",
    "Invite",
    "Limit",
    "Message",
    "MissingModel",
    "Model",
    "ModelId",
    "ModelInfo",
    "Option",
    "OwnDraft",
    "OwnPost",
    "Parts",
    "Profile",
    "Progress",
    "Published",
    "Revealed",
    "ShimerError",
    "Style",
    "Swap",
    "TopicDraft",
    "check_lead",
    "check_secret",
    "decoy",
    "hide",
    "hide_in_text",
    "hide_on_topic",
    "reveal",
]

# A name is imported when it is first used, so that a program which needs little starts quickly.
_NAMES_IN = {
    "compress": ["MAX_SECRET", "check_secret"],
    "envelope.published": ["Published"],
    "finding.parts": ["Parts"],
    "finding.search": ["MAX_SELECTION"],
    "findings": ["Damaged", "IncompleteThread", "Message", "MissingModel", "Revealed"],
    "formats": ["check_lead"],
    "hiding": ["Draft", "decoy", "hide"],
    "invites.invite": ["Invite"],
    "invites.model_info": ["ModelInfo"],
    "keys.chain": ["Chain"],
    "model": ["Model", "ModelId"],
    "own.assistant": ["DISCLOSES"],
    "own.draft": ["OwnDraft", "hide_in_text"],
    "own.gauge": ["Gauge"],
    "own.posts": ["OwnPost", "Swap"],
    "profile": ["Contact", "Profile"],
    "progress": ["Progress"],
    "revealing": ["NO_MESSAGE_CAUSES", "reveal"],
    "styles.style": ["DEFAULT_STYLE", "STYLES", "VOICE", "Style"],
    "text.limits": ["MAX_TEXT", "SITES", "Limit"],
    "topic.draft": ["TopicDraft", "hide_on_topic"],
    "writing.draft": ["DraftPost", "Option"],
    "writing.picking": ["Guide"],
}
_SOURCES = {name: (module, name) for module, names in _NAMES_IN.items() for name in names}
_SOURCES["MAX_FILE"] = "envelope.packing", "MAX_BYTES"

if not TYPE_CHECKING:  # A type checker that saw this would accept any name.

    def __getattr__(name):
        if name in _SOURCES:
            module, original = _SOURCES[name]
            globals()[name] = value = getattr(import_module(f".{module}", __name__), original)
            return value
        if name.isidentifier() and not name.startswith("_") and find_spec(f".{name}", __name__):
            return import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})
