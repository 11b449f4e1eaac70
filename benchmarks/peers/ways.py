"""Every way in which a peer can do a job. This runs in the peers' environment.

A way takes the training series, a radius and a measure, does whatever can be done ahead of the
queries, and returns the function to time. Distances are returned on this package's scale. Where a
peer's classifier only wraps one of its functions, the function is used, which spares it the
classifier's checks.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..harness.calls import Timed
from ..harness.cases import unpadded
from ..harness.metrics import DTW, Metric
from .dialects import Unsupported, arguments

Way = Callable[[Any, "int | None", Metric], Timed]


def in_layout(way: str, X: Any) -> Any:
    """Return the series as the peer likes them best: contiguous, with its order of axes."""
    series = unpadded(X)
    if way.startswith(("dtaidistance", "tslearn")):
        series = [one.T for one in series]
    series = [np.array(one, dtype=float, order="C") for one in series]
    return np.array(series) if len({one.shape for one in series}) == 1 else series


def _require_table(X: Any) -> None:
    if isinstance(X, list) or X.ndim != 2:
        raise Unsupported


def share(radius: int | None, offset: float, length: int) -> float:
    """Return a radius as a share of the length. The offset suits the peer's way of rounding."""
    return 1.0 if radius is None else min(max((radius + offset) / length, 0.0), 1.0)


def _from_totals(totals: Any, metric: Metric) -> Any:
    return totals**0.5 if metric.squared else totals


def _wildboar_options(radius: int | None, metric: Metric, length: int) -> dict[str, Any]:
    parameters = arguments("wildboar", metric) | {"r": share(radius, 1.5, length)}
    return {"metric": metric.name, "metric_params": parameters}


def _wildboar_search(X: Any, radius: int | None, metric: Metric, keogh: str | None = None) -> Timed:
    from wildboar.distance import argmin_distance
    from wildboar.distance.lb import DtwKeoghLowerBound

    _require_table(X)
    options = _wildboar_options(radius, metric, X.shape[1])
    if keogh and metric.name not in ("dtw", "adtw"):  # It is no bound on the others.
        raise Unsupported
    bound = keogh and DtwKeoghLowerBound(share(radius, 0.5, X.shape[1]), kind=keogh).fit(X)

    def search(queries: Any) -> tuple[Any, Any]:
        bounds = bound.transform(queries) if bound else None
        indices, distances = argmin_distance(
            queries, X, lower_bound=bounds, return_distance=True, **options
        )
        return indices[:, 0], distances[:, 0]

    return search


def _wildboar_matrix(X: Any, radius: int | None, metric: Metric) -> Timed:
    from wildboar.distance import pairwise_distance

    if X[0].ndim > 1:  # It averages the channels' own distances.
        raise Unsupported

    # It takes only rectangular arrays, so series go in by length.
    def by_length(series: Any) -> list[tuple[Any, Any]]:
        if not isinstance(series, list):
            return [(np.arange(len(series)), series)]
        lengths = np.array([len(one) for one in series])
        groups = (np.flatnonzero(lengths == length) for length in np.unique(lengths))
        return [(group, np.array([series[i] for i in group])) for group in groups]

    training = by_length(X)

    def matrix(queries: Any) -> Any:
        distances = np.empty((len(queries), len(X)))
        for rows, A in by_length(queries):
            for columns, B in training:
                options = _wildboar_options(radius, metric, min(A.shape[1], B.shape[1]))
                distances[np.ix_(rows, columns)] = pairwise_distance(A, B, **options)
        return distances

    return matrix


def _wildboar_pair(X: Any, radius: int | None, metric: Metric) -> Timed:
    from wildboar.distance import pairwise_distance

    b = X[0]
    options = partial(_wildboar_options, radius, metric)
    return lambda a: pairwise_distance(a, b, **options(min(len(a), len(b))))


def _aeon_matrix(X: Any, radius: int | None, metric: Metric) -> Timed:
    from aeon import distances

    options = arguments("aeon", metric)
    options["window"] = share(radius, 0.5, max(one.shape[-1] for one in X))
    pairwise = getattr(distances, f"{metric.name}_pairwise_distance")
    return lambda queries: _from_totals(pairwise(queries, X, **options), metric)


def _aeon_pair(X: Any, radius: int | None, metric: Metric) -> Timed:
    from aeon import distances

    options = arguments("aeon", metric) | {"window": share(radius, 0.5, X[0].shape[-1])}
    b, distance = X[0], getattr(distances, f"{metric.name}_distance")
    return lambda a: _from_totals(distance(a, b, **options), metric)


def _dtaidistance_options(X: Any, radius: int | None, metric: Metric) -> dict[str, Any]:
    window = None if radius is None else radius + 1
    return arguments("dtaidistance", metric) | {"window": window, "use_ndim": X[0].ndim > 1}


def _dtaidistance_search(X: Any, radius: int | None, metric: Metric, keogh: bool = False) -> Timed:
    from dtaidistance.subsequence.dtw import subsequence_search

    if keogh and X[0].ndim > 1:
        raise Unsupported
    options, candidates = _dtaidistance_options(X, radius, metric), list(X)
    del options["use_ndim"]  # The search detects channels itself.

    def search(queries: Any) -> tuple[Any, Any]:
        # The search keeps its cutoff in the options, so each query gets a copy.
        matches = [
            subsequence_search(query, candidates, dict(options), keogh, use_c=True).best_match()
            for query in queries
        ]
        return np.array([m.idx for m in matches]), np.array([m.distance for m in matches])

    return search


def _dtaidistance_matrix(X: Any, radius: int | None, metric: Metric, pruned: bool = False) -> Timed:
    from dtaidistance.dtw import distance_matrix_fast

    options = _dtaidistance_options(X, radius, metric) | {"use_pruning": pruned}

    def matrix(queries: Any) -> Any:
        rectangular = not isinstance(X, list) and not isinstance(queries, list)
        series = np.concatenate([queries, X]) if rectangular else [*queries, *X]
        block = (0, len(queries)), (len(queries), len(series))
        distances = distance_matrix_fast(series, block, compact=True, parallel=False, **options)
        return np.reshape(distances, (len(queries), len(X)))

    return matrix


def _dtaidistance_pair(X: Any, radius: int | None, metric: Metric, pruned: bool = False) -> Timed:
    from dtaidistance.dtw import distance_fast

    options = _dtaidistance_options(X, radius, metric)
    return partial(distance_fast, s2=X[0], use_pruning=pruned, **options)


def tslearn_options(radius: int | None) -> dict[str, Any]:
    """Return the arguments that give tslearn a radius."""
    constraint = None if radius is None else "sakoe_chiba"
    return {"global_constraint": constraint, "sakoe_chiba_radius": radius}


def _tslearn_matrix(X: Any, radius: int | None, metric: Metric) -> Timed:
    from tslearn.metrics import cdist_dtw
    from tslearn.utils import to_time_series_dataset

    if metric != DTW:
        pairs = [_tslearn_pair([one], radius, metric) for one in X]
        return lambda queries: np.array([[pair(query) for pair in pairs] for query in queries])
    return partial(cdist_dtw, dataset2=to_time_series_dataset(X), **tslearn_options(radius))


def _tslearn_pair(X: Any, radius: int | None, metric: Metric) -> Timed:
    from tslearn.metrics import dtw, dtw_path_from_metric

    options = arguments("tslearn", metric) | tslearn_options(radius)
    if metric.name == "absolute_dtw":  # No other function of its has that cost.
        return lambda a: dtw_path_from_metric(a, X[0], metric="cityblock", **options)[1]
    return partial(dtw, s2=X[0], **options)


def _tsdistances(X: Any, radius: int | None, metric: Metric) -> Timed:
    import tsdistances

    _require_table(X)
    options = arguments("tsdistances", metric) | {"band": share(radius, -0.5, X.shape[1])}
    distance = partial(getattr(tsdistances, f"{metric.name}_distance"), par=False, **options)
    if metric.name == "msm":
        penalty = metric.parameters["penalty"]
        scaled = X / penalty
        return lambda queries: penalty * distance(queries / penalty, scaled)
    return lambda queries: _from_totals(distance(queries, X), metric)


def _search_by_matrix(way: Way, X: Any, radius: int | None, metric: Metric) -> Timed:
    matrix = way(X, radius, metric)

    def search(queries: Any) -> tuple[Any, Any]:
        distances = matrix(queries)
        return distances.argmin(axis=1), distances.min(axis=1)

    return search


# One query -> its distance to the first training series.
PAIR: dict[str, Way] = {
    "wildboar": _wildboar_pair,
    "aeon": _aeon_pair,
    "dtaidistance": _dtaidistance_pair,
    "dtaidistance pruned": partial(_dtaidistance_pair, pruned=True),
    "tslearn": _tslearn_pair,
    "tsdistances": _tsdistances,
}
# Queries -> distances of shape (queries, training series).
MATRIX: dict[str, Way] = {
    "wildboar": _wildboar_matrix,
    "aeon": _aeon_matrix,
    "dtaidistance": _dtaidistance_matrix,
    "dtaidistance pruned": partial(_dtaidistance_matrix, pruned=True),
    "tslearn": _tslearn_matrix,
    "tsdistances": _tsdistances,
}
# Queries -> the index of each one's nearest neighbour, and its distance.
SEARCH: dict[str, Way] = {
    "wildboar": _wildboar_search,
    "wildboar Keogh": partial(_wildboar_search, keogh="both"),
    "wildboar one-way Keogh": partial(_wildboar_search, keogh="left"),
    "dtaidistance": _dtaidistance_search,
    "dtaidistance Keogh": partial(_dtaidistance_search, keogh=True),
    **{f"{name} matrix": partial(_search_by_matrix, way) for name, way in MATRIX.items()},
}
