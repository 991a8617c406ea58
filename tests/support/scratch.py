"""Temporary files in memory. Browsers, vaults and pip write many, and wait for the disk each time.

Set TMPDIR to look at the files of a test that failed, which pytest then keeps there.
"""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

_MEMORY = Path("/dev/shm")
_ROOM = 6 << 30  # bytes: a few times what a run writes


def use_memory_for_temporary_files():
    """The first call makes the run's folder, and workers that start afterwards inherit it."""
    if "TMPDIR" in os.environ or not _is_usable():
        return
    tempfile.tempdir = os.environ["TMPDIR"] = tempfile.mkdtemp(prefix="shimer-", dir=_MEMORY)
    atexit.register(shutil.rmtree, tempfile.tempdir, ignore_errors=True)


def _is_usable():
    """In a container it is often small, and forbids the programs that some tests write."""
    return (
        os.access(_MEMORY, os.W_OK)
        and shutil.disk_usage(_MEMORY).free > _ROOM
        and not os.statvfs(_MEMORY).f_flag & os.ST_NOEXEC
    )
