"""The pinned logits and the stored cover on an emulated ARM processor. Needs Debian's qemu-user."""

import json
import os
import shutil
import subprocess
import sys

from tests.portable.golden import ROOT, expected_report

ARM = ROOT / ".cache" / "arm-root"


def test_an_arm_processor_gives_the_same_bits_and_the_same_secret(gpt2_file, tmp_path):
    qemu = shutil.which("qemu-aarch64")
    assert qemu, "qemu-aarch64 is missing: install qemu-user"
    subprocess.run([ROOT / ".ci" / "arm-root", sys.executable], check=True)
    sources = [ROOT, ROOT / "codec", ROOT / "daemon", ARM / "wheels"]
    # With a model cache of its own, it prepares the weights itself.
    environment = {
        "PYTHONPATH": os.pathsep.join(map(str, sources)),
        "NUMBA_CACHE_DIR": str(ARM / "kernels"),
        "SHIMER_MODELS": str(tmp_path),
        "SHIMER_THREADS": "2",
        "OPENBLAS_NUM_THREADS": "1",
    }
    python = [qemu, "-cpu", "neoverse-n1", "-L", ARM, ARM / "usr" / "bin" / "python3"]
    command = [*python, "-m", "tests.portable.golden", f"gpt2={gpt2_file.path}"]
    report = json.loads(subprocess.check_output(command, cwd=ROOT, env=environment))
    # qemu shows its guest this computer's /proc/cpuinfo, so LLVM may not recognize the processor.
    assert report == expected_report("aarch64", report["processor"], ["gpt2"])
