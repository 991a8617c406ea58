"""Reports from the model store."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class ModelProgress:
    """Bytes done of a stage; `total` is 0 when unknown. "wait" is for another process."""

    stage: Literal["wait", "download", "convert", "check"]
    done: int
    total: int

    @property
    def fraction(self) -> float:
        return min(self.done / self.total, 1.0) if self.total else 0.0


OnModelProgress = Callable[[ModelProgress], None]
"""To cancel the work, raise from it. What was downloaded is kept, and the next pull resumes."""


def ignore(progress: ModelProgress) -> None:
    """The listener for callers who pass none."""
