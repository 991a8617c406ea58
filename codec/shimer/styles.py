"""Styles."""
from dataclasses import dataclass, field

@dataclass(frozen=True)
class Style:
    name: str
    prompt: str = field(repr=False)

DEFAULT_STYLE = "post"
STYLES = {n: Style(n, n) for n in ("post", "reply", "review")}
