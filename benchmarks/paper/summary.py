"""The results as titled tables, and those as Markdown."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

import numpy as np
import pandas as pd
from scipy.stats import gmean

from . import analysis
from .plan import BOUNDS, GROUPS, PAPER_BOUNDS, V_VALUES, enhanced

Titled = tuple[str, pd.DataFrame]


def markdown(results: dict[str, pd.DataFrame]) -> str:
    """Return every table that the results at hand allow."""
    tables = [_samples(results)]
    for experiment, tabulate in _TABLES.items():
        if experiment in results:
            tables += tabulate(results[experiment])
    for measure, costs in analysis.costs_to_rank(results).items():
        by_window, by_group = analysis.rank_by_window(costs), analysis.rank_by_group(costs)
        tables.append(
            (f"Mean rank by {measure}: the paper's bounds", _ranks(by_window, PAPER_BOUNDS))
        )
        tables.append((f"Mean rank by {measure}: all bounds", _ranks(by_group, BOUNDS).T))
    return "\n\n".join(f"## {title}\n\n{_render(table)}" for title, table in tables)


def _samples(results: dict[str, pd.DataFrame]) -> Titled:
    rows = {
        experiment: {
            "sets": rows["set"].nunique(),
            "fewest queries": rows["queries"].min(),
            "median": int(rows["queries"].median()),
            "most": rows["queries"].max(),
        }
        for experiment, rows in results.items()
        if "set" in rows
    }
    return "Samples", pd.DataFrame(rows).T


def _pruning(rows: pd.DataFrame) -> Iterator[Titled]:
    tightness = analysis.spread(rows, "tightness")
    yield "Tightness: mean of bound / DTW", _with_groups(analysis.mean(tightness), np.mean)
    shares = analysis.spread(rows.assign(share=rows["dtw_calls"] / rows["pairs"]), "share")
    yield "Share of pairs that reach DTW: mean", _with_groups(analysis.mean(shares), np.mean)
    calls = analysis.relative(shares, "keogh")
    yield "DTW calls relative to Keogh: geometric mean", _with_groups(calls, gmean)
    gain = tightness.sub(tightness["keogh"], axis=0).round(12)
    counts = {"tighter": (gain > 0).sum(), "equal": (gain == 0).sum(), "looser": (gain < 0).sum()}
    yield "Cases (a set at a window) by tightness beside Keogh", pd.DataFrame(counts)


def _search(rows: pd.DataFrame) -> Iterator[Titled]:
    times = analysis.relative(analysis.spread(rows, "microseconds"), "enhanced")
    yield "Search time relative to enhanced: geometric mean", _with_groups(times, gmean)


def _bands(rows: pd.DataFrame) -> Iterator[Titled]:
    times = analysis.relative(analysis.spread(rows, "microseconds"), "keogh")
    times = times[[enhanced(V) for V in V_VALUES]].set_axis(V_VALUES, axis=1)
    yield "Search time relative to Keogh, by V: geometric mean", times.T
    verdicts = {
        "fastest V": times.idxmin(axis=1),
        "V = 5 over the fastest": times[5] / times.min(axis=1),
        "V that beat Keogh": [
            " ".join(map(str, row.index[row < 1])) for _, row in times.iterrows()
        ],
    }
    yield "The choice of V", pd.DataFrame(verdicts)


def _tradeoff(rows: pd.DataFrame) -> Iterator[Titled]:
    table = rows.set_index("bound")
    table["time relative to Keogh"] = table["nanoseconds"] / table.at["keogh", "nanoseconds"]
    yield "Tightness and time for a pair, at length 256 and W = 0.1L", table


_TABLES = {"pruning": _pruning, "search": _search, "bands": _bands, "tradeoff": _tradeoff}


def _with_groups(by_window: pd.DataFrame, average: Callable[[pd.Series], float]) -> pd.DataFrame:
    """Turn the windows into columns, after their averages over the narrow and the wide."""
    groups = {name: by_window.loc[windows].apply(average) for name, windows in GROUPS.items()}
    return pd.concat([pd.DataFrame(groups), by_window.T], axis=1)


def _ranks(rankings: Mapping[str, analysis.Ranking], bounds: list[str]) -> pd.DataFrame:
    rows = {
        name: {
            **ranking.ranks[bounds],
            "Friedman p": f"{ranking.p_value:.1e}",
            "critical difference": ranking.critical_difference,
            "best": ranking.ranks.index[0],
            "significantly": "yes" if ranking.has_clear_winner() else "no",
        }
        for name, ranking in rankings.items()
    }
    return pd.DataFrame(rows).T


def _render(table: pd.DataFrame) -> str:
    lines = [["", *table.columns], ["---"] * (table.shape[1] + 1), *table.itertuples(name=None)]
    cells = [[f"{x:.3f}" if isinstance(x, float) else str(x) for x in line] for line in lines]
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)
