"""`shimer extension`, from a checkout and from a wheel."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.support.daemon import Home, altered

ROOT = Path(__file__).parents[2]
SOURCE = ROOT / "extension"


def shimer(*arguments, cwd, **env):
    """It is forked, unless `env` could change what it imports."""
    computer = Home(cwd, env=env)
    computer.plant = f"import os; os.chdir({str(cwd)!r})"
    if env:
        computer.command = altered(computer.plant)
    return computer.cli(*arguments)


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    result = shimer("extension", "--zip", cwd=folder)
    assert result.returncode == 0, result.stderr
    chromium, firefox = map(Path, result.stdout.splitlines())
    assert chromium.parent == firefox.parent == folder
    return {"chromium": chromium, "firefox": firefox}


def test_a_checkout_names_its_own_folder(tmp_path):
    result = shimer("extension", cwd=tmp_path)
    assert (result.returncode, result.stdout) == (0, f"{SOURCE}\n")


def test_a_wheel_carries_the_folder_and_builds_the_same_packages(tmp_path, packages):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    installed = tmp_path / "site-packages"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(installed)

    folder = Path(shimer("extension", cwd=tmp_path, PYTHONPATH=str(installed)).stdout.strip())
    assert folder == installed / "shimerd/webextension"
    assert files_in(folder) == files_in(SOURCE)

    shimer("extension", "--zip", "--output", "new/place", cwd=tmp_path, PYTHONPATH=str(installed))
    assert files_in(tmp_path / "new/place") == {
        it.name: it.read_bytes() for it in packages.values()
    }


@pytest.mark.parametrize(
    ("name", "start"), [("chromium", "service_worker"), ("firefox", "scripts")]
)
def test_each_store_gets_all_files_and_only_its_own_keys(packages, name, start):
    with zipfile.ZipFile(packages[name]) as package:
        files = {it: package.read(it) for it in package.namelist()}
    manifest = json.loads(files["manifest.json"])

    assert packages[name].name == f"shimer-{manifest['version']}-{name}.zip"
    assert set(manifest["background"]) == {start, "type"}
    assert "key" not in manifest
    assert ("browser_specific_settings" in manifest) == (name == "firefox")
    assert files | {"manifest.json": None} == files_in(SOURCE) | {"manifest.json": None}


def test_the_firefox_package_can_take_an_id_for_signing(tmp_path):
    result = shimer("extension", "--zip", "--firefox-id", "mine@example.org", cwd=tmp_path)
    with zipfile.ZipFile(result.stdout.splitlines()[1]) as package:
        settings = json.loads(package.read("manifest.json"))["browser_specific_settings"]
    assert settings["gecko"]["id"] == "mine@example.org"
    assert "shimer setup --extension-id" in result.stderr
    assert shimer("extension", "--zip", "--firefox-id", "mine", cwd=tmp_path).returncode == 2


def test_mozillas_linter_accepts_the_firefox_package(packages):
    # It ends before optimising its code would pay.
    node = ["node", "--no-opt", "--min-semi-space-size=64", ROOT / "node_modules/.bin/web-ext"]
    command = [*node, "lint", "--no-config-discovery", "--output=json"]
    result = subprocess.run(
        [*command, "--source-dir", packages["firefox"]],
        env=os.environ | {"NO_UPDATE_NOTIFIER": "1"},
        capture_output=True,
    )
    assert json.loads(result.stdout)["errors"] == []


def test_mistakes_are_explained(tmp_path):
    (tmp_path / "taken").write_text("mine")
    result = shimer("extension", "--zip", "--output", "taken", cwd=tmp_path)
    assert result.returncode == 2
    assert "Choose another folder" in " ".join(result.stderr.split())
    assert (tmp_path / "taken").read_text() == "mine"

    result = shimer("extension", "--output", "here", cwd=tmp_path)
    assert result.returncode == 2
    assert "only works with --zip" in result.stderr
