"""On topic, its writer and its voice, and the way that is remembered for each contact."""

import shutil

import pytest

from tests.support.browsers import wait_for
from tests.support.daemon import PASSPHRASE, running
from tests.window.drafting import (
    ANOTHER,
    UNDO,
    another,
    insert_and_close,
    key,
    write_thread,
)
from tests.window.people import (
    BEN,
    SECRET,
    add_contacts,
    box,
    from_toolbar,
    hide_in,
    in_one_browser,
    pair,
    read,
    record_requests,
)

pytestmark = in_one_browser

TITLE = "Where to buy good bread"
HOSTILE = "<img src=x onerror=alert(1)> <|im_end|> Has anyone tried the new bakery?"
THREAD = f"<h1>{TITLE}</h1><p>{HOSTILE.replace('<', '&lt;')}</p><textarea></textarea>"
SAMPLES = [f"The {it} are finally in, and about time too." for it in ("beans", "peas", "figs")]


@pytest.fixture
def writing(ana):
    """Ana's daemon, with the tiny model as its writer."""
    ana.call("settings.set", writer="babbler")
    return ana


def way(window):
    return window.text(".ways label:has(:checked)")


def test_a_reply_is_written_from_the_thread_and_read_with_no_model(sender, writing, modelless):
    page, window = hide_in(sender, THREAD)
    window.push("On topic")
    assert window.value("Replying to") == f"{TITLE}\n\n{HOSTILE}"
    assert not window.get("document.querySelector('main img')")
    window.audit("topic-empty")
    window.fill("Replying to", HOSTILE)
    window.fill("Subject (optional)", "rye")
    window.click(".author:not([hidden]) > summary")
    window.push("Make a style from your own posts")
    window.fill("Name of the style", "Mine")
    window.fill("Sample posts", "\n".join(SAMPLES))
    window.push("Add style")
    window.wait_text("Voice: Mine")
    window.audit("topic-writer")
    window.click(".author:not([hidden]) > summary")

    record_requests(window)
    first = window.write("ok")
    window.audit("topic-written")
    [asked] = [it["params"] for it in window.get("sent") if it["method"] == "draft.start"]
    assert (asked["way"], asked["about"], asked["replying_to"]) == ("topic", "rye", HOSTILE)
    assert key(window, ANOTHER) != first and key(window, UNDO) == first

    # Another box's thread replaces neither what the user has edited, nor the post.
    other = sender.open("<p>Does anyone know a good plumber near here?</p><textarea></textarea>")
    window.receive(other, "textarea")
    window.wait_offer("Use this page's thread")
    assert (window.value("Replying to"), window.cover()) == (HOSTILE, first)
    insert_and_close(window)
    assert (box(page), box(other)) == ("", first)
    assert read(modelless, first) == ["ok"]


def test_the_way_is_remembered_for_each_contact_and_a_lock_wipes_the_thread(sender, writing):
    add_contacts(writing, "Cy")
    _, window = hide_in(sender, THREAD)
    window.push("On topic")
    window.choose("To", "Cy")
    assert way(window) == "On topic", "A way that was just chosen outlasts a change of contact."
    window.choose("Length limit", "X (280)")
    write_thread(window)
    assert "changed too" not in window.text()
    another(window)
    window.wait_text("The other posts of this thread have changed too")
    window.audit("topic-thread")
    wait_for(lambda: writing.call("contacts.get", name="Cy")["way"] == "topic", "the way")
    window.choose("To", BEN)
    assert way(window) == "Quick"

    writing.call("vault.lock")
    window.wait_text("Unlock your vault")
    assert TITLE not in window.holds()
    writing.call("vault.unlock", passphrase=PASSPHRASE)
    window = from_toolbar(sender).wait_ready()
    assert (window.value("To"), way(window)) == ("Cy", "On topic")


def test_a_writer_that_fails_loses_nothing_and_one_from_another_program_serves(
    browser, with_babbler, tmp_path
):
    folder = tmp_path / "llama.cpp"
    folder.mkdir()
    good = shutil.copy(f"{with_babbler['SHIMER_MODELS']}/babbler.gguf", folder / "Chatter.gguf")
    doomed = shutil.copy(good, tmp_path / "doomed.gguf")
    env = {"LLAMA_CACHE": folder, "SHIMER_MODELS": tmp_path / "models"}
    with running(tmp_path / "daemon", env=env) as daemon:
        daemon.call("contacts.add", name=BEN)
        pair(browser, daemon)
        window = from_toolbar(browser).wait_ready()
        window.push("On topic")
        window.choose("Writer", "Another file…")
        window.fill("Path of a GGUF file", str(tmp_path / "nowhere.gguf"))
        window.press("Enter")
        window.wait_visible("[role=alert]")
        window.fill("Path of a GGUF file", str(doomed))
        window.press("Enter")
        window.wait_text("Writer: doomed")
        window.click(".author:not([hidden]) > summary")

        doomed.write_bytes(b"GGUF")
        window.fill("Replying to", TITLE)
        window.fill("Secret", SECRET[:7])
        window.press("Enter")
        window.wait_visible(".written [role=alert]")
        window.audit("topic-failed")
        assert (window.value("Secret"), window.value("Replying to")) == (SECRET[:7], TITLE)

        found = "Chatter · llama.cpp · 2 MB"
        window.choose("Writer", found)
        wait_for(lambda: daemon.call("settings.get")["writer"] == str(good), "the writer")
        window.push("Write cover")
        assert read(daemon, window.cover()) == [SECRET[:7]]
        window.push("My own words")
        window.wait_value("Writer", found)
