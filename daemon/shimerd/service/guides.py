"""The guide's model: loaded when first asked for, one at a time, and shared by all drafts."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..engines.base import Placement
from ..models import ModelFile
from ..protocol.answers import OnStep, Step, ignore
from .engines import is_large
from .models import Models

if TYPE_CHECKING:
    from ..engines.guide import GuideModel


@dataclass(frozen=True)
class Guide:
    """A `shimer.Guide`: `score(before, options)` gives each option's log-likelihood in nats."""

    scoring: Callable[[str, Sequence[str]], list[float]]
    placement: Placement

    def score(self, before: str, options: Sequence[str]) -> Sequence[float]:
        return self.scoring(before, options)


class Guides:
    """Safe to use from several threads. A guide loads its model again if another displaced it."""

    def __init__(self, models: Models) -> None:
        self._models = models
        self._turn = threading.Lock()
        self._loaded: dict[str, GuideModel] = {}  # by hash; at most one
        self._large = False
        self.on_large_load: list[Callable[[], None]] = []
        """Each is called before a large model is loaded, to let go of another."""

    def open(
        self,
        spec: str,
        samples: Sequence[str] = (),
        about: str = "",
        replying_to: str = "",
        on_step: OnStep = ignore,
    ) -> Guide:
        """A guide with a model on this computer, named as for `--model`."""
        from ..engines.guide import Brief

        file = self._models.choose(spec, on_step)
        brief = Brief(tuple(samples), about, replying_to)

        def score(before: str, options: Sequence[str]) -> list[float]:
            with self._turn:
                return self._model(file, ignore).score(brief, before, options)

        with self._turn:
            return Guide(score, self._model(file, on_step).placement)

    def forget(self) -> None:
        """Wipe every prompt and draft from the model, which stays loaded."""
        with self._turn:
            for model in self._loaded.values():
                model.forget()

    def release_large(self) -> None:
        """Make room for another large model."""
        if self._large:
            self.close()

    def close(self) -> None:
        with self._turn:
            self._unload()

    def abandon(self) -> None:
        """Close without waiting for whoever holds the model."""
        self._unload()

    def _model(self, file: ModelFile, on_step: OnStep) -> "GuideModel":
        from ..engines.guide import GuideModel

        if file.sha256 not in self._loaded:
            on_step(Step("load"))
            self._unload()
            self._large = is_large(file)
            for release in self.on_large_load if self._large else ():
                release()
            self._loaded[file.sha256] = GuideModel(file.path)
        return self._loaded[file.sha256]

    def _unload(self) -> None:
        while self._loaded:
            self._loaded.popitem()[1].close()
