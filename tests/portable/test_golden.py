"""The pinned logits and the stored covers, on every variant that this computer runs by itself.

This file needs neither llama.cpp nor Linux.
"""

import functools
import json
import os
import platform
import subprocess
import sys
from contextlib import closing

import numpy as np
import pytest

from shimerd.engines.portable import PortableEngine
from shimerd.engines.portable.kernels import layout
from shimerd.engines.portable.reference import reference_logits
from shimerd.engines.portable.weights import load_network
from tests.portable import cover, toys
from tests.portable.golden import (
    ROOT,
    TOYS,
    VECTORS,
    arguments,
    compiled_logits,
    digest,
    expected_report,
    tokens_of,
)
from tests.support.models import gpt2, smollm2

FILES = {"gpt2": gpt2, "smollm2": smollm2}


@functools.cache
def network(name):
    if name in TOYS:
        return toys.network_of(TOYS[name]())
    assert FILES[name]().sha256 == VECTORS[name]["file"]
    return load_network(FILES[name]())


@pytest.fixture
def weights_read_once(monkeypatch):
    """Engines share GPT-2's weights, which are read-only, with the other tests here."""
    monkeypatch.setattr("shimerd.engines.portable.engine.load_network", lambda _: network("gpt2"))


def lesser_processors():
    """Code for these takes other paths than the native code, and runs here too."""
    from llvmlite.binding import get_host_cpu_features

    yield "generic", ""
    if platform.machine() in ("x86_64", "AMD64") and get_host_cpu_features().get("avx512bw"):
        yield "haswell", "+avx2,+fma"


@pytest.mark.parametrize("name", VECTORS)
def test_numpy_reference(name):
    assert digest(reference_logits(network(name), tokens_of(name))) == VECTORS[name]["logits"]


# Each split meets each count of threads on some model.
SPLITS = {"stepwise": [1], "one batch": [1024], "uneven": [3, 17, 1, 8]}
RUNS = [
    (name, split, (1, 2, 5)[(first + second) % 3])
    for first, name in enumerate(VECTORS)
    for second, split in enumerate(SPLITS)
]


@pytest.mark.parametrize(("name", "split", "threads"), RUNS)
def test_native_code(name, split, threads):
    logits = compiled_logits(network(name), tokens_of(name), SPLITS[split], threads)
    assert digest(logits) == VECTORS[name]["logits"]


def test_engine_after_a_cached_prompt(weights_read_once):
    tokens = tokens_of("gpt2")
    with closing(toys.open_toy(gpt2(), vocabulary_size=50257)) as engine:
        engine.start(tokens[:1])
        engine.start(tokens[5:20])
        rows = [engine.start(tokens[:1]), *engine.append(tokens[1:])]
    assert digest(np.array(rows)) == VECTORS["gpt2"]["logits"]


@pytest.mark.parametrize(("batch", "threads"), [(1, 2), (7, 5), (layout.BATCH, 1)])
def test_the_stored_covers_open(batch, threads, weights_read_once, monkeypatch):
    monkeypatch.setattr(layout, "BATCH", batch)
    monkeypatch.setenv("SHIMER_THREADS", str(threads))
    assert cover.read_stored_covers(gpt2()) == [cover.SECRET] * 2


def test_the_reference_gives_every_row_that_opens_the_stored_cover(weights_read_once):
    sequences = []

    class Watched(PortableEngine):
        def start(self, prompt):
            sequences.append((list(prompt), [row := super().start(prompt)]))
            return row

        def append(self, tokens):
            sequences[-1][0].extend(tokens)
            sequences[-1][1].extend(rows := super().append(tokens))
            return rows

    assert cover.read_stored_covers(gpt2(), Watched, versions=[1]) == [cover.SECRET]
    assert len(sequences) == 2  # the style's and the compressor's
    for tokens, rows in sequences:
        assert np.array_equal(reference_logits(network("gpt2"), tokens)[-len(rows) :], rows)


@pytest.mark.parametrize(("processor", "features"), list(lesser_processors()))
def test_code_for_a_lesser_processor(processor, features):
    settings = {"NUMBA_CPU_NAME": processor, "NUMBA_CPU_FEATURES": features}
    files = {name: file() for name, file in FILES.items()}
    command = [sys.executable, "-m", "tests.portable.golden", *arguments(files, with_toys=True)]
    report = json.loads(subprocess.check_output(command, cwd=ROOT, env=os.environ | settings))
    assert report == expected_report(platform.machine(), processor, files, with_toys=True)
