"""Checks what docs/migrating.md says of the peers' clustering, searches and alignments."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from lbenhanced_sklearn.alignment import align

from ..harness.cases import SEED, walks
from ..harness.metrics import Metric
from ..harness.pairs import Pair
from ..harness.recordings import Search
from ..harness.worker import Worker
from ..peers import aligning, grouping, matching
from ..peers.grouping import Grouping, Step
from . import clustering, matches

_N_TRIALS = 8
_WEIGHTED: dict[str, Any] = {"diagonal_weight": 2}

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


def _path(
    way: Any, options: dict[str, Any], peers: Worker, seed: int, *, radius: int | None = None
) -> tuple[Any, Any]:
    """Compare totals and paths, on one to three channels. `a` is the shorter."""
    rng = np.random.default_rng(seed)
    lengths = (40, 40) if radius else (rng.integers(30, 40), rng.integers(40, 55))
    a, b = (rng.normal(size=(1 + seed % 3 + (options["cost"] == "cosine"), n)) for n in lengths)
    theirs, ours = peers(way, Pair(a, b, radius)), align(a, b, window=radius, **options)
    total = ours.normalized_distance if way.keywords.get("normalized") else ours.total
    return (theirs.total, np.array_equal(theirs.path, ours.path)), (total, True)


def _dtw_python(pattern: str, ours: dict[str, Any], **theirs: Any) -> Claim:
    way = partial(aligning.dtw_python_path, dist_method="euclidean", step_pattern=pattern, **theirs)
    return partial(_path, way, {"cost": "euclidean", **ours})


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
    "dtw-python/symmetric1": _dtw_python("symmetric1", {}),
    "dtw-python/symmetric2": _dtw_python("symmetric2", _WEIGHTED),
    "dtw-python/symmetricP1": _dtw_python("symmetricP1", _WEIGHTED | {"max_stretch": 2}),
    "dtw-python/symmetricP05": _dtw_python("symmetricP05", _WEIGHTED | {"max_stretch": 3}),
    "dtw-python/open_end": _dtw_python(
        "symmetric2", _WEIGHTED | {"open_b": (False, True)}, open_end=True
    ),
    "dtw-python/normalized": _dtw_python("symmetric2", _WEIGHTED, normalized=True),
    "dtw-python/sakoechiba": partial(_dtw_python("symmetric2", _WEIGHTED), radius=3),
    **{
        f"librosa/{name}": partial(_path, partial(aligning.librosa_path, **theirs), ours)
        for name, theirs, ours in [
            ("euclidean", {"metric": "euclidean"}, {"cost": "euclidean"}),
            ("cosine", {"metric": "cosine"}, {"cost": "cosine"}),
            (
                "subseq",
                {"metric": "euclidean", "subseq": True},
                {"cost": "euclidean", "open_b": True},
            ),
            (
                "weights_add",
                {"metric": "euclidean", "weights_add": np.array([0, 0.5, 0.5])},
                {"cost": "euclidean", "penalty": 0.5},
            ),
            (
                "weights_mul",
                {"metric": "euclidean", "weights_mul": np.array([2.0, 1, 1])},
                {"cost": "euclidean", **_WEIGHTED},
            ),
        ]
    },
    "librosa/matrix": partial(_path, partial(aligning.librosa_matrix), {"cost": "squared"}),
    "dtaidistance/psi": partial(
        _path,
        partial(aligning.dtaidistance_path, psi=5),
        {"cost": "squared", "open_a": 5, "open_b": 5},
    ),
    # At a radius that covers the table, fastdtw is exact.
    **{
        f"fastdtw/{cost}": partial(
            _path, partial(aligning.fastdtw_path, radius=99, dist=dist), {"cost": cost}
        )
        for cost, dist in [("absolute", None), ("euclidean", 2)]
    },
}
