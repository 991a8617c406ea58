"""The rules for names. Most are the library's, since an invite holds the name of its style."""

import itertools
from collections.abc import Sequence

from shimer.errors import BadNameError
from shimer.invites.names import MAX_NAME, clean_name, same_name, showable

from ..errors import NameTakenError
from .look_alikes import is_label, look_alike

__all__ = ["MAX_NAME", "check_new_contact", "clean_name", "numbered", "same_name", "showable"]


def check_new_contact(name: str, taken: Sequence[str]) -> None:
    """For a name that the user chooses now. A name that is already stored is never judged."""
    name = clean_name(name)
    if any(same_name(name, other) for other in taken):
        raise NameTakenError("There is already a contact of that name. Choose another.")
    if any(look_alike(name, other) for other in taken):
        raise NameTakenError(
            "There is already a contact whose name looks the same, in other letters. A secret "
            "could go to the wrong one, so choose another name."
        )
    if is_label(name):
        raise BadNameError(
            "That name reads like the words with which Shimer marks your own posts. Choose another."
        )


def numbered(name: str, taken: Sequence[str], label: str = "") -> str:
    """The first free name of "Ana", "Ana (2)" and so on, or of "Ana (label)", "Ana (label 2)"."""
    later = (f" ({label} {number})" if label else f" ({number})" for number in itertools.count(2))
    suffixes = itertools.chain([label and f" ({label})"], later)
    choices = (name[: MAX_NAME - len(suffix)].rstrip() + suffix for suffix in suffixes)
    return next(c for c in choices if not any(look_alike(c, other) for other in taken))
