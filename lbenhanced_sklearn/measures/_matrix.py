"""Matrices of distances and of lower bounds, filled over threads."""

from __future__ import annotations

from collections.abc import Callable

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
_IN_PARTS = "Pass X in parts, or use NearestNeighborsDTW, which builds no matrix."
_A_SAMPLE = "Pass a sample of X, or cluster it with KMedoidsDTW or KMeansDTW."


def count_cells(rows: Collection, columns: Collection, window: int | None) -> int:
    """Estimate the cells of all DTW tables between two collections."""
    width = columns.values.size // (len(columns) * columns.n_channels)
    if window is not None:
        width = min(width, 2 * window + 1 + abs(rows.max_length - width))
    return rows.values.size * len(columns) * width


def check_matrix_size(
    n_rows: int, n_columns: int, way_out: str = _IN_PARTS, *, is_condensed: bool = False
) -> None:
    if (n_rows * (n_rows - 1) // 2 if is_condensed else n_rows * n_columns) > MAX_MATRIX_ENTRIES:
        raise ValueError(
            f"A {'condensed ' * is_condensed}matrix of {n_rows:,} by {n_columns:,} series is over "
            f"the limit of {MAX_MATRIX_ENTRIES:,} entries. {_A_SAMPLE if is_condensed else way_out}"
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
        strip = out[rows.start : rows.stop]
        _core.pairwise_dtw(_core.kernels, first, rows, second, columns, settings, strip, stop)

    def keep_and_mirror(rows: range, strip: NDArray[np.float64]) -> None:
        out[rows.start : rows.stop, rows.start :] = strip[:, rows.start :]
        out[rows.stop :, rows.start : rows.stop] = strip[:, rows.stop :].T

    if first is second:
        _fill_half(first, settings, n_threads, progress, keep_and_mirror)
    else:
        map_rows(fill, len(first), n_threads, n_cells, progress)
    return out


def condensed_matrix(
    series: Collection, settings: Settings, n_jobs: int | None, progress: Progress = None
) -> NDArray[np.float64]:
    """Return the distances above the diagonal, row by row, as SciPy's `pdist` does."""
    n_threads, n = count_threads(n_jobs, count_cells(series, series, settings.window)), len(series)
    check_matrix_size(n, n, is_condensed=True)
    out = np.empty(n * (n - 1) // 2)

    def keep(rows: range, strip: NDArray[np.float64]) -> None:
        for row, distances in zip(rows, strip, strict=True):
            start = row * (2 * n - row - 1) // 2
            out[start : start + n - row - 1] = distances[row + 1 :]

    _fill_half(series, settings, n_threads, progress, keep)
    return out


def _fill_half(
    series: Collection,
    settings: Settings,
    n_threads: int,
    progress: Progress,
    keep: Callable[[range, NDArray[np.float64]], None],
) -> None:
    """Hand `keep` each strip of rows, filled from the column of its first row on."""
    n = len(series)
    columns = series.by_length(np.arange(n))

    def fill(rows: range, stop: Stop) -> None:
        strip, later = np.empty((len(rows), n)), columns[columns >= rows.start]
        _core.pairwise_dtw(_core.kernels, series, rows, series, later, settings, strip, stop)
        keep(rows, strip)

    height = min(max(n // max(_SYMMETRIC_STRIPS, 4 * n_threads), 4), 64)
    map_chunks(fill, cut_rows(n, height), n_threads, progress)


def bound_matrix(
    first: Collection, second: Collection, settings: Settings, n_jobs: int | None = 1
) -> NDArray[np.float64]:
    """Return the largest of the settings' bounds for every pair."""
    n_cells = count_cells(first, second, 0)
    n_threads = count_threads(n_jobs, n_cells)
    out, columns = _allocate(first, second)

    def fill(rows: range, stop: Stop | None) -> None:
        strip = out[rows.start : rows.stop]
        _core.pairwise_bound(_core.kernels, first, rows, second, columns, settings, strip, stop)

    map_rows(fill, len(first), n_threads, n_cells, None)
    return out


def _allocate(
    first: Collection, second: Collection
) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Return the empty matrix, and its columns by rising length."""
    check_matrix_size(len(first), len(second))
    columns = second.by_length(np.arange(len(second)))
    return np.empty((len(first), len(second))), columns
