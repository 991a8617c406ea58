"""The cover reaches each editor's own model, which is what a site submits."""

import pytest

from tests.page.desk import COVER, SECRET

BOX = ".box, [contenteditable=true], [contenteditable=plaintext-only]"
ONE_LINE = ["input", "react-input"]
RICH = ["draft", "lexical", "prosemirror", "slate", "quill"]
EDITORS = [*ONE_LINE, "textarea", "react-textarea", "contenteditable", "plaintext-only", *RICH]


@pytest.mark.parametrize("editor", EDITORS)
def test_text_in_the_box_is_offered_and_replaced(browser, desk, editor_page, editor):
    secret = SECRET if editor in ONE_LINE else f"{SECRET}\nat nine\n\nBring <b>both</b> keys"
    page = browser.open(editor_page(editor, secret))

    assert desk.right_click(page, BOX)["text"] == secret
    assert page.get("model()") == secret
    assert desk.insert(secret=secret) == {"outcome": "exact", "held": COVER}
    assert page.get("[model(), submitted, document.hasFocus()]") == [COVER, False, False]


@pytest.mark.parametrize("editor", ["react-textarea", "contenteditable", *RICH])
def test_an_empty_editor_takes_a_cover_and_stays_usable(browser, desk, editor_page, editor):
    page = browser.open(editor_page(editor, ""))

    assert desk.right_click(page, BOX)["text"] == "", "A placeholder is not a secret."
    assert desk.outcome() == "exact"
    assert page.get("model()") == COVER

    page.front()
    browser.screen.press("x")
    page.wait("model() === args[0]", f"{COVER}x")
