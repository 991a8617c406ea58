"""Old links go when their time is up, and at no other time."""

import asyncio
import gc
import json
import os
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import pytest

import shimer
from shimer import Chain, Invite
from shimer.envelope.letter import Letter
from shimer.errors import ProfileError
from shimer.keys.chain import day_in, today_in_utc, week_of
from shimerd import errors
from shimerd.contacts import key_notes
from shimerd.protocol import params
from shimerd.protocol.answers import ignore
from shimerd.server.lock import Lock
from shimerd.vault import ContactRecord
from shimerd.vault.contents import Contents
from shimerd.vault.expiry import aged, waits_for_clock
from shimerd.vault.history import History
from shimerd.vault.merging import merge, merge_afresh
from tests.format3.posts import write, write_thread
from tests.support.daemon import COMMAND
from tests.support.terminal import at_terminal
from tests.vault import by_the_book
from tests.vault.commands import done, refused
from tests.vault.samples import AGREED, OWN_STYLE, PASSPHRASE, invite, invite_3
from tests.vault.test_durability import room_for
from tests.vault.weeks import START, weeks_in

SHARED = invite_3(week=START, model=None)
FRIEND = SHARED.contact("Me", "maker")
OLD = invite(version=2)
VECTORS = json.loads((Path(__file__).parents[1] / "vectors/invites-3.json").read_text())["erasing"]


@pytest.fixture
def bo(service, clock):
    """The id of a contact whose keys are kept for two weeks."""
    return service.contacts.accept("Bo", replace(SHARED, keep=2).encode()).id


def secrets(service, *posts):
    return [message.secret for message in service.reveal("\n\n".join(posts)).messages]


def oldest(vault):
    return vault.contact("Bo").invite.links.week


@pytest.mark.parametrize("vector", VECTORS, ids=[each["name"] for each in VECTORS])
def test_the_rule_of_the_clock(vector):
    held = replace(invite_3(week=vector["oldest"]), keep=vector["keep"])
    record = ContactRecord("", "Bo", held, history=History(believed=vector["believed"]))
    record = aged(record, vector["clock"])
    assert record.invite.links == held.links.at(vector["then_oldest"])
    assert record.history.believed == vector["then_believed"]
    assert waits_for_clock(record, vector["clock"]) == vector["asks"]


def test_a_post_closes_and_its_link_leaves_the_vault_backups_and_invites(service, vault, clock, bo):
    first = write(FRIEND, "first", number=1)
    clock.live(vault, 2)
    later = write(FRIEND, "later", number=2)
    assert secrets(service, first, later) == ["first", "later"]
    clock.live(vault, 1)
    assert secrets(service, first, later) == ["later"]
    assert key_notes.MAY_BE_CLOSED in service.reveal(first).causes
    assert weeks_in(vault.path.read_bytes(), SHARED.links) == [START + 1]
    assert weeks_in(vault.backup_bytes(AGREED), SHARED.links, AGREED) == [START + 1]
    assert [each.number for each in vault.contact("Bo").history.read] == [2]
    for whose in ({}, {"mine": True}, {"phone": True}):
        given = Invite.decode(service.contacts.invite("Bo", **whose).invite)
        assert (given.chain, given.keep) == (SHARED.links.at(START + 1), 2)
    assert service.keys.keep("Bo", 0).opens_from == day_in(START + 1, 0).isoformat()
    clock.live(vault, 5)
    assert secrets(service, later) == ["later"]


def test_after_a_long_break_only_the_right_date_erases(service, vault, clock, bo):
    clock.week += 30
    assert service.reveal("Any post.").clock == clock.today.isoformat()
    assert service.keys.keep("Bo", 1).clock and oldest(vault) == START
    [warning] = service.holdings.warnings(vault.contact("Bo").id)
    assert f"dated {clock.today}" in warning
    for wrong in (str(clock.today - timedelta(days=2)), "today"):
        with pytest.raises(errors.ClockError):
            service.keys.confirm_clock(wrong)
    assert oldest(vault) == START
    [contact] = service.keys.confirm_clock(str(clock.today - timedelta(days=1))).contacts
    assert contact.clock is None and oldest(vault) == START + 29
    assert service.holdings.warnings(contact.id) == []
    clock.week = START
    [warning] = service.holdings.warnings(contact.id)
    assert f"dated {day_in(START + 29, 0)}" in warning and "will not find it" in warning


def test_an_invite_that_is_imported_under_a_wrong_clock_loses_nothing(service, vault, clock):
    clock.week += 100
    record = service.contacts.accept("Bo", SHARED.encode(), keep=4)
    assert record.invite.links == SHARED.links and service.contacts.describe(record).clock
    clock.week = START
    assert service.contacts.all().contacts[0].clock is None and oldest(vault) == START


def test_a_whole_process_under_faketime(ana, vault):
    now = week_of(today_in_utc())
    made = Invite.decode(done(ana.cli("contact", "add", "Bo", "--keep", 1)).stdout)
    for days, kept, asked in [(400, now, True), (-4000, now, False), (14, now + 1, False)]:
        ana.command = ["faketime", "-f", f"@{datetime.now() + timedelta(days):%F %T}", *COMMAND]
        listed = done(ana.cli("contact", "list"))
        assert weeks_in(vault.path.read_bytes(), made.links) == [kept]
        assert ("shimer contact clock" in listed.stderr, "1 week" in listed.stdout) == (asked, True)
        assert ("Bo: Old keys are due" in listed.stderr) == asked


def test_the_daemon_erases_as_the_week_turns_and_keeps_no_old_link(service, vault, clock):
    # No other test has this chain, so any of its links that is in memory is the service's.
    shared = replace(Invite.new(), keep=1)
    text, erased = shared.encode(), shared.links.maker.hex()
    first, second = write_thread(shared.contact("Me", "maker"), "in two parts", 2)
    del shared
    service.contacts.accept("Bo", text)
    lock, owner, dropped = Lock(service), object(), []
    service.holdings.on_drop.append(dropped.append)
    service.reveal(first, remember=True)

    def turn_week():
        clock.week += 1
        asyncio.run(lock.follow_vault())

    def draft():
        asked = params.OwnOrder(secret="Noon", text="Some words.")
        return service.own_words.start(owner, "Bo", asked, ignore).draft

    stale = draft()
    turn_week()
    fresh = draft()
    assert stale in service.own_words.open and not dropped
    service.own_words.open.close(owner, stale)
    gc.collect()
    turn_week()
    assert dropped == [[]] and fresh in service.own_words.open
    gc.collect()
    held = (each for each in gc.get_objects() if isinstance(each, Chain))
    assert erased not in [each.maker.hex() for each in held]
    assert not service.reveal(second, remember=True).messages
    turn_week()
    assert fresh not in service.own_words.open


def test_a_draft_keeps_its_swaps_when_older_links_go(clock):
    clock.week += 1
    draft = shimer.OwnDraft(FRIEND, "Noon", "Some words.")
    letter = draft._state.letter
    draft.address(SHARED.from_week(START + 1).contact("Me", "maker"), "Noon")
    assert isinstance(letter, Letter) and draft._state.letter is letter
    for other in (SHARED.from_week(START + 2), invite_3(1, model=None)):
        draft.address(other.contact("Me", "maker"), "Noon")
        assert letter is not (letter := draft._state.letter)


def test_on_a_full_disk_old_posts_close_and_the_user_is_told(service, vault, clock, bo):
    post = write(FRIEND, "first")
    clock.live(vault, 2)
    clock.week += 1
    with room_for(0):
        assert secrets(service, post, write(FRIEND, "later")) == ["later"]
        assert service.contacts.all().notes == [key_notes.COULD_NOT_ERASE]
    assert service.contacts.all().notes == []
    assert weeks_in(vault.path.read_bytes(), SHARED.links) == [START + 1]


def test_erasing_deletes_a_crashs_file_and_names_a_vault_set_aside(service, vault, home, clock, bo):
    (elsewhere := home.with_name("elsewhere")).mkdir()
    vault.path.symlink_to(vault.path.rename(elsewhere / "vault"))
    for copy in (elsewhere / ".vault.abc.draft", home / "vault.old-1"):
        copy.write_bytes(vault.path.read_bytes())
    clock.live(vault, 3)
    assert os.listdir(elsewhere) == ["vault"]
    assert "vault.old-1" in service.contacts.all().notes[0]


@pytest.mark.parametrize("held", [SHARED, OLD], ids=["links", "an old key"])
def test_no_restore_undoes_an_erasure(held, service, vault, clock):
    service.contacts.accept("Bo", held.encode())
    backup = vault.read()
    clock.week += 5
    service.keys.keep("Bo", 2, erase_old_key=True)
    service.keys.confirm_clock(str(clock.today))
    service.keys.keep("Bo", 0)
    now, clock.week = vault.read(), 0
    ids = [backup.contacts[0].id]
    removed = Contents.parse(now.without_contact("Bo").dump())
    for merged in (merge(now, backup), merge_afresh(now, backup), merge(removed, backup, ids)):
        [record] = Contents.parse(merged.contents.dump()).contacts
        assert record.invite.chain == held.links.at(START + 3) and record.history.erased


def test_a_restore_erases_nothing_and_brings_the_weeks_that_are_to_be_kept(service, vault, clock):
    clock.week += 10
    service.contacts.accept("Bo", SHARED.from_week(clock.week).encode(), keep=4)
    stricter = Contents().with_contact("Bo", replace(SHARED, keep=1), "importer")
    merged = vault.restore(stricter)
    assert (oldest(vault), vault.contact("Bo").invite.keep) == (START + 6, 4)
    assert "shorter time" in merged.notes[0]


def test_an_old_key_is_erased_only_when_asked_and_keeps_its_code(service, vault, clock):
    before = service.contacts.describe(service.contacts.accept("Bo", OLD.encode()))
    with pytest.raises(errors.OldKeyError, match="still opens every post"):
        service.keys.keep("Bo", 4)
    vault.add_contact("Cy", invite(version=2, style=OWN_STYLE))
    with pytest.raises(errors.OldKeyError, match="same key"):
        service.keys.keep("Bo", 4, erase_old_key=True)
    vault.remove_contact("Cy")
    after = service.keys.keep("Bo", 4, erase_old_key=True)
    assert (before.opens_from, after.format, after.keep) == (None, 3, 4)
    assert after.safety_code == before.safety_code
    stored = str(by_the_book.read_file(vault.path.read_bytes(), PASSPHRASE))
    assert "shimer2" not in stored and OLD.key.hex() not in stored
    assert secrets(service, write(OLD.contact("Me", "maker"), "Noon")) == ["Noon"]


def test_an_agreed_key_that_expires_is_never_stored(service, vault, clock):
    kept = service.contacts.add("Bo", key=OLD.key, side="maker", keep=2)
    assert kept.invite.chain == OLD.links.at(START - 2)
    vault.remove_contact("Bo")
    usual = service.contacts.add("Bo", key=OLD.key, side="importer")
    assert kept.history.old_code == usual.invite.safety_code()
    assert kept.writer.profile == usual.writer.profile


def test_weeks_that_cannot_be_kept_are_refused(service, ana, vault):
    for choice in ({"keep": 256}, {"keep": -1}, {"keep": 2, "format": 2}):
        with pytest.raises(ProfileError):
            service.contacts.add("Bo", **choice)
    with pytest.raises(errors.OldKeyError):
        service.contacts.accept("Bo", OLD.encode(), keep=2)
    refused(ana.cli("contact", "add", "Bo", "--keep", 0), "from 1 to 255, or all")
    assert vault.contacts() == []


def test_the_command_offers_to_erase_an_old_key(ana, vault):
    vault.add_contact("Bo", OLD, "maker")
    refused(ana.cli("contact", "keep", "Bo", 4, "--yes"), "--erase-old-key")
    with at_terminal(ana, "contact", "keep", "Bo", "255") as terminal:
        terminal.answer("[y/N] ", "y")
        assert terminal.finish() == 0
    assert vault.contact("Bo").invite.keep == 255
