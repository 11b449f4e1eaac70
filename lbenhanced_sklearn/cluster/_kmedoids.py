"""k-medoids under any measure."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from sklearn.utils import check_random_state

from .. import _core
from .._search import Searcher
from .._series import names_of
from .._utils import Progress, Window, check_count, exact_sum, progress_bar, show
from ..measures import Metric, check_matrix_size, distance_matrix
from ._averaging import Floats, Ints
from ._clusterer import Clusterer, warn_if_empty


class KMedoidsDTW(Clusterer):
    """k-medoids for series, under DTW or another measure. Each centre is one of the series.

    It computes the matrix of distances, and exchanges a medoid for another series for as long as
    that lowers the inertia (FasterPAM). One `random_state` gives the same bits whatever the threads
    and the CPU.

    Parameters
    ----------
    n_clusters : int, default=8
        The number of clusters.
    window, metric, multivariate
        As in :class:`~lbenhanced_sklearn.KNeighborsDTWClassifier`.
    n_init : int or "auto", default=1
        The runs to make on the one matrix, each from other random medoids. The one with the least
        inertia is kept. "auto" is 10.
    max_iter : int, default=100
        The most passes over the series in a run.
    max_samples : int or None, default=10_000
        With more series, the medoids are those of a random sample of this size, and the rest are
        only assigned. The matrix takes ``8 * max_samples**2`` bytes. None uses all.
    random_state : int, RandomState or None, default=None
        Draws the sample, and the first medoids.
    n_jobs : int, default=None
        Threads, as in joblib: -1 uses every core.
    verbose : bool, default=False
        Whether to show progress bars.

    Attributes
    ----------
    medoid_indices_ : ndarray of shape (n_clusters,)
        The medoids' positions in `X`, rising.
    labels_ : ndarray of shape (n_samples,)
        Each training series' nearest medoid, and the lower one on a tie.
    inertia_ : float
        The sum of their distances, which are not squared.
    n_iter_ : int
        The passes of the best run. Unless `max_iter` ended it, the last made no exchange.
    window_, metric_, n_features_in_, feature_names_in_
        As in :class:`~lbenhanced_sklearn.KMeansDTW`.

    Examples
    --------
    >>> from lbenhanced_sklearn import KMedoidsDTW
    >>> X = [[0, 4, 0, 0], [0, 0, 5, 0], [0, 7, 0, 0], [9, 9, 9, 9]]
    >>> model = KMedoidsDTW(2, random_state=0).fit(X)
    >>> model.medoid_indices_.tolist(), model.labels_.tolist(), model.inertia_
    ([1, 3], [0, 0, 0, 1], 3.0)
    """

    def __init__(
        self,
        n_clusters: int = 8,
        *,
        window: Window = None,
        metric: Metric = "dtw",
        multivariate: str = "dependent",
        n_init: int | str = 1,
        max_iter: int = 100,
        max_samples: int | None = 10_000,
        random_state: Any = None,
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self.n_clusters = n_clusters
        self.window = window
        self.metric = metric
        self.multivariate = multivariate
        self.n_init = n_init
        self.max_iter = max_iter
        self.max_samples = max_samples
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose

    def fit(self, X: Any, y: Any = None) -> KMedoidsDTW:
        """Find the clusters.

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
        random, (n_init, max_iter) = check_random_state(self.random_state), self._read_runs(10)
        n_clusters, series, schema = self._read_clusters(X, y)
        settings = self._settings(self.window, series.max_length, self.metric)
        size = self._read_sample_size(len(series), n_clusters)
        chosen = np.arange(size, dtype=np.int64)
        if size < len(series):
            chosen[:] = np.sort(random.permutation(len(series))[:size])
        sample = series if size == len(series) else series.take(chosen)
        with progress_bar(self.verbose, size, "series") as progress:
            matrix = distance_matrix(sample, sample, settings, self.n_jobs, progress)
        with progress_bar(self.verbose, n_init * max_iter, "passes") as progress:
            runs = (
                find_medoids(matrix, n_clusters, max_iter, random, progress) for _ in range(n_init)
            )
            best = min(runs, key=lambda run: run.inertia)
        medoids = chosen[best.medoids]
        index = Searcher(series.take(medoids), settings)
        with progress_bar(self.verbose, len(series), "series") as progress:
            found = index.search(series, 1, n_jobs=self.n_jobs, progress=progress)
        warn_if_empty(found.indices, n_clusters)
        inertia, names = exact_sum(found.distances), names_of(X, series).take(medoids)
        self._searcher = index
        self._record_fit(schema, settings, self.metric, names)
        self.medoid_indices_, self.labels_ = medoids, found.indices
        self.inertia_, self.n_iter_ = inertia, best.n_iter
        return self

    def _inertia(self, distances: Floats, weights: Floats | None) -> float:
        return exact_sum(distances if weights is None else distances * weights)

    def _read_sample_size(self, n_series: int, n_clusters: int) -> int:
        size = n_series
        if self.max_samples is not None:
            size = min(check_count(self.max_samples, "max_samples", ", or None"), n_series)
        if n_clusters > size:
            raise ValueError(
                f"n_clusters={show(n_clusters)} is more than max_samples={size}, the series that "
                "the medoids are chosen from. Raise max_samples, or lower n_clusters."
            )
        check_matrix_size(size, size, "Lower max_samples.")
        return size


class Medoids(NamedTuple):
    """The result of one run: rising rows of the matrix."""

    medoids: Ints
    inertia: float
    n_iter: int


def find_medoids(
    matrix: Floats,
    n_clusters: int,
    max_iter: int,
    random: np.random.RandomState,
    progress: Progress = None,
) -> Medoids:
    """Exchange random medoids until a pass changes none. The bar advances by `max_iter`."""
    order = random.permutation(len(matrix)).astype(np.int64)
    medoids, n_iter, has_changed = order[:n_clusters].copy(), 0, True
    while has_changed and n_iter < max_iter:
        has_changed = _core.exchange(matrix, order, medoids) > 0
        n_iter += 1
        if progress is not None:
            progress(1 if has_changed else max_iter - n_iter + 1)
    nearest = np.full(len(matrix), np.inf)
    for medoid in medoids:
        np.minimum(nearest, matrix[medoid], out=nearest)
    return Medoids(np.sort(medoids), exact_sum(nearest), n_iter)
