"""A whole post is written in view, and written again from any sentence."""

import pytest

from tests.window.drafting import (
    ANOTHER,
    INSERT,
    UNDO,
    insert_and_close,
    key,
    sentences,
    settle,
    texts,
)
from tests.window.people import (
    BEN,
    SECRET,
    box,
    from_toolbar,
    hide_in,
    in_one_browser,
    paused,
    read,
    record_requests,
)

# Long enough for several sentences.
LONGER = "Meet me at the station at six, and bring the blue folder"
WATCH = """window.seen = [];
const post = document.querySelector(".cover .post");
new MutationObserver(() => seen.push(post.textContent)).observe(post, { childList: true });"""


def focused(window):
    return window.get("document.activeElement.textContent")


def test_a_post_is_written_and_redone_by_keyboard_alone(sender, ben, at_real_speed):
    page, window = hide_in(sender)
    window.wait_focus("Secret")
    window.run(WATCH)
    window.type(LONGER)
    first = key(window, "Enter")
    assert any(part and part != first and first.startswith(part) for part in window.get("seen"))
    assert texts(window, ".written > [role=status]") == [f"Finished: {first}"]
    window.wait_focus("Secret")

    written = sentences(window)
    window.press("ArrowDown", "ArrowRight")
    assert focused(window) == written[1]
    window.audit("post-sentence")
    second = key(window, "Enter")
    assert second != first and sentences(window)[0] == written[0]
    assert focused(window) == sentences(window)[1]

    # The real keyboard, since browsers have uses of their own for these chords.
    window.front()
    changed = "document.querySelector('.finished .post')?.textContent"
    sender.screen.press("ctrl+Down")
    third = window.wait(f"{changed} !== args[0] && {changed}", second)
    assert third != first
    sender.screen.press("ctrl+Up")
    window.wait(f"{changed} === args[0]", second)
    assert window.value("Secret") == LONGER
    sender.screen.press("ctrl+shift+Return")
    window.wait_closed()
    assert box(page) == second
    assert read(ben, second) == [LONGER]


@in_one_browser
def test_a_click_redoes_once_and_nothing_leaves_while_it_is_written(sender, ana, ben):
    page, window = hide_in(sender)
    window.fill("Lead (optional)", "Well: so-so")
    first = window.write(LONGER)
    written = sentences(window)
    assert "".join(first.split()) == "".join(["Well:so-so", *written]).replace(" ", "")
    assert key(window, UNDO) == first
    record_requests(window)

    with paused(ana):
        window.click(".sentence:nth-child(2)")
        window.wait_offer("Cancel")
        assert window.text(".cover .post") == first[: first.index(written[0], 11)] + written[0]
        assert not window.offers("Insert") and not window.offers("Copy")
        window.press(INSERT, ANOTHER)
        window.audit("post-redoing")
    second = settle(window)
    assert second != first and sentences(window)[0] == written[0]
    # The second half of a double click lands on whatever the first half brought there.
    window.run(
        """document.querySelector(".sentence").dispatchEvent(
          new MouseEvent("click", { bubbles: true, detail: 2 }));"""
    )
    window.push("Undo")
    assert settle(window) == first and box(page) == ""
    window.push("Copy")
    window.wait_offer("Copied")
    moves = [it["method"] for it in window.get("sent") if it["method"].startswith("draft.")]
    assert moves == ["draft.redo", "draft.undo", "draft.take"]
    insert_and_close(window)
    assert box(page) == first
    assert read(ben, first) == read(ben, second) == [LONGER]


@in_one_browser
def test_a_post_whose_number_another_has_used_is_held_back_once(sender, ana):
    page, window = hide_in(sender)
    post = window.write(SECRET)
    ana.call("hide", to=BEN, secret="Noon")
    window.push("Insert")
    window.wait_text("both have the same number")
    assert box(page) == ""
    window.audit("post-held-back")
    insert_and_close(window)
    assert box(page) == post


@in_one_browser
def test_writing_can_be_cancelled_and_loses_neither_the_secret_nor_the_last_post(sender, ana):
    window = from_toolbar(sender).wait_ready()
    window.fill("Secret", SECRET)
    with paused(ana):
        window.press("Enter")
        window.push("Cancel")
        window.wait_text("Stopped before it was finished")
    assert window.value("Secret") == SECRET and not window.offers("Copy")
    window.audit("post-cancelled")

    window.push("Write cover")
    first = window.cover()
    with paused(ana):
        window.press(ANOTHER)
        window.wait_offer("Cancel")
        window.press("Escape")
        window.wait_text("Stopped before it was finished")
    # The daemon may have finished before it heard, and then the last post is one step back.
    assert first in (settle(window), key(window, UNDO))
    window.wait_offer("Copy")

    zoom = "await chrome.tabs.setZoom((await chrome.tabs.getCurrent()).id, args[0]);"
    window.run(zoom, 2)
    try:
        window.wait("innerWidth < 250")
        window.audit("post-zoomed")
    finally:
        window.run(zoom, 0)


@in_one_browser
@pytest.mark.parametrize("number", [1, 2])
def test_contacts_of_the_older_formats_get_whole_posts_too(sender, ana, number):
    ana.call("contacts.add", name="Old friend", format=number, model="babbler")
    window = from_toolbar(sender).wait_ready()
    window.choose("To", "Old friend")
    first = window.write(SECRET)
    assert bool(sentences(window)) == (number == 2)
    second = key(window, ANOTHER)
    assert second != first and read(ana, second) == [SECRET]
    assert key(window, UNDO) == first
    if number == 1:
        window.audit("post-old-format")
        window.push("Upgrade this contact…")
        window.wait_text("They must update Shimer too")
        window.push("Upgrade")
        window.wait_visible(".finished .sentence")
