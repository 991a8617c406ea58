"""A writer's predictions against the plain engine's logits, what it evaluates, and where."""

import random
from contextlib import closing

import numpy as np
import pytest
import scipy
from gguf import TokenType

import shimer
from shimer.envelope.packing.tables import language
from shimer.errors import ModelError
from shimer.writer import MAX_BEAMS, Path
from shimerd.engines import open_engine
from shimerd.engines.llamacpp import tree
from shimerd.engines.logits import likeliest
from shimerd.engines.native import llama
from shimerd.engines.writer import open_writer
from shimerd.errors import EngineError
from tests.engines.beams import KINDS, check_beams, grown

PROMPT = tuple(range(10, 30))


def check(writer, engine, paths):
    predictions = list(writer.predict(PROMPT, paths))
    assert [index for index, _ in predictions] == [
        index for index, path in enumerate(paths) for _ in range(path.wanted)
    ]
    expected = []
    for path in paths:
        engine.start(PROMPT)
        expected += list(
            scipy.special.log_softmax(engine.append(path.tokens)[-path.wanted :], axis=1)
        )
    assert np.abs(np.array([row for _, row in predictions]) - expected).max() < 0.1


def branches(rng, trunk, count):
    ends = [tuple(rng.choices(range(3, 250), k=rng.randint(1, 3))) for _ in range(count)]
    return [
        Path(trunk[: rng.randrange(len(trunk))] + end, rng.randint(1, len(end))) for end in ends
    ]


@pytest.mark.parametrize(("kind", "portable"), KINDS)
def test_predictions_are_right_whatever_came_before(tiny, kind, portable, monkeypatch):
    monkeypatch.setattr(tree, "_CELLS", 256)  # so that both cells and sequences run out
    monkeypatch.setattr(tree, "_SEQUENCES", 70)
    file, rng = tiny(**kind), random.Random(1)
    trunk = tuple(rng.choices(range(3, 250), k=70))
    with (
        closing(open_writer(file, portable=portable)) as writer,
        closing(open_engine("portable" if portable and not kind else "llama.cpp", file)) as engine,
    ):
        check(writer, engine, [Path(trunk, 70)])
        first = branches(rng, trunk, 100)
        check(writer, engine, first)
        check(writer, engine, [Path((*path.tokens, 7)) for path in first[-20:] * 2])
        abandoned = writer.predict(PROMPT, first)
        next(abandoned)
        abandoned.close()
        check(writer, engine, first[:10])
        writer.forget()
        check(writer, engine, first[:10])


@pytest.mark.parametrize("portable", [True, False])
def test_shared_tokens_are_evaluated_once_and_only_the_prompt_outlasts_forget(tiny, portable):
    trunk = tuple(range(50, 90))
    with closing(open_writer(tiny(), portable=portable)) as writer:

        def spent(paths):
            before = writer.evaluated
            list(writer.predict(PROMPT, paths))
            return writer.evaluated - before

        assert spent([Path(trunk, 40)]) == 1 + len(PROMPT) + 40
        assert spent([Path((*trunk[:at], 5)) for at in range(30)]) == 30
        assert spent([Path((*trunk[:at], 5, 6, 7), 2) for at in range(30)]) == 60
        writer.forget()
        assert spent([Path(trunk)]) == 40


def test_all_layers_go_to_the_gpu(tiny, gpu_build):
    with closing(open_writer(tiny())) as writer:
        assert writer.placement.description == "GPU (CUDA), all layers"
        assert gpu_build[-2].n_gpu_layers > 100
        assert gpu_build[-1].offload_kqv


@pytest.mark.parametrize(("kind", "portable"), KINDS)
def test_beams_are_right_and_cost_one_batch_a_step(tiny, kind, portable, monkeypatch):
    monkeypatch.setattr(tree, "_CELLS", 512)  # too few, unless dead beams are freed
    batches, decode = [], llama.llama_decode
    file, rng = tiny(**kind), random.Random(2)
    with (
        closing(open_writer(file, portable=portable)) as writer,
        closing(open_engine("portable" if portable and not kind else "llama.cpp", file)) as engine,
    ):
        monkeypatch.setattr(llama, "llama_decode", lambda *call: batches.append(1) or decode(*call))
        beams = [()]
        check_beams(writer, engine, PROMPT, beams)
        for step in range(60):
            beams, before = grown(rng, beams), writer.evaluated
            batches.clear()
            writer.likeliest(PROMPT, beams, 4)
            assert writer.evaluated - before == len(beams) == MAX_BEAMS
            assert len(batches) == (0 if portable and not kind else 1)
            if step % 20 == 19:
                beams = grown(rng, beams)
                check_beams(writer, engine, PROMPT, beams)
        # A redo goes back further than a window reaches, and its beams share their beginning.
        beams, before = grown(rng, [beams[0][:25]]), writer.evaluated
        check_beams(writer, engine, PROMPT, beams)
        assert writer.evaluated - before <= 25 + MAX_BEAMS
        check_beams(writer, engine, PROMPT, [(), *grown(rng, beams, 40), beams[0], (), beams[0]])


def test_on_a_gpu_every_step_has_the_same_size(tiny, gpu_build):
    file, rng, beams = tiny(), random.Random(4), [()]
    with closing(open_writer(file)) as writer, closing(open_engine("llama.cpp", file)) as engine:
        list(writer.prepare(PROMPT))
        for count in (8, 3, 5, 1, 8):
            before = writer.evaluated
            check_beams(writer, engine, PROMPT, beams := grown(rng, beams, count))
            assert writer.evaluated - before == 8


@pytest.mark.parametrize(("kind", "portable"), KINDS)
def test_a_prompt_can_be_stopped_resumed_changed_and_wiped(tiny, kind, portable):
    file, prompt = tiny(**kind), tuple(random.Random(3).choices(range(3, 250), k=300))
    with (
        closing(open_writer(file, portable=portable)) as writer,
        closing(open_engine("portable" if portable and not kind else "llama.cpp", file)) as engine,
    ):

        def spent(prompt):
            before = writer.evaluated
            check_beams(writer, engine, prompt, [(), (5,)])
            return writer.evaluated - before - 1

        assert 0 < next(writer.prepare(prompt)) < 1
        assert 0 < writer.evaluated < 300
        writer.forget()
        assert list(writer.prepare(prompt))[-1] == 1
        assert writer.evaluated == 301
        writer.forget()
        assert spent(prompt) == 0
        assert spent((*prompt[:200], 9, 9)) == (203 if kind else 2)
        writer.forget_prompt()
        assert spent(prompt) == 301


def test_a_failed_batch_says_what_to_do_and_spoils_no_later_one(tiny, monkeypatch):
    file = tiny()
    with (
        closing(open_writer(file, portable=False)) as writer,
        closing(open_engine("llama.cpp", file)) as engine,
    ):
        writer.likeliest(PROMPT, [(5,), (6,)], 4)
        with monkeypatch.context() as patch, pytest.raises(EngineError, match="another model"):
            patch.setattr(llama, "llama_decode", lambda *_: -3)
            writer.likeliest(PROMPT, [(5, 7), (5, 8)], 4)
        check_beams(writer, engine, PROMPT, [(5, 7), (5, 8)])


@pytest.mark.parametrize(("size", "count"), [(128_256, 64), (50_257, 1), (997, 300), (5, 9)])
def test_the_quick_search_finds_exactly_the_likeliest(size, count):
    rows = np.random.default_rng(size).normal(0, 3, (3, size)).astype(np.float32)
    rows[1, -1], rows[2, : size // 2] = 99, -np.inf
    found = likeliest(rows, count)
    best = -np.sort(-rows)[:, :count]
    assert np.array_equal(np.take_along_axis(rows, found.tokens, 1), best)
    assert np.allclose(found.log_probabilities, scipy.special.log_softmax(best, axis=1), atol=1e-4)
    rows[0, 0] = np.nan
    with pytest.raises(ModelError, match="not a number"):
        likeliest(rows, count)


@pytest.mark.parametrize("portable", [True, False])
def test_misuse_is_refused_before_it_reaches_native_code(tiny, portable):
    writer = open_writer(tiny(), portable=portable)
    for path in (Path(()), Path((5,), 2), Path((10**6,)), Path((5,) * writer.context_size)):
        with pytest.raises(ModelError):
            writer.predict(PROMPT, [path])
    for beams in ([], [(-1,)], [(5,) * writer.context_size]):
        with pytest.raises(ModelError):
            writer.likeliest(PROMPT, beams, 4)
    writer.close()
    writer.close()
    with pytest.raises(ModelError, match="closed"):
        writer.predict(PROMPT, [Path((5,))])


@pytest.mark.parametrize("kind", [kind for kind, _ in KINDS if kind], ids=str)
def test_a_post_on_topic_and_its_redo_open_whatever_kind_of_model_wrote_them(tiny, kind):
    words = [word.title() for word in language("en").words.words[100:1600] if len(word) > 3]
    tokens = {f"▁{word}{'.' * (at % 3 == 0)}": TokenType.NORMAL for at, word in enumerate(words)}
    ana, bo = (shimer.Contact("", bytes(range(32)), side=side) for side in ("maker", "importer"))
    with closing(open_writer(tiny(tokens=tokens, wordy=True, **kind))) as writer:
        draft = shimer.TopicDraft(ana, "Noon", writer=writer)
        posts = [draft.posts[0].text]
        writer.forget()
        draft.redo(1)
        posts += draft.take()
    assert posts[0] != posts[1]
    for post in posts:
        assert [each.secret for each in shimer.reveal(None, [bo], post).messages] == ["Noon"]
