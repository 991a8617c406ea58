"""Heads that are found before the secret is known."""

from dataclasses import replace

import pytest

from shimer import Chain, Published, Style, hide
from shimer.quick.ahead import lacks_head, reserve_head
from shimer.quick.heads import HeadSearch
from tests.quick.people import ADA, CHAIN, OTHER, PROFILE, TOY, secrets_in


@pytest.fixture
def published(toy):
    reserve_head(toy, ADA, TOY, published := Published(), lambda: None)
    return published


@pytest.fixture
def searches(published, monkeypatch):
    calls, run = [], HeadSearch.run
    monkeypatch.setattr(HeadSearch, "run", lambda *given: calls.append(1) or run(*given))
    return calls


def test_a_head_spares_one_post_its_search(toy, published, searches):
    assert not lacks_head(ADA, TOY, published)
    [first] = hide(toy, replace(ADA, number=8), "hi", published=published)
    assert searches == [] and lacks_head(ADA, TOY, published)
    [second] = hide(toy, ADA, "ho", published=published)
    assert searches == [1] and first.split()[:4] != second.split()[:4]
    assert secrets_in(toy, f"{first}\n{second}") == ["hi", "ho"]


def test_it_may_begin_a_thread(toy, published):
    head = b"".join(map(toy.token_bytes, published._reserved[0].tokens)).decode()
    posts = hide(toy, ADA, secret := "7319504826" * 8, limit=200, published=published)
    assert len(posts) > 1 and posts[0].startswith(head)
    assert secrets_in(toy, "\n".join(posts)) == [secret]


def test_a_post_with_a_lead_leaves_it_for_the_next(toy, published):
    [post] = hide(toy, ADA, "hi", lead="Bala", published=published)
    assert secrets_in(toy, post) == ["hi"] and not lacks_head(ADA, TOY, published)


def test_it_is_not_used_once_another_post_has_its_opening(toy, published, searches):
    assert published._add(ADA.key, [published._reserved[0].opening], "", ())
    [post] = hide(toy, ADA, "hi", published=published)
    assert searches == [1] and secrets_in(toy, post) == ["hi"]


@pytest.mark.parametrize(
    ("change", "model_id"),
    [
        ({"chain": CHAIN.at(5_001)}, TOY),
        ({"side": "importer"}, TOY),
        ({"profile": replace(PROFILE, style=Style("toy", "Bapo bala.\n"))}, TOY),
        ({"chain": Chain(5_000, bytes(32), CHAIN.importer)}, TOY),
        ({}, OTHER),
    ],
)
def test_it_serves_no_other_week_side_style_contact_or_model(published, change, model_id):
    assert lacks_head(replace(ADA, **change), model_id, published)


def test_it_serves_a_contact_whose_old_links_have_been_erased(published):
    """Such a contact's `key` changes, and its link for the week does not."""
    assert not lacks_head(replace(ADA, key=bytes([5]) * 32), TOY, published)


def test_it_goes_with_its_contact(published):
    published.forget(ADA.key)
    assert lacks_head(ADA, TOY, published)
