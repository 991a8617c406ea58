"""Which model a post needs, what is said of one that does not open, and a hostile contact."""

import random
from contextlib import contextmanager
from dataclasses import replace

import pytest

from shimer import Contact, ModelId, Parts, hide, reveal
from shimer.errors import ModelError
from shimer.profile import NO_MODEL
from shimer.quick import finder
from tests.codec.helpers import ORDINARY
from tests.codec.test_survival import CHANGES as BY_SITES
from tests.codec.test_survival import INTERRUPTIONS, after_word
from tests.codec.toy import ToyModel
from tests.format3.posts import write
from tests.quick.people import ADA, BEN, CHAIN, OTHER, TOY, secrets_in
from tests.quick.vectors import READER, VECTORS
from tests.text.changes import CHANGES

SECRET = "Meet me at the north gate at noon, and come alone"
GOLDEN = VECTORS["posts"]["plain"]


@pytest.fixture
def post(toy):
    return hide(toy, ADA, SECRET)[0]


def lender(model, loans):
    @contextmanager
    def lend():
        assert "open" not in loans, "one model at a time"
        loans.append("open")
        yield model
        loans[-1] = "closed"

    return lend


def test_no_model_is_opened_until_a_sync_names_it(toy, post):
    other = ToyModel(spread=2)
    loans = {TOY: [], OTHER: []}
    models = {TOY: lender(toy, loans[TOY]), OTHER: lender(other, loans[OTHER])}
    assert secrets_in(None, f"{ORDINARY}\n{write(ADA, 'own')}", models=models) == ["own"]
    assert loans == {TOY: [], OTHER: []}
    changed = hide(other, ADA, "new", model_id=OTHER)[0]
    assert secrets_in(None, changed, models=models) == ["new"] and not loans[TOY]
    assert secrets_in(None, f"{changed}\n{post}", models=models) == ["new", SECRET]


def test_contacts_with_no_model_of_their_own_use_any(portable):
    ada, ben = (replace(each, profile=NO_MODEL) for each in (ADA, BEN))
    [post] = hide(portable, ada, "a", model_id=OTHER)
    assert secrets_in(None, post, ben, models={OTHER: portable}) == ["a"]


@pytest.mark.parametrize("models", [{}, {TOY: None}, {TOY: lender(None, [])}])
def test_a_model_that_is_not_here_is_named_once(post, models):
    found = reveal(None, [BEN], f"{ORDINARY}\n{post}\n{post}", models=models)
    [missing] = found.missing
    assert (missing.contact, missing.model, missing.cover) == (BEN, TOY, post)
    assert not (missing.unconfirmed or found.messages or found.damaged)


def test_a_sync_holds_for_one_model_one_engine_and_one_contact(toy, post):
    elsewhere = replace(BEN.profile, engine="llama.cpp")
    stranger = Contact("Eve", bytes(32), BEN.profile, chain=CHAIN.new())
    for reader in (replace(BEN, profile=elsewhere), replace(BEN, profile=NO_MODEL), stranger):
        found = reveal(toy, [reader], post, models={OTHER: toy})
        assert not (found.messages or found.missing or found.damaged)


@pytest.mark.parametrize(("count", "unconfirmed"), [(1, [False]), (200, [True]), (8_000, [])])
def test_a_sync_alone_is_believed_only_as_far_as_chance_allows(post, count, unconfirmed):
    models = {ModelId(str(number)): None for number in range(count)}
    missing = reveal(None, [BEN], f"{'Ab. ' * 300}\n{post}", models=models).missing
    assert [each.unconfirmed for each in missing if each.model == TOY] == unconfirmed
    assert count == 200 or len(missing) == len(unconfirmed)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (
            lambda post: post[: post.index(" ", len(post) - 60)].rstrip(".") + " bala bapo bami",
            "cut",
        ),
        (lambda post: post[:150] + "… Show more\n12 likes", "cut"),
        (after_word(25, " bala bapo bama "), None),
        (lambda post: " ".join(post.split()[:25] + post.split()[27:]), "edited"),
        (lambda post: post[:140] + post[140:].replace("a", "o", 1), "edited"),
    ],
)
def test_a_post_that_was_cut_or_edited_is_named_unless_a_copy_opens(toy, post, change, cause):
    found = reveal(toy, [BEN], f"Ada\n{change(post)}")
    if cause or not found.messages:
        assert [(d.contact, d.cause) for d in found.damaged] == [(BEN, cause or "edited")]
        assert found.damaged[0].cover.startswith(post[:100]) and not found.messages
    both = reveal(toy, [BEN], f"{change(post)}\n\n{post}\n\n{post}")
    assert ([message.secret for message in both.messages], both.damaged) == ([SECRET], ())


def test_a_thread_joins_across_searches_and_names_what_it_lacks(toy):
    secret, parts = "".join(chr(97 + n * n % 23) for n in range(70)), Parts()
    first, second, *rest = hide(toy, ADA, secret, limit=280)
    found = reveal(toy, [BEN], "\n".join([first, second[:130] + "…", *rest]), parts=parts)
    assert [thread.missing for thread in found.incomplete] == [(2,)]
    assert [damaged.cause for damaged in found.damaged] == ["cut"]
    assert [each.model for each in reveal(None, [BEN], second, parts=parts).missing] == [TOY]
    assert secrets_in(toy, second, parts=parts) == [secret]


def test_syncs_that_lead_nowhere_cost_a_bounded_amount_and_spare_whole_posts(post, monkeypatch):
    monkeypatch.setattr(finder, "_BUDGET", 0)
    toy = ToyModel()
    heads = [hide(toy, ADA, "a")[0][:95] + " bala bapo." * 9 for _ in range(12)]
    toy.tokens_read, text = 0, "\n".join([post, *heads])
    found = reveal(toy, [BEN], text)
    assert [message.secret for message in found.messages] == [SECRET] and found.stopped_early
    assert toy.tokens_read < 2 * len(text)


def test_the_model_reads_a_post_once_and_little_beyond_it(post):
    toy = ToyModel()
    secrets_in(toy, f"{ORDINARY}\n{post} {'Bala bapo bami bamo. ' * 30}")
    assert toy.tokens_read <= len(toy.tokenize(post)) + 16


@pytest.mark.parametrize("models", [[TOY], {"toy": None}, {TOY: "toy.gguf"}])
def test_models_of_the_wrong_kind_are_refused(models):
    with pytest.raises(ModelError):
        reveal(None, [BEN], "", models=models)


@pytest.mark.parametrize("kind", [CHANGES, BY_SITES], ids=["files", "sites"])
def test_a_post_survives_all_that_format_2_does(portable, kind):
    def opens(change):
        found = reveal(portable, [READER], change(GOLDEN["posts"][0]))
        return ([m.secret for m in found.messages], found.damaged) == ([GOLDEN["secret"]], ())

    assert [name for name, change in kind.items() if not opens(change)] == []


def test_a_line_may_be_cut_inside_any_word(portable):
    """The first half of the word fails, and that must not count against the whole word."""
    [post] = GOLDEN["posts"]
    for at in (at for at in range(70, 100) if post[at - 1 : at + 1].isalpha()):
        text = "\n".join(post[start : start + at] for start in range(0, len(post), at))
        assert secrets_in(portable, text, READER) == [GOLDEN["secret"]], at


@pytest.mark.parametrize("change", INTERRUPTIONS)
def test_a_post_opens_with_other_text_inside_it(toy, post, change):
    found = reveal(toy, [BEN], f"Ada Byron\n{INTERRUPTIONS[change](post)}\n12 Likes")
    assert [message.secret for message in found.messages] == [SECRET]
    assert (found.damaged, found.stopped_early) == ((), False)


def test_a_post_opens_with_another_post_inside_it(toy, post):
    text = after_word(30, f"\n{hide(toy, ADA, 'hi')[0]}\n")(post)
    assert sorted(secrets_in(toy, text)) == [SECRET, "hi"]


def test_a_post_is_found_in_a_long_feed(toy, post):
    feed = [" ".join(random.Random(n).sample(ORDINARY.split(), 25)) for n in range(250)]
    assert secrets_in(toy, "\n".join([*feed[:150], post, *feed[150:]])) == [SECRET]
