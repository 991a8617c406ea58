"""The contact commands ask before a loss, and their advice can be followed as it is written."""

import os
import re
import shlex
from pathlib import Path

import pytest

from shimerd.errors import DuplicateContactError
from shimerd.service.access import Access
from shimerd.vault import Vault
from tests.support.daemon import PASSPHRASE
from tests.support.terminal import at_terminal
from tests.vault.samples import AGREED, invite_3


@pytest.mark.parametrize("command", ["revoke Bo", "import Bo --replace"])
def test_a_person_is_asked_although_stdin_is_redirected(ana, vault, tmp_path, command):
    before = vault.add_contact("Bo", invite_3(model=None), "maker")
    (invite := tmp_path / "invite").write_text(invite_3(1, model=None).encode())
    with at_terminal(ana, "contact", *command.split(), stdin=invite) as terminal:
        terminal.answer("[y/N]", "n")
        assert terminal.finish() == 2
    assert vault.contact("Bo").id == before.id


def test_a_script_that_a_person_started_removes_a_contact_unasked(ana, vault):
    vault.add_contact("Bo", invite_3(model=None), "maker")
    with at_terminal(ana, "contact", "remove", "Bo", stdin=Path(os.devnull)) as terminal:
        assert terminal.finish() == 0
    assert vault.contacts() == []


def test_starting_again_sees_a_change_that_comes_just_before_the_new_vault(vault):
    vault.add_contact("Bo", invite_3(model=None), "maker")

    def contents():
        if (now := vault.read()).contacts:
            vault.remove_contact("Bo")
        return now

    vault.start_again(contents, PASSPHRASE)
    assert vault.contacts() == []


def test_suggested_commands_work_for_an_awkward_name(ana):
    said = ana.cli("contact", "add", "--model", "none", "--", "-x's $y").stderr
    commands = [shlex.split(each)[1:] for each in re.findall(r"`(shimer [^`]*\$y[^`]*)`", said)]
    assert [each[1] for each in commands] == ["invite", "keep", "code", "side"]
    assert commands[0] == ["contact", "invite", "--qr", "--", "-x's $y"]
    assert commands[2] == ["contact", "code", "--week", "N", "--", "-x's $y"]
    assert ana.cli(*commands[1]).returncode == 0
    assert "`shimer contact add NEW_NAME --format 2`" in said


def test_a_passphrase_that_is_used_again_is_called_one(service, vault):
    def agree(name):
        service.contacts.add(name, model="none", key=bytes(32))

    agree("Y")
    with pytest.raises(DuplicateContactError, match="that passphrase, so nothing was added"):
        agree("Z")
    vault.revoke("Y")
    with pytest.raises(DuplicateContactError, match="passphrase gives a key that you have revoked"):
        agree("Z")


def test_a_restore_says_that_a_contact_arrives_revoked(vault, tmp_path):
    vault.add_contact("Cy", invite_3(model=None), "maker")
    vault.revoke("Cy")
    restored = Access(Vault(tmp_path / "other")).restore(vault.backup_bytes(AGREED), AGREED)
    assert any('"Cy" as revoked' in note for note in restored.notes)
