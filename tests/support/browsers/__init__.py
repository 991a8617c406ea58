"""Real Chromium and Firefox behind one interface. As a pytest plugin, it offers `browser`."""

from contextlib import ExitStack
from functools import cache

import pytest

from .browser import DRIVERS, Browser, launch
from .joined import joined_extension
from .spy import Spy
from .tab import Tab
from .waiting import wait_for

__all__ = ["Browser", "Spy", "Tab", "launch", "wait_for"]


@pytest.fixture(scope="session")
def shared_browser(tmp_path_factory):
    """A function from a browser's name to that browser, which starts once for all tests."""
    with ExitStack() as stack:

        @cache
        def start(name):
            extension = joined_extension(tmp_path_factory.mktemp("extension"))
            browser = stack.enter_context(launch(name, tmp_path_factory.mktemp(name), extension))
            browser.share()
            return browser

        yield start


@pytest.fixture(params=list(DRIVERS))
def browser(request, shared_browser):
    """Each browser in turn, with no page open and nothing stored."""
    browser = shared_browser(request.param)
    yield browser
    browser.reset()
