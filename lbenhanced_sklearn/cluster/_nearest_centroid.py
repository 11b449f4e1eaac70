"""Classifying by a few averages of each class."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.utils import check_random_state

from .._series import check_case_order, read_training
from .._utils import LowerBound, Progress, Window, check_count, progress_bar
from ..measures import Metric
from ..neighbors import SeriesClassifierMixin, read_single_labels
from ._averaging import (
    Averager,
    Centres,
    Floats,
    Group,
    check_paths,
    split_by_label,
    warn_of_no_step,
)
from ._barycenter import average, find_medoid
from ._centres import CentresBase
from ._lloyd import Schedule, find_clusters

# The limits on the nearest class's distance over a further one's. The lower keeps every logarithm
# finite. The upper keeps the nearest class ahead through all later rounding.
_RATIO_LIMITS = (2.0**-52, 1 - 2.0**-40)


class NearestCentroidDTW(SeriesClassifierMixin, CentresBase):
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
        n_init: int | str = 1,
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
        classes, codes = read_single_labels(y, len(series), self)
        settings, schedule = self._read_parameters(series)
        check_paths(series, series, settings.window)
        by_class = split_by_label(codes, len(classes), np.arange(len(series)))
        steps = schedule.max_iter * (schedule.n_init if n_centroids > 1 else 1)
        with progress_bar(self.verbose, len(classes) * steps, "steps") as progress:
            fits = [
                _find_centroids(
                    Averager(series.take(members), settings, self.n_jobs),
                    n_centroids,
                    schedule,
                    random,
                    progress,
                )
                for members in by_class
            ]
        stuck = classes[[fit.is_stuck for fit in fits]].tolist()
        # Several centroids leave few series to each, and then it is usual for some not to move.
        if stuck and (n_centroids == 1 or len(stuck) == len(classes)):
            warn_of_no_step(
                f"In {len(stuck)} of the {len(classes)} classes, such as {stuck[0]!r}, each "
                "centroid is one of the training series",
                "Accept those as prototypes",
            )
        self._index_centres([centre for fit in fits for centre in fit.centres], schema, settings)
        self.classes_ = classes
        self.centroid_labels_ = np.repeat(classes, [len(fit.centres) for fit in fits])
        self.n_iter_ = max(fit.n_iter for fit in fits)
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

    def predict_proba(self, X: Any) -> Floats:
        """Give each class a share in inverse proportion to its squared distance.

        A class's distance is that of its nearest centroid. The shares do not depend on the unit of
        the values, and are not calibrated: for that, use CalibratedClassifierCV.

        Parameters
        ----------
        X : collection of n_queries series
            The series.

        Returns
        -------
        ndarray of shape (n_queries, n_classes)
            The columns follow `classes_`. The first of the greatest is what `predict` gives.
        """
        to_centroids = self._distances(X)
        firsts = np.searchsorted(self.centroid_labels_, self.classes_)
        distances = np.minimum.reduceat(to_centroids, firsts, axis=1)
        nearest = distances.min(axis=1, keepdims=True)
        is_further = distances > nearest
        ratios = (nearest / np.where(is_further, distances, np.inf)).clip(*_RATIO_LIMITS)
        shares = np.where(is_further, ratios * ratios, 1.0)
        return shares / shares.sum(axis=1, keepdims=True)

    def predict_log_proba(self, X: Any) -> Floats:
        """Compute the logarithm of :meth:`predict_proba`, which is always finite.

        Parameters
        ----------
        X : collection of n_queries series
            The series.

        Returns
        -------
        ndarray of shape (n_queries, n_classes)
            The columns follow `classes_`.
        """
        return np.log(self.predict_proba(X))

    def decision_function(self, X: Any) -> Floats:
        """Score each class by :meth:`predict_log_proba`.

        Parameters
        ----------
        X : collection of n_queries series
            The series.

        Returns
        -------
        ndarray of shape (n_queries, n_classes), or (n_queries,) for two classes
            Two classes get the log-odds, which are positive where the second is predicted.
        """
        scores = self.predict_log_proba(X)
        return scores[:, 1] - scores[:, 0] if scores.shape[1] == 2 else scores


def _find_centroids(
    averager: Averager,
    n_centroids: int,
    schedule: Schedule,
    random: np.random.RandomState,
    progress: Progress,
) -> Centres:
    series = averager.series
    members = np.arange(len(series))
    if 1 < n_centroids < len(series):
        best = find_clusters(averager, n_centroids, "k-means++", schedule, random, progress)
        return Centres(best.centres, best.n_iter, best.is_stuck)
    if n_centroids == 1:
        group = Group(find_medoid(averager, members), series.by_length(members))
        found = average(averager, group, schedule.max_iter, schedule.tol, progress)
        n_left = schedule.max_iter - found.n_iter
    else:
        found = Centres([series.take([index]) for index in members], 1, False)
        n_left = schedule.n_init * schedule.max_iter
    if progress is not None:
        progress(n_left)
    return found
