"""A pytest plugin that names the present scene, and the set-up that a test's processes get."""

import itertools
import tempfile
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

from shimerd.engines import portable
from shimerd.service.loans import SharedModel
from tests.support.derivations import remember, shared_folder
from tests.support.logits import kept_network, remembering_engine, shared_memory
from tests.support.seeding import Dice, draw_from, seed

# Folders whose tests run the service in the worker's own process.
_IN_PROCESS = {"server", "cli", "vault"}
_STEP_SECONDS = 0.02
_scenes = [("", itertools.count())]


@cache
def _directory():
    return tempfile.TemporaryDirectory(prefix="scenes-")


def own_folder():
    """What this worker tells the processes that it starts. It goes when the worker ends."""
    return Path(_directory().name)


class Setup(NamedTuple):
    """What a process needs to be seeded, and to recall slow results and logits."""

    folder: str
    results: str
    memory: str
    scene: str
    number: int

    @classmethod
    def next(cls):
        scene, numbers = _scenes[-1]
        return cls(str(own_folder()), shared_folder(), shared_memory(), scene, next(numbers))

    def apply(self, put=setattr):
        folder = Path(self.folder)
        remember(self.results, put)
        put(portable, "PortableEngine", remembering_engine(self.memory))
        put(portable.engine, "load_network", kept_network)
        for step in ("append", "branch"):
            put(SharedModel, step, _slowed(getattr(SharedModel, step), folder / "real-speed"))
        seed(Dice(folder / "scene", self.scene, self.number), put)


def _slowed(step, sign):
    def slowed(*arguments):
        if sign.exists():
            time.sleep(_STEP_SECONDS)
        return step(*arguments)

    return slowed


@pytest.fixture
def at_real_speed():
    """Each step of a model takes as long as GPT-2's, for a test that watches work going on."""
    (sign := own_folder() / "real-speed").touch()
    yield
    sign.unlink()


def pytest_configure():
    shared_folder()
    shared_memory()


def _announce():
    (draft := own_folder() / "next-scene").write_text(_scenes[-1][0], "utf-8")
    draft.replace(own_folder() / "scene")


@contextmanager
def _scene(name):
    _scenes.append((name, itertools.count()))
    _announce()
    try:
        yield
    finally:
        _scenes.pop()
        _announce()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    # The node id would do, but xdist adds the lane to it.
    with _scene(f"{item.path.name} {item.name}"), pytest.MonkeyPatch.context() as patch:
        if item.path.parent.name in _IN_PROCESS:
            Setup.next().apply(patch.setattr)
        else:
            draw_from(Dice(own_folder() / "scene", "", 0), patch.setattr)
        return (yield)


@pytest.hookimpl(wrapper=True)
def pytest_fixture_setup(fixturedef):
    if fixturedef.scope == "function":
        return (yield)
    with _scene(f"{fixturedef.func.__module__} {fixturedef.argname}"):
        return (yield)
