"""A cover in a box or on the clipboard outlives its draft, and the window goes on minding it."""

import pytest

from tests.window import own
from tests.window.drafting import INSERT
from tests.window.people import BEN, SECRET, add_contacts, box, hide_in, in_one_browser

pytestmark = in_one_browser


@pytest.mark.parametrize("ending", ["revoke", "replace", "remove"])
def test_an_inserted_cover_is_warned_of_when_its_contact_is_cut_off(sender, ana, ending):
    add_contacts(ana, "Cy", "Dee")
    page, window = hide_in(sender)
    window.choose("To", "Cy")
    window.write(SECRET)
    window.front()
    window.press(INSERT)
    page.wait("document.hasFocus()")
    window.wait_value("Secret", "")

    ana.call(f"contacts.{ending}", name="Cy")
    window.wait_text("Do not send the cover that you inserted on forum.test")
    window.front()
    window.fill("Secret", "Meet me at the port")
    window.audit("inserted-cut-off")
    assert "Do not send" in window.text() and "Send it" not in window.text()

    page.run("document.querySelector('textarea').value = '';")
    window.wait_gone("Do not send")


def test_a_copied_cover_is_not_taken_for_the_next_nor_sent_to_a_revoked_key(sender, ana):
    add_contacts(ana, "Cy", "Dee")
    _, window = hide_in(sender)
    window.choose("To", "Cy")
    window.write(SECRET)
    window.push("Copy")
    window.wait_offer("Copied")
    assert "earlier cover" not in window.text()

    window.choose("To", BEN)
    window.write("Meet me at the port")
    window.wait_text("What you copied before is an earlier cover")
    window.audit("copied-earlier")
    ana.call("contacts.revoke", name="Dee")
    window.wait("![...document.querySelectorAll('option')].some((it) => it.text === 'Dee')")
    assert "Do not send" not in window.text()
    ana.call("contacts.revoke", name="Cy")
    window.wait_text("Do not send the cover that you copied")

    window.push("Copy")
    window.wait_gone("Do not send")
    assert "earlier cover" not in window.text()


@pytest.mark.parametrize("way", ["Quick", "My own words"])
def test_a_cover_from_before_a_swap_of_sides_must_be_written_again(sender, ana, way):
    page, window = hide_in(sender)
    if way == "Quick":
        window.write(SECRET)
    else:
        own.finish(own.write(window, SECRET))
    ana.call("contacts.side", name=BEN, side="importer")
    window.push("Insert")
    window.wait_text("cannot be handed over")
    window.audit("sides-swapped")
    assert box(page) == ""

    if way == "Quick":
        window.push("Another")
        window.cover()
    else:
        window.push("Edit the text")
        own.finish(window)
    window.push("Insert")
    post = page.wait("document.querySelector('textarea').value")
    [message] = ana.call("reveal", text=post)["messages"]
    assert (message["secret"], message["own"]) == (SECRET, True)
