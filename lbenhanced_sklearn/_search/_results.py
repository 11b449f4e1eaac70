"""What a search returns, and how the results of its parts are put together."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class SearchStats:
    """The work that a search did.

    Attributes
    ----------
    n_pairs : int
        Pairs of a query and a training series: ``sum(n_pruned.values()) + n_dtw``.
    n_pruned : dict of str to int
        The pairs that each bound ruled out, in the order that the bounds ran.
    n_dtw : int
        The pairs that reached DTW, which may then have been abandoned.
    n_cells : int
        The cells of DTW tables that were computed.
    cost : float
        All counted work, bounds included, in units of one vector of DTW cells. It tracks time.
    """

    n_pairs: int
    n_pruned: Mapping[str, int]
    n_dtw: int
    n_cells: int
    cost: float


class Found(NamedTuple):
    """Each query's neighbours by (distance, index), one query after another."""

    distances: NDArray[np.float64]
    indices: NDArray[np.int64]
    counts: NDArray[np.int64]


def merge(parts: list[Found], n_neighbors: int) -> Found:
    """Merge the same queries' neighbours from disjoint parts of one training set."""
    distances, indices, _ = join(parts)
    queries = np.arange(len(parts[0].counts), dtype=np.int64)
    owners = np.concatenate([np.repeat(queries, part.counts) for part in parts])
    totals = np.sum([part.counts for part in parts], axis=0)
    ranks = np.arange(len(owners), dtype=np.int64) - np.repeat(np.cumsum(totals) - totals, totals)
    kept = np.lexsort((indices, distances, owners))[ranks < n_neighbors]
    return Found(distances[kept], indices[kept], np.minimum(totals, n_neighbors))


def join(chunks: list[Any]) -> Found:
    """Put the neighbours of consecutive chunks of queries end to end."""
    if len(chunks) == 1:
        return Found(*chunks[0])
    return Found(*map(np.concatenate, zip(*chunks, strict=True)))
