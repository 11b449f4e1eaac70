"""What a cell costs: one of the kernels' own costs, or blocks from a function or a matrix."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core import CELL_COSTS, ZERO_MARK
from .._series import MAX_LENGTH, is_frame, open_array, to_array, to_real
from .._utils import check_choice
from ..measures import AllowedCells
from ..preprocessing import unit_steps

Floats = NDArray[np.float64]
Cost = str | Callable[[Floats, Floats], Any]
# It takes some rows and columns of the table.
Blocks = Callable[[slice, slice], Any]

OWN_COSTS = tuple(name for name in CELL_COSTS if name != "given")
# A sum of lower costs could overflow, and would then cancel an infinite one.
LEAST_COST = -1e290
# cdist's names for the costs whose parameters it estimates from the points that it is given.
_ESTIMATED = frozenset({"seuclidean", "se", "s", "mahalanobis", "mahal", "mah"})


def check_own_cost(cost: Any, n_channels: int) -> None:
    if check_choice(cost, "cost", OWN_COSTS) == "cosine" and n_channels == 1:
        raise ValueError(
            'cost="cosine" compares the directions of vectors of channels, but the signals have '
            "one channel, which has only a sign. Pass arrays of shape (channels, time), or choose "
            'another cost, such as "absolute".'
        )


def ready_for(cost: str, signal: Floats) -> Floats:
    """Return a (channels, time) signal as the kernels read it under one of their own costs."""
    if cost != "cosine":
        return signal
    marked = np.empty((len(signal) + 1, signal.shape[1]))
    marked[-1] = ~unit_steps(signal, out=marked[:-1]).any(axis=0) * ZERO_MARK
    return marked


def blocks_between(cost: Any, a: Floats, b: Floats) -> Blocks:
    """Return the blocks of a function like cdist, or of one of its names."""
    function = cost if callable(cost) else _bind_cdist(cost)
    # Copies, so that a function which works in place harms nothing.
    return lambda rows, columns: function(a[:, rows].T.copy(), b[:, columns].T.copy())


def open_matrix(costs: Any) -> Any:
    """Return a matrix that NumPy can slice, without reading it."""
    if is_frame(costs) or hasattr(type(costs), "variable"):  # Whatever its labels say.
        costs = costs.to_numpy()
    matrix = costs if hasattr(costs, "numblocks") else open_array(costs, "costs")  # Of Dask.
    if len(matrix.shape) != 2 or 0 in matrix.shape:
        raise ValueError(
            "costs must have a row for each step of a and a column for each step of b, and at "
            f"least one of each; got the shape {tuple(matrix.shape)}."
        )
    if max(matrix.shape) > MAX_LENGTH:
        raise ValueError(
            f"costs has the shape {tuple(matrix.shape)}, and the limit on each side is "
            f"{MAX_LENGTH:,}. Downsample the signals."
        )
    return matrix


def read_block(
    blocks: Blocks, subject: str, cells: AllowedCells, rows: slice, columns: slice
) -> Floats:
    """Return checked costs. Those of cells that the window leaves out may be anything."""
    given = blocks(rows, columns)
    array = to_real(to_array(given, subject), subject)
    shape = rows.stop - rows.start, columns.stop - columns.start
    if array.shape != shape:
        raise ValueError(
            f"{subject} has the shape {array.shape}, for {shape[0]} steps of a and {shape[1]} of "
            f"b. Like cdist, it gets two arrays of (steps, channels), and must return {shape}. "
            "For a function f of two vectors, pass lambda A, B: cdist(A, B, f)."
        )
    with np.errstate(all="ignore"):
        block: Floats = np.require(array, np.float64, ["C", "A", "E"])
        if block.min() >= LEAST_COST:
            return block
        i, j = np.nonzero(~(block >= LEAST_COST))
    i, j = i.astype(np.int64) + rows.start, j.astype(np.int64) + columns.start
    if (is_allowed := cells.allows(i, j)).any():
        row, column = i[is_allowed][0], j[is_allowed][0]
        value = block[row - rows.start, column - columns.start]
        raise ValueError(
            f"{subject} is {'NaN' if np.isnan(value) else value} for step {row} of a and step "
            f"{column} of b. A cost must be a number of at least {LEAST_COST:g}, or +inf to forbid "
            "its cell."
        )
    return block


def _bind_cdist(name: Any) -> Callable[[Floats, Floats], Any]:
    from scipy.spatial.distance import cdist

    choices = (
        f"cost must be one of {', '.join(map(repr, OWN_COSTS))}, another metric of "
        f"scipy.spatial.distance.cdist, or a function like cdist; got {name!r}."
    )
    if not isinstance(name, str):
        raise ValueError(f"{choices} For a matrix of costs, call align_costs.")
    if name.lower().removeprefix("test_") in _ESTIMATED:
        raise ValueError(
            f"cost={name!r} would estimate its parameters from each block of steps, and so change "
            "along the path. Fix them in a function: lambda A, B: cdist(A, B, 'mahalanobis', "
            "VI=VI), or with V for 'seuclidean'."
        )
    try:
        cdist(np.eye(2), np.eye(2), name)
    except ValueError as error:
        raise ValueError(choices) from error
    return partial(cdist, metric=name)
