"""Classifying by a few averages of each class."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import ClassifierMixin
from sklearn.utils import check_random_state

from .._parallel import Progress, progress_bar
from .._parameters import LowerBound, Window, check_count
from .._series import Collection, check_case_order, read_training
from ..measures._resolve import Metric
from ..neighbors._targets import accuracy, read_labels
from ._averaging import Averager, Group, split_by_label
from ._barycenter import average, find_medoid
from ._centres import CentresBase
from ._lloyd import Schedule, find_clusters


class NearestCentroidDTW(ClassifierMixin, CentresBase):
    """A classifier that keeps only a few centroids of each class, and predicts the nearest.

    One centroid is the class's :func:`~lbenhanced_sklearn.cluster.barycenter`. More come from
    :class:`~lbenhanced_sklearn.KMeansDTW` within the class.

    Parameters
    ----------
    n_centroids : int, default=1
        The centroids of each class. A class with no more series than this keeps its own.
    window, metric, n_init, max_iter, tol, lower_bound, V, random_state, n_jobs, verbose
        As in :class:`~lbenhanced_sklearn.KMeansDTW`. One centroid needs no seeds, and so uses
        neither `n_init` nor `random_state`.

    Attributes
    ----------
    centroid_labels_ : ndarray of shape (n_all_centroids,)
        The class of each centroid. They come in the order of `classes_`.
    classes_ : ndarray of shape (n_classes,)
        The labels, sorted.
    n_iter_ : int
        The most iterations that a class took, and at least 1.
    window_, metric_, n_features_in_, feature_names_in_
        As in :class:`~lbenhanced_sklearn.KMeansDTW`.

    Examples
    --------
    >>> from lbenhanced_sklearn import NearestCentroidDTW
    >>> X = [[0, 4, 0, 0], [0, 0, 6, 0], [1, 1, 1, 1], [2, 2, 2, 2]]
    >>> model = NearestCentroidDTW().fit(X, ["peak", "peak", "flat", "flat"])
    >>> model.centroids_
    array([[1.5, 1.5, 1.5, 1.5],
           [0. , 5. , 0. , 0. ]])
    >>> model.predict([[0, 0, 5, 0]]).tolist()
    ['peak']
    """

    def __init__(
        self,
        n_centroids: int = 1,
        *,
        window: Window = None,
        metric: Metric = "dtw",
        n_init: int = 1,
        max_iter: int = 100,
        tol: float = 1e-4,
        lower_bound: LowerBound = "enhanced",
        V: int | str = 5,
        random_state: Any = None,
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self.n_centroids = n_centroids
        self.window = window
        self.metric = metric
        self.n_init = n_init
        self.max_iter = max_iter
        self.tol = tol
        self.lower_bound = lower_bound
        self.V = V
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose

    @property
    def centroids_(self) -> NDArray[np.float64]:
        """A copy of the centroids: (centroids, time) or (centroids, channels, time), NaN-padded."""
        return self._padded_centres()

    def fit(self, X: Any, y: Any) -> NearestCentroidDTW:
        """Average each class.

        Parameters
        ----------
        X : collection of n_samples series
            An array of shape (cases, time) or (cases, channels, time), a list of series of any
            lengths, or a pandas object. Trailing NaN is padding.
        y : array-like of shape (n_samples,)
            The labels.

        Returns
        -------
        self
            The fitted estimator.
        """
        n_centroids = check_count(self.n_centroids, "n_centroids")
        random = check_random_state(self.random_state)
        series, schema = read_training(X)
        check_case_order(X, y=y)
        classes, codes = read_labels(y, len(series), self)
        if codes.ndim > 1:
            raise ValueError(
                f"y should be a 1d array, but it has {codes.shape[1]} outputs, and a centroid has "
                "one class. Fit a model for each, as MultiOutputClassifier does."
            )
        settings, schedule = self._read_parameters(series)
        Averager(series, settings, self.n_jobs).check_paths(series)
        by_class = split_by_label(codes, len(classes), np.arange(len(series)))
        steps = schedule.max_iter * (schedule.n_init if n_centroids > 1 else 1)
        with progress_bar(self.verbose, len(classes) * steps, "steps") as progress:
            fits = [
                _condense(
                    Averager(series.take(members), settings, self.n_jobs),
                    n_centroids,
                    schedule,
                    random,
                    progress,
                )
                for members in by_class
            ]
        self._index_centres([own for centres, _ in fits for own in centres], schema, settings)
        self.classes_ = classes
        self.centroid_labels_ = np.repeat(classes, [len(centres) for centres, _ in fits])
        self.n_iter_ = max(n_iter for _, n_iter in fits)
        return self

    def predict(self, X: Any) -> NDArray[Any]:
        """Find the class of each series' nearest centroid, and of the earlier one on a tie.

        Parameters
        ----------
        X : collection of n_queries series
            The series.

        Returns
        -------
        ndarray of shape (n_queries,)
            Their classes.
        """
        indices = self._nearest(X, need_distances=False).indices
        return self.centroid_labels_[indices]

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """Return the accuracy of the predictions for `X`.

        Parameters
        ----------
        X : collection of n_queries series
            The series.
        y : array-like of shape (n_queries,)
            The true labels.
        sample_weight : array-like of shape (n_queries,), default=None
            How much each series counts.

        Returns
        -------
        float
            The share that is right.
        """
        check_case_order(X, y=y, sample_weight=sample_weight)
        return accuracy(y, self.predict(X), sample_weight, self)


def _condense(
    averager: Averager,
    n_centroids: int,
    schedule: Schedule,
    random: np.random.RandomState,
    progress: Progress,
) -> tuple[list[Collection], int]:
    """Return one class's centroids, and the iterations that they took."""
    series = averager.series
    members = np.arange(len(series))
    if 1 < n_centroids < len(series):
        best = find_clusters(averager, n_centroids, "k-means++", schedule, random, progress)
        return best.centres, best.n_iter
    if n_centroids == 1:
        group = Group(find_medoid(averager, members), series.by_length(members))
        centre, n_iter = average(averager, group, schedule.max_iter, schedule.tol, progress)
        centres, n_left = [centre], schedule.max_iter - n_iter
    else:
        centres, n_iter = [series.take([index]) for index in members], 1
        n_left = schedule.n_init * schedule.max_iter
    if progress is not None:
        progress(n_left)
    return centres, n_iter
