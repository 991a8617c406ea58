import subprocess

import pytest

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


@pytest.fixture(autouse=True)
def _restore_vaults(ana, ben):
    yield
    for daemon in (ana, ben):
        for name in contacts(daemon).keys() - {ANA, BEN}:
            daemon.call("contacts.remove", name=name)


def test_an_invite_is_scanned_imported_renamed_and_removed(browser, ana, ben, tmp_path):
    pair(browser, ana)
    window = from_toolbar(browser, "Contacts")
    window.push("Add contact")
    window.audit("contact-new")
    window.fill("Name", BEN)
    window.press("Enter")
    window.wait_visible("[role=alert]")
    window.fill("Name", NAME)
    window.choose("Style", "Review")
    window.push("Add contact")
    window.wait_visible(".qr")
    window.audit("contact-invite")
    assert window.text("h1") == NAME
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
    window.fill("Invite", invite)
    window.press("Enter")
    assert window.text(".safety") == safety_code
    assert contacts(ben)["Dara"]["style"] == "review"
    window.audit("contact-page")

    window.fill("Name", "دارا")
    window.press("Enter")
    window.wait("document.querySelector('h1').innerText === 'دارا'")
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
    window.wait_text("too easy to guess")
    window.push("Suggest one")
    window.wait_offer("Conceal")
    passphrase = window.value("Shared passphrase") + " extraordinarily unquestionable gazpacho"
    window.fill("Shared passphrase", passphrase)
    assert window.text(".post") == passphrase
    window.push("Model and engine")
    window.audit("contact-passphrase")
    window.push("Add contact")
    theirs = ben.call("contacts.agree", name="Fay", passphrase=passphrase)
    assert window.text(".safety") == theirs["safety_code"]

    window.go_to("Hide")
    window.choose("To", "Eli")
    [message] = ben.call("reveal", text=window.write(SECRET))["messages"]
    assert (message["contact"], message["secret"]) == ("Fay", SECRET)


def test_the_recipient_is_remembered_but_never_guessed(sender, ana):
    ana.call("contacts.add", name="Zoe")
    window = from_toolbar(sender).wait_ready()
    window.fill("Secret", SECRET)
    window.press("Enter")
    window.wait_focus("To")
    window.audit("hide-choose")
    window.press("z", "Enter")
    window.cover()
    assert window.text(".cover h2") == "Cover for Zoe"

    window = from_toolbar(sender).wait_ready()
    assert window.value("To") == "Zoe"
    ana.call("contacts.remove", name="Zoe")
    window.fill("Secret", SECRET)
    window.press("Enter")
    window.wait("!document.querySelector('select').value")
    window.push("Write cover")
    window.wait_text("Choose whom the secret is for")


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
    assert ben.call("contacts.import", name="Hana", invite=invite)["style"] == "Garden"

    window.go_to("Settings")
    window.push("Remove Garden")
    window.push("Remove")
    window.wait("!document.body.innerText.includes('Garden')")
    assert all(style["builtin"] for style in ana.call("styles.list")["styles"])
