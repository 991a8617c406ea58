"""What a user should know about a contact or a style.

Every word here is Shimer's own. Of what an invite says, only numbers are ever repeated.
"""

import re
from difflib import SequenceMatcher

from shimer import Invite, Profile, Style
from shimer.invites.settings import is_built_in
from shimer.keys.chain import day_in
from shimer.profile import DEFAULT_TOP_K
from shimer.styles.style import MAX_PROMPT, MAX_SAMPLE

from ..models import CATALOGUE, ModelInfo, catalogued
from . import key_notes

VOICE_NOTE = "Each contact gets a voice of its own."
OLD_STYLE_NOTE = "Easier to recognise: everyone who chooses it writes alike."
MUST_UPDATE = (
    "Your posts to this contact are in format 2, so your friend must update Shimer too: release 1 "
    "cannot open them. Until then, you can go back to format 1."
)
MUST_UPDATE_FOR_OWN = (
    "This contact was upgraded to format 3, so your friend must update Shimer too: an earlier "
    "release finds nothing in your posts. Until then, you can go back."
)
NO_SIDE = (
    "You two have not chosen sides, so a post does not say which of you wrote it, and one in your "
    "own words needs about 25 more words. Decide together: one is the maker, and one the importer."
)
NEEDS_THIS_RELEASE = (
    "Your friend needs this release of Shimer: an earlier one will ask them to update. If they "
    "cannot, make the contact again in format 2, or in format 1 for release 1."
)
FOR_OWN_COMPUTER = (
    "This invite is for another computer of yours, or for your own safe keeping. Do not give it to "
    "your friend: whoever imports it takes your side."
)
OLD_INVITE_FOR_OWN_COMPUTER = (
    "An invite of an earlier format holds neither your side nor an upgrade. After importing it on "
    "your other computer, choose the same side and format there, and mark it as your second."
)
CAN_UPGRADE = (
    "Your posts to this contact are in format 1, which is easier to recognise and slower to find. "
    "Once your friend has updated Shimer, upgrade the contact: it needs no new invite."
)
ONCE_REMOVED = (
    "This key was once removed, and has been added again. If someone else may have it, remove it "
    "and make a new contact."
)
SHARED_KEY = (
    "Another of your contacts has the same key. A post of format 3 does not show which of the two "
    "wrote it, and is shown under the one that you added first. Remove one, or make a new contact "
    "with each friend."
)
LOOK_ALIKE = (
    "Another of your contacts has a name that looks the same, in other letters. Rename one of "
    "them, or a secret could go to the wrong one."
)
NAMED_LIKE_A_LABEL = (
    "This name reads like the words with which Shimer marks your own posts. Rename the contact, "
    "or their posts could pass for yours."
)
FOREIGN_STYLE = (
    "The style is not one of Shimer's: its name and samples came with the invite. Your posts to "
    "this contact will imitate them, so read them before you post."
)

_LOOK_ALIKES = str.maketrans("0i1z5qg9", "oll2sggg")
# Common in English, and rare in other languages that use its letters.
_ENGLISH = re.compile(
    r"\b(?:the|and|you|your|it|it's|that|this|with|for|of|to|is|are|have|has|had|not|but|my|our|"
    r"they|she|what|when|why|how|just|all|out|up|from|at|be|been|got|get|again|today|i'm|don't)\b"
)


def imitated(model: ModelInfo) -> str | None:
    """The name in the catalogue that this other file's name could be taken for."""
    if catalogued(model.sha256):
        return None
    given = _skeleton(model.name)
    for name in CATALOGUE:
        if _skeleton(name) in given or SequenceMatcher(a=_skeleton(name), b=given).ratio() >= 0.75:
            return name
    return None


def on_model(model: ModelInfo) -> list[str]:
    if catalogued(model.sha256):
        return []
    name = imitated(model)
    posing = f" It is named like {name}, but it is NOT that file." if name else ""
    return [
        f"The model is foreign: it is not in Shimer's catalogue.{posing} Whoever made it decides "
        "what your posts say, and a crafted file could attack your computer. Use it only if you "
        "trust where it comes from."
    ]


def on_settings(profile: Profile) -> list[str]:
    unusual = []
    if profile.top_k != DEFAULT_TOP_K:
        unusual.append(f"top-k {profile.top_k:,} (usually {DEFAULT_TOP_K:,})")
    if profile.temperature != 1:
        unusual.append(f"temperature {profile.temperature:g} (usually 1)")
    if not unusual:
        return []
    return [
        f"The invite has unusual settings: {' and '.join(unusual)}. Shimer never chooses these, "
        "and they can make your posts longer and easier to recognise."
    ]


def on_language(style: Style, model: ModelInfo | None) -> list[str]:
    """For a style on this model, or with None, on whichever it will be used with."""
    if is_built_in(style) or _is_english(style.prompt):
        return []
    notes = [
        "The style does not look like English, and the words that Shimer keeps out of covers, "
        "such as slurs and threats, are English only. Read each post before you send it."
    ]
    entry = catalogued(model.sha256) if model else None
    if model is None or (entry and not entry.multilingual):
        english = [name for name, each in CATALOGUE.items() if not each.multilingual]
        fitting = next(name for name in CATALOGUE if name not in english)
        notes.append(
            f"On {entry.info.name if entry else ' or '.join(english)}, covers in this style come "
            f"out in English or as nonsense. Make the contact with a model for many languages, "
            f"such as {fitting}."
        )
    return notes


def on_clock(invite: Invite) -> list[str]:
    if invite.chain is None or not key_notes.begins_in_future(invite.chain.week):
        return []
    return [
        f"This contact's keys begin on {day_in(invite.chain.week, 0)}, so this computer's clock is "
        "behind, or the invite was made on one that is ahead. Set both clocks. Until that day, "
        "messages will show it as their date, and none of them closes. A new contact would have "
        "the true dates."
    ]


def on_sharing(invite: Invite, mine: bool) -> list[str]:
    if invite.device == "phone":
        return [key_notes.FOR_PHONE]
    if not invite.chain:
        return [OLD_INVITE_FOR_OWN_COMPUTER] * mine
    return [FOR_OWN_COMPUTER if mine else NEEDS_THIS_RELEASE, *key_notes.on_sharing(invite.keep)]


def on_comparing(side: str | None, weekly: bool) -> list[str]:
    """Two people on one side hold the same keys, so no digits could show it. They must say it."""
    advice = []
    if weekly:
        advice.append(
            "The code changes every Monday. If yours and theirs name different weeks, both of you "
            "show the code of the later week."
        )
    if side:
        other = "importer" if side == "maker" else "maker"
        advice.append(
            f"Compare sides too: you are the {side}, so your friend must be the {other}. If you "
            "are both the same, one of you changes side."
        )
    return advice


def on_left_out(kept: int, given: int) -> str:
    return (
        f"Kept {kept} of the {given:,} samples. A style travels in the invite, so it holds "
        f"{MAX_PROMPT:,} characters, and none of its samples has over {MAX_SAMPLE}. To choose "
        "others, put them first."
    )


def _skeleton(name: str) -> str:
    return re.sub("[^a-z0-9]", "", name.lower()).replace("rn", "m").translate(_LOOK_ALIKES)


def _is_english(text: str) -> bool:
    """A guess, from its letters and its commonest words."""
    letters = [character for character in text if character.isalpha()]
    if sum(not letter.isascii() for letter in letters) > len(letters) / 10:
        return False
    found = _ENGLISH.findall(text.lower())
    return len(found) >= len(text.split()) // 12 and len(set(found)) >= min(len(found), 3)
