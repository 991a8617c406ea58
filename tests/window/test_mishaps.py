"""Whatever goes wrong with a box or a draft, the user is told, and loses nothing that was typed."""

import pytest

from tests.window.drafting import INSERT, crowd_out
from tests.window.people import SECRET, box, hide_in, in_one_browser, read


@pytest.mark.parametrize(
    ("state", "page_does", "warning"),
    [
        ("differs", "this.value.slice(0, 20)", "the box cut the post short"),
        ("holds-secret", "this.defaultValue", "the box still holds your secret"),
    ],
    ids=["cut-short", "ignored"],
)
@in_one_browser
def test_a_failed_insertion_is_warned_of(sender, state, page_does, warning):
    html = f"<textarea oninput='this.value = {page_does}'>{SECRET}</textarea>"
    _, window = hide_in(sender, html)
    cover = window.write(SECRET)
    window.press(INSERT)
    window.wait_text(f"Do not send: {warning}")
    window.wait_focus("Secret")
    window.audit(f"insert-{state}")
    assert window.cover() == cover
    window.fill("Secret", "Something else")
    window.wait_text("put away")
    assert f"Do not send: {warning}" in window.text()


@in_one_browser
def test_a_box_that_alters_the_cover_is_judged_by_reading_it_back(sender, ben):
    curl = r"this.value = this.value.replaceAll('\x27', '\u2019') + (window.tail ?? '')"
    page, window = hide_in(sender, f'<textarea oninput="{curl}"></textarea>')
    window.fill("Lead (optional)", "It's odd")
    window.write(SECRET)
    page.run("window.tail = ' #zqx';")
    window.press(INSERT)
    window.wait_text("it holds other words than the cover")
    window.audit("insert-other-words")
    assert "would be lost" not in window.text()

    page.run("window.tail = ''; document.querySelector('textarea').value = '';")
    window.press(INSERT)
    window.wait_closed()
    assert box(page).startswith("It\u2019s odd")
    assert read(ben, box(page)) == [SECRET]


def test_the_cover_outlives_a_changed_page_and_a_closed_tab(sender):
    page, window = hide_in(sender)
    cover = window.write(SECRET)
    page.go(sender.site.serve("<textarea></textarea>"))
    window.push("Insert")
    window.wait_text("Not inserted: the page has changed")
    assert box(page) == ""

    page.close()
    window.push("Insert")
    window.wait_text("Not inserted: the tab was closed")
    window.audit("insert-tab-closed")
    assert (window.value("Secret"), window.cover()) == (SECRET, cover)

    other = sender.open("<textarea></textarea>", "other.test")
    window.receive(other, "textarea")
    window.wait_text("Insert now goes to the box you chose on other.test")
    window.push("Insert")
    window.wait_closed()
    assert box(other) == cover


@in_one_browser
def test_a_dropped_draft_is_written_again_and_other_text_replaced_on_request(sender, ben):
    page, window = hide_in(sender)
    window.fill("Lead (optional)", "So anyway")
    window.write(SECRET)
    crowd_out(window)
    window.press(INSERT)
    window.wait_text("The daemon no longer has this post")
    assert (window.value("Secret"), box(page)) == (SECRET, "")
    window.audit("post-ended")
    window.push("Another")
    cover = window.cover()
    assert cover.startswith("So anyway")
    assert read(ben, cover) == [SECRET], cover

    page.run("document.querySelector('textarea').value = 'Half a shopping list'")
    window.push("Insert")
    window.wait_text("Half a shopping list")
    window.audit("insert-occupied")
    assert box(page) == "Half a shopping list"
    window.push("Replace it")
    window.wait_closed()
    assert box(page) == cover


@in_one_browser
def test_a_cover_too_long_for_a_new_box_can_be_written_again(sender):
    _, window = hide_in(sender)
    window.click(".tick input")
    limit = len(window.write("ok")) - 1
    window.receive(sender.open(f"<input maxlength={limit}>", "other.test"), "input")
    window.wait_text("too long for the box")
    window.audit("hide-too-long")
    window.push("Write it again")
    assert len(window.cover()) <= limit
    window.wait_focus("Secret")
    window.type(" then")
    assert window.value("Secret") == "ok then", "The Enter before the click ended no line."
