"""What the user pointed at: its text, its limit, and boxes that are not for covers."""

import pytest

from tests.page.desk import COVER, SECRET, offered_text

VALUE = "document.querySelector('#box').value"


def test_the_real_window_is_offered_the_text_and_its_address_holds_none(browser):
    page = browser.open(f"<textarea id=box>{SECRET}</textarea>")
    browser.menu(page, "#box", "hide")
    window = browser.next_window()

    assert offered_text(window) == SECRET
    assert "north" not in window.get("location.href")
    assert "north" not in str([browser.stored(), browser.stored("session")])
    # The background has forgotten it.
    assert window.get('await (await import("/tab/index.js")).takeTask()') is None


def test_a_selection_is_offered_from_the_menu_and_the_box_is_replaced(browser, desk):
    page = browser.open(f"<textarea id=box cols=29 rows=1>Hi {SECRET} ok</textarea>")
    browser.point(page, "#box")
    page.run("document.querySelector('#box').setSelectionRange(3, args[0]);", 3 + len(SECRET))

    assert desk.right_click(page, "#box", nested=True)["text"] == SECRET
    assert desk.outcome() == "exact"
    assert page.get(VALUE) == COVER


def test_the_shortcut_offers_a_selection_in_a_rich_editor(browser, desk, editor_page):
    page = browser.open(editor_page("prosemirror", f"Hi {SECRET} ok"), host="bsky.app")
    browser.point(page, ".ProseMirror")
    page.select(".ProseMirror p", 3, 3 + len(SECRET))

    task = desk.shortcut(page)
    assert (task["text"], task["host"]) == (SECRET, "bsky.app")
    assert desk.outcome() == "exact"
    assert page.get("model()") == COVER


def test_emoji_drawn_as_pictures_are_part_of_the_secret(desk):
    page = desk.choose_box('<div id=box contenteditable>Bring the <img alt="🔑"> tonight</div>')

    assert desk.task["text"] == "Bring the 🔑 tonight"
    assert desk.outcome() == "exact"
    assert page.get("document.querySelector('#box').innerHTML") == COVER


def test_maxlength_is_reported_and_a_cut_cover_is_caught(desk):
    desk.choose_box(f"<input id=box maxlength={len(COVER) - 1}>")

    assert desk.task["box"]["maxLength"] == len(COVER) - 1
    with desk.short_waits():
        assert desk.insert() == {"outcome": "differs", "held": COVER[:-1]}


@pytest.mark.parametrize("html", ["<input {} value='{}'>", "<textarea {}>{}</textarea>"])
def test_a_cover_may_fill_a_box_that_held_text_to_its_maxlength(browser, desk, html):
    page = browser.open(html.format(f"id=box maxlength={len(COVER)}", SECRET))
    desk.right_click(page, "#box")

    assert desk.outcome() == "exact"
    assert page.get(VALUE) == COVER


def test_undo_brings_back_what_was_replaced(browser, desk):
    page = browser.open("<textarea id=box>A long draft</textarea>")
    assert desk.right_click(page, "#box")["box"]["maxLength"] is None
    assert desk.outcome() == "exact"

    page.front()
    browser.screen.press("ctrl+z")
    page.wait(f"{VALUE} === 'A long draft'")


@pytest.mark.parametrize(
    "html",
    [
        "<input id=box type=password value=hunter2>",
        "<textarea id=box readonly>Terms of use</textarea>",
        "<p id=box>No box here</p><textarea>Another draft</textarea>",
    ],
    ids=["password", "readonly", "none"],
)
def test_what_is_not_a_text_box_is_not_read(desk, html):
    desk.choose_box(html)

    task = desk.task
    assert (task["problem"], task["box"], task["text"]) == ("noBox", None, "")


def test_a_page_closed_to_extensions_says_so(browser, desk):
    page = browser.open("")
    page.go({"chromium": "chrome://version", "firefox": "about:license"}[browser.name])

    task = desk.shortcut(page)
    assert (task["problem"], task["box"]) == ("noAccess", None)


def test_names_in_the_page_do_not_confuse_the_page_code(browser, desk):
    names = ["matches", "childNodes", "querySelectorAll", "getAttribute", "shimerBoxes"]
    inputs = "".join(f"<input type=hidden name={name} id={name}>" for name in names)
    page = browser.open(f"<form>{inputs}<div id=box contenteditable>{SECRET}</div></form>")

    assert desk.right_click(page, "#box")["text"] == SECRET
    assert desk.outcome() == "exact"
