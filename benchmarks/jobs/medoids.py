"""The tables on k-medoids and on hierarchies: against the peers, and as they scale."""

from __future__ import annotations

import statistics
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from lbenhanced_sklearn import KMedoidsDTW
from lbenhanced_sklearn.cluster import linkage
from lbenhanced_sklearn.cluster._kmedoids import find_medoids
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.distance import pairwise_dtw

from ..harness import archive
from ..harness.bench import OURS, Bench
from ..harness.cases import SEED, percent_radius, walks
from ..harness.report import Row
from ..harness.timing import best_calls, clock, footprint
from ..harness.worker import Worker
from ..peers.grouping import Clusters, Grouping, aeon_kmedoids, fasterpam, scipy_linkage
from ..peers.versus import whole_calls
from .clustering import load_grouping

EXCHANGES = ["Walks/5000", "CBF/5000"]
MANY = ["10000", "100000", "1000000"]
HIERARCHIES = ["Crop/10000"]
_N_SEEDS, _BUDGET = 3, 0.6
_MATRICES = {"dtaidistance": False, "dtaidistance pruned": True}


def fit(task: Grouping) -> Clusters:
    """Fit `KMedoidsDTW`, with its default schedule."""
    model = KMedoidsDTW(task.n_clusters, window=task.radius, random_state=task.seed).fit(task.X)
    return Clusters(model.cluster_centers_, model.labels_, model.inertia_, model.n_iter_)


def join(task: Grouping) -> Any:
    """Call `linkage`, with its default method."""
    return linkage(task.X, window=task.radius)


def kmedoids(bench: Bench, name: str) -> Iterator[Row]:
    """A whole `KMedoidsDTW` fit against the fastest peer's, as means over three seeds.

    "dtaidistance" is its matrix, and then the kmedoids package. Every inertia is measured here,
    from the medoids. "Mismatches" counts our fits whose `inertia_` is not that measurement.
    """
    task, _ = load_grouping(name)
    ways: dict[str, Any] = {
        way: partial(fasterpam, use_pruning=it) for way, it in _MATRICES.items()
    }
    ways |= {"aeon": aeon_kmedoids, OURS: fit}
    small = task._replace(X=task.X[:12], n_clusters=2)
    times: dict[str, list[float]] = {way: [] for way in ways}
    inertias: dict[str, list[float]] = {way: [] for way in ways}
    n_mismatches = 0
    for seed in range(SEED, SEED + _N_SEEDS):
        best = whole_calls(bench, ways, task._replace(seed=seed), small, _BUDGET)
        for way, (seconds, clusters) in best.items():
            inertia = pairwise_dtw(task.X, clusters.centres, window=task.radius).min(axis=1).sum()
            n_mismatches += way == OURS and not np.isclose(inertia, clusters.inertia)
            times[way].append(seconds)
            inertias[way].append(inertia)
    ms = {way: 1e3 * statistics.fmean(seconds) for way, seconds in times.items()}
    fastest = min(ms.keys() - {OURS}, key=ms.__getitem__)
    yield {
        "Case": name,
        "Clusters": task.n_clusters,
        "Fastest peer": fastest,
        "Peer ms": ms[fastest],
        "aeon ms": ms["aeon"],
        "Our ms": ms[OURS],
        "Speed-up": ms[fastest] / ms[OURS],
        "Inertia / peer's": f"{sum(inertias[OURS]) / sum(inertias[fastest]):.4f}",
        "Mismatches": n_mismatches,
    }


def exchanges(bench: Bench, name: str) -> Iterator[Row]:
    """The exchanges that find 20 medoids, over the time of their matrix, at length 128 and 10%."""
    kind, count = name.split("/")
    X = (
        walks(int(count), length=128)
        if kind == "Walks"
        else make_cbf(int(count), random_state=SEED)[0]
    )
    of_matrix, matrix = clock(partial(pairwise_dtw, X, window=0.1))
    seconds, found = clock(lambda: find_medoids(matrix, 20, 100, np.random.RandomState(SEED)))
    yield {
        "Case": name,
        "Matrix s": of_matrix,
        "Exchanges s": seconds,
        "Passes": found.n_iter,
        "Exchanges / matrix": seconds / of_matrix,
    }


def many(bench: Bench, name: str) -> Iterator[Row]:
    """A default fit of 8 medoids to random walks of length 48, in a fresh process."""
    with Worker() as worker:
        yield {"Case": name, **worker(_fit_walks, int(name))}


def _fit_walks(count: int) -> Row:
    X = walks(count, length=48)
    task = Grouping(X, 8, percent_radius(10, X[:1]))
    fit(task._replace(X=X[:20]))
    peak = footprint(partial(fit, task))[0].peak
    seconds = best_calls({OURS: partial(clock, fit, task)}, 10)[OURS].seconds
    return {"Data MB": X.nbytes / 1e6, "Peak MB": peak / 1e6, "Seconds": seconds}


def hierarchy(bench: Bench, name: str) -> Iterator[Row]:
    """`linkage` against dtaidistance's faster matrix and then SciPy, at a window of 10%.

    "Mismatches" is 1 if the distances of the joins differ. The peak is in a fresh process.
    """
    dataset, count = name.split("/")
    train, _, test, _ = archive.load(dataset)
    X = np.vstack([train, test])[: int(count)]
    task = Grouping(X, 1, percent_radius(10, X[:1]))
    small, heat = task._replace(X=X[:12]), task._replace(X=X[:: -(-len(X) // 500)].copy())
    ways: dict[str, Any] = {
        way: partial(scipy_linkage, use_pruning=it) for way, it in _MATRICES.items()
    }
    trial = whole_calls(bench, ways, heat, small, _BUDGET)
    way = min(trial, key=lambda own: trial[own].seconds)
    peer, ours = whole_calls(bench, {way: ways[way], OURS: join}, task, small, 10).values()
    with Worker() as worker:
        peak = worker(_peak_of_join, task)
    yield {
        "Case": name,
        "Fastest peer": way,
        "Peer s": peer.seconds,
        "Our s": ours.seconds,
        "Speed-up": peer.seconds / ours.seconds,
        "Peak MB": peak / 1e6,
        "Mismatches": int(not np.allclose(peer.answer[:, 2], ours.answer[:, 2])),
    }


def _peak_of_join(task: Grouping) -> float:
    return footprint(partial(join, task))[0].peak
