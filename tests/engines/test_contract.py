"""What `shimer.Model` and `Engine` promise, asked of both engines alike."""

import functools
import re
from random import Random

import numpy as np
import pytest

from shimer.errors import ModelError
from shimerd.engines import ENGINE_NAMES, check_fingerprint, open_engine, prompts
from shimerd.engines.base import thread_count
from shimerd.errors import EngineError, FingerprintError
from shimerd.models import ModelStore
from tests.support.tiny_gguf import write_tiny

PROMPT = "Monday, Tuesday, Wednesday,"
TEXT = " Thursday and then a long weekend at the lake."


@pytest.fixture(params=["portable", "llamacpp"])
def engine(request):
    """GPT-2."""
    return request.getfixturevalue(request.param)


_PLAIN = {name: (name, {}) for name in ENGINE_NAMES}
_OTHER_KINDS = {
    "window": ("llama.cpp", {"architecture": "gemma3", "window": 128}),
    "recurrent": ("llama.cpp", {"architecture": "mamba"}),
    # Its window spans the context; the portable engine refuses any that would slide.
    "portable-window": ("portable", {"window": 4096}),
}
_KINDS = _PLAIN | _OTHER_KINDS


@pytest.fixture(params=_KINDS)
def open_tiny(request, tmp_path, monkeypatch):
    """Opens a random model with a SentencePiece vocabulary, which wants BOS."""
    monkeypatch.setenv("SHIMER_MODELS", str(tmp_path))
    name, kind = _KINDS[request.param]
    opened = []

    def open_one(**options):
        path = write_tiny(tmp_path / f"{len(opened)}.gguf", **kind, **options)
        opened.append(open_engine(name, ModelStore().get(str(path))))
        assert opened[-1].name == name
        return opened[-1]

    yield open_one
    for engine in opened:
        engine.close()


def same(first, second):
    return first.shape == second.shape and first.tobytes() == second.tobytes()


def run(engine, *batches):
    first = engine.start(engine.tokenize(PROMPT))
    return np.vstack([first, *map(engine.append, batches)])


@functools.cache
def in_one_call(engine, *tokens):
    """What several tests expect. llama.cpp takes a while over each of GPT-2's tokens."""
    return run(engine, list(tokens))


def test_logits_are_the_models(engine):
    first = engine.start(engine.tokenize(PROMPT))
    rows = engine.append(engine.tokenize(" Thursday,"))
    assert (first.dtype, rows.dtype) == (np.float32, np.float32)
    assert (first.shape, rows.shape) == ((50257,), (2, 50257))
    assert (engine.vocabulary_size, engine.context_size) == (50257, 1024)
    best = [engine.token_bytes(int(row.argmax())) for row in (first, *rows)]
    assert best == [b" Thursday", b",", b" Friday"]


def test_the_division_among_calls_does_not_matter(engine):
    tokens = engine.tokenize(TEXT)
    whole = in_one_call(engine, *tokens)
    assert same(run(engine, *([token] for token in tokens)), whole)
    assert same(run(engine, tokens[:3], [], tokens[3:]), whole)


@pytest.mark.parametrize("length", [0, 1, 4, 6])
def test_rewinding_is_exact(engine, length):
    tokens = engine.tokenize(TEXT)
    expected = in_one_call(engine, *tokens)[1 + length :]
    run(engine, tokens[:length], [500] * (6 - length))
    engine.rewind(length)
    assert same(engine.append(tokens[length:]), expected)


def test_arrays_stay_valid_after_later_calls(engine):
    arrays = [engine.start(engine.tokenize(PROMPT)), engine.append([11]), engine.append([12, 13])]
    copies = [array.copy() for array in arrays]
    engine.start([14])
    engine.append([15, 16])
    engine.forget()
    assert all(map(same, arrays, copies))


def test_forgetting_ends_the_sequence_and_changes_no_logit(engine):
    expected = run(engine, [11, 12])
    engine.forget()
    with pytest.raises(ModelError):
        engine.append([13])
    with pytest.raises(ModelError):
        engine.rewind(1)
    assert same(run(engine, [11, 12]), expected)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda engine: engine.append([12, 50257]),
        lambda engine: engine.append([-1]),
        lambda engine: engine.append([12] * 1024),
        lambda engine: engine.start([]),
        lambda engine: engine.start([50257]),
        lambda engine: engine.start([12] * 1025),
        lambda engine: engine.rewind(2),
        lambda engine: engine.rewind(-1),
        lambda engine: engine.token_bytes(-1),
        lambda engine: engine.branch([[12], []]),
        lambda engine: engine.branch([[12], [12, 50257]]),
        lambda engine: engine.branch([[12] * 1024]),
    ],
)
def test_misuse_is_refused_and_loses_nothing(engine, misuse):
    expected = in_one_call(engine, 11, 12)[2:]
    run(engine, [11])
    with pytest.raises(ModelError):
        misuse(engine)
    assert same(engine.append([12]), expected)


def test_tokens_spell_the_text(engine):
    text = " Zoë\0 <|endoftext|> 你好\n"
    assert b"".join(map(engine.token_bytes, engine.tokenize(text))) == text.encode()


def test_branches_give_the_bits_of_appending(engine):
    tokens = engine.tokenize(TEXT)
    paths = [tokens[:5], [*tokens[:3], 500], tokens[:2], [501], tokens[:5]]
    expected = np.stack([run(engine, path)[-1] for path in paths])
    assert same(engine.branch(paths), expected)
    assert engine.branch([]).shape == (0, 50257)
    # That left the prompt alone in the sequence.
    assert same(engine.append([501]), expected[3:4])


def test_any_run_of_calls_gives_the_bits_of_a_first_evaluation(open_tiny):
    used, fresh, random = open_tiny(), open_tiny(), Random(1)

    def expected(prompt, path):
        fresh.forget_prompts()
        fresh.start(prompt)
        return fresh.append(path)[-1]

    def some(most):
        return [random.randrange(3, 9) for _ in range(random.randint(1, most))]

    for prompt in ([*range(3, 203)], [7] * 120, [*range(3, 203)]):
        used.start(prompt)
        known, appended = [some(30)], []
        for _ in range(25):
            action = random.choice(["branch", "branch", "append", "rewind", "start", "forget"])
            if action == "branch":
                stems = random.choices(known[-8:], k=random.randint(1, 4))
                paths = [stem[: len(stem) - random.choice([0, 0, 3])] + some(2) for stem in stems]
                rows = used.branch(paths)
                assert same(rows, np.stack([expected(prompt, path) for path in paths]))
                known, appended = known + paths, []
            elif action in ("append", "rewind"):
                if action == "rewind":
                    del appended[random.randint(0, len(appended)) :]
                    used.rewind(len(appended))
                appended += (tokens := some(12))
                assert same(used.append(tokens)[-1], expected(prompt, appended))
            else:
                if action == "forget":
                    used.forget()
                used.start(prompt)
                appended = []


def test_rewinding_twice_far_past_a_window_is_exact(open_tiny):
    tiny, tokens = open_tiny(), [*range(3, 203)]
    tiny.start(tokens)
    rows = tiny.append(tokens)
    for length in (190, 20, 1):
        tiny.rewind(length)
        assert same(tiny.append(tokens[length : length + 5]), rows[length : length + 5])


def test_more_paths_than_an_engine_remembers(open_tiny):
    tiny = open_tiny(context=100)
    paths = [[first, *range(3, 70)] for first in (5, 6, 7)]
    tiny.start([4])
    rows = tiny.branch(paths)
    for path, row in zip(paths, rows, strict=True):
        tiny.start([4])
        assert same(tiny.append(path)[-1], row)
    assert same(tiny.branch(paths[::-1]), rows[::-1])


def test_prompts_are_bounded_in_bytes_and_wiped_when_they_go(open_tiny, monkeypatch):
    monkeypatch.setattr(prompts, "MESSAGES", "ab a")
    tiny = open_tiny()
    saved, compressor = tiny._prompts.saved, tiny.tokenize("ab a")
    tiny.start(compressor)
    first = tiny.start([3] * 40)
    oldest = saved[1, *[3] * 40]
    monkeypatch.setattr(prompts, "MAX_BYTES", saved[1, *compressor].size + 3 * oldest.size)
    for token in range(4, 50):
        tiny.start([token] * 40)
    assert list(saved) == [(1, *compressor), *((1, *[token] * 40) for token in (47, 48, 49))]
    gone = [oldest, *saved.values()]
    tiny.forget_prompts()
    assert not saved
    assert not any(array.any() for each in gone for array in (each.row, *each.state))
    assert same(tiny.start([3] * 40), first)


def test_what_came_before_does_not_matter(open_tiny, monkeypatch):
    monkeypatch.setattr(prompts, "MAX_BYTES", 1 << 20)
    fresh, used = open_tiny(), open_tiny()
    long = [[n, *range(3, 203), *range(3, 103)] for n in range(10, 22)]
    for prompt in [*long, *long[::-3]]:
        used.start(prompt)
        used.append([prompt[0]] * 20)
    # One prompt is still cached, one has been dropped, and one only begins as another does.
    for prompt in (long[2], long[0], long[2][:270]):
        assert same(used.start(prompt), fresh.start(prompt))
        assert same(used.append([5, 6]), fresh.append([5, 6]))


@pytest.mark.parametrize(("trained", "usable"), [(4096, 1023), (100, 99)])
def test_the_context_is_capped_and_can_be_filled(open_tiny, trained, usable):
    tiny = open_tiny(context=trained)
    assert tiny.context_size == usable
    tiny.start([5] * (usable - 3))
    rows = tiny.append([6, 7, 8])
    with pytest.raises(ModelError):
        tiny.append([9])
    tiny.rewind(1)
    assert same(tiny.append([7, 8]), rows[1:])


def test_a_model_that_wants_bos_needs_no_prompt(open_tiny):
    tiny = open_tiny()
    assert not same(tiny.start([]), tiny.start([1]))


def test_reading_the_fingerprint_keeps_the_sequence(open_tiny):
    tiny = open_tiny()
    expected = run(tiny, [11, 12])[2:]
    run(tiny, [11])
    assert re.fullmatch("[0-9a-f]{16}", tiny.fingerprint)
    assert same(tiny.append([12]), expected)
    check_fingerprint(open_tiny(), tiny.fingerprint)
    with pytest.raises(FingerprintError, match=r"processor.*--engine portable"):
        check_fingerprint(tiny, "0" * 16)


def test_a_closed_engine_refuses_work(open_tiny):
    tiny = open_tiny()
    tiny.start([5])
    tiny.close()
    tiny.close()
    for use in (lambda: tiny.start([5]), lambda: tiny.append([5]), lambda: tiny.tokenize("a")):
        with pytest.raises(ModelError):
            use()


def test_an_unknown_engine_is_refused(gpt2_file):
    with pytest.raises(EngineError, match=r"portable or llama\.cpp"):
        open_engine("llama", gpt2_file)


def test_threads_follow_the_setting(monkeypatch):
    monkeypatch.setenv("SHIMER_THREADS", "13")
    assert thread_count() == 13
    monkeypatch.delenv("SHIMER_THREADS")
    assert 1 <= thread_count() <= 8
    for bad in ("0", "-1", "two", "1.5"):
        monkeypatch.setenv("SHIMER_THREADS", bad)
        with pytest.raises(EngineError, match="SHIMER_THREADS"):
            thread_count()
