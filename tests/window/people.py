"""The people in these tests, their pages, and the steps that many tests share."""

import os
import random
import signal
from contextlib import contextmanager, suppress
from html import escape

import pytest

from shimerd.errors import RefusedError
from tests.support.browsers import wait_for
from tests.support.daemon import PASSPHRASE
from tests.window.window import Window

ANA, BEN = "Anaïs Quyzwick", "Benedykt Voxjump"
SECRET = "Meet me at the station"
LONG_SECRET = (
    "They moved the meeting to the old library on Thursday. Bring the printed list and leave your "
    "phone at home. If the side door is shut, wait at the tram stop until ten past and then go."
)
# It does not compress, so that its cover takes long enough to be interrupted.
SLOW_SECRET = random.Random(0).randbytes(100).hex()

# A daemon with no contacts begins by loading GPT-2, which these tests seldom need. With this
# planted, it loads a model when it is first asked for one. The journeys' daemons are left alone.
NO_WARMING = "from shimerd.service.warming import Warming; Warming.load = lambda *_: False\n"

# For tests that lean on nothing in which the browsers differ.
in_one_browser = pytest.mark.parametrize("browser", ["chromium"], indirect=True)


def pair(browser, daemon):
    """Leave the browser as pairing with this daemon and finishing the first run would."""
    browser.store(port=daemon.port, key=daemon.key.hex(), introduced=True)


def befriend(ben, ana):
    """Give Ben's daemon the invite that Ana's made for him."""
    invite = ana.call("contacts.invite", name=BEN, passphrase=PASSPHRASE)["invite"]
    ben.call("contacts.import", name=ANA, invite=invite)


def add_contacts(daemon, *names):
    """Contacts whose posts the tiny model writes."""
    for name in names:
        daemon.call("contacts.add", name=name, model="babbler")


def thread_for_ben(ana, secret, limit=240):
    """Under a low limit the writer now and then finds no room, and is then asked again."""

    def written():
        with suppress(RefusedError):
            return ana.call("hide", to=BEN, secret=secret, limit=limit)["posts"]

    return wait_for(written, "a thread")


def read(daemon, *posts):
    """The secrets that this daemon finds in the posts."""
    return [it["secret"] for it in daemon.call("reveal", text="\n\n".join(posts))["messages"]]


@contextmanager
def paused(daemon):
    """Hold the daemon still, so that a passing state of the window can be looked at."""
    os.kill(daemon.process.pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(daemon.process.pid, signal.SIGCONT)


def from_toolbar(browser, tab="Hide"):
    window = Window(browser.open_window())
    window.front()
    window.go_to(tab)
    return window


def from_menu(page, target, item):
    page.browser.menu(page, target, item)
    window = Window(page.browser.next_window())
    window.wait_visible("main")
    return window


def from_shortcut(page, item):
    page.browser.shortcut(page, item)
    window = Window(page.browser.next_window())
    window.wait_visible("main")
    return window


def hide_in(browser, html="<textarea></textarea>", host="forum.test"):
    """Open a page and choose its first box, by the shortcut, which is quicker than the menu."""
    page = browser.open(html, host)
    page.run("document.querySelector('textarea').focus();")
    return page, from_shortcut(page, "hide").wait_ready()


def box(page, selector="textarea"):
    return page.get("document.querySelector(args[0]).value", selector)


def feed(*posts):
    return "<h1>Latest</h1>" + "".join(
        f"<article><header><b>Sam</b> @sam · {number}h</header>"
        f"<p id=post{number}>{escape(post)}</p><button>Reply</button> 12 likes</article>"
        for number, post in enumerate(posts)
    )


def paste(window, *posts):
    """Reveal pasted posts, and return every secret on show with its writer."""
    window.go_to("Reveal")
    window.wait_ready().run("document.querySelector('main details').open = true;")
    window.fill("Post or thread", "\n\n".join(posts))
    window.press("Enter")
    return window.secrets()


def record_requests(window):
    """From now on, the window's `sent` lists the requests that it makes."""
    window.run(
        """const { encrypt } = crypto.subtle;
        window.sent = [];
        crypto.subtle.encrypt = (how, key, data) => {
          sent.push(JSON.parse(new TextDecoder().decode(data)));
          return encrypt.call(crypto.subtle, how, key, data);
        };"""
    )


def clipboard(browser):
    """What pasting into another page gives."""
    page = browser.open("<textarea></textarea>", "elsewhere.test")
    browser.point(page, "textarea")
    page.wait("document.activeElement.localName === 'textarea'")
    browser.screen.press("ctrl+v")
    text = page.wait("document.querySelector('textarea').value")
    page.close()
    return text
