"""The engines, which run a GGUF file as a `shimer.Model`."""

from ..errors import EngineError
from ..models import ModelFile
from .base import Engine, Placement, check_fingerprint

__all__ = [
    "DEFAULT_ENGINE",
    "ENGINE_NAMES",
    "Engine",
    "Placement",
    "check_fingerprint",
    "open_engine",
]

DEFAULT_ENGINE = "portable"
ENGINE_NAMES = ("portable", "llama.cpp")


def open_engine(name: str, model_file: ModelFile) -> Engine:
    """Load a model. Each engine is imported only here, since that alone takes a while."""
    if name == "portable":
        from .portable import PortableEngine

        return PortableEngine(model_file)
    if name == "llama.cpp":
        from .llamacpp import LlamaCppEngine

        return LlamaCppEngine(model_file)
    raise EngineError(f"There is no engine {name!r}. Choose {' or '.join(ENGINE_NAMES)}.")
