"""Neighbour queries without targets."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._search import Found
from .._series import read_training
from .._utils import LowerBound, Window, check_flag, check_radius
from ..measures import Metric
from ._base import DTWNeighborsBase
from ._graph import build_graph, check_mode


class NearestNeighborsDTW(DTWNeighborsBase):
    """Find the nearest series, or all series within a radius, under Dynamic Time Warping.

    Parameters
    ----------
    n_neighbors : int, default=5
        The default for :meth:`kneighbors`.
    radius : float, default=1.0
        The default for :meth:`radius_neighbors`: a distance, not to be confused with `window`.
    window, metric, lower_bound, V, multivariate, n_jobs, verbose
        As in :class:`KNeighborsDTWClassifier`.

    Attributes
    ----------
    n_samples_fit_ : int
        The number of training series.
    window_ : int or None
        The radius in cells. The other fitted attributes of :class:`KNeighborsDTWClassifier` are
        here too, except `classes_`.

    Examples
    --------
    >>> from lbenhanced_sklearn import NearestNeighborsDTW
    >>> search = NearestNeighborsDTW(radius=1.0).fit([[0, 3, 0, 0], [0, 2, 0, 0], [0, 9, 0, 0]])
    >>> distances, indices = search.radius_neighbors([[0, 0, 2, 0]])
    >>> distances[0], indices[0]
    (array([0., 1.]), array([1, 0]))
    """

    def __init__(
        self,
        n_neighbors: int = 5,
        *,
        radius: float = 1.0,
        window: Window = None,
        metric: Metric = "dtw",
        lower_bound: LowerBound = "enhanced",
        V: int | str = 5,
        multivariate: str = "dependent",
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self.n_neighbors = n_neighbors
        self.radius = radius
        self.window = window
        self.metric = metric
        self.lower_bound = lower_bound
        self.V = V
        self.multivariate = multivariate
        self.n_jobs = n_jobs
        self.verbose = verbose

    def fit(self, X: Any, y: Any = None) -> NearestNeighborsDTW:
        """Store a copy of the training series, with their envelopes.

        Parameters
        ----------
        X : collection of n_samples series
            An array of shape (cases, time) or (cases, channels, time), a list of series of any
            lengths, or a pandas object. Trailing NaN is padding.
        y : None
            Ignored.

        Returns
        -------
        self
            The fitted estimator.
        """
        check_radius(self.radius)
        self._index_series(X, *read_training(X), self.window, self.n_neighbors, self.metric)
        return self

    def radius_neighbors(
        self,
        X: Any = None,
        radius: float | None = None,
        return_distance: bool = True,
        sort_results: bool = False,
    ) -> Any:
        """Find the training series within a distance of each query.

        Parameters
        ----------
        X : collection of n_queries series, default=None
            The queries. None queries each training series against all the others.
        radius : float, default=None
            The greatest distance, if not the estimator's own. The boundary is included.
        return_distance : bool, default=True
            Whether to return the distances too.
        sort_results : bool, default=False
            Accepted as in scikit-learn. The results are always sorted by (distance, index).

        Returns
        -------
        distances : ndarray of shape (n_queries,), of arrays
            The distances. Only if `return_distance` is true.
        indices : ndarray of shape (n_queries,), of arrays
            Positions in the training set.
        """
        check_flag(return_distance, "return_distance")
        found = self._within(X, radius, sort_results)
        indices = _by_query(found.indices, found.counts)
        return (_by_query(found.distances, found.counts), indices) if return_distance else indices

    def radius_neighbors_graph(
        self,
        X: Any = None,
        radius: float | None = None,
        mode: str = "connectivity",
        sort_results: bool = False,
    ) -> Any:
        """Build the sparse graph from each query to the training series within a distance.

        Parameters
        ----------
        X : collection of n_queries series, default=None
            The queries. None queries each training series against all the others.
        radius : float, default=None
            The greatest distance, if not the estimator's own. The boundary is included.
        mode : {"connectivity", "distance"}, default="connectivity"
            Whether an edge holds 1 or the distance.
        sort_results : bool, default=False
            Accepted as in scikit-learn. The results are always sorted by (distance, index).

        Returns
        -------
        sparse CSR matrix of shape (n_queries, n_samples_fit_)
            Each row holds its neighbours, nearest first.
        """
        with_distances = check_mode(mode)
        found = self._within(X, radius, sort_results)
        return build_graph(found, self.n_samples_fit_, with_distances)

    def _within(self, X: Any, radius: float | None, sort_results: bool) -> Found:
        check_flag(sort_results, "sort_results")
        radii = np.array(check_radius(self.radius if radius is None else radius))
        return self._search(
            self._read_optional_queries(X), self.n_samples_fit_, max_distances=radii
        )


def _by_query(values: NDArray[Any], counts: NDArray[np.int64]) -> NDArray[np.object_]:
    pieces = np.split(values, np.cumsum(counts)[:-1])
    return np.fromiter(pieces, dtype=object, count=len(pieces))
