"""The results as Markdown and as JSON."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .experiment import LOW_ENTROPY, MAIN, Results, Table
from .figures import CONFIDENCE, Estimate, Figures
from .methods import METHODS


class Column(NamedTuple):
    heading: str
    decimals: int
    scale: int = 1

    def show(self, estimate: Estimate) -> str:
        if not estimate.value:
            return "–"
        value, margin = (f"{number * self.scale:.{self.decimals}f}" for number in estimate)
        return f"{value} ± {margin}"


COLUMNS = {
    "perplexity": Column("perplexity", 1),
    "entropy": Column("entropy, bits a token", 2),
    "bits_per_token": Column("bits a token", 2),
    "ms_per_token": Column("ms a token", 2),
    "utilisation": Column("utilisation, %", 2, 100),
    "bits_per_second": Column("bits a second", 0),
    "coder_ms_per_token": Column("coder alone, ms a token", 3),
}


def markdown(results: Results) -> str:
    sweep = [
        [method.label, *(_cell(t[method.name], "utilisation") for t in results.sweep.values())]
        for method in METHODS
        if method.receiver
    ]
    entropies = (_cell(table["random"], "entropy") for table in results.sweep.values())
    sections = [
        f"± is the {CONFIDENCE:.0%} confidence interval.",
        _setting(f"Top-{MAIN.top_k}", results.main),
        "Utilisation by top-k, in percent:",
        _table(
            ["method", *(f"top-{top_k}" for top_k in results.sweep)],
            [*sweep, [f"({COLUMNS['entropy'].heading})", *entropies]],
        ),
        _setting(
            f"Low entropy (top-{LOW_ENTROPY.top_k}, temperature {LOW_ENTROPY.temperature})",
            results.low_entropy,
        ),
        _cut_off(results),
    ]
    return "\n\n".join(sections)


def by_method(results: Results) -> dict[str, dict[str, object]]:
    """For JSON: each method's main figures, with its other settings inside them."""
    return {
        name: _fields(figures)
        | {
            "top_k": {str(top_k): _fields(table[name]) for top_k, table in results.sweep.items()},
            "low_entropy": _fields(results.low_entropy[name]),
        }
        for name, figures in results.main.items()
    }


def _fields(figures: Figures) -> dict[str, object]:
    columns = figures.columns.items()
    return {
        **{name: value for name, (value, _) in columns},
        "intervals": {name: [value - margin, value + margin] for name, (value, margin) in columns},
        "messages": figures.messages,
        "cut_off": figures.cut_off,
        "tokens": figures.tokens,
    }


def _setting(title: str, table: Table) -> str:
    rows = [[m.label, *(_cell(table[m.name], column) for column in COLUMNS)] for m in METHODS]
    headings = ["method", *(column.heading for column in COLUMNS.values())]
    return f"{title}, {table['random'].messages} messages a method:\n\n{_table(headings, rows)}"


def _cut_off(results: Results) -> str:
    tables = (results.main, *results.sweep.values(), results.low_entropy)
    counts = {m.label: sum(table[m.name].cut_off for table in tables) for m in METHODS}
    stalled = "; ".join(f"{label}: {count}" for label, count in counts.items() if count)
    total = sum(table["random"].messages for table in tables)
    return f"Messages that stalled and were cut off, of {total} a method: {stalled or 'none'}."


def _cell(figures: Figures, column: str) -> str:
    return COLUMNS[column].show(figures.columns[column])


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] + ["--:"] * (len(headings) - 1), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
