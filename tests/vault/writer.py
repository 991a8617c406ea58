"""A process that writes to the vault in SHIMER_HOME, for tests that race it or kill it."""

import itertools
import os
import signal
import sys
from dataclasses import replace
from datetime import timedelta
from unittest.mock import patch

from shimer import Invite
from shimer.keys.chain import today_in_utc, week_of
from shimerd.system import files
from shimerd.system.paths import home_dir
from shimerd.vault import ContactRecord, Vault
from shimerd.vault.contents import Contents
from shimerd.vault.envelope import Key
from shimerd.vault.history import History, Read
from shimerd.vault.keys import Keeper
from tests.vault.samples import invite, invite_3, names


def add(vault, prefix, count):
    print("ready", flush=True)
    sys.stdin.read()
    for number in range(int(count)):
        vault.add_contact(f"{prefix}{number}", invite(f"{prefix}{number}"))


def die_at_every_step(vault):
    """Kill a write at its first step in the file code, the next at its second, and so on.

    Prints how many contacts the vault has after each, until a write gets to its end.
    """
    vault.add_contact("first", invite("first"))
    for step in itertools.count():
        before = names(vault)
        if (child := os.fork()) == 0:
            kill_self_at(step)
            vault.add_contact(f"c{step}", invite(step))
            os._exit(0)
        _, status = os.waitpid(child, 0)
        assert names(vault) in (before, [*before, f"c{step}"])
        print("kept" if names(vault) == before else "added", flush=True)
        if status == 0:
            return
        assert os.WTERMSIG(status) == signal.SIGKILL


def die_while_starting_again(vault):
    """The same for a restore that sets the vault aside. Prints whose contact the vault then has."""
    vault.add_contact("old", invite("old"))
    old = vault.path.read_bytes()
    key = Key.from_passphrase(os.environ["SHIMER_PASSPHRASE"])
    Keeper.next_key = lambda *_: key  # Deriving one for each step would take most of the time.
    reader = Vault(home_dir())
    for step in itertools.count():
        if (child := os.fork()) == 0:
            kill_self_at(step)
            vault.start_again(Contents().with_contact("new", invite("new")), "unused")
            os._exit(0)
        _, status = os.waitpid(child, 0)
        kept = [file.read_bytes() for file in home_dir().glob("vault*")]
        assert old in kept
        print(*names(vault if vault.path.read_bytes() == old else reader), flush=True)
        if status == 0:
            return
        for file in home_dir().glob("vault.old-*"):
            file.unlink()
        vault.path.write_bytes(old)


def die_while_changing_keys(vault):
    """The same for each write that erases, revokes or counts. Prints what each kill left."""
    week, today = week_of(today_in_utc()), today_in_utc()
    shared = replace(Invite.new(today=today - timedelta(weeks=9)), keep=4)
    vault.add_contact("Bo", shared, "maker", history=History(believed=week))
    fresh = ContactRecord(invite_3(1).contact_id(), "Bo", invite_3(1), "maker")
    vault.add_contact("Old", invite("old"), history=History(believed=week))
    vault.add_contact("Idle", replace(invite_3(week=0), keep=4))
    id = vault.contact("Bo").id
    changes = {
        "keep": lambda: vault.set_keep("Bo", 2),
        "old_key": lambda: vault.set_keep("Old", 2, erase_old_key=True),
        "clock": lambda: vault.confirm_clock(today),
        "sent": lambda: vault.count_sent(id, 1),
        "read": lambda: vault.count_read({id: [Read(week, 0, 1, 0, 1, 7)]}),
        "revoke": lambda: vault.revoke("Old"),
        "week": lambda: read_a_week_later(vault),
        "replace": lambda: vault.add_record(fresh, replacing="Bo"),
    }
    for name, change in changes.items():
        old, before = vault.path.read_bytes(), vault.read()
        change()
        after = vault.read()
        assert after != before
        for step in itertools.count():
            vault.path.write_bytes(old)
            if (child := os.fork()) == 0:
                kill_self_at(step, only_in="write_private")
                change()
                os._exit(0)
            _, status = os.waitpid(child, 0)
            print(name, {before: "before", after: "after"}[vault.read()], flush=True)
            if status == 0:
                break
    assert vault.contact("Bo (revoked)").invite.links == shared.links.at(week - 1)


def read_a_week_later(vault):
    with patch("shimerd.vault.vault.today_in_utc", lambda: today_in_utc() + timedelta(weeks=1)):
        vault.read()


def kill_self_at(step, only_in=""):
    steps = itertools.count()

    def trace(frame, event, argument):
        if frame.f_code.co_filename != files.__file__ or only_in not in frame.f_code.co_name:
            return None
        if event == "line" and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)
        return trace

    sys.settrace(trace)


def forever(vault):
    for number in itertools.count(len(vault.contacts())):
        vault.add_contact(str(number), invite(number))
        print(number, flush=True)


def main(job, *arguments):
    globals()[job](Vault(home_dir()), *arguments)


if __name__ == "__main__":
    main(*sys.argv[1:])
