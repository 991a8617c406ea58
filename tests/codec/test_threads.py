from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shimer import SITES, Limit, Parts, hide, reveal
from shimer.errors import LimitError
from shimer.legacy import threads
from shimer.legacy.seal import Keys
from tests.codec.helpers import secrets_in, sites_on


@pytest.mark.parametrize("count", [2, 3, 5, 6, 17, 200, 3_000])
def test_each_part_says_which_of_how_many_it_is(toy_contact, count):
    keys, compressed = Keys(toy_contact), bytes(n % 251 for n in range(count - 1))
    payloads = threads.split(keys, compressed, [1] * count)
    parts = [threads.parse(payload) for payload in payloads]
    assert [(part.index, part.count) for part in parts] == [(n, count) for n in range(count)]
    assert max(map(len, payloads)) == threads.header_size(count) + 1
    assert list(threads.join(keys, parts[::-1] + parts[:1])) == [compressed]


@given(st.binary(min_size=4, max_size=4), st.binary(min_size=4, max_size=4))
def test_parts_of_two_threads_do_not_join_even_if_their_ties_collide(toy_contact, one, other):
    keys = Keys(toy_contact)
    first = threads.parse(threads.split(keys, one, [2, 3])[0])
    second = threads.Part(1, 2, first.tie, other[1:])
    assert list(threads.join(keys, [first, second])) == [one] * (one[1:] == other[1:])


@pytest.mark.parametrize("site", ["x", "mastodon", "discord"])
def test_no_post_exceeds_a_sites_limit(toy, toy_contact, site):
    limit, secret = SITES[site], "0123456789" * (SITES[site].size // 55)
    posts = hide(toy, toy_contact, secret, limit=limit)
    assert len(posts) > 1
    assert max(map(len, posts)) <= limit.size
    assert secrets_in(toy, toy_contact, "\n\n".join(posts[::-1])) == [secret]


def test_a_thread_has_its_lead_once_and_names_a_missing_part(babbler, ada):
    secret = "Tell Wojciech: locker 4471, code 90-38-26, platform 11b, before 6.25 on the 19th."
    secret += " Ref 8mW-37Yc-04tN."
    posts = hide(babbler, ada, secret, limit=Limit(280), lead="Busy day")
    assert len(posts) > 1
    assert [post.startswith("Busy day") for post in posts] == [True] + [False] * (len(posts) - 1)
    assert max(map(len, posts)) <= 280
    assert secrets_in(babbler, ada, "\n".join(posts)) == [secret]
    assert reveal(babbler, [ada], "\n".join(posts[:-1])).incomplete[0].missing == (len(posts),)


@pytest.mark.parametrize("who", ["ada", "ben"])
def test_a_tight_limit_does_not_shred_a_secret(portable, request, who):
    contact = request.getfixturevalue(who)
    secret = "I will be at the station at six, so wait for me by the office."
    posts = hide(portable, contact, secret, limit=Limit(140))
    assert len(posts) <= 3
    assert max(map(len, posts)) <= 140
    assert secrets_in(portable, contact, "\n".join(posts)) == [secret]


def test_parts_join_across_reveals_until_they_are_forgotten(toy, toy2):
    first, *rest = hide(toy, toy2, "0123456789" * 5, limit=Limit(280))
    parts = Parts()
    assert reveal(toy, [toy2], first, parts=parts).incomplete[0].missing[0] == 2
    [message] = reveal(toy, [toy2], " ".join(rest), parts=parts).messages
    assert (message.secret, message.covers) == ("0123456789" * 5, (first, *rest))
    parts.clear()
    assert reveal(toy, [toy2], " ".join(rest), parts=parts).incomplete[0].missing == (1,)


def test_forgetting_a_key_drops_its_parts_and_no_others(toy, toy2):
    other, parts = replace(toy2, key=b"\1" * 32), Parts()
    both = [toy2, other]
    posts = [hide(toy, contact, "0123456789" * 5, limit=Limit(280)) for contact in both]
    reveal(toy, both, "\n".join(thread[0] for thread in posts), parts=parts)
    parts.forget(toy2.key)
    found = reveal(toy, both, "\n".join(posts[0][1:] + posts[1][1:]), parts=parts)
    assert [message.contact for message in found.messages] == [other]
    assert [(thread.contact, thread.missing) for thread in found.incomplete] == [(toy2, (1,))]


@pytest.mark.parametrize("drop", [Parts.clear, lambda parts: parts.forget(bytes(32))])
def test_a_running_search_survives_forgetting_and_leaves_no_part_behind(toy, toy2, drop):
    posts, parts = hide(toy, toy2, "0123456789" * 5, limit=Limit(280)), Parts()
    text = "\n".join(posts)
    assert reveal(toy, [toy2], text, parts=parts, on_progress=lambda _: drop(parts)).messages
    dropped = []

    def drop_at_first(_):
        dropped[:] = dropped or [drop(parts)]

    reveal(toy, [toy2], posts[0], parts=parts, on_progress=drop_at_first)
    assert reveal(toy, [toy2], "\n".join(posts[1:]), parts=parts).incomplete[0].missing == (1,)


def test_x_is_counted_as_x_counts():
    texts = [
        "plain text",
        "Привет, мир",
        "明天见。好",
        "한국어 글",
        "cafe\u0301",
        "Việt Nam",
        "مرحبا؟",
    ]
    assert [SITES["x"].count(text) for text in texts] == [
        verdict["weightedLength"] for verdict in sites_on(texts)
    ]


def test_a_limit_too_small_for_the_seal_is_refused(toy, toy_contact):
    with pytest.raises(LimitError, match="40 characters are too short"):
        hide(toy, toy_contact, "hello", limit=Limit(40))
    with pytest.raises(LimitError):
        Limit(0)


def test_sites_are_named_loosely_and_an_unknown_one_lists_the_rest():
    assert Limit.of_site(" X ") == Limit(280, weighted=True)
    with pytest.raises(LimitError, match="bluesky, mastodon, discord, telegram"):
        Limit.of_site("myspace")
