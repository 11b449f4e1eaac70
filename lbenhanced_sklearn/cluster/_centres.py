"""What the estimators with centres share: their parameters, and an index of their centres."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._search import Found, IndexedEstimator, Searcher, resolve_auto
from .._series import SWAP_HINT, Collection, Names, Schema, count_series, has_masked
from .._utils import Window, check_amount, check_count, is_auto, progress_bar
from ..measures import Settings, check_length, check_matrix_size, distance_matrix
from ._averaging import Floats
from ._lloyd import Schedule


class CentresBase(IndexedEstimator):
    """An estimator whose index holds centres."""

    window: Window
    n_init: int | str
    max_iter: int
    tol: float

    def _read_runs(self, auto_runs: int) -> tuple[int, int]:
        """Return how many runs to make, and the most iterations in each."""
        n_init = auto_runs if is_auto(self.n_init) else self.n_init
        return check_count(n_init, "n_init", ', or "auto"'), check_count(self.max_iter, "max_iter")

    def _read_parameters(self, series: Collection, auto_runs: int = 1) -> tuple[Settings, Schedule]:
        schedule = Schedule(*self._read_runs(auto_runs), tol=check_amount(self.tol, "tol"))
        given = self._settings(self.window, series.max_length, self.metric)
        return resolve_auto(series, given, 1), schedule

    def _index_centres(self, centres: list[Collection], schema: Schema, settings: Settings) -> None:
        """Build the index, and only then replace the earlier one: call this last in `fit`."""
        self._searcher = Searcher(Collection.of([centre[0] for centre in centres]), settings)
        self._record_fit(schema, settings, self.metric, Names())

    def _padded_centres(self) -> Floats:
        self._check_fitted()
        return self._searcher.series.as_array()

    def _nearest(self, X: Any, *, need_distances: bool) -> Found:
        return self._search(self._read_queries(X), 1, need_distances=need_distances)

    def _distances(self, X: Any) -> Floats:
        """Return the distance from each series to every centre."""
        self._check_fitted()
        check_matrix_size(count_series(X), len(self._searcher.series))
        queries, index = self._read_queries(X), self._searcher
        check_length(index.settings.measure, queries.max_length)
        with progress_bar(self.verbose, len(queries), "series") as progress:
            return distance_matrix(queries, index.series, index.settings, self.n_jobs, progress)


def check_init(centres: Collection, series: Collection, settings: Settings) -> Collection:
    if centres.n_channels != series.n_channels:
        raise ValueError(
            f"init has {centres.n_channels} channel(s), but X has {series.n_channels}. A series "
            f"with channels has the shape (channels, time). {SWAP_HINT}"
        )
    check_length(settings.measure, centres.max_length)
    return centres


def read_weights(weights: Any, n_cases: int, name: str) -> Floats:
    try:
        given = np.asarray(weights)
    except ValueError:  # It is ragged.
        given = np.asarray(weights, dtype=object)
    if given.shape != (n_cases,) or given.dtype.kind not in "biuf" or has_masked(weights):
        raise ValueError(
            f"{name} must hold one number for each of the {n_cases} series, with none missing; "
            f"got the shape {given.shape} and the dtype {given.dtype}."
        )
    values = given.astype(np.float64)
    if (wrong := np.flatnonzero(~(np.isfinite(values) & (values >= 0)))).size:
        raise ValueError(
            f"{name} must be finite and not negative, but {name}[{wrong[0]}] is {values[wrong[0]]}."
        )
    return values
