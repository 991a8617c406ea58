"""My own words: writing beside the gauge, reviewing the swaps, and reading with no model."""

import re
from html import escape
from pathlib import Path

from tests.own.texts import SECRET, STORY, chatter, plain
from tests.support.browsers import wait_for
from tests.support.browsers.spy import Spy
from tests.support.daemon import PASSPHRASE
from tests.window.drafting import INSERT, send
from tests.window.own import finish, review, settled, swaps, unread, write
from tests.window.people import (
    ANA,
    BEN,
    box,
    clipboard,
    from_menu,
    from_toolbar,
    hide_in,
    in_one_browser,
    pair,
    paste,
    read,
)


def as_article(post):
    paragraphs = "".join(f"<p>{escape(it)}</p>" for it in post.split("\n\n"))
    return f"<article><header><b>Sam</b> · 2h</header>{paragraphs}<button>Reply</button></article>"


def test_a_secret_crosses_a_page_in_my_own_words(sender, modelless):
    spy = Spy(sender, "<textarea></textarea>")
    window = from_menu(spy.page, "textarea", "hide").wait_ready()
    window.wait_offer("Write cover")
    write(window).wait_text("Enough to carry the secret")
    window.wait("innerWidth > 720")
    window.audit("own-writing")

    window.press("Control+Enter")
    settled(window)
    window.wait("document.activeElement.matches('.swap.new')")
    window.audit("own-review")
    total = unread(window)
    # Keep is deaf for a moment, since its keys are those that asked for the review.
    window.run("const { now } = Date; window.Date.now = () => now() + 1000;")
    window.press(INSERT, "Control+Enter")
    window.wait_text(f"New swaps: {total - 1} of {total}")
    [refused] = swaps(window, ".selected")
    window.press("Delete")
    [post] = settled(window)
    assert swaps(window, ".swap.new") and refused not in swaps(window)
    window.push("Keep all")
    spy.assert_blind(SECRET, "manual", "booklet", "leaflet", BEN.split()[1])

    window.press(INSERT)
    window.wait_text("The cover is in the box")
    window.audit("own-inserted")
    assert send(spy.page) == post and post.count("\n\n") == STORY.count("\n\n")
    window.wait_text("The cover has left the box")
    window.push("Done")
    window.wait_closed()

    pair(sender, modelless)
    page = sender.open(as_article("Lovely weather today.") + as_article(post))
    words = page.select("article + article p:last-of-type", 0, 12)
    assert from_menu(page, words, "reveal").secrets() == [[ANA, SECRET]]


@in_one_browser
def test_swaps_are_picked_and_typed_over_and_the_choices_outlast_an_edit(author, ana):
    window = write(from_toolbar(author))
    review(window)
    has_options = "document.querySelector('.wordings button + button') !== null"
    wait_for(lambda: window.get(has_options) or window.press("Control+ArrowDown"), "such a swap")
    option = window.text(".wordings button + button").strip("“”")
    window.press("Control+2")
    settled(window)
    assert any(name.startswith(f"Swap: “{option}”") for name in swaps(window))

    word = "[...document.querySelectorAll('.word')].find((it) => it.innerText === 'batteries')"
    window.run(f"{word}.focus();")
    window.press("Enter")
    window.wait_focus("Or type your own")
    window.type("https://example.org\n")
    window.wait_text("Only a few plain words can be swapped")
    window.wait_focus("Or type your own")
    window.run("await chrome.windows.update(chrome.windows.WINDOW_ID_CURRENT, { width: 460 });")
    window.wait("innerWidth < 500")
    window.fill("Or type your own", "pens")
    window.audit("own-narrow-review")
    window.push("Keep all")
    window.wait("document.querySelector('.marked').textContent.includes(' pens and ')")

    before = settled(window)
    assert unread(window), "Keep all must take the typed words, and keep nothing."
    window.click(".swap.new + .refuse")
    assert settled(window) != before
    window.push("Undo my last choice")
    assert settled(window) == before
    window.push("Keep all")
    kept = len(swaps(window))
    window.push("Edit the text")
    window.wait_focus("Your text")
    window.press("Control+End", "Enter")
    window.type("Bye.")
    assert window.value("Your text") == f"{STORY}\nBye."
    [post] = review(window)
    assert post.endswith("\nBye.") and " pens and " in post and unread(window) < kept / 2

    if unread(window):
        window.push("Keep all")
    window.push("Copy")
    window.wait_offer("Copied")
    assert clipboard(author) == post
    assert read(ana, post) == [SECRET]


@in_one_browser
def test_no_change_or_error_loses_the_text_or_leaves_a_stale_post(author, modelless, ana):
    page, window = hide_in(author)
    write(window.hurry(), text="We had a {cat|dog and a fish.\n")
    window.wait_visible(".own-words .notice .passage mark")
    window.wait_text("It is a download of 1.9 GB")
    window.audit("own-stray-brace")
    window.push("Go to that place")
    assert window.get("document.activeElement.selectionStart") == len("We had a ")

    window.fill("Your text", plain(STORY)[:200])
    window.wait_text("More words needed: about")
    window.push("Review the swaps")
    window.wait_text("this secret needs about")
    window.fill("Secret", "")
    window.type("Meet\nat\nnoon\n")
    assert window.value("Secret") == "Meet\nat\nnoon"
    assert window.value("Your text") == plain(STORY)[:200]

    window.fill("Your text", STORY)
    ana.call("contacts.add", name="Olu", format=2)
    invite = ana.call("contacts.invite", name="Olu", passphrase=PASSPHRASE)["invite"]
    old = modelless.call("contacts.import", name="Olu", invite=invite)
    window.run("window.dispatchEvent(new Event('focus'))")
    changes = [
        lambda: window.fill("Secret", "Dusk"),
        lambda: window.choose("Length limit", "Reddit (10,000)"),
        lambda: window.push("Quick"),
        lambda: window.choose("To", "Olu"),
    ]
    for change in changes:
        window.push("My own words")
        window.fill("Secret", SECRET)
        finish(window)
        change()
        window.press(INSERT)
        assert not window.offers("Insert") and not window.offers("Copy")
    assert (window.value("Your text"), box(page)) == (STORY, "")
    assert window.text("#own-need") == "How many words are needed is not known yet"

    window.push("Review the swaps")
    window.wait_text("cannot be used with this contact yet")
    window.push("Upgrade this contact…")
    window.wait_text("They must update Shimer too")
    window.push("Upgrade")
    window.wait_text("Enough to carry the secret")
    assert "cannot be used" not in window.text()
    [post] = finish(window)
    window.push("Insert")
    window.wait_text("The cover is in the box")
    [message] = modelless.call("reveal", text=box(page))["messages"]
    assert (message["contact"], message["secret"], box(page)) == ("Olu", SECRET, post)
    modelless.call("contacts.remove", contact_id=old["id"])
    window.wait_text("That contact was removed")
    window.choose("To", ANA)
    assert read(ana, *finish(window)) == [SECRET]


@in_one_browser
def test_a_passage_with_no_way_is_shown_and_an_assistant_can_mend_it(author, ana):
    # No envelope gets across so long a stretch with no alternatives, and no paragraph holds one.
    barren = " ".join(["This sentence has no other wording in it at all."] * 12)
    text = STORY.replace("\n\n", f"\n\n{barren}\n\n")
    window = write(from_toolbar(author), text=text)
    window.push("Review the swaps")
    window.wait_visible(".own-editor .notice .passage")
    assert window.get("document.querySelector('.backdrop mark').textContent") in text

    window.fill("Your text", plain(STORY))
    assert not window.offers("Copy the request")
    window.push("Ask my assistant")
    window.wait_visible(".assistant .notice.warning")
    window.push("Copy the request")
    window.wait_offer("Copied")
    request = clipboard(author)
    assert plain(STORY) in request and SECRET not in request
    window.front()
    window.fill("Its answer", "I am sorry, but I cannot help with that.")
    window.push("Use the answer")
    window.wait_visible(".own-words [role=alert]")
    window.audit("own-assistant")
    window.fill("Its answer", f"Here you are:\n\n{STORY}")
    window.push("Use the answer")
    window.wait_text("Enough to carry the secret")
    assert window.value("Your text") == plain(STORY)
    assert read(ana, *finish(window)) == [SECRET]


@in_one_browser
def test_a_thread_is_handed_over_and_a_box_that_cuts_a_post_is_reported(author, ana):
    cuts = "<textarea oninput='this.value = this.value.slice(0, -40)'></textarea>"
    page, window = hide_in(author, f"{cuts}<textarea id=small maxlength=700></textarea>")
    write(window, text=chatter(330, every=1))
    finish(window)
    window.push("Insert")
    window.wait_text("the box cut the post short")

    page.run("document.querySelector('textarea').remove();")
    window.receive(page, "#small")
    window.wait_offer("Review the swaps")
    posts = finish(window)
    assert len(posts) > 1 and all(len(post) <= 700 for post in posts)
    window.push("Insert")
    window.wait_text("Post 1 is in the box")
    window.audit("own-thread")
    assert not window.get("document.querySelector('.refuse').checkVisibility()")
    window.fill("Secret", "Dusk")
    window.push("Go back to the thread")
    window.push("Discard it and go back")
    sent = []
    for number in range(2, len(posts) + 1):
        sent.append(send(page))
        window.wait_text(f"Now insert post {number}")
        window.push("Insert")
        window.wait_text(f"Post {number} is in" if number < len(posts) else "thread is complete")
    assert [*sent, send(page)] == posts
    window.wait_text("The last post has left the box")
    window.audit("own-thread-sent")
    assert read(ana, *posts) == [SECRET]


@in_one_browser
def test_a_file_is_attached_and_the_reader_saves_it(author, tmp_path):
    (small := tmp_path / "plans.html").write_bytes(b"\xff\x00<b")
    (large := tmp_path / "photo.jpg").write_bytes(bytes(100_000))
    (long := tmp_path / "key.pem").write_bytes(bytes(range(200)))
    window = from_toolbar(author).wait_ready()
    window.choose_file("Attach", large)
    window.wait_text("That file has 100,000 bytes")
    window.choose_file("Attach", long)
    window.wait_text("More words needed")
    assert int(re.sub(r"\D", "", window.text("#own-need"))) > 5_000
    window.audit("own-attached")

    window.choose_file("Attach", small)
    window.wait_text("plans.html · 4 bytes")
    window.fill("Your text", chatter(200, every=1))
    [post] = finish(window)
    window.go_to("Reveal")
    window.fill("Post or thread", post)
    window.press("Enter")
    window.wait_text("A file of 4 bytes")
    window.audit("reveal-file")
    assert "plans" not in window.text()
    window.push("Save")
    home = Path(author.screen.env["HOME"])
    [saved] = wait_for(lambda: [it for it in home.rglob("file.bin") if it.stat().st_size], "it")
    assert saved.read_bytes() == small.read_bytes()


@in_one_browser
def test_an_unconfirmed_secret_is_labelled_until_its_post_is_read_alone(author, modelless):
    hidden = modelless.call("hide", to=ANA, secret=SECRET, way="own", text=STORY)
    window = from_toolbar(author, "Reveal").wait_ready()
    # A search that is large enough to doubt takes too long, so one real answer is marked instead.
    window.run(
        """const { parse } = JSON;
        JSON.parse = (text) => {
          const doubted = text.replace(/"unconfirmed": ?false/g, '"unconfirmed": true');
          return parse(window.isSure ? text : doubted);
        };"""
    )
    assert paste(window, *hidden["posts"]) == [[f"You, to {ANA}", SECRET]]
    window.wait_text("select this post alone")
    window.audit("reveal-unconfirmed")
    window.run("window.isSure = true;")
    assert paste(window, *hidden["posts"]) == [[f"You, to {ANA}", SECRET]]
    assert "Unconfirmed" not in window.text()
