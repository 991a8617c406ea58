import base64
import json
import re
import socket
from pathlib import Path

from tests.support.daemon import Home, free_port
from tests.support.hub import Hub


def doctor(user, port):
    result = user.cli("doctor", "--json", "--port", port)
    report = json.loads(result.stdout)
    assert result.returncode == (0 if report["ok"] else 2)
    return {check["name"]: (check["status"], check["detail"]) for check in report["checks"]}


def not_ok(checks):
    return {name: status for name, (status, _) in checks.items() if status != "ok"}


def test_a_working_computer(ana):
    # The whole probe takes seconds, and `tests/engines` runs it.
    hasty = Home(ana.folder, env=ana.env)
    hasty.plant = "import shimerd.engines.llamacpp.engine as e; e._PROBE_STEPS = 4"
    checks = doctor(hasty, ana.port)
    assert not_ok(checks) == {"keyring": "warning"}
    assert re.match("[0-9a-f]{16}", checks["fingerprint"][1])
    assert f"running on port {ana.port}" in checks["port"][1]
    assert checks["contacts"][1] == "1 of 1 can be used."


def test_a_new_computer_is_told_what_to_do_and_nothing_is_fetched_or_made(tmp_path, no_models):
    with Hub() as hub:
        user = Home(tmp_path, passphrase=None, env=no_models | hub.env)
        result = user.cli("doctor", "--port", free_port())
    assert result.returncode == 0
    assert re.search("^model +warning .*shimer model pull smollm3-3b", result.stdout, re.MULTILINE)
    assert re.search("^vault +warning .*passphrase", result.stdout, re.MULTILINE)
    assert hub.requests == []
    assert not user.home.exists()


def test_unreadable_records_are_counted_and_not_named(tmp_path, no_models):
    vectors = json.loads((Path(__file__).parents[1] / "vectors" / "vault-2.json").read_bytes())
    vector = next(vector for vector in vectors["valid"] if vector.get("unreadable"))
    user = Home(tmp_path, passphrase=vector["passphrase"], env=no_models)
    user.home.mkdir(mode=0o700)
    (user.home / "vault").write_bytes(base64.b64decode(vector["file"]))
    status, detail = doctor(user, free_port())["vault"]
    assert status == "warning" and "2 of its records cannot be read" in detail
    assert not set(vector["unreadable"]) & set(re.findall(r"\w+", detail))


def test_faults_are_all_reported_at_once(tmp_path, no_models, ana):
    user = Home(tmp_path, env=no_models | {"SHIMER_GPU_LAYERS": "many"})
    user.cli("contact", "import", "Zbigniewa", stdin=ana.invite)
    (tmp_path / "models").mkdir(exist_ok=True)
    (tmp_path / "models" / "gpt2.gguf").write_bytes(b"GGUF")
    user.plant = "import shimerd.engines.portable.selfcheck as s; s.DIGEST = '0' * 64"
    with socket.create_server(("127.0.0.1", 0)) as holder:
        checks = doctor(user, holder.getsockname()[1])
    faults = {name for name, status in not_ok(checks).items() if status == "fault"}
    assert faults == {"model", "portable", "gpu", "contacts", "port"}
    assert "Zbigniewa" not in str(checks)
