"""The slow, readable twin of the engine: DTW and every bound, straight from their definitions.

``window`` is a radius or None. Functions named ``*_cost`` and the bounds return costs, before the
root, for one channel.
"""

import math

import numpy as np


def channels(series):
    return np.atleast_2d(np.asarray(series, dtype=float)).tolist()


def allowed(i, n, m, window):
    """The columns of row i, in a table of n rows and m columns."""
    if window is None:
        return range(m)
    return range(max(0, i - window - max(0, n - m)), min(m, i + window + max(0, m - n) + 1))


def squared(x, y):
    return (x - y) * (x - y)


def dtw_cost(a, b, window):
    """The cost of the best path that all channels of ``a`` and ``b`` share."""
    n, m = len(a[0]), len(b[0])
    table = {(-1, -1): 0.0}
    for i in range(n):
        for j in allowed(i, n, m, window):
            cell = 0.0
            for x, y in zip(a, b, strict=True):
                cell += squared(x[i], y[j])
            before = [(i - 1, j - 1), (i - 1, j), (i, j - 1)]
            table[i, j] = cell + min(table.get(place, math.inf) for place in before)
    return table[n - 1, m - 1]


def dtw(a, b, window=None, independent=False):
    a, b = channels(a), channels(b)
    if not independent:
        return math.sqrt(dtw_cost(a, b, window))
    total = 0.0  # Not sum(), which compensates for rounding from Python 3.12 on.
    for x, y in zip(a, b, strict=True):
        total += dtw_cost([x], [y], window)
    return math.sqrt(total)


def distance_matrix(X, Y, window=None, independent=False):
    return np.array([[dtw(a, b, window, independent) for b in Y] for a in X])


def nearest(matrix, k, leave_one_out=False):
    """The k least distances of each row and their indices, by (distance, index)."""
    if leave_one_out:
        matrix = np.where(np.eye(len(matrix), dtype=bool), np.inf, matrix)
    indices = np.argsort(matrix, axis=1, kind="stable")[:, :k]
    return np.take_along_axis(matrix, indices, axis=1), indices


def envelope(b, n, window):
    """The lower and upper envelope of ``b``, as a series of length n meets them."""
    near = [[b[j] for j in allowed(i, n, len(b), window)] for i in range(n)]
    return [min(values) for values in near], [max(values) for values in near]


def projection(a, b, window, margin=0):
    lower, upper = envelope(b, len(a), window)
    return [
        min(max(x, lower[i]), upper[i]) if margin <= i < len(a) - margin else x
        for i, x in enumerate(a)
    ]


def corners(a, b):
    first, last = squared(a[0], b[0]), squared(a[-1], b[-1])
    return first if len(a) == len(b) == 1 else first + last


def kim_max(a, b):
    return max(
        squared(feature(a), feature(b)) for feature in (lambda s: s[0], lambda s: s[-1], min, max)
    )


def kim(a, b):
    cost = corners(a, b)
    for extreme in (min, max):
        if all(0 < s.index(extreme(s)) < len(s) - 1 for s in (a, b)):
            cost += squared(extreme(a), extreme(b))
    return cost


def keogh(a, b, window, margin=0):
    return sum(map(squared, a, projection(a, b, window, margin)))


def yi(a, b):
    return keogh(a, b, None)


def improved(a, b, window):
    return keogh(a, b, window) + keogh(b, projection(a, b, window), window)


def new(a, b, window):
    n, m = len(a), len(b)
    rows = (min(squared(a[i], b[j]) for j in allowed(i, n, m, window)) for i in range(1, n - 1))
    return corners(a, b) + sum(rows)


def left_bands(a, b, window, count=None):
    n, m = len(a), len(b)
    cells = [(i, j) for i in range(n) for j in allowed(i, n, m, window)]
    return sum(
        min(squared(a[i], b[j]) for i, j in cells if max(i, j) == band)
        for band in range(min(n, m) if count is None else count)
    )


def right_bands(a, b, window, count=None):
    return left_bands(a[::-1], b[::-1], window, count)


def enhanced(a, b, window, V, bridge="keogh"):
    s = min(V, min(len(a), len(b)) // 2)
    cost = left_bands(a, b, window, s) + right_bands(a, b, window, s) + keogh(a, b, window, s)
    if bridge == "improved":
        return cost + keogh(b, projection(a, b, window, s), window, s)
    if bridge == "webb" and len(a) == len(b):
        return cost + webb_correction(a, b, window, s)
    return cost


def corner_path(a, b, window):
    links = [(1, 1, 2, 2), (1, 1, 1, 2), (1, 1, 2, 1), (0, 1, 1, 2), (1, 0, 2, 1)]
    if window is None or window >= 2:
        links += [(0, 1, 0, 2), (1, 0, 2, 0)]
    later = min(squared(a[i], b[j]) + squared(a[p], b[q]) for i, j, p, q in links)
    return squared(a[0], b[0]) + later


def with_corner_paths(correction, a, b, window):
    if len(a) != len(b):
        return enhanced(a, b, window, 3)
    s = 3 if len(a) >= 6 and window != 0 else 0
    ends = corner_path(a, b, window) + corner_path(a[::-1], b[::-1], window) if s else 0
    return ends + keogh(a, b, window, s) + correction(a, b, window, s)


def webb_correction(a, b, window, s):
    n = len(a)
    (La, Ua), (Lb, Ub) = envelope(a, n, window), envelope(b, n, window)
    LUa, LUb = envelope(Ua, n, window)[0], envelope(Ub, n, window)[0]
    ULa, ULb = envelope(La, n, window)[1], envelope(Lb, n, window)[1]
    cost = 0
    for j in range(s, n - s):
        rows = [i for i in allowed(j, n, n, window) if s <= i < n - s]
        free_above = not any(a[i] < Lb[i] and Lb[i] > LUa[i] for i in rows)
        free_below = not any(a[i] > Ub[i] and Ub[i] < ULa[i] for i in rows)
        if b[j] > Ua[j] and free_above:
            cost += squared(b[j], Ua[j])
        elif b[j] > ULb[j] >= Ua[j]:
            cost += squared(b[j], Ua[j]) - squared(ULb[j], Ua[j])
        elif b[j] < La[j] and free_below:
            cost += squared(b[j], La[j])
        elif b[j] < LUb[j] <= La[j]:
            cost += squared(b[j], La[j]) - squared(LUb[j], La[j])
    return cost


def petitjean_correction(a, b, window, s):
    n = len(a)
    La, Ua = envelope(a, n, window)
    Lp, Up = envelope(projection(a, b, window, s), n, window)
    cost = 0
    for j in range(s, n - s):
        if b[j] > Up[j] > Ua[j]:
            cost += squared(b[j], Ua[j]) - squared(Up[j], Ua[j])
        elif b[j] > Up[j]:
            cost += squared(b[j], Up[j])
        elif b[j] < Lp[j] < La[j]:
            cost += squared(b[j], La[j]) - squared(Lp[j], La[j])
        elif b[j] < Lp[j]:
            cost += squared(b[j], Lp[j])
    return cost


# Each value of `lower_bound` that is no cascade, as a function of (a, b, window, V).
BOUNDS = {
    "none": lambda a, b, w, V: 0,
    "kim": lambda a, b, w, V: kim(a, b),
    "yi": lambda a, b, w, V: yi(a, b),
    "keogh": lambda a, b, w, V: keogh(a, b, w),
    "keogh_symmetric": lambda a, b, w, V: max(keogh(a, b, w), keogh(b, a, w)),
    "improved": lambda a, b, w, V: improved(a, b, w),
    "new": lambda a, b, w, V: new(a, b, w),
    "enhanced": enhanced,
    "enhanced_symmetric": lambda a, b, w, V: max(enhanced(a, b, w, V), enhanced(b, a, w, V)),
    "enhanced_improved": lambda a, b, w, V: enhanced(a, b, w, V, "improved"),
    "enhanced_webb": lambda a, b, w, V: enhanced(a, b, w, V, "webb"),
    "webb": lambda a, b, w, V: with_corner_paths(webb_correction, a, b, w),
    "petitjean": lambda a, b, w, V: with_corner_paths(petitjean_correction, a, b, w),
}


def over_channels(bound, a, b, *args):
    """The root of the sum of a bound's costs over the channels."""
    pairs = zip(channels(a), channels(b), strict=True)
    return math.sqrt(sum(bound(x, y, *args) for x, y in pairs))
