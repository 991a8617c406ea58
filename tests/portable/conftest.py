import os
import subprocess
import sys

import pytest

from tests.portable import toys
from tests.portable.golden import ROOT


@pytest.fixture
def own_models(tmp_path, monkeypatch):
    """Keeps toys' prepared weights out of the user's cache."""
    monkeypatch.setenv("SHIMER_MODELS", str(tmp_path / "models"))
    return tmp_path / "models"


@pytest.fixture
def toy_file(tmp_path, own_models):
    return toys.write(toys.toy(), tmp_path / "toy.gguf")


@pytest.fixture(scope="session")
def emulation(gpt2_file, tmp_path_factory):
    """`golden` running on aarch64, and the file that gets its errors."""
    arm, folder = ROOT / ".cache" / "arm-root", tmp_path_factory.mktemp("aarch64")
    sources = [ROOT, ROOT / "codec", ROOT / "daemon", arm / "wheels"]
    # With a model cache of its own, it prepares the weights itself.
    settings = {
        "PYTHONPATH": os.pathsep.join(map(str, sources)),
        "NUMBA_CACHE_DIR": arm / "kernels",
        "SHIMER_MODELS": folder,
        "SHIMER_THREADS": 2,
        "OPENBLAS_NUM_THREADS": 1,
    }
    command = [
        *("sh", "-c", '.ci/arm-root "$0" >&2 && exec env "$@"', sys.executable),
        *(f"{name}={value}" for name, value in settings.items()),
        *("qemu-aarch64", "-cpu", "neoverse-n1", "-L", arm, arm / "usr" / "bin" / "python3"),
        *("-m", "tests.portable.golden", f"gpt2={gpt2_file.path}"),
    ]
    with (
        (folder / "errors").open("wb") as errors,
        subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=errors) as process,
    ):
        yield process, folder / "errors"
        process.kill()


@pytest.fixture(scope="session", autouse=True)
def _emulate_meanwhile(request):
    """Emulation takes minutes, so it starts with this folder's first test if its own is to come."""
    if any("emulation" in item.fixturenames for item in request.session.items):
        request.getfixturevalue("emulation")
