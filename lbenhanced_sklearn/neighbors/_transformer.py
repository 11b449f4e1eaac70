"""The neighbour graph as a step of a pipeline."""

from __future__ import annotations

from typing import Any

from sklearn.base import ClassNamePrefixFeaturesOutMixin, TransformerMixin

from .._series import check_case_order, read_training
from .._utils import LowerBound, Window, asked_library, check_count
from ..measures import Metric
from ._base import DTWNeighborsBase
from ._graph import check_mode


class KNeighborsDTWTransformer(ClassNamePrefixFeaturesOutMixin, TransformerMixin, DTWNeighborsBase):
    """Turn series into a sparse graph of their nearest neighbours under Dynamic Time Warping.

    The graph feeds any estimator that takes ``metric="precomputed"``.

    Parameters
    ----------
    mode : {"distance", "connectivity"}, default="distance"
        Whether an edge holds the distance or 1.
    n_neighbors : int, default=5
        The neighbours in each row. As in scikit-learn, "distance" stores one more, since each
        training series is its own neighbour.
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
    >>> from lbenhanced_sklearn import KNeighborsDTWTransformer
    >>> X = [[0, 1, 0, 0], [0, 0, 2, 0], [0, 5, 0, 0]]
    >>> KNeighborsDTWTransformer(n_neighbors=1).fit_transform(X).toarray()
    array([[0., 1., 0.],
           [1., 0., 0.],
           [0., 3., 0.]])
    """

    def __init__(
        self,
        *,
        mode: str = "distance",
        n_neighbors: int = 5,
        window: Window = None,
        metric: Metric = "dtw",
        lower_bound: LowerBound = "enhanced",
        V: int | str = 5,
        multivariate: str = "dependent",
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self.mode = mode
        self.n_neighbors = n_neighbors
        self.window = window
        self.metric = metric
        self.lower_bound = lower_bound
        self.V = V
        self.multivariate = multivariate
        self.n_jobs = n_jobs
        self.verbose = verbose

    def fit(self, X: Any, y: Any = None) -> KNeighborsDTWTransformer:
        """Store a copy of the training series, with their envelopes.

        Parameters
        ----------
        X : collection of n_samples series
            An array of shape (cases, time) or (cases, channels, time), a list of series of any
            lengths, or a pandas object. Trailing NaN is padding.
        y : array-like, default=None
            Not used.

        Returns
        -------
        self
            The fitted estimator.
        """
        check_mode(self.mode)
        series, schema = read_training(X)
        # The next step of a pipeline gets y too, but no longer the labels of the cases.
        check_case_order(X, y=y)
        self._index_series(X, series, schema, self.window, self.n_neighbors, self.metric)
        return self

    def transform(self, X: Any) -> Any:
        """Build the graph from each query to its nearest training series.

        Parameters
        ----------
        X : collection of n_queries series
            The queries.

        Returns
        -------
        sparse CSR matrix of shape (n_queries, n_samples_fit_)
            Each row holds its neighbours, nearest first.
        """
        self._check_fitted()
        n_neighbors = check_count(self.n_neighbors, "n_neighbors")
        with_distances = check_mode(self.mode)
        if with_distances and n_neighbors >= self.n_samples_fit_:
            raise ValueError(
                f'mode="distance" stores n_neighbors + 1 = {n_neighbors + 1} entries in a row, but '
                f"n_samples_fit = {self.n_samples_fit_}. Lower n_neighbors, or fit on more series."
            )
        if library := asked_library(self, self.n_samples_fit_):
            raise ValueError(
                f"{library.capitalize()} output does not support sparse data. The graph of "
                f"{type(self).__name__} is sparse, and a dense one would hold 0 for every series "
                'that is no neighbour. Call set_output(transform="default") on this transformer, '
                "which also overrides sklearn.set_config(transform_output=...)."
            )
        return self.kneighbors_graph(X, n_neighbors + with_distances, self.mode)

    @property
    def _n_features_out(self) -> int:
        return self.n_samples_fit_
