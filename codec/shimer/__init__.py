"""Hide encrypted secrets in text written by a language model."""
from .errors import ShimerError
from .model import Model
from .profile import Contact, Profile
from .progress import Progress
from .results import IncompleteThread, Message, Revealed
from .styles import DEFAULT_STYLE, STYLES, Style
