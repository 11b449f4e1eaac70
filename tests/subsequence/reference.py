"""Both searches by brute force, straight from their definitions."""

import math

import numpy as np

from lbenhanced_sklearn import _core
from lbenhanced_sklearn._series import as_series
from lbenhanced_sklearn.measures import DTW


def normalised(series):
    """The kernels' own order of adding up, which a test holds to SeriesScaler."""
    return _core.normalise(_core.kernels, as_series(series, check_axes=False)).reshape(
        np.shape(series)
    )


def choose(candidates, clash, n_matches, max_distance):
    """Take (distance, stop, start) in order, and return each kept (start, stop, distance)."""
    if n_matches is None:
        n_matches = 1 if max_distance is None else math.inf
    kept = []
    for distance, stop, start in sorted(candidates):
        if len(kept) == n_matches or (max_distance is not None and distance > max_distance):
            break
        if not any(clash(start, stop, *other[:2]) for other in kept):
            kept.append((start, stop, distance))
    return kept


def all_stretches(query, recording, *, metric=None, normalize=True, window=0.1, **options):
    query, recording = np.atleast_2d(query), np.atleast_2d(recording)
    m = query.shape[1]
    scale = normalised if normalize else np.asarray
    starts = [
        start
        for start in range(recording.shape[1] - m + 1)
        if not np.isnan(recording[:, start : start + m]).any()
    ]
    if not starts:
        return []
    stretches = [scale(recording[:, start : start + m]) for start in starts]
    (row,) = (metric or DTW()).pairwise([scale(query)], stretches, window=window, **options)
    return [(distance, start + m, start) for start, distance in zip(starts, row, strict=True)]


def choose_fixed(stretches, n_matches=None, max_distance=None, min_separation=None):
    def clash(start, stop, other_start, _):
        return abs(start - other_start) < (
            stop - start if min_separation is None else min_separation
        )

    return choose(stretches, clash, n_matches, max_distance)


def all_ends(query, recording):
    rows, columns = np.atleast_2d(query).T.tolist(), np.atleast_2d(recording).T.tolist()
    # A cell is its total, and its start negated, so that the latest is the least.
    barred, ends = (math.inf, 0), []
    last = [barred] * len(rows)
    for j, values in enumerate(columns):
        column = []
        for i, own in enumerate(rows):
            cost = 0.0
            for x, y in zip(own, values, strict=True):
                cost += math.inf if math.isnan(y) else (x - y) * (x - y)
            total, start = min(column[i - 1], last[i - 1], last[i]) if i else (0.0, -j)
            column.append((total + cost, start))
        last = column
        if column[-1][0] < math.inf:
            ends.append((math.sqrt(column[-1][0]), j + 1, -column[-1][1]))
    return ends


def choose_stretched(ends, n_matches=None, max_distance=None):
    def clash(start, stop, other_start, other_stop):
        return start < other_stop and other_start < stop

    return choose(ends, clash, n_matches, max_distance)


def rows_of(matches):
    return list(matches[["start", "stop", "distance"]].itertuples(index=False, name=None))
