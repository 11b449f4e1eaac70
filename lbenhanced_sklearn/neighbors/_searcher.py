"""The one search engine behind every estimator: a compiled index, run over threads."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from threading import Event
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._parallel import (
    TILE,
    Progress,
    count_cells,
    count_threads,
    cut_rows,
    map_chunks,
    map_rows,
    scale_progress,
)
from .._series import Collection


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


class Searcher:
    """Training series, and the settings that are fixed when they are indexed.

    In its methods, `queries=None` means leave-one-out on the training series.
    """

    def __init__(
        self,
        series: Collection,
        window: int | None,
        independent: bool,
        bounds: tuple[str, ...],
        n_bands: int,
    ) -> None:
        self.series = series
        self.window = window
        self.independent = independent
        self.bounds = bounds
        self.n_bands = n_bands
        self._index = _core.Index(
            _core.kernels, series, window, independent, bounds, n_bands, *_scaling(series)
        )

    def to_plain(self) -> dict[str, Any]:
        """Return arrays and built-in values, from which any CPU can rebuild the index."""
        return {
            "values": self.series.values,
            "lengths": self.series.lengths,
            "n_channels": self.series.n_channels,
            "window": self.window,
            "independent": self.independent,
            "bounds": self.bounds,
            "n_bands": self.n_bands,
        }

    @classmethod
    def from_plain(cls, plain: Mapping[str, Any]) -> Searcher:
        series = Collection(
            np.require(plain["values"], np.float64, ["C", "A", "E"]),
            np.require(plain["lengths"], np.int64, ["C", "A", "E"]),
            plain["n_channels"],
        )
        return cls(series, plain["window"], plain["independent"], plain["bounds"], plain["n_bands"])

    def __reduce__(self) -> tuple[Any, ...]:
        return Searcher.from_plain, (self.to_plain(),)

    @property
    def nbytes(self) -> int:
        series = self.series
        return self._index.nbytes + series.values.nbytes + 2 * series.lengths.nbytes

    def envelope(self, side: int) -> NDArray[np.float64]:
        """Return the lower (0) or upper (1) envelopes, as NaN-padded (cases, channels, time)."""
        # The index holds envelopes in float32 lanes; a second copy would double the model.
        values = _core.kernels.envelopes(self.series, self.window)[side]
        return Collection(values, self.series.lengths, self.series.n_channels).padded()

    def search(
        self,
        queries: Collection | None,
        n_neighbors: int,
        *,
        radii: NDArray[np.float64] | None = None,
        need_distances: bool = True,
        n_jobs: int | None = 1,
        progress: Progress = None,
    ) -> Found:
        """Find up to `n_neighbors` for each query, no further than its entry in `radii`.

        Without `need_distances` the order is still exact, but distances may be NaN.
        """
        queries, excluded, n_threads, n_cells = self._plan(queries, n_jobs)
        if radii is not None:
            radii = np.ascontiguousarray(np.broadcast_to(radii, len(queries)), dtype=np.float64)

        def search_rows(rows: range, stop: Event | None) -> Any:
            return self._index.search(
                queries, rows, n_neighbors, radii, excluded, need_distances, 0, 1, stop
            )

        def search_part(part: range, stop: Event) -> Any:
            rows = range(len(queries))
            return self._index.search(
                queries, rows, n_neighbors, radii, excluded, True, part.start, n_threads, stop
            )

        if len(queries) >= n_threads:
            return _join(map_rows(search_rows, len(queries), n_threads, n_cells, progress))
        advance = scale_progress(progress, len(queries) / n_threads)
        parts = map_chunks(search_part, cut_rows(n_threads, 1), n_threads, advance)
        return merge([Found(*part[:3]) for part in parts], n_neighbors)

    def search_windows(
        self,
        queries: Collection | None,
        windows: NDArray[np.int64],
        narrower: tuple[NDArray[np.float64], NDArray[np.int64]],
        *,
        need_distances: bool,
        n_jobs: int | None,
        progress: Progress,
    ) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
        """Find the neighbours, of shape (queries, windows, k), at radii that rise to the index's.

        `narrower` holds the distances and indices, of shape (queries, k), at a smaller radius.
        Distances at the last radius are always given.
        """
        queries, excluded, n_threads, n_cells = self._plan(queries, n_jobs)

        def search_rows(rows: range, stop: Event | None) -> Any:
            return self._index.search_windows(
                queries, rows, windows, *narrower, excluded, need_distances, stop
            )

        chunks = map_rows(search_rows, len(queries), n_threads, n_cells, progress)
        shape = (len(queries), len(windows), -1)
        distances, indices = (np.concatenate(arrays) for arrays in zip(*chunks, strict=True))
        return distances.reshape(shape), indices.reshape(shape)

    def count_work(
        self,
        queries: Collection | None,
        n_neighbors: int,
        *,
        excluded: NDArray[np.int64] | None = None,
        n_jobs: int | None = 1,
    ) -> SearchStats:
        """Search, and return only the counts. `excluded` names a series to skip for each query."""
        queries, themselves, n_threads, _ = self._plan(queries, n_jobs)
        excluded = themselves if excluded is None else excluded

        def count_rows(rows: range, stop: Event) -> list[int]:
            return self._index.search(
                queries, rows, n_neighbors, None, excluded, False, 0, 1, stop
            )[-1]

        # A tile shares some work, so the chunks must be the same for any number of threads.
        counts = map_chunks(count_rows, cut_rows(len(queries), TILE), n_threads)
        n_dtw, n_cells, cost, *by_stage = map(sum, zip(*counts, strict=True))
        n_pruned = dict.fromkeys(self.bounds, 0)
        for bound, count in zip(self.bounds, by_stage, strict=True):
            n_pruned[bound] += count
        n_pairs = len(queries) * (len(self.series) - (excluded is not None))
        return SearchStats(n_pairs, n_pruned, n_dtw, n_cells, cost / _COST_OF_CELL)

    def _plan(
        self, queries: Collection | None, n_jobs: int | None
    ) -> tuple[Collection, NDArray[np.int64] | None, int, int]:
        """Return the queries, what each leaves out, the threads, and the size of the job."""
        excluded = None
        if queries is None:
            queries, excluded = self.series, np.arange(len(self.series), dtype=np.int64)
        n_cells = count_cells(queries, self.series, self.window) // _PRUNING_GAIN
        return queries, excluded, count_threads(n_jobs, n_cells), n_cells


# price::kCell in the kernels.
_COST_OF_CELL = 8
# Roughly how many times quicker a search is than the full matrix, to judge whether threads pay.
_PRUNING_GAIN = 8
# Values that set the screen's centre and scale. They affect only speed.
_SCALING_SAMPLE = 255


def merge(parts: list[Found], n_neighbors: int) -> Found:
    """Merge the same queries' neighbours from disjoint parts of one training set."""
    distances, indices, _ = _join(parts)
    owners = np.concatenate([np.repeat(np.arange(len(part.counts)), part.counts) for part in parts])
    totals = np.sum([part.counts for part in parts], axis=0)
    ranks = np.arange(len(owners)) - np.repeat(np.cumsum(totals) - totals, totals)
    kept = np.lexsort((indices, distances, owners))[ranks < n_neighbors]
    return Found(distances[kept], indices[kept], np.minimum(totals, n_neighbors))


def _join(chunks: list[Any]) -> Found:
    if len(chunks) == 1:
        return Found(*chunks[0][:3])
    return Found(*(np.concatenate([chunk[field] for chunk in chunks]) for field in range(3)))


def _scaling(series: Collection) -> tuple[NDArray[np.float64], float]:
    """Return each channel's typical value, and a power of two that brings deviations near 1.

    Both are medians, so that outliers do not cost the other series their precision.
    """
    draws = np.arange(_SCALING_SAMPLE)
    cases = draws * len(series) // _SCALING_SAMPLE
    lengths = series.lengths[cases]
    # Multiples of the golden ratio spread over the time axis without following any period.
    steps = (draws * 0.6180339887 % 1 * lengths).astype(np.int64)
    channels = np.arange(series.n_channels)[:, None]
    sample = np.sort(series.values[series.offsets[cases] + channels * lengths + steps])
    centres = sample[:, _SCALING_SAMPLE // 2].copy()
    deviations = np.abs(sample - centres[:, None])
    deviations = np.sort(deviations[deviations > 0])
    spread = deviations[len(deviations) // 2] if len(deviations) else np.ptp(series.values)
    return centres, math.ldexp(1.0, min(-math.frexp(spread)[1], 1000))
