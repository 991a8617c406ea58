"""Writing a phrase at a time."""

import random
import re

import pytest

from shimer import SITES, Draft, Limit, reveal
from shimer.errors import DraftError
from tests.codec.helpers import changed, secrets_in

X = SITES["x"]
PICKS = {
    "random": lambda options: random.Random(len(options)).randrange(len(options)),
    "longest": lambda options: max(range(len(options)), key=lambda n: len(options[n].text)),
    "never ending": lambda options: min(range(len(options)), key=lambda n: options[n].ends),
}


def steer(draft, pick, post=0):
    while options := draft.options(post):
        before = draft.posts[post]
        words = [tuple(re.findall(r"\w+", option.text.lower())) for option in options]
        assert len(set(words)) == len(words)
        assert not before.text or all(option.text[0] in " .,?!" for option in options)
        option = options[index := pick(options)]
        draft.pick(index, post)
        after = draft.posts[post]
        assert (after.text, after.done) == (before.text + option.text, option.ends)
        assert after.text == after.lead + "".join(after.phrases)
        assert after.carried >= before.carried
    return draft.posts[post]


@pytest.mark.parametrize("pick", PICKS)
@pytest.mark.parametrize("size", [1, 8, 14])
def test_any_picks_give_a_post_that_fits_and_opens(toy, toy2, pick, size):
    draft = Draft(toy, toy2, "x" * size, limit=X, lead="Bala:")
    post = steer(draft, PICKS[pick])
    assert post.steerable and post.done and post.carried == 1
    assert post.length == len(post.text) <= 280
    assert secrets_in(toy, toy2, post.text) == ["x" * size]


def test_a_post_is_steered_while_others_use_the_engine(babbler, ben):
    def pick(options):
        babbler.start([11, 12])
        babbler.forget()
        return PICKS["longest"](options)

    post = steer(Draft(babbler, ben, "Noon, north gate", limit=X), pick)
    assert len(post.text) <= 280
    assert secrets_in(babbler, ben, post.text) == ["Noon, north gate"]


def test_the_freest_forks_that_cost_no_extra_post_are_used(toy, toy2):
    drafts = [Draft(toy, toy2, "x" * size, limit=X) for size in (2, 19, 26)]
    assert [len(draft.posts) for draft in drafts] == [1, 1, 1]
    assert [-(-len(draft.options()) // 8) for draft in drafts] == [2, 1, 0]
    assert drafts[2].posts[0].done and not drafts[2].posts[0].steerable
    insisted = Draft(toy, toy2, "x" * 26, limit=X, steer=True)
    assert len(insisted.posts) > 1 and all(post.steerable for post in insisted.posts)


@pytest.mark.parametrize(
    ("temperature", "wording", "sizes"),
    [
        (1.0, {"limit": X}, (18, 26, 30, 34)),
        (0.45, {"limit": X}, range(14, 34, 3)),
        (0.45, {"limit": X, "pad": True, "lead": "Bala"}, (4, 16)),
        (1.0, {"limit": 170}, (6, 8, 10)),
    ],
)
def test_insisting_after_no_choices_gives_more_posts_and_choices(
    toy, toy2, temperature, wording, sizes
):
    contact, insisted = changed(toy2, temperature=temperature), None
    for secret in ("1" * size for size in sizes):
        if not (first := Draft(toy, contact, secret, **wording).posts)[0].steerable:
            insisted = Draft(toy, contact, secret, **wording, steer=True), secret
            assert len(insisted[0].posts) > len(first)
            assert all(post.steerable for post in insisted[0].posts) and insisted[0].options()
    draft, secret = insisted
    for post in range(len(draft.posts)):
        draft.finish(post)
    assert secrets_in(toy, contact, "\n".join(post.text for post in draft.posts)) == [secret]


def test_insisting_leaves_it_to_chance_neither_way(toy, toy2):
    for size, posts in ((5, 1), (19, 2)):
        drafts = [Draft(toy, toy2, "x" * size, limit=X, steer=True) for _ in range(3)]
        assert [len(draft.posts) for draft in drafts] == [posts] * 3


def test_a_decoy_can_always_be_steered_by_insisting(toy, toy2, monkeypatch):
    monkeypatch.setattr("shimer.writing.planner.Planner._size_for_decoy", lambda _: 34)
    assert not Draft(toy, toy2, None, limit=X).posts[0].steerable
    [post] = Draft(toy, toy2, None, limit=X, steer=True).posts
    assert post.steerable


def test_steering_can_be_insisted_on_under_a_tight_limit(portable, ben):
    draft = Draft(portable, ben, "Noon, north gate", limit=Limit(170), steer=True)
    assert draft.posts[0].steerable and draft.options()


def test_going_back_other_openings_and_earlier_versions(toy, toy2):
    draft = Draft(toy, toy2, "hello", limit=X)
    openings = draft.options()
    draft.finish()
    first = draft.posts[0]
    draft.back(2)
    assert draft.posts[0].phrases == first.phrases[:2] and not draft.posts[0].done
    draft.pick(1)
    draft.finish()
    second = draft.posts[0].text
    draft.back(0)
    assert draft.options() == openings
    assert any(draft.reopen() or draft.options() != openings for _ in range(3))
    assert draft.earlier() == (first.text, second)
    draft.restore(0)
    assert draft.posts[0] == first
    assert secrets_in(toy, toy2, first.text) == secrets_in(toy, toy2, second) == ["hello"]


def test_redo_keeps_the_first_phrases_and_never_takes_a_way_twice(toy, toy2, toy_contact):
    draft = Draft(toy, toy2, "hello")
    draft.finish()
    kept, ways = draft.posts[0].phrases[:2], [draft.posts[0].phrases[2]]
    with pytest.raises(DraftError, match="earlier place"):
        for _ in range(17):
            draft.redo(2)
            assert draft.posts[0].done and draft.posts[0].phrases[:2] == kept
            ways.append(draft.posts[0].phrases[2])
    assert len(set(ways)) == len(ways) > 4
    assert secrets_in(toy, toy2, draft.posts[0].text) == ["hello"]
    draft.redo(0)
    assert draft.posts[0].done and draft.posts[0].phrases[0] != kept[0]
    whole = Draft(toy, toy_contact, "hello")
    whole.redo(0)
    assert len(whole.earlier()) == 2


def test_redoing_one_post_of_a_thread_leaves_the_others(toy, toy2):
    draft = Draft(toy, toy2, "x" * 40, limit=X, steer=True)
    for post in range(len(draft.posts)):
        draft.finish(post)
    before = draft.posts
    draft.reopen(1)
    steer(draft, PICKS["random"], 1)
    assert [a == b for a, b in zip(before, draft.posts, strict=True)].count(False) == 1
    assert secrets_in(toy, toy2, "\n".join(post.text for post in draft.posts)) == ["x" * 40]


def test_a_decoy_and_a_contact_of_format_1_have_drafts_too(toy, toy2, toy_contact):
    draft = Draft(toy, toy2, None, limit=X, pad=True)
    assert reveal(toy, [toy2], steer(draft, PICKS["random"]).text).decoys == (toy2,)
    old = Draft(toy, toy_contact, "hello")
    old.reopen()
    old.reopen()
    assert old.options() == () and len(old.earlier()) > 1
    assert secrets_in(toy, toy_contact, old.posts[0].text) == ["hello"]
    with pytest.raises(DraftError, match="written whole"):
        old.back(0)


@pytest.mark.parametrize(
    "call",
    [
        lambda d: d.pick(99),
        lambda d: d.pick(-1),
        lambda d: d.back(1),
        lambda d: d.redo(1),
        lambda d: d.options(1),
        lambda d: d.restore(0),
    ],
)
def test_what_a_draft_lacks_is_refused(toy, toy2, call):
    with pytest.raises(DraftError, match="no such"):
        call(Draft(toy, toy2, "hi", limit=Limit(500)))


def test_a_cancelled_call_changes_nothing_and_a_prepared_pick_needs_no_model(toy, toy2):
    def cancel(progress):
        raise KeyboardInterrupt

    draft = Draft(toy, toy2, "hello")
    before = draft.posts, draft.options()
    with pytest.raises(KeyboardInterrupt):
        draft.finish(on_progress=cancel)
    assert (draft.posts, draft.options()) == before
    assert [draft.prepare() for _ in range(4)] == [True, True, True, False]
    draft.pick(2)
    assert draft.options(on_progress=cancel)


class Fond:
    """A guide with a taste for one letter."""

    def __init__(self):
        self.seen = []

    def score(self, before, options):
        self.seen += [before, *options]
        return [100 * option.count("o") for option in options]


def test_a_guide_ranks_and_finishes_and_sees_only_the_cover(toy, toy2):
    draft = Draft(toy, toy2, "hello", guide=(guide := Fond()))
    counts = [option.text.count("o") for option in draft.options()]
    assert counts == sorted(counts, reverse=True)
    draft.finish()
    assert draft.posts[0].text.count("o") > 1.3 * draft.posts[0].text.count("i")
    assert "hello" not in "".join(guide.seen) and not draft.guide_failed
    assert secrets_in(toy, toy2, draft.posts[0].text) == ["hello"]


@pytest.mark.parametrize(
    "score", [lambda *_: 1 / 0, lambda *_: [], lambda _, o: [float("nan")] * len(o)]
)
def test_a_guide_that_fails_loses_nothing(toy, toy2, score):
    guide = Fond()
    draft = Draft(toy, toy2, "hello", guide=guide)
    draft.pick(0)
    guide.score = score
    draft.finish()
    assert draft.guide_failed
    assert secrets_in(toy, toy2, draft.posts[0].text) == ["hello"]
