"""Averages and ranks over the sets (Demšar, 2006)."""

from __future__ import annotations

import functools
import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from .plan import BOUNDS, GROUPS, PAPER_BOUNDS, WINDOWS

ALPHA = 0.05


def spread(rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    """Return a measure with a row for each (window, set), and a column for each bound."""
    table = rows.pivot(index=["window", "set"], columns="bound", values=measure)
    return table.loc[[window for window in WINDOWS if window in set(rows["window"])]]


def mean(table: pd.DataFrame) -> pd.DataFrame:
    """Average over the sets: a row for each window."""
    return table.groupby("window", sort=False).mean()


def relative(table: pd.DataFrame, baseline: str) -> pd.DataFrame:
    """Return the geometric mean over the sets of each bound's ratio to the baseline."""
    return np.exp(mean(np.log(table.div(table[baseline], axis=0))))


class Ranking(NamedTuple):
    """Mean ranks from best to worst, Friedman's p-value, and Nemenyi's critical difference."""

    ranks: pd.Series
    p_value: float
    critical_difference: float

    def cliques(self) -> list[tuple[float, float]]:
        """Return the first and last rank of each largest group that the tests cannot tell apart."""
        ranks = self.ranks.to_numpy()
        reach = self.critical_difference if self.p_value < ALPHA else math.inf
        cliques, covered = [], 0
        for first, rank in enumerate(ranks):
            last = int(np.searchsorted(ranks, rank + reach)) - 1
            if last > max(first, covered):
                cliques.append((rank, ranks[last]))
                covered = last
        return cliques

    def has_clear_winner(self) -> bool:
        """Tell whether the best bound is significantly better than every other."""
        return all(first > self.ranks.iloc[0] for first, _ in self.cliques())


def rank(costs: pd.DataFrame) -> Ranking:
    """Rank the columns within each row, the least first."""
    n_sets, n_bounds = costs.shape
    ranks = costs.rank(axis=1)
    # Friedman's statistic is 0 / 0 when every row is one tie.
    all_tied = (ranks == (n_bounds + 1) / 2).all(axis=None)
    p_value = 1.0 if all_tied else stats.friedmanchisquare(*costs.to_numpy().T).pvalue
    difference = _critical_range(n_bounds) * math.sqrt(n_bounds * (n_bounds + 1) / (12 * n_sets))
    return Ranking(ranks.mean().sort_values(kind="stable"), float(p_value), difference)


@functools.cache
def _critical_range(n_bounds: int) -> float:
    return float(stats.studentized_range.ppf(1 - ALPHA, n_bounds, math.inf))


def rank_by_window(costs: pd.DataFrame) -> dict[str, Ranking]:
    """Rank the paper's five bounds at each window."""
    return {window: rank(costs.loc[window, PAPER_BOUNDS]) for window in WINDOWS}


def rank_by_group(costs: pd.DataFrame) -> dict[str, Ranking]:
    """Rank all bounds over the narrow windows, and over the wide.

    A set's windows are not independent trials, so it votes once, by its mean rank over them.
    """
    ranks = costs[BOUNDS].rank(axis=1)
    return {name: rank(ranks.loc[group].groupby("set").mean()) for name, group in GROUPS.items()}


def costs_to_rank(results: dict[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """Return each measure at hand, signed so that less is better."""
    costs = {}
    if "pruning" in results:
        # Rounded, so that bounds which differ only in their order of summing tie.
        costs["tightness"] = -spread(results["pruning"], "tightness").round(12)
        costs["DTW calls"] = spread(results["pruning"], "dtw_calls")
    if "search" in results:
        costs["search time"] = spread(results["search"], "microseconds")
    return costs
