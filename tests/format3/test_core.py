"""Properties of format 3's table, chains, seal, header and threads."""

import sys
import unicodedata
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shimer.carriers.words import located, words_of
from shimer.envelope.header import MAX_PARTS, Header, check_of, read_header
from shimer.envelope.letter import PADDED_BITS, Letter, padded
from shimer.envelope.seal import MAX_BODY, OVERHEAD, SIZES, UNBOUND, Envelope, unseal
from shimer.errors import ProfileError
from shimer.finding.reading import Reading
from shimer.keys.chain import LAST_WEEK, Chain, day_in, week_of
from shimer.keys.week import WeekKeys

CHAIN = Chain(150, b"m" * 32, b"i" * 32)
KEYS = WeekKeys(CHAIN.maker)
OPENING, OTHER = b"o" * 16, b"p" * 16
TODAY = date(2026, 12, 25)


def bits(least, most):
    sizes = st.integers(least, most)
    return st.builds(
        lambda n, r: f"{r.getrandbits(n):0{n}b}", sizes, st.randoms(use_true_random=True)
    )


def test_case_and_canonical_forms_never_change_words():
    """Each letter and mark that Unicode 3.2 had, and so every Python has, between two letters."""
    old = unicodedata.ucd_3_2_0
    characters = [c for c in map(chr, range(0x3400)) if old.category(c)[0] in "LMN"]
    texts = [f"a{c}b" for c in characters if unicodedata.decomposition(c) or c.swapcase() != c]
    changes = [str.upper, str.lower, str.casefold]
    changes += [
        lambda text, form=form: unicodedata.normalize(form, text) for form in ("NFC", "NFD")
    ]
    assert len(texts) > 2_000
    assert [t for t in texts for change in changes if words_of(change(t)) != words_of(t)] == []


def test_hangul_reads_the_same_composed_or_not():
    text = "".join(map(chr, range(0xAC00, 0xD7A4)))
    assert words_of(text) == words_of(unicodedata.normalize("NFD", text))


def test_no_character_gives_several_words_or_a_word_that_the_digests_could_confuse():
    words = words_of(" ".join(map(chr, range(sys.maxunicode + 1))))
    letters = "".join(words)
    assert "\0" not in letters and letters.encode()  # no lone surrogate
    assert words_of(" ".join(words)) == words


@given(st.text(st.sampled_from("aé'1 .\n中が\u0301\ufe0f\u20e3ﬁ🙂\ud83d"), max_size=30))
def test_every_way_of_taking_words_agrees(text):
    words, reading = list(located(text)), Reading(text)
    assert [word.letters for word in words] == words_of(text)
    assert [word for some in reading.words() for word in some] == words_of(text)
    assert [reading.passage(n, n)[1:] for n in range(len(words))] == [word[1:] for word in words]


def test_a_chain_runs_only_forward():
    assert CHAIN.at(152).at(155) == CHAIN.at(155) != CHAIN.at(154)
    assert CHAIN.at(3) == CHAIN
    links = [link for chain in CHAIN.until(160) for link in (chain.maker, chain.importer)]
    assert len(set(links)) == 22
    assert "mmm" not in repr(CHAIN)


@pytest.mark.parametrize(
    "fields",
    [(-1, b"a" * 32), (LAST_WEEK + 1, b"a" * 32), (1.0, b"a" * 32), (1, b"a"), (1, b"i" * 32)],
)
def test_a_bad_chain_is_refused(fields):
    with pytest.raises(ProfileError):
        Chain(*fields, b"i" * 32)


@given(st.dates(date(2024, 1, 1), date(3000, 1, 1)))
def test_a_week_and_a_weekday_give_back_the_day(day):
    assert day_in(week_of(day), day.weekday()) == day


def test_a_clock_behind_the_oldest_link_writes_under_that_link():
    letter = Letter(CHAIN, "maker", "1", today=date(1999, 1, 1))
    assert (letter.week, letter.whole().keys.link) == (CHAIN.week, CHAIN.maker)
    assert week_of(date.max) == LAST_WEEK


@given(bits(1, MAX_BODY), bits(1, 20), st.integers(0))
def test_a_seal_opens_as_it_was_made_and_in_no_other_way(body, after, place):
    sealed = Envelope(KEYS, body).bits(OPENING, 1)[8:]
    opened = unseal(KEYS, OPENING, UNBOUND, sealed + after)
    assert opened == body.ljust(min(size for size in SIZES if size >= len(body)), "0")
    place %= len(sealed)
    flipped = sealed[:place] + "10"[int(sealed[place])] + sealed[place + 1 :]
    assert unseal(KEYS, OPENING, UNBOUND, flipped + after) is None
    assert unseal(KEYS, OPENING, UNBOUND, sealed[:-1]) is None
    assert unseal(KEYS, OTHER, UNBOUND, sealed) is None
    assert unseal(KEYS, OPENING, OTHER, sealed) is None
    assert unseal(WeekKeys(CHAIN.importer), OPENING, UNBOUND, sealed) is None


def test_every_bit_of_an_envelope_is_even_across_openings():
    envelope = Envelope(KEYS, "0" * 40)
    rows = [envelope.bits(n.to_bytes(16), 8) for n in range(1_000)]
    assert all(430 < column.count("1") < 570 for column in zip(*rows, strict=True))


@given(
    st.integers(0, 6), st.integers(0, 31), st.booleans(), st.booleans(), st.integers(1, MAX_PARTS)
)
def test_a_header_reads_back(weekday, number, second, sided, parts):
    header = Header(weekday, number, second, sided, parts, 201 * (parts > 1))
    assert read_header(header.bits() + "0110") == (header, "0110")


def test_padding_hides_the_length_and_keeps_the_check():
    assert {len(padded("1" * n)) for n in range(PADDED_BITS + 1)} == {PADDED_BITS}
    assert check_of(padded("101")) == check_of("101")


@settings(max_examples=200)
@given(
    bits(1, 2_000), st.lists(st.integers(40, 1_300), max_size=12), st.sampled_from(["maker", None])
)
def test_a_thread_fits_its_rooms_and_joins_to_its_payload(payload, rooms, side):
    letter = Letter(CHAIN, side, payload, today=TODAY)
    if (thread := letter.divided(rooms)) is None:
        # Rounding down to a size loses under 16 bits of each room.
        spare = [min(room - OVERHEAD, MAX_BODY) - 15 for room in rooms]
        header = letter.body_bits(12) - len(payload)
        assert len(rooms) < 2 or min(spare) < header or sum(spare) < letter.body_bits(12)
        return
    envelopes = [thread.first, *thread.later(OPENING)]
    assert all(envelope.size <= room for envelope, room in zip(envelopes, rooms, strict=False))
    bodies = [unseal(e.keys, OPENING, e.binding, e.bits(OPENING, 1)[8:]) for e in envelopes]
    header, first = read_header(bodies[0])
    assert (header.parts, header.check) == (len(envelopes), check_of(payload))
    assert "".join([first, *bodies[1:]]).rstrip("0") == payload.rstrip("0")
    assert len({envelope.binding for envelope in envelopes}) == len(envelopes)


def test_a_payload_too_long_for_one_envelope_has_no_whole_one():
    assert (
        Letter(CHAIN, "maker", "1" * (MAX_BODY - 9), today=TODAY).whole().size
        == OVERHEAD + MAX_BODY
    )
    assert Letter(CHAIN, "maker", "1" * (MAX_BODY - 8), today=TODAY).whole() is None
