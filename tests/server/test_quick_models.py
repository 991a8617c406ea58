"""Which model writes Quick, and what a reader without it is told. The babbler plays SmolLM3."""

from dataclasses import replace
from pathlib import Path

import pytest

from shimer.errors import ProfileError
from shimer.hiding import prompts_for
from shimerd.engines.portable import PortableEngine
from shimerd.errors import EngineError, ModelMissingError
from shimerd.models import CATALOGUE, RECOMMENDED_MODEL, ModelStore
from shimerd.protocol.answers import ignore
from shimerd.service import engines
from shimerd.service.core import Service
from shimerd.vault import Vault
from tests.support.daemon import PASSPHRASE
from tests.support.hub import Hub
from tests.support.tiny_gguf import write_tiny

FEED = "We went down to the river on Sunday. It was not cold at all, so the kids swam."


@pytest.fixture
def hub(monkeypatch, with_babbler):
    """It serves the recommended model."""
    babbler = ModelStore(Path(with_babbler["SHIMER_MODELS"])).get("babbler")
    entry = CATALOGUE[RECOMMENDED_MODEL]
    info = replace(entry.info, sha256=babbler.sha256, size=babbler.info.size)
    monkeypatch.setitem(CATALOGUE, RECOMMENDED_MODEL, replace(entry, info=info))
    with Hub() as hub:
        hub.files[info.source] = babbler.path.read_bytes()
        for name, value in (hub.env | with_babbler | {"SHIMER_PASSPHRASE": PASSPHRASE}).items():
            monkeypatch.setenv(name, value)
        yield hub


@pytest.fixture
def service(tmp_path, hub):
    """A computer with no model."""
    with Service(Vault(tmp_path / "home"), ModelStore(tmp_path / "models")) as service:
        service.contacts.add("Bo")
        yield service


def test_the_best_model_writes_unless_the_user_or_the_invite_chose(service, call, hub, tmp_path):
    def model_of(name):
        return call("contacts.get", name=name).model.name

    service.models.store.get(str(ModelStore().get("gpt2").path))
    service.contacts.add("Old", format=2)
    status = call("status")
    assert (status.quick.name, status.quick.poor, model_of("Bo")) == ("gpt2", True, "gpt2")
    assert status.recommended.name == RECOMMENDED_MODEL and hub.requests == []

    call("models.pull", model=RECOMMENDED_MODEL)
    assert call("status").recommended is None
    assert (model_of("Bo"), model_of("Old")) == (RECOMMENDED_MODEL, "gpt2")
    assert call("contacts.prefer", name="Bo", model="gpt2", way="topic").way == "topic"
    assert (model_of("Bo"), call("contacts.get", name="Bo").way) == ("gpt2", "topic")
    assert call("contacts.prefer", name="Bo", model="").model.name == RECOMMENDED_MODEL
    for name, change, cause in [
        ("Bo", {"model": str(write_tiny(tmp_path / "mine.gguf"))}, "could not tell"),
        ("Bo", {"model": "gemma-4-31b"}, "could not tell"),
        ("Old", {"model": RECOMMENDED_MODEL}, "fixes the model"),
        ("Old", {"way": "topic"}, "Upgrade"),
    ]:
        with pytest.raises(ProfileError, match=cause):
            call("contacts.prefer", name=name, **change)


def test_a_reader_is_offered_the_model_that_a_post_needs(service, call, hub, tmp_path, monkeypatch):
    with pytest.raises(ModelMissingError):
        call("hide", to="Bo", secret="Noon", way="quick")
    with Service(Vault(tmp_path / "friend"), ModelStore()) as friend:
        friend.contacts.accept("Ana", service.vault.contact("Bo").invite.encode())
        (post,) = friend.hide("Ana", "Noon").posts

    nothing = service.reveal(FEED)
    assert nothing.skipped == [] and "model" not in nothing.causes[0]
    (unread,) = service.reveal(f"{FEED}\n{post}").skipped
    assert (unread.contact, unread.problem.code) == ("Bo", "model_missing")
    assert unread.model.name == RECOMMENDED_MODEL and hub.requests == []
    with monkeypatch.context() as patch:
        patch.setattr("shimer.quick.finder.SURE", 0)
        doubtful = service.reveal(post)
    assert [(each.unconfirmed, each.model) for each in doubtful.skipped] == [(True, None)]
    assert "model" not in doubtful.causes[0]

    call("models.pull", model=unread.model.name)
    with monkeypatch.context() as patch:
        patch.setattr(engines, "open_engine", fail_to_load)
        (unread,) = service.reveal(post).skipped
        assert (unread.problem.code, unread.model) == ("engine_failed", None)
    assert [message.secret for message in service.reveal(post).messages] == ["Noon"]


def fail_to_load(*_):
    raise EngineError("Too little memory.")


def test_prompts_and_heads_are_ready_before_need_and_go_with_their_contact(service, monkeypatch):
    opened = []
    monkeypatch.setattr(
        engines, "open_engine", lambda _, file: opened.append(PortableEngine(file)) or opened[-1]
    )
    service.models.pull_listed(RECOMMENDED_MODEL, ignore)
    service.contacts.prefer("Bo", "own", None)
    assert not service.warm()
    service.contacts.prefer("Bo", "quick", None)
    service.lock()
    assert not service.warm() and opened == []
    service.vault.unlock(PASSPHRASE)
    service.use_spare_time(ignore)
    (engine,) = opened
    prompts = prompts_for(engine, service.vault.contact("Bo").writer)
    assert len(prompts) == 2 and all(tuple(each) in engine._prompts.saved for each in prompts)
    steps = []
    service.use_spare_time(steps.append)
    assert steps == []

    [head] = service.holdings.published._reserved
    [post] = service.hide("Bo", "Noon").posts
    assert post.startswith(b"".join(map(engine.token_bytes, head.tokens)).decode())
    service.use_spare_time(ignore)
    assert list(service.holdings.published._reserved) not in ([], [head])

    service.keys.revoke("Bo")
    assert not service.holdings.published._reserved
    service.remove_contact("Bo")
    service.use_spare_time(ignore)
    assert not engine._prompts.saved
