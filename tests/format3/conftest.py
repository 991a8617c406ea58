import pytest

from tests.format3.posts import pin_weekday


@pytest.fixture(autouse=True)
def on_friday(monkeypatch):
    pin_weekday(monkeypatch)


@pytest.fixture(scope="session")
def portable(remembering):
    return remembering
