"""The figures, each from the results of one experiment."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import cycle
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib import colormaps, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from . import analysis
from .plan import BOUNDS, GROUPS, PAPER_BOUNDS, V_VALUES, enhanced

_COLOURS = [
    *["#7f7f7f", "#1f77b4", "#2ca02c", "#9467bd", "#d62728"],
    *["#8c564b", "#bcbd22", "#17becf", "#ff7f0e", "#006d2c", "#e377c2", "#08306b", "#c49c00"],
]
_STYLES: dict[str, dict[str, Any]] = {
    bound: {"color": colour, "marker": marker}
    for bound, colour, marker in zip(BOUNDS, cycle(_COLOURS), cycle("vs^DoxP<>d*Xp"))
}
_STYLES["none"] = {"color": "black", "marker": "."}


def draw(results: dict[str, pd.DataFrame], folder: Path) -> None:
    """Write every figure that the results at hand allow."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, figure in _figures(results):
        figure.savefig(folder / f"{name}.png", dpi=90)


def _figures(results: dict[str, pd.DataFrame]) -> Iterator[tuple[str, Figure]]:
    if "pruning" in results:
        tightness = analysis.mean(analysis.spread(results["pruning"], "tightness"))
        yield "tightness", _by_window(tightness, "Tightness: bound / DTW (higher is better)")
        calls = analysis.relative(analysis.spread(results["pruning"], "dtw_calls"), "keogh")
        yield "dtw_calls", _by_window(calls, "DTW calls / Keogh's (lower is better)", log=True)
    if "search" in results:
        times = analysis.relative(analysis.spread(results["search"], "microseconds"), "enhanced")
        yield "search_time", _by_window(times, "Time / Enhanced's (lower is better)", log=True)
    if "bands" in results:
        yield "bands", _bands(results["bands"])
    if "tradeoff" in results:
        yield "tradeoff", _tradeoff(results["tradeoff"])
    costs = analysis.costs_to_rank(results)
    for name, measure in {"ranks_tightness": "tightness", "ranks_time": "search time"}.items():
        if measure in costs:
            yield name, _ranks(costs[measure], measure)


def _by_window(table: pd.DataFrame, label: str, log: bool = False) -> Figure:
    """Draw the paper's bounds solid, and the others dashed."""
    figure = Figure((10, 4.8), layout="constrained")
    panels = figure.subplots(1, 2)
    for ax, (name, windows) in zip(panels, GROUPS.items(), strict=True):
        for bound in filter(table.columns.__contains__, _STYLES):
            line = {"lw": 2, "zorder": 3} if bound in PAPER_BOUNDS else {"lw": 1, "ls": "--"}
            ax.plot(windows, table.loc[windows, bound], label=bound, ms=4, **line, **_STYLES[bound])
        ax.set(title=name, xlabel="Window W")
        ax.tick_params(axis="x", labelsize=9)
        ax.grid(alpha=0.3)
        if log:
            ax.set_yscale("log")
            _plain_numbers(ax.yaxis)
    panels[0].set_ylabel(label)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")
    return figure


def _plain_numbers(axis: Any) -> None:
    """Label a logarithmic axis as a linear one is, however few decades it spans."""
    low, high = axis.get_view_interval()
    wide = ticker.LogLocator(subs=(1, 1.5, 2, 3, 5, 7) if high < 20 * low else (1, 2, 5))
    axis.set_major_locator(wide if high > 3 * low else ticker.AutoLocator())
    axis.set_major_formatter("{x:g}")
    axis.set_minor_locator(ticker.NullLocator())


def _bands(rows: pd.DataFrame) -> Figure:
    times = analysis.relative(analysis.spread(rows, "microseconds"), "keogh")
    figure = Figure((8, 4.2), layout="constrained")
    ax = figure.subplots()
    for step, (window, row) in enumerate(times[[enhanced(V) for V in V_VALUES]].iterrows()):
        colour = colormaps["viridis"](step / len(times))
        ax.plot(V_VALUES, row, marker="os^Dv<"[step], ms=4, color=colour, label=f"W = {window}")
    ax.axhline(1, color="#d62728", lw=1, label="Keogh")
    ax.set(xlabel="V", xticks=V_VALUES, ylabel="Enhanced's time / Keogh's (lower is better)")
    ax.grid(alpha=0.3)
    figure.legend(loc="outside right center")
    return figure


def _tradeoff(rows: pd.DataFrame) -> Figure:
    points = rows.set_index("bound").rename({"enhanced": enhanced(5)})[["nanoseconds", "tightness"]]
    figure = Figure((8, 4.6), layout="constrained")
    ax = figure.subplots()
    values = [V for V in V_VALUES if enhanced(V) in points.index]
    family = points.loc[[enhanced(V) for V in values]].to_numpy()
    ax.plot(*family.T, lw=1, ms=4, label="enhanced, by V", **_STYLES["enhanced"])
    for V, point in zip(values, family, strict=True):
        ax.annotate(str(V), point, (-4, 2), textcoords="offset points", ha="right", fontsize=8)
    for bound in filter(points.index.__contains__, BOUNDS):
        ax.plot(*points.loc[bound], ls="", ms=8, label=bound, **_STYLES[bound])
    ax.set(xscale="log", xlabel="Nanoseconds for a pair", ylabel="Tightness: bound / DTW")
    ax.set_title("Length 256, W = 0.1L (up and left is better)")
    _plain_numbers(ax.xaxis)
    ax.grid(alpha=0.3)
    figure.legend(loc="outside right center")
    return figure


def _ranks(costs: pd.DataFrame, measure: str) -> Figure:
    figure = Figure((11, 6.6), layout="constrained")
    figure.suptitle(f"Mean rank by {measure} (1 is best). Bars join what does not differ at 5%")
    grid = figure.add_gridspec(1, 2, width_ratios=(2, 3))
    left, right = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    _ranks_by_window(left.subplots(), analysis.rank_by_window(costs))
    left.legend(loc="outside lower center", ncols=3)
    groups = analysis.rank_by_group(costs)
    for ax, (name, ranking) in zip(right.subplots(2), groups.items(), strict=True):
        _critical_difference(ax, ranking)
        ax.set_title(f"All bounds, {name} (CD {ranking.critical_difference:.2f})")
    return figure


def _ranks_by_window(ax: Axes, rankings: Mapping[str, analysis.Ranking]) -> None:
    """Draw a critical-difference diagram in each row."""
    for row, ranking in enumerate(rankings.values()):
        for step, clique in enumerate(ranking.cliques()):
            ax.plot(clique, [row + 0.24 * (step % 2) - 0.12] * 2, color="black", lw=1.5)
    for bound in PAPER_BOUNDS:
        ranks = [ranking.ranks[bound] for ranking in rankings.values()]
        ax.plot(ranks, list(rankings), ls="", label=bound, **_STYLES[bound])
    ax.set(xlim=(0.8, 5.2), xticks=range(1, 6), ylim=(len(rankings) - 0.4, -0.6))
    ax.set(xlabel="Mean rank", ylabel="Window W")
    ax.set_title(f"The paper's bounds (CD {ranking.critical_difference:.2f})")
    ax.grid(alpha=0.3)


def _critical_difference(ax: Axes, ranking: analysis.Ranking) -> None:
    """Draw Demšar's diagram: the better half is named on the left, and the rest on the right."""
    count, cliques = len(ranking.ranks), ranking.cliques()
    for step, (first, last) in enumerate(cliques):
        ax.plot(
            [first - 0.05, last + 0.05], [0.4 * (step + 1)] * 2, color="black", lw=2.5, zorder=3
        )
    top = 0.4 * len(cliques) + 1
    for place, (bound, rank) in enumerate(ranking.ranks.items()):
        is_left = place < count / 2
        depth = top + (place if is_left else count - 1 - place)
        edge, side = (0.7, "right") if is_left else (count + 0.3, "left")
        ax.plot([rank, rank, edge], [0, depth, depth], lw=1, color=_STYLES[bound]["color"])
        ax.text(edge, depth, f" {bound} {rank:.1f} ", ha=side, va="center", fontsize=9)
    ax.set(xlim=(0.7, count + 0.3), ylim=(top + count / 2, 0), yticks=[])
    ax.set_xticks(range(1, count + 1))
    ax.xaxis.tick_top()
    ax.spines[["left", "right", "bottom"]].set_visible(False)
