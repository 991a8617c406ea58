"""One model in two files: a name finds either, and an invite's hash finds only its own."""

import hashlib
from dataclasses import replace

import pytest

from shimerd.cli import terminal
from shimerd.cli.model import pull_offering
from shimerd.errors import DownloadError, ModelMissingError
from shimerd.models import CATALOGUE
from tests.support.tiny_gguf import write_tiny

READY, CONVERTED = "smollm3-3b", "smollm3-3b-converted"


@pytest.fixture
def files(tmp_path, monkeypatch):
    """The catalogue's two entries, with tiny files in place of the real ones."""
    tiny, files = write_tiny(tmp_path / "tiny.gguf").read_bytes(), {}
    for name in (READY, CONVERTED):
        data, entry = tiny + name.encode(), CATALOGUE[name]
        info = replace(entry.info, sha256=hashlib.sha256(data).hexdigest(), size=len(data))
        monkeypatch.setitem(CATALOGUE, name, replace(entry, info=info))
        files[name] = data
    return files


def install(store, files, name):
    store.folder.mkdir(exist_ok=True)
    (store.folder / f"{name}.gguf").write_bytes(files[name])


@pytest.mark.parametrize("here", [[READY], [CONVERTED], [READY, CONVERTED]])
def test_the_name_finds_whichever_is_here_and_prefers_its_own(here, store, files):
    for name in here:
        install(store, files, name)
    assert store.get("SmolLM3-3B").info == CATALOGUE[here[0]].info


def test_with_neither_the_smaller_download_is_named(store):
    with pytest.raises(ModelMissingError, match=r"\(1.9 GB\).*`shimer model pull smollm3-3b`\.$"):
        store.get(READY)


@pytest.mark.parametrize(
    ("here", "wanted", "remedy"),
    [(CONVERTED, READY, "`.$"), (READY, CONVERTED, "`, which downloads 6.2 GB.$")],
)
def test_an_invite_needs_its_own_file(here, wanted, remedy, store, files):
    install(store, files, here)
    words = f"{here}.gguf has another hash.*shimer model pull {wanted}{remedy}"
    with pytest.raises(ModelMissingError, match=words):
        store.require(CATALOGUE[wanted].info)


def test_the_ready_file_is_pulled_beside_its_stand_in(store, hub, files):
    install(store, files, CONVERTED)
    hub.files[CATALOGUE[READY].info.source] = files[READY]
    assert store.pull(READY).info == CATALOGUE[READY].info
    assert [file.name for file in store.installed()] == [READY, CONVERTED]


@pytest.mark.parametrize(("status", "offered"), [(403, True), (404, True), (500, False)])
def test_only_a_refusal_brings_the_offer(status, offered, store, hub):
    hub.status = status
    with pytest.raises(DownloadError) as error:
        store.pull(READY)
    assert (f"pull {CONVERTED}` downloads 6.2 GB" in str(error.value)) == offered
    assert (error.value.code == "download_refused") == offered


@pytest.mark.parametrize("agrees", [True, False])
def test_at_a_terminal_the_conversion_starts_only_on_a_yes(agrees, store, hub, monkeypatch):
    questions = []
    monkeypatch.setattr(terminal, "interactive", lambda: True)
    monkeypatch.setattr(terminal, "confirm", lambda words: questions.append(words) or agrees)
    with pytest.raises(DownloadError):
        pull_offering(READY)
    assert "(6.2 GB)" in questions[0]
    assert any("HuggingFaceTB" in path for path, _ in hub.requests) == agrees


def test_removing_by_name_takes_the_file_that_the_name_finds(store, files):
    for name in files:
        install(store, files, name)
    for name in (READY, CONVERTED):
        assert store.remove(READY) == [store.folder / f"{name}.gguf"]
