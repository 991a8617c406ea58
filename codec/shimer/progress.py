"""Reports of work under way."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Progress:
    """How far a stage has come, from 0 to 1.

    While writing, `text` is the draft of post number `part` of `parts`. A draft that runs over
    the limit is begun again, so `text` and `fraction` can go back.
    """

    stage: Literal["compress", "write", "search", "decompress"]
    fraction: float
    text: str = ""
    part: int = 1
    parts: int = 1


OnProgress = Callable[[Progress], None]
"""Called between any two steps of the model. To cancel the work, raise from it."""


def ignore(progress: Progress) -> None:
    """The listener for callers who pass none."""
