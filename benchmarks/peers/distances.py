"""Each peer's distance for one pair, and its window in our terms."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..harness.metrics import Metric
from .dialects import arguments


class Trial(NamedTuple):
    """A pair, a measure, and our radius and the peer's setting, one derived from the other."""

    a: Any
    b: Any
    metric: Metric
    radius: int | None
    setting: Any


def peer_distances(peer: str, measure: str, trials: list[Trial]) -> list[float]:
    distance = CONVERSIONS[peer].distance
    return [float(distance(trial, measure, arguments(peer, trial.metric))) for trial in trials]


def _aeon(trial: Trial, measure: str, options: dict[str, Any]) -> Any:
    from aeon import distances

    distance = getattr(distances, f"{measure}_distance")
    total = distance(trial.a, trial.b, window=trial.setting, **options)
    return np.sqrt(total) if trial.metric.squared else total


def _tslearn(trial: Trial, measure: str, options: dict[str, Any]) -> Any:
    from tslearn.metrics import dtw

    return dtw(trial.a.T, trial.b.T, sakoe_chiba_radius=trial.setting)


def _dtaidistance(trial: Trial, measure: str, options: dict[str, Any]) -> Any:
    from dtaidistance import dtw, dtw_ndim

    module = dtw if trial.a.ndim == 1 else dtw_ndim
    a, b = trial.a.T.copy(), trial.b.T.copy()
    return module.distance(a, b, window=trial.setting, use_c=True, **options)


def _wildboar(trial: Trial, measure: str, options: dict[str, Any]) -> Any:
    from wildboar.distance import pairwise_distance

    a, b = np.atleast_2d(trial.a)[None], np.atleast_2d(trial.b)[None]
    options = options if trial.setting is None else options | {"r": trial.setting}
    distances = pairwise_distance(a, b, dim="full", metric=measure, metric_params=options)
    return np.linalg.norm(distances)


class _Conversion(NamedTuple):
    to_setting: Callable[[Any, int], Any]
    to_radius: Callable[[Any, int], int]
    distance: Callable[[Trial, str, dict[str, Any]], Any]


CONVERSIONS = {
    "aeon": _Conversion(lambda W, L: min((W + 0.5) / L, 1.0), lambda f, L: int(f * L), _aeon),
    "tslearn": _Conversion(lambda W, L: W, lambda r, L: r, _tslearn),
    "dtaidistance": _Conversion(lambda W, L: W + 1, lambda w, L: w - 1, _dtaidistance),
    "wildboar": _Conversion(
        lambda W, L: min((W + 1.5) / L, 1.0), lambda f, L: max(int(f * L), 1) - 1, _wildboar
    ),
}
