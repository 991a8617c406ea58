"""Computes what the vectors pin, on whichever processor runs it, without pytest or llama.cpp.

python -m tests.portable.golden [toys] [gpt2=PATH] [smollm2=PATH]
"""

import hashlib
import itertools
import json
import os
import platform
import sys
from pathlib import Path

import gguf
import numpy as np

from shimerd.engines.portable import encodings, self_check
from shimerd.engines.portable.architecture import ARCHITECTURES
from shimerd.engines.portable.kernels.runner import Runner
from shimerd.engines.portable.reference import reference_logits
from shimerd.engines.portable.weights import load_network
from shimerd.models import ModelFile, ModelInfo
from tests.portable import cover, toys

ROOT = Path(__file__).resolve().parents[2]
VECTORS = json.loads((ROOT / "tests" / "vectors" / "logits.json").read_bytes())
TOYS = {
    **{f"toy-{name}": lambda name=name: toys.toy(name) for name in ARCHITECTURES},
    "full-context": toys.full_context,
    "widest": toys.widest,
    "longest": toys.longest,
}


def tokens_of(name):
    vector = VECTORS[name]
    return [int(token) for token in vector["tokens"].split()] * vector.get("repeat", 1)


def pinned_file(name, path):
    return ModelFile(ModelInfo(name, VECTORS[name]["file"], path.stat().st_size), path)


def digest(logits):
    return hashlib.sha256(logits.astype("<f4")).hexdigest()


def compiled_logits(network, tokens, sizes, threads):
    """Evaluates the tokens in calls of the given sizes, which repeat."""
    runner, rows, position = Runner(network, threads), [], 0
    for size in itertools.cycle(sizes):
        if not (batch := tokens[position : position + size]):
            break
        rows.append(runner.run(batch, position, len(batch)))
        position += size
    runner.close()
    return np.vstack(rows)


def arguments(files, with_toys):
    return ["toys"] * with_toys + [f"{name}={file.path}" for name, file in files.items()]


def expected_report(machine, processor, files, with_toys):
    """What `main` must print, given those `arguments`."""
    names = [*TOYS, *files] if with_toys else files
    return {
        "machine": machine,
        "processor": processor,
        "logits": {name: VECTORS[name]["logits"] for name in names},
        "reference": {name: VECTORS[name]["logits"] for name in names if name.startswith("toy")},
        "secrets": [cover.SECRET] * len(cover.PATHS) if "gpt2" in files else None,
    }


def chosen_processor():
    """The one that numba compiles for, if one was chosen. Under qemu, importing numba is slow."""
    if "NUMBA_CPU_NAME" not in os.environ:
        return None
    from numba.core.registry import cpu_target

    return cpu_target.target_context.codegen().magic_tuple()[1]


def main():
    self_check()
    for name in encodings.DIGESTS:
        encodings.check_decoding(gguf.GGMLQuantizationType[name])
    paths = dict(argument.split("=", 1) for argument in sys.argv[1:] if argument != "toys")
    files = {name: pinned_file(name, Path(path)) for name, path in paths.items()}
    makers = TOYS if "toys" in sys.argv else {}
    networks = {name: toys.network_of(make()) for name, make in makers.items()}
    networks |= {name: load_network(file) for name, file in files.items()}
    report = {
        "machine": platform.machine(),
        "processor": chosen_processor(),
        "logits": {
            name: digest(compiled_logits(network, tokens_of(name), [19, 1, 1], threads=2))
            for name, network in networks.items()
        },
        "reference": {
            name: digest(reference_logits(network, tokens_of(name)))
            for name, network in networks.items()
            if name.startswith("toy")
        },
        "secrets": cover.read_stored_covers(files["gpt2"]) if "gpt2" in files else None,
    }
    print(json.dumps(report))


if __name__ == "__main__":
    main()
