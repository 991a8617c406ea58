"""The portable engine: the same logits, bit for bit, on every computer."""

from .engine import PortableEngine
from .selfcheck import self_check

__all__ = ["PortableEngine", "self_check"]
