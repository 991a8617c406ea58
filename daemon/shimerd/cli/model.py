"""`shimer model`: list, fetch and remove models."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ..engines.hardware import suggested_guide, suggested_writer
from ..errors import DownloadRefusedError
from ..models import (
    CATALOGUE,
    DEFAULT_MODEL,
    RECOMMENDED_MODEL,
    FoundModel,
    ModelFile,
    ModelInfo,
    ModelProgress,
    ModelStore,
    catalogued,
    found_models,
    is_poor,
)
from ..models.info import HUB_PREFIX, format_size
from . import terminal

app = typer.Typer(help="List, fetch and remove models.")

_SPEC_HELP = "A name from the list, the path of a GGUF file, or hf:OWNER/REPOSITORY/FILE.gguf."


@app.command("list")
def list_models(
    as_json: terminal.AsJson = False,
) -> None:
    """Show the catalogue, your models, and those of other programs. Uses no network."""
    store = ModelStore()
    listed, found = store.listed(), found_models()
    if as_json:
        others = [asdict(model) | {"path": str(model.path)} for model in found]
        terminal.emit_json(
            {"models": [_fields(*model) for model in listed], "found": others}, listing=True
        )
    else:
        used = {path for _, path in listed}
        rows = [_row(*model) for model in listed]
        rows += [_found_row(model) for model in found if model.path not in used]
        terminal.emit_table(("Name", "Size", "Installed", "SHA-256", "About"), rows)
    for path, fault in store.faults().items():
        terminal.say(f"{path} {fault}, and is not used. Pull it again, or remove it.")


@app.command()
def pull(
    model: Annotated[str, typer.Argument(help=_SPEC_HELP)] = DEFAULT_MODEL,
    file: Annotated[
        str | None,
        typer.Argument(help="A GGUF file on the hub, if MODEL is its OWNER/REPOSITORY."),
    ] = None,
) -> None:
    """Download a model, or add a GGUF file of your own, which stays where it is."""
    spec = model if file is None else f"{HUB_PREFIX}{model.removeprefix(HUB_PREFIX)}/{file}"
    pulled = pull_offering(spec)
    terminal.say(f"{pulled.info.describe()} is ready. Its SHA-256 is {pulled.sha256}.")
    terminal.emit(str(pulled.path), listing=True)


@app.command()
def remove(model: Annotated[str, typer.Argument(help=_SPEC_HELP)]) -> None:
    """Delete a downloaded model. A file of your own is only forgotten."""
    deleted = ModelStore().remove(model)
    for path in deleted:
        terminal.say(f"Deleted {path}.")
    if not deleted:
        terminal.say("Shimer has forgotten the model. The file is yours, and is still there.")
    terminal.say("Contacts that use this model will need it back before you can hide or reveal.")


def pull_offering(spec: str) -> ModelFile:
    """Fetch a model, with a progress bar. If the hub refuses it, ask about its stand-in."""
    try:
        return _pull(spec)
    except DownloadRefusedError:
        if not (entry := CATALOGUE.get(spec.lower())):
            raise
        stand_in = CATALOGUE[entry.stand_in]
        may_offer = terminal.interactive() and not ModelStore().find(stand_in.info.sha256)
        if not may_offer or not terminal.confirm(
            f"The hub refuses the ready-made file of {entry.info.name}. Download the publisher's "
            f"weights ({format_size(stand_in.download_size)}) and convert them instead?"
        ):
            raise
    return _pull(entry.stand_in)


def _pull(spec: str) -> ModelFile:
    store, announced = ModelStore(), 0
    if (entry := CATALOGUE.get(spec.lower())) and not store.find(entry.info.sha256):
        say_download(entry.download_size)

    def report(progress: ModelProgress) -> None:
        nonlocal announced
        if progress.retry_after not in (0, announced):
            terminal.say(f"The hub is busy. Trying again in {progress.retry_after} s.")
        announced = progress.retry_after
        show(progress.stage, progress.fraction)

    with terminal.progress_bar() as show:
        return store.pull(spec, report)


def say_download(size: int) -> None:
    """A converted model's download is several times the size of the file that is kept."""
    terminal.say(f"This is a download of {format_size(size)}. Ctrl-C stops it, and it can resume.")


def _fields(info: ModelInfo, path: Path | None) -> dict[str, object]:
    entry = catalogued(info.sha256)
    return {
        "name": info.name,
        "sha256": info.sha256,
        "size": info.size,
        "source": info.source,
        "installed": path is not None,
        "path": str(path) if path else None,
        "licence": entry.licence if entry else None,
        "tested": bool(entry and entry.tested),
        "guide": entry is suggested_guide(),
        "suggested": entry is not None and entry is suggested_writer(),
        "recommended": entry is CATALOGUE[RECOMMENDED_MODEL],
        "poor": is_poor(info),
    }


def _row(info: ModelInfo, path: Path | None) -> tuple[str, ...]:
    if entry := catalogued(info.sha256):
        notes = [entry.note, entry.licence]
        if entry.parts and not path:
            notes.append(f"downloads {format_size(entry.download_size)}")
        if not entry.tested:
            notes.append("untested")
        if entry is CATALOGUE[RECOMMENDED_MODEL]:
            notes.insert(0, "Recommended")
        if entry is suggested_writer():
            notes.append("the writer suggested for this GPU")
        if entry is suggested_guide():
            notes.append("the guide suggested for this computer")
    else:
        notes = [HUB_PREFIX + info.source if info.source else str(path)]
    installed = "yes" if path else "no"
    return info.name, format_size(info.size), installed, info.sha256[:12], "; ".join(notes)


def _found_row(model: FoundModel) -> tuple[str, ...]:
    """Its hash is not known until it is first used."""
    return model.name, format_size(model.size), "found", "", f"From {model.program}: {model.path}"
