"""The experiment that needs no clock: tightness, and DTW calls under the paper's protocol."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from lbenhanced_sklearn.distance import pairwise_dtw, pairwise_lower_bound

from .plan import BOUNDS, WINDOWS, Dataset, Sampling, enhanced, parameters

# A set gets the queries that fit in this many DTW cells, over all windows.
_CELLS_PER_SET = 5e9
_FEWEST_QUERIES = 4
# The bounds together cost about as much, for each value of a series, as this many cells.
_CELLS_PER_VALUE = 25


def tightness(bounds: np.ndarray, distances: np.ndarray) -> float:
    """Return the mean of bound / DTW. A pair at distance 0 is bounded exactly, and counts as 1."""
    ratios = np.divide(bounds, distances, out=np.ones_like(bounds), where=distances > 0)
    return float(ratios.mean())


def count_dtw_calls(bounds: np.ndarray, distances: np.ndarray, order: np.ndarray) -> int:
    """Count the DTW calls of 1-NN searches that visit each row's columns in ``order``.

    As in the paper, a candidate is pruned if its bound reaches the best distance so far. A pruned
    candidate could not have lowered that distance, so it is the running minimum of all of them.
    """
    best = np.minimum.accumulate(np.take_along_axis(distances, order, axis=1), axis=1)
    later = np.take_along_axis(bounds, order[:, 1:], axis=1)
    return len(order) + int(np.count_nonzero(later < best[:, :-1]))


def count_queries(data: Dataset, scale: float) -> int:
    """Return how many test series are compared with the whole training set."""
    cells = sum(data.cells(window) + _CELLS_PER_VALUE * data.train.size for window in WINDOWS)
    wanted = scale * max(_CELLS_PER_SET / cells, _FEWEST_QUERIES)
    return int(np.clip(wanted, 1, len(data.test)))


def pruning(data: Dataset, sampling: Sampling) -> Iterator[dict[str, Any]]:
    """Tightness and DTW calls of every bound at every window (needs no clock)."""
    queries = data.test[: count_queries(data, sampling.scale)]
    order = np.argsort(cdist(queries, data.train), axis=1, kind="stable")
    for window, size in WINDOWS.items():
        distances = pairwise_dtw(queries, data.train, window=size)
        for label in [*BOUNDS, enhanced(1), enhanced(2), enhanced(20)]:
            bounds = pairwise_lower_bound(queries, data.train, window=size, **parameters(label))
            yield {
                "set": data.name,
                "window": window,
                "bound": label,
                "queries": len(queries),
                "pairs": distances.size,
                "tightness": tightness(bounds, distances),
                "dtw_calls": count_dtw_calls(bounds, distances, order),
            }
