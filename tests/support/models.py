"""Real models for tests. As a pytest plugin, it offers them as session fixtures."""

from pathlib import Path

import pytest

from benchmarks.engines.files import gpt2, smollm2
from shimerd.engines import open_engine
from shimerd.engines.portable import PortableEngine
from shimerd.models import ModelStore
from tests.support.babbler import write_babbler
from tests.support.logits import remembering_engine, shared_memory

__all__ = ["gpt2", "smollm2"]


@pytest.fixture(scope="session")
def gpt2_file():
    return gpt2()


@pytest.fixture(scope="session")
def smollm2_file():
    return smollm2()


@pytest.fixture(scope="session")
def with_babbler(tmp_path_factory, gpt2_file):
    """The environment of a computer that has the models `gpt2` and `babbler`."""
    store = ModelStore(tmp_path_factory.mktemp("models"))
    store.get(str(gpt2_file.path))
    store.get(str(write_babbler(store.folder / "babbler.gguf", gpt2_file.path)))
    # GPT-2's prepared weights are borrowed, since making them takes seconds.
    prepared = ModelStore(gpt2_file.path.parent).prepared_dir(gpt2_file.sha256)
    borrowed = store.prepared_dir(gpt2_file.sha256)
    prepared.mkdir(parents=True, exist_ok=True)
    borrowed.parent.mkdir()
    borrowed.symlink_to(prepared)
    return {"SHIMER_MODELS": str(store.folder)}


@pytest.fixture(scope="session")
def babbler_file(with_babbler):
    return ModelStore(Path(with_babbler["SHIMER_MODELS"])).get("babbler")


@pytest.fixture(scope="session")
def babbler(with_babbler, babbler_file):
    """The tiny model on the portable engine, for tests to which a post's wording is no matter."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SHIMER_MODELS", with_babbler["SHIMER_MODELS"])
        engine = PortableEngine(babbler_file)
    yield engine
    engine.close()


@pytest.fixture(scope="session")
def portable(gpt2_file):
    engine = PortableEngine(gpt2_file)
    yield engine
    engine.close()


@pytest.fixture(scope="session")
def remembering(gpt2_file):
    """The same logits as `portable`, for tests that are not about the engine. See `logits.py`."""
    engine = remembering_engine(shared_memory())(gpt2_file)
    yield engine
    engine.close()


@pytest.fixture(scope="session")
def llamacpp(gpt2_file):
    engine = open_engine("llama.cpp", gpt2_file)
    yield engine
    engine.close()
