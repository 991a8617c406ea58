from tests.window.drafting import INSERT, insert_and_close, leave_alone
from tests.window.people import (
    ANA,
    BEN,
    SECRET,
    box,
    clipboard,
    from_menu,
    from_shortcut,
    from_toolbar,
    hide_in,
    in_one_browser,
    read,
)


def test_the_shortcut_offers_the_boxes_text_and_replaces_it(sender, ben):
    page = sender.open(f"<textarea>{SECRET}</textarea>", "x.com")
    sender.point(page, "textarea")
    window = from_shortcut(page, "hide")
    window.wait_focus("Secret")
    window.wait_text("The site could already read")
    window.wait_ready()
    assert window.value("Secret") == SECRET
    assert window.value("Length limit") == "X (280)"

    window.press("Enter")
    cover = window.cover()
    assert window.text(".length") == f"{len(cover)} of 280 characters"
    window.push("Copy")
    window.wait_text("The box still holds your secret")
    insert_and_close(window)
    assert box(page) == cover
    assert read(ben, cover) == [SECRET]


@in_one_browser
def test_a_cover_with_a_lead_is_tried_again_copied_and_withdrawn_on_a_change(sender, ben):
    page, window = hide_in(sender)
    window.audit("hide-empty")
    assert window.value("To") == BEN
    window.fill("Lead (optional)", "Went to the market")
    first = window.write(SECRET)
    window.audit("hide-cover")

    window.push("Another")
    cover = window.cover()
    assert cover != first
    assert first.startswith("Went to the market") and cover.startswith("Went to the market")
    window.push("Copy")
    window.wait_offer("Copied")
    assert clipboard(sender) == cover
    assert read(ben, cover) == [SECRET]

    window.front()
    window.fill("Secret", "Not noon after all")
    window.wait_text("written before your changes")
    window.audit("hide-outdated")
    assert not window.offers("Insert") and not window.offers("Copy")
    window.press(INSERT)
    window.push("Undo my changes")
    window.wait_text("Discard the new secret?")
    window.push("Discard it and go back")
    window.wait_value("Secret", SECRET)
    assert (window.value("Secret"), window.cover(), box(page)) == (SECRET, cover, "")

    leave_alone(window)
    colour = "getComputedStyle(document.querySelector('.hide textarea')).color"
    window.wait(f"{colour} === 'rgba(0, 0, 0, 0)'")
    window.press("Shift")
    window.wait(f"{colour} !== 'rgba(0, 0, 0, 0)'")
    assert (window.value("Secret"), window.cover()) == (SECRET, cover)


@in_one_browser
def test_bad_input_is_explained_and_kept(sender):
    window = from_toolbar(sender).wait_ready()
    window.push("Write cover")
    window.wait_text("Type a secret first")
    window.wait_focus("Secret")

    window.run(
        "document.activeElement.value = 'x'.repeat(9e6); document.activeElement.hidden = true"
    )
    window.push("Write cover")
    window.wait_text("too much for Shimer to take at once")
    window.run(
        "Object.assign(document.querySelector('.secret-field'), { value: '', hidden: false })"
    )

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

    window.fill("Lead (optional)", f"So {SECRET}")
    window.press("Enter")
    window.wait_text("words of the secret")
    window.fill("Lead (optional)", "See you at noon and")
    window.write("Noon")
    window.wait_text("The lead holds your secret")

    window.fill("Lead (optional)", "")
    window.press("Enter")
    assert len(window.cover()) <= 400
    assert window.text(".length").endswith("of 400 characters")


@in_one_browser
def test_a_mention_stays_in_the_box_and_counts_against_the_limit(sender, ben):
    page, window = hide_in(sender, "<textarea maxlength=280>@ann_of_the_north </textarea>")
    assert window.value("Secret") == ""
    window.wait_text("Keep in the box: @ann_of_the_north")
    cover = window.write(SECRET)
    length = window.text(".length")
    insert_and_close(window)
    assert box(page) == f"@ann_of_the_north {cover}"
    assert length == f"{len(box(page))} of 280 characters"
    assert read(ben, box(page)) == [SECRET]


@in_one_browser
def test_a_decoy_is_written_and_a_padded_post_is_longer(sender, ben):
    window = from_toolbar(sender)
    window.choose("Length limit", "Mastodon (500)")
    window.push("Write a decoy")
    found = ben.call("reveal", text=window.cover())
    assert (found["messages"], found["decoys"]) == ([], [ANA])
    assert window.text(".cover h2") == f"Decoy for {BEN}"

    plain = window.write("ok")
    assert window.text(".cover h2") == f"Cover for {BEN}"
    window.click(".tick input")
    window.push("Write cover")
    padded = window.cover()
    assert len(plain) < len(padded) <= 500
    assert read(ben, padded) == ["ok"]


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
    insert_and_close(window)
    assert page.wait("window.typed") == cover


@in_one_browser
def test_without_a_box_the_cover_waits_for_one(sender):
    page = sender.open("<h1>News</h1><textarea></textarea>")
    window = from_shortcut(page, "hide")
    window.wait_text("No text box was chosen")
    cover = window.write(SECRET)
    window.audit("hide-no-box")
    assert window.offers("Copy") and not window.offers("Insert")
    window.receive(page, "textarea")
    insert_and_close(window)
    assert box(page) == cover
