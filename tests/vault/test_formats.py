"""Which format a contact reads and writes, whichever release it began in."""

import json
from dataclasses import replace

import pytest

import shimer
from shimer import STYLES, VOICE, Invite, Style
from shimer.errors import ProfileError
from shimerd import errors
from shimerd.contacts import notes
from shimerd.service.access import Access
from shimerd.vault import Vault
from shimerd.vault.contents import Contents
from tests.vault.commands import done, refused
from tests.vault.samples import AGREED, OWN_STYLE, invite

pytestmark = pytest.mark.usefixtures("gpt2_file")

OWN_VOICE = replace(OWN_STYLE, name="voice")


@pytest.mark.parametrize(("asked", "format"), [(None, 3), (2, 2)])
def test_a_new_contact_has_a_voice_and_a_side(asked, format, service, vault, tmp_path):
    made = service.contacts.add("Bo", format=asked)
    text = made.invite.encode()
    assert text.startswith(f"shimer{format}") and len(text) < 200
    assert (made.writer.profile, made.writer.side) == (made.contact.profile, "maker")
    contact = service.contacts.describe(made)
    assert (contact.style, contact.format, contact.upgradable) == ("voice", format, False)
    assert contact.notes == contact.samples == []
    assert service.contacts.upgrade("Bo", asked) == made
    with pytest.raises(errors.InviteError, match="--format 1"):
        service.contacts.upgrade("Bo", 1)
    with pytest.raises(errors.DuplicateContactError):
        service.contacts.accept("Myself", text)

    backup = vault.backup_bytes(AGREED)
    vault.remove_contact("Bo")
    assert service.contacts.accept("Ana", text).contact.side == "importer"
    elsewhere = Vault(tmp_path / "elsewhere")
    Access(elsewhere).restore(backup, AGREED)
    assert elsewhere.contacts() == [made.with_history(second_computer=True)]


def test_format_1_can_be_asked_for_and_no_other(service):
    made = service.contacts.add("Bo", format=1)
    assert made.invite.encode().startswith("shimer1")
    assert (made.writer.profile, made.side) == (invite().profile, None)
    for format in (0, 4):
        with pytest.raises(ProfileError, match="no format"):
            service.contacts.add("Cy", format=format)
        with pytest.raises(ProfileError, match="no format"):
            service.contacts.upgrade("Bo", format)


@pytest.mark.parametrize(("option", "format"), [([], 3), (["--format", 2], 2)])
def test_an_upgrade_changes_only_what_is_written_and_can_be_undone(
    option, format, ana, service, vault
):
    old = service.contacts.accept("Bo", invite().encode())
    assert (old.writer, old.side) == (old.contact, None)
    assert service.contacts.describe(old).notes == [notes.CAN_UPGRADE]

    said = done(ana.cli("contact", "upgrade", "bo", *option)).stderr
    assert "must update" in said and f"`shimer contact upgrade Bo --format {format - 1}`" in said
    new = vault.contact("Bo")
    assert (new.invite, new.contact) == (old.invite, old.contact)
    assert (new.writer.profile.version, new.writer.profile.style) == (format, VOICE)
    # Earlier releases say "update" for this version. For unknown fields they would say "damaged".
    assert vault.path.read_bytes()[8] == vault.backup_bytes(AGREED)[8] == 3

    done(ana.cli("contact", "upgrade", "Bo", "--format", 1))
    assert vault.contact("Bo") == old
    refused(ana.cli("contact", "upgrade", "Cy"), "No contact has that name")


def test_a_friend_who_has_not_upgraded_reads_both_formats(babbler):
    old = Contents().with_contact("Bo", invite())
    writers = [each.contact("Bo").writer for each in (old, old.with_contact_writing("Bo", 2))]
    posts = [shimer.hide(babbler, writer, "Noon")[0] for writer in writers]
    found = [shimer.reveal(babbler, [old.contact("Bo").contact], post) for post in posts]
    messages = [(m.secret, m.version, m.own) for each in found for m in each.messages]
    assert messages == [("Noon", 1, None), ("Noon", 2, None)]


@pytest.mark.parametrize(
    ("style", "stored"), [(None, "post"), ("voice", "post"), ("post", "post"), ("reply", "reply")]
)
def test_an_agreed_key_gives_the_contact_of_release_1_upgraded(style, stored, service):
    expected = invite(style=STYLES[stored])
    record = service.contacts.add("Bo", style=style, key=expected.key)
    assert (record.invite, record.side) == (expected, None)
    assert record.writer.profile == expected.profile.upgraded(3)
    assert service.contacts.describe(record).notes == [notes.NO_SIDE]
    record = service.contacts.upgrade("Bo", 2)
    assert record.writer.profile == expected.profile.upgraded()
    assert service.contacts.describe(record).notes == []


def test_a_style_that_was_named_voice_before_there_were_voices_works(ana, service, vault):
    vault.restore(Contents(styles=(OWN_VOICE,)))
    listed = json.loads(done(ana.cli("style", "list", "--json")).stdout)["styles"]
    assert [(s["name"], s["default"]) for s in (listed[0], listed[-1])] == [
        ("voice (built in)", True),
        ("voice", False),
    ]
    assert service.contacts.add("default").invite.profile.style == VOICE
    assert service.contacts.add("chosen", style=listed[0]["name"]).invite.profile.style == VOICE
    own = service.contacts.add("own", style="voice")
    assert Invite.decode(own.invite.encode()).profile.style == OWN_VOICE
    agreed = service.contacts.add("agreed", style="voice", key=invite().key)
    assert (agreed.invite, agreed.writer.profile.style) == (invite(style=OWN_VOICE), OWN_VOICE)

    vault.remove_style("voice")
    assert service.contacts.describe(agreed).samples == OWN_VOICE.prompt.splitlines()
    with pytest.raises(errors.NameTakenError):
        vault.add_style(Style("Voice", "A new one.\n"))
