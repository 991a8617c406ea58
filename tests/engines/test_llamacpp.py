"""What is particular to the llama.cpp engine.

No test here has a GPU. Those that pretend to check the settings that llama.cpp is given.
"""

import os
import subprocess
import sys

import numpy as np
import pytest

from shimerd.engines import Placement, llamacpp_context, native
from shimerd.engines.llamacpp import LlamaCppEngine, gpu_status
from shimerd.engines.native import llama
from shimerd.errors import BadModelError, EngineError
from shimerd.models import ModelStore
from tests.support.tiny_gguf import write_tiny


@pytest.fixture(autouse=True)
def default_layers(monkeypatch):
    monkeypatch.delenv("SHIMER_GPU_LAYERS", raising=False)


@pytest.fixture
def tiny(tmp_path):
    def make(**options):
        path = write_tiny(tmp_path / f"{len(os.listdir(tmp_path))}.gguf", **options)
        return ModelStore(tmp_path).get(str(path))

    return make


@pytest.fixture
def gpu_build(monkeypatch):
    """Pretend that there is a GPU, and collect the settings of each model and context."""
    settings = []

    def spy(function):
        return lambda subject, params: settings.append(params) or function(subject, params)

    monkeypatch.setattr(llama, "llama_supports_gpu_offload", lambda: True)
    monkeypatch.setattr(llama, "llama_print_system_info", lambda: b"CUDA : A = 1 | CPU : B = 1 |")
    monkeypatch.setattr(llamacpp_context, "load_model", spy(native.load_model))
    monkeypatch.setattr(llama, "llama_init_from_model", spy(llama.llama_init_from_model))
    return settings


def test_a_fresh_process_with_other_threads_has_the_same_fingerprint(llamacpp, gpt2_file):
    code = (
        "import sys\nfrom shimerd.engines import open_engine\n"
        "from shimerd.models import ModelStore\n"
        "print(open_engine('llama.cpp', ModelStore().get(sys.argv[1])).fingerprint)"
    )
    threads = "2" if os.environ.get("SHIMER_THREADS") == "1" else "1"
    result = subprocess.run(
        [sys.executable, "-c", code, gpt2_file.path],
        # Threads that spin while they wait crawl on a busy machine.
        env=os.environ | {"SHIMER_THREADS": threads, "OMP_WAIT_POLICY": "passive"},
        capture_output=True,
        text=True,
    )
    assert (result.stdout.strip(), result.stderr) == (llamacpp.fingerprint, "")


def test_the_fingerprint_notices_other_arithmetic(tiny, monkeypatch):
    file = tiny()
    usual = LlamaCppEngine(file).fingerprint
    monkeypatch.setattr(
        llama, "LLAMA_FLASH_ATTN_TYPE_DISABLED", llama.LLAMA_FLASH_ATTN_TYPE_ENABLED
    )
    assert LlamaCppEngine(file).fingerprint != usual


def test_another_quantization_and_architecture_runs(smollm2_file):
    engine = LlamaCppEngine(smollm2_file)
    row = engine.start(engine.tokenize("The capital of France is"))
    assert engine.token_bytes(int(row.argmax())) == b" Paris"
    assert engine.context_size == 1024


def test_a_recurrent_model_rewinds_exactly(tiny):
    engine = LlamaCppEngine(tiny(architecture="mamba"))
    engine.start([5, 6, 7])
    rows = engine.append([8, 9, 10, 11])
    engine.rewind(2)
    assert np.array_equal(engine.append([10, 11]), rows[2:])


def test_a_cached_prompt_is_not_evaluated_again(tiny, monkeypatch):
    engine = LlamaCppEngine(tiny())
    engine.start([5, 6])
    engine.start([7, 8])
    engine.forget()
    monkeypatch.setattr(llama, "llama_decode", lambda *_: pytest.fail("evaluated again"))
    assert engine.start([5, 6]).shape == (engine.vocabulary_size,)


def test_after_forgetting_llama_cpp_holds_the_same_whatever_the_secret_was(tiny):
    def remains(secret, forget):
        engine.start([5, 6])
        engine.append(secret)
        if forget:
            engine.forget()
        logits = llama.llama_get_logits_ith(engine._context._context, -1)
        return logits[: engine.vocabulary_size], bytes(engine._context.save())

    engine = LlamaCppEngine(tiny())
    assert remains([7, 8, 9], forget=False) != remains([10, 11], forget=False)
    assert remains([7, 8, 9], forget=True) == remains([10, 11], forget=True)


def test_an_unknown_architecture_is_named(tiny):
    with pytest.raises(BadModelError, match="novel"):
        LlamaCppEngine(tiny(architecture="novel"))


def test_a_gpu_build_gets_every_layer_and_fixed_settings(tiny, gpu_build):
    engine = LlamaCppEngine(tiny())
    model, context = gpu_build
    assert engine.placement == gpu_status()
    assert engine.placement == Placement(True, "GPU (CUDA), all layers", "CUDA")
    assert (model.n_gpu_layers, model.split_mode) == (999, llama.LLAMA_SPLIT_MODE_NONE)
    assert (context.n_ctx, context.n_batch, context.n_ubatch) == (1024, 256, 256)
    assert context.flash_attn_type == llama.LLAMA_FLASH_ATTN_TYPE_DISABLED
    assert context.op_offload and context.offload_kqv


def test_a_cpu_run_on_a_gpu_build_sends_nothing_to_the_gpu(tiny, gpu_build, monkeypatch):
    monkeypatch.setenv("SHIMER_GPU_LAYERS", "0")
    engine = LlamaCppEngine(tiny())
    model, context = gpu_build
    assert not (engine.placement.gpu or model.n_gpu_layers)
    assert not (context.op_offload or context.offload_kqv)


def test_a_full_gpu_is_an_error_and_nothing_else_is_tried(tiny, gpu_build, monkeypatch):
    def out_of_memory(*_):
        native._log_callback(4, b"cudaMalloc failed: out of memory\n", None)

    monkeypatch.setattr(llama, "llama_init_from_model", out_of_memory)
    with pytest.raises(EngineError, match=r"GPU has too little memory.*not fall back"):
        LlamaCppEngine(tiny())
    assert len(gpu_build) == 1


def test_asking_for_a_gpu_that_is_not_there_is_an_error(tiny, monkeypatch):
    monkeypatch.setattr(llama, "llama_supports_gpu_offload", lambda: False)
    assert not gpu_status().gpu
    monkeypatch.setenv("SHIMER_GPU_LAYERS", "10")
    with pytest.raises(EngineError, match="finds none"):
        LlamaCppEngine(tiny())
