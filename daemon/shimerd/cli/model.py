"""`shimer model`: list, fetch and remove models."""

from typing import Annotated

import typer

from ..models import CATALOGUE, DEFAULT_MODEL, ModelInfo, ModelStore, catalogued
from ..models.info import HUB_PREFIX, format_size
from . import terminal

app = typer.Typer(help="List, fetch and remove models.")

_SPEC_HELP = "A name from the list, the path of a GGUF file, or hf:OWNER/REPOSITORY/FILE.gguf."


@app.command("list")
def list_models(
    as_json: terminal.AsJson = False,
) -> None:
    """Show the catalogue and the models on this computer. Uses no network."""
    store = ModelStore()
    installed = store.installed()
    paths = {file.sha256: str(file.path) for file in installed}
    models = [entry.info for entry in CATALOGUE.values()]
    models += [file.info for file in installed if not catalogued(file.sha256)]
    if as_json:
        terminal.emit_json({"models": [_fields(info, paths.get(info.sha256)) for info in models]})
    else:
        rows = [_row(info, paths.get(info.sha256)) for info in models]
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
    with terminal.progress_bar() as show:
        pulled = ModelStore().pull(spec, lambda progress: show(progress.stage, progress.fraction))
    terminal.say(f"{pulled.info.describe()} is ready. Its SHA-256 is {pulled.sha256}.")
    terminal.emit(str(pulled.path))


@app.command()
def remove(model: Annotated[str, typer.Argument(help=_SPEC_HELP)]) -> None:
    """Delete a downloaded model. A file of your own is only forgotten."""
    deleted = ModelStore().remove(model)
    for path in deleted:
        terminal.say(f"Deleted {path}.")
    if not deleted:
        terminal.say("Shimer has forgotten the model. The file is yours, and is still there.")
    terminal.say("Contacts that use this model will need it back before you can hide or reveal.")


def _fields(info: ModelInfo, path: str | None) -> dict[str, object]:
    entry = catalogued(info.sha256)
    return {
        "name": info.name,
        "sha256": info.sha256,
        "size": info.size,
        "source": info.source,
        "installed": path is not None,
        "path": path,
        "licence": entry.licence if entry else None,
        "tested": bool(entry and entry.tested),
    }


def _row(info: ModelInfo, path: str | None) -> tuple[str, ...]:
    if entry := catalogued(info.sha256):
        notes = [entry.note, entry.licence]
        if entry.parts and not path:
            notes.append(f"downloads {format_size(entry.download_size)}")
        if not entry.tested:
            notes.append("untested")
    else:
        notes = [HUB_PREFIX + info.source if info.source else str(path)]
    installed = "yes" if path else "no"
    return info.name, format_size(info.size), installed, info.sha256[:12], "; ".join(notes)
