"""The main job: two people, each with a pairing, a daemon and a vault of their own."""

from contextlib import contextmanager
from urllib.parse import parse_qs, urlsplit

import pytest

from tests.support.browsers import launch, wait_for
from tests.support.daemon import running
from tests.window.people import ANA, BEN, NO_WARMING, SECRET, befriend, box, feed, from_menu
from tests.window.window import Window

COMPOSER = '<form action="/publish"><textarea name="text"></textarea><button>Post</button></form>'


@pytest.fixture
def rewound():
    """These daemons are not shared."""


@pytest.fixture
def ana(tmp_path, gpt2_file):
    """Unlike the other tests' Ana, she writes with the default model."""
    with running(tmp_path / "ana's daemon", works_ahead=True) as daemon:
        daemon.call("contacts.add", name=BEN)
        yield daemon


@pytest.fixture
def ben(tmp_path, ana):
    """The installed program, which computes every logit for itself."""
    with running(tmp_path / "ben's daemon", plant=NO_WARMING) as daemon:
        befriend(daemon, ana)
        # He only reads. If he wrote in Quick, his daemon would begin a post ahead of need.
        daemon.call("contacts.prefer", name=ANA, way="own")
    with running(daemon.folder, fresh=True) as daemon:
        yield daemon


def pair_by_hand(first_run, daemon):
    window = Window(first_run)
    window.front()
    window.push("Use another port")
    window.fill("Port", str(daemon.port))
    window.press("Enter")
    window.fill("Pairing code", daemon.pairing_code())
    window.press("Enter")
    window.wait_text("Choose a model")
    window.close()


def published(browser):
    addresses = [urlsplit(it) for it in browser.site.requests if "/publish?" in it]
    return [parse_qs(address.query)["text"][0] for address in addresses]


@contextmanager
def anas_browser(bens, folder):
    """A browser, and its first window. In Firefox she borrows Ben's, and leaves nothing in it.

    Firefox is slow to start, and the launcher's journey already has it with a new profile.
    """
    if bens.name == "firefox":
        yield bens, bens.open_window()
        bens.reset()
    else:
        with launch(bens.name, folder) as own:
            yield own, own.first_run


def test_a_secret_crosses_a_public_page(browser, ana, ben, tmp_path):
    bens = browser
    with anas_browser(bens, tmp_path / "ana") as (browser, first_run):
        pair_by_hand(first_run, ana)
        page = browser.open(COMPOSER)
        window = from_menu(page, "textarea", "hide")

        # Type, write, insert, on the real keyboard, wherever the extension has put the cursor.
        window.wait_ready().wait_focus("Secret")
        window.wait_front()
        browser.screen.xdotool("type", SECRET)
        browser.screen.press("Return")
        cover = window.cover()
        browser.screen.press("ctrl+shift+Return")
        window.wait_closed()

        assert box(page) == cover
        assert published(browser) == []
        page.click("button")
        [post] = wait_for(lambda: published(browser), "the post")

    assert SECRET not in post
    pair_by_hand(bens.open_window(), ben)
    page = bens.open(feed("Lovely weather today.", post))
    window = from_menu(page, page.select("#post1"), "reveal")
    assert window.secrets() == [[ANA, SECRET]]
