"""Checks the conversions of docs/migrating.md, as written there, against our distances."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from lbenhanced_sklearn import AxisOrderWarning
from lbenhanced_sklearn.preprocessing import Derivative

from ..harness.bench import Bench
from ..harness.cases import SEED, SHAPES, load_case, unpadded
from ..harness.metrics import Metric
from ..harness.report import Row
from ..harness.worker import Worker
from ..peers import install
from ..peers.distances import CONVERSIONS, Trial, peer_distances
from . import counterparts

_SHAPES = ("equal", "unequal", "channels", "unequal-channels")
CASES = [
    *(f"{peer}/{shape}" for peer in ("aeon", "dtaidistance", "tslearn") for shape in _SHAPES),
    *("wildboar/equal", "wildboar/unequal", "wildboar/channels"),
    *(f"tslearn/{name}" for name in SHAPES),
    *(
        f"aeon/{measure}/{shape}"
        for measure in ("adtw", "wdtw", "msm", "ddtw", "wddtw")
        for shape in _SHAPES
    ),
    # With channels, these peers' costs are the Euclidean norm of the differences.
    *("aeon/twe/equal", "aeon/twe/unequal"),
    *("dtaidistance/absolute_dtw/equal", "dtaidistance/absolute_dtw/unequal"),
    *(f"dtaidistance/adtw/{shape}" for shape in _SHAPES),
    *("wildboar/twe/equal", "wildboar/twe/unequal"),
    *counterparts.CLAIMS,
]
# Each derivative form, and the measure that follows `Derivative` in it.
_DERIVED = {"ddtw": "dtw", "wddtw": "wdtw"}
_PARAMETERS = {
    "adtw": ("penalty",),
    "wdtw": ("steepness",),
    "msm": ("penalty",),
    "twe": ("stiffness", "penalty"),
}
_N_PAIRS = 200

Pair = tuple[Any, Any, "int | None"]


def conversions(bench: Bench, name: str) -> Iterator[Row]:
    """Each peer's results, converted as the manual says, against ours."""
    compare = counterparts.count_mismatches if name in counterparts.CLAIMS else _compare_distances
    n_trials, n_mismatches = compare(install.peers_worker(bench), name)
    yield {"Case": name, "Comparisons": n_trials, "Mismatches": n_mismatches}


def _compare_distances(peers: Worker, name: str) -> tuple[int, int]:
    peer, data = name.split("/", 1)
    measure = "dtw"
    if data.endswith(_SHAPES) and "/" in data:
        measure, data = data.split("/")
    pairs = list(_random_pairs(data) if data in _SHAPES else _real_pairs(data))
    # aeon's band follows the stretched diagonal, and paths can start at the edge of wildboar's.
    if (peer == "aeon" and data.startswith("unequal")) or (peer, measure) == ("wildboar", "twe"):
        pairs = [(a, b, None) for a, b, _ in pairs]
    trials = list(_trials(peer, measure, pairs))
    multivariate = "independent" if peer == "wildboar" else "dependent"
    ours = [_our_distance(trial, measure in _DERIVED, multivariate) for trial in trials]
    theirs = peers(peer_distances, peer, measure, trials)
    return len(trials), int(np.sum(~np.isclose(theirs, ours, rtol=1e-9, atol=0)))


def _trials(peer: str, measure: str, pairs: list[Pair]) -> Iterator[Trial]:
    to_setting, to_radius, _ = CONVERSIONS[peer]
    rng = np.random.default_rng(SEED)
    name = _DERIVED.get(measure, measure)
    for a, b, W in pairs:
        metric = Metric(
            name, {key: 10 ** rng.uniform(-3, 0.3) for key in _PARAMETERS.get(name, ())}
        )
        L = int(min(a.shape[-1], b.shape[-1])) - (2 if measure in _DERIVED else 0)
        setting = None if W is None else to_setting(W, L)
        yield Trial(a, b, metric, W, setting)
        if isinstance(setting, float):
            setting = round(rng.uniform(0, 0.3), 2)
        if setting is not None:
            yield Trial(a, b, metric, to_radius(setting, L), setting)


def _our_distance(trial: Trial, derived: bool, multivariate: str) -> float:
    pair = [trial.a, trial.b]
    if derived:
        pair = [Derivative().fit_transform(series[None])[0, ..., 1:-1] for series in pair]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AxisOrderWarning)  # Cut slopes can be two steps long.
        return trial.metric.build()(*pair, window=trial.radius, multivariate=multivariate)


def _random_pairs(shape: str) -> Iterator[Pair]:
    rng = np.random.default_rng(SEED)
    channels = (3,) if "channels" in shape else ()
    for _ in range(_N_PAIRS):
        n, m = rng.integers(4, 60, size=2)
        a, b = (rng.normal(size=(*channels, L)) for L in (n, m if "unequal" in shape else n))
        # Narrow windows bind, so an error of one shows; the widest ones test the clipping.
        yield a, b, rng.choice([0, 1, 2, 3, int(n) // 4, int(n) - 1, int(n) + 5, None])


def _real_pairs(name: str) -> Iterator[Pair]:
    X, _, queries, radius, _ = load_case(name)
    X, queries = unpadded(X), unpadded(queries)
    rng = np.random.default_rng(SEED)
    for _ in range(_N_PAIRS):
        yield queries[rng.integers(len(queries))], X[rng.integers(len(X))], radius
