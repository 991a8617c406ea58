import random
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shimer import (
    MAX_SELECTION,
    STYLES,
    Contact,
    IncompleteThread,
    Limit,
    Revealed,
    decoy,
    hide,
    reveal,
)
from shimer.errors import SelectionError
from shimer.legacy.finding.selection import starts
from shimer.text.normal import normalize
from tests.codec.helpers import ORDINARY, POST, SECRET, secrets_in, strangers
from tests.codec.toy import ToyModel
from tests.codec.vectors import CASES

FRIDAY, THURSDAY = CASES["second thread"], CASES["thread"]


@pytest.mark.usefixtures("brief_inside")
def test_a_wrong_key_an_ordinary_paragraph_and_a_cut_off_post_hold_nothing(portable, ada):
    assert secrets_in(portable, strangers(ada, 1)[0], POST) == []
    for text in (ORDINARY, POST[: len(POST) // 2], POST[10:], "", " \n", "🙂"):
        assert secrets_in(portable, ada, text) == []


@pytest.mark.usefixtures("brief_inside")
def test_it_says_whose_key_opened_each_post_in_the_order_of_the_text(babbler, ada):
    bob = Contact("Bob", ada.key, replace(ada.profile, style=STYLES["reply"]))
    [reply], [post] = hide(babbler, bob, "Yes"), hide(babbler, ada, SECRET)
    text = "\n\n".join([reply, decoy(babbler, ada.profile), post, post])
    found = reveal(babbler, [*strangers(ada, 50), ada, bob], text)
    assert [(message.contact, message.secret) for message in found.messages] == [
        (bob, "Yes"),
        (ada, SECRET),
    ]
    assert not found.stopped_early


@pytest.mark.usefixtures("brief_inside")
def test_threads_join_in_any_order_without_mixing(portable, ada):
    posts = [THURSDAY["posts"][1], *FRIDAY["posts"][::-1], *THURSDAY["posts"]]
    assert secrets_in(portable, ada, "\n".join(posts)) == [THURSDAY["secret"], FRIDAY["secret"]]


@pytest.mark.usefixtures("brief_inside")
def test_a_thread_pasted_as_one_paragraph_joins(portable, ada):
    assert secrets_in(portable, ada, " ".join(FRIDAY["posts"])) == [FRIDAY["secret"]]


@pytest.mark.usefixtures("brief_inside")
def test_halves_of_two_threads_are_named_as_incomplete(portable, ada):
    found = reveal(portable, [ada], "\n\n".join([THURSDAY["posts"][0], *FRIDAY["posts"][1:]]))
    parts = len(THURSDAY["posts"])
    assert found.messages == ()
    assert found.incomplete == (
        IncompleteThread(ada, parts, tuple(range(2, parts + 1))),
        IncompleteThread(ada, len(FRIDAY["posts"]), (1,)),
    )


@pytest.mark.usefixtures("brief_inside")
def test_places_order_the_findings_of_separate_searches(toy, toy2):
    models, lead = [toy, ToyModel(0.9)], "Bama " + "bama " * 20
    contacts = [toy2, *strangers(toy2, 1)]
    posts = [hide(models[n % 2], contacts[n % 2], str(n), lead=lead)[0] for n in range(4)]
    posts.insert(1, hide(toy, toy2, "0123456789" * 5, limit=Limit(280))[1])
    posts.insert(3, hide(toy, toy2, "a longer secret", lead=lead)[0][:-60])
    posts[4] = posts[4].replace(" ", "&#32;")
    found = [reveal(m, [c], "\n".join(posts)) for m, c in zip(models, contacts, strict=True)]
    findings = [it for each in found for it in (*each.messages, *each.incomplete, *each.damaged)]
    findings.sort(key=lambda finding: finding.place)
    named = [getattr(finding, "secret", type(finding).__name__) for finding in findings]
    assert named == ["0", "IncompleteThread", "1", "Damaged", "2", "3"]


def test_fifty_contacts_cost_the_model_no_more_than_one(toy_contact):
    post = hide(ToyModel(), toy_contact, "hello")[0]
    one, fifty = ToyModel(), ToyModel()
    assert reveal(one, [toy_contact], post).messages
    assert reveal(fifty, [*strangers(toy_contact, 49), toy_contact], post).messages
    assert fifty.tokens_read == one.tokens_read


def feed(length):
    rng, words = random.Random(length), re.findall("[a-z]+", ORDINARY)
    entries = []
    while sum(map(len, entries)) < length:
        sentences = (" ".join(rng.choices(words, k=12)).capitalize() + "." for _ in range(3))
        entries.append(f"User {len(entries)}\n@user{len(entries)}\n2h\n{' '.join(sentences)}\n3\n")
    return entries


def test_every_post_in_a_hundred_thousand_characters_is_found(toy, toy_contact):
    entries = feed(99_000)
    for place, secret in ((0, "first"), (len(entries) // 2, "middle"), (len(entries) + 2, "last")):
        entries.insert(place, f"Ada\n@ada\n1h\n{hide(toy, toy_contact, secret)[0]}\n7\n")
    assert secrets_in(toy, toy_contact, "".join(entries)) == ["first", "middle", "last"]


def test_work_is_bounded_and_stopping_early_is_reported(toy_contact):
    rng, model = random.Random(0), ToyModel()
    text = " ".join("".join(rng.choices("abcdefg", k=5)).title() for _ in range(3_000))
    assert reveal(model, [toy_contact], text).stopped_early
    assert model.tokens_read < 4_100 + len(text) // 2


def test_a_post_with_no_lead_is_found_before_any_lead_is_tried(toy_contact):
    model, read = ToyModel(), []
    text = "".join([*feed(3_000), hide(ToyModel(), toy_contact, "hello")[0]])
    reveal(model, [toy_contact], text, on_message=lambda _: read.append(model.tokens_read))
    assert read[0] < 200 < model.tokens_read


def test_too_long_a_selection_is_refused(toy, toy_contact):
    with pytest.raises(SelectionError, match="Select less"):
        reveal(toy, [toy_contact], "a" * (MAX_SELECTION + 1))


class Unopened:
    """A model whose weights cannot be had: running it is an error."""

    __slots__ = ("context_size", "token_bytes", "tokenize", "vocabulary_size")

    def __init__(self, model):
        for name in self.__slots__:
            setattr(self, name, getattr(model, name))

    def start(self, prompt):
        raise AttributeError("start needs the weights")


def test_the_weights_are_not_needed_until_there_is_a_mark_to_try(toy, toy2):
    contacts, text = strangers(toy2, 5), "".join([*feed(2_000), hide(toy, toy2, "hello")[0]])
    assert reveal(Unopened(toy), contacts, text) == Revealed((), (), False)
    with pytest.raises(AttributeError, match="start"):
        reveal(Unopened(toy), [*contacts, toy2], text)


def test_progress_is_reported_all_through_a_search_that_needs_no_weights(toy, toy2):
    model, since_report = Unopened(toy), [0]

    def tokenize(text):
        since_report[-1] += 1
        return [ord(text[-1])]

    model.tokenize, text = tokenize, " ".join(f"w{n}" for n in range(20_000))
    reveal(model, [toy2], text, on_progress=lambda _: since_report.append(0))
    assert sum(since_report) >= 20_000 and max(since_report) <= 4_096
    assert since_report.index(max(since_report)) > 10, "the readings were made in silence"


def test_no_huge_word_reaches_the_tokenizer(toy_contact):
    class Watched(ToyModel):
        def tokenize(self, text):
            assert len(text) <= 1_000
            return super().tokenize(text)

    post = hide(ToyModel(), toy_contact, "hello")[0]
    assert secrets_in(Watched(), toy_contact, f"A{'b' * 20_000} and so on.\n{post}") == ["hello"]


def test_a_search_can_be_cancelled(toy, toy_contact):
    def cancel(progress):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        reveal(toy, [toy_contact], ORDINARY, on_progress=cancel)


@given(st.text(st.sampled_from("aZ9 .'>\n\r\u200b\u0301’，好")) | st.text())
def test_starts_lie_within_any_text(text):
    text = normalize(text)
    assert all(0 <= start.position < start.end <= len(text) for start in starts(text))


edits = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(["", " ", "a", ".", " the"])),
    min_size=1,
    max_size=3,
)


def edited(text, changes):
    for place, removed, added in changes:
        start = int(place * len(text))
        text = text[:start] + added + text[start + removed :]
    return text


@pytest.mark.usefixtures("brief_inside")
@settings(max_examples=8)
@given(changes=edits)
def test_no_edit_of_a_real_post_gives_a_wrong_secret(portable, ada, changes):
    assert secrets_in(portable, ada, edited(POST, changes)) in ([], [SECRET])


@pytest.fixture(scope="module")
def toy_thread(toy, toy_contact):
    return "\n\n".join(hide(toy, toy_contact, SECRET, limit=Limit(200)))


@settings(max_examples=30)
@given(changes=edits)
def test_no_edit_of_a_thread_gives_a_wrong_secret(toy, toy_contact, toy_thread, changes):
    assert "\n" in toy_thread
    assert secrets_in(toy, toy_contact, edited(toy_thread, changes)) in ([], [SECRET])
