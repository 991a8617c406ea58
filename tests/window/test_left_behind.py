"""A cover in a box or on the clipboard outlives its draft, and the window goes on minding it."""

import pytest

from tests.window import own
from tests.window.drafting import (
    INSERT,
    SMALL_BOX,
    THREAD_SECRET,
    crowd_out,
    send,
    thread_length,
    write_thread,
)
from tests.window.people import BEN, SECRET, add_contacts, box, hide_in, in_one_browser, read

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
def test_a_cover_from_before_a_swap_of_sides_is_held_back(sender, ana, way):
    page, window = hide_in(sender)
    if way == "Quick":
        window.write(SECRET)
    else:
        own.finish(own.write(window, SECRET))
    ana.call("contacts.side", name=BEN, side="importer")
    window.push("Insert")
    window.wait_text("before you changed your side")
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


def test_own_words_that_were_copied_are_held_back_after_a_swap_of_sides(sender, ana):
    page, window = hide_in(sender)
    [post] = own.finish(own.write(window, SECRET))
    window.push("Copy")
    window.wait_offer("Copied")
    ana.call("contacts.side", name=BEN, side="importer")
    window.push("Insert")
    window.wait_text("before you changed your side")
    assert box(page) == ""

    # Once they have been read back, they can leave even if the daemon has dropped their draft.
    crowd_out(window, "own.start")
    window.push("Insert")
    assert page.wait("document.querySelector('textarea').value") == post


def test_own_words_that_the_daemon_has_dropped_can_be_reviewed_again(sender, ben):
    page, window = hide_in(sender)
    own.finish(own.write(window, SECRET))
    crowd_out(window, "own.start")
    window.push("Insert")
    window.wait_text("The daemon no longer has these swaps")
    assert box(page) == ""
    window.push("Edit the text")
    own.finish(window)
    window.push("Insert")
    assert read(ben, page.wait("document.querySelector('textarea').value")) == [SECRET]


def half_posted(sender):
    page, window = hide_in(sender, SMALL_BOX)
    write_thread(window)
    window.push("Insert")
    window.wait_text("Post 1 is in the box")
    first = send(page)
    window.wait_text("Now insert post 2")
    return page, window, first


def test_half_a_thread_outlasts_a_change_of_computer(sender, ana, ben):
    page, window, first = half_posted(sender)
    ana.call("contacts.computer", name=BEN, second=True)
    window.push("Insert")
    window.wait_text("before you changed your side or your computer")
    posts = [first]
    for number in range(2, thread_length(window) + 1):
        window.wait_text(f"Post {number} of")
        window.push("Insert")
        window.wait(f"/Post {number} is in the box|last post/.test(document.body.innerText)")
        posts.append(send(page))
    assert read(ben, *posts) == [THREAD_SECRET]


def test_half_a_thread_that_the_daemon_has_dropped_can_be_begun_again(sender):
    _, window, _ = half_posted(sender)
    crowd_out(window)
    window.push("Insert")
    window.wait_text("The daemon no longer has this post")
    window.push("Another")
    window.push("Drop it and start again")
    window.wait_text("Post 1 of")
    window.wait_offer("Insert")
