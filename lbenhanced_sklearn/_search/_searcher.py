"""A compiled index of the training series, searched over threads."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._core import Stop
from .._series import Collection, check_n_series
from .._utils import (
    TILE,
    Progress,
    count_threads,
    cut_rows,
    map_chunks,
    map_rows,
    scale_progress,
)
from ..measures import MeasureRecord, Settings, check_length, count_cells
from ._results import Found, SearchStats, join, merge


class Request(NamedTuple):
    """What the kernels' search is asked for. `kernels/api.hpp` explains each field."""

    n_neighbors: int
    max_distances: NDArray[np.float64] | None = None
    excluded: NDArray[np.int64] | None = None
    need_distances: bool = True
    part: int = 0
    n_parts: int = 1


class Searcher:
    """Training series, and the settings that are fixed when they are indexed.

    In its methods, `queries=None` means leave-one-out on the training series. `excluded` gives
    each query the training series that do not count: one index, or a row (first, stop) for a range.
    """

    def __init__(self, series: Collection, settings: Settings) -> None:
        check_n_series(len(series))
        check_length(settings.measure, series.max_length)
        self.series = series
        self.settings = settings
        self._index = _core.Index(_core.kernels, series, settings)

    def to_plain(self) -> dict[str, Any]:
        """Return arrays and built-in values, from which any CPU can rebuild the index."""
        return {
            **self.series.to_plain(),
            **{name: getattr(self.settings, name) for name in _SAVED_SETTINGS},
            "measure": self.settings.measure.to_plain(),
        }

    @classmethod
    def from_plain(cls, plain: Mapping[str, Any]) -> Searcher:
        series = Collection.from_plain(plain)
        saved = {name: plain[name] for name in _SAVED_SETTINGS}
        return cls(series, Settings(**saved, measure=MeasureRecord.from_plain(plain["measure"])))

    def __reduce__(self) -> tuple[Any, ...]:
        return Searcher.from_plain, (self.to_plain(),)

    @property
    def nbytes(self) -> int:
        series = self.series
        return self._index.nbytes + series.values.nbytes + 2 * series.lengths.nbytes

    def envelope(self, side: int) -> NDArray[np.float64]:
        """Return the lower (0) or upper (1) envelopes, as NaN-padded (cases, channels, time)."""
        # The index holds envelopes in 16 bits; a second copy would double the model.
        values = _core.envelopes(_core.kernels, self.series, self.settings)[side]
        return Collection(values, self.series.lengths, self.series.n_channels).padded()

    def search(
        self,
        queries: Collection | None,
        n_neighbors: int,
        *,
        max_distances: NDArray[np.float64] | None = None,
        excluded: NDArray[np.int64] | None = None,
        need_distances: bool = True,
        n_jobs: int | None = 1,
        progress: Progress = None,
    ) -> Found:
        """Find up to `n_neighbors` for each query, no further than its entry in `max_distances`.

        Without `need_distances` the order is still exact, but distances may be NaN.
        """
        queries, excluded, n_threads, n_cells = self._plan(queries, n_jobs, excluded)
        if max_distances is not None:
            each = np.broadcast_to(max_distances, len(queries))
            max_distances = np.ascontiguousarray(each, dtype=np.float64)
        request = Request(n_neighbors, max_distances, excluded, need_distances)

        def search_rows(rows: range, stop: Stop | None) -> Any:
            return self._index.search(queries, rows, request, stop)

        def search_part(part: range, stop: Stop) -> Found:
            share = request._replace(need_distances=True, part=part.start, n_parts=n_threads)
            return Found(*self._index.search(queries, range(len(queries)), share, stop))

        if len(queries) >= n_threads:
            found = join(map_rows(search_rows, len(queries), n_threads, n_cells, progress))
        else:
            advance = scale_progress(progress, len(queries) / n_threads)
            parts = map_chunks(search_part, cut_rows(n_threads, 1), n_threads, advance)
            found = merge(parts, n_neighbors)
        # Callers cut the result into equal rows, which one lost neighbour would shift.
        n_due = self._count_pairs(queries, excluded, n_neighbors)
        if max_distances is None and len(found.indices) != n_due:
            raise RuntimeError(
                f"The search found {len(found.indices)} neighbours where {n_due} exist. This is a "
                "fault in lbenhanced-sklearn or its build: report it, with show_versions()."
            )
        return found

    def search_chain(
        self,
        queries: Collection | None,
        chain: Sequence[Settings],
        first: tuple[NDArray[np.float64], NDArray[np.int64]],
        *,
        need_distances: bool,
        n_jobs: int | None,
        progress: Progress,
    ) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
        """Find the neighbours, of shape (queries, len(chain) - 1, k), under several settings.

        No total may rise along `chain`, as with wider windows or lower penalties, and it ends in
        the index's own settings. `first` holds the distances and indices, of shape (queries, k),
        under its first. Distances under its last are always given.
        """
        queries, excluded, n_threads, n_cells = self._plan(queries, n_jobs)
        request = Request(first[1].shape[1], None, excluded, need_distances)

        def search_rows(rows: range, stop: Stop | None) -> Any:
            return self._index.search_chain(queries, rows, request, chain, *first, stop)

        distances, indices, _ = join(
            map_rows(search_rows, len(queries), n_threads, n_cells, progress)
        )
        shape = (len(queries), len(chain) - 1, -1)
        return distances.reshape(shape), indices.reshape(shape)

    def count_work(
        self,
        queries: Collection | None,
        n_neighbors: int,
        *,
        excluded: NDArray[np.int64] | None = None,
        n_jobs: int | None = 1,
    ) -> SearchStats:
        """Search, and return only the counts."""
        queries, excluded, n_threads, _ = self._plan(queries, n_jobs, excluded)

        request = Request(n_neighbors, None, excluded, need_distances=False)

        def count_rows(rows: range, stop: Stop) -> list[int]:
            counted = np.zeros(3 + len(self.settings.bounds), dtype=np.int64)
            self._index.search(queries, rows, request, stop, counted)
            return counted.tolist()

        # A tile shares some work, so the chunks must be the same for any number of threads.
        counts = map_chunks(count_rows, cut_rows(len(queries), TILE), n_threads)
        n_dtw, n_cells, cost, *by_stage = map(sum, zip(*counts, strict=True))
        n_pruned = dict.fromkeys(self.settings.bounds, 0)
        for bound, count in zip(self.settings.bounds, by_stage, strict=True):
            n_pruned[bound] += count
        n_pairs = self._count_pairs(queries, excluded, len(self.series))
        return SearchStats(n_pairs, n_pruned, n_dtw, n_cells, cost / _COST_OF_CELL)

    def _count_pairs(self, queries: Collection, excluded: Any, most_each: int) -> int:
        if excluded is None:
            return len(queries) * min(len(self.series), most_each)
        first, stop = excluded.clip(0, len(self.series)).T
        return int(np.minimum(len(self.series) - (stop - first), most_each).sum())

    def _plan(
        self,
        queries: Collection | None,
        n_jobs: int | None,
        excluded: NDArray[np.int64] | None = None,
    ) -> tuple[Collection, NDArray[np.int64] | None, int, int]:
        """Return the queries, the range that each leaves out, the threads, and the job's size."""
        if queries is None:
            queries = self.series
            if excluded is None:
                excluded = np.arange(len(queries), dtype=np.int64)
        if excluded is not None and excluded.ndim == 1:
            excluded = np.column_stack([excluded, excluded + 1])
        check_length(self.settings.measure, queries.max_length)
        n_cells = count_cells(queries, self.series, self.settings.window) // _PRUNING_GAIN
        n_cells += queries.values.size * _CELLS_PER_QUERY_VALUE
        return queries, excluded, count_threads(n_jobs, n_cells), n_cells


_SAVED_SETTINGS = ("window", "independent", "bounds", "n_bands")
# work_of::kCell in the kernels.
_COST_OF_CELL = 8
# Roughly how many times quicker a search is than the full matrix, to judge whether threads pay.
_PRUNING_GAIN = 8
# And what preparing a query costs, which is most of a search among a few centres.
_CELLS_PER_QUERY_VALUE = 16
