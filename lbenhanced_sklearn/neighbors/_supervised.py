"""What the classifier and the regressor share: their parameters, `fit`, and weighted neighbours."""

from __future__ import annotations

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from sklearn.base import MultiOutputMixin

from .._series import check_case_order, read_training
from .._utils import LowerBound, Window
from ..measures import Metric
from ._base import DTWNeighborsBase
from ._voting import Weights, check_weights, uses_distances, weigh

_Self = TypeVar("_Self", bound="SupervisedDTWNeighbors")


class SupervisedDTWNeighbors(MultiOutputMixin, DTWNeighborsBase):
    """A search whose training series have targets, in `_y`."""

    _y: NDArray[Any]

    def __init__(
        self,
        n_neighbors: int = 1,
        *,
        window: Window = None,
        metric: Metric = "dtw",
        lower_bound: LowerBound = "enhanced",
        V: int | str = 5,
        weights: Weights = "uniform",
        multivariate: str = "dependent",
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self.n_neighbors = n_neighbors
        self.window = window
        self.metric = metric
        self.lower_bound = lower_bound
        self.V = V
        self.weights = weights
        self.multivariate = multivariate
        self.n_jobs = n_jobs
        self.verbose = verbose

    def fit(self: _Self, X: Any, y: Any) -> _Self:
        """Store a copy of the training series, with their envelopes.

        Parameters
        ----------
        X : collection of n_samples series
            An array of shape (cases, time) or (cases, channels, time), a list of series of any
            lengths, or a pandas object. Trailing NaN is padding.
        y : array-like of shape (n_samples,) or (n_samples, n_outputs)
            A classifier's labels, or a regressor's targets.

        Returns
        -------
        self
            The fitted estimator.
        """
        check_weights(self.weights)
        series, schema = read_training(X)
        check_case_order(X, y=y)
        fitted = self._read_y(y, len(series))
        self._index_series(X, series, schema, self.window, self.n_neighbors, self.metric)
        self.__dict__.update(fitted)
        return self

    def _read_y(self, y: Any, n_cases: int) -> dict[str, Any]:
        """Return the attributes that hold `y`. Setting none keeps a failed fit from losing any."""
        raise NotImplementedError

    def _weighted_targets(self, X: Any) -> tuple[NDArray[Any], NDArray[np.float64] | None]:
        """Return the targets of each query's neighbours, and their weights."""
        self._check_fitted()
        n_neighbors = self._check_n_neighbors(None, leave_one_out=X is None)
        need_distances = uses_distances(self.weights, n_neighbors)
        distances, indices = self._nearest(X, n_neighbors, need_distances)
        return self._y[indices], weigh(distances, self.weights)
