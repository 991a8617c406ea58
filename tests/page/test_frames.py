"""Boxes inside shadow trees and frames."""

import pytest

from tests.page.desk import COVER, SECRET
from tests.support.browsers import wait_for

FIELD = f"<textarea id=box>{SECRET}</textarea>"
RICH = f"<div id=box contenteditable>{SECRET}</div>"
INNER = "frames[0].document"
# The only way for a test's page to look into another site's frame.
REPORTING = f"""{FIELD}<script>
    box.onfocus = box.oninput = () => top.postMessage(box.value, "*");</script>"""
LISTENING = "<script>onmessage = (event) => { window.reported = event.data; };</script>"


@pytest.mark.parametrize(
    ("mode", "box"),
    [("open", RICH), ("closed", RICH), ("closed", FIELD)],
    ids=["open", "closed", "closed-field"],
)
def test_a_box_two_shadow_trees_deep(browser, desk, mode, box):
    page = browser.open(
        f"""<div id=host></div><script>
        const outer = host.attachShadow({{ mode: "{mode}" }});
        const inner = outer.appendChild(document.createElement("div"));
        const root = inner.attachShadow({{ mode: "{mode}" }});
        root.innerHTML = "{box}";
        var deep = root.firstChild;
        </script>"""
    )
    assert desk.right_click(page, "js:deep")["text"] == SECRET
    assert desk.outcome() == "exact"
    assert page.get("deep.value ?? deep.innerText") == COVER


def test_lexical_in_a_same_origin_frame(browser, desk, editor_page):
    page = browser.open(
        f"<iframe src={browser.site.serve(editor_page('lexical', SECRET))}></iframe>"
    )

    assert desk.right_click(page, f"js:{INNER}.querySelector('#root')")["text"] == SECRET
    assert desk.outcome() == "exact"
    assert page.get("frames[0].model()") == COVER


def test_an_editor_that_is_a_whole_blank_frame(browser, desk):
    page = browser.open(
        f"""<iframe></iframe><script>
        onload = () => {{ {INNER}.body.innerHTML = "<p>{SECRET}"; {INNER}.designMode = "on"; }};
        </script>"""
    )
    assert desk.right_click(page, f"js:{INNER}.querySelector('p')")["text"] == SECRET
    assert desk.outcome() == "exact"
    assert page.get(f"{INNER}.body.innerText.trim()") == COVER


def test_the_shortcut_finds_the_frame_that_has_the_cursor(browser, desk):
    frame = f"<iframe src={browser.site.serve('<textarea></textarea>')}></iframe>"
    page = browser.open(frame * 3)
    for index in (0, 2, 1):
        browser.point(page, f"js:frames[{index}].document.querySelector('textarea')")

    desk.shortcut(page)
    assert desk.outcome() == "exact"
    values = "[0, 1, 2].map((at) => frames[at].document.querySelector('textarea').value)"
    assert page.get(values) == ["", COVER, ""]


def test_a_frame_that_has_navigated(browser, desk):
    page = browser.open(f"<iframe src={browser.site.serve(FIELD)}></iframe>")
    desk.right_click(page, f"js:{INNER}.querySelector('#box')")
    page.run("frames[0].location = args[0];", browser.site.serve("<textarea id=next></textarea>"))
    page.wait(f"{INNER}.querySelector('#next')")

    assert desk.outcome() in {"pageChanged", "boxGone"}
    assert page.get(f"{INNER}.querySelector('#next').value") == ""


def foreign_frame(browser, html, host):
    """A frame of another site, which the first element in it fills."""
    address = browser.site.serve(f"{html}<style>#box {{ width: 95vw; height: 80vh }}</style>", host)
    return f"<iframe src={address}></iframe>"


def click_into_frame(browser, page):
    # Another site's frame is drawn by another process, and takes no clicks until it has been.
    wait_for(lambda: browser.point(page, "iframe") or page.get("window.reported"), "a click")


@pytest.mark.parametrize("gesture", ["menu", "shortcut"])
def test_another_sites_frame_opens_once_the_user_allows_it(browser, desk, gesture):
    host = f"{gesture}.test"
    page = browser.open(LISTENING + foreign_frame(browser, REPORTING, host))
    click_into_frame(browser, page)
    task = desk.right_click(page, "iframe") if gesture == "menu" else desk.shortcut(page)
    assert (task["box"], task["text"], task["blocked"]) == (None, "", [f"https://{host}"])

    with desk.late_access("frameId !== 0"):
        assert desk.allow_frames()["text"] == SECRET
    assert browser.allowed() == [f"https://{host}/*"]
    assert desk.outcome() == "exact"
    page.wait("reported === args[0]", COVER)

    browser.control.run("await chrome.permissions.remove({ origins: args[0] });", browser.allowed())
    assert desk.outcome("Another cover.", overwrite=True) == "noAccess"


def test_a_cursor_that_leaves_the_frame_before_it_is_allowed_chooses_no_box(browser, desk):
    frame = foreign_frame(browser, REPORTING, "left.test")
    page = browser.open(f"{LISTENING}{frame}<input id=search>")
    click_into_frame(browser, page)
    desk.shortcut(page)
    browser.point(page, "#search")
    page.wait("document.activeElement.id === 'search'")

    task = desk.allow_frames()
    assert (task["box"], task["problem"]) == (None, "noBox")
