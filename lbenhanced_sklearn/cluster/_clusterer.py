"""What k-means and k-medoids share: all but the way that they find their centres."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin
from sklearn.exceptions import ConvergenceWarning

from .._series import Collection, Schema, check_case_order, read_training
from .._utils import by_case_as_asked, check_count, show, warn_once
from ._averaging import Floats, Ints
from ._centres import CentresBase, read_weights


class Clusterer(ClassNamePrefixFeaturesOutMixin, TransformerMixin, ClusterMixin, CentresBase):
    """An estimator that gives each series the nearest of `n_clusters` centres."""

    n_clusters: int

    def _inertia(self, distances: Floats, weights: Floats | None) -> float:
        raise NotImplementedError

    def _read_clusters(self, X: Any, y: Any) -> tuple[int, Collection, Schema]:
        n_clusters = check_count(self.n_clusters, "n_clusters")
        series, schema = read_training(X)
        check_case_order(X, y=y)
        if n_clusters > len(series):
            raise ValueError(
                f"n_samples={len(series)} should be >= n_clusters={show(n_clusters)}: there are "
                "more clusters than series. Lower n_clusters, or fit on more series."
            )
        return n_clusters, series, schema

    @property
    def cluster_centers_(self) -> NDArray[np.float64]:
        """A copy of the centres: (clusters, time) or (clusters, channels, time), NaN-padded."""
        return self._padded_centres()

    @property
    def _n_features_out(self) -> int:
        self._check_fitted()
        return len(self._searcher.series)

    def predict(self, X: Any) -> NDArray[np.int64]:
        """Find the nearest centre of each series, and the lower one on a tie.

        Parameters
        ----------
        X : collection of n_queries series
            The series.

        Returns
        -------
        ndarray of shape (n_queries,)
            Their clusters.
        """
        return self._nearest(X, need_distances=False).indices

    def transform(self, X: Any) -> NDArray[np.float64]:
        """Compute the distance from each series to every centre.

        Parameters
        ----------
        X : collection of n_queries series
            The series.

        Returns
        -------
        ndarray of shape (n_queries, n_clusters)
            The distances. Under `set_output`, a long frame gives a row for each of its cases.
        """
        return by_case_as_asked(self, X, self._distances(X))

    def score(self, X: Any, y: Any = None, *, sample_weight: Any = None) -> float:
        """Compute the negative of the inertia of `X`, so that more is better.

        Parameters
        ----------
        X : collection of n_queries series
            The series.
        y : array-like, default=None
            Not used.
        sample_weight : array-like of shape (n_queries,), default=None
            How much each series counts.

        Returns
        -------
        float
            Minus the weighted sum that `inertia_` is for the training series.
        """
        check_case_order(X, sample_weight=sample_weight)
        distances = self._nearest(X, need_distances=True).distances
        if sample_weight is not None:
            sample_weight = read_weights(sample_weight, len(distances), "sample_weight")
        return -self._inertia(distances, sample_weight)


def warn_if_empty(labels: Ints, n_clusters: int) -> None:
    if (n_found := np.count_nonzero(np.bincount(labels))) < n_clusters:
        warn_once(
            "empty clusters",
            f"Only {n_found} of the n_clusters={n_clusters} have a series, since every "
            "series is at distance 0 from one of those. X may hold copies, or series that "
            "differ only by warping.",
            ConvergenceWarning,
        )
