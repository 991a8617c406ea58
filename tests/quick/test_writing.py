"""Whole Quick posts, and what a reader gets from them."""

import re
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from shimer import (
    SITES,
    VOICE,
    Chain,
    Contact,
    ModelId,
    Profile,
    Published,
    Style,
    decoy,
    hide,
    reveal,
)
from shimer.carriers.words import words_of
from shimer.errors import LeadError, LimitError, ModelError, ProfileError
from shimer.hiding import prompts_for
from shimer.quick.cover import QuickCover
from shimer.quick.rules import sampler_for
from shimer.quick.voices import POOL
from shimer.text.alphabet import WORD
from shimer.text.blocklist import is_blocked
from tests.codec.toy import ToyModel
from tests.quick.people import ADA, BEN, CHAIN, OTHER, PROFILE, TOY, secrets_in

X = SITES["x"]


@pytest.mark.parametrize("secret", ["a", "Gate 4 at noon", "line\n\nbreaks\n", "好 🙂", "\0\udc80"])
def test_a_secret_comes_back_with_its_header(toy, secret):
    [post] = hide(toy, replace(ADA, second_computer=True), secret)
    [message] = reveal(toy, [BEN], post).messages
    assert (message.secret, message.covers, message.version) == (secret, (post,), 3)
    assert (message.number, message.second_computer, message.own) == (7, True, False)
    assert re.fullmatch(r"[A-Z][\w ,.?!']+[.?!]", post)


def test_a_post_depends_only_on_its_own_weeks_link(toy):
    """The writer's chain begins this week, and the reader's long ago, with another `key`."""
    old = replace(BEN, chain=replace(CHAIN, week=0))
    today = datetime.now(UTC).date()
    writer = replace(ADA, chain=old.links.at(Chain.new(today).week))
    [message] = reveal(toy, [old], hide(toy, writer, "hi")[0]).messages
    assert message.secret == "hi" and abs((message.day - today).days) <= 1


@pytest.mark.parametrize("version", [1, 2])
def test_a_friend_who_has_not_upgraded_reads_it(toy, version):
    old = Contact("Ada", bytes(32), replace(PROFILE, version=version))
    assert secrets_in(toy, hide(toy, replace(old, profile=PROFILE), "hi")[0], old) == ["hi"]


@pytest.mark.parametrize("lead", ["Bala", "so, bala bapo", 'Bama (bame) "bami": bamo bamu.', "12"])
def test_a_post_goes_on_from_a_lead(toy, lead):
    [post] = hide(toy, ADA, "hi", lead=lead, limit=X)
    assert post.startswith(lead) and post[len(lead)] in " ,.?!" and len(post) <= 280
    assert secrets_in(toy, f"Ada @ada · 2h\n{post}\n3 likes") == ["hi"]


@pytest.mark.parametrize(("limit", "size"), [(280, 60), (170, 24), (None, 330)])
def test_a_long_secret_is_a_thread_that_opens_in_any_order(toy, limit, size):
    secret = "".join(chr(97 + n * n % 23) for n in range(size))
    posts = hide(toy, ADA, secret, limit=limit, lead="Bala")
    assert len(posts) > 1 and max(map(len, posts)) <= (limit or 5_000)
    assert len({tuple(words_of(post)[:4]) for post in posts}) == len(posts)
    [message] = reveal(toy, [BEN], "\n\n".join(reversed(posts))).messages
    assert (message.secret, message.covers) == (secret, tuple(posts))


def test_a_post_is_written_hotter_only_to_fit(toy, monkeypatch):
    heats, reads_back = [], QuickCover.reads_back
    monkeypatch.setattr(QuickCover, "reads_back", lambda c: heats.append(c.heat) or reads_back(c))
    sure = ToyModel(spread=2.5)
    hide(sure, ADA, "0123456789" * 3)
    assert heats == [0]
    for size in range(20, 80, 6):
        posts = hide(sure, ADA, secret := "7319504826" * 8, limit=10 * size)
        if len(posts) == 1:
            break
    assert heats[-1] > 0 and secrets_in(sure, posts[0]) == [secret]


def test_padded_posts_are_alike_in_length_whatever_the_secret(toy):
    posts = [hide(toy, ADA, secret, limit=400, pad=True)[0] for secret in ("a", "See you at six")]
    posts.append(decoy(toy, ADA, limit=400, pad=True))
    assert min(map(len, posts)) > 300 > 200 > len(hide(toy, ADA, "a", limit=400)[0])
    found = reveal(toy, [BEN], "\n".join(posts))
    assert [message.secret for message in found.messages] == ["a", "See you at six"]
    assert found.decoys == (BEN,)


def test_a_decoy_fits_and_carries_nothing(toy):
    found = reveal(toy, [BEN], post := decoy(toy, ADA, limit=200))
    assert len(post) <= 200 and (found.messages, found.decoys) == ((), (BEN,))


def test_no_opening_is_given_out_twice(toy):
    """With three words of lead, a model this sure of itself would soon repeat the fourth."""
    sure, published = ToyModel(spread=2.5), Published()
    posts = [hide(sure, ADA, "a", lead="Bala bapo bami", published=published) for _ in range(8)]
    assert len({words_of(post)[3] for [post] in posts}) == 8


def test_a_lead_with_one_obvious_next_word_is_refused_only_once_the_others_were_tried(toy):
    lead, following = "Bame dami bepa", toy.tokenize(" bamo bami lipo limi bama lama bema lepo")
    published, tried = Published(), set()

    class Sure(ToyModel):
        def append(self, tokens):
            rows, cover = super().append(tokens), self._sequence[self._prompt_length :]
            if cover[:3] == self.tokenize(lead):
                tried.update(cover[3:4])
            if cover == self.tokenize(lead):
                rows[-1] = -50
                rows[-1, following] = [6] + [0] * 7
            return rows

    with pytest.raises(LeadError, match="last words"):
        for _ in range(9):
            tried.clear()
            hide(Sure(), ADA, "a", lead=lead, published=published, limit=X)
    assert tried == set(following)


def test_a_post_that_does_not_read_back_is_never_given_out(toy, monkeypatch):
    monkeypatch.setattr("shimer.quick.cover.normalize", lambda text: text.replace("a", "e"))
    with pytest.raises(LimitError):
        hide(toy, ADA, "a", limit=160)


def test_a_post_with_room_costs_its_own_tokens_and_the_beams_of_its_head():
    class Branching(ToyModel):
        branch_width, rows = 16, 0

        def branch(self, paths):
            self.rows += len(paths)
            return [(self.rewind(0), self.append(path)[-1])[1] for path in paths]

    [post] = hide(model := Branching(), ADA, "Meet me at the north gate at noon, and come alone")
    assert model.rows <= len(model.tokenize(post)) + 6 * 16


def test_the_words_are_shown_as_they_are_written(toy):
    texts = []
    [post] = hide(toy, ADA, "Gate 4 at noon", on_progress=lambda step: texts.append(step.text))
    assert texts[-1] == post
    assert len({text for text in texts if post.startswith(text)}) > len(post.split()) / 2


@pytest.mark.parametrize(
    ("contact", "options", "error", "words"),
    [
        (ADA, {"limit": 60}, LimitError, "Raise the limit"),
        (ADA, {"lead": "@ada hi"}, LeadError, "Mentions"),
        (ADA, {"model_id": "toy"}, ModelError, "ModelId"),
        (ADA, {"model_id": ModelId("")}, ModelError, "ModelId"),
        (Contact("", bytes(32)), {}, ProfileError, "model_id"),
        (Contact("", bytes(32), Profile(*TOY)), {"model_id": OTHER}, ProfileError, "upgrade"),
    ],
)
def test_what_cannot_be_written_is_refused(toy, contact, options, error, words):
    with pytest.raises(error, match=words):
        hide(toy, contact, "hi", **options)


def test_each_side_and_week_has_a_voice_that_is_known_beforehand(portable, monkeypatch):
    ada, ben = (replace(each, profile=replace(PROFILE, style=VOICE)) for each in (ADA, BEN))
    own, friends = prompts_for(portable, ada)
    assert prompts_for(portable, ben) == [friends, own] and own != friends
    assert own not in prompts_for(portable, replace(ada, chain=CHAIN.at(5_001)))
    started, start = [], portable.start
    monkeypatch.setattr(portable, "start", lambda prompt: started.append(prompt) or start(prompt))
    hide(portable, ada, "a", lead="Well")
    assert len({*map(tuple, started)}) == 2 and started[-1] == own  # and the compressor's


def test_only_a_voice_shuns_the_words_of_reasoning(portable):
    def penalty(style):
        sampler = sampler_for(portable, replace(PROFILE, style=style), CHAIN.maker)
        cover = portable.tokenize("It was fine,")
        sampler.model.start(sampler.prompt)
        choice = sampler.choice(cover, row := portable.append(cover)[-1])
        [but] = portable.tokenize(" but")
        return round(row[but] - choice.scores[choice.index(but)], 3)

    assert (penalty(VOICE), penalty(Style("own", "It was fine.\n"))) == (2, 0)


@pytest.mark.parametrize("letters", ["абвгдежзик", "的一是不了人我在有他这中大来上国"])
def test_a_style_may_be_in_another_script(letters):
    model = ToyModel(letters=letters)
    profile = replace(PROFILE, style=Style("own", f"{letters}.\n"))
    ada, ben = (replace(each, profile=profile) for each in (ADA, BEN))
    # In Chinese, nothing can follow the toy's ".", so dead ends may turn the post into a thread.
    post = "\n\n".join(hide(model, ada, "hi", lead=letters[:5].title()))
    assert set(letters) & set(post[5:]) and secrets_in(model, f"Ada\n{post}", ben) == ["hi"]


def test_the_samples_keep_the_rules_that_posts_keep():
    word = "[A-Za-z0-9]+(?:'[a-z]+)?"
    sentence = f"(?=[A-Z]){word}(?:,? {word})*[.?!]"
    shape = re.compile(f"{sentence}(?: {sentence}){{3,7}}")
    assert [s for s in POOL if not (shape.fullmatch(s) and 240 <= len(s) <= 300)] == []
    assert [word for word in re.findall(WORD, " ".join(POOL)) if is_blocked(word)] == []
    assert len({" ".join(sample.split()[:2]) for sample in POOL}) == len(POOL)
