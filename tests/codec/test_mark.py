"""The mark leaves the distribution alone, finds every post, and tells of damaged ones."""

import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
import scipy

from shimer import STYLES, decoy, hide, reveal
from shimer.legacy import mark
from shimer.legacy.finding import by_mark
from shimer.legacy.finding.marks import Marks, threshold
from shimer.legacy.finding.stream import Stream
from shimer.legacy.sampler import sampler_for
from shimer.legacy.seal import Keys
from shimer.reading.damage import is_cut
from shimer.text.spelling import Spelling
from tests.codec.helpers import ORDINARY, secrets_in, strangers
from tests.codec.test_finding import feed
from tests.codec.toy import SYLLABLES, ToyModel
from tests.codec.vectors import CASES, CASES_2

WEIGHTS = np.array([9 << 28, 4 << 28, 3 << 28])


def test_over_all_coins_the_tournament_gives_the_weights_back():
    tilted = [
        mark.tournament(WEIGHTS, np.array(coins).reshape(4, 3))
        for coins in product((0, 1), repeat=12)
    ]
    shares = np.array([weights / weights.sum() for weights in tilted])
    assert shares.mean(0) == pytest.approx([9 / 16, 4 / 16, 3 / 16], abs=1e-6)
    assert shares.std(0).min() > 0.1


def test_tokens_drawn_under_random_keys_pass_a_chi_square_test(toy2):
    rng, counts = random.Random(1), np.zeros(3)
    for _ in range(2_000):
        tilt = mark.Mark(Keys(replace(toy2, key=rng.randbytes(32)))).tilt
        weights = tilt([5, 6, 7, 8], 1, np.arange(3), WEIGHTS)
        assert weights[0] * 4 != weights[1] * 9 or weights[0] * 3 != weights[2] * 9
        counts[rng.choices(range(3), weights.tolist())] += 1
    assert scipy.stats.chisquare(counts, 2_000 * WEIGHTS / WEIGHTS.sum()).pvalue > 0.01


def test_fair_coins_cannot_be_expected_to_raise_the_score():
    chances = scipy.stats.binom.pmf(range(mark.COINS + 1), mark.COINS, 0.5)
    assert chances @ 2 ** (mark.SCORES / mark.UNIT) <= 1


def test_a_chant_is_no_mark(toy2):
    own = mark.Mark(Keys(toy2))
    token = next(t for t in range(999) if own.scores(mark.grams([t] * 4))[0] > 40)
    assert own.lacking([token] * 200) > 0.7


def test_each_contact_has_a_voice_of_nine_samples(portable, ben):
    samplers = [sampler_for(portable, contact) for contact in strangers(ben, 20)]
    prompts = {sampler.text(sampler.prompt) for sampler in samplers}
    assert len(prompts) == 20
    assert {len(set(prompt.splitlines())) for prompt in prompts} == {9}


def test_the_model_runs_only_on_the_post_in_a_large_feed(toy2):
    post, contacts = hide(ToyModel(), toy2, "hello")[0], [*strangers(toy2, 49), toy2]
    entries = feed(99_000)
    entries.insert(300, f"Ada @ada 1h {post}\n7\n")
    among = ToyModel()
    found = reveal(among, contacts, "".join(entries))
    assert [(m.contact, m.secret, m.covers) for m in found.messages] == [(toy2, "hello", (post,))]
    assert (found.damaged, found.stopped_early) == ((), False)
    assert among.tokens_read < 500


@pytest.mark.usefixtures("brief_inside")
def test_no_post_is_missed_however_short_its_secret_or_long_its_lead(toy, toy2):
    leads = ["", "bama " * 9, "Bama: " + "bama " * 29]
    posts = [hide(toy, toy2, chr(65 + n), lead=leads[n % 3])[0] for n in range(24)]
    for gap in ("\n", " ", f"\n{ORDINARY}\nAda @ada 2h "):
        found = reveal(toy, [*strangers(toy2, 49), toy2], gap.join(posts))
        assert [message.covers[0] for message in found.messages] == posts


@pytest.mark.parametrize("header", ["", "Ana Ruiz @ana · 2h ", "[09:41] Ana: ", "BBC"])
@pytest.mark.parametrize(
    "filler", ["UPDATE 7, 2017 AT A GLANCE. ", "No. I Said So. ", "and so on "]
)
def test_a_posts_start_is_tried_wherever_its_mark_lies(portable, header, filler):
    before = f"{ORDINARY}\n{header}"
    post = ("Well" if header == "BBC" else "well") + f" I was going to say: {filler * 20}"
    stream = Stream(f"{before}{post}\n{ORDINARY}", Spelling.of(""), portable.tokenize)
    begin, end = stream.gram_at(len(before)), stream.gram_at(len(before + post))
    for first in range(begin + mark.CONTEXT + 1, end, 5):
        assert len(before) in stream.starts(first, min(first + 30, end), 0)


def test_a_lead_in_capitals_hides_no_post(portable, ben):
    lead = "well THIS IS WHAT THEY ALWAYS TOLD THOSE PEOPLE ABOUT THAT GREAT HOUSE"
    [post] = hide(portable, ben, "ok", lead=lead)
    assert secrets_in(portable, ben, f"Ana Ruiz @ana · 2h {post}") == ["ok"]


DAMAGE = {
    "cut": lambda post: post[: len(post) * 4 // 5].rsplit(" ", 1)[0] + "… Show more",
    "edited": lambda post: " ".join([*post.split()[:-9], "banana", *post.split()[-8:]]),
    "start missing": lambda post: post.split(" ", 1)[1],
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.usefixtures("brief_inside")
def test_a_damaged_post_names_its_contact(portable, babbler, ben, damage):
    # A search that fails reads many hundreds of tokens, so GPT-2 does only one.
    case, model = CASES_2["8 ways"], portable if damage == "cut" else babbler
    [whole] = case["posts"] if model is portable else hide(model, ben, case["secret"])
    post = DAMAGE[damage](whole)
    found = reveal(model, [*strangers(ben, 3), ben], f"{ORDINARY}\n\n{post}\n\n{ORDINARY}")
    cause = "cut" if damage == "cut" else "edited"
    assert [(d.contact, d.cover, d.cause) for d in found.damaged] == [(ben, post, cause)]
    assert found.messages == ()


@pytest.mark.parametrize(("following", "gap"), [("decoy", "\n\n"), ("shortest", "\nAda @ada 2h ")])
@pytest.mark.usefixtures("brief_inside")
def test_the_next_post_does_not_hide_a_damaged_one(portable, ben, following, gap):
    words = CASES_2["post"]["posts"][0].split()
    edited, [whole] = " ".join([*words[:6], "banana", *words[7:]]), CASES_2[following]["posts"]
    found = reveal(portable, [ben], f"{edited}{gap}{whole}")
    assert [(d.cover, d.cause) for d in found.damaged] == [(edited, "edited")]
    assert len(found.messages) + len(found.decoys) == 1


ENDINGS = {
    "a sentence's more": ("I need more.", "edited"),
    "a site's more": ("See more.", "cut"),
    "more in brackets": ("(more)", "cut"),
    "a far stop": ("and so on " * 60 + "for ever.", "edited"),
}


@pytest.mark.parametrize("name", ENDINGS)
@pytest.mark.usefixtures("brief_inside")
def test_a_posts_true_ending_tells_a_cut_from_an_edit(portable, ben, name):
    ending, cause = ENDINGS[name]
    text = DAMAGE["cut"](CASES_2["8 ways"]["posts"][0]).replace("… Show more", f" {ending}")
    assert [damaged.cause for damaged in reveal(portable, [ben], text).damaged] == [cause]


def damage_in(model, contact, text):
    return [(each.cover, each.cause) for each in reveal(model, [contact], text).damaged]


def with_word_changed(post):
    words = post.split()
    return " ".join([*words[:22], "bama", *words[23:]])


def cut_short(post, words=24):
    return " ".join(post.split()[:words]).rstrip(".")


@pytest.fixture
def toy_post(toy, toy2):
    """Writes a post whose mark is whole within 22 words, well before its payload is out."""
    return lambda number=0: hide(toy, toy2, f"A secret, no. {number}")[0]


FOOTERS = ["#food", "🙂", "2h", "9:41 PM", "Like Reply", "lol", "Posted two hours ago", "@ana"]


def test_what_follows_an_edited_post_does_not_make_it_cut(toy, toy2, toy_post):
    post = with_word_changed(toy_post())
    assert [cause for _, cause in damage_in(toy, toy2, f"{post} #food 2h")] == ["edited"]
    for text in (f"{post} {footer}" for footer in FOOTERS):
        assert not is_cut(text, 50, len(text), reached=len(text)), text
    assert not is_cut(f"{post}… Show more", 50, len(post), reached=100)


@pytest.mark.parametrize("fold", ["…", "... Mehr anzeigen", "\nShow more", " Bama bama bama"])
@pytest.mark.usefixtures("brief_inside")
def test_a_fold_or_an_unfinished_sentence_shows_a_cut(toy, toy2, toy_post, fold):
    text = cut_short(toy_post()) + "." * fold.startswith(" ") + fold
    assert [cause for _, cause in damage_in(toy, toy2, text)] == ["cut"]


@pytest.mark.parametrize("gap", [" ", "\n", "\n\n"])
@pytest.mark.usefixtures("brief_inside")
def test_cut_posts_side_by_side_get_a_warning_each(toy, toy2, toy_post, gap):
    cut = [f"{cut_short(post)}…" for post in map(toy_post, range(3))]
    assert damage_in(toy, toy2, gap.join(cut)) == [(post, "cut") for post in cut]


@pytest.mark.usefixtures("brief_inside")
def test_a_cut_post_whose_mark_runs_on_into_the_next_gets_its_own_warning(toy, toy2, toy_post):
    def barely_marked(post):
        beginnings = (" ".join(post.split()[:n]).rstrip(".") + "…" for n in range(8, 99))
        return next(text for text in beginnings if any(marks_in(toy, toy2, text)))

    cut = list(map(barely_marked, map(toy_post, range(3))))
    assert [cover for cover, _ in damage_in(toy, toy2, "\n".join(cut))] == cut


def marks_in(model, contact, text):
    blocks = Stream(text, Spelling.of(""), model.tokenize).blocks
    return Marks(blocks, mark.Mark(Keys(contact)).scores(blocks), threshold(4))


@pytest.mark.usefixtures("brief_inside")
def test_a_lead_that_happens_to_score_well_does_not_make_two_posts_one(toy, toy2):
    own, rng, words = mark.Mark(Keys(toy2)), random.Random(0), ["bama"] * 4
    while len(words) < 28:
        word = rng.choice(SYLLABLES[:15]) + rng.choice(SYLLABLES[15:30])
        score = own.scores(mark.grams(toy.tokenize(" " + " ".join([*words[-3:], word]))))[0]
        words += [word] * bool(score == (12 if len(words) % 3 == 1 else -2))
    whole, other = (hide(toy, toy2, f"Secret {n}", lead=" ".join(words))[0] for n in (1, 2))
    found = reveal(toy, [toy2], f"{whole}\n{cut_short(other, 48)}…")
    assert (len(found.messages), [each.cause for each in found.damaged]) == (1, ["cut"])


@pytest.mark.parametrize("header", ["", "Ada Byron {}h\n"])
def test_copies_of_a_damaged_post_do_not_use_up_the_budget(toy, toy2, toy_post, header):
    old, new = toy_post().split(" ", 1)[1], toy_post(1)
    text = "".join(f"{header.format(n)}{old}\n" for n in range(12)) + new
    found = reveal(toy, [toy2], text)
    assert [message.covers for message in found.messages] == [(new,)]
    assert [each.cover for each in found.damaged] == [old]
    assert header or not found.stopped_early


@pytest.mark.usefixtures("brief_inside")
def test_each_marks_best_start_is_tried_first(toy, toy2, toy_post, monkeypatch):
    monkeypatch.setattr(by_mark, "_BASE_BUDGET", 0)
    *old, new = map(toy_post, range(5))
    found = reveal(toy, [toy2], "\n".join([*(post.split(" ", 1)[1] for post in old), new]))
    assert [message.covers for message in found.messages] == [(new,)]


def test_what_was_not_tried_is_not_called_damaged(toy, toy2, toy_post, monkeypatch):
    text = "\n".join(map(toy_post, range(3)))
    monkeypatch.setattr(by_mark, "_BASE_BUDGET", -len(text))
    found = reveal(toy, [toy2], text)
    assert (found.messages, found.damaged, found.stopped_early) == ((), (), True)


@pytest.mark.usefixtures("brief_inside")
def test_a_preview_beside_the_whole_post_is_not_damage(portable, ben):
    case = CASES_2["8 ways"]
    found = reveal(portable, [ben], f"{DAMAGE['cut'](case['posts'][0])}\n{case['posts'][0]}")
    assert ([m.secret for m in found.messages], found.damaged) == ([case["secret"]], ())


def test_a_decoy_is_marked_but_is_no_damage_and_no_message(toy, toy2):
    found = reveal(toy, [toy2], decoy(toy, toy2))
    assert (found.messages, found.damaged, found.decoys) == ((), (), (toy2,))


def test_a_contact_of_format_1_reads_both_formats(portable, ada):
    old, new = CASES["post"], CASES_2["post"]
    found = reveal(portable, [ada], f"{new['posts'][0]}\n\n{old['posts'][0]}")
    assert [(m.contact, m.version, m.day is None) for m in found.messages] == [
        (ada, 2, False),
        (ada, 1, True),
    ]
    reviewer = replace(ada, profile=replace(ada.profile, style=STYLES["review"]))
    case = CASES_2["old style"]
    assert secrets_in(portable, reviewer, case["posts"][0]) == [case["secret"]]
