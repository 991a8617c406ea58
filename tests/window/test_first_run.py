"""From a fresh install to a practice message, and the ways back in after that."""

from tests.support.daemon import PASSPHRASE, running
from tests.support.keyring import secret_service
from tests.window.people import BEN, NO_WARMING, SECRET, from_toolbar, in_one_browser, pair
from tests.window.window import Window

pytestmark = in_one_browser


def test_the_first_run_leads_from_no_daemon_to_a_practice_message(browser, tmp_path):
    with running(tmp_path, passphrase=None, plant=NO_WARMING) as daemon:
        daemon.stop()
        window = Window(browser.open_window())
        window.wait_text("Daemon not found")
        window.audit("first-1-absent")
        window.push("Use another port")
        window.fill("Port", "70000")
        window.press("Enter")
        window.wait_text("A port is a number from 1 to 65535")
        window.audit("first-1-port")
        window.fill("Port", str(daemon.port))
        window.press("Enter")
        daemon.start()

        window.wait_focus("Pairing code")
        window.audit("first-2-pair")
        for code, complaint in [("ABCD", "28 letters and digits"), ("A" * 28, "did not accept")]:
            window.fill("Pairing code", code)
            window.press("Enter")
            window.wait_text(complaint)
        window.audit("first-2-wrong-code")
        window.fill("Pairing code", daemon.pairing_code().lower())
        window.press("Enter")

        window.wait_focus("Vault passphrase")
        window.audit("first-3-create")
        for again, complaint in [("passwort", "not the same"), ("password", "too easy to guess")]:
            window.fill("Vault passphrase", "password")
            window.fill("Type it again", again)
            window.press("Enter")
            window.wait_text(complaint)
        window.wait_text("guessing it would take")
        window.audit("first-3-weak")
        window.push("Suggest one")
        window.wait_offer("Conceal")
        passphrase = window.value("Vault passphrase")
        window.fill("Vault passphrase", passphrase)
        window.press("Tab")
        window.wait_focus("Type it again")
        window.fill("Type it again", passphrase)
        window.audit("first-3-suggested")
        window.press("Enter")

        window.push("Not now")
        window.wait_focus("Name")
        window.audit("first-4-contact")
        window.fill("Name", BEN)
        window.press("Enter")
        window.wait_visible(".qr")
        window.audit("first-4-invite")
        window.push("Continue")

        window.wait_focus("Secret")
        window.fill("Secret", "ok")
        window.press("Enter")
        window.wait_text("That post carries the secret")
        window.wait_text("poor writer")
        window.audit("first-5-practised")
        window.push("Continue")
        window.wait_text("What Shimer cannot promise")
        window.wait_text("Pin Shimer's button")
        window.wait_text("Allow in Incognito")
        assert window.button("Make a backup")
        window.audit("first-6-ready")
        window.push("Finish")
        window.wait_focus("Secret")
        assert window.value("To") == BEN

        # The next day: the browser is still paired, and the vault wants its passphrase.
        daemon.stop()
        daemon.start()
        window = Window(browser.open_window())
        window.wait_focus("Vault passphrase")
        window.type(PASSPHRASE + "\n")
        window.wait_visible("[role=alert]")
        window.audit("locked-wrong")
        window.type(passphrase + "\n")
        window.wait_focus("Secret")
        assert (window.value("Secret"), window.value("To")) == ("", BEN)

        vault = daemon.home / "vault"
        vault.write_bytes(damaged := vault.read_bytes()[:-5])
        window = from_toolbar(browser)
        window.wait_text("The vault cannot be used")
        window.audit("vault-damaged")
        assert "damaged" in window.text(".gate")
        assert vault.read_bytes() == damaged


def test_a_keyring_needs_no_passphrase_and_a_locked_one_is_named(browser, tmp_path):
    with (
        secret_service(tmp_path / "keyring") as keyring,
        running(tmp_path / "daemon", passphrase=None, plant=NO_WARMING, env=keyring.env) as daemon,
    ):
        pair(browser, daemon)
        window = from_toolbar(browser)
        window.wait_text("You need a contact to write to")
        window.audit("hide-no-contact")
        window.fill("Secret", SECRET)
        window.press("Enter")
        window.wait_text("Add a contact first")
        window.push("Add contact")
        window.fill("Name", BEN)
        window.press("Enter")
        window.wait_visible(".safety")
        window.go_to("Hide")
        assert window.value("Secret") == SECRET and "Add a contact" not in window.text()
        window.go_to("Settings")
        window.wait_text("Opened by this computer's keyring")
        window.push("Lock", within="header")
        window.wait_text("anyone at this desk can unlock it")
        window.audit("keyring-lock")
        window.push("Unlock")
        window.wait_ready()

        window.push("Set a passphrase")
        window.fill("New passphrase", PASSPHRASE)
        window.fill("Type it again", PASSPHRASE)
        window.press("Enter")
        window.wait_text("The vault now opens with the new passphrase")
        window.wait_text("Opened by your passphrase")
        window.push("Change the passphrase")
        window.fill("Vault passphrase", PASSPHRASE)
        window.push("Use the keyring instead")
        window.push("Use the keyring")
        window.wait_text("Opened by this computer's keyring")

        daemon.stop()
        keyring.lock()
        daemon.start()
        window.wait_text("Unlock your computer's keyring")
        window.audit("keyring-locked")
        window.wait_offer("Try again")


def test_a_revoked_browser_is_asked_to_pair_again(sender, ana):
    before = {it["id"] for it in ana.call("pairings.list")["pairings"]}
    window = from_toolbar(sender)
    window.fill("Secret", SECRET)
    sender.store(key="00" * 32)
    window.wait_text("Pair this browser again")
    window.audit("rejected")
    window.fill("Pairing code", ana.pairing_code())
    window.press("Enter")
    assert window.wait_ready().value("Secret") == ""

    window.fill("Secret", SECRET)
    window.go_to("Settings")
    window.push("Unpair this browser")
    window.audit("unpair")
    window.push("Unpair")
    window.wait_text("answers only browsers that you have paired")
    window.go_to("Hide")
    assert SECRET not in window.holds() and BEN not in window.holds()
    assert "key" not in sender.stored()
    assert {it["id"] for it in ana.call("pairings.list")["pairings"]} == before
