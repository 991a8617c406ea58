"""A typist who never looks up, on the real keyboard.

In no state do the keys reach the page. What is revealed is exactly what the Secret box showed, and
it goes to the contact that To showed.
"""

import random

import pytest

from tests.support.daemon import PASSPHRASE
from tests.window.drafting import (
    INSERT,
    SMALL_BOX,
    THREAD_SECRET,
    insert_and_type_on,
    key,
    send,
    settle,
    write_thread,
)
from tests.window.people import (
    BEN,
    SECRET,
    add_contacts,
    box,
    from_menu,
    from_toolbar,
    hide_in,
    in_one_browser,
    paused,
)

WORDS = ["Hi", "Ben", "meet", "at", "1", "2", "8", "10", "ok", "yes", "I", "f", "Carl", "no.", "?"]
LISTENING = """<script>var heard = [];
for (const type of ["keydown", "beforeinput"]) {
  addEventListener(type, (event) => heard.push(event.key ?? event.data), true);
}</script>"""


class Typist:
    def __init__(self, page, window, seed):
        self.page, self.window = page, window
        self.random = random.Random(seed)

    def _run(self, opening):
        """Words, spaces and single Enters. Spaces and Enters press buttons, so one comes first."""
        words = self.random.choices(WORDS, k=8)
        gaps = self.random.choices([" ", " ", "\n", " \n", "\n "], k=8)
        return opening + "".join(word + gap for word, gap in zip(words, gaps, strict=True))

    def type(self, opening=" "):
        """Type, check that the page is untouched and the window open, and return what was typed."""
        self.window.wait_front()
        self.page.run("heard.length = 0;")
        before, run = box(self.page), self._run(opening)
        self.window.run(
            """window.finished = false;
            const note = ({ key }) => { window.finished ||= key === "Pause"; };
            addEventListener("keyup", note, true);"""
        )
        screen = self.window.browser.screen
        screen.xdotool("type", "--delay", 15, run.replace("\n", "\r"))
        screen.press("Pause")
        self.window.wait("window.finished")
        assert (self.page.get("heard"), box(self.page)) == ([], before)
        return run

    def secret(self):
        return self.window.get("document.querySelector('.hide textarea').value")

    def adds_to_the_secret(self, opening=" "):
        before = self.secret()
        typed = self.type(opening)
        assert self.secret().startswith(before)
        assert self.secret().split() == (before + typed).split()

    def leaves_the_secret_alone(self, opening=" "):
        before = self.secret()
        self.type(opening)
        assert self.secret() == before


@pytest.fixture
def typist(sender):
    page, window = hide_in(sender, SMALL_BOX + LISTENING)
    return Typist(page, window, seed=sender.name)


def test_typing_goes_to_the_focused_control_in_every_state_of_a_post(typist, ana):
    window, browser = typist.window, typist.window.browser
    typist.adds_to_the_secret("")

    window.fill("Secret", "Hi Ben")
    with paused(ana):
        window.press("Enter")
        window.wait_offer("Cancel")
        typist.adds_to_the_secret()

    for opening in (" ", "\n"):
        window.write("Hi Ben")
        typist.adds_to_the_secret(opening)

    # Wherever the pointer, the arrows or a script have left the focus.
    window.write("Hi")
    browser.point(window, window.button("Copy"))
    window.wait_offer("Copied")
    typist.leaves_the_secret_alone()
    window.wait_text("those keys did nothing")
    window.audit("keys-strayed")
    window.write("Hi")
    window.run("document.querySelector(args[0]).focus();", window.button("Insert"))
    typist.leaves_the_secret_alone("\n")
    window.press("Tab", "Shift+Tab")
    window.wait("document.activeElement.innerText === 'Insert'")
    typist.leaves_the_secret_alone("so ")
    cover = window.write("Hello")
    window.press("ArrowDown")
    typist.leaves_the_secret_alone("")
    assert settle(window) == cover

    window.fill("Secret", "Hi")
    window.fill("Lead (optional)", "Well")
    typist.adds_to_the_secret("\n")
    assert (window.value("Lead (optional)"), window.value("To")) == ("Well", BEN)


def test_what_is_revealed_is_what_the_window_showed(sender, ana):
    add_contacts(ana, "Cleo", "Cy")
    page = sender.open("<textarea></textarea>" + LISTENING)
    window = from_menu(page, "textarea", "hide").wait_ready()
    window.choose("To", BEN)
    window.wait_front()

    def type_(text):
        sender.screen.xdotool("type", "--delay", 30, text)

    type_("Meet at\rgate 4\tCy\r")
    window.wait("document.querySelector('.cover h2').innerText === 'Cover for Cy'")
    first = settle(window)
    sender.screen.press("Down", "Return")
    window.wait("document.querySelector('.cover .post').textContent !== args[0]", first)
    cover = settle(window)
    # The sentence that had the focus has gone, but these keys are still not meant for the secret.
    sender.screen.press("2", "BackSpace")
    window.wait_text("those keys did nothing")
    assert (window.value("Secret"), window.value("To")) == ("Meet at\ngate 4", "Cy")
    assert page.get("heard") == []
    sender.screen.press("ctrl+shift+Return")
    page.wait("document.hasFocus()")
    assert box(page) == cover
    [message] = ana.call("reveal", text=cover)["messages"]
    assert (message["secret"], message["contact"]) == ("Meet at\ngate 4", "Cy")


def test_typing_on_to_chooses_the_name_that_it_spells_or_nobody(sender, ana):
    add_contacts(ana, "Cy", "Cyril")
    window = from_toolbar(sender).wait_ready()
    window.wait_focus("Secret")
    sender.screen.xdotool("type", "Meet at nine\rCy\rBring the keys\r")
    window.wait_value("Secret", "Meet at nine\nCy\nBring the keys")
    window.wait_text("Choose whom the secret is for")
    assert window.value("To") == "Choose…"
    sender.screen.press("Tab")
    shown = "document.querySelector('.hide select').selectedOptions[0].text === args[0]"
    for typed, name in [("cy", "Cy"), ("Cyr", "Cyril"), ("Cy", "Cy"), ("Carl", "Choose…")]:
        sender.screen.press("shift+Tab", "Tab")
        sender.screen.xdotool("type", typed)
        window.wait(shown, name)
    assert not window.get("document.querySelector('.cover').checkVisibility()")


def test_the_cursor_goes_to_the_field_that_needs_it(sender, ana):
    add_contacts(ana, "Cy")
    window = from_toolbar(sender).wait_ready()
    window.wait_focus("Secret")
    screen = sender.screen
    screen.xdotool("type", "Pay him 50\r")
    window.wait_text("Choose whom the secret is for")
    screen.xdotool("type", "--delay", 30, "\tCy\tOth300")
    window.wait_focus("Characters in a post")
    screen.xdotool("type", "\t\tLook*\r")
    window.wait_visible("[role=alert]")
    window.wait_focus("Lead (optional)")
    screen.press("BackSpace")
    window.wait("document.activeElement.value === 'Look'")
    fields = ("Secret", "To", "Characters in a post")
    assert [window.value(label) for label in fields] == ["Pay him 50", "Cy", "300"]

    window.choose("Length limit", "No limit")
    window.choose("Length limit", "Other…")
    window.type("x\n")
    window.wait_text("Type the limit as a number")
    window.wait_focus("Characters in a post")
    window.fill("Characters in a post", "300")
    assert key(window, "Enter").startswith("Look")


def test_a_threads_waiting_window_takes_typing_and_keeps_the_thread(typist):
    window, browser = typist.window, typist.window.browser

    def go_back():
        window.push("Go back to the thread")
        window.push("Discard it and go back")
        window.wait_value("Secret", THREAD_SECRET)

    write_thread(window)
    window.press(INSERT)
    window.wait_text("Post 1 is in the box")
    second = settle(window)
    typist.adds_to_the_secret()
    typed = typist.secret()
    window.push("Go back to the thread")
    window.wait_text("Discard the new secret?")
    window.audit("thread-go-back")
    window.push("Cancel")
    window.wait_focus("Secret")
    assert typist.secret() == typed
    go_back()

    typist.page.front()
    send(typist.page)
    window.wait_text("Now insert post 2")
    typist.adds_to_the_secret("\n")
    go_back()

    typist.page = browser.open(SMALL_BOX + LISTENING, "other.test")
    window.receive(typist.page, "textarea")
    window.wait_text("other.test")
    assert typist.type("").split() == typist.secret().split()
    go_back()
    assert (typist.secret(), window.cover()) == (THREAD_SECRET, second)


def test_behind_the_gate_nothing_takes_keys(sender, ana):
    page = sender.open(SMALL_BOX + LISTENING)
    with paused(ana):
        window = from_menu(page, "textarea", "hide")
        typist = Typist(page, window, seed=sender.name)
        typist.type()
    window.wait_ready()
    assert typist.secret() == ""

    window.write(SECRET)
    ana.call("vault.lock")
    window.wait_focus("Vault passphrase")
    sender.screen.xdotool("type", f"{PASSPHRASE}\r")
    window.wait_ready().wait_focus("Secret")
    sender.screen.press("ctrl+z")
    assert typist.secret() == "" and not window.offers("Insert")

    ana.call("vault.lock")
    window.wait_focus("Vault passphrase")
    typist.type()
    assert typist.secret() == ""
    window.unlock(PASSPHRASE).write(SECRET)

    ana.stop()
    window.wait("document.querySelector('main').dataset.phase !== 'ready'")
    typist.type()
    ana.start()
    window.wait_ready()
    assert typist.secret() == ""


@in_one_browser
def test_a_passphrase_corrected_while_the_wrong_one_is_checked_unlocks(typist, ana):
    window = typist.window
    ana.call("vault.lock")
    window.wait_focus("Vault passphrase")
    with paused(ana):
        for passphrase in (PASSPHRASE.upper(), PASSPHRASE):
            window.fill("Vault passphrase", passphrase)
            window.press("Enter")
    window.wait_ready()
    assert typist.secret() == ""


def test_a_held_chord_does_not_repeat_into_the_page(typist):
    window, screen = typist.window, typist.window.browser.screen
    cover = window.write(SECRET)
    window.front()
    screen.xdotool("keydown", "ctrl+shift+Return")
    try:
        window.wait_text("The cover is in the box")
        assert not window.closed
    finally:
        screen.xdotool("keyup", "ctrl+shift+Return")
    typist.page.wait("document.hasFocus()")
    assert box(typist.page) == cover
    assert "Enter" not in typist.page.get("heard")


@in_one_browser
def test_the_window_stays_open_under_someone_who_types_on_after_insert(typist):
    window = typist.window
    cover = window.write(SECRET)
    insert_and_type_on(window, " ok")
    window.wait_text("The cover in the box was written before your changes")
    assert (box(typist.page), typist.secret()) == (cover, f"{SECRET} ok")
