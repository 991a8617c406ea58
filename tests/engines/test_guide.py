"""A guide's scores against the plain engine's logits, its prompt, and where it runs."""

from contextlib import closing

import numpy as np
import pytest
import scipy

from shimerd.engines import open_engine
from shimerd.engines.guide import Brief, GuideModel
from shimerd.engines.native import llama
from shimerd.errors import ModelMissingError
from shimerd.models import ModelStore
from shimerd.service.guides import Guides
from shimerd.service.models import Models

KINDS = [{}, {"architecture": "gemma3", "window": 128}, {"architecture": "mamba"}]


@pytest.fixture(scope="module")
def guides(gpt2_file):
    with closing(Guides(Models(ModelStore(gpt2_file.path.parent)))) as opened:
        yield opened


@pytest.fixture
def batches(monkeypatch):
    """The size of each batch that llama.cpp is given."""
    sizes, decode = [], llama.llama_decode
    monkeypatch.setattr(
        llama, "llama_decode", lambda *call: sizes.append(call[1].n_tokens) or decode(*call)
    )
    return sizes


def likelihood(engine, prompt, text):
    tokens = engine.tokenize(" " + text.lstrip()) if text else []
    rows = np.vstack([engine.start(prompt[1:]), engine.append(tokens)])
    return scipy.special.log_softmax(rows, axis=1)[range(len(tokens)), tokens].sum()


@pytest.mark.parametrize("kind", KINDS)
def test_scores_are_log_likelihoods_whatever_came_before(tiny, kind):
    file = tiny(**kind)
    options = [" cd", "b c", ".", "", *(f" x{n}y" for n in range(15))]
    drafts = [f"{letter} a" * length for length in (1, 2, 3, 4) for letter in "cde"]
    with closing(GuideModel(file.path)) as guide, closing(open_engine("llama.cpp", file)) as engine:
        for brief, befores in ((Brief(), ["", *drafts, "c a"]), (Brief(about="cats"), ["c a"])):
            prompt = guide.prompt(brief)
            for before in befores:
                wholes = np.array([likelihood(engine, prompt, before + each) for each in options])
                expected = wholes - likelihood(engine, prompt, before)
                assert guide.score(brief, before, options) == pytest.approx(expected, abs=0.1)
        assert guide.score(Brief(), "c", []) == []


def test_drafts_that_grow_in_turn_cost_only_their_new_tokens(tiny, batches):
    with closing(GuideModel(tiny().path)) as guide:
        for length in range(1, 12):
            for letter in "cde":
                batches.clear()
                guide.score(Brief(), letter * 3 * length, ["xyz", "zyx", "yy"])
                assert length == 1 or batches == [3, 5]


@pytest.mark.parametrize("context", [64, 4096])
def test_nothing_is_too_long(tiny, context):
    brief = Brief(("é" * 5000,) * 500, "about " * 9000, "\0\ud800 post\n" * 9000)
    with closing(GuideModel(tiny(context=context).path)) as guide:
        assert len(guide.prompt(brief)) <= min(context // 2, 512)
        for letter in "cdefg":
            scores = guide.score(brief, letter * 3000, [" x" * 2000, " y", *[" z" * 40] * 8])
            assert len(scores) == 10 and -np.inf < scores[0] < scores[1] < 0


def test_the_subject_the_post_and_own_posts_each_sway_the_guide(guides):
    def lean(**brief):
        dog, train = guides.open("gpt2", **brief).score("I really like", [" dogs", " trains"])
        return dog - train

    plain = lean()
    assert lean(about="Railways and trains") < plain - 1
    assert lean(replying_to="Who else here loves trains?") < plain - 1
    assert lean(samples=["Trains are great.", "I ride trains daily."]) < plain - 1


def test_sense_scores_above_nonsense(guides):
    sense, nonsense = guides.open("gpt2").score("We went to", [" the beach", " beach the"])
    assert nonsense + 3 < sense < 0


def test_a_guide_outlives_forgetting_and_another_model(tiny, tmp_path, batches):
    with closing(Guides(Models(ModelStore(tmp_path)))) as guides:
        guide = guides.open(str(tiny().path), about="private")
        scores = guide.score("c", [" d"])
        guides.forget()
        batches.clear()
        assert guide.score("c", [" d"]) == pytest.approx(scores)
        assert sum(batches) > 100  # the prompt was gone
        assert guides.open(str(tiny(seed=1).path)).score("c", [" d"]) != pytest.approx(scores)
        assert guide.score("c", [" d"]) == pytest.approx(scores)
        with pytest.raises(ModelMissingError, match="model pull"):
            guides.open("qwen3-0.6b")


@pytest.mark.parametrize(("fitting", "where"), [(999, "all layers"), (12, "up to 12"), (0, "CPU")])
def test_a_guide_takes_as_much_of_the_gpu_as_it_can(tiny, gpu_build, monkeypatch, fitting, where):
    set_up = llama.llama_init_from_model
    monkeypatch.setattr(
        llama,
        "llama_init_from_model",
        lambda *call: set_up(*call) if gpu_build[-1].n_gpu_layers <= fitting else None,
    )
    with closing(GuideModel(tiny().path)) as guide:
        assert where in guide.placement.description
        assert gpu_build[-2].n_gpu_layers == fitting
        assert guide.score(Brief(), "c", [" d"])[0] < 0
