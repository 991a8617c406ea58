"""Steps with a post that a model writes, for the tests of Hide."""

import re

from tests.support.browsers import wait_for

INSERT, ANOTHER, UNDO = "Control+Shift+Enter", "Control+ArrowDown", "Control+ArrowUp"
# In a box of this size, the secret takes a thread.
SMALL_BOX = "<textarea maxlength=240></textarea>"
THREAD_SECRET = "Locker 4471, code 7Qz-41xK-90pw, then Vb3-66Rj-25 for Thea and Olu"


def settle(window):
    """Wait until nothing is being written, and return the post as it stands."""
    window.wait_visible(".cover[aria-busy=false]")
    return window.get("document.querySelector('.cover .post').textContent")


def texts(window, selector):
    every = "[...document.querySelectorAll(args[0])].map((it) => it.textContent)"
    return window.get(every, selector)


def sentences(window):
    return texts(window, ".sentence")


def key(window, chord):
    window.press(chord)
    return settle(window)


def write_thread(window, secret=THREAD_SECRET):
    """Under a low limit the writer now and then finds no room, and is then asked again."""
    window.fill("Secret", secret)

    def written():
        window.press("Enter")
        window.wait("!document.querySelector('.written progress')")
        return window.get("document.querySelector('.cover.finished')?.checkVisibility()")

    wait_for(written, "a thread")
    return window.cover()


def another(window):
    """A post of a thread has little room to spare, so one try may find no other wording."""
    before = settle(window)
    return wait_for(lambda: (post := key(window, ANOTHER)) != before and post, "another post")


def thread_length(window):
    return int(re.match(r"Post \d+ of (\d+)", window.text(".cover h2"))[1])


def insert_and_close(window):
    window.push("Insert")
    window.wait_closed()


def insert_and_type_on(window, text):
    """On the real keyboard, type while the post is on its way into the box."""
    window.run(
        """const { executeScript } = chrome.scripting;
        const released = new Promise((release) => { window.release = release; });
        chrome.scripting.executeScript = async (injection) => {
          window.isOnItsWay = true;
          await released;
          return executeScript(injection);
        };"""
    )
    window.front()
    window.browser.screen.press("ctrl+shift+Return")
    window.wait("window.isOnItsWay")
    window.browser.screen.xdotool("type", text)
    window.wait("document.activeElement.value.endsWith(args[0])", text)
    window.run("release();")


def send(page):
    """Do what a site does with a post: take it, and empty the box."""
    return page.run(
        """const box = document.querySelector("textarea");
        const post = box.value;
        box.value = "";
        return post;"""
    )


def crowd_out(window, method="draft.start"):
    """Make the daemon drop the window's draft: a connection's fifth ends its oldest."""
    window.run(
        """const { request } = await import("/daemon/client.js");
        const contact_id = document.querySelector("select").value;
        for (let count = 0; count < 4; count++) await request(args[0], { contact_id });""",
        method,
    )


def leave_alone(window):
    """Move the window's clock on by ten minutes."""
    window.run("const { now } = Date; window.Date.now = () => now() + 600_000;")
