"""Features for any model, from the distances to some of the training series."""

from __future__ import annotations

from typing import Any

import numpy as np
from sklearn.base import ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from .._search import MetricEstimator, resolve_settings
from .._series import count_series, read_queries, read_training
from .._utils import Window, by_case_as_asked, check_amount, progress_bar
from ..measures import (
    Metric,
    Settings,
    check_length,
    check_matrix_size,
    distance_matrix,
    resolve_measure,
)
from ._components import (
    ComponentsEstimator,
    block_size,
    count_components,
    measure_sample,
    order_series,
)
from ._kernel import Floats, decompose, median_distance, similarities


class NystroemDTW(
    ClassNamePrefixFeaturesOutMixin, TransformerMixin, MetricEstimator, ComponentsEstimator
):
    """Turn each series into a row of features, on which a linear model acts as a kernel machine.

    The kernel is ``exp(-gamma * distance / scale_)``. A series' features are its kernel with each
    component, a sample of the training series, times the inverse square root of the kernel among
    those (Williams and Seeger, 2001). Elastic kernels are not positive definite, so that root takes
    each eigenvalue's magnitude.

    Parameters
    ----------
    n_components : int, default=1000
        The most components, and so the most features. With no more training series than this,
        every one is a component.
    metric, window, multivariate
        As in :class:`~lbenhanced_sklearn.KNeighborsDTWClassifier`.
    gamma : float, default=1.0
        How fast the kernel falls. At 1, two series at the median distance have a kernel of 1/e.
    random_state : int, RandomState or None, default=0
        Seeds the choice of components.
    n_jobs : int, default=None
        Threads for the distances, as in joblib: -1 uses every core.
    verbose : bool, default=False
        Whether to show a progress bar.

    Attributes
    ----------
    component_indices_ : ndarray of shape (n_features_out,)
        The training series that are the components, rising.
    scale_ : float
        The median of the positive distances from the training series to the components, or 1 if
        there is none.
    window_, metric_, n_features_in_, feature_names_in_
        As in :class:`~lbenhanced_sklearn.KNeighborsDTWClassifier`.

    See Also
    --------
    RidgeDTWClassifier : Combines ridge models on several such kernels, and needs no tuning.

    Examples
    --------
    The products of the features give back the kernel. Here the first two series differ only by
    warping.

    >>> from lbenhanced_sklearn import NystroemDTW
    >>> features = NystroemDTW().fit_transform([[0, 1, 0, 0], [0, 0, 1, 0], [0, 5, 0, 0]])
    >>> (features @ features.T).round(2)
    array([[1.  , 1.  , 0.37],
           [1.  , 1.  , 0.37],
           [0.37, 0.37, 1.  ]])
    """

    def __init__(
        self,
        n_components: int = 1000,
        *,
        metric: Metric = "dtw",
        window: Window = None,
        gamma: float = 1.0,
        multivariate: str = "dependent",
        random_state: Any = 0,
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self.n_components = n_components
        self.metric = metric
        self.window = window
        self.gamma = gamma
        self.multivariate = multivariate
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose

    @property
    def _n_features_out(self) -> int:
        return len(self._components)

    def fit(self, X: Any, y: Any = None) -> NystroemDTW:
        """Choose the components, and measure the training series against them.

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
            The fitted transformer.
        """
        self._fit(X)
        return self

    def fit_transform(self, X: Any, y: Any = None) -> Floats:
        """Fit to `X` and transform it, with each distance computed once.

        Parameters
        ----------
        X : collection of n_samples series
            As in `fit`.
        y : array-like, default=None
            Not used.

        Returns
        -------
        ndarray of shape (n_samples, n_features_out)
            As from `transform`.
        """
        return self._features(X, self._fit(X))

    def transform(self, X: Any) -> Floats:
        """Compute the features of each series.

        Parameters
        ----------
        X : collection of n_queries series
            The series.

        Returns
        -------
        ndarray of shape (n_queries, n_features_out)
            A column for each component. Under `set_output`, a long frame gives a row for each of
            its cases.
        """
        check_is_fitted(self)
        check_matrix_size(count_series(X), len(self._components))
        queries = read_queries(self, X, self._schema)
        settings = Settings(self.window_, self._independent, measure=self.metric_._record())
        check_length(settings.measure, queries.max_length)
        with progress_bar(self.verbose, len(queries), "series") as progress:
            distances = distance_matrix(queries, self._components, settings, self.n_jobs, progress)
        return self._features(X, distances)

    def _fit(self, X: Any) -> Floats:
        """Return the distances from the training series to the components."""
        gamma = check_amount(self.gamma, "gamma")
        check_matrix_size(count_series(X), count_components(self.n_components, count_series(X)))
        series, schema = read_training(X)
        settings = resolve_settings(
            series.max_length,
            window=self.window,
            metric=self.metric,
            multivariate=self.multivariate,
        )
        count = count_components(self.n_components, len(series))
        order = order_series(len(series), count, self.random_state)
        with progress_bar(self.verbose, len(series), "series") as progress:
            distances = measure_sample(series.take(order), count, settings, self.n_jobs, progress)
        scale = median_distance(distances)
        vectors, whitening = decompose(similarities(distances[:count], scale, gamma))
        # Turned back, so that neither LAPACK's signs nor its rounding shape the features.
        self._normalization = whitening @ vectors.T
        self.scale_, self._gamma, self._independent = scale, gamma, settings.independent
        self.window_, self.metric_ = settings.window, resolve_measure(self.metric)
        self._keep_components(series, order[:count], schema)
        return distances[np.argsort(order)]

    def _features(self, X: Any, distances: Floats) -> Floats:
        """Overwrite the distances with the features, a block at a time."""
        size = block_size(len(self._components))
        for block in np.split(distances, range(size, len(distances), size)):
            block[:] = similarities(block, self.scale_, self._gamma) @ self._normalization
        return by_case_as_asked(self, X, distances)
