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
    tables = {f"top-{MAIN.top_k}, live only": results.live}
    tables |= {f"top-{top_k}": table for top_k, table in results.sweep.items()}
    sweep = [
        [method.label, *(_cell(table[method.name], "utilisation") for table in tables.values())]
        for method in METHODS
        if method.receiver
    ]
    entropies = (_cell(table["random"], "entropy") for table in tables.values())
    sections = [
        f"± is the {CONFIDENCE:.0%} confidence interval.",
        _setting(f"Top-{MAIN.top_k}", results.main),
        "Utilisation by top-k, in percent:",
        _table(
            ["method", *tables],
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
            "live": _fields(results.live[name]),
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
    rows = []
    for method in METHODS:
        figures = table[method.name]
        cells = (_cell(figures, column) for column in COLUMNS)
        rows.append([method.label, *cells, str(figures.messages)])
    headings = ["method", *(column.heading for column in COLUMNS.values()), "messages"]
    return f"{title}:\n\n{_table(headings, rows)}"


def _cut_off(results: Results) -> str:
    stalled = []
    for method in METHODS:
        settings = [table[method.name] for table in (*results.sweep.values(), results.low_entropy)]
        if count := sum(figures.cut_off for figures in settings):
            total = sum(figures.messages for figures in settings)
            stalled.append(f"{count} of {total:,} by {method.label}")
    return f"Messages that stalled and were cut off: {'; '.join(stalled) or 'none'}."


def _cell(figures: Figures, column: str) -> str:
    return COLUMNS[column].show(figures.columns[column])


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] + ["--:"] * (len(headings) - 1), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
