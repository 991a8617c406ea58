"""The writer's model: chosen, loaded when first needed, lent to one caller at a time, and wiped."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING

from shimer import ShimerError
from shimer.writer import Writer

from ..engines.hardware import suggested_writer
from ..errors import BadModelError, EngineError, NoWriterError
from ..models import (
    DEFAULT_MODEL,
    RECOMMENDED_MODEL,
    ModelFile,
    ModelInfo,
    catalogued,
    is_poor,
    known_as,
)
from ..protocol import answers
from ..protocol.answers import OnStep, Step
from .engines import Engines, is_large
from .guides import Guides
from .models import Models
from .settings import Settings
from .turns import POLL_SECONDS

if TYPE_CHECKING:
    from ..engines.writer import WriterModel

_FETCH = f"Fetch a good one with `shimer model pull {RECOMMENDED_MODEL}`"
_OR_BY_HAND = "give your own alternatives in braces, {like this|or this}, or ask an assistant"
NONE_INSTALLED = f"No model is installed to propose other words. {_FETCH}, or {_OR_BY_HAND}."
_NO_MEMORY = (
    "Memory ran out while the writer was at work. Nothing that you had is lost. Close other "
    "programs and try again, or choose a smaller writer."
)


class Writers:
    """Safe to use from several threads."""

    def __init__(
        self, models: Models, engines: Engines, settings: Settings, guides: Guides
    ) -> None:
        self._guides = guides
        self._models = models
        self._engines = engines
        self._settings = settings
        self._in_use = threading.Lock()
        self._must_forget = False
        self._loaded: tuple[ModelFile, WriterModel] | None = None
        engines.on_large_load.append(self.release_if_large)
        guides.on_large_load.append(self.release_if_large)

    def choose(self, spec: str | None, on_step: OnStep) -> ModelFile:
        """The one that is named, or else the setting's, or else the best that is installed."""
        if spec := spec or self._settings.writer():
            return self._models.choose(spec, on_step)
        return self._best()

    def describe(self) -> answers.Writer:
        """It downloads nothing."""
        try:
            spec = self._settings.writer()
            file = self._models.store.get(spec) if spec else self._best()
        except ShimerError as error:
            return answers.Writer(name=None, note=str(error))
        return as_writer(file.info)

    @contextmanager
    def lent(self, file: ModelFile, on_step: OnStep) -> Iterator[tuple[Writer, OnStep]]:
        """The model, and a listener that pauses whenever other work with a model has the turn.

        Afterwards every path is wiped. The prompt stays until `forget`, so that a redo is quick.
        """
        waiting, turns, work = partial(on_step, Step("queue")), self._engines.turns, object()

        def in_turn(step: Step) -> None:
            on_step(step)
            if not turns.is_due(work):
                turns.wait(work, partial(on_step, step))

        while not self._in_use.acquire(timeout=POLL_SECONDS):
            waiting()
        try:
            # Loading cannot pause, so it takes no turn, and holds up no reveal.
            model = self._model(file, on_step)
            with turns.joined(work):
                yield model, in_turn
        except (EngineError, BadModelError):
            self._unload()
            raise
        except MemoryError:
            self._unload()
            raise EngineError(_NO_MEMORY) from None
        finally:
            try:
                self._wipe()
            finally:
                self._release()

    def forget(self) -> None:
        """Wipe the prompt, which may hold a thread. A writer that is at work does so afterwards."""
        self._must_forget = True
        if self._in_use.acquire(blocking=False):
            self._release()

    def release_if_large(self) -> None:
        """Make room for another large model, unless the writer is at work."""
        if self._in_use.acquire(blocking=False):
            try:
                if self._loaded and is_large(self._loaded[0]):
                    self._unload()
            finally:
                self._release()

    def close(self) -> None:
        with self._in_use:
            self._unload()

    def abandon(self) -> None:
        """Close without waiting for whoever holds the model."""
        self._unload()

    def _release(self) -> None:
        self._in_use.release()
        while self._must_forget and self._in_use.acquire(blocking=False):
            try:
                self._must_forget = False
                self._wipe(prompt=True)
            finally:
                self._in_use.release()

    def _best(self) -> ModelFile:
        if not (installed := self._models.store.installed()):
            raise NoWriterError(f"No model is installed to write with. {_FETCH}.")
        return max(installed, key=_merit)

    def _model(self, file: ModelFile, on_step: OnStep) -> "WriterModel":
        from ..engines.writer import open_writer

        if not self._loaded or self._loaded[0].sha256 != file.sha256:
            on_step(Step("load"))
            self._unload()
            if is_large(file):
                self._engines.release_large()
                self._guides.release_large()
            self._loaded = file, open_writer(file, apart=True)
        return self._loaded[1]

    def _wipe(self, prompt: bool = False) -> None:
        """A model that fails to forget is not kept."""
        if self._loaded:
            model = self._loaded[1]
            try:
                model.forget_prompt() if prompt else model.forget()
            except (ShimerError, MemoryError):
                self._unload()

    def _unload(self) -> None:
        if loaded := self._loaded:
            self._loaded = None
            with suppress(ShimerError):
                loaded[1].close()


def as_writer(info: ModelInfo) -> answers.Writer:
    info = known_as(info)
    return answers.Writer(name=info.name, note=warning_about(info), poor=is_poor(info))


def warning_about(info: ModelInfo, *, swaps: bool = False) -> str:
    """Empty, unless the model is a poor writer. With `swaps`, it is for My own words."""
    if not is_poor(info):
        return ""
    kind = "a poor writer" if info.name == DEFAULT_MODEL else "small, and likely a poor writer"
    what, other_way = ("many of its swaps", f", or {_OR_BY_HAND}") if swaps else ("its words", "")
    return (
        f"The model {info.name} is {kind}: {what} will read oddly, and may give the post away. "
        f"{_FETCH}{other_way}."
    )


def _merit(file: ModelFile) -> tuple[int, bool, bool, int]:
    """Nothing is known of a user's own file, so it comes after the catalogue's good writers.

    A large writer comes first only on a GPU that can hold it, since it is too slow elsewhere.
    """
    if not (entry := catalogued(file.sha256)):
        return 0, False, False, file.info.size
    largest = suggested_writer() if entry.gpu_gigabytes else None
    fits = largest is not None and entry.gpu_gigabytes <= largest.gpu_gigabytes
    is_recommended = file.name.startswith(RECOMMENDED_MODEL)
    return entry.gpu_gigabytes * fits, is_recommended, not is_poor(file.info), file.info.size
