import re

from tests.support.browsers import wait_for
from tests.window.people import (
    BEN,
    LONG_SECRET,
    SECRET,
    SLOW_SECRET,
    box,
    clipboard,
    from_menu,
    from_shortcut,
    from_toolbar,
    hide_in,
    in_one_browser,
    paused,
    read,
)


def test_the_shortcut_offers_the_boxes_text_and_replaces_it(sender, ben):
    page = sender.open(f"<textarea>{SECRET}</textarea>", "x.com")
    sender.point(page, "textarea")
    window = from_shortcut(page, "hide")
    window.wait_focus("Secret")
    window.wait_text("The site could already read")
    window.wait_ready().audit("hide-offered")
    assert window.value("Secret") == SECRET
    assert window.value("Length limit") == "X (280)"

    window.press("Enter")
    cover = window.cover()
    assert window.text(".length") == f"{len(cover)} of 280 characters"
    window.push("Copy")
    window.wait_text("The box still holds your secret")
    window.push("Insert")
    wait_for(lambda: window.closed, "the window to close")
    assert box(page) == cover
    assert read(ben, cover) == [SECRET]


def test_a_lead_opens_the_cover_and_another_can_be_tried_and_copied(sender, ben):
    _, window = hide_in(sender)
    window.audit("hide-empty")
    assert window.value("To") == BEN
    window.fill("Lead (optional)", "Went to the market")
    first = window.write(SECRET)
    window.audit("hide-cover")

    window.push("Try another")
    second = wait_for(lambda: (it := window.cover()) != first and it, "another cover")
    assert first.startswith("Went to the market") and second.startswith("Went to the market")
    window.push("Copy")
    window.wait_offer("Copied")
    assert clipboard(sender) == second
    assert read(ben, second) == [SECRET]


@in_one_browser
def test_a_cover_is_withdrawn_when_the_secret_changes(sender):
    _, window = hide_in(sender)
    cover = window.write(SECRET)
    window.fill("Secret", "Not noon after all")
    window.wait_text("written before your changes")
    window.audit("hide-outdated")
    assert not window.offers("Insert") and not window.offers("Copy")
    window.fill("Secret", SECRET)
    assert window.cover() == cover


@in_one_browser
def test_writing_shows_progress_and_can_be_cancelled(sender, ana):
    page, window = hide_in(sender, host="www.reddit.com")
    window.fill("Secret", SLOW_SECRET)
    window.press("Enter")
    window.wait("document.querySelector('.draft .post')?.innerText.length > 100")
    with paused(ana):
        window.audit("hide-writing")
        assert 0 < window.get("document.querySelector('progress').value") < 1
        assert re.fullmatch(r"\d+ of 10,000 characters", window.text(".length"))
        window.push("Cancel")
        window.wait_offer("Write cover")
    assert window.value("Secret") == SLOW_SECRET
    assert not window.offers("Insert")
    assert window.write("ok")
    assert box(page) == ""


@in_one_browser
def test_bad_input_is_explained_and_kept(sender):
    window = from_toolbar(sender).wait_ready()
    window.push("Write cover")
    window.wait_text("Type a secret first")

    window.fill("Secret", SECRET)
    window.choose("Length limit", "Other…")
    window.fill("Characters in a post", "lots")
    window.press("Enter")
    window.wait_text("Type the limit as a number")

    window.fill("Characters in a post", "400")
    window.fill("Lead (optional)", "Look at *this*")
    window.press("Enter")
    window.wait("document.querySelector('[role=alert]')?.innerText.includes('*')")
    window.audit("hide-refused")
    assert window.value("Secret") == SECRET

    window.fill("Lead (optional)", "")
    window.press("Enter")
    assert len(window.cover()) <= 400
    assert window.text(".length").endswith("of 400 characters")


@in_one_browser
def test_a_thread_is_handed_over_post_by_post(sender, ben):
    page, window = hide_in(sender, "<textarea maxlength=200></textarea><p><input>")
    assert window.value("Length limit") == "This box (200)"
    posts = [window.write(LONG_SECRET)]
    total = int(re.match(r"Post 1 of (\d+)", window.text(".cover h2"))[1])
    window.audit("thread-first")

    window.press("Enter")
    window.wait_text("Post 1 is in the box")
    window.audit("thread-next")
    window.press("Enter")
    window.wait_text("Post 1 is still in the box")
    window.audit("thread-unsent")
    assert box(page) == posts[0]

    window.push("Try another")
    window.wait_text("Start the thread again?")
    window.audit("thread-restart")
    window.push("Cancel")

    for number in range(2, total):
        page.run("document.querySelector('textarea').value = ''")
        window.push("Insert")
        window.wait_text(f"Post {number} is in the box")
        posts.append(box(page))

    # The last post is a reply, in a box of its own.
    sender.menu(page, "input", "hide")
    window.wait_text("Insert now goes to the box you chose")
    window.push("Insert")
    window.wait_text("the thread is complete")
    window.audit("thread-done")
    posts.append(box(page, "input"))
    assert all(len(post) <= 200 for post in posts)
    assert read(ben, *posts) == [LONG_SECRET]


def test_a_held_enter_key_inserts_nothing(sender):
    page, window = hide_in(sender)
    window.fill("Secret", SECRET)
    window.front()
    window.run(
        """window.repeats = 0;
        const count = ({ target }) => { window.repeats += target.matches("button"); };
        document.addEventListener("keydown", count);"""
    )
    sender.screen.xdotool("keydown", "Return")
    try:
        window.wait("window.repeats > 20")
    finally:
        sender.screen.xdotool("keyup", "Return")
    assert window.cover()
    assert box(page) == ""


@in_one_browser
def test_a_box_in_another_sites_frame_offers_a_way_through(sender):
    report = 'oninput="parent.postMessage(this.value, `*`)"'
    html = f"<textarea style='width:95%;height:95vh' {report}>{SECRET}</textarea>"
    frame = sender.site.serve(html, "other.test")
    page = sender.open(f"<iframe src='{frame}' onload='this.id=`loaded`'></iframe>")
    page.run("addEventListener('message', ({ data }) => { window.typed = data; });")
    window = from_menu(page, "#loaded", "hide").wait_ready()
    window.wait_text("This box belongs to another site (other.test)")
    window.audit("hide-other-frame")
    sender.allow(window, window.button("Allow access"))
    window.wait_text("The site could already read")
    assert window.value("Secret") == SECRET
    window.push("Write cover")
    cover = window.cover()
    window.push("Insert")
    wait_for(lambda: window.closed, "the window to close")
    assert page.wait("window.typed") == cover


@in_one_browser
def test_without_a_box_the_cover_waits_for_one(sender):
    page = sender.open("<h1>News</h1><textarea></textarea>")
    window = from_shortcut(page, "hide")
    window.wait_text("No text box was chosen")
    cover = window.write(SECRET)
    window.audit("hide-no-box")
    assert window.offers("Copy") and not window.offers("Insert")
    sender.menu(page, "textarea", "hide")
    window.push("Insert")
    wait_for(lambda: window.closed, "the window to close")
    assert box(page) == cover
