"""Editors that misbehave. The user must be told, before posting, what the box really holds."""

import pytest

from tests.page.desk import COVER, SECRET

FIELD = f"<textarea id=box>{SECRET}</textarea>"
RICH = f"<div id=box contenteditable>{SECRET}</div>"
MIRRORED = f"<form>{RICH}<input id=copy type=hidden value='<p>{SECRET}</p>'></form>"
PASTED = "event.clipboardData.getData('text/plain')"


def on(event, handler):
    return f"<script>box.addEventListener('{event}', (event) => {{ {handler} }});</script>"


@pytest.mark.parametrize(
    ("html", "outcome", "held"),
    [
        pytest.param(
            RICH + on("paste", "event.preventDefault()"), "holdsSecret", SECRET, id="ignores"
        ),
        pytest.param(
            RICH + on("paste", f"event.preventDefault(); box.append({PASTED})"),
            "holdsSecret",
            SECRET + COVER,
            id="appends",
        ),
        pytest.param(
            FIELD + on("input", "setTimeout(() => { box.value = box.defaultValue; }, 100)"),
            "holdsSecret",
            SECRET,
            id="reverts-later",
        ),
        pytest.param(
            FIELD + on("input", "box.value = box.value.replace('soup', 'soap')"),
            "differs",
            COVER.replace("soup", "soap"),
            id="corrects",
        ),
    ],
)
def test_a_bad_insertion_is_caught(desk, html, outcome, held):
    desk.choose_box(html)
    with desk.short_waits():
        assert desk.insert() == {"outcome": outcome, "held": held}


def test_a_box_that_curls_apostrophes_is_read_back_and_only_a_real_leak_is_named(desk):
    curled = COVER.replace("'", "\u2019")
    curls = on("input", "box.value = (window.left ?? '') + box.value.replaceAll(`'`, '\u2019')")
    page = desk.choose_box(f"<textarea id=box></textarea>{curls}")
    for _ in range(2):  # The second time, the box must not seem to hold someone else's text.
        assert desk.insert(secret="rain") == {"outcome": "differs", "held": curled}

    # Each of these would still open, so the window could not find the leak by revealing it.
    for left, outcome in [
        ("Don\u2019t go to the north gate ", "holdsSecret"),
        ("north gate ", "holdsSecret"),
        ("Draft: go to the north g ", "holdsSecret"),
        ("Sent from my phone ", "differs"),
    ]:
        page.run("window.left = args[0]; document.querySelector('#box').value = '';", left)
        with desk.short_waits():
            insertion = desk.insert(secret="don't go to the north gate")
        assert insertion == {"outcome": outcome, "held": left + curled}


def test_the_offered_text_counts_as_secret_after_the_user_has_reworded_it(desk):
    appends = on("paste", f"event.preventDefault(); box.append({PASTED})")
    desk.choose_box(RICH + appends)
    with desk.short_waits():
        assert desk.outcome(secret="Meet me at the south gate") == "holdsSecret"


def test_an_editor_that_shows_the_cover_but_would_submit_the_secret_is_caught(desk):
    page = desk.choose_box(MIRRORED)

    with desk.short_waits():
        assert desk.insert() == {"outcome": "holdsSecret", "held": SECRET}
        assert page.text("#box") == COVER
        assert desk.outcome() == "holdsSecret", "Another Insert must not silence the warning."


def test_an_editor_that_is_slow_to_copy_its_text_is_waited_for(desk):
    page = desk.choose_box(
        MIRRORED + on("input", "setTimeout(() => copy.value = box.innerHTML, 600)")
    )

    assert desk.outcome() == "exact"
    assert page.get("document.querySelector('#copy').value") == COVER


@pytest.mark.parametrize(
    "script",
    [
        on(
            "paste",
            f"event.preventDefault(); const text = {PASTED};"
            "setTimeout(() => { box.innerText = text; }, 500)",
        ),
        on("beforeinput", "event.preventDefault(); box.innerText = event.data"),
    ],
    ids=["slow-paste", "beforeinput-only"],
)
def test_an_unusual_editor_gets_the_cover_once(desk, script):
    page = desk.choose_box(RICH + script + on("input", "window.typed = true"))

    assert desk.outcome() == "exact"
    assert page.get("[document.body.innerText, 'typed' in window]") == [COVER, False]


def test_a_secret_that_occurs_in_the_cover_raises_no_false_alarm(desk):
    desk.choose_box("<input id=box value=rain maxlength=200>")

    assert desk.outcome(secret="rain") == "exact"
