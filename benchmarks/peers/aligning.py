"""The peers' paths between two signals. These run in the peers' environment."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..harness.pairs import Pair
from .dialects import Unsupported


class Found(NamedTuple):
    """A total, as this package states it, and its path."""

    total: float
    path: Any


def tslearn_path(pair: Pair) -> Found:
    """Under squared costs."""
    from tslearn.metrics import dtw_path

    path, distance = dtw_path(pair.a.T, pair.b.T, sakoe_chiba_radius=pair.radius)
    return Found(float(distance) ** 2, path)


def dtaidistance_path(pair: Pair, **options: Any) -> Found:
    """In C, under squared costs."""
    from dtaidistance import dtw

    a, b = (signal[0] if len(signal) == 1 else signal.T.copy() for signal in pair[:2])
    window = None if pair.radius is None else pair.radius + 1
    path, distance = dtw.warping_path(
        a, b, window=window, use_c=True, use_ndim=a.ndim > 1, include_distance=True, **options
    )
    return Found(float(distance) ** 2, path)


def librosa_path(pair: Pair, metric: str = "sqeuclidean", **options: Any) -> Found:
    """Its band has other edges than ours, so it gets none."""
    from librosa.sequence import dtw

    if pair.radius is not None:
        raise Unsupported
    totals, path = dtw(pair.a, pair.b, metric=metric, **options)
    return Found(float(totals[tuple(path[0])]), path[::-1])


def librosa_matrix(pair: Pair) -> Found:
    """From a matrix of squared costs."""
    from librosa.sequence import dtw

    totals, path = dtw(C=np.sum((pair.a[:, :, None] - pair.b[:, None]) ** 2, axis=0))
    return Found(float(totals[-1, -1]), path[::-1])


def dtw_python_path(pair: Pair, normalized: bool = False, **given: Any) -> Found:
    """Under squared costs and unweighted steps, unless told otherwise."""
    from dtw import dtw

    options: dict[str, Any] = {"dist_method": "sqeuclidean", "step_pattern": "symmetric1"}
    if pair.radius is not None:
        options |= {"window_type": "sakoechiba", "window_args": {"window_size": pair.radius}}
    found = dtw(pair.a.T, pair.b.T, **options | given)
    total = found.normalizedDistance if normalized else found.distance
    return Found(float(total), np.column_stack([found.index1, found.index2]))


def fastdtw_path(pair: Pair, radius: int = 1, dist: int | None = None) -> Found:
    """Approximate, under absolute costs unless `dist` is 2. Its default radius is 1."""
    from fastdtw import fastdtw

    a, b = (signal[0] if len(signal) == 1 else signal.T.copy() for signal in pair[:2])
    total, path = fastdtw(a, b, radius=radius, dist=dist)
    return Found(float(total), path)


EXACT = {
    "tslearn": tslearn_path,
    "dtaidistance": dtaidistance_path,
    "librosa": librosa_path,
    "dtw-python": dtw_python_path,
}
