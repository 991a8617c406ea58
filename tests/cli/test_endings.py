"""Whatever cuts a command short, it ends with a useful message, and never with status 1."""

import signal
import socket

import pytest

from shimerd.cli.offers import LATER
from shimerd.models import CATALOGUE
from shimerd.protocol import Close
from tests.server.wire import paired
from tests.support.daemon import PATIENCE, Home, running
from tests.support.hub import Hub
from tests.support.terminal import at_terminal
from tests.support.tiny_gguf import write_tiny

SIGNALS = [signal.SIGINT, signal.SIGTERM]


def assert_clean(result, words):
    assert (result.returncode, result.stdout) == (2, "")
    assert words in result.stderr
    assert "Traceback" not in result.stderr
    assert 'File "' not in result.stderr


def test_a_port_held_by_another_program(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as holder:
        result = Home(tmp_path).cli("serve", "--port", holder.getsockname()[1])
    assert_clean(result, "shimer serve --port N")


def test_a_second_daemon_leaves_the_first_alone(ana):
    assert_clean(ana.cli("serve", "--port", ana.port), "already running")
    assert ana.cli("unlock").returncode == 0


@pytest.mark.parametrize("number", SIGNALS)
def test_a_signal_stops_the_daemon_in_the_middle_of_its_work(tmp_path, with_babbler, number):
    Home(tmp_path, env=with_babbler).cli("contact", "add", "Ana", "--model", "babbler")
    with running(tmp_path, env=with_babbler, fresh=True) as daemon, paired(daemon) as wire:
        wire.occupy(1)
        daemon.process.send_signal(number)
        assert daemon.process.wait(PATIENCE) == 0
        assert wire.close_code() == Close.STOPPING
    assert daemon.output().endswith(f"{LATER}\nThe daemon has stopped.\n")
    assert not (daemon.home / "daemon.json").exists()


@pytest.mark.usefixtures("at_real_speed")
def test_ctrl_c_at_a_terminal_in_the_middle_of_writing(bo, tmp_path):
    (secret := tmp_path / "secret.txt").write_text("Z9q" * 300)
    user = Home(bo.folder, bo.env["SHIMER_PASSPHRASE"], bo.env | {"SHIMER_THREADS": "2"})
    with at_terminal(user, "hide", "--to", "Ana", "--file", secret) as terminal:
        terminal.expect(r"(Compressing|Writing)[^\r]* [1-9]\d?%")
        terminal.send("\x03")
        assert terminal.finish() == 130
    assert terminal.before.endswith("Interrupted.\r\n")
    assert "\x1b[?25h" in terminal.before, "the cursor stays hidden"


AWKWARD_MOMENT = """
import signal, threading, shimer, shimerd.service.loans as loans
def engine(loan):
    loan._take()
    try:
        signal.raise_signal(signal.SIGINT)
    finally:
        {tidying}
loans.Loan.engine = engine
"""


@pytest.mark.parametrize(
    "tidying", ["pass", "threading.Lock().release()", "raise shimer.ShimerError('Lost') from None"]
)
def test_a_signal_ends_a_command_even_with_a_lock_held_or_lost(bo, tidying):
    user = Home(bo.folder, bo.env["SHIMER_PASSPHRASE"], bo.env)
    user.plant = AWKWARD_MOMENT.format(tidying=tidying)
    result = user.cli("hide", "--to", "Ana", stdin="Noon")
    assert (result.returncode, result.stdout) == (130, "")
    assert result.stderr.endswith("Interrupted.\n")
    assert "Error" not in result.stderr


def test_a_signal_ends_the_picker_with_its_draft_open_and_a_lock_held(bo, tmp_path):
    (secret := tmp_path / "secret.txt").write_text("Noon")
    user = Home(bo.folder, bo.env["SHIMER_PASSPHRASE"], bo.env)
    command = "hide", "--to", "Ana", "--file", secret, "--pick"
    with at_terminal(user, *command, plant=AWKWARD_MOMENT.format(tidying="pass")) as terminal:
        assert terminal.finish() == 130
    assert terminal.before.endswith("Interrupted.\r\n")


@pytest.fixture
def hub():
    """A hub with the start of the default model: enough for its download to get under way."""
    with Hub() as hub:
        first = CATALOGUE["gpt2"].parts[0]
        hub.files[first.source] = bytes(first.size)
        hub.published[first.source] = first.sha256
        yield hub


@pytest.mark.parametrize("number", SIGNALS)
def test_a_signal_during_a_download(tmp_path, no_models, hub, number):
    hub.stall_at = 100
    with Home(tmp_path, env=no_models | hub.env).spawn("demo", text=True) as demo:
        assert hub.stalled.wait(PATIENCE)
        demo.send_signal(number)
        output, errors = demo.communicate(timeout=PATIENCE)
    assert (demo.returncode, output) == (128 + number, "")
    assert errors.endswith(("Interrupted.\n", "Terminated.\n"))
    assert 'File "' not in errors


def test_a_broken_download_makes_no_contact(tmp_path, no_models, hub):
    hub.cut_at = 100
    user = Home(tmp_path, env=no_models | hub.env)
    assert_clean(user.cli("contact", "add", "Bo", "--format", 2), "resumes")
    assert user.cli("contact", "list").stdout == ""


def test_a_truncated_model(tmp_path, no_models):
    user, path = Home(tmp_path, env=no_models), write_tiny(tmp_path / "tiny.gguf")
    terse = ["--engine", "llama.cpp", "--style", "terse"]
    user.cli("style", "add", "terse", stdin="One.\nTwo.\nThree.")
    assert user.cli("contact", "add", "Bo", "--model", path, *terse).returncode == 0
    path.write_bytes(path.read_bytes()[:50_000])
    assert_clean(user.cli("hide", "--to", "Bo", stdin="Noon"), "truncated")
    assert_clean(user.cli("demo", "--model", path), "truncated")


def test_a_daemon_runs_on_with_a_truncated_default_model(tmp_path, no_models, gpt2_file):
    (tmp_path / "models").mkdir()
    with gpt2_file.path.open("rb") as whole:
        (tmp_path / "models" / "gpt2.gguf").write_bytes(whole.read(3_000_000))
    with running(tmp_path, env=no_models) as daemon:
        problem = daemon.call("contacts.add", name="Ana")["problem"]
    assert "truncated" in problem["message"]
    assert "shimer model pull gpt2" in problem["message"]


def test_output_that_cannot_be_written(tmp_path):
    with Home(tmp_path).spawn("pair", text=True) as pair:
        pair.stdout.close()
        assert "Could not write the result" in pair.stderr.read()
    assert pair.returncode == 2
