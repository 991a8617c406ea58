"""The pinned logits and stored covers on an emulated ARM processor. Needs Debian's qemu-user."""

import json
import os
import subprocess
import sys

import pytest

from tests.portable.golden import ROOT, arguments, expected_report


def assert_pinned_bits(folder, files, with_toys):
    # With a model cache of its own, it prepares the weights itself.
    env = os.environ | {"PYTHON": sys.executable, "SHIMER_MODELS": str(folder)}
    command = [ROOT / ".ci/arm-python", "-m", "tests.portable.golden", *arguments(files, with_toys)]
    report = json.loads(subprocess.check_output(command, env=env))
    assert report == expected_report("aarch64", None, files, with_toys)


def test_aarch64_gives_the_same_bits_for_every_architecture(tmp_path):
    assert_pinned_bits(tmp_path, {}, with_toys=True)


@pytest.mark.emulated_gpt2
def test_aarch64_gives_gpt2s_bits_and_the_same_secrets(gpt2_file, tmp_path):
    assert_pinned_bits(tmp_path, {"gpt2": gpt2_file}, with_toys=False)
