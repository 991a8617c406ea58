import subprocess
from base64 import b64encode

from PIL import Image

from shimerd.protocol import MAX_FRAME_BYTES
from tests.support.daemon import PASSPHRASE
from tests.window.drafting import leave_alone
from tests.window.people import ANA, BEN, SECRET, clipboard, from_toolbar, in_one_browser, pair

pytestmark = in_one_browser

NAME = "<i>Cleo</i> $1"


def contacts(daemon):
    return {it["name"]: it for it in daemon.call("contacts.list")["contacts"]}


def scanned(window, picture):
    """What a QR reader makes of the window."""
    window.wait_visible(".qr")
    window.run("document.querySelector('.qr').scrollIntoView({ block: 'center' })")
    window.screenshot(picture)
    command = ["zbarimg", "--quiet", "--raw", "--nodbus", "-Sdisable", "-Sqrcode.enable", picture]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


def test_an_invite_is_scanned_imported_renamed_and_removed(browser, ana, ben, tmp_path):
    pair(browser, ana)
    window = from_toolbar(browser, "Contacts")
    window.push("Add contact")
    window.audit("contact-new")
    window.fill("Name", BEN)
    window.press("Enter")
    window.wait_visible("[role=alert]")
    window.fill("Name", NAME)
    assert window.value("Style") == "A voice of its own"
    window.choose("Style", "Review (old)")
    window.wait_text("Easier to recognise")
    window.push("Add contact")
    window.wait_visible(".qr")
    window.audit("contact-invite")
    assert window.text(".stage h1") == NAME
    window.set_dark()
    invite = scanned(window, tmp_path / "invite.png")
    safety_code = window.text(".safety")
    window.push("Copy invite")
    window.wait_offer("Copied")
    window.push("Put away")
    assert not window.get("document.querySelector('.qr, .invite')")
    window.push("All contacts")
    window.audit("contact-list")
    assert clipboard(browser).upper() == invite.upper()
    window.close()

    pair(browser, ben)
    window = from_toolbar(browser, "Contacts")
    window.push("Add contact")
    window.push("Import an invite")
    window.fill("Name", "Dara")
    window.fill("Invite", invite[:-3])
    window.push("Add contact")
    window.wait_visible("[role=alert]")
    window.audit("contact-import-typo")
    window.choose("Whom was this invite made for?", "For the other person: I made it")
    window.fill("Invite", invite)
    window.press("Enter")
    assert window.text(".safety") == safety_code
    assert contacts(ben)["Dara"]["style"] == "review"
    window.audit("contact-page")
    assert contacts(ben)["Dara"]["side"] == "maker"
    window.push("Swap the sides")
    window.wait_text("You are the importer")
    assert contacts(ben)["Dara"]["side"] == "importer"

    window.fill("Name", "دارا")
    window.press("Enter")
    window.wait("document.querySelector('.stage h1').innerText === 'دارا'")
    window.push("Remove contact")
    window.audit("contact-remove")
    window.press("Escape")
    window.push("Remove contact")
    assert contacts(ben).keys() == {ANA, "دارا"}
    window.push("Remove")
    window.wait_visible(".people")
    assert contacts(ben).keys() == {ANA}


def test_an_agreed_passphrase_makes_a_contact_who_can_be_written_to(sender, ben):
    window = from_toolbar(sender, "Contacts")
    window.push("Add contact")
    window.push("Passphrase")
    window.fill("Name", "Eli")
    window.fill("Shared passphrase", "open sesame")
    window.press("Enter")
    window.wait_visible("[role=alert]")
    window.wait_text("guessing it would take")
    window.push("Suggest one")
    window.wait_offer("Conceal")
    # With a rare word among these, the daemon would load the word lists of every language.
    passphrase = window.value("Shared passphrase") + " responsibility international understanding"
    window.fill("Shared passphrase", passphrase)
    assert window.text(".post") == passphrase
    window.choose("Your side", "I am the maker")
    window.push("Model, engine and format")
    window.audit("contact-passphrase")
    window.choose("Model", "babbler (a poor writer)")
    window.push("Add contact")
    code = window.text(".safety")
    theirs = ben.call("contacts.agree", name="Fay", passphrase=passphrase, model="babbler")
    assert code == theirs["safety_code"]
    window.wait_text("you are the maker, so your friend must be the importer")

    window.go_to("Hide")
    window.choose("To", "Eli")
    [message] = ben.call("reveal", text=window.write(SECRET))["messages"]
    assert (message["contact"], message["secret"]) == ("Fay", SECRET)


def test_the_recipient_is_remembered_but_never_guessed(sender, ana):
    ana.call("contacts.add", name="Zoe", model="babbler")
    window = from_toolbar(sender).wait_ready()
    window.fill("Secret", SECRET)
    window.press("Enter")
    window.wait_text("Choose whom the secret is for")
    window.audit("hide-choose")
    window.choose("To", "Zoe")
    window.write(SECRET)
    assert window.text(".cover h2") == "Cover for Zoe"

    window = from_toolbar(sender).wait_ready()
    assert window.value("To") == "Zoe"
    ana.call("contacts.remove", name="Zoe")
    window.fill("Secret", SECRET)
    window.press("Enter")
    window.wait("!document.querySelector('select').value")
    window.push("Write cover")
    window.wait_text("Choose whom the secret is for")
    assert from_toolbar(sender).wait_ready().value("To") == "Choose…"


def test_a_style_of_ones_own_travels_in_an_invite(sender, ana, ben, tmp_path):
    samples = [
        "The tomatoes are finally in, and the beans are not far behind.",
        "It rained all week, so no weeding got done at all.",
        "Does anyone know what is eating my roses? They looked fine on Monday.",
    ]
    window = from_toolbar(sender, "Settings")
    window.push("Make a style from your own posts")
    window.fill("Name of the style", "Garden")
    window.fill("Sample posts", samples[0])
    window.push("Add style")
    window.wait_text("at least 3 different sample posts")
    window.audit("style-new")
    window.fill("Sample posts", "\n".join(samples))
    window.push("Add style")
    window.wait_offer("Remove Garden")

    window.go_to("Contacts")
    window.push("Add contact")
    window.fill("Name", "Gus")
    window.choose("Style", "Garden")
    window.push("Add contact")
    invite = scanned(window, tmp_path / "invite.png")
    window.audit("contact-long-invite")

    window.go_to("Settings")
    window.push("Remove Garden")
    window.push("Remove")
    window.wait_gone("Garden")
    assert all(style["builtin"] for style in ana.call("styles.list")["styles"])
    window.close()

    # The invite is pasted where the cursor happens to be.
    pair(sender, ben)
    window = from_toolbar(sender, "Contacts")
    window.push("Add contact")
    window.run("await navigator.clipboard.writeText(args[0])", invite)
    window.press("Control+v")
    window.wait("document.querySelector('[value=import]').checked")
    window.type("Hana\n")
    assert "They are not from Shimer" in window.text(".samples")
    assert window.text(".samples blockquote").splitlines() == samples
    assert contacts(ben)["Hana"]["style"] == "Garden"


def test_an_invite_is_imported_from_a_pasted_picture_or_a_large_photo(sender, ana, ben, tmp_path):
    window = from_toolbar(sender, "Contacts")
    window.push("Add contact")
    window.fill("Name", "Ivo")
    window.press("Enter")
    scanned(window, screenshot := tmp_path / "screenshot.png")
    safety_code = window.text(".safety")
    leave_alone(window)
    window.wait("!document.querySelector('.qr, .invite')")
    window.close()

    pair(sender, ben)
    window = from_toolbar(sender, "Contacts")
    window.push("Add contact")
    window.run(
        """const bytes = Uint8Array.from(atob(args[0]), (it) => it.charCodeAt(0));
        const picture = new Blob([bytes], { type: "image/png" });
        await navigator.clipboard.write([new ClipboardItem({ "image/png": picture })]);""",
        b64encode(screenshot.read_bytes()).decode(),
    )
    window.press("Control+v")
    window.wait_text("image.png")
    window.audit("contact-picture")
    window.type("Jo\n")
    assert window.text(".safety") == safety_code
    window.push("Remove contact")
    window.push("Remove")

    Image.new("RGB", (200, 200), "white").save(tmp_path / "blank.png")
    with Image.open(screenshot) as picture:
        picture.convert("RGB").resize((1300, 1950)).save(tmp_path / "large.bmp")
    assert (tmp_path / "large.bmp").stat().st_size * 4 / 3 > MAX_FRAME_BYTES
    window.push("Add contact")
    window.fill("Name", "Jo")
    window.choose_file("Choose a picture", tmp_path / "blank.png")
    window.push("Add contact")
    assert "QR code" in window.text("[role=alert]")
    window.choose_file("Choose a picture", tmp_path / "large.bmp")
    window.push("Add contact")
    assert window.text(".safety") == safety_code


def test_an_old_contact_is_upgraded_in_one_step_and_can_go_back(sender, ana):
    window = from_toolbar(sender, "Contacts")
    window.push("Add contact")
    window.fill("Name", "Lee")
    window.push("Model, engine and format")
    window.choose("Format", "1 (for a friend with Shimer 1.0)")
    window.push("Add contact")
    assert window.text(".invite").startswith("shimer1")
    safety_code = window.text(".safety")
    window.push("All contacts")
    window.wait_text("Old format")
    window.wait_text("gpt2 (a poor writer)")
    window.push("Lee")
    window.wait_text("Lee must update Shimer first")
    window.audit("contact-old")
    window.push("Upgrade")
    window.wait_offer("Go back to format 1")
    window.audit("contact-upgraded")
    assert (contacts(ana)["Lee"]["format"], window.text(".safety")) == (3, safety_code)
    assert contacts(ana)["Lee"]["ways"] == ["quick", "topic", "own"]
    window.push("I am the importer")
    window.wait_text("You are the importer")
    assert contacts(ana)["Lee"]["side"] == "importer"
    window.push("Go back to format 1")
    window.wait_offer("Upgrade")
    assert contacts(ana)["Lee"]["format"] == 1


def test_a_contact_with_no_model_goes_to_my_other_computer_with_my_side(sender, ana, ben):
    window = from_toolbar(sender, "Contacts")
    window.push("Add contact")
    window.fill("Name", "Max")
    window.push("Model, engine and format")
    window.choose("Model", "No model (cannot write Quick posts)")
    window.audit("contact-no-model")
    window.push("Add contact")
    window.wait_text("Your friend needs this release")
    window.push("Put away")
    window.push("Invite for my other computer")
    window.fill("Vault passphrase", PASSPHRASE)
    window.press("Enter")
    window.wait_text("whoever imports it takes your side")
    copy = ben.call("contacts.import", name="Max", invite=window.text(".invite"))
    assert (copy["side"], copy["ways"]) == ("maker", ["topic", "own"])

    week = copy["safety_week"] + 1
    window.push("Their code names another week")
    window.fill("The later week", "soon")
    window.press("Enter")
    window.wait_text("Type the number")
    window.fill("The later week", str(week))
    window.press("Enter")
    window.wait_text(ben.call("contacts.get", name="Max", week=week)["safety_code"])
    window.audit("contact-mine")
