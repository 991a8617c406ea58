"""The loaded models: opened when first needed, kept warm, and wiped after each borrower."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Container, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial

from shimer import Invite, ShimerError
from shimer.errors import ProfileError

from ..engines import (
    DEFAULT_ENGINE,
    ENGINE_NAMES,
    Engine,
    check_fingerprint,
    open_engine,
    open_vocabulary,
)
from ..errors import (
    BadModelError,
    EngineError,
    FingerprintError,
    SelfCheckError,
    UnsupportedModelError,
)
from ..models import ModelFile, ModelInfo
from ..protocol import answers
from ..protocol.answers import OnStep, Problem, Step
from .loans import Loan, SharedModel
from .models import Models
from .turns import POLL_SECONDS, Turns

MAX_LOADED = 2
MAX_VOCABULARIES = 4
_LARGE_BYTES = 10**9
REFUSALS = (BadModelError, EngineError, FingerprintError, UnsupportedModelError)
"""Why an engine may not serve a contact whose model is here. `Engines.problem` recalls these."""


_Key = tuple[str, str]  # an engine's name, and the hash of a model


def choose_engine(name: str | None) -> str:
    if name is not None and name not in ENGINE_NAMES:
        raise EngineError(f"There is no engine {name!r}. Choose {' or '.join(ENGINE_NAMES)}.")
    return name or DEFAULT_ENGINE


def is_large(file: ModelFile) -> bool:
    """Whether a model takes so much memory that two such should not lie idle together."""
    return file.info.size >= _LARGE_BYTES


class Engines:
    def __init__(self, models: Models) -> None:
        self._models = models
        self.turns = Turns()
        self.loads = 0
        """How often an engine has been loaded. A new one has no prompts."""
        # In both of these, the least recently used comes first.
        self._shared: OrderedDict[_Key, SharedModel] = OrderedDict()
        self._loaded: OrderedDict[_Key, Engine] = OrderedDict()
        self._sharing = threading.Lock()
        self._in_use = threading.Lock()  # held by whoever loads, runs or wipes an engine
        # What running has shown, so that it can be reported without running anything.
        self._refusals: dict[tuple[str, str, str], Problem] = {}
        self._self_check: Problem | None = None
        self._unwiped: tuple[str, _Key] | None = None  # a draft, and its engine
        self._prompts_retired = False
        self._large: set[_Key] = set()
        self.on_large_load: list[Callable[[], None]] = []
        """Each is called before a large model is loaded, to let go of another."""

    @contextmanager
    def using(
        self,
        name: str,
        info: ModelInfo,
        on_step: OnStep,
        keep_for: str | None = None,
        fingerprint: str = "",
    ) -> Iterator[SharedModel]:
        """The model with the file of exactly this hash. Nothing is downloaded.

        Its weights are loaded only if it is run, and must then have the fingerprint, if one is
        given. With `keep_for`, a draft's name, the wiping waits until someone else wants an engine.
        """
        needed = name, info.sha256, fingerprint
        while_waiting = partial(on_step, Step("queue"))

        def take() -> Engine:
            while not self._in_use.acquire(timeout=POLL_SECONDS):
                while_waiting()
            try:
                self._wipe_unless({keep_for})
                engine = self._engine(name, file, on_step)
                if fingerprint:
                    check_fingerprint(engine, fingerprint)
            except BaseException:
                self._in_use.release()
                raise
            self._refusals.pop(needed, None)
            return engine

        def give_back() -> None:
            try:
                self._unwiped = keep_for or "", (name, file.sha256)
                self._wipe_unless({keep_for})
            finally:
                self._in_use.release()

        loan = Loan(self.turns, take, give_back, on_step)
        try:
            file = self._models.require(info, on_step)
            model = self._share(name, file)
            with self.turns.joined(loan), model.lent(loan):
                yield model
        except REFUSALS as error:
            self._refusals[needed] = Problem.of(error)
            raise

    def serving(
        self, invite: Invite, on_step: OnStep, keep_for: str | None = None
    ) -> AbstractContextManager[SharedModel]:
        """The model for a contact, which runs only if it computes what the contact's does."""
        if invite.model is None:
            raise ProfileError(
                "This contact shares no model, so a model cannot write the post. Hide the secret "
                "in your own words, with `--way own --text FILE`."
            )
        return self.using(
            invite.profile.engine, invite.model, on_step, keep_for, invite.fingerprint
        )

    def retire_prompts(self) -> None:
        """Have the prompts wiped as soon as the engines are free, since keys drew the voices."""
        self._prompts_retired = True

    def forget_unless(self, drafts: Container[object]) -> None:
        """Wipe what was kept for a draft that is not among these."""
        with self._in_use:
            self._wipe_unless(drafts)

    def release_large(self) -> None:
        """Make room for another large model, unless an engine is at work."""
        if self._in_use.acquire(blocking=False):
            try:
                for key in self._large & self._loaded.keys():
                    self._loaded.pop(key).close()
            finally:
                self._in_use.release()

    def is_loaded(self, invite: Invite) -> bool:
        return (invite.profile.engine, invite.profile.model) in self._loaded

    def problem(self, invite: Invite) -> Problem | None:
        """What is known to keep a contact from being served."""
        if invite.model is None:
            return None
        try:
            self._models.require(invite.model)
        except ShimerError as error:
            return Problem.of(error)
        if invite.profile.engine == "portable" and self._self_check:
            return self._self_check
        return self._refusals.get(needs(invite))

    def describe(self) -> list[answers.Engine]:
        gpu = problem = None
        try:
            from ..engines.llamacpp import gpu_status

            if (placement := gpu_status()).gpu:
                gpu = placement.backend or "GPU"
        except EngineError as error:
            problem = Problem.of(error)
        return [
            answers.Engine(name="portable", default=True, gpu=None, problem=self._self_check),
            answers.Engine(name="llama.cpp", default=False, gpu=gpu, problem=problem),
        ]

    def close(self) -> None:
        with self._in_use:
            self.abandon()

    def abandon(self) -> None:
        """Close without waiting for whoever holds an engine."""
        self._shared.clear()
        self._unwiped = None
        self._unload(keep=0)

    def _wipe_unless(self, drafts: Container[object]) -> None:
        if self._unwiped and self._unwiped[0] not in drafts:
            (_, key), self._unwiped = self._unwiped, None
            # An engine that fails to forget is not kept.
            if engine := self._loaded.pop(key, None):
                engine.forget()
                self._loaded[key] = engine
        if self._prompts_retired:
            self._prompts_retired = False
            for engine in self._loaded.values():
                engine.forget_prompts()

    def _share(self, name: str, file: ModelFile) -> SharedModel:
        key = name, file.sha256
        with self._sharing:
            if key not in self._shared:
                self._shared[key] = SharedModel(open_vocabulary(name, file))
            self._shared.move_to_end(key)
            if len(self._shared) > MAX_VOCABULARIES:
                self._shared.popitem(last=False)  # It is freed once no request uses it.
            return self._shared[key]

    def _engine(self, name: str, file: ModelFile, on_step: OnStep) -> Engine:
        key = name, file.sha256
        if key not in self._loaded:
            self._loaded[key] = self._load(name, file, on_step)
        self._loaded.move_to_end(key)
        return self._loaded[key]

    def _load(self, name: str, file: ModelFile, on_step: OnStep) -> Engine:
        on_step(Step("load"))
        self.loads += 1
        self._unload(keep=MAX_LOADED - 1)
        if is_large(file):
            self._large.add((name, file.sha256))
            for release in self.on_large_load:
                release()
        try:
            return open_engine(name, file)
        except SelfCheckError as error:
            self._self_check = Problem.of(error)
            raise
        except EngineError:
            if not self._loaded:
                raise
        # It may only lack the memory that another model holds.
        self._unload(keep=0)
        return open_engine(name, file)

    def _unload(self, keep: int) -> None:
        while len(self._loaded) > keep:
            self._loaded.popitem(last=False)[1].close()


def needs(invite: Invite) -> tuple[str, str, str]:
    """Equal for contacts whom one engine serves, or refuses, alike."""
    return invite.profile.engine, invite.profile.model, invite.fingerprint
