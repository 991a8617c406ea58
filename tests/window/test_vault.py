"""Backups, the passphrase and the idle lock, with no terminal."""

from pathlib import Path

from shimerd.vault import Vault
from tests.support.browsers import wait_for
from tests.support.daemon import PASSPHRASE, running
from tests.vault.samples import invite
from tests.window.people import ANA, BEN, from_toolbar, in_one_browser, pair

OTHER = "cobalt meadow trumpet glacier forty"


def choose_passphrase(window, label, passphrase):
    window.fill(label, passphrase)
    window.fill("Type it again", passphrase)
    window.press("Enter")


def test_a_backup_is_saved_and_restored_elsewhere(sender, ana, ben, tmp_path):
    safety_code = ana.call("contacts.add", name="Kit", model="babbler")["safety_code"]
    # An invite of format 2 does not say whose it is, so a backup can know the side better.
    ana.call("contacts.add", name="Lou", format=2, model="babbler")
    ben.call(
        "contacts.import",
        name="Lou",
        invite=ana.call("contacts.invite", name="Lou", passphrase=PASSPHRASE)["invite"],
    )
    window = from_toolbar(sender, "Settings")
    window.push("Make a backup")
    choose_passphrase(window, "Passphrase for the backup", OTHER)
    window.wait_visible("[role=alert]")
    window.audit("backup")
    window.fill("Vault passphrase", PASSPHRASE)
    window.press("Enter")
    name = window.text(".success code")
    window.wait_text("Contacts in it: 3.")
    home = Path(sender.screen.env["HOME"])
    saved = wait_for(lambda: [it for it in home.rglob(name) if it.stat().st_size], "the file")[0]
    assert BEN.encode() not in saved.read_bytes()
    assert OTHER not in window.holds()
    window.close()

    pair(sender, ben)
    window = from_toolbar(sender, "Settings")
    window.push("Restore a backup")
    window.fill("The backup's passphrase", OTHER)
    window.press("Enter")
    window.wait_text("Choose the backup file first")
    (tmp_path / "notes.txt").write_text("Not a backup")
    window.choose_file("Choose the file", tmp_path / "notes.txt")
    window.push("Restore")
    window.wait("document.querySelector('[role=alert]')?.innerText.includes('not')")
    window.audit("restore")
    window.choose_file("Choose the file", saved)
    window.push("Restore")
    window.wait_text("puts right who made the invite")
    window.push("Make these changes")
    window.wait_text("Contacts added: 1. Contacts already here: 2.")
    assert ben.call("contacts.get", name="Lou")["side"] == "maker"
    contacts = {it["name"]: it["safety_code"] for it in ben.call("contacts.list")["contacts"]}
    assert contacts.keys() == {ANA, "Kit", "Lou"}
    assert contacts["Kit"] == safety_code


@in_one_browser
def test_a_restore_shows_removals_first_and_recovers_a_vault_that_will_not_open(browser, tmp_path):
    elsewhere = Vault(tmp_path / "elsewhere")
    elsewhere.create(PASSPHRASE)
    for number, name in enumerate(("Cy", "Di")):
        elsewhere.add_contact(name, invite(number))
    (old := tmp_path / "old.bin").write_bytes(elsewhere.backup_bytes(OTHER))
    for name in ("Cy", "Di"):
        elsewhere.remove_contact(name)
    elsewhere.add_contact("Cy", invite(2))
    (new := tmp_path / "new.bin").write_bytes(elsewhere.backup_bytes(OTHER))

    def restore(title, file):
        window.push(title)
        window.choose_file("Choose the file", file)
        window.fill("The backup's passphrase", OTHER)
        window.press("Enter")
        window.wait_text("What this would change")

    def codes():
        return {it["name"]: it["safety_code"] for it in daemon.call("contacts.list")["contacts"]}

    no_models = {"SHIMER_MODELS": tmp_path / "models"}
    with running(tmp_path / "user", passphrase=None, env=no_models) as daemon:
        daemon.call("vault.create", passphrase=PASSPHRASE)
        pair(browser, daemon)
        window = from_toolbar(browser, "Settings")
        window.push("Make a backup")
        window.push("Save backup")
        window.wait_text("nothing to back up")

        window.push("Lock", within="header")
        restore("Start again from a backup", old)
        window.wait_text("after making this backup comes back")
        window.audit("recover")
        window.push("Make these changes")
        window.wait_ready()
        assert codes().keys() == {"Cy", "Di"}
        assert (daemon.home / "vault.old-1").exists()

        restore("Restore a backup", new)
        window.audit("restore-plan")
        assert codes()["Cy"] == invite(0).safety_code()
        window.browser.driver.click(window.handle, "[aria-label='Keep anyway: Di']")
        window.push("Make these changes")
        window.wait_text("Contacts added: 1.")
        assert codes() == {"Cy": invite(2).safety_code(), "Di": invite(1).safety_code()}

        (daemon.home / "vault").write_bytes(b"Not a vault")
        window.wait_text("Start again from a backup")
        assert "Di" not in window.holds().split()


@in_one_browser
def test_a_vault_that_is_damaged_while_the_window_reads_it_can_be_recovered(sender, ana):
    window = from_toolbar(sender, "Contacts").wait_ready()
    window.run(
        """const { refresh } = await import("/daemon/session.js");
        await refresh();
        const { encrypt } = crypto.subtle;
        crypto.subtle.encrypt = async (how, key, data) => {
          if (!window.go && new TextDecoder().decode(data).includes("contacts.list")) {
            await new Promise((go) => { window.go = go; });
          }
          return encrypt.call(crypto.subtle, how, key, data);
        };
        refresh();"""
    )
    window.wait("'go' in window")
    (ana.home / "vault").write_bytes(b"Not a vault")
    window.run("go();")
    window.wait_text("Start again from a backup")


@in_one_browser
def test_the_passphrase_and_the_idle_lock_are_changed(sender, ana):
    ana.call("settings.set", idle_minutes=15)
    window = from_toolbar(sender, "Settings")
    assert window.value("Lock when left unused for") == "15 minutes"
    window.choose("Lock when left unused for", "Never lock")
    wait_for(lambda: ana.call("settings.get")["idle_minutes"] == 0, "the setting")

    window.push("Change the passphrase")
    window.fill("Vault passphrase", PASSPHRASE)
    choose_passphrase(window, "New passphrase", "Summer2024!x")
    lasts = ana.call("passphrase.check", passphrase="Summer2024!x")["lasts"]
    window.wait_text(f"guessing it would take {lasts}")
    window.wait_text("too easy to guess")
    window.audit("passphrase-weak")
    choose_passphrase(window, "New passphrase", OTHER)
    window.wait_text("now opens with the new passphrase")
    window.push("Lock", within="header")
    window.unlock(OTHER)
