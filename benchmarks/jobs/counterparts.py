"""Checks what docs/migrating.md says of the peers' clustering and subsequence searches."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..harness.cases import SEED, walks
from ..harness.metrics import Metric
from ..harness.recordings import Search
from ..harness.worker import Worker
from ..peers import grouping, matching
from ..peers.grouping import Grouping, Step
from . import clustering, matches

_N_TRIALS = 8

# Takes the peers' worker and a seed, and returns the peer's figures and what the manual predicts.
Claim = Callable[[Worker, int], tuple[Any, Any]]


def count_mismatches(peers: Worker, name: str) -> tuple[int, int]:
    """Return the number of trials of a claim, and of those in which it failed."""
    outcomes = (CLAIMS[name](peers, seed) for seed in range(SEED, SEED + _N_TRIALS))
    return _N_TRIALS, sum(not np.allclose(a, b, rtol=1e-7, atol=1e-12) for a, b in outcomes)


def _radius(seed: int) -> int:
    """Narrow windows bind, so an error of one shows."""
    return 1 + seed % 4


def _inertia(
    way: Any, metric: Metric, reduce: Callable[[Any], float], peers: Worker, seed: int
) -> tuple[Any, Any]:
    task = Grouping(walks(30, seed=seed, length=24), 3, _radius(seed), metric, seed)
    theirs = peers(way, task)
    totals = clustering.totals(task, theirs.centres)
    return theirs.inertia, reduce(totals[np.arange(len(totals)), theirs.labels])


def _step(way: Any, peers: Worker, seed: int) -> tuple[Any, Any]:
    X = walks(12, seed=seed, length=24)
    step = Step(X[1:], X[0], _radius(seed))
    return peers(way, step), clustering.take_step(step)


def _match(way: Any, find: Any, peers: Worker, seed: int) -> tuple[Any, Any]:
    query, recording = (walks(1, seed=2 * seed + i, length=n)[0] for i, n in enumerate([40, 600]))
    search = Search(query, recording, _radius(seed))
    return peers(way, search), matches.best_of(find(search))


def _sum_of_squares(totals: Any) -> float:
    return float(np.sum(totals**2))


CLAIMS: dict[str, Claim] = {
    "tslearn/kmeans": partial(
        _inertia, grouping.tslearn_kmeans, clustering.METRICS["dtw"], np.mean
    ),
    **{
        f"aeon/kmeans/{name}": partial(_inertia, grouping.aeon_kmeans, metric, np.sum)
        for name, metric in clustering.METRICS.items()
    },
    **{
        f"aeon/kasba/{name}": partial(_inertia, grouping.kasba, metric, _sum_of_squares)
        for name, metric in clustering.METRICS.items()
    },
    "tslearn/barycenter": partial(_step, grouping.tslearn_step),
    "aeon/barycenter": partial(_step, grouping.aeon_step),
    "wildboar/matches": partial(_match, matching.wildboar_match, matches.fixed),
    **{
        f"{peer}/matches": partial(_match, way, matches.stretched)
        for peer, way in matching.STRETCHED.items()
    },
}
