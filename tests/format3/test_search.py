"""Which keys a search tries, what it trusts, where it stops, and how threads join."""

import random
import subprocess
import sys
import textwrap
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from pydoc_data.topics import topics

import pytest

import shimer
from shimer import Contact, Parts, Revealed, reveal
from shimer.envelope.header import Header
from shimer.envelope.seal import Envelope
from shimer.finding import page, scan, trial
from shimer.finding.keyring import Keyring
from shimer.keys.chain import day_in, week_of
from shimer.keys.week import WeekKeys
from tests.codec.vectors import CASES, contact_of
from tests.format3.posts import ENGLISH, FRIDAY, carry, pair, write, write_thread

TODAY = FRIDAY
WEEK = timedelta(weeks=1)
ADA, BEN = pair(today=TODAY - 9 * WEEK)
LONG_SECRET = "The key is under the third pot from the door"
THREAD = write_thread(ADA, LONG_SECRET, 3, today=TODAY)
NOTHING = Revealed((), (), False)


def filler(words, seed=0):
    return " ".join(random.Random(seed).choices(ENGLISH, k=words)) + ".\n"


def write_as_old(contact):
    """An old key's links change every week, so this post is written in the first of them."""
    return write(contact, "Yes", today=day_in(contact.links.week, 4))


def secrets_in(text, contacts=BEN, **options):
    return [message.secret for message in reveal(None, contacts, text, **options).messages]


@pytest.fixture
def checks(monkeypatch):
    """All that has been authenticated."""
    made, authenticate = [], WeekKeys.authenticate
    monkeypatch.setattr(WeekKeys, "authenticate", lambda k, d: made.append(d) or authenticate(k, d))
    return made


def test_weeks_are_tried_recent_first_across_contacts():
    contacts = [pair(seed=n, today=TODAY - n * WEEK)[0] for n in (1, 7)]
    writers = [w for some in Keyring(contacts, lambda: None).likely() for w in some]
    weeks = [writer.week - week_of(TODAY) for writer in writers if writer.side == "maker"]
    assert weeks == [0, 0, 1, 1, -1, -1, *range(-2, -8, -1)]
    assert all(w.link == w.contact.links.at(w.week).link(w.side) for w in writers)


@pytest.mark.parametrize("weeks", [-9, 1, 50])
def test_a_post_of_another_week_opens_with_its_day(weeks):
    day = TODAY + weeks * WEEK
    [message] = reveal(None, BEN, write(ADA, "Yes", today=day)).messages
    assert (message.day, message.own, message.version) == (day, False, 3)


def test_a_clock_behind_the_oldest_link_still_reads():
    ada, ben = pair(today=TODAY + 200 * WEEK)
    assert secrets_in(write(ada, "Yes"), ben) == ["Yes"]


def test_a_contact_of_format_1_reads_with_no_model_and_no_side():
    old = contact_of(CASES["post"])
    [message] = reveal(None, [BEN, old], write_as_old(old)).messages
    assert (message.contact, message.secret, message.own) == (old, "Yes", None)
    assert reveal(None, replace(BEN, side=None), write(ADA, "Yes")).messages[0].own is None


def test_the_model_is_not_touched_for_a_text_that_is_explained():
    class Untouchable:
        tokenize = token_bytes = start = None

    old = contact_of(CASES["post"])
    found = reveal(Untouchable(), old, f"Ana · 2h\n{write_as_old(old)}\nLike")
    assert [message.secret for message in found.messages] == ["Yes"]


def test_an_older_post_on_the_same_line_is_not_lost(portable):
    old = contact_of(case := CASES["post"])
    found = reveal(portable, old, f"{write_as_old(old)} {case['posts'][0]}")
    assert [message.secret for message in found.messages] == ["Yes", case["secret"]]


def test_an_envelope_that_reaches_into_another_post_does_not_hide_it(portable, monkeypatch):
    # Format 1 would otherwise go on to try every word of the new post, with the model.
    monkeypatch.setattr("shimer.legacy.finding.by_trial._BASE_BUDGET", 0)
    old = contact_of(case := CASES["post"])
    cut = (write(ADA, "Yes", density=8, seed=seed).rsplit(" ", 1)[0] for seed in range(200))
    texts = (f"{post}.\n\n{case['posts'][0]}" for post in cut)
    text = next(text for text in texts if secrets_in(text) == ["Yes"])
    found = reveal(portable, [BEN, old], text)
    assert {message.secret for message in found.messages} == {"Yes", case["secret"]}


def test_a_post_from_a_clock_far_ahead_opens_beside_another():
    ahead = write(ADA, "Later", today=TODAY + 3 * WEEK, seed=2)
    assert secrets_in(f"{write(ADA, 'Now', seed=1)}\n\n{ahead}") == ["Now", "Later"]


def test_the_same_secret_in_other_words_is_a_second_message_and_has_no_number():
    found = reveal(None, BEN, "\n\n".join(write(ADA, "Yes", seed=seed) for seed in (1, 2)))
    assert [(message.secret, message.number) for message in found.messages] == [("Yes", None)] * 2


def test_messages_are_given_as_found_and_raising_cancels():
    def cancel(message):
        raise KeyboardInterrupt(message.secret)

    with pytest.raises(KeyboardInterrupt, match="Yes"):
        reveal(None, BEN, write(ADA, "Yes"), on_message=cancel)
    fractions = []
    reveal(None, BEN, filler(9_000), on_progress=lambda step: fractions.append(step.fraction))
    assert len(set(fractions)) > 4 and fractions == sorted(fractions) and 0.5 < fractions[-1] <= 1


def test_posts_are_found_across_the_edges_of_pages(monkeypatch):
    monkeypatch.setattr(page, "PAGE_STARTS", 50)
    monkeypatch.setattr(page, "MAX_WORDS", 100)
    posts = [write(ADA, str(n), seed=n) for n in range(8)]
    found = reveal(None, BEN, "".join(filler(n, n) + post + "\n" for n, post in enumerate(posts)))
    assert [(m.secret, *m.covers) for m in found.messages] == list(
        zip("01234567", posts, strict=True)
    )


def test_a_finding_beyond_the_budget_is_unconfirmed_until_it_is_selected_alone(monkeypatch):
    monkeypatch.setattr(trial, "TRUSTED_CHECKS", 200)
    recent, old = write(ADA, "new"), write(ADA, "old", today=TODAY - 8 * WEEK, seed=1)
    found = reveal(None, BEN, f"{old}\n{filler(2_000)}{recent}")
    assert [(m.secret, m.unconfirmed) for m in found.messages] == [("old", True), ("new", False)]
    assert not reveal(None, BEN, old).messages[0].unconfirmed


def test_a_repeated_post_is_one_message_and_few_checks(checks):
    post = write(ADA, "Yes")
    assert secrets_in(f"{post}\n" * 1_000) == ["Yes"]
    assert len(checks) < 100


def test_a_cap_on_work_or_memory_is_reported(monkeypatch):
    text = write(ADA, "Yes") + filler(7_000)
    for cap, value, found in (("MOST_WORK", 1, 1), ("MOST_BYTES", 1_000, 0)):
        with monkeypatch.context() as patch:
            patch.setattr(scan, cap, value)
            result = reveal(None, BEN, text)
        assert (len(result.messages), result.stopped_early) == (found, True)


def test_a_thread_joins_in_any_order_and_across_searches():
    [message] = reveal(None, BEN, "\n".join(THREAD[::-1] * 2)).messages
    assert (message.secret, message.covers) == (LONG_SECRET, tuple(THREAD))
    parts = Parts()
    assert reveal(None, BEN, THREAD[2], parts=parts) == NOTHING
    assert reveal(None, BEN, THREAD[0], parts=parts).incomplete[0].missing == (2, 3)
    assert reveal(None, BEN, filler(50), parts=parts) == NOTHING
    assert reveal(None, BEN, THREAD[2], parts=parts).incomplete[0].missing == (2,)
    renamed = replace(BEN, name="Adeline")
    assert reveal(None, renamed, THREAD[1], parts=parts).messages[0].contact == renamed


def test_a_remembered_thread_goes_with_its_contact_or_its_link():
    rest, parts = "\n".join(THREAD[1:]), Parts()
    reveal(None, BEN, THREAD[0], parts=parts)
    erased = replace(BEN, chain=BEN.chain.at(week_of(TODAY) + 1))
    assert reveal(None, erased, rest, parts=parts) == NOTHING
    assert secrets_in(rest, parts=parts) == [LONG_SECRET]
    parts.forget(BEN.key)
    assert reveal(None, BEN, rest, parts=parts) == NOTHING


def test_a_first_part_that_claims_a_thousand_more_starves_nobody(monkeypatch):
    monkeypatch.setattr(scan, "MOST_WORK", 1_000_000)
    keys = WeekKeys(ADA.links.at(week_of(TODAY)).maker)
    claims = [carry(Envelope(keys, Header(0, n, parts=1_024).bits()), seed=n) for n in (5, 6)]
    found = reveal(None, BEN, "\n".join([*claims, *THREAD]))
    assert [message.secret for message in found.messages] == [LONG_SECRET]
    assert [len(thread.missing) for thread in found.incomplete] == [1_023] * 2
    assert found.stopped_early
    monkeypatch.setattr(scan, "MOST_THREADS", 1)
    assert len(reveal(None, BEN, "\n".join(claims)).incomplete) == 1


def test_a_large_body_of_real_text_gives_no_secret(checks):
    pages = sorted((Path(__file__).parents[2] / "docs/guide").glob("*.md"))
    text = "\n".join([*topics.values(), *(page.read_text("utf-8") for page in pages)])[-200_000:]
    contacts = [
        Contact("", key := bytes([n]) * 32, chain=shimer.Chain(60_000, key, b"i" * 32))
        for n in range(10)
    ]
    assert reveal(None, contacts, text) == NOTHING
    assert len(checks) > 15_000


SHAPES = r"""
    import random, resource, sys, time
    import shimer
    from tests.format3.posts import FRIDAY, pair, write
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
    SIZE, dice, (ada, ben) = int(sys.argv[1]), random.Random(0), pair()
    post = write(ada, "Yes", today=FRIDAY)

    def drawn(first, last, gap=""):
        return gap.join(map(chr, dice.choices(range(first, last), k=SIZE // (1 + len(gap)))))

    def differing():
        forms = ["Ana: {} well-\nknown", "| {} :joy: (x) &amp;lt;", "{}AB |'m <i hidden>a</i>"]
        return "\n".join(forms[n % 3].format(f"w{n} a b c d e f") for n in range(SIZE // 30))

    shapes = {
        "one word": lambda: drawn(97, 123),
        "one letter": lambda: "a " * SIZE,
        "Chinese": lambda: drawn(0x4E00, 0xA000),
        "Hangul": lambda: drawn(0xAC00, 0xD7A4, " "),
        "distinct": lambda: "".join(map(chr, range(SIZE))),
        "one post": lambda: f"{post}\n" * (SIZE // len(post)),
        "readings": differing,
    }
    for name in sys.argv[2:] or shapes:
        text = f"{shapes[name]()[: SIZE - len(post) - 1]}\n{post}"
        found = shimer.reveal(None, ben, text)
        assert [message.secret for message in found.messages] == ["Yes"], name
        # The peak that getrusage gives would include that of the process which started this one.
        peak = open("/proc/self/status").read().split("VmHWM:")[1].split()[0]
        print(name, found.stopped_early, time.process_time(), peak)
"""


@pytest.mark.parametrize(("size", "shapes"), [(32_000, []), (1_000_000, ["one post"])])
def test_text_of_any_shape_is_searched_in_bounded_time_and_memory(size, shapes):
    command = [sys.executable, "-c", textwrap.dedent(SHAPES), str(size), *shapes]
    root = Path(__file__).parents[2]
    output = subprocess.run(command, capture_output=True, text=True, check=True, cwd=root).stdout
    assert "True" not in output
    assert int(output.split()[-1]) < 500_000  # KiB
