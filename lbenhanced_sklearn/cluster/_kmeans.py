"""k-means under any measure."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sklearn.utils import check_random_state

from .._series import Collection, as_collection
from .._utils import (
    LowerBound,
    Window,
    progress_bar,
    show,
    warn_once,
)
from ..measures import Metric, Settings
from ._averaging import Averager, Floats, check_paths, sum_totals, warn_of_no_step
from ._centres import check_init
from ._clusterer import Clusterer, warn_if_empty
from ._lloyd import Init, find_clusters


class KMeansDTW(Clusterer):
    """k-means for series, under DTW or another measure.

    Each iteration takes one step of :func:`~lbenhanced_sklearn.cluster.barycenter` in every
    cluster, and then gives each series its nearest centre. The inertia never rises. One
    `random_state` gives the same bits whatever the threads, the bound and the CPU.

    Parameters
    ----------
    n_clusters : int, default=8
        The number of clusters.
    window : int, float or None, default=None
        As in :class:`~lbenhanced_sklearn.KNeighborsDTWClassifier`.
    metric : str or measure, default="dtw"
        The measure. Channels share one path, except under MSM.
    init : {"k-means++", "random"} or collection of n_clusters series, default="k-means++"
        How to seed the centres. A centre keeps the length of the series that seeded it.
    n_init : int or "auto", default=1
        The runs to make, each from other seeds. The one with the least inertia is kept. As in
        scikit-learn, "auto" is 10 with ``init="random"``, and otherwise 1.
    max_iter : int, default=100
        The most iterations in a run.
    tol : float, default=1e-4
        Stop once an iteration lowers the inertia by at most this share of it. A cluster whose
        step gains no more than that takes no other until its members change.
    lower_bound, V, n_jobs
        As in :class:`~lbenhanced_sklearn.KNeighborsDTWClassifier`. They change only the speed.
    random_state : int, RandomState or None, default=None
        Draws the seeds.
    verbose : bool, default=False
        Whether to show a progress bar, with the inertia.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
        Each training series' nearest centre, and the lower one on a tie.
    inertia_ : float
        The sum of their totals: of the squared distances under squared costs, and of the distances
        under absolute ones.
    n_iter_ : int
        The iterations of the best run.
    window_ : int or None
        The radius in cells.
    metric_ : measure
        The measure that the model was fitted with.
    n_features_in_, feature_names_in_
        As in :class:`~lbenhanced_sklearn.KNeighborsDTWClassifier`.

    Examples
    --------
    >>> from lbenhanced_sklearn import KMeansDTW
    >>> X = [[0, 4, 0, 0], [0, 0, 6, 0], [9, 9, 9, 9], [8, 8, 8, 8]]
    >>> model = KMeansDTW(2, init=[X[0], X[2]]).fit(X)
    >>> model.labels_.tolist(), model.inertia_
    ([0, 0, 1, 1], 4.0)
    >>> model.cluster_centers_[0]
    array([0., 5., 0., 0.])
    """

    def __init__(
        self,
        n_clusters: int = 8,
        *,
        window: Window = None,
        metric: Metric = "dtw",
        init: Any = "k-means++",
        n_init: int | str = 1,
        max_iter: int = 100,
        tol: float = 1e-4,
        lower_bound: LowerBound = "enhanced",
        V: int | str = 5,
        random_state: Any = None,
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self.n_clusters = n_clusters
        self.window = window
        self.metric = metric
        self.init = init
        self.n_init = n_init
        self.max_iter = max_iter
        self.tol = tol
        self.lower_bound = lower_bound
        self.V = V
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose

    def fit(self, X: Any, y: Any = None) -> KMeansDTW:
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
        random = check_random_state(self.random_state)
        n_clusters, series, schema = self._read_clusters(X, y)
        is_random = isinstance(self.init, str) and self.init == "random"
        settings, schedule = self._read_parameters(series, auto_runs=10 if is_random else 1)
        init = self._read_init(n_clusters, series, settings)
        if isinstance(init, Collection) and schedule.n_init > 1:
            warn_once(
                "n_init",
                f"init gives the centres, so n_init={schedule.n_init} would repeat one run. It is "
                "made once.",
                RuntimeWarning,
            )
            schedule = replace(schedule, n_init=1)
        averager = Averager(series, settings, self.n_jobs)
        check_paths(init if isinstance(init, Collection) else series, series, settings.window)
        with progress_bar(self.verbose, schedule.n_init * schedule.max_iter, "steps") as progress:
            best = find_clusters(averager, n_clusters, init, schedule, random, progress)
        warn_if_empty(best.labels, n_clusters)
        if best.is_stuck:
            warn_of_no_step("Every centre is its seed, unchanged", "Try another init")
        self._index_centres(best.centres, schema, settings)
        self.labels_, self.inertia_, self.n_iter_ = best.labels, best.inertia, best.n_iter
        return self

    def _inertia(self, distances: Floats, weights: Floats | None) -> float:
        return sum_totals(distances, self._searcher.settings, weights)

    def _read_init(self, n_clusters: int, series: Collection, settings: Settings) -> Init:
        init = self.init
        if isinstance(init, str) and init in ("k-means++", "random"):
            return init
        if isinstance(init, str) or init is None or callable(init):
            raise ValueError(
                f'init must be "k-means++", "random" or n_clusters series; got {show(init)}.'
            )
        centres = as_collection(init, name="init", check_axes=False)
        if len(centres) != n_clusters:
            raise ValueError(
                f"init holds {len(centres)} series, but n_clusters={n_clusters}. Give one for each "
                "cluster."
            )
        return check_init(centres, series, settings)
