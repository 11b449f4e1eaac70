"""This package's side of each job, through its public API alone, so that any commit can run it.

The package is imported late, once a worker has chosen its build.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .metrics import DTW, Metric

Timed = Callable[[Any], Any]


class Prepared(NamedTuple):
    """The call to time on some queries, the fit behind it, and what else shows its answer."""

    call: Timed
    fit: Callable[[], Any] | None = None
    neighbours: Timed | None = None


def prepare(job: str, X: Any, y: Any, radius: int | None, metric: Metric = DTW) -> Prepared:
    """Do whatever comes ahead of the queries."""
    from lbenhanced_sklearn import KNeighborsDTWClassifier, distance

    if job == "dtw":
        return Prepared(over_queries(job, partial(distance.dtw, b=X[0], window=radius)))
    if job == "pairwise_dtw":
        pairwise = distance.pairwise_dtw if metric == DTW else metric.build().pairwise
        return Prepared(partial(pairwise, Y=X, window=radius))
    if job == "windows":
        return Prepared(partial(_learn_window, y=y))
    if job in _WHOLE_CALLS:
        return Prepared(lambda one: np.asarray(_WHOLE_CALLS[job](X, y, *one, radius, metric)))

    def fit() -> Any:
        return KNeighborsDTWClassifier(window=radius, **metric.keywords()).fit(X, y)

    model = fit()
    neighbours = over_queries(job, lambda queries: np.hstack(model.kneighbors(queries)).T)
    return Prepared(over_queries(job, model.predict), fit, neighbours)


def over_queries(job: str, function: Timed) -> Timed:
    """Give a contender the queries as the job says: all at once, or one to a call."""
    if job == "dtw":
        return lambda queries: np.array([function(query) for query in queries])
    if job == "predict_one":
        return lambda queries: np.concatenate(
            [function(queries[i : i + 1]) for i in range(len(queries))], axis=-1
        )
    return function


def _learn_window(X: Any, y: Any) -> Any:
    """The queries are training series here. Return the window learnt, and every window's score."""
    from lbenhanced_sklearn import KNeighborsDTWClassifierCV

    model = KNeighborsDTWClassifierCV().fit(X, y[: len(X)])
    return np.append(model.window_, model.cv_results_["mean_test_score"])


def _learn_penalty(X: Any, y: Any, name: str, radius: None, metric: Metric) -> Any:
    from lbenhanced_sklearn import KNeighborsDTWClassifierCV

    return KNeighborsDTWClassifierCV(metric=name).fit(X, y).cv_results_["mean_test_score"]


def _cluster(X: Any, y: Any, seed: int, radius: int, metric: Metric) -> Any:
    from lbenhanced_sklearn import KMeansDTW

    model = KMeansDTW(len(set(y)), window=radius, random_state=seed, **metric.keywords())
    return model.fit(X).cluster_centers_


def _average(X: Any, y: Any, centre: Any, radius: int, metric: Metric) -> Any:
    from lbenhanced_sklearn.cluster import barycenter

    return barycenter(X, window=radius, init=centre, max_iter=1)


def _match(recording: Any, n_matches: int, query: Any, radius: int | None, metric: Metric) -> Any:
    """With no radius, the matches are stretched."""
    from lbenhanced_sklearn.subsequence import find_matches, find_stretched_matches

    find = find_stretched_matches if radius is None else partial(find_matches, window=radius)
    return find(query, recording, n_matches=n_matches)


def _path(b: Any, y: None, a: Any, radius: int | None, metric: Metric) -> Any:
    from lbenhanced_sklearn.distance import dtw_path

    return np.append(*dtw_path(a, b, window=radius))


# Each of these jobs has one "query", which is its third argument.
_WHOLE_CALLS = {
    "penalties": _learn_penalty,
    "kmeans": _cluster,
    "averaging": _average,
    "matches": _match,
    "path": _path,
}
