"""The results as pictures."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .experiment import LOW_ENTROPY, MAIN, Results, Table
from .methods import METHODS
from .report import COLUMNS

# Okabe and Ito's colours, which colour-blind readers can tell apart.
_COLOURS = ("#777777", "#E69F00", "#CC79A7", "#56B4E9", "#0072B2", "#009E73")
_MARKERS = "xv^soD"
_PANELS = ("bits_per_token", "utilisation", "coder_ms_per_token", "bits_per_second")


def draw(results: Results, folder: Path) -> list[Path]:
    paths = []
    for name, figure in (("utilisation", _utilisation(results)), ("top-k", _sweep(results))):
        paths.append(folder / f"paper-{name}.png")
        figure.savefig(paths[-1], dpi=110)
    return paths


def _utilisation(results: Results) -> Figure:
    figure = Figure((9, 3), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    _bars(left, f"Top-{MAIN.top_k}", results.main)
    _bars(right, f"Temperature {LOW_ENTROPY.temperature}", results.low_entropy)
    left.invert_yaxis()
    return figure


def _bars(axes: Axes, title: str, table: Table) -> None:
    for method, colour in zip(METHODS, _COLOURS, strict=True):
        if method.receiver:
            value, margin = (100 * n for n in table[method.name].columns["utilisation"])
            bar = axes.barh(method.label, value, xerr=margin, color=colour, capsize=3)
            axes.bar_label(bar, fmt="%.1f", padding=4)
    entropy = table["random"].columns["entropy"].value
    axes.set(title=f"{title}: {entropy:.1f} bits a token", xlabel=COLUMNS["utilisation"].heading)
    axes.set(xlim=(0, 114), xticks=range(0, 101, 20))
    axes.spines[["top", "right"]].set_visible(False)


def _sweep(results: Results) -> Figure:
    figure = Figure((9, 6), layout="constrained")
    top_ks = np.array(list(results.sweep))
    for axes, name in zip(figure.subplots(2, 2).flat, _PANELS, strict=True):
        column = COLUMNS[name]
        for place, method in enumerate(METHODS):
            estimates = [table[method.name].columns[name] for table in results.sweep.values()]
            values, margins = np.array(estimates).T * column.scale
            if values.any():
                # Set a little apart, so that no interval hides another.
                axes.errorbar(
                    top_ks + 4 * (place - 3),
                    values,
                    margins,
                    label=method.label,
                    color=_COLOURS[place],
                    marker=_MARKERS[place],
                    markersize=4,
                )
        axes.set(xlabel="top-k", ylabel=column.heading, xticks=top_ks)
        axes.spines[["top", "right"]].set_visible(False)
        if name == "coder_ms_per_token":
            figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=6)
    return figure
