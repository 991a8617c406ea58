"""The pinned logits and stored covers on an emulated ARM processor. Needs Debian's qemu-user."""

import json
import os
import subprocess
import sys

import pytest

from tests.portable.golden import ROOT, expected_report


@pytest.mark.xdist_group("emulated")
def test_aarch64_gives_the_same_bits_and_the_same_secret(gpt2_file, tmp_path):
    # With a model cache of its own, it prepares the weights itself.
    env = os.environ | {"PYTHON": sys.executable, "SHIMER_MODELS": str(tmp_path)}
    command = [ROOT / ".ci/arm-python", "-m", "tests.portable.golden", f"gpt2={gpt2_file.path}"]
    report = json.loads(subprocess.check_output(command, env=env))
    # qemu can show its guest this computer's /proc/cpuinfo, so LLVM may name any processor.
    assert report == expected_report("aarch64", report["processor"], ["gpt2"])
