"""Regression by the nearest neighbours under DTW."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import RegressorMixin

from .._series import check_case_order
from ._supervised import SupervisedDTWNeighbors
from ._targets import read_targets, refuse_masked


class SeriesRegressorMixin(RegressorMixin):
    """A regressor whose `score` checks the order and the masks of what it is given."""

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """Return the coefficient of determination of the predictions for `X`.

        Parameters
        ----------
        X : collection of n_queries series
            The queries, in any form that `predict` takes.
        y : array-like of shape (n_queries,) or (n_queries, n_outputs)
            The true targets.
        sample_weight : array-like of shape (n_queries,), default=None
            How much each query counts.

        Returns
        -------
        float
            R², averaged over the outputs.
        """
        check_case_order(X, y=y, sample_weight=sample_weight)
        refuse_masked(y=y, sample_weight=sample_weight)
        return super().score(X, y, sample_weight)


class KNeighborsDTWRegressor(SeriesRegressorMixin, SupervisedDTWNeighbors):
    """Predict a series' target as the mean of its nearest neighbours' under Dynamic Time Warping.

    Parameters
    ----------
    n_neighbors : int, default=1
        The neighbours to average.
    window, metric, lower_bound, V, weights, multivariate, n_jobs, verbose
        As in :class:`KNeighborsDTWClassifier`.

    Attributes
    ----------
    n_samples_fit_ : int
        The number of training series.
    window_ : int or None
        The radius in cells. The other fitted attributes of :class:`KNeighborsDTWClassifier` are
        here too, except `classes_`.

    Notes
    -----
    `fit` takes no sample weights: repeat series instead, and use several neighbours.
    scikit-learn's BaggingRegressor takes only 2-D input.

    Examples
    --------
    >>> from lbenhanced_sklearn import KNeighborsDTWRegressor
    >>> X = [[0, 1, 0, 0], [0, 2, 0, 0], [0, 9, 0, 0]]
    >>> KNeighborsDTWRegressor(2).fit(X, [10, 20, 90]).predict([[0, 0, 1.5, 0]])
    array([15.])
    """

    def _read_y(self, y: Any, n_cases: int) -> dict[str, Any]:
        return {"_y": read_targets(y, n_cases, self)}

    def predict(self, X: Any) -> NDArray[np.float64]:
        """Predict the target of each query.

        Parameters
        ----------
        X : collection of n_queries series, or None
            The queries. None predicts each training series from all the others.

        Returns
        -------
        ndarray of shape (n_queries,) or (n_queries, n_outputs)
            The weighted mean of the neighbours' targets.
        """
        targets, weights = self._weighted_targets(X)
        if weights is None:
            return targets.mean(axis=1)
        # Shares first: a target times the inverse of a tiny distance could overflow.
        shares = weights / weights.sum(axis=1, keepdims=True)
        return (targets * (shares[..., None] if targets.ndim == 3 else shares)).sum(axis=1)
