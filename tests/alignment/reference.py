"""An alignment from a full table, straight from its definition. Each move is priced on its own."""

import math

import numpy as np

from lbenhanced_sklearn.preprocessing import unit_steps


def costs_between(a, b, cost="squared"):
    """The channels add in order. A test holds each of these to SciPy's."""
    a, b = (np.atleast_2d(np.asarray(signal, dtype=float)) for signal in (a, b))
    if cost == "cosine":
        costs = costs_between(unit_steps(a), unit_steps(b)) / 2
        is_one_zero = a.any(axis=0)[:, None] != b.any(axis=0)
        return np.where(is_one_zero & ~np.isnan(costs), 1.0, costs)
    costs = np.zeros((a.shape[1], b.shape[1]))
    for x, y in zip(a, b, strict=True):
        costs += abs(x[:, None] - y) if cost == "absolute" else (x[:, None] - y) ** 2
    return np.sqrt(costs) if cost == "euclidean" else costs


def is_allowed(i, j, n, m, window, slanted):
    if window is None:
        return True
    if slanted:
        return 2 * abs(i * (m - 1) - j * (n - 1)) <= (2 * window + 1) * max(n - 1, m - 1)
    return -window - max(0, n - m) <= j - i <= window + max(0, m - n)


def moves_into(i, j, costs, totals, max_stretch=None, penalty=0.0, weight=1):
    """Yield (the total before the cell's cost, the source, the cells between), by precedence."""
    if (i - 1, j - 1) in totals:
        extra = costs[i][j] if weight == 2 else 0
        yield totals[i - 1, j - 1] + extra, (i - 1, j - 1), []
    for down, across in ((1, 0), (0, 1)):
        if max_stretch is None and (i - down, j - across) in totals:
            yield totals[i - down, j - across] + penalty, (i - down, j - across), []
        for length in range(1, max_stretch or 0):
            cells = [(i - down * back, j - across * back) for back in range(length, 0, -1)]
            source = cells[0][0] - 1, cells[0][1] - 1
            if source in totals:
                total = totals[source] + (costs[cells[0][0]][cells[0][1]] if weight == 2 else 0)
                for row, column in cells:
                    total = total + costs[row][column] + penalty
                yield total, source, cells


def align_costs(
    costs,
    window=None,
    slanted=False,
    max_stretch=None,
    penalty=0.0,
    diagonal_weight=1,
    open_a=(0, 0),
    open_b=(0, 0),
):
    """Return the total and the path, or infinity and None. The window and the ends are in steps."""
    n, m = np.shape(costs)
    allowed = [
        (i, j) for i in range(n) for j in range(m) if is_allowed(i, j, n, m, window, slanted)
    ]
    given, costs = np.asarray(costs, dtype=float).tolist(), np.full((n, m), math.inf).tolist()
    totals, best_moves = {}, {}
    for i, j in allowed:
        costs[i][j] = given[i][j]
        moves = moves_into(i, j, costs, totals, max_stretch, penalty, diagonal_weight)
        best = min(moves, key=lambda move: move[0], default=(math.inf, None, []))
        totals[i, j], best_moves[i, j] = best[0] + costs[i][j], best[1:]
        may_start = (i == 0 and j <= open_b[0]) or (j == 0 and i <= open_a[0])
        if may_start and costs[i][j] <= totals[i, j]:
            totals[i, j], best_moves[i, j] = costs[i][j], (None, [])

    def rank(cell):
        steps = sum(cell) + 2 if diagonal_weight == 2 else 1
        return totals[cell] / steps, -sum(cell), -cell[0]

    ends = [(n - 1, j) for j in range(m) if m - 1 - j <= open_b[1]]
    ends += [(i, m - 1) for i in range(n) if n - 1 - i <= open_a[1]]
    cell = min((cell for cell in ends if cell in totals), key=rank)
    total, path = totals[cell], []
    if total == math.inf:
        return total, None
    while cell is not None:
        source, between = best_moves[cell]
        path += [cell, *between[::-1]]
        cell = source
    return total, [list(link) for link in path[::-1]]
