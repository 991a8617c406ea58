"""Leads, styles, decoys and progress."""

import re
from contextlib import closing
from dataclasses import replace

import pytest

from shimer import SITES, Profile, Style, check_lead, decoy, hide
from shimer.errors import LeadError, StyleError
from shimer.legacy.sampler import sampler_for
from shimer.legacy.scheme import KeyedScheme
from shimer.text.blocklist import is_blocked
from shimer.writing.cover import PostPlan
from shimer.writing.writer import Writer
from shimerd.engines import open_engine
from tests.codec.helpers import changed, secrets_in
from tests.codec.toy import ToyModel
from tests.codec.vectors import CASES, contact_of

SAMPLES = [
    "Repotted the ferns today https://example.org/ferns and they look happier already.",
    "@bo the first tomatoes are turning red! #garden",
    "Slugs ate\tthe \x1b[1mlettuce\x1b[0m again,\0 I’m giving up.",
]


@pytest.mark.parametrize("lead", ["I", "so tired today, honestly", "Done!", "Is it 5 yet? We’re"])
def test_a_post_begins_with_its_lead_and_opens_without_knowing_it(babbler, ada, lead):
    [post] = hide(babbler, ada, "ok", lead=lead)
    assert post.startswith(lead.replace("’", "'"))
    assert secrets_in(babbler, ada, post) == ["ok"]


@pytest.mark.parametrize(
    ("lead", "named"),
    [
        ("Hi @ada", "commercial at"),
        ("so *good*", "asterisk"),
        ("well -- no", "hyphen-minus"),
        ('a "quote"', "quotation mark"),
        ("see so.it", "full stop"),
        ("Wait...", "full stop"),
        ("1. First", "full stop"),
        ("a 9x9 grid", "letter x"),
        ("the 9' wall", "apostrophe"),
        ("two  spaces", "space"),
        ("two\nlines", "u+000a"),
        ("nice 🙂", "smiling face"),
        ("a\u200bb", "zero width space"),
    ],
)
def test_a_lead_that_a_site_would_alter_is_refused_by_its_character(lead, named):
    with pytest.raises(LeadError, match=re.escape(named)):
        check_lead(lead)


def test_a_long_lead_is_refused(portable, ada):
    with pytest.raises(LeadError, match="too long"):
        hide(portable, ada, "ok", lead="so " * 40)


def test_the_same_secret_twice_gives_different_posts(toy, toy_contact):
    assert len({hide(toy, toy_contact, "ok")[0] for _ in range(3)}) > 1


def test_a_style_from_samples_is_tidied_and_carries_a_secret(babbler, ada):
    style = Style.from_samples("garden", [*SAMPLES, "", SAMPLES[0]])
    assert style.prompt.splitlines() == [
        "Repotted the ferns today and they look happier already.",
        "the first tomatoes are turning red!",
        "Slugs ate the lettuce again, I'm giving up.",
    ]
    gardener = replace(ada, profile=replace(ada.profile, style=style))
    assert secrets_in(babbler, gardener, hide(babbler, gardener, "ok")[0]) == ["ok"]


@pytest.mark.parametrize(
    ("samples", "cause"),
    [
        (SAMPLES[:2], "at least 3"),
        (["🙂", "123", "#tag"], "has 0"),
    ],
)
def test_unusable_samples_are_refused(samples, cause):
    with pytest.raises(StyleError, match=cause):
        Style.from_samples("bad", samples)


def test_a_style_writes_in_the_script_of_its_samples(smollm2_file):
    contact = contact_of(CASES["custom style"])
    with closing(open_engine("portable", smollm2_file)) as engine:
        text = "\n".join(hide(engine, contact, "да", lead="Сегодня мы"))
        assert secrets_in(engine, contact, text) == ["да"]


def test_too_little_entropy_ends_in_an_error(toy, toy_contact):
    timid = changed(toy_contact, top_k=2, temperature=0.1)
    with pytest.raises(StyleError, match="too little choice"):
        hide(toy, timid, "ok")


def test_a_model_with_no_choice_at_all_ends_in_an_error(toy_contact):
    with pytest.raises(StyleError):
        hide(ToyModel(spread=1e4), toy_contact, "ok")


@pytest.mark.parametrize(("size", "together"), [(20, 8), (100, 3), (400, 1)])
def test_no_more_drafts_run_together_than_the_context_holds(
    portable, ben, monkeypatch, size, together
):
    def stop(paths):
        raise InterruptedError(len(paths))

    monkeypatch.setattr(portable, "branch", stop)
    with pytest.raises(InterruptedError, match=f"^{together}$"):
        Writer(KeyedScheme(portable, ben), None).write(PostPlan(bytes(size)), 16, lambda _: None)


@pytest.mark.usefixtures("brief_inside")
def test_a_decoy_fits_and_carries_nothing(babbler, ada):
    post = decoy(babbler, ada.profile, limit=SITES["x"], lead="Today")
    assert re.fullmatch(r"Today.{30,274}[.?!]", post)
    assert secrets_in(babbler, ada, post) == []


def test_blocked_words_are_no_candidates_however_likely(portable, ada):
    sampler = sampler_for(portable, ada)
    cover = portable.tokenize("That was really")
    portable.start(sampler.prompt)
    logits = portable.append(cover)[-1].copy()
    banned, harmless = (portable.tokenize(word)[0] for word in (" fucking", " classic"))
    logits[[banned, harmless]] = logits.max() + 1
    choice = sampler.choice(cover, logits)
    assert choice.index(banned) is None
    assert choice.index(harmless) is not None
    assert not any(map(is_blocked, ["assume", "skill", "Essex", "cocktail", "method"]))


def test_progress_shows_the_cover_growing_and_can_cancel(toy, toy_contact):
    seen = []
    [post] = hide(toy, toy_contact, "hello", on_progress=seen.append)
    drafts = [progress for progress in seen if progress.stage == "write"]
    assert (drafts[-1].text, drafts[-1].fraction) == (post, 1)
    assert 0 < len(drafts[1].text) < 10

    def cancel(progress):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        hide(toy, toy_contact, "hello", on_progress=cancel)


def test_the_llamacpp_engine_carries_secrets_too(llamacpp, babbler_file, ada):
    contact = replace(ada, profile=Profile(ada.profile.model, "llama.cpp"))
    upgraded = replace(contact, profile=contact.profile.upgraded())
    with closing(open_engine("llama.cpp", babbler_file)) as tiny:
        for model, writer, secret in ((llamacpp, contact, "Two\nlines"), (tiny, upgraded, "好")):
            assert secrets_in(model, contact, hide(model, writer, secret)[0]) == [secret]
