"""Voices: prompts drawn from the pool by a link, so that each side has its own every week.

Each sample tells of an ordinary day. One errand may follow any other, so the model has many choices
that all make sense. In an opinion or a story, an unlikely word soon contradicts what came before.
"""

import json
from importlib.resources import files

from ..keys.chain import derive
from ..styles.dice import Dice
from ..styles.prompts import few_shot
from ..styles.style import VOICE, Style

POOL: tuple[str, ...] = tuple(json.loads(files(__package__).joinpath("pool.json").read_bytes()))
"""Changing one character of it, or of the heading, would make published posts unreadable."""
HEADING = (
    "Posts from a forum's daily chat thread. Each is by a different person, who says what they "
    "have been up to.\n\n"
)
SAMPLES = 5


def is_voice(style: Style) -> bool:
    return style.prompt == VOICE.prompt


def prompt_of(style: Style, link: bytes) -> str:
    """Any style but the voice is its own prompt, whatever the link."""
    if not is_voice(style):
        return style.prompt
    return HEADING + few_shot(Dice(derive(link, "voice")).draw(POOL, SAMPLES))
