"""The best path between two signals, or through a matrix of costs."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

from .._core import Table
from .._series import is_pandas, read_signals
from .._utils import (
    Window,
    check_flag,
    check_n_jobs,
    count_threads,
    map_chunks,
    progress_bar,
    scale_progress,
)
from ..measures import Rules, open_table
from ._costs import (
    OWN_COSTS,
    Cost,
    blocks_between,
    check_own_cost,
    open_matrix,
    read_block,
    ready_for,
)
from ._result import Alignment, Side
from ._rules import OpenEnds, read_rules, refuse_no_path


def align(
    a: Any,
    b: Any,
    *,
    cost: Cost = "squared",
    window: Window = None,
    slanted: bool = False,
    max_stretch: int | None = None,
    penalty: float = 0.0,
    diagonal_weight: int = 1,
    open_a: OpenEnds = False,
    open_b: OpenEnds = False,
    n_jobs: int | None = None,
    verbose: bool = False,
) -> Alignment:
    """Find the best warping path between two signals, exactly, without storing its table.

    Between equally good steps into a cell, the diagonal one wins, and then the one along `a`. With
    the defaults, the path and distance are those of :func:`~lbenhanced_sklearn.distance.dtw_path`.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length), Series or DataFrame
        The signals. A data frame has a row for each time point and a column for each channel, and
        two frames must have the same columns. Trailing NaN is padding.
    cost : str or callable, default="squared"
        What it costs to link two time steps. ``"squared"`` and ``"absolute"`` add up the channels'
        differences, and ``"euclidean"`` is the root of the first. ``"cosine"`` is 1 less the cosine
        of their angle: 0 between two vectors of zeros, and 1 between one and any other.

        Any other metric of :func:`scipy.spatial.distance.cdist` is slower, as is a function like
        it. That gets two blocks of shape (steps, channels), perhaps on several threads and more
        than once, and returns their matrix of costs, as in :func:`align_costs`.
    window : int, float or None, default=None
        As in :func:`~lbenhanced_sklearn.distance.dtw`, unless `slanted`. It refers to the whole
        signals, even if their ends are open.
    slanted : bool, default=False
        Whether the window follows the diagonal from corner to corner, and does not widen by the
        difference in length. It then counts steps of the shorter signal, or is a share of those.
    max_stretch : int, default=None
        The most steps of one signal that may be linked to one of the other. Each move is then a
        diagonal step and fewer than so many more, all along one signal. Time grows in proportion.
    penalty : float, default=0.0
        Added for each step that is not diagonal, in the units of the costs.
    diagonal_weight : {1, 2}, default=1
        How many times a diagonal step pays its cost. With 2, warping costs no more than keeping
        pace, and an open end is chosen by `normalized_distance`. No start may then be open.
    open_a, open_b : bool, int, float or a pair of those, default=False
        How much of that signal may stay unmatched at each end: time steps, a share of its length,
        or True for any. A pair is for its start and its end. So ``open_b=True`` finds `a` inside
        `b`, and ``open_b=(False, True)`` matches `a` with a beginning of `b`.
    n_jobs : int, default=None
        Threads, as in joblib: -1 uses every core.
    verbose : bool, default=False
        Whether to show a progress bar.

    Returns
    -------
    Alignment
        The path and its distance, with methods that carry values and positions along it.

    Examples
    --------
    >>> from lbenhanced_sklearn.alignment import align
    >>> a, b = [1, 4, 2, 7, 3, 0], [0, 1, 5, 2, 6, 6, 3, 1, 2]
    >>> align(a, b)
    Alignment(a[0:6] with b[0:9], 9 links, distance=3)
    >>> align(a, b, open_b=True)
    Alignment(a[0:6] with b[1:8], 7 links, distance=2)
    """
    check_n_jobs(n_jobs)
    check_flag(verbose, "verbose")
    (first, padded_n), (second, padded_m) = read_signals(a, b)
    (n_channels, n), m = first.shape, second.shape[1]
    rules = read_rules(
        n,
        m,
        window=window,
        slanted=slanted,
        max_stretch=max_stretch,
        penalty=penalty,
        diagonal_weight=diagonal_weight,
        open_a=open_a,
        open_b=open_b,
    )
    name = cost if isinstance(cost, str) and cost in OWN_COSTS else "given"
    if name == "given":
        blocks = blocks_between(cost, first, second)
        subject = "The result of cost" + ("" if callable(cost) else f"={cost!r}")
        table = open_table(rules, name, None, partial(read_block, blocks, subject, rules.cells))
    else:
        check_own_cost(name, n_channels)
        # On one channel the two are equal, but for squares that underflow.
        name = "absolute" if name == "euclidean" and n_channels == 1 else name
        table = open_table(rules, name, (ready_for(name, first), ready_for(name, second)))
    _fill(table, rules, count_threads(n_jobs, rules.cells.n_cells * n_channels), verbose)
    return _trace(table, rules, name, (_side_of(a, n, padded_n), _side_of(b, m, padded_m)))


def align_costs(
    costs: Any,
    *,
    window: Window = None,
    slanted: bool = False,
    max_stretch: int | None = None,
    penalty: float = 0.0,
    diagonal_weight: int = 1,
    open_a: OpenEnds = False,
    open_b: OpenEnds = False,
    n_jobs: int | None = None,
    verbose: bool = False,
) -> Alignment:
    """Find the best warping path through a matrix of costs.

    Parameters
    ----------
    costs : array-like of shape (n, m), or DataFrame
        What it costs to link step i of `a` to step j of `b`. A cost may be negative, and infinity
        forbids its cell. NaN and minus infinity are errors, except outside the window. It is read
        in blocks, so it may be a memory map. A frame's index labels `a`, and its columns `b`.
    window, slanted, max_stretch, penalty, diagonal_weight, open_a, open_b, n_jobs, verbose
        As in :func:`align`.

    Returns
    -------
    Alignment
        As from :func:`align`. Its `distance` is its `total`.

    Examples
    --------
    >>> from lbenhanced_sklearn.alignment import align_costs
    >>> alignment = align_costs([[1, 0, 9], [9, 9, -2]])
    >>> alignment.path.tolist(), alignment.total
    ([[0, 0], [0, 1], [1, 2]], -1.0)
    """
    matrix = open_matrix(costs)
    n, m = map(int, matrix.shape)
    rules = read_rules(
        n,
        m,
        window=window,
        slanted=slanted,
        max_stretch=max_stretch,
        penalty=penalty,
        diagonal_weight=diagonal_weight,
        open_a=open_a,
        open_b=open_b,
    )
    read = partial(read_block, lambda rows, columns: matrix[rows, columns], "costs", rules.cells)
    table = open_table(rules, "given", None, read)
    _fill(table, rules, count_threads(n_jobs, rules.cells.n_cells), verbose)
    labels = costs.axes if is_pandas(costs) else (None, None)
    return _trace(table, rules, "given", (Side(n, n, labels[0]), Side(m, m, labels[1])))


def _fill(table: Table, rules: Rules, n_threads: int, verbose: bool) -> None:
    n_threads, n_rows = min(n_threads, table.max_threads), rules.cells.n_rows
    with progress_bar(verbose, n_rows, "steps") as progress:
        if n_threads == 1 and progress is None:
            table.fill(table.strips, None)
            return
        # Threads take single strips, each a little behind the one above it.
        chunks = [range(strip, strip + 1) for strip in table.strips]
        n_coarse = -table.strips.start
        map_chunks(table.fill, chunks[:n_coarse], n_threads)
        advance = scale_progress(progress, n_rows / table.strips.stop)
        map_chunks(table.fill, chunks[n_coarse:], n_threads, advance)


def _trace(table: Table, rules: Rules, cost: str, sides: tuple[Side, Side]) -> Alignment:
    path, total, distance, normalized = table.trace()
    if total == math.inf:
        refuse_no_path(rules, cost == "given")
    if len(path) == 0:
        raise ValueError(
            "The costs changed while they were being aligned. The same steps must always have the "
            "same cost, since some are asked for twice."
        )
    return Alignment(path, total, distance, normalized, _sides=sides)


def _side_of(signal: Any, length: int, padded_length: int) -> Side:
    return Side(length, padded_length, signal.index[:length] if is_pandas(signal) else None)
