"""What is counted and said as a post is given out, or a secret is handed over."""

import json

import pytest

import shimer
from shimerd.errors import StorageError
from shimerd.protocol import params
from shimerd.protocol.answers import ignore
from shimerd.service.holdings import OTHER_AUTHOR
from shimerd.service.numbering import NOT_SAVED, SHARED
from tests.format3.posts import write
from tests.own.texts import STORY, chatter
from tests.support.forked import Forked
from tests.vault.samples import invite_3

INVITE = invite_3(model=None)
FRIEND = INVITE.contact("Me", "maker")


@pytest.fixture(autouse=True)
def bo(service):
    return service.contacts.accept("Bo", INVITE.encode())


def test_a_draft_whose_number_was_used_keeps_its_posts_and_warns(service, vault, bo):
    own, owner = service.own_words, object()
    name = own.start(owner, "Bo", params.OwnOrder(text=STORY, secret="One"), ignore).draft
    before = own.solve(owner, name, lambda held: None, ignore)
    other = service.holdings.numbering()
    assert other.give_out(bo.id, 1, []) == other.give_out(bo.id, 1, []) == []
    after = own.solve(owner, name, lambda held: None, ignore)
    assert SHARED not in before.notes and SHARED in after.notes and after.posts == before.posts
    for _ in range(2):
        assert own.finish(owner, name, ignore).notes.count(SHARED) == 1
    assert vault.contact("Bo").writer.number == 2


@pytest.mark.parametrize(
    "change",
    [
        lambda vault: vault.set_side("Bo", "maker"),
        lambda vault: vault.set_computer("Bo", second=True),
    ],
    ids=["side", "computer"],
)
def test_a_draft_that_names_another_writer_warns_until_it_is_solved_anew(service, vault, change):
    own, owner, order = service.own_words, object(), params.OwnOrder(text=STORY, secret="One")
    name = own.start(owner, "Bo", order, ignore).draft
    own.solve(owner, name, lambda held: None, ignore)
    change(vault)
    earlier = own.finish(owner, name, ignore)
    own.update(owner, name, "Bo", order, ignore)
    own.solve(owner, name, lambda held: None, ignore)
    later = own.finish(owner, name, ignore)
    assert OTHER_AUTHOR in earlier.notes and OTHER_AUTHOR not in later.notes
    assert later.posts != earlier.posts


def test_a_number_that_cannot_be_saved_is_warned_of(service, vault, bo, monkeypatch):
    def full(change):
        raise StorageError("The disk is full.")

    monkeypatch.setattr(vault, "update", full)
    assert service.holdings.numbering().give_out(bo.id, 1, []) == [NOT_SAVED]


def test_a_secret_counts_as_read_only_once_it_is_delivered(ana, vault, tmp_path):
    posts = write(FRIEND, "Noon", number=1), write(FRIEND, b"\0\1", number=2, seed=2)
    (given := tmp_path / "posts").write_text(text := "\n\n".join(posts))
    for options in ([], ["--json"]):
        files = given, "/dev/full", tmp_path / "said"
        assert Forked(["reveal", *options], ana.env, files).wait(60) == 2
    assert not vault.contact("Bo").history.read
    assert "--save FILE" in ana.cli("reveal", stdin=text).stderr
    found = json.loads(ana.cli("reveal", "--json", stdin=text).stdout)["messages"]
    assert [(each["seen"], "receipt" in each) for each in found] == [(True, False), (False, False)]
    assert len(vault.contact("Bo").history.read) == 2


def test_hide_names_the_posts_that_carry_the_secret(ana, tmp_path):
    (file := tmp_path / "text").write_text(chatter(300, every=1))
    done = ana.cli("hide", "--to", "Bo", "--text", file, "--limit", 900, stdin="Hi")
    posts = done.stdout.split("\n-----\n")
    [needed] = [n for n, it in enumerate(posts, 1) if shimer.reveal(None, [FRIEND], it).messages]
    assert f"thread of {len(posts)} posts. Your contact needs only post {needed}." in done.stderr
