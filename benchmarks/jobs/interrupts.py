"""The table of how long Ctrl-C may have to wait, in each public call on large input."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import lbenhanced_sklearn as lb
from lbenhanced_sklearn import alignment, cluster, distance, measures, preprocessing, subsequence

from ..harness.bench import Bench
from ..harness.report import Row
from ..harness.signals import listen

# Seconds after which a call is interrupted for good.
_BUDGET = 8.0
_MANY, _LONG = 3_000_000, 10_000_000


def _noise(*shape: int, seed: int = 0) -> Any:
    return np.random.default_rng(seed).normal(size=shape)


def _labels(count: int) -> Any:
    return np.arange(count) % 3


def _padded() -> Any:
    X = _noise(_MANY, 20)
    X[np.arange(20) >= np.random.default_rng(0).integers(10, 21, (_MANY, 1))] = np.nan
    return X


def _fitted(X: Any, **parameters: Any) -> Any:
    return lb.NearestNeighborsDTW(1, **parameters).fit(X)


def _matches(find: Callable[..., Any], length: int, **options: Any) -> Callable[[], Any]:
    recording = _noise(_MANY)
    return partial(find, recording[:length], recording, **options)


# Each prepares its input, and returns the call.
CALLS: dict[str, Callable[[], Callable[[], Any]]] = {
    "fit/many": lambda: partial(
        lb.KNeighborsDTWClassifier().fit, _noise(_MANY, 20), _labels(_MANY)
    ),
    "fit/unequal": lambda: partial(_fitted, _padded()),
    "fit/long": lambda: partial(_fitted, _noise(6, _LONG), window=0.1),
    "fit/auto": lambda: partial(_fitted, _noise(5000, 2000), lower_bound="auto", V="auto"),
    "unpickle": lambda: partial(pickle.loads, pickle.dumps(_fitted(_noise(_MANY, 20)))),
    "envelopes": lambda: partial(getattr, _fitted(_noise(6, _LONG), window=9), "upper_envelope_"),
    "predict": lambda: partial(
        lb.KNeighborsDTWClassifier(3).fit(_noise(9, 20), _labels(9)).predict, _noise(_MANY, 20)
    ),
    "kneighbors/unequal": lambda: partial(_fitted(_padded()[:9]).kneighbors, _padded()),
    "kneighbors/all": lambda: partial(_fitted(_noise(_MANY, 8)).kneighbors, _noise(2, 8), _MANY),
    "kneighbors/long": lambda: _fitted(_noise(4, _LONG), window=50).kneighbors,
    "kneighbors/V=50000": lambda: _fitted(_noise(40, 100_000), V=50_000).kneighbors,
    "kneighbors/V=50000,msm": lambda: _fitted(_noise(9, 10**5), V=50_000, metric="msm").kneighbors,
    "radius": lambda: partial(_fitted(_noise(10_000, 4)).radius_neighbors, _noise(2000, 4), np.inf),
    "windows": lambda: partial(
        lb.KNeighborsDTWClassifierCV().fit, _noise(10**5, 20), _labels(10**5)
    ),
    "penalties": lambda: partial(
        lb.KNeighborsDTWClassifierCV(metric="msm").fit, _noise(_MANY, 20), _labels(_MANY)
    ),
    "dtw": lambda: partial(distance.dtw, *_noise(2, _LONG)),
    "dtw/narrow": lambda: partial(distance.dtw, *_noise(2, _LONG), window=9),
    "wdtw": lambda: partial(measures.WDTW(1e-6), *_noise(2, _LONG)),
    "dtw_path": lambda: partial(distance.dtw_path, *_noise(2, _LONG), window=20),
    "matrix_profile": lambda: partial(subsequence.matrix_profile, _noise(_LONG), 256),
    "find_discords": lambda: partial(subsequence.find_discords, _noise(_LONG), 256),
    "find_motifs": lambda: partial(subsequence.find_motifs, _noise(_LONG), 50_000),
    "align": lambda: partial(alignment.align, *_noise(2, 900_000), n_jobs=2),
    "align/slanted": lambda: partial(alignment.align, *_noise(2, _LONG), window=200, slanted=True),
    "align/cosine": lambda: partial(
        alignment.align, *_noise(2 * 768, 30_000).reshape(2, 768, -1), cost="cosine"
    ),
    "lb_enhanced": lambda: partial(distance.lb_enhanced, *_noise(2, _LONG), V=_LONG),
    "lb_petitjean": lambda: partial(distance.lb_petitjean, *_noise(2, _LONG), window=0.1),
    "pairwise_dtw": lambda: partial(distance.pairwise_dtw, _noise(12_000, 4)),
    "pairwise_lower_bound": lambda: partial(distance.pairwise_lower_bound, _noise(12_000, 4)),
    "kmeans": lambda: partial(lb.KMeansDTW(3, random_state=0).fit, _noise(_MANY, 20)),
    "kmedoids": lambda: partial(lb.KMedoidsDTW(200).fit, _noise(_MANY, 4)),
    "linkage": lambda: partial(cluster.linkage, _noise(10_000, 4)),
    "centroids": lambda: partial(lb.NearestCentroidDTW().fit, _noise(_MANY, 20), _labels(_MANY)),
    "ridge": lambda: partial(lb.RidgeDTWClassifier().fit, _noise(_MANY, 20), _labels(_MANY)),
    "ridge/predict": lambda: partial(
        lb.RidgeDTWRegressor().fit(_noise(9, 20), _labels(9)).predict, _noise(_MANY, 20)
    ),
    "nystroem": lambda: partial(lb.NystroemDTW().fit_transform, _noise(40_000, 4)),
    "barycenter": lambda: partial(cluster.barycenter, _noise(_MANY, 20)),
    "silhouette": lambda: partial(cluster.silhouette_score, _noise(10**6, 20), _labels(10**6)),
    "scaler": lambda: partial(preprocessing.SeriesScaler().fit_transform, _noise(_MANY, 20)),
    "find_matches/all": lambda: _matches(subsequence.find_matches, 20, max_distance=7),
    "find_matches/threads": lambda: _matches(
        subsequence.find_matches, 20, n_matches=500_000, min_separation=2, n_jobs=2
    ),
    "find_matches/long": lambda: _matches(subsequence.find_matches, 10**6, window=3),
    "find_stretched_matches": lambda: _matches(
        subsequence.find_stretched_matches, 4, max_distance=99
    ),
}


def interrupts(bench: Bench, name: str) -> Iterator[Row]:
    """The longest stretch of a call in which Ctrl-C is not heard, and the line where it ends."""
    longest = max(listen(CALLS[name](), _BUDGET * bench.effort))
    yield {"Case": name, "Longest wait ms": 1e3 * longest.seconds, "Ends at": longest.place}
