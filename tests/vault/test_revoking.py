"""A revoked key writes nothing, still reads, and stays revoked."""

from dataclasses import replace

import pytest

from shimer import Invite
from shimerd import errors
from shimerd.protocol import params
from shimerd.protocol.answers import ignore
from shimerd.server.calls import Call
from shimerd.server.methods import METHODS
from shimerd.server.pairings import Pairings
from shimerd.server.requests import checked_request
from shimerd.server.session import Session
from shimerd.vault import Vault
from shimerd.vault.contents import Contents
from shimerd.vault.merging import merge, merge_afresh
from tests.format3.posts import write
from tests.support.terminal import at_terminal
from tests.vault.commands import done, refused
from tests.vault.samples import OWN_STYLE, PASSPHRASE, invite, invite_3, names

SHARED = invite_3(style=OWN_STYLE)
OLD = invite(version=2)
WRITING = [
    *(("hide", {"way": way, "secret": "Noon"}) for way in ("quick", "topic")),
    ("hide", {"way": "own", "secret": "Noon", "text": "Some words."}),
    ("decoy", {}),
    *(("draft.start", {"way": way, "secret": "Noon"}) for way in ("quick", "topic")),
    ("own.start", {"secret": "Noon"}),
    ("own.update", {"secret": "Noon"}),
]


@pytest.fixture
def call(service, home):
    connection = Call(service, Pairings(home), Session(2, None), ignore)
    return lambda method, **given: checked_request(0, method, given).run(connection)


def test_every_way_of_writing_and_every_invite_is_refused(call, vault):
    vault.add_contact("Bo", SHARED, "maker")
    opened, unaddressed = call("own.start", to="Bo", secret="Noon"), call("own.start")
    Vault(vault.path.parent).revoke("Bo")  # by another program
    with pytest.raises(errors.UnknownDraftError):
        call("own.finish", draft=opened.draft)
    addressed = {
        name for name, each in METHODS.items() if issubclass(each.params, params.Addressed)
    }
    assert addressed == {method for method, _ in WRITING}
    for method, given in WRITING:
        draft = {"draft": unaddressed.draft} if method == "own.update" else {}
        with pytest.raises(errors.RevokedError):
            call(method, to="Bo", **given, **draft)
    for whose in ({}, {"mine": True}, {"phone": True}):
        with pytest.raises(errors.RevokedError):
            call("contacts.invite", name="Bo", passphrase=PASSPHRASE, **whose)
    assert call("contacts.get", name="Bo").ways == []


def test_what_was_written_as_the_key_was_revoked_is_not_handed_over(service, vault):
    vault.add_contact("Bo", SHARED, "maker")
    writing = service.holdings.contact("Bo")
    vault.revoke("Bo")
    with pytest.raises(errors.RevokedError):
        service.holdings.confirm(writing.id)


@pytest.mark.parametrize("held", [replace(SHARED, keep=200), OLD], ids=["links", "an old key"])
def test_a_replacement_travels_in_a_backup_and_no_older_one_undoes_it(held, service, vault):
    old = vault.add_contact("Bo", held, "maker")
    before = vault.read()
    new = service.keys.replace("Bo")
    assert (new.name, new.keep, new.style) == ("Bo", held.keep, held.profile.style.name)
    after = Contents.parse(vault.read().dump())
    travelled = merge(before, after)
    assert [(c.action, c.name) for c in travelled.changes] == [
        ("add", "Bo"),
        ("revoke", "Bo (revoked)"),
    ]
    for merged in (travelled, merge(after, before), merge(Contents(), after)):
        states = {c.name: (c.id, c.history.revoked) for c in merged.contents.contacts}
        assert states == {"Bo": (new.id, False), "Bo (revoked)": (old.id, True)}
    forgotten = after.without_contact("Bo (revoked)")
    for contents in (
        merge_afresh(after, before).contents,
        merge(forgotten, before, [old.id]).contents,
        forgotten.with_contact("Again", held.from_week(200)),
    ):
        assert contents.contacts[-1].history.revoked


def test_a_replacement_that_is_refused_revokes_nothing(service, vault):
    vault.add_contact("Bo", SHARED, "maker")
    vault.add_contact("Cy", invite_3(1), "maker")
    before = vault.read()
    for given in (SHARED, invite_3(1)):
        with pytest.raises(errors.DuplicateContactError, match="already have"):
            service.contacts.accept("Bo", given.encode(), replacing="Bo")
    assert vault.read() == before
    for _ in range(2):
        service.keys.replace("Bo")
    assert names(vault) == ["Bo (revoked)", "Cy", "Bo (revoked 2)", "Bo"]
    with pytest.raises(errors.RevokedError, match="already"):
        service.keys.replace("Bo (revoked)")
    with pytest.raises(errors.DuplicateContactError, match="invite holds a key that you have rev"):
        service.contacts.accept("Di", SHARED.encode())
    vault.remove_contact("Bo (revoked)")
    with pytest.raises(errors.RevokedError, match="invite holds a key that you have revoked"):
        service.contacts.accept("Bo", SHARED.encode(), replacing="Bo")
    assert not vault.contact("Bo").history.revoked


def test_a_friends_new_key_does_not_lengthen_the_weeks_that_i_keep(service):
    def weeks_after(number, offered, chosen=None):
        new = replace(invite_3(number, model=None), keep=offered).encode()
        return service.contacts.accept("Bo", new, keep=chosen, replacing="Bo").invite.keep

    service.contacts.add("Bo", keep=4)
    assert [weeks_after(1, 0), weeks_after(2, 9), weeks_after(3, 2)] == [4, 4, 2]
    with pytest.raises(errors.OldKeyError, match="keep keys for ever"):
        service.contacts.accept("Bo", OLD.encode(), replacing="Bo")
    assert weeks_after(4, 2, chosen=0) == 0


def test_two_people_replace_a_key_at_the_command_line(ana, bo, vault, tmp_path):
    shared = Invite.new()
    vault.add_contact("Bo", shared, "maker")
    done(bo.cli("contact", "import", "Ana", stdin=shared.encode()))
    vault.set_preferences("Bo", way="own", quick_model="ab" * 32)
    new = done(ana.cli("contact", "replace", "Bo")).stdout
    assert (vault.contact("Bo").way, vault.contact("Bo").quick_model) == ("own", "ab" * 32)
    (file := tmp_path / "invite.txt").write_text(new)
    for answer, status in (("n", 2), ("y", 0)):
        with at_terminal(bo, "contact", "import", "Ana", file, "--replace") as terminal:
            terminal.answer("[y/N] ", answer)
            assert terminal.finish() == status
    posts = [write(it.contact("Bo", "maker"), "Hi") for it in (shared, Invite.decode(new))]
    said = done(bo.cli("reveal", stdin="\n\n".join(posts))).stderr
    forged, true = said.split("Opened with the key of ")[1:]
    assert forged.startswith("Ana (revoked):") and "Someone else may have written" in forged
    assert true.startswith("Ana:") and "revoked" not in true
    refused(ana.cli("contact", "invite", "Bo (revoked)"), "revoked")


@pytest.mark.parametrize("held", [SHARED, OLD], ids=["a style", "an old key"])
def test_a_phones_invite_is_short_has_my_side_and_serves_no_computer(held, service, vault):
    vault.add_contact("Bo", held, "maker")
    shown = service.contacts.invite("Bo", phone=True)
    given = Invite.decode(shown.invite)
    assert (given.chain, given.side, given.device) == (held.links, "maker", "phone")
    assert given.model == held.model and len(shown.qr) <= 41
    vault.remove_contact("Bo")
    with pytest.raises(errors.InviteError, match="for a phone"):
        service.contacts.accept("Bo", shown.invite)
