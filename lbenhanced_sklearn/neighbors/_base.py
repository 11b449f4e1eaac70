"""What the neighbours estimators share: fitting the index, and k-nearest-neighbour queries."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._search import Found, IndexedEstimator, Searcher, SearchStats, resolve_auto
from .._series import Collection, Names, Schema, names_of
from .._utils import LowerBound, Window, check_count, check_flag, is_auto
from ..measures import DTW, SQUARED_DTW, Metric, Settings
from ._graph import build_graph, check_mode


class DTWNeighborsBase(IndexedEstimator):
    """An estimator whose index holds its training series."""

    n_neighbors: Any
    lower_bound: LowerBound
    V: int | str

    def _index_series(
        self,
        X: Any,
        series: Collection,
        schema: Schema,
        window: Window,
        n_neighbors: Any,
        metric: Metric,
    ) -> None:
        """Build the index, and only then replace the earlier one: call this last in `fit`."""
        n_neighbors = check_count(n_neighbors, "n_neighbors")
        given = self._settings(window, series.max_length, metric)
        settings = resolve_auto(series, given, n_neighbors)
        names = names_of(X, series)
        self._searcher = Searcher(series, settings)
        self._record_fit(schema, settings, metric, names)
        self.n_samples_fit_ = len(series)

    def _record_fit(self, schema: Schema, settings: Settings, metric: Metric, names: Names) -> None:
        super()._record_fit(schema, settings, metric, names)
        named = settings.bounds[0] if is_auto(self.lower_bound) else self.lower_bound
        self.lower_bound_ = tuple(named) if isinstance(named, list) else named
        self.V_ = settings.n_bands

    @property
    def lower_envelope_(self) -> NDArray[np.float64]:
        """The least value within the window of each step of each training series."""
        return self._envelope(0)

    @property
    def upper_envelope_(self) -> NDArray[np.float64]:
        """The greatest value within the window of each step of each training series."""
        return self._envelope(1)

    def _envelope(self, side: int) -> NDArray[np.float64]:
        self._check_fitted()
        padded = self._searcher.envelope(side)
        return padded[:, 0] if padded.shape[1] == 1 else padded

    def kneighbors(
        self, X: Any = None, n_neighbors: int | None = None, return_distance: bool = True
    ) -> Any:
        """Find the nearest training series of each query.

        Parameters
        ----------
        X : collection of n_queries series, default=None
            The queries. None queries each training series against all the others.
        n_neighbors : int, default=None
            How many to find, if not the estimator's own number.
        return_distance : bool, default=True
            Whether to return the distances too.

        Returns
        -------
        distances : ndarray of shape (n_queries, n_neighbors)
            The distances, in rising order. Only if `return_distance` is true.
        indices : ndarray of shape (n_queries, n_neighbors)
            Indices of training series. Between equal distances the lower comes first.
        """
        need_distances = check_flag(return_distance, "return_distance")
        distances, indices = self._nearest(X, n_neighbors, need_distances)
        return (distances, indices) if need_distances else indices

    def kneighbors_graph(
        self, X: Any = None, n_neighbors: int | None = None, mode: str = "connectivity"
    ) -> Any:
        """Build the sparse graph from each query to its nearest training series.

        Parameters
        ----------
        X : collection of n_queries series, default=None
            The queries. None queries each training series against all the others.
        n_neighbors : int, default=None
            How many to find, if not the estimator's own number.
        mode : {"connectivity", "distance"}, default="connectivity"
            Whether an edge holds 1 or the distance.

        Returns
        -------
        sparse CSR matrix of shape (n_queries, n_samples_fit_)
            Each row holds its neighbours, nearest first.
        """
        need_distances = check_mode(mode)
        distances, indices = self._nearest(X, n_neighbors, need_distances)
        counts = np.full(len(indices), indices.shape[1], dtype=np.int64)
        found = Found(distances.ravel(), indices.ravel(), counts)
        return build_graph(found, self.n_samples_fit_, need_distances)

    def search_stats(self, X: Any = None) -> SearchStats:
        """Search for the neighbours of `X`, and report the work that it took.

        Parameters
        ----------
        X : collection of series, default=None
            The queries. None queries each training series against all the others.

        Returns
        -------
        record
            Its fields are `n_pairs`; `n_pruned`, a dict of the pairs that each bound ruled out;
            `n_dtw`, the rest; `n_cells` of DTW tables; and `cost`, a weighted total of all work
            that tracks time. They depend on the instruction set, but not on `n_jobs`.
        """
        queries = self._read_optional_queries(X)
        n_neighbors = self._check_n_neighbors(None, leave_one_out=X is None)
        return self._searcher.count_work(queries, n_neighbors, n_jobs=self.n_jobs)

    def _nearest(
        self, X: Any, n_neighbors: int | None, need_distances: bool
    ) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
        queries = self._read_optional_queries(X)
        n_neighbors = self._check_n_neighbors(n_neighbors, leave_one_out=X is None)
        distances, indices, _ = self._search(queries, n_neighbors, need_distances=need_distances)
        return distances.reshape(-1, n_neighbors), indices.reshape(-1, n_neighbors)

    def _read_optional_queries(self, X: Any) -> Collection | None:
        self._check_fitted()
        return None if X is None else self._read_queries(X)

    def _check_n_neighbors(self, n_neighbors: int | None, *, leave_one_out: bool) -> int:
        default = getattr(self, "n_neighbors_", self.n_neighbors)
        count = check_count(default if n_neighbors is None else n_neighbors, "n_neighbors")
        if count > self.n_samples_fit_ - leave_one_out:
            raise ValueError(
                f"Expected n_neighbors {'<' if leave_one_out else '<='} n_samples_fit, but "
                f"n_neighbors = {count} and n_samples_fit = {self.n_samples_fit_}. "
                "Lower n_neighbors, or fit on more series."
            )
        return count

    def _migrate(self, state: dict[str, Any], version: int) -> None:
        super()._migrate(state, version)
        if version < 2:  # Squared DTW was the only measure.
            state.setdefault("metric", "dtw")
            if "_searcher" in state:
                state["_searcher"] = {**state["_searcher"], "measure": SQUARED_DTW.to_plain()}
                state["metric_"] = DTW()
