"""The figures as tables, each target beside what it applies to."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from shimerd.engines import DEFAULT_ENGINE

from .measures import CONTACTS, SECRET_CHARACTERS, SELECTION_CHARACTERS, Messages
from .tokens import TokenCosts


@dataclass(frozen=True)
class Figures:
    """One engine's. `listening` and `ready` are in seconds."""

    listening: float
    ready: float
    megabytes: float
    messages: Messages
    tokens: TokenCosts
    growth: dict[str, tuple[float, float]]


@dataclass(frozen=True)
class _Row:
    """`most` and `least` are targets for the default engine."""

    label: str
    form: str
    value: Callable[[Figures], float]
    most: float | None = None
    least: float | None = None

    def line(self, figures: Mapping[str, Figures]) -> str:
        own, target = self.value(figures[DEFAULT_ENGINE]), ""
        if self.most is not None:
            target = f"≤ {self.form.format(self.most)}: {'met' if own <= self.most else 'MISSED'}"
        if self.least is not None:
            target = f"≥ {self.form.format(self.least)}: {'met' if own >= self.least else 'MISSED'}"
        cells = (self.form.format(self.value(each)) for each in figures.values())
        return f"| {' | '.join((self.label, *cells, target))} |"


def tables(figures: Mapping[str, Figures]) -> Iterator[str]:
    token = figures["llama.cpp"].tokens.model
    sections = {
        "Messages for X, through the daemon": [
            _Row("hide, median", "{:.2f} s", lambda f: f.messages.hide),
            _Row("… in llama.cpp's tokens", "{:.0f}", lambda f: f.messages.hide / token, 100),
            _Row("reveal, median", "{:.2f} s", lambda f: f.messages.reveal),
            _Row("… in llama.cpp's tokens", "{:.0f}", lambda f: f.messages.reveal / token, 60),
            _Row("characters of cover, median", "{:.0f}", lambda f: f.messages.cover),
            _Row("cover over secret, in all", "{:.2f}", lambda f: f.messages.expansion, 4.2),
            _Row("fit one post", "{:.0%}", lambda f: f.messages.one_post, least=0.75),
        ],
        "The daemon, with full caches": [
            _Row("start to listening", "{:.1f} s", lambda f: f.listening),
            _Row("start to ready to write", "{:.1f} s", lambda f: f.ready, 3),
            _Row("memory after the messages", "{:.0f} MB", lambda f: f.megabytes, 700),
        ],
        "A token": [
            _Row("plain sampling", "{:.2f} ms", lambda f: f.tokens.plain_total * 1000),
            _Row("hiding", "{:.2f} ms", lambda f: f.tokens.hiding_total * 1000),
            _Row("the model, over both", "{:.2f} ms", lambda f: f.tokens.model * 1000),
            _Row("outside it, sampling", "{:.2f} ms", lambda f: f.tokens.sampling * 1000),
            _Row("outside it, hiding", "{:.2f} ms", lambda f: f.tokens.hiding * 1000),
            _Row("hiding's extra cost", "{:.1%}", lambda f: f.tokens.overhead, 0.05),
            _Row("sampler over model", "{:.1%}", lambda f: f.tokens.sampling / f.tokens.model, 0.1),
        ],
        "Growth, through the daemon": [
            *_growth("hide", "hide, secret", SECRET_CHARACTERS),
            *_growth("reveal", "reveal, secret", SECRET_CHARACTERS),
            *_growth("selection", "reveal, other text", SELECTION_CHARACTERS),
            *_growth("contacts", "reveal, contacts", CONTACTS[1]),
            _Row(f"{CONTACTS[2]} contacts over 1", "{:.1f}×", _ratio("from one contact"), 2),
        ],
    }
    for heading, rows in sections.items():
        yield f"\n| {heading} | {' | '.join(figures)} | target for {DEFAULT_ENGINE} |"
        yield "|---" * (len(figures) + 2) + "|"
        yield from (row.line(figures) for row in rows)


def _growth(key: str, label: str, size: int) -> list[_Row]:
    return [
        _Row(f"{label} of {size:,}", "{:.2f} s", lambda f: f.growth[key][0]),
        _Row(f"… of {10 * size:,}", "{:.1f}×", _ratio(key), 10),
    ]


def _ratio(key: str) -> Callable[[Figures], float]:
    return lambda figures: figures.growth[key][1] / figures.growth[key][0]
