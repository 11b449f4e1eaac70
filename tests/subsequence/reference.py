"""Both searches by brute force, straight from their definitions."""

import math

import numpy as np

from lbenhanced_sklearn import _core
from lbenhanced_sklearn._series import as_series
from lbenhanced_sklearn.measures import DTW
from tests.alignment import reference as alignments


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


def all_ends(query, recording, cost="squared", max_stretch=None):
    costs = alignments.costs_between(query, recording, cost)
    costs = np.where(np.isnan(costs), math.inf, costs).tolist()
    # A cell is its total, and its start negated, so that the latest is the least.
    totals, starts, ends = {}, {}, []
    for j in range(len(costs[0])):
        totals[0, j], starts[0, j] = costs[0][j], -j
        for i in range(1, len(costs)):
            moves = alignments.moves_into(i, j, costs, totals, max_stretch)
            arrival, starts[i, j] = min(
                ((arrival, starts[source]) for arrival, source, _ in moves), default=(math.inf, 0)
            )
            totals[i, j] = arrival + costs[i][j]
        if (total := totals[len(costs) - 1, j]) < math.inf:
            distance = math.sqrt(total) if cost == "squared" else total
            ends.append((distance, j + 1, -starts[len(costs) - 1, j]))
    return ends


def choose_stretched(ends, n_matches=None, max_distance=None, max_overlap=0):
    def clash(start, stop, other_start, other_stop):
        shared = min(stop, other_stop) - max(start, other_start)
        return shared > max_overlap or start == other_start

    return choose(ends, clash, n_matches, max_distance)


def rows_of(matches):
    return list(matches[["start", "stop", "distance"]].itertuples(index=False, name=None))


def stored(recording, m, normalize):
    """The starts that have no gap, and their subsequences."""
    recording = np.atleast_2d(recording)
    all_of_them = [recording[:, start : start + m] for start in range(recording.shape[1] - m + 1)]
    starts = [start for start, values in enumerate(all_of_them) if not np.isnan(values).any()]
    scale = normalised if normalize else np.asarray
    return np.array(starts, dtype=int), [scale(all_of_them[start]) for start in starts]


def profile(
    recording, m, reference=None, *, metric=None, normalize=True, min_separation=None, **options
):
    """Distances and neighbours, from the matrix of all pairs."""
    n_starts = np.shape(recording)[-1] - m + 1
    distances, neighbors = np.full(n_starts, np.nan), np.full(n_starts, -1)
    rows, X = stored(recording, m, normalize)
    columns, Y = (rows, None) if reference is None else stored(reference, m, normalize)
    if len(rows) and len(columns):
        matrix = (metric or DTW()).pairwise(X, Y, **{"window": 0.1} | options)
        if reference is None:
            matrix[np.abs(rows[:, None] - columns) < separation(m, min_separation)] = np.inf
        has_one = matrix.min(axis=1) < np.inf
        distances[rows[has_one]] = matrix.min(axis=1)[has_one]
        neighbors[rows[has_one]] = columns[matrix.argmin(axis=1)[has_one]]
    return distances, neighbors


def separation(m, min_separation):
    return m if min_separation is None else max(min_separation, 1)


def discords(distances, neighbors, m, count, min_separation=None):
    kept = []
    for start in sorted(np.flatnonzero(neighbors >= 0), key=lambda t: -distances[t]):
        is_apart = all(abs(start - other) >= separation(m, min_separation) for other in kept)
        if is_apart and len(kept) < count:
            kept.append(start)
    return [(start, start + m, neighbors[start], distances[start]) for start in kept]


def motifs(distances, neighbors, m, count, min_separation=None, constant=()):
    kept, taken = [], []
    for start in sorted(np.flatnonzero(neighbors >= 0), key=lambda t: distances[t]):
        pair = sorted([start, neighbors[start]])
        is_apart = all(abs(t - u) >= separation(m, min_separation) for t in pair for u in taken)
        if is_apart and len(kept) < count and not {*pair} & {*constant}:
            kept.append((pair[0], pair[0] + m, pair[1], distances[start]))
            taken += pair
    return kept
