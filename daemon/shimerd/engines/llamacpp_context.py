"""One model and one sequence inside llama.cpp, with every setting that bears on logits fixed."""

import ctypes
import re
import weakref
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from shimer.errors import ModelError
from shimer.model import Logits

from ..errors import EngineError
from .base import MAX_CONTEXT, Placement, number_setting, thread_count
from .native import last_complaint, llama, load_model, ran_out_of_memory

BATCH = 256
_ALL_LAYERS = 999
_NO_DEVICES = (ctypes.c_void_p * 1)()

State = ctypes.Array[ctypes.c_uint8]


def gpu_status() -> Placement:
    """Where a model would run. It loads none."""
    return _placement(_gpu_layers())


def _gpu_layers() -> int:
    chosen = number_setting("SHIMER_GPU_LAYERS", 0, _ALL_LAYERS)
    if llama.llama_supports_gpu_offload():
        return _ALL_LAYERS if chosen is None else chosen
    if chosen:
        raise EngineError(
            "SHIMER_GPU_LAYERS asks for a GPU, and this build of llama.cpp finds none. "
            "Unset it, or install a GPU build as docs/models.md describes."
        )
    return 0


def _placement(layers: int) -> Placement:
    if not llama.llama_supports_gpu_offload():
        return Placement(False, "CPU (this build of llama.cpp finds no GPU)")
    if not layers:
        return Placement(False, "CPU (SHIMER_GPU_LAYERS is 0)")
    backends = re.findall(r"(\w+) : ", llama.llama_print_system_info().decode())
    names = ", ".join(name for name in backends if name != "CPU")
    share = "all" if layers == _ALL_LAYERS else f"up to {layers}"
    where = f"GPU ({names})" if names else "GPU"
    return Placement(True, f"{where}, {share} layers", names or "GPU")


def _model_params(layers: int) -> llama.llama_model_params:
    params: llama.llama_model_params = llama.llama_model_default_params()
    params.n_gpu_layers = layers
    if layers:
        # Several GPUs would share the layers by the memory that is free at the moment.
        params.split_mode = llama.LLAMA_SPLIT_MODE_NONE
    else:
        # The binding annotates this field as an array, but declares it a bare pointer.
        params.devices = ctypes.addressof(_NO_DEVICES)  # type: ignore[assignment]
    return params


def _context_params(size: int, gpu: bool) -> llama.llama_context_params:
    params: llama.llama_context_params = llama.llama_context_default_params()
    params.n_ctx = size
    params.n_batch = params.n_ubatch = BATCH
    params.n_seq_max = 1
    params.n_threads = params.n_threads_batch = thread_count()
    params.flash_attn_type = llama.LLAMA_FLASH_ATTN_TYPE_DISABLED
    # A sliding window must keep what has left it, or rewinding could not bring that back.
    params.swa_full = True
    # Left on, a GPU build would send large batches to the GPU even in a CPU run.
    params.op_offload = params.offload_kqv = gpu
    params.no_perf = True
    return params


class Context:
    """The native half of the llama.cpp engine. It trusts its caller to check tokens and lengths."""

    def __init__(self, path: Path) -> None:
        layers = _gpu_layers()
        self.placement = _placement(layers)
        with ExitStack() as resources:
            model = load_model(path, _model_params(layers))
            if model is None:
                raise self._failure("load the model")
            resources.callback(llama.llama_model_free, model)
            self.size = min(MAX_CONTEXT, llama.llama_model_n_ctx_train(model) or MAX_CONTEXT)
            context = llama.llama_init_from_model(model, _context_params(self.size, layers > 0))
            if context is None:
                raise self._failure("set up the model")
            resources.callback(llama.llama_free, context)
            memory = llama.llama_get_memory(context)
            if memory is None or llama.llama_model_has_encoder(model):
                raise EngineError(f"{path} is not a model that continues text. Choose another.")
            self._context, self._memory = context, memory
            self._release = weakref.finalize(self, resources.pop_all().close)

    @property
    def is_open(self) -> bool:
        return self._release.alive

    def decode(self, tokens: Sequence[int], row: Logits) -> None:
        """Evaluate up to `BATCH` tokens together, and put the logits that follow them in `row`."""
        array = (llama.llama_token * len(tokens))(*tokens)
        if llama.llama_decode(self._context, llama.llama_batch_get_one(array, len(array))):
            raise self._failure("run the model")
        logits = llama.llama_get_logits_ith(self._context, -1)
        if not logits:
            raise self._failure("run the model")
        ctypes.memmove(row.ctypes.data, logits, row.nbytes)
        if np.isnan(row).any():
            raise ModelError("The model's output is not a number. Choose another model file.")

    def clear(self) -> None:
        """Empty the sequence, and fill its memory with zeros."""
        llama.llama_memory_clear(self._memory, True)

    def save(self) -> State:
        state: State = (ctypes.c_uint8 * llama.llama_state_seq_get_size(self._context, 0))()
        if llama.llama_state_seq_get_data(self._context, state, len(state), 0) != len(state):
            raise self._failure("save its state")
        return state

    def restore(self, state: State) -> None:
        self.clear()
        if not llama.llama_state_seq_set_data(self._context, state, len(state), 0):
            raise self._failure("restore its state")

    def truncate(self, length: int) -> bool:
        """Keep `length` tokens, or return False: recurrent models cannot go back."""
        if not llama.llama_memory_seq_rm(self._memory, 0, length, -1):
            return False
        # Removed tokens are only masked. Going through a saved state zeroes them, so that no
        # kernel can let them touch a later logit.
        state = self.save()
        try:
            self.restore(state)
        finally:
            ctypes.memset(state, 0, len(state))
        return True

    def close(self) -> None:
        self._release()

    def _failure(self, action: str) -> EngineError:
        if not ran_out_of_memory():
            return EngineError(
                f"llama.cpp could not {action} ({last_complaint()}). Fetch the model again, "
                "update llama-cpp-python, or choose another model."
            )
        if not self.placement.gpu:
            return EngineError(
                f"There is too little memory to {action} ({last_complaint()}). "
                "Close other programs, or choose a smaller model."
            )
        return EngineError(
            f"The GPU has too little memory to {action} ({last_complaint()}). Shimer does not "
            "fall back to the CPU, whose logits differ, so that posts would not open. Close other "
            "programs that use the GPU, or make a new contact with a smaller model."
        )
