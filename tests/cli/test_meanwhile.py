"""The vault, its names and other files may change while a command waits at a prompt."""

import json
import os
from contextlib import nullcontext
from itertools import chain

import pytest

from shimer import Invite
from shimerd.service.access import Access
from shimerd.vault import Vault
from tests.own.texts import SECRET, STORY
from tests.support.daemon import PASSPHRASE, Home, running
from tests.support.terminal import at_terminal
from tests.vault.samples import AGREED

UNLOCK = "Vault passphrase: "


@pytest.fixture
def user(tmp_path, no_models):
    user = Home(tmp_path, env=no_models)
    for name in ("Bo", "Cy"):
        user.cli("contact", "add", name)
    return user


def contacts(user):
    listed = json.loads(user.cli("contact", "list", "--json").stdout)["contacts"]
    return {contact["name"]: contact for contact in listed}


def swap_names(user):
    for old, new in (("Bo", "Bob"), ("Cy", "Bo")):
        assert user.cli("contact", "rename", old, new).returncode == 0


def swap_names_and_type(user, terminal, text, question="Ctrl-D", end="\r\x04"):
    terminal.expect_exact(question)
    swap_names(user)
    terminal.send(text + end)


def test_a_secret_goes_to_the_contact_who_had_the_name(user, tmp_path):
    (text := tmp_path / "text").write_text(STORY, "utf-8")
    (post := tmp_path / "post").touch()
    with at_terminal(user, "hide", "--to", "Bo", "--text", text, stdout=post) as terminal:
        swap_names_and_type(user, terminal, SECRET)
        assert terminal.finish() == 0
    assert "with the key of Bob:" in user.cli("reveal", "--file", post).stderr


def test_a_new_key_replaces_that_of_the_contact_who_had_the_name(user):
    with at_terminal(user, "contact", "import", "Bo", "--replace") as terminal:
        swap_names_and_type(user, terminal, Invite.new().encode())
        terminal.answer("[y/N] ", "y")
        assert terminal.finish() == 0
    listed = user.cli("contact", "list").stdout
    assert "Bob (revoked)" in listed and "Bo (revoked)" not in listed


@pytest.mark.parametrize("command", ["revoke", "remove"])
def test_what_was_done_is_told_under_the_present_name(user, command):
    with at_terminal(user, "contact", command, "Bo") as terminal:
        swap_names_and_type(user, terminal, "y", "[y/N] ", "\r")
        assert terminal.finish() == 0
    assert '"Bob"' in terminal.screen and "replace Bo`" not in terminal.screen


def test_a_backup_is_of_the_vault_as_it_then_is(user, tmp_path):
    with at_terminal(user, "vault", "backup", tmp_path / "backup") as terminal:
        terminal.expect_exact("New passphrase")
        user.cli("contact", "replace", "Bo")
        terminal.sendline(AGREED)
        terminal.answer("again", AGREED)
        assert terminal.finish() == 0
    assert "Saved 3 contacts" in terminal.screen


def test_a_backup_spares_a_file_that_appears(user, tmp_path):
    with at_terminal(user, "vault", "backup", file := tmp_path / "backup") as terminal:
        terminal.expect_exact("New passphrase")
        file.write_text("Notes")
        terminal.sendline(AGREED)
        terminal.answer("again", AGREED)
        assert terminal.finish() == 2
    assert file.read_text() == "Notes"


@pytest.fixture
def locked(user):
    """The same user, at a terminal that has to ask for the vault's passphrase."""
    return Home(user.folder, None, {"SHIMER_MODELS": user.env["SHIMER_MODELS"]})


@pytest.fixture
def story(tmp_path):
    (text := tmp_path / "text").write_text(STORY, "utf-8")
    return text


def test_a_locked_vault_does_not_let_a_secret_follow_the_name(user, locked, story, tmp_path):
    (post := tmp_path / "post").touch()
    with at_terminal(locked, "hide", "--to", "Bo", "--text", story, stdout=post) as terminal:
        swap_names_and_type(user, terminal, SECRET)
        terminal.answer(UNLOCK, PASSPHRASE)
        assert terminal.finish() == 0
    assert "with the key of Bob:" in user.cli("reveal", "--file", post).stderr


@pytest.mark.parametrize("daemon", [False, True])
@pytest.mark.parametrize("slow", ["--file", "--text"])
def test_a_slow_pipe_does_not_let_a_secret_follow_the_name(user, story, tmp_path, slow, daemon):
    (secret := tmp_path / "secret").write_text(SECRET, "utf-8")
    os.mkfifo(pipe := tmp_path / "pipe")
    (post := tmp_path / "post").touch()
    files = {"--file": secret, "--text": story}
    arguments = chain(*(files | {slow: pipe}).items())
    with (
        running(user.folder, env=user.env) if daemon else nullcontext(),
        at_terminal(user, "hide", "--to", "Bo", *arguments, stdout=post) as terminal,
    ):
        with pipe.open("wb") as writing:  # This returns once the command has begun to read.
            swap_names(user)
            writing.write(files[slow].read_bytes())
        assert terminal.finish() == 0
    assert "with the key of Bob:" in user.cli("reveal", "--file", post).stderr


def test_a_name_that_meant_nobody_is_refused_though_it_is_given_meanwhile(user, locked, story):
    with at_terminal(locked, "hide", "--to", "Bob", "--text", story) as terminal:
        swap_names_and_type(user, terminal, SECRET)
        terminal.answer(UNLOCK, PASSPHRASE)
        assert terminal.finish() == 2
    assert "No contact has that name" in terminal.screen


def test_a_vault_that_was_given_a_new_key_is_not_guessed_at(user, locked, story):
    with at_terminal(locked, "hide", "--to", "Bo", "--text", story) as terminal:
        terminal.expect_exact("Ctrl-D")
        assert user.cli("vault", "passphrase", stdin=AGREED).returncode == 0
        terminal.send(SECRET + "\r\x04")
        assert terminal.finish() == 2
    assert "Run the command again" in terminal.screen


def test_the_invite_is_that_of_the_contact_who_had_the_name(user, locked):
    with at_terminal(locked, "contact", "invite", "Bo") as terminal:
        swap_names_and_type(user, terminal, PASSPHRASE, UNLOCK, "\r")
        assert terminal.finish() == 0
    assert user.cli("contact", "invite", "Bob").stdout.strip() in terminal.screen


@pytest.mark.parametrize(
    "command",
    ["side Bo importer", "computer Bo second", "rename Bo Di", "revoke Bo -y", "remove Bo -y"],
)
def test_a_change_spares_whoever_takes_the_name_at_the_passphrase(user, locked, command):
    before = contacts(user)["Cy"]
    with at_terminal(locked, "contact", *command.split()) as terminal:
        swap_names_and_type(user, terminal, PASSPHRASE, UNLOCK, "\r")
        assert terminal.finish() == 0
    assert contacts(user)["Bo"] == before | {"name": "Bo"}


def test_a_key_that_is_revoked_at_the_passphrase_is_known_to_be(user, locked, story, tmp_path):
    hidden = user.cli("hide", "--to", "Bo", "--text", story, stdin=SECRET)
    (post := tmp_path / "post").write_text(hidden.stdout, "utf-8")
    with at_terminal(locked, "reveal", "--file", post) as terminal:
        terminal.expect_exact(UNLOCK)
        user.cli("contact", "revoke", "Bo")
        terminal.sendline(PASSPHRASE)
        assert terminal.finish() == 0
    assert "This key is revoked" in terminal.screen


@pytest.fixture
def backup(user, tmp_path):
    """One from another computer of the user's, where Bo and Cy have been removed."""
    other, file = Home(tmp_path / "other"), tmp_path / "backup"
    user.cli("vault", "backup", file, stdin=AGREED)
    other.cli("vault", "restore", file, stdin=AGREED)
    for command in ("add Di", "remove Bo", "remove Cy"):
        other.cli("contact", *command.split())
    assert other.cli("vault", "backup", file, "--force", stdin=AGREED).returncode == 0
    return file


def test_a_restore_keeps_the_contact_who_had_the_name(user, backup):
    with at_terminal(user, "vault", "restore", backup, "--keep", "Bo", "--yes") as terminal:
        swap_names_and_type(user, terminal, AGREED, "of the backup", "\r")
        assert terminal.finish() == 0
    assert set(contacts(user)) == {"Bob", "Di"}


def test_a_restore_asks_again_before_a_loss_that_it_did_not_name(user, tmp_path):
    user.cli("vault", "backup", file := tmp_path / "backup", stdin=AGREED)
    user.cli("contact", "add", "Di")
    with at_terminal(user, "vault", "restore", file, "--set-aside") as terminal:
        terminal.answer("of the backup", AGREED)
        terminal.expect_exact("[y/N] ")
        user.cli("contact", "add", "Ed")
        terminal.sendline("y")
        terminal.expect_exact('"Ed" is not in the backup')
        terminal.answer("[y/N] ", "n")
        assert terminal.finish() == 2
    assert set(contacts(user)) == {"Bo", "Cy", "Di", "Ed"}


def test_a_new_vault_knows_what_was_revoked_while_its_passphrase_was_chosen(user, monkeypatch):
    monkeypatch.delenv("SHIMER_PASSPHRASE", raising=False)

    def ask(occasion):
        user.cli("contact", "revoke", "Bo")
        return AGREED

    vault = Vault(user.home, ask)
    vault.unlock(PASSPHRASE)
    Access(vault).restore(vault.backup_bytes(AGREED), AGREED, set_aside=True)
    assert vault.contact("Bo").history.revoked
