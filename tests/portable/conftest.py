import pytest

from tests.portable import toys


@pytest.fixture
def own_models(tmp_path, monkeypatch):
    """Keeps toys' prepared weights out of the user's cache."""
    monkeypatch.setenv("SHIMER_MODELS", str(tmp_path / "models"))
    return tmp_path / "models"


@pytest.fixture
def toy_file(tmp_path, own_models):
    return toys.write(toys.toy(), tmp_path / "toy.gguf")
