"""The report's charts, drawn by Matplotlib as inline SVG."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from fogpat._audit.record import Record

_INK, _BLUE, _GREY = "#1c2530", "#1f5fa8", "#8b95a1"
_MAX_NUMBERS = 8
_MAX_DOTS = 400
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "fogpat",
    "text.parse_math": False,  # a $ in a column's name is only a $
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": _GREY,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.titlesize": 10,
    "text.color": _INK,
}
METHODS: dict[str, dict[str, Any]] = {
    "random": {"label": "Random teams", "facecolor": "#c9ced6"},
    "heuristic": {"label": "One attribute at a time", "facecolor": "white", "hatch": "/////"},
}


@contextmanager
def _figure(height: float) -> Iterator[Figure]:
    # The browser draws the text, so letters that Matplotlib's font lacks do not matter.
    with mpl.rc_context(_STYLE), warnings.catch_warnings(action="ignore"):
        yield Figure(figsize=(10, height), layout="constrained")


def _svg(figure: Figure) -> str:
    text = io.StringIO()
    figure.savefig(
        text, format="svg", metadata=dict.fromkeys(["Creator", "Date", "Format", "Type"])
    )
    return text.getvalue()[text.getvalue().index("<svg") :]


def _plain_ticks(axis: Any) -> None:
    axis.set_major_locator(MaxNLocator(5))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.12g}"))


def comparison(baselines: pl.DataFrame, metrics: dict[str, float]) -> str:
    """This run against the two yardsticks' distributions, as in the paper's Figure 3."""
    titles = {
        "deviation": "Deviation between teams (lower is better)",
        "within_distance": "Diversity within teams (higher is better)",
    }
    with _figure(3.1) as figure:
        for axes, (measure, title) in zip(figure.subplots(1, 2), titles.items(), strict=True):
            _distributions(axes, baselines, measure, metrics[measure])
            axes.set_title(title)
        figure.legend(
            *figure.axes[0].get_legend_handles_labels(),
            loc="outside lower center",
            ncols=3,
            frameon=False,
        )
        return _svg(figure)


def _distributions(axes: Axes, baselines: pl.DataFrame, measure: str, result: float) -> None:
    values = np.append(baselines[measure].to_numpy(), result)
    margin = max(np.ptp(values) * 0.06, abs(result) * 1e-9, 0.01)
    edges = np.linspace(values.min() - margin, values.max() + margin, 70)
    for method, look in METHODS.items():
        draws = baselines.filter(method=method)[measure].to_numpy()
        axes.stairs(
            100 * np.histogram(draws, edges)[0] / max(len(draws), 1),
            edges,
            fill=True,
            edgecolor=_INK,
            linewidth=0.6,
            **look,
        )
    axes.axvline(result, color=_BLUE, linewidth=2.5, label="This run")
    on_left = result < values.mean()
    axes.annotate(
        f"This run\n{result:,.1f}",
        (result, 0.99),
        xycoords=("data", "axes fraction"),
        xytext=(6 if on_left else -6, 0),
        textcoords="offset points",
        ha="left" if on_left else "right",
        va="top",
        color=_BLUE,
        fontweight="bold",
    )
    axes.set_ylim(0, axes.get_ylim()[1] * 1.25)
    axes.set_ylabel("% of draws")
    axes.set_yticks([tick for tick in axes.get_yticks()[:-1] if tick <= 100])
    _plain_ticks(axes.xaxis)


def team_means(record: Record) -> str | None:
    """Each team's mean, against the band in which random teams' means would fall."""
    numbers = record.query("number_spreads").head(_MAX_NUMBERS)
    if numbers.is_empty():
        return None
    with _figure(0.4 + 1.6 * len(numbers)) as figure:
        grid = figure.subplots(len(numbers), 1, squeeze=False)[:, 0]
        for axes, (name, teams, means, centre, chance) in zip(
            grid, numbers.iter_rows(), strict=True
        ):
            band = "Where 95% of random teams would fall"
            axes.axhspan(
                centre - 1.96 * chance, centre + 1.96 * chance, color="#e9ecf0", label=band
            )
            axes.axhline(centre, color=_GREY, linewidth=0.8, label="The whole roster")
            if len(means) <= _MAX_DOTS:
                axes.plot(
                    means, "o", color=_BLUE, markersize=4 if len(means) < 100 else 2, label="A team"
                )
            else:
                axes.plot(means, color=_BLUE, linewidth=0.6, label="Teams")
            ticks = range(0, len(teams), -(-len(teams) // 40))
            longest = max(len(teams[tick]) for tick in ticks)
            axes.set_xticks(
                ticks,
                [teams[tick][:14] for tick in ticks],
                rotation=90 * (longest * len(ticks) > 90),
                fontsize=8,
            )
            axes.margins(y=0.25)
            axes.set_xlim(-0.6, len(teams) - 0.4)
            axes.set_title(f"Average {name}")
            _plain_ticks(axes.yaxis)
        figure.legend(
            *grid[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False
        )
        return _svg(figure)
