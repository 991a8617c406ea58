"""`shimer model`, as a user runs it."""

import json
import os
import subprocess
import sys
from pathlib import Path

from tests.support.daemon import Home


def model(*arguments):
    """In the home and the store that the test's environment names."""
    folder = Path(os.environ["SHIMER_HOME"]).parent
    return Home(folder, env={"SHIMER_MODELS": os.environ["SHIMER_MODELS"]}).cli("model", *arguments)


def listed():
    return {entry["name"]: entry for entry in json.loads(model("list", "--json").stdout)["models"]}


def test_the_list_shows_the_catalogue_and_uses_no_network(store, hub):
    said = subprocess.check_output([sys.executable, "-m", "shimerd", "model", "list"], text=True)
    rows = {line.split()[0]: line for line in said.splitlines()[1:12]}
    assert " ".join(rows) == (
        "gpt2 smollm2-360m smollm2-1.7b qwen3-0.6b qwen2.5-1.5b qwen3-1.7b smollm3-3b "
        "smollm3-3b-converted qwen3.5-9b gemma-4-12b gemma-4-31b"
    )
    assert "137 MB" in rows["gpt2"]
    assert "downloads 3.4 GB" in rows["smollm2-1.7b"]
    assert ["untested" in row for row in rows.values()] == [False] + [True] * 10
    assert "poor writer" in rows["gpt2"] and "Recommended" in rows["smollm3-3b"]
    assert sum("guide suggested" in row for row in rows.values()) == 1
    assert hub.requests == []


def test_a_refused_smollm3_offers_its_conversion_and_does_not_start_it(store, hub):
    result = model("pull", "smollm3-3b")
    assert result.returncode == 2
    assert "a download of 1.9 GB" in result.stderr
    assert "`shimer model pull smollm3-3b-converted` downloads 6.2 GB" in result.stderr
    assert {path.split("/")[1] for path, _ in hub.requests} == {"ggml-org"}


def test_pull_list_and_remove(store, served):
    pulled = model("pull", "someone/models", "tiny.gguf")
    assert pulled.returncode == 0, pulled.stderr
    assert "100%" in pulled.stderr
    assert listed()["tiny"]["path"] == pulled.stdout.strip()
    assert model("remove", "tiny").returncode == 0
    assert not list(store.folder.glob("*.gguf"))


def test_a_wait_for_a_busy_hub_is_announced_once(store, hub, served):
    hub.refusals = [(429, {"Retry-After": "1"})]
    result = model("pull", "hf:someone/models/tiny.gguf")
    assert (result.returncode, result.stderr.count("Trying again in 1 s")) == (0, 1)


def test_an_interrupted_download_ends_cleanly(store, hub, served):
    hub.cut_at = 1000
    result = model("pull", "hf:someone/models/tiny.gguf")
    assert (result.returncode, result.stdout) == (2, "")
    assert "resumes" in result.stderr
    assert "Traceback" not in result.stderr


def test_a_truncated_file_ends_cleanly_and_is_listed_as_such(store, own_file):
    own_file.write_bytes(own_file.read_bytes()[:50_000])
    result = model("pull", str(own_file))
    assert result.returncode == 2
    assert "truncated" in result.stderr
    assert "Traceback" not in result.stderr
    assert "truncated" in model("list").stderr
