"""`shimer extension`: where the browser extension is, and its packages for the stores."""

import json
import zipfile
from pathlib import Path
from typing import Annotated, Any

import typer

from shimerd.errors import ExtensionError

_PACKAGE = Path(__file__).resolve().parents[1]
_MANIFEST = "manifest.json"

# One manifest serves both browsers, but each store complains of the other's keys.
_FOREIGN_KEYS = {
    "chromium": ["browser_specific_settings", "background.scripts", "action.default_area"],
    "firefox": ["minimum_chrome_version", "background.service_worker"],
}


def extension_folder() -> Path:
    """The folder that a browser loads: the copy in the wheel, or a checkout's own."""
    for folder in (_PACKAGE / "webextension", _PACKAGE.parents[1] / "extension"):
        if (folder / _MANIFEST).is_file():
            return folder
    raise ExtensionError("The browser extension is missing from this install. Reinstall Shimer.")


def _manifest_for(browser: str, folder: Path) -> dict[str, Any]:
    manifest: dict[str, Any] = json.loads((folder / _MANIFEST).read_bytes())
    for key in _FOREIGN_KEYS[browser]:
        section, _, name = key.rpartition(".")
        del (manifest[section] if section else manifest)[name]
    return manifest


def _build_package(browser: str, destination: Path) -> Path:
    folder = extension_folder()
    manifest = _manifest_for(browser, folder)
    files = {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file() and not path.name.startswith(".")
    }
    files[_MANIFEST] = json.dumps(manifest, indent=2).encode()

    package = destination / f"shimer-{manifest['version']}-{browser}.zip"
    with zipfile.ZipFile(package, "w") as archive:
        for name in sorted(files):
            # A bare entry has a fixed date, so that the same source gives the same package.
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, files[name], zipfile.ZIP_DEFLATED)
    return package


def extension(
    build: Annotated[
        bool, typer.Option("--zip", help="Build the Chromium and Firefox store packages.")
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER", help="Where --zip puts them, instead of the current folder."
        ),
    ] = None,
) -> None:
    """Print the folder to load into the browser."""
    if not build:
        if output:
            raise typer.BadParameter("it only works with --zip.", param_hint="--output")
        print(extension_folder())
        return
    destination = (output or Path()).resolve()
    try:
        destination.mkdir(parents=True, exist_ok=True)
        for browser in _FOREIGN_KEYS:
            print(_build_package(browser, destination))
    except OSError as error:
        raise ExtensionError(
            f"Cannot write the packages to {destination}: {error.strerror}. "
            "Choose another folder with --output."
        ) from error
