"""Choosing `lower_bound` and `V` from the work that a sample of searches counts."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from .._series import Collection, evenly_spaced
from ..measures import Settings
from ._searcher import Searcher

# The bounds that come near the fastest, and values of V spaced as finely as time can tell apart.
_BOUNDS = ("enhanced", "keogh", "kim", "enhanced_symmetric", "keogh_symmetric", "enhanced_improved")
_BAND_COUNTS = (1, 2, 3, 5, 8, 12, 20)
# Larger samples choose more surely, and slow `fit` down.
_N_QUERIES = 16
_MAX_CANDIDATES = 4096


def resolve_auto(series: Collection, settings: Settings, n_neighbors: int) -> Settings:
    """Return the settings with whatever is undecided replaced by the cheapest choice."""
    undecided = settings.undecided
    if not undecided:
        return settings
    if len(series) > _MAX_CANDIDATES:
        series = series.take(evenly_spaced(len(series), _MAX_CANDIDATES))
    chosen = evenly_spaced(len(series), _N_QUERIES)
    queries, n_neighbors = series.take(chosen), min(n_neighbors, len(series))

    @cache
    def cost(trial: Settings) -> float:
        return Searcher(series, trial).count_work(queries, n_neighbors, excluded=chosen).cost

    best = replace(settings, undecided=())
    # The enhanced bounds share their bands, so the best V for the default one serves them all.
    if "n_bands" in undecided and any(name.startswith("enhanced") for name in best.bounds):
        best = min([replace(best, n_bands=count) for count in _BAND_COUNTS], key=cost)
    if "bounds" in undecided:
        proven = best.measure.proven_bounds
        best = min([replace(best, bounds=(name,)) for name in _BOUNDS if name in proven], key=cost)
    return best
