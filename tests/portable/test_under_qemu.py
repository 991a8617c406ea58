"""The pinned logits and the stored cover on an emulated ARM processor. Needs Debian's qemu-user."""

import json

from tests.portable.golden import expected_report


def test_aarch64_gives_the_same_bits_and_the_same_secret(emulation):
    process, errors = emulation
    output, _ = process.communicate()
    assert process.returncode == 0, errors.read_text()
    report = json.loads(output)
    # qemu can show its guest this computer's /proc/cpuinfo, so LLVM may name any processor.
    assert report == expected_report("aarch64", report["processor"], ["gpt2"])
