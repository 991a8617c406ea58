"""Turn a model's published weights into a Q8_0 GGUF file.

The file's hash is part of every profile that uses it, so its bytes may never change. Hence the
order and type of every key and tensor are fixed here, and nothing depends on a version, a date or
a path. Quantizing takes only single IEEE operations, which every processor rounds alike.
"""

import json
from contextlib import closing
from pathlib import Path

import gguf

from ..progress import OnModelProgress
from . import gpt2, smollm2

_WRITERS = {"gpt2": gpt2.write, "llama": smollm2.write}


def convert(folder: Path, target: Path, on_progress: OnModelProgress) -> None:
    """Write `target` from the files in `folder`, whose hashes have been checked."""
    config = json.loads((folder / "config.json").read_bytes())
    with closing(gguf.GGUFWriter(target, config["model_type"])) as writer:
        _WRITERS[config["model_type"]](writer, folder, config, on_progress)
