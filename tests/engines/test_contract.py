"""What `shimer.Model` and `Engine` promise, asked of both engines alike."""

import re

import numpy as np
import pytest

from shimer.errors import ModelError
from shimerd.engines import ENGINE_NAMES, check_fingerprint, open_engine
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


@pytest.fixture(params=ENGINE_NAMES)
def open_tiny(request, tmp_path, monkeypatch):
    """Opens a random model with a SentencePiece vocabulary, which wants BOS."""
    monkeypatch.setenv("SHIMER_MODELS", str(tmp_path))
    opened = []

    def open_one(**options):
        path = write_tiny(tmp_path / f"{len(opened)}.gguf", **options)
        opened.append(open_engine(request.param, ModelStore().get(str(path))))
        assert opened[-1].name == request.param
        return opened[-1]

    yield open_one
    for engine in opened:
        engine.close()


def same(first, second):
    return first.shape == second.shape and first.tobytes() == second.tobytes()


def run(engine, *batches):
    first = engine.start(engine.tokenize(PROMPT))
    return np.vstack([first, *map(engine.append, batches)])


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
    whole = run(engine, tokens)
    assert same(run(engine, *([token] for token in tokens)), whole)
    assert same(run(engine, tokens[:3], [], tokens[3:]), whole)


@pytest.mark.parametrize("length", [0, 1, 4, 6])
def test_rewinding_is_exact(engine, length):
    tokens = engine.tokenize(TEXT)
    expected = run(engine, tokens)[1 + length :]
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
    ],
)
def test_misuse_is_refused_and_loses_nothing(engine, misuse):
    expected = run(engine, [11, 12])[2:]
    run(engine, [11])
    with pytest.raises(ModelError):
        misuse(engine)
    assert same(engine.append([12]), expected)


def test_tokens_spell_the_text(engine):
    text = " Zoë\0 <|endoftext|> 你好\n"
    assert b"".join(map(engine.token_bytes, engine.tokenize(text))) == text.encode()


def test_what_came_before_does_not_matter(open_tiny):
    fresh, used = open_tiny(), open_tiny()
    prompts = [[n, *range(3, 203), *range(3, 103)] for n in range(10, 22)]
    for prompt in [*prompts, *prompts[::-3]]:
        used.start(prompt)
        used.append([prompt[0]] * 20)
    # One prompt is still cached, one has been dropped, and one only begins as another does.
    for prompt in (prompts[2], prompts[0], prompts[2][:270]):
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
