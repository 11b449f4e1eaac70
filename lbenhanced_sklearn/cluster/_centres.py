"""What the two estimators share: their parameters, and an index of their centres."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._parallel import progress_bar
from .._parameters import LowerBound, Window, check_amount, check_count, check_flag, check_n_jobs
from .._search import Found, Searcher, Settings, resolve_auto, resolve_settings
from .._search._estimator import IndexedEstimator
from .._series import SWAP_HINT, Collection, Schema, read_queries
from ..measures._resolve import check_length, resolve_measure
from ._lloyd import Schedule


class CentresBase(IndexedEstimator):
    """An estimator whose index holds centres."""

    window: Window
    n_init: int
    max_iter: int
    tol: float
    lower_bound: LowerBound
    V: int | str
    n_jobs: int | None
    verbose: bool

    def _read_parameters(self, series: Collection) -> tuple[Settings, Schedule]:
        schedule = Schedule(
            n_init=check_count(self.n_init, "n_init"),
            max_iter=check_count(self.max_iter, "max_iter"),
            tol=check_amount(self.tol, "tol"),
        )
        check_n_jobs(self.n_jobs)
        check_flag(self.verbose, "verbose")
        given = resolve_settings(
            series.max_length,
            window=self.window,
            metric=self.metric,
            lower_bound=self.lower_bound,
            V=self.V,
        )
        return resolve_auto(series, given, 1), schedule

    def _index_centres(self, centres: list[Collection], schema: Schema, settings: Settings) -> None:
        """Build the index, and only then replace the earlier one: call this last in `fit`."""
        self._searcher = Searcher(Collection.of([own[0] for own in centres]), settings)
        self._schema = schema
        schema.record(self)
        self.window_ = settings.window
        self.metric_ = resolve_measure(self.metric)

    def _padded_centres(self) -> NDArray[np.float64]:
        self._check_fitted()
        padded = self._searcher.series.padded()
        return padded[:, 0] if padded.shape[1] == 1 else padded

    def _read_queries(self, X: Any) -> Collection:
        self._check_fitted()
        queries = read_queries(self, X, self._schema)
        check_length(self._searcher.settings.measure, queries.max_length)
        return queries

    def _nearest(self, X: Any, *, need_distances: bool) -> Found:
        queries = self._read_queries(X)
        with progress_bar(self.verbose, len(queries), "series") as progress:
            return self._searcher.search(
                queries, 1, need_distances=need_distances, n_jobs=self.n_jobs, progress=progress
            )


def check_init(centres: Collection, series: Collection, settings: Settings) -> Collection:
    if centres.n_channels != series.n_channels:
        raise ValueError(
            f"init has {centres.n_channels} channel(s), but X has {series.n_channels}. A series "
            f"with channels has the shape (channels, time). {SWAP_HINT}"
        )
    check_length(settings.measure, centres.max_length)
    return centres
