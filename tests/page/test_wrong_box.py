"""Whatever happens to the page meanwhile, the cover lands in the chosen box or in none."""

import pytest

from tests.page.desk import COVER

TWO_BOXES = "<textarea id=box></textarea><textarea id=other></textarea>"
VALUES = "[...document.querySelectorAll('textarea')].map((box) => box.value)"


@pytest.fixture
def page(browser, desk):
    """Two boxes, of which the user has chosen the first."""
    page = browser.open(TWO_BOXES)
    page.run("document.querySelector('#box').focus();")
    assert desk.shortcut(page)["box"]
    return page


def test_a_closed_tab(browser, desk, page):
    page.close()
    successor = browser.open(TWO_BOXES)

    assert desk.outcome() == "tabClosed"
    assert successor.get(VALUES) == ["", ""]


@pytest.mark.parametrize("where", ["reload", "same-site", "other-site"])
def test_a_page_that_has_navigated(browser, desk, page, where):
    host = "other.test" if where == "other-site" else "forum.test"
    address = page.get("location.href")
    page.go(address if where == "reload" else browser.site.serve(TWO_BOXES, host))
    browser.point(page, "#box")

    assert desk.outcome() == "pageChanged"
    assert page.get(VALUES) == ["", ""]


def test_a_chat_that_keeps_its_box_for_another_conversation(desk, page):
    page.run("history.pushState(null, '', '/chat/the-boss');")
    assert desk.outcome() == "pageChanged"
    assert page.get(VALUES) == ["", ""]

    page.run("history.back();")
    page.wait("!location.href.includes('boss')")
    assert desk.outcome() == "exact"


def test_a_box_that_is_hidden_locked_or_replaced_by_its_twin(desk):
    page = desk.choose_box(TWO_BOXES)
    page.run("window.chosen = document.querySelector('#box');")
    for change in [
        "chosen.hidden = true",
        "chosen.hidden = false; chosen.disabled = true",
        "chosen.disabled = false; chosen.replaceWith(chosen.cloneNode())",
    ]:
        page.run(change)
        assert desk.outcome() == "boxGone"
        assert page.get(VALUES) == ["", ""]


def test_the_user_has_moved_to_another_box_and_another_tab(browser, desk, page):
    browser.point(page, "#other")
    elsewhere = browser.open(TWO_BOXES)
    browser.point(elsewhere, "#box")

    assert desk.outcome() == "exact"
    assert page.get(VALUES) == [COVER, ""]
    assert elsewhere.get(VALUES) == ["", ""]


def test_a_site_that_moves_the_cursor_away_again(browser, desk, page):
    browser.point(page, "#other")
    page.run(
        """const [box, other] = document.querySelectorAll("textarea");
        box.onfocus = box.onselect = () => other.focus();
        box.inert = true;"""
    )
    assert desk.outcome() == "boxGone"
    assert page.get(VALUES) == ["", ""]


def test_a_site_that_moves_the_cursor_while_the_cover_arrives(browser, desk):
    page = browser.open(
        """<div id=box contenteditable onpaste="other.focus()" onbeforeinput="other.focus()">
        Hello</div><textarea id=other></textarea>
        <script>box.onfocus = () => window.armed && other.focus();</script>"""
    )
    desk.right_click(page, "#box")
    page.run("window.armed = true;")

    assert desk.outcome() == "boxGone"
    assert page.get(VALUES) == [""]


def test_two_windows_each_keep_their_own_box(desk, page):
    first = desk.task
    second = desk.right_click(page, "#other")

    assert desk.outcome("For the first.", task=first) == "exact"
    assert desk.outcome("For the second.", task=second) == "exact"
    assert page.get(VALUES) == ["For the first.", "For the second."]


def test_text_typed_meanwhile_is_replaced_only_on_request(desk):
    page = desk.choose_box(TWO_BOXES)
    page.run("document.querySelector('#box').value = 'Something else';")

    assert desk.insert() == {"outcome": "occupied", "held": "Something else"}
    assert page.get(VALUES) == ["Something else", ""]
    assert desk.outcome(overwrite=True) == "exact"
    assert page.get(VALUES) == [COVER, ""]
