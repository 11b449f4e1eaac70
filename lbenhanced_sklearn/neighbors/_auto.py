"""Choosing `lower_bound` and `V` from the work that a sample of searches counts."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

from .._parameters import DEFAULT_V, LowerBound, check_count, is_auto, resolve_bound
from .._series import Collection
from ._searcher import Searcher

# The bounds that come near the fastest, and values of V spaced as finely as time can tell apart.
_BOUNDS = ("enhanced", "keogh", "kim", "enhanced_symmetric", "keogh_symmetric", "enhanced_improved")
_BAND_COUNTS = (1, 2, 3, 5, 8, 12, 20)
# Larger samples choose more surely, and slow `fit` down.
_N_QUERIES = 16
_MAX_CANDIDATES = 4096


def resolve_auto(
    series: Collection,
    window: int | None,
    independent: bool,
    lower_bound: LowerBound,
    V: Any,
    n_neighbors: int,
) -> tuple[LowerBound, int]:
    """Check `lower_bound` and `V`, and return them with "auto" replaced by the cheapest choice."""
    if not is_auto(lower_bound):
        resolve_bound(lower_bound, ', or "auto"')
        lower_bound = tuple(lower_bound) if isinstance(lower_bound, list) else lower_bound
    if not is_auto(V):
        V = check_count(V, "V", ', or "auto"')
        if not is_auto(lower_bound):
            return lower_bound, V

    if len(series) > _MAX_CANDIDATES:
        series = series.take(_spaced(len(series), _MAX_CANDIDATES))
    chosen = _spaced(len(series), _N_QUERIES)
    queries = series.take(chosen)

    @cache
    def cost(bound: LowerBound, n_bands: int) -> float:
        searcher = Searcher(series, window, independent, resolve_bound(bound), n_bands)
        return searcher.count_work(queries, n_neighbors, excluded=chosen).cost

    if is_auto(V):
        # The enhanced bounds share their bands, so the best V for one serves them all.
        banded = "enhanced" if is_auto(lower_bound) else lower_bound
        has_bands = any(name.startswith("enhanced") for name in resolve_bound(banded))
        V = min(_BAND_COUNTS, key=lambda count: cost(banded, count)) if has_bands else DEFAULT_V
    if is_auto(lower_bound):
        lower_bound = min(_BOUNDS, key=lambda bound: cost(bound, V))
    return lower_bound, V


def _spaced(total: int, count: int) -> np.ndarray:
    count = min(count, total)
    return np.arange(count, dtype=np.int64) * total // count
