"""Checks the conversions of docs/migrating.md, as written there, against our distances."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..harness.bench import Bench
from ..harness.cases import SEED, SHAPES, load_case, unpadded
from ..harness.metrics import Metric
from ..harness.report import Row
from ..harness.worker import Worker
from ..peers import install
from ..peers.dialects import arguments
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


class _Trial(NamedTuple):
    """A pair, a measure, and our radius and the peer's setting, one derived from the other."""

    a: Any
    b: Any
    metric: Metric
    radius: int | None
    setting: Any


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
    theirs = peers(_peer_distances, peer, measure, trials)
    return len(trials), int(np.sum(~np.isclose(theirs, ours, rtol=1e-9, atol=0)))


def _trials(peer: str, measure: str, pairs: list[Pair]) -> Iterator[_Trial]:
    to_setting, to_radius, _ = _CONVERSIONS[peer]
    rng = np.random.default_rng(SEED)
    name = _DERIVED.get(measure, measure)
    for a, b, W in pairs:
        metric = Metric(
            name, {key: 10 ** rng.uniform(-3, 0.3) for key in _PARAMETERS.get(name, ())}
        )
        L = int(min(a.shape[-1], b.shape[-1])) - (2 if measure in _DERIVED else 0)
        setting = None if W is None else to_setting(W, L)
        yield _Trial(a, b, metric, W, setting)
        if isinstance(setting, float):
            setting = round(rng.uniform(0, 0.3), 2)
        if setting is not None:
            yield _Trial(a, b, metric, to_radius(setting, L), setting)


def _our_distance(trial: _Trial, derived: bool, multivariate: str) -> float:
    from lbenhanced_sklearn import AxisOrderWarning
    from lbenhanced_sklearn.preprocessing import Derivative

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


def _peer_distances(peer: str, measure: str, trials: list[_Trial]) -> list[float]:
    distance = _CONVERSIONS[peer].distance
    return [float(distance(trial, measure, arguments(peer, trial.metric))) for trial in trials]


def _aeon(trial: _Trial, measure: str, options: dict[str, Any]) -> Any:
    from aeon import distances

    distance = getattr(distances, f"{measure}_distance")
    total = distance(trial.a, trial.b, window=trial.setting, **options)
    return np.sqrt(total) if trial.metric.squared else total


def _tslearn(trial: _Trial, measure: str, options: dict[str, Any]) -> Any:
    from tslearn.metrics import dtw

    return dtw(trial.a.T, trial.b.T, sakoe_chiba_radius=trial.setting)


def _dtaidistance(trial: _Trial, measure: str, options: dict[str, Any]) -> Any:
    from dtaidistance import dtw, dtw_ndim

    module = dtw if trial.a.ndim == 1 else dtw_ndim
    a, b = trial.a.T.copy(), trial.b.T.copy()
    return module.distance(a, b, window=trial.setting, use_c=True, **options)


def _wildboar(trial: _Trial, measure: str, options: dict[str, Any]) -> Any:
    from wildboar.distance import pairwise_distance

    a, b = np.atleast_2d(trial.a)[None], np.atleast_2d(trial.b)[None]
    options = options if trial.setting is None else options | {"r": trial.setting}
    distances = pairwise_distance(a, b, dim="full", metric=measure, metric_params=options)
    return np.linalg.norm(distances)


class _Conversion(NamedTuple):
    to_setting: Callable[[Any, int], Any]
    to_radius: Callable[[Any, int], int]
    distance: Callable[[_Trial, str, dict[str, Any]], Any]


_CONVERSIONS = {
    "aeon": _Conversion(lambda W, L: min((W + 0.5) / L, 1.0), lambda f, L: int(f * L), _aeon),
    "tslearn": _Conversion(lambda W, L: W, lambda r, L: r, _tslearn),
    "dtaidistance": _Conversion(lambda W, L: W + 1, lambda w, L: w - 1, _dtaidistance),
    "wildboar": _Conversion(
        lambda W, L: min((W + 1.5) / L, 1.0), lambda f, L: max(int(f * L), 1) - 1, _wildboar
    ),
}
