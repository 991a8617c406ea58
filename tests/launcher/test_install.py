"""install.py with real pip, against indexes of our own. Nothing here compiles."""

import shutil
import subprocess
import sys
from pathlib import Path

import pip
import pytest

import install
from tests.launcher import index as indexes

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    with indexes.serving(tmp_path_factory.mktemp("index")) as server:
        yield server


class Computer:
    """It has a checkout of a stand-in for Shimer, and only the programs that a test gives it."""

    def __init__(self, folder, index):
        self.checkout, self.programs = folder / "my checkout", folder / "bin"
        self.programs.mkdir()
        shutil.copytree(ROOT / "installer", self.checkout / "installer")
        shutil.copy(ROOT / "install.py", self.checkout)
        shutil.copy(indexes.__file__, self.checkout)
        project = '[project]\nname="shimerd"\nversion="1"\ndependencies=["llama-cpp-python>=0.3"]'
        (self.checkout / "pyproject.toml").write_text(indexes.BACKEND + project)
        self.python = self.checkout / ".venv/bin/python"
        # Each run of pip would spend much of its time looking for garbage, also as it ends.
        (folder / "site").mkdir()
        (folder / "site/sitecustomize.py").write_text(
            "import atexit, gc; gc.disable(); atexit.register(gc.freeze)"
        )
        self.env = {
            "PYTHONPATH": str(folder / "site"),
            "HOME": str(folder),
            "PATH": str(self.programs),
            "PIP_CONFIG_FILE": "/dev/null",
            "PIP_INDEX_URL": f"{index.url}/main",
            "SHIMER_WHEELS": "off",
        }

    def _borrow_pip(self):
        """Quicker than letting the script make the environment, as it has made the tests' own."""
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", self.python.parents[1]])
        [packages] = self.checkout.glob(".venv/lib/*/site-packages")
        (packages / "pip").symlink_to(Path(pip.__file__).parent)

    def have(self, program, script=""):
        (self.programs / program).write_text(f"#!/bin/sh\n{script}\n")
        (self.programs / program).chmod(0o700)

    def install(self, *arguments, status=0, **env):
        if not self.python.exists():
            self._borrow_pip()
        command = [sys.executable, self.checkout / "install.py", *arguments]
        result = subprocess.run(command, env=self.env | env, capture_output=True, text=True)
        assert result.returncode == status, result.stdout + result.stderr
        return result.stdout + result.stderr

    def origin(self):
        command = [self.python, "-c", "import llama_cpp; print(llama_cpp.ORIGIN, end='')"]
        return subprocess.check_output(command, text=True)


@pytest.fixture
def computer(tmp_path, index):
    index.asked.clear()
    return Computer(tmp_path, index)


def test_a_ready_built_wheel_needs_no_compiler_and_is_then_kept(computer, index):
    output = computer.install(SHIMER_WHEELS=f"{index.url}/good")
    assert output.endswith("\nshimer setup\n") and "model pull" not in output
    assert computer.origin() == "ready-built"

    computer.have("nvidia-smi", "echo 'GPU 0: Some card'")
    output = computer.install("--no-setup")
    assert "does not use your NVIDIA GPU" in output and "shimer setup" not in output
    assert computer.origin() == "ready-built"


def test_a_wheel_that_does_not_load_is_followed_by_a_compile_or_the_compilers_command(
    computer, index
):
    computer.have("dnf")
    assert "sudo dnf install gcc-c++" in computer.install(
        status=1, SHIMER_WHEELS=f"{index.url}/bad"
    )
    assert any(path.startswith("/bad/") and path.endswith(".whl") for path in index.asked)
    computer.have("c++")
    assert "runs on the CPU" in computer.install(SHIMER_WHEELS=f"{index.url}/bad")
    assert f"_INCLUDE={computer.checkout}/installer/quick.cmake" in computer.origin()


def test_cuda_is_tried_first_and_its_failure_leaves_a_working_cpu_build(computer):
    computer.have("c++")
    computer.have("nvidia-smi", "echo 'GPU 0: Some card'")
    computer.have("nvcc", "exit 1")
    output = computer.install()
    assert "Found an NVIDIA GPU and the CUDA toolkit" in output and "on with the CPU" in output
    assert "was kept" in computer.install("--rebuild", status=1)
    assert "CUDA" not in computer.origin()

    computer.have("nvcc")
    assert "runs on the GPU" in computer.install("--rebuild")
    assert "-DGGML_CUDA=ON" in computer.origin()


def test_a_toolkit_without_a_gpu_is_not_used(computer, monkeypatch):
    computer.have("nvcc")
    computer.have("nvidia-smi", "echo 'No devices were found'; exit 6")
    monkeypatch.setenv("PATH", str(computer.programs))
    assert install.cuda_compiler() and not install.has_nvidia_gpu()


def test_the_usual_index_is_not_for_someone_with_a_mirror_or_who_turned_it_off(monkeypatch):
    environment = install.Environment(Path(sys.prefix))
    for name in ("SHIMER_WHEELS", "PIP_INDEX_URL", "PIP_NO_INDEX"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PIP_CONFIG_FILE", "/dev/null")
    assert install.wheel_index(environment).startswith(install.WHEELS)
    for setting in ("SHIMER_WHEELS=off", "PIP_INDEX_URL=http://127.0.0.1:9", "PIP_NO_INDEX=1"):
        with monkeypatch.context() as patch:
            patch.setenv(*setting.split("="))
            assert install.wheel_index(environment) is None


@pytest.mark.parametrize(
    ("manager", "command"),
    [("apt-get", "apt-get install python3 python3-venv"), ("brew", "brew install python@3.13")],
)
def test_a_python_that_is_too_old_gets_the_systems_command(computer, manager, command):
    computer.have("python3", "exit 1")
    computer.have(manager)
    find = ["/bin/sh", ROOT / "installer/python", "-c", "print('found')"]
    result = subprocess.run(find, env=computer.env, capture_output=True, text=True)
    assert result.returncode == 1 and command in result.stderr

    (computer.programs / "python3.12").symlink_to(sys.executable)
    assert subprocess.check_output(find, env=computer.env) == b"found\n"
