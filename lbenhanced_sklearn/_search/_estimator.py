"""What the estimators that hold an index share: a `metric`, being fitted, and pickling."""

from __future__ import annotations

from typing import Any, TypeVar

from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from .._pickling import VersionedEstimator
from ..measures._resolve import check_nested_parameter
from ._searcher import Searcher

_Self = TypeVar("_Self", bound="IndexedEstimator")


class IndexedEstimator(VersionedEstimator):
    """An estimator that is fitted once it has a `_searcher`."""

    metric: Any
    _searcher: Searcher

    def set_params(self: _Self, **params: Any) -> _Self:
        """Set parameters. Those of a measure in `metric` go by names such as ``metric__penalty``.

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

    def _check_fitted(self) -> None:
        # check_is_fitted builds the tags, which takes longer than a small search.
        if not self.__sklearn_is_fitted__():
            check_is_fitted(self)

    def __sklearn_is_fitted__(self) -> bool:
        return "_searcher" in vars(self)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.three_d_array = True
        return tags

    def _to_plain(self, state: dict[str, Any]) -> None:
        super()._to_plain(state)
        if "_searcher" in state:
            state["_searcher"] = self._searcher.to_plain()

    def _from_plain(self, state: dict[str, Any]) -> None:
        super()._from_plain(state)
        if "_searcher" in state:
            state["_searcher"] = Searcher.from_plain(state["_searcher"])
