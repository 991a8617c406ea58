"""An editor's week in the window: gaps, replays, old keys and a key that was taken."""

from dataclasses import replace
from datetime import timedelta

import pytest

from shimer import Invite
from shimer.keys.chain import today_in_utc
from tests.format3.posts import write
from tests.support.daemon import PASSPHRASE, shared
from tests.vault.samples import invite
from tests.window.drafting import texts
from tests.window.people import feed, from_toolbar, in_one_browser, pair, paste, record_requests


@pytest.fixture(scope="module")
def editor(tmp_path_factory):
    folder = tmp_path_factory.mktemp("editor")
    with shared(folder, env={"SHIMER_MODELS": folder / "models"}) as daemon:
        yield daemon


def friend(editor, name, invite=None):
    invite = invite or Invite.new()
    editor.call("contacts.import", name=name, invite=invite.encode())
    return invite.contact("Editor", "maker")


def stored(editor, name):
    return editor.call("contacts.get", name=name)


@in_one_browser
def test_a_conversation_shows_what_is_new_missing_and_forged(browser, editor):
    ana, cy = friend(editor, "Ana"), friend(editor, "Cy")
    said = {1: "It is on", 2: "Wait for my word", 3: "It is OFF"}
    posts = {number: write(ana, said[number], number=number, seed=number) for number in said}
    pair(browser, editor)
    window = from_toolbar(browser)
    assert paste(window, posts[1]) == [["Ana", said[1]]] and not window.offers("Show post")
    filler = "<div style='height: 3000px'></div>"
    page = browser.open(
        feed(posts[3], write(cy, "Noon", number=9)) + filler + f"<p id=far>{posts[1]}"
    )
    window.receive(page, "h1", "revealAll")
    assert [secret for name, secret in window.secrets() if name == "Ana"] == [said[1], said[3]]
    assert sorted(texts(window, ".seen")) == ["New", "New", "You have read this before"]
    assert window.text(".tally [role=status]") == "Secrets found: 3 · New: 2"
    window.choose("Show", "Ana")
    window.wait("document.querySelectorAll('.message:not([hidden])').length === 2")
    assert window.text(".gap strong") == "A message is missing between these."
    assert "unknown" not in window.text(".conversation")
    window.audit("keys-gap")

    window.push("Show post")
    page.wait("Math.abs(far.getBoundingClientRect().top - innerHeight / 2) < innerHeight / 2")
    page.wait_front()
    window.front()
    editor.call("contacts.revoke", name="Ana")
    window.wait_text("Someone else may have written this")
    shown = paste(window, posts[2])
    assert [secret for name, secret in shown if name == "Ana"] == list(said.values())
    assert not window.get("document.querySelector('.gap')") and not window.offers("Reply")
    window.audit("keys-revoked-posts")


@in_one_browser
def test_keys_are_erased_and_replaced_from_a_contacts_page(browser, editor):
    friend(editor, "Di", replace(Invite.new(today=today_in_utc() - timedelta(weeks=20)), keep=4))
    friend(editor, "Old", invite(version=2))
    pair(browser, editor)
    window = from_toolbar(browser, "Contacts")
    window.wait_text("Keys kept for 4 weeks")
    window.audit("keys-clock")
    before = stored(editor, "Di")["opens_from"]
    window.push("Yes, erase old keys")
    window.wait("!document.querySelector('.clock .notice')")
    assert stored(editor, "Di")["opens_from"] > before

    window.push("Old")
    window.wait_text("an old key, which opens every post")
    window.choose("Keep keys", "For 52 weeks")
    window.audit("keys-old-key")
    window.push("Save this choice")
    window.wait_text("No post of format 1 or 2 will open again")
    window.audit("keys-erase-question")
    window.push("Erase")
    window.wait_text("can be opened here")
    window.push("For my phone")
    window.fill("Vault passphrase", PASSPHRASE)
    window.press("Enter")
    assert Invite.decode(window.text(".code.invite")).device == "phone"
    window.audit("keys-phone")

    window.push("Replace the key")
    window.wait_text("This cannot be undone")
    window.push("Replace the key")
    window.wait_text("Your friend needs this release")
    assert Invite.decode(window.text(".code.invite")).keep == 52
    window.push("All contacts")
    assert texts(window, ".people .title")[-1] == "Old (revoked)"
    window.push("Old (revoked)")
    window.wait_text("This key is revoked")
    window.audit("keys-revoked")

    window.push("All contacts")
    window.push("Add contact")
    window.audit("keys-new-contact")
    window.push("Import an invite")
    window.fill("Name", "Di")
    window.fill("Invite", (new := Invite.new()).encode())
    record_requests(window)
    old = stored(editor, "Di")["id"]
    window.press("Enter")
    window.push("Replace the key")
    window.wait_text("Safety code")
    assert window.get("sent.find((it) => it.params?.replace).params.contact_id") == old
    assert (
        stored(editor, "Di")["id"] == new.contact_id() and stored(editor, "Di (revoked)")["revoked"]
    )
