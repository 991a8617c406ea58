import pytest

from tests.codec.conftest import portable
from tests.format3.posts import pin_weekday

__all__ = ["portable"]


@pytest.fixture(autouse=True)
def on_friday(monkeypatch):
    pin_weekday(monkeypatch)
