"""Matrices of distances and of lower bounds, filled over threads."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._core import Stop
from .._series import Collection
from .._utils import Progress, count_threads, cut_rows, map_chunks, map_rows
from ._settings import Settings

# 16 GB of float64.
MAX_MATRIX_ENTRIES = 2_000_000_000
# A symmetric matrix is cut into at least this many strips. Each computes its square on the
# diagonal in full, so more strips repeat fewer pairs.
_SYMMETRIC_STRIPS = 32


def count_cells(rows: Collection, columns: Collection, window: int | None) -> int:
    """Estimate the cells of all DTW tables between two collections."""
    width = columns.values.size // (len(columns) * columns.n_channels)
    if window is not None:
        width = min(width, 2 * window + 1 + abs(rows.max_length - width))
    return rows.values.size * len(columns) * width


def check_matrix_size(n_rows: int, n_columns: int) -> None:
    if n_rows * n_columns > MAX_MATRIX_ENTRIES:
        raise ValueError(
            f"A matrix of {n_rows:,} by {n_columns:,} series is over the limit of "
            f"{MAX_MATRIX_ENTRIES:,} entries. Pass X in parts, or use NearestNeighborsDTW, which "
            "builds no matrix."
        )


def distance_matrix(
    first: Collection,
    second: Collection,
    settings: Settings,
    n_jobs: int | None,
    progress: Progress = None,
) -> NDArray[np.float64]:
    """Return the distance of every pair. If the sides are one object, only half is computed."""
    n_cells = count_cells(first, second, settings.window)
    n_threads = count_threads(n_jobs, n_cells)
    out, columns = _allocate(first, second)

    def fill(rows: range, stop: Stop | None) -> None:
        _core.pairwise_dtw(_core.kernels, first, rows, second, columns, settings, out, stop)

    def fill_and_mirror(rows: range, stop: Stop) -> None:
        later = columns[columns >= rows.start]
        _core.pairwise_dtw(_core.kernels, first, rows, second, later, settings, out, stop)
        out[rows.stop :, rows.start : rows.stop] = out[rows.start : rows.stop, rows.stop :].T

    if first is second:
        height = min(max(len(first) // max(_SYMMETRIC_STRIPS, 4 * n_threads), 4), 64)
        map_chunks(fill_and_mirror, cut_rows(len(first), height), n_threads, progress)
    else:
        map_rows(fill, len(first), n_threads, n_cells, progress)
    return out


def bound_matrix(
    first: Collection, second: Collection, settings: Settings, n_jobs: int | None = 1
) -> NDArray[np.float64]:
    """Return the largest of the settings' bounds for every pair."""
    n_cells = count_cells(first, second, 0)
    n_threads = count_threads(n_jobs, n_cells)
    out, columns = _allocate(first, second)

    def fill(rows: range, stop: Stop | None) -> None:
        _core.pairwise_bound(_core.kernels, first, rows, second, columns, settings, out, stop)

    map_rows(fill, len(first), n_threads, n_cells, None)
    return out


def _allocate(
    first: Collection, second: Collection
) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Return the empty matrix, and its columns by rising length."""
    check_matrix_size(len(first), len(second))
    columns = second.by_length(np.arange(len(second)))
    return np.empty((len(first), len(second))), columns
