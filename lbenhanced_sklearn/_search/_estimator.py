"""What the estimators that hold an index share: their settings, searching, and pickling."""

from __future__ import annotations

from typing import Any, TypeVar

from sklearn.utils.validation import check_is_fitted

from .._series import Collection, Names, Schema, SeriesEstimator, read_queries
from .._utils import DEFAULT_BOUND, DEFAULT_V, Window, check_flag, check_n_jobs, progress_bar
from ..measures import Metric, Settings, check_nested_parameter, resolve_measure
from ._results import Found
from ._searcher import Searcher
from ._settings import resolve_settings

_Self = TypeVar("_Self", bound="MetricEstimator")


class MetricEstimator(SeriesEstimator):
    """An estimator with a `metric` parameter."""

    metric: Any

    def set_params(self: _Self, **params: Any) -> _Self:
        """Set parameters. Those of a measure in `metric` go by the names ``metric__<name>``.

        Parameters
        ----------
        **params : dict
            The new values.

        Returns
        -------
        self
            The estimator.
        """
        for name in params:
            if name.startswith("metric__"):
                metric = params.get("metric", self.metric)
                check_nested_parameter(metric, name.removeprefix("metric__"))
        return super().set_params(**params)


class IndexedEstimator(MetricEstimator):
    """An estimator that is fitted once it has a `_searcher`."""

    n_jobs: int | None
    verbose: bool
    _searcher: Searcher
    _names: Names  # Those of the series in the index.

    def _settings(self, window: Window, length: int, metric: Metric) -> Settings:
        """Check the parameters of a search among series no longer than `length`."""
        check_n_jobs(self.n_jobs)
        check_flag(self.verbose, "verbose")
        return resolve_settings(
            length,
            window=window,
            metric=metric,
            multivariate=getattr(self, "multivariate", "dependent"),
            lower_bound=getattr(self, "lower_bound", DEFAULT_BOUND),
            V=getattr(self, "V", DEFAULT_V),
        )

    def _record_fit(self, schema: Schema, settings: Settings, metric: Metric, names: Names) -> None:
        self.metric_ = resolve_measure(metric)
        self.window_ = settings.window
        self._schema, self._names = schema, names
        schema.record(self)

    def _read_queries(self, X: Any) -> Collection:
        self._check_fitted()
        return read_queries(self, X, self._schema)

    def _search(self, queries: Collection | None, n_neighbors: int, **options: Any) -> Found:
        """Search the index. None is leave-one-out."""
        n_queries = len(self._searcher.series if queries is None else queries)
        with progress_bar(self.verbose, n_queries, "queries") as progress:
            return self._searcher.search(
                queries, n_neighbors, n_jobs=self.n_jobs, progress=progress, **options
            )

    def _check_fitted(self) -> None:
        # check_is_fitted builds the tags, which takes longer than a small search.
        if not self.__sklearn_is_fitted__():
            check_is_fitted(self)

    def __sklearn_is_fitted__(self) -> bool:
        return "_searcher" in vars(self)

    def _to_plain(self, state: dict[str, Any]) -> None:
        super()._to_plain(state)
        if "_searcher" in state:
            state["_searcher"] = self._searcher.to_plain()
        if "_names" in state:
            state["_names"] = self._names.to_plain()

    def _from_plain(self, state: dict[str, Any]) -> None:
        super()._from_plain(state)
        if "_searcher" in state:
            state["_searcher"] = Searcher.from_plain(state["_searcher"])
        if "_names" in state:
            state["_names"] = Names(**state["_names"])

    def _migrate(self, state: dict[str, Any], version: int) -> None:
        if version < 3 and "_schema" in state:  # No case's name was kept.
            state["_names"] = Names(None, state["_schema"]["channel_names"]).to_plain()
