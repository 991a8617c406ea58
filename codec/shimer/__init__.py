"""Hide encrypted secrets in text written by a language model.

The public API is what `__all__` names here, in `shimer.coder` and in `shimer.errors`.
"""

from .compress import MAX_SECRET, check_secret
from .errors import ShimerError
from .hiding import decoy, hide
from .lead import check_lead
from .limits import SITES, Limit
from .model import Model
from .profile import Contact, Profile
from .progress import Progress
from .results import IncompleteThread, Message, Revealed
from .revealing import NO_MESSAGE_CAUSES, reveal
from .selection import MAX_SELECTION
from .styles import DEFAULT_STYLE, STYLES, Style

__all__ = [
    "DEFAULT_STYLE",
    "MAX_SECRET",
    "MAX_SELECTION",
    "NO_MESSAGE_CAUSES",
    "SITES",
    "STYLES",
    "Contact",
    "IncompleteThread",
    "Limit",
    "Message",
    "Model",
    "Profile",
    "Progress",
    "Revealed",
    "ShimerError",
    "Style",
    "check_lead",
    "check_secret",
    "decoy",
    "hide",
    "reveal",
]
