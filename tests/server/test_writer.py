"""The writer's part in the service: gpt2 proposes, in turns, and is wiped afterwards."""

import shutil
import threading

import pytest

import shimer
from shimerd.errors import (
    BadModelError,
    CancelledError,
    EngineError,
    ModelMissingError,
    UnknownDraftError,
)
from shimerd.models import ModelStore
from shimerd.protocol.answers import ignore
from shimerd.service.core import Service
from shimerd.vault import Vault
from tests.own.texts import SECRET, STORY, plain
from tests.support.daemon import PASSPHRASE, PATIENCE
from tests.support.tiny_gguf import write_tiny

SENTENCE = "We had the same problem with our old boiler last winter."


@pytest.fixture(scope="module")
def checked(tmp_path_factory, gpt2_file):
    """The folder of a store that has hashed gpt2."""
    store = ModelStore(tmp_path_factory.mktemp("models"))
    store.get(str(gpt2_file.path))
    return store.folder


@pytest.fixture
def service(tmp_path, monkeypatch, checked):
    """gpt2 is the only model."""
    monkeypatch.setenv("SHIMER_PASSPHRASE", PASSPHRASE)
    store = ModelStore(shutil.copytree(checked, tmp_path / "models"))
    with Service(Vault(tmp_path / "home"), store) as service:
        service.vault.add_contact("Ana", shimer.Invite.new(), "maker")
        yield service


@pytest.fixture
def tiny_writer(call, tmp_path):
    """A quicker writer, for a test that ends before the proposals matter."""
    call("settings.set", writer=str(write_tiny(tmp_path / "tiny.gguf")))


def at_first_proposal(action):
    done = []

    def on_step(step):
        if step.stage == "propose" and not done:
            done.append(True)
            action()

    return on_step


def cancel():
    raise CancelledError


def test_the_writer_is_the_named_one_then_the_setting_then_the_best(service, call, tmp_path):
    assert call("status").writer.name == "gpt2"
    assert "gpt2 is a poor writer" in call("status").writer.note
    write_tiny(tiny := tmp_path / "tiny.gguf")
    assert call("settings.set", writer=str(tiny)).writer == str(tiny)
    assert call("status").writer.name == "tiny"
    assert service.writers.choose("gpt2", ignore).name == "gpt2"
    with pytest.raises(ModelMissingError):
        call("settings.set", writer=str(tmp_path / "none.gguf"))
    call("settings.set", writer="")
    assert call("status").writer.name == "gpt2"


def test_proposals_follow_the_typing_and_outlast_failures_and_other_secrets(service, call):
    def draft(method, on_step=ignore, **params):
        return call(f"own.{method}", on_step, draft=name, **params)

    name = call("own.start", text=f"{SENTENCE} And then it").draft
    with pytest.raises(ModelMissingError):
        draft("prepare", writer="missing.gguf")
    with pytest.raises(CancelledError):
        draft("prepare", at_first_proposal(cancel))
    assert draft("prepare", finished=True).gauge.unread == 3

    # The other calls are answered in the middle of proposing, which then reads the new text.
    longer = f"{SENTENCE} And then it stopped for a whole week in January."
    assert (
        draft("prepare", at_first_proposal(lambda: draft("update", text=longer))).gauge.unread == 0
    )
    writer = service.writers._loaded[1]
    evaluated = writer.evaluated
    assert draft("update", text=longer, to="Ana", secret=SECRET).gauge.unread == 0
    assert draft("prepare").gauge.more > 200
    assert writer.evaluated == evaluated


def test_another_writer_or_none_drops_the_proposals(call, tmp_path):
    def update(writer):
        return call("own.update", draft=name, text=SENTENCE, writer=writer).gauge.unread

    name = call("own.start", text=SENTENCE, writer="gpt2").draft
    assert call("own.prepare", draft=name).gauge.unread == update("gpt2") == update("") == 0
    assert update("gpt2") == 11

    # The old writer adds nothing once it has been replaced.
    write_tiny(tiny := tmp_path / "tiny.gguf")
    replace = at_first_proposal(lambda: update(str(tiny)))
    assert call("own.prepare", replace, draft=name).gauge.unread == 11
    assert call("own.prepare", draft=name).gauge.unread == 0
    with pytest.raises(CancelledError):
        call("own.prepare", at_first_proposal(cancel), draft=name, writer="gpt2")
    assert update(str(tiny)) == 11


def test_a_writer_that_is_killed_loses_no_proposal_and_is_started_again(service, call, tmp_path):
    def kill():
        service.writers._loaded[1]._tree._process.kill()

    writer = str(write_tiny(tmp_path / "hybrid.gguf", architecture="qwen35"))
    name = call("own.start", text=SENTENCE, writer=writer).draft
    assert call("own.prepare", draft=name).gauge.unread == 0
    longer = {"draft": name, "text": f"{SENTENCE} Then it stopped again.", "writer": writer}
    assert call("own.update", **longer).gauge.unread == 4
    kill()
    with pytest.raises(EngineError, match="Nothing that you had is lost"):
        call("own.prepare", draft=name)
    assert call("own.update", **longer).gauge.unread == 4
    assert call("own.prepare", draft=name).gauge.unread == 0


@pytest.mark.parametrize("damaged", [b"<0xC4>", b"<0xc3>"], ids=["token twice", "byte missing"])
def test_a_vocabulary_that_crashes_llama_cpp_is_refused_and_ends_nothing(call, tmp_path, damaged):
    path = write_tiny(tmp_path / "tiny.gguf")
    path.write_bytes(path.read_bytes().replace(b"<0xC3>", damaged))
    name = call("own.start", text=SENTENCE).draft
    with pytest.raises(BadModelError, match=r"crashes on the vocabulary.*choose another"):
        call("own.prepare", draft=name, writer=str(path))
    assert call("own.update", draft=name, text=SENTENCE).gauge.unread == 11


def test_a_prompt_is_wiped_when_asked_or_as_soon_as_the_work_ends(service, tmp_path):
    file = service.writers.choose(str(write_tiny(tmp_path / "tiny.gguf")), ignore)

    def evaluates(meanwhile=lambda: None):
        with service.writers.lent(file, ignore) as (writer, _):
            steps = list(writer.prepare((5, 6, 7)))
            meanwhile()
        return bool(steps)

    assert [evaluates(), evaluates(service.writers.forget), evaluates()] == [True, False, True]
    service.writers.forget()
    assert evaluates()


@pytest.mark.usefixtures("tiny_writer")
def test_the_lock_ends_proposing_and_the_writer_is_wiped(service, call, monkeypatch):
    from shimerd.engines.writer import WriterModel

    wiped, forget = [], WriterModel.forget
    monkeypatch.setattr(WriterModel, "forget", lambda self: wiped.append(forget(self)))
    name = call("own.start", text=plain(STORY)).draft
    with pytest.raises(UnknownDraftError):
        call("own.prepare", at_first_proposal(service.lock), draft=name)
    assert wiped


@pytest.mark.usefixtures("tiny_writer")
def test_proposing_pauses_while_other_work_has_the_turn(service, call):
    turns, had_turn, paused = service.engines.turns, threading.Event(), threading.Event()

    def other_work():
        with turns.joined(work := object()):
            turns.wait(work, lambda: None)
            had_turn.set()
            paused.wait(PATIENCE)

    def on_step(step):
        if step.stage == "propose" and not thread.ident:
            thread.start()
        # Only a pause reports the same step again.
        if had_turn.is_set() and steps and step is steps[-1]:
            paused.set()
            raise CancelledError
        steps.append(step)

    thread, steps = threading.Thread(target=other_work), []
    with pytest.raises(CancelledError):
        call("own.prepare", on_step, draft=call("own.start", text=plain(STORY)).draft)
    thread.join()
