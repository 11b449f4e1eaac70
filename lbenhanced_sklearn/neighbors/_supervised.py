"""What the classifier and the regressor share: their parameters, and weighted neighbours."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import MultiOutputMixin

from .._parameters import LowerBound, Window
from ..measures._resolve import Metric
from ._base import DTWNeighborsBase
from ._voting import Weights, uses_distances, weigh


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

    def _weighted_targets(self, X: Any) -> tuple[NDArray[Any], NDArray[np.float64] | None]:
        """Return the targets of each query's neighbours, and their weights."""
        self._check_fitted()
        n_neighbors = self._check_n_neighbors(None, leave_one_out=X is None)
        need_distances = uses_distances(self.weights, n_neighbors)
        distances, indices = self._nearest(X, n_neighbors, need_distances)
        return self._y[indices], weigh(distances, self.weights)
