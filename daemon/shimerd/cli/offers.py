"""Offering a model at a terminal. A script is never asked, and gets no large download."""

from collections.abc import Callable
from typing import TypeVar

from shimer import ShimerError

from ..errors import BadModelError, EngineError, ModelMissingError, NoWriterError, code_of
from ..models import CATALOGUE, DEFAULT_MODEL, RECOMMENDED_MODEL, ModelStore, catalogued
from ..models.info import format_size
from ..protocol.answers import Contact, Model, Settings
from ..service.models import Models
from ..service.quick_models import QuickModels
from . import terminal
from .model import pull_offering
from .services import Route

_T = TypeVar("_T")

_BEST, _SMALLEST = CATALOGUE[RECOMMENDED_MODEL], CATALOGUE[DEFAULT_MODEL]
LATER = (
    f"`shimer model pull {RECOMMENDED_MODEL}` fetches the model that we recommend "
    f"({format_size(_BEST.download_size)}) whenever you want it. Reading posts of the ways On "
    "topic and My own words needs no model."
)


def is_due() -> bool:
    """Whether the recommended model is still to be fetched."""
    return QuickModels(Models(ModelStore())).to_offer() is not None


def first_run() -> bool:
    """Ask which model to fetch, and fetch it. False if the user puts it off."""
    choices = {"": RECOMMENDED_MODEL, "1": RECOMMENDED_MODEL, "2": DEFAULT_MODEL, "3": None}
    terminal.say(_menu())
    choices |= {RECOMMENDED_MODEL: RECOMMENDED_MODEL, DEFAULT_MODEL: DEFAULT_MODEL}
    choices |= dict.fromkeys(("y", "yes"), RECOMMENDED_MODEL) | dict.fromkeys(("n", "no", "none"))
    try:
        while (typed := terminal.read_line("Choose [1]: ").strip().lower()) not in choices:
            terminal.say("Type 1 or 2." if _has_smallest() else "Type 1, 2 or 3.")
    except EOFError:
        return False
    if (name := choices[typed]) and not (name == DEFAULT_MODEL and _has_smallest()):
        pull_offering(name)
    return bool(name)


def get_a_model() -> None:
    """For Quick with no model. It is fetched here, since a daemon lacks this terminal's proxy."""
    if _has_a_model():
        return
    if not terminal.interactive():
        with terminal.steps() as on_step:
            Models(ModelStore()).choose(None, on_step)
    elif not first_run():
        raise ModelMissingError(f"Quick needs a model, and none is here. {LATER}")


def offer(model: Model) -> bool:
    """Fetch a model of the catalogue if the user agrees. A foreign one takes `contact pull`."""
    entry = catalogued(model.sha256)
    if not entry or model.installed or not terminal.interactive():
        return False
    if agreed := terminal.confirm(f"Download {model.name} ({format_size(model.download_size)})?"):
        pull_offering(entry.info.name)
    return agreed


def takes_any_model(contact: Contact) -> bool:
    """Where the invite does not fix the model, the default one stands for the best that is here."""
    return contact.model.default and not contact.model_fixed


def mending(route: Route, way: str, params: dict[str, object], write: Callable[[], _T]) -> _T:
    """Write, and let a user mend what stops the model, so that no secret is typed twice."""
    spec = str(params.get("model") or params.get("writer") or "")
    if way == "quick" and not spec and not _has_smallest():
        if takes_any_model(contact := _recipient(route, params)):
            get_a_model()
            contact = _recipient(route, params)
        if takes_any_model(contact):
            route.fetch_default_model(DEFAULT_MODEL)
    elif spec:
        route.fetch_default_model(spec)
    while True:
        try:
            return write()
        except ShimerError as error:
            if not (terminal.interactive() and _mended(route, way, spec, params, error)):
                raise


def _mended(
    route: Route, way: str, spec: str, params: dict[str, object], error: ShimerError
) -> bool:
    code = code_of(error)
    if code == NoWriterError.code:
        return first_run()
    if code == ModelMissingError.code and way == "quick" and not spec:
        return offer(_recipient(route, params).model)
    if code == ModelMissingError.code:
        entry = CATALOGUE.get((spec or route.call(Settings, "settings.get").writer).lower())
        return entry is not None and offer(Models(ModelStore()).describe(entry.info))
    if code in (EngineError.code, BadModelError.code) and way != "quick":
        terminal.say(f"The writer failed: {error}")
        return terminal.confirm("Nothing is lost yet. Try again?")
    return False


def _recipient(route: Route, params: dict[str, object]) -> Contact:
    return route.call(Contact, "contacts.get", contact_id=params["contact_id"])


def _menu() -> str:
    """A model that is here is offered to keep, and never as a download."""
    best = (
        f"{RECOMMENDED_MODEL} ({format_size(_BEST.download_size)}): recommended. It takes about "
        "4 GB of memory, and 5 GB of disk."
    )
    poor = "a poor writer, for small computers."
    if _has_smallest():
        question = "Shall it fetch a better one?"
        options = [f"fetch {best}", f"keep to {DEFAULT_MODEL}, which is already here: {poor}"]
    else:
        question, size = "Which shall it fetch?", format_size(_SMALLEST.download_size)
        options = [best, f"{DEFAULT_MODEL} ({size}): {poor}", "none for now"]
    lines = "".join(f"\n  {number}  {option}" for number, option in enumerate(options, 1))
    return f"\nShimer writes posts with a model that runs on this computer. {question}{lines}"


def _has_smallest() -> bool:
    return ModelStore().find(_SMALLEST.info.sha256) is not None


def _has_a_model() -> bool:
    models = Models(ModelStore())
    return models.is_here(QuickModels(models).usual())
