"""The peers' clustering and averaging. These run in the peers' environment."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..harness.metrics import DTW, Metric
from .dialects import arguments
from .ways import share, tslearn_options


class Grouping(NamedTuple):
    """Series of one channel and one length, and how to cluster them."""

    X: Any
    n_clusters: int
    radius: int
    metric: Metric = DTW
    seed: int = 0


class Clusters(NamedTuple):
    """Centres of shape (clusters, time), labels, and the library's own inertia and iterations."""

    centres: Any
    labels: Any
    inertia: float
    n_iter: int


class Step(NamedTuple):
    """Series of one channel and one length, and the centre that an averaging step starts from."""

    X: Any
    centre: Any
    radius: int


def kasba(task: Grouping) -> Clusters:
    """Fit aeon's KASBA, with its default schedule."""
    from aeon.clustering import KASBA

    return _fit_aeon(KASBA, task)


def aeon_kmeans(task: Grouping) -> Clusters:
    """Fit aeon's TimeSeriesKMeans, from one start."""
    from aeon.clustering import TimeSeriesKMeans

    return _fit_aeon(TimeSeriesKMeans, task, n_init=1)


def tslearn_kmeans(task: Grouping) -> Clusters:
    """Fit tslearn's TimeSeriesKMeans under DTW."""
    from tslearn.clustering import TimeSeriesKMeans

    options = tslearn_options(task.radius)
    model = TimeSeriesKMeans(
        task.n_clusters, metric="dtw", metric_params=options, random_state=task.seed
    )
    return _read_clusters(model.fit(task.X))


def aeon_kmedoids(task: Grouping) -> Clusters:
    """Fit aeon's TimeSeriesKMedoids, from one start."""
    from aeon.clustering import TimeSeriesKMedoids

    return _fit_aeon(TimeSeriesKMedoids, task, n_init=1)


def fasterpam(task: Grouping, use_pruning: bool) -> Clusters:
    """Run the kmedoids package on dtaidistance's matrix."""
    import kmedoids

    matrix = _dtaidistance_matrix(task, use_pruning, compact=False)
    found = kmedoids.fasterpam(matrix, task.n_clusters, random_state=task.seed, n_cpu=1)
    return Clusters(task.X[found.medoids], found.labels, found.loss, found.n_iter)


def scipy_linkage(task: Grouping, use_pruning: bool) -> Any:
    """Join by SciPy's average linkage, on dtaidistance's condensed matrix."""
    from dtaidistance import dtw
    from scipy.cluster.hierarchy import linkage

    distances, n = np.asarray(_dtaidistance_matrix(task, use_pruning, compact=True)), len(task.X)
    # Its pruning loses a few pairs, which are measured again.
    firsts = np.arange(n) * (2 * n - np.arange(n) - 1) // 2
    for place in np.flatnonzero(np.isinf(distances)):
        row = np.searchsorted(firsts, place, side="right") - 1
        a, b = task.X[[row, row + 1 + place - firsts[row]]]
        distances[place] = dtw.distance_fast(a, b, window=task.radius + 1, use_pruning=False)
    return linkage(distances, "average")


def _dtaidistance_matrix(task: Grouping, use_pruning: bool, compact: bool) -> Any:
    from dtaidistance import dtw

    return dtw.distance_matrix_fast(
        task.X, window=task.radius + 1, parallel=False, use_pruning=use_pruning, compact=compact
    )


def _fit_aeon(estimator: Any, task: Grouping, **settings: Any) -> Clusters:
    options = arguments("aeon", task.metric) | {"window": share(task.radius, 0.5, task.X.shape[1])}
    model = estimator(
        task.n_clusters,
        distance=task.metric.name,
        distance_params=options,
        random_state=task.seed,
        **settings,
    )
    return _read_clusters(model.fit(task.X))


def _read_clusters(model: Any) -> Clusters:
    centres = model.cluster_centers_.reshape(model.n_clusters, -1)
    return Clusters(centres, model.labels_, float(model.inertia_), int(model.n_iter_))


def _dtaidistance_step(step: Step) -> Any:
    """Its paths are found in C, and their values gathered in Python."""
    from dtaidistance.dtw_barycenter import dba

    return dba(step.X, step.centre, use_c=True, window=step.radius + 1)


def _dtaidistance_loop_step(step: Step) -> Any:
    """The whole step is in C."""
    from dtaidistance.dtw_barycenter import dba_loop

    return dba_loop(step.X, step.centre, max_it=1, thr=None, use_c=True, window=step.radius + 1)


def tslearn_step(step: Step) -> Any:
    """Take one step of tslearn's averaging."""
    from tslearn.barycenters import dtw_barycenter_averaging

    return dtw_barycenter_averaging(
        step.X, init_barycenter=step.centre, max_iter=1, metric_params=tslearn_options(step.radius)
    ).ravel()


def aeon_step(step: Step) -> Any:
    """Take one step of aeon's averaging."""
    from aeon.clustering.averaging import elastic_barycenter_average

    window = share(step.radius, 0.5, step.X.shape[1])
    return elastic_barycenter_average(
        step.X[:, None], init_barycenter=step.centre[None], max_iters=1, window=window
    ).ravel()


STEPS = {
    "dtaidistance dba": _dtaidistance_step,
    "dtaidistance dba_loop": _dtaidistance_loop_step,
    "tslearn": tslearn_step,
}
