"""The tables on tuning: learning the window, and choosing V and the bound."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lbenhanced_sklearn import KNeighborsDTWClassifier

from ..harness.bench import Bench
from ..harness.cases import SEED, load_case, percent_radius
from ..harness.report import Row
from ..harness.timing import clock, footprint, predict_runner, race, take_turns
from ..peers.grid import PeerClassifier, grid_seconds
from ..peers.install import peers_worker
from ..peers.versus import versus

WINDOWS = ["Adiac", "CricketX", "FaceAll", "FiftyWords", "ECG5000", "ElectricDevices"]
_LARGE = "ElectricDevices"
_N_WINDOWS = 101
# The midpoints of five equal stretches of the percent windows.
_SAMPLED_PERCENTS = (10, 30, 50, 70, 90)
_SAMPLED_FOLDS = 8

_VS = (1, 2, 3, 5, 8, 12, 20)
_BOUNDS = [
    *("none", "kim", "yi", "keogh", "keogh_symmetric", "improved", "new", "webb", "petitjean"),
    *("enhanced", "enhanced_symmetric", "enhanced_improved", "enhanced_webb", "ucr_suite"),
]


def windows(bench: Bench, name: str) -> Iterator[Row]:
    """Learning all 101 windows, against one unconstrained leave-one-out search.

    The GridSearchCV columns are extrapolated from 8 seeded leave-one-out folds at windows of 10,
    30, 50, 70 and 90%. The peer is the fastest at 50%. ElectricDevices is timed once.
    """
    from lbenhanced_sklearn import KNeighborsDTWClassifierCV

    case = load_case(f"{name}/50%")
    X, y = case.X, case.y

    def search() -> float:
        return clock(lambda: KNeighborsDTWClassifier().fit(X, y).kneighbors())[0]

    learnt = []

    def learn() -> float:
        memory, (seconds, model) = footprint(lambda: clock(KNeighborsDTWClassifierCV().fit, X, y))
        learnt.append((memory, model.window_, model.best_score_))
        return seconds

    KNeighborsDTWClassifierCV().fit(X[:20], y[:20])
    search_seconds, learn_seconds = take_turns([search, learn], rounds=1 if name == _LARGE else 3)
    memory, radius, accuracy = learnt[0]

    radii = [percent_radius(percent, X) for percent in _SAMPLED_PERCENTS]
    held_out = np.random.default_rng(SEED).choice(len(X), _SAMPLED_FOLDS, replace=False)
    sample = X, y, radii, held_out
    scale = _N_WINDOWS / len(radii) * len(X) / len(held_out)
    brief = case._replace(queries=case.queries[:4])
    peer = versus(bench, name, "predict", brief, budget=0.1).peer
    our_grid = scale * grid_seconds(KNeighborsDTWClassifier(), *sample)
    peer_grid = scale * peers_worker(bench)(grid_seconds, PeerClassifier(peer), *sample)
    yield {
        "Group": "large set" if name == _LARGE else "five sets",
        "Case": name,
        "Radius": radius,
        "Accuracy": f"{accuracy:.4f}",
        "One search s": search_seconds,
        "All windows s": learn_seconds,
        "All / one": learn_seconds / search_seconds,
        "Peak MB": memory.peak / 1e6,
        "Our GridSearchCV s (extrapolated)": our_grid,
        "Fastest peer": peer,
        "Peer's GridSearchCV s (extrapolated)": peer_grid,
    }


def choices(bench: Bench, name: str) -> Iterator[Row]:
    """The V that `neg_search_cost` picks, and "auto", against the fastest by the clock.

    V is picked among 1, 2, 3, 5, 8, 12 and 20, on 32 test series that are not timed.
    """
    from lbenhanced_sklearn.model_selection import neg_search_cost

    X, y, queries, radius, _ = load_case(name)
    scored, timed = queries[:32], queries[32:]

    def fit(parameter: str, values: Any) -> dict[str, KNeighborsDTWClassifier]:
        return {
            str(value): KNeighborsDTWClassifier(window=radius, **{parameter: value}).fit(X, y)
            for value in values
        }

    def against_fastest(models: dict[str, Any], *wanted: str) -> tuple[str, list[float]]:
        runners = {value: predict_runner(model, timed) for value, model in models.items()}
        fixed = {value: runner for value, runner in runners.items() if value != "auto"}
        beside = {value: runners[value] for value in wanted}
        fastest, laps = race(fixed, beside, len(timed), 0.05 * bench.effort)
        return fastest, [laps[value].seconds / laps[fastest].seconds for value in wanted]

    models = fit("V", [*_VS, "auto"])
    picked = max(map(str, _VS), key=lambda V: neg_search_cost(models[V], scored))
    fastest, (picked_ratio, auto_ratio) = against_fastest(models, picked, "auto")
    row = {"Case": name, "Fastest V": fastest, "Picked V": picked, "Picked / fastest": picked_ratio}
    row |= {"Auto V": models["auto"].V_, "Auto V / fastest": auto_ratio}

    models = fit("lower_bound", [*_BOUNDS, "auto"])
    fastest, (auto_ratio,) = against_fastest(models, "auto")
    row |= {"Fastest bound": fastest, "Auto bound": str(models["auto"].lower_bound_)}
    yield row | {"Auto bound / fastest": auto_ratio}
