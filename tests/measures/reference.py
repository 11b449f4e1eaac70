"""The slow, readable twin of the measures, straight from their definitions.

Series are lists of channels, and functions named ``*_total`` return totals, before any root.
"""

import decimal
import math

import numpy as np

from lbenhanced_sklearn.measures import ADTW, MSM, TWE, WDTW
from tests.reference import allowed, channels, envelope


def is_absolute(measure):
    return isinstance(measure, MSM) or measure.cost == "absolute"


def root(measure, total):
    return total if is_absolute(measure) else math.sqrt(total)


def added(terms):
    total = 0.0  # Not sum(), which compensates for rounding from Python 3.12 on.
    for term in terms:
        total += term
    return total


def cost(measure, gaps):
    return added(abs(gap) if is_absolute(measure) else gap * gap for gap in gaps)


def at(values, t):
    return values[t] if t >= 0 else 0.0


def between(measure, a, i, b, j):
    """The cost of a's values at i against b's at j."""
    return cost(measure, (at(x, i) - at(y, j) for x, y in zip(a, b, strict=True)))


def weight(steepness, offset, length):
    exponent = decimal.Decimal(-steepness * (offset - length / 2))
    return 1 / (1 + float(decimal.Context(prec=50).exp(exponent)))


def weights_for(measure, length):
    if not isinstance(measure, WDTW):
        return [1.0] * length
    return [weight(measure.steepness, offset, length) for offset in range(length)]


def outside(value, x, y):
    return max(min(x, y) - value, value - max(x, y), 0.0)


def deletion(measure, series, t):
    return between(measure, series, t, series, t - 1) + (measure.stiffness + measure.penalty)


def cell_total(measure, a, b, i, j, weights, G, U, L):
    c = between(measure, a, i, b, j)
    if isinstance(measure, ADTW):
        return c + min(G, U + measure.penalty, L + measure.penalty)
    if isinstance(measure, MSM):
        (x,), (y,) = a, b
        merge = measure.penalty + outside(x[i], at(x, i - 1), y[j])
        split = measure.penalty + outside(y[j], at(y, j - 1), x[i])
        return min(G + c, U + merge, L + split)
    if isinstance(measure, TWE):
        match = c + between(measure, a, i - 1, b, j - 1) + 2 * measure.stiffness * abs(i - j)
        return min(G + match, U + deletion(measure, a, i), L + deletion(measure, b, j))
    return c * weights[abs(i - j)] + min(G, U, L)


def table_total(measure, a, b, cells):
    """The least total of a path that keeps to `cells`, which come row by row."""
    n, m = len(a[0]), len(b[0])
    weights = weights_for(measure, max(n, m))
    table = {(-1, -1): 0.0}
    for i, j in cells:
        before = (table.get(cell, math.inf) for cell in [(i - 1, j - 1), (i - 1, j), (i, j - 1)])
        table[i, j] = cell_total(measure, a, b, i, j, weights, *before)
    return table[n - 1, m - 1]


def band(n, m, window):
    return [(i, j) for i in range(n) for j in allowed(i, n, m, window)]


def one_by_one(a, b):
    return [([x], [y]) for x, y in zip(a, b, strict=True)]


def distance(measure, a, b, window=None, independent=False):
    a, b = channels(a), channels(b)
    cells = band(len(a[0]), len(b[0]), window)
    tables = one_by_one(a, b) if independent or isinstance(measure, MSM) else [(a, b)]
    return root(measure, added(table_total(measure, x, y, cells) for x, y in tables))


def distance_matrix(measure, X, Y, window=None, independent=False):
    return np.array([[distance(measure, a, b, window, independent) for b in Y] for a in X])


def least_skip(measure, series, t):
    """The least that a step pays to enter position t without paying for its cell."""
    if t == 0 or not isinstance(measure, (MSM, TWE)):
        return math.inf
    return measure.penalty if isinstance(measure, MSM) else deletion(measure, series, t)


def enhanced_total(measure, a, b, window, V):
    """LB_Enhanced in its plain form. With V = 0 it is LB_Keogh."""
    n, m = len(a[0]), len(b[0])
    s = min(V, min(n, m) // 2)
    floors = {
        (i, j): min(
            between(measure, a, i, b, j), least_skip(measure, a, i), least_skip(measure, b, j)
        )
        for i, j in band(n, m, window)
    }
    total = 0.0
    for k in range(s):
        total += min(floor for (i, j), floor in floors.items() if max(i, j) == k)
        total += min(floor for (i, j), floor in floors.items() if max(n - i, m - j) == k + 1)
    envelopes = [envelope(y, n, window) for y in b]
    for i in range(s, n - s):
        gaps = (outside(x[i], low[i], high[i]) for x, (low, high) in zip(a, envelopes, strict=True))
        total += min(cost(measure, gaps), least_skip(measure, a, i))
    return total * weights_for(measure, max(n, m))[0]


def enhanced(measure, a, b, window, V, independent=False):
    a, b = channels(a), channels(b)
    parts = [(a, b)] if isinstance(measure, TWE) and not independent else one_by_one(a, b)
    return root(measure, added(enhanced_total(measure, x, y, window, V) for x, y in parts))
