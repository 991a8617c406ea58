"""How long an engine takes to start, and the most memory that it holds."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor

import psutil

from benchmarks.engines.fidelity import TEXT
from shimerd.engines import ENGINE_NAMES
from shimerd.models import ModelFile

# Run in a new process, so that imports count. It reports once the first logits are out.
_START = """
import json, pathlib, sys
from shimerd.engines import open_engine
from shimerd.models import ModelFile, ModelInfo
name, path, info, text = json.loads(sys.argv[1])
engine = open_engine(name, ModelFile(ModelInfo(**info), pathlib.Path(path)))
tokens = engine.tokenize(text)
engine.start(tokens[:1])
print(flush=True)
for last in range(16):  # more than the cache of prompts holds, which keeps each one whole
    engine.start([*tokens[:249], last])
engine.branch([tokens[first : first + 8] for first in range(engine.branch_width)])
for _ in range((engine.context_size - 250) // 64):
    engine.append(tokens[:64])
"""


def start(file: ModelFile) -> list[list[str]]:
    rows = []
    for name in ENGINE_NAMES:
        with tempfile.TemporaryDirectory() as caches:
            seconds, sizes = zip(*(start_once(name, file, caches) for _ in range(2)), strict=True)
        figures = [f"{each:.1f}" for each in seconds] + [f"{each / 1e6:.0f}" for each in sizes]
        rows.append([file.name, name, *figures])
    return rows


def start_once(engine: str, file: ModelFile, caches: str) -> tuple[float, int]:
    """Seconds to the first logits, and the peak of resident bytes."""
    job = json.dumps([engine, str(file.path), vars(file.info), TEXT])
    environment = {**os.environ, "SHIMER_MODELS": caches, "NUMBA_CACHE_DIR": caches}
    command = [sys.executable, "-c", _START, job]
    began = time.perf_counter()
    with (
        subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as process,
        ThreadPoolExecutor(1) as pool,
    ):
        peak = pool.submit(_peak_memory, psutil.Process(process.pid))
        assert process.stdout is not None
        process.stdout.readline()
        seconds = time.perf_counter() - began
        if process.wait():
            raise RuntimeError(f"The {engine} engine failed")
        return seconds, peak.result()


def _peak_memory(process: psutil.Process) -> int:
    peak = 0
    with contextlib.suppress(psutil.NoSuchProcess):
        while True:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.01)
    return peak
