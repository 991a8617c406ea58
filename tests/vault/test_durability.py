import contextlib
import errno
import os
import random
import resource
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from shimerd.errors import StorageError
from shimerd.system import files
from shimerd.vault.contents import Contents
from tests.support.daemon import PATIENCE, until
from tests.support.forked import Forked
from tests.vault.samples import invite, names


def writer(*arguments):
    return subprocess.Popen(
        [sys.executable, "-m", "tests.vault.writer", *arguments],
        cwd=Path(__file__).parents[2],
        stdout=subprocess.PIPE,
        text=True,
    )


def forked_writer(files, *arguments):
    """The same writer without its imports. Its input and output are the first two of `files`."""
    plant = f"from tests.vault import writer; writer.main(*{arguments!r}); raise SystemExit"
    return Forked([], dict(os.environ), [*files, files[1]], plant=plant)


def files_in(home):
    return {file.name for file in home.iterdir()} - {"vault.lock"}


def test_processes_and_threads_create_and_write_at_once(vault, tmp_path):
    os.mkfifo(start := tmp_path / "start")
    (said := tmp_path / "said").touch()
    # The writers all begin when this pipe is closed.
    with open(start, "r+b", buffering=0):
        writers = [forked_writer([start, said], "add", prefix, "12") for prefix in "abc"]
        until(lambda: said.read_text().count("\n") >= 3, "the writers to be ready")
        assert said.read_text() == "ready\n" * 3
    with ThreadPoolExecutor(3) as threads:
        list(threads.map(lambda n: vault.add_contact(f"d{n}", invite(n)), range(12)))
    assert [process.wait(PATIENCE) for process in writers] == [0, 0, 0]
    assert sorted(names(vault)) == sorted(f"{p}{n}" for p in "abcd" for n in range(12))


def test_killed_at_every_line_of_a_write_it_opens_whole(vault, home):
    with writer("die_at_every_step") as process:
        outcomes = process.stdout.read().split()
    assert process.returncode == 0
    assert outcomes.count("kept") > 20 and outcomes.count("added") > 5
    assert len(vault.contacts()) == 1 + outcomes.count("added")
    assert files_in(home) == {"vault"}


def test_killed_at_every_line_of_starting_again_it_has_the_old_vault_or_the_new(vault):
    with writer("die_while_starting_again") as process:
        outcomes = process.stdout.read().splitlines()
    assert process.returncode == 0
    assert set(outcomes) == {"old", "new"} and outcomes.count("old") > 20


def test_killed_at_every_line_of_erasing_or_revoking_it_has_all_of_the_change_or_none(vault, home):
    with writer("die_while_changing_keys") as process:
        outcomes = process.stdout.read().splitlines()
    assert process.returncode == 0
    assert len(set(outcomes)) == 8 * 2 and outcomes.count("replace before") > 8
    assert files_in(home) == {"vault"}


def test_killed_at_random_it_keeps_all_it_confirmed(vault, tmp_path):
    chance, said = random.Random(1), tmp_path / "said"
    for _ in range(5):
        said.write_text("")
        process = forked_writer([os.devnull, said], "forever")
        try:
            until(said.read_text, "the first write")
            time.sleep(chance.uniform(0, 0.03))
        finally:
            process.kill()
        process.wait(PATIENCE)
        confirmed = int(said.read_text().split()[-1]) + 1
        stored = names(vault)
        assert stored == [str(number) for number in range(len(stored))]
        assert len(stored) in (confirmed, confirmed + 1)


@contextlib.contextmanager
def room_for(size):
    """The kernel refuses to let a file grow past `size`, after a partial write."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("room", [0, 30, 4100])
def test_running_out_of_room_loses_nothing(vault, home, room):
    vault.add_contact("Ana", invite())
    with pytest.raises(StorageError, match="Free some space"), room_for(room):
        vault.add_contact("Bo", invite(1))
    with pytest.raises(StorageError, match="Free some space"), room_for(room):
        vault.start_again(Contents(), "unused")
    assert (names(vault), files_in(home)) == (["Ana"], {"vault"})
    vault.add_contact("Bo", invite(1))
    assert names(vault) == ["Ana", "Bo"]


def test_a_full_disk_that_shows_only_on_syncing_loses_nothing(vault, home, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    vault.add_contact("Ana", invite())
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(StorageError, match="No space left"):
        vault.remove_contact("Ana")
    assert (names(vault), files_in(home)) == (["Ana"], {"vault"})


def test_a_stuck_writer_delays_no_reader_and_times_other_writers_out(vault, monkeypatch):
    vault.add_contact("Ana", invite())
    monkeypatch.setattr(files, "LOCK_TIMEOUT", 0.1)
    with files.exclusive(vault.path), ThreadPoolExecutor(1) as thread:
        assert thread.submit(names, vault).result() == ["Ana"]
        with pytest.raises(StorageError, match="Another Shimer process"):
            thread.submit(vault.remove_contact, "Ana").result()
