"""What a warping path may do, the limits on its table, and the choice of kernel."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._series import Collection
from ._settings import MeasureRecord, Settings

Floats = NDArray[np.float64]

# Where a whole table of moves is kept, it takes a byte for each allowed cell.
MAX_PATH_CELLS = 4_000_000_000
# Where only the edges of tiles are kept, these take about a gigabyte, and some minutes.
MAX_ALIGNED_CELLS = 1_000_000_000_000
# 0 leaves it to the kernel. No answer depends on it.
TILE_HEIGHT = 0


class AllowedCells(NamedTuple):
    """The cells (i, j) with ``lowest <= j * per_column - i * per_row <= highest``."""

    n_rows: int
    n_columns: int
    per_row: int
    per_column: int
    lowest: int
    highest: int

    @classmethod
    def of(cls, n: int, m: int, radius: int | None, slanted: bool = False) -> AllowedCells:
        """Return a window that widens by the difference in length, or follows the diagonal."""
        if radius is None or radius >= min(n, m) - 1:
            return cls(n, m, 1, 1, 1 - n, m - 1)
        if slanted:
            reach = (2 * radius + 1) * (max(n, m) - 1) // 2
            return cls(n, m, m - 1, n - 1, -reach, reach)
        return cls(n, m, 1, 1, -radius - max(0, n - m), radius + max(0, m - n))

    def allows(self, i: Any, j: Any) -> Any:
        offset = j * self.per_column - i * self.per_row
        return (self.lowest <= offset) & (offset <= self.highest)

    @property
    def n_cells(self) -> int:
        """The rows, times the most cells in one."""
        widest = (self.highest - self.lowest) // self.per_column + 1
        return self.n_rows * min(self.n_columns, widest)


class Rules(NamedTuple):
    """The checked options of an alignment. A `max_stretch` of 0 is none, and ends are in steps."""

    cells: AllowedCells
    diagonal_weight: int = 1
    penalty: float = 0.0
    max_stretch: int = 0
    open_a: tuple[int, int] = (0, 0)
    open_b: tuple[int, int] = (0, 0)


def open_table(
    rules: Rules,
    cost: str,
    signals: tuple[Floats, Floats] | None,
    read: Callable[[slice, slice], Floats] | None = None,
) -> _core.Table:
    """Return the table of an alignment, to fill and then to trace."""
    return _core.Table(_core.kernels, rules, cost, signals, read, TILE_HEIGHT)


def find_path(
    first: Collection, second: Collection, radius: int | None, record: MeasureRecord
) -> tuple[NDArray[np.int64], float]:
    """Return a best path under a measure, and its distance."""
    n, m = first.max_length, second.max_length
    if record.name not in ("dtw", "adtw"):  # The others' steps are no alignment's.
        check_path_size(n, m, radius)
        return _core.measure_path(_core.kernels, first, second, Settings(radius, measure=record))
    rules = _plain_rules(n, m, radius, *record.parameters)
    cost = "absolute" if record.absolute else "squared"
    table = open_table(rules, cost, (first.values, second.values))
    table.fill(table.strips, None)
    path, _, distance, _ = table.trace()
    return path, distance


@lru_cache  # These take a tenth of a short path's time, and lengths often repeat.
def _plain_rules(n: int, m: int, radius: int | None, penalty: float = 0.0) -> Rules:
    rules = Rules(AllowedCells.of(n, m, radius), penalty=penalty)
    check_alignment_size(rules)
    return rules


def check_alignment_size(rules: Rules) -> None:
    """Refuse an alignment that is too large, and say what would make it fit."""
    n, m, n_cells = rules.cells.n_rows, rules.cells.n_columns, rules.cells.n_cells
    # Both the time of a cell and its memory grow with the stretch.
    weight = max(rules.max_stretch, 1) ** 2
    if n_cells * weight <= MAX_ALIGNED_CELLS:
        return
    counted, way_out = "", "Downsample the signals"
    if weight > 1:
        counted, way_out = f", each of which counts max_stretch² = {weight:,} times", "Lower that"
    if (widest := (MAX_ALIGNED_CELLS // (weight * (max(n, m) + n)) - 1) // 2) >= 0:
        way_out += f", or call alignment.align with slanted=True and window={widest:,} or less"
    raise ValueError(
        f"An alignment of lengths {n:,} and {m:,} has {n_cells:,} cells in its window{counted}, "
        f"and the limit is {MAX_ALIGNED_CELLS:,}. {way_out}."
    )


def check_path_size(n: int, m: int, radius: int | None) -> None:
    """Refuse a path whose whole table is too large, and say what would make it fit."""
    n_cells = AllowedCells.of(n, m, radius).n_cells
    if n_cells <= MAX_PATH_CELLS:
        return
    widest = (MAX_PATH_CELLS // n - 1 - abs(n - m)) // 2
    way_out = f"Narrow the window to at most {widest:,}, or shorten the series."
    if widest < 0:
        way_out = (
            f"No window is narrow enough, since it widens by the difference in length, which is "
            f"{abs(n - m):,}. Resample the series to one length, with "
            "preprocessing.SeriesResampler, or shorten them."
        )
    raise ValueError(
        f"A path between lengths {n:,} and {m:,} with window={radius} needs a table of "
        f"{n_cells:,} cells, and the limit is {MAX_PATH_CELLS:,}. {way_out} A distance alone "
        "needs no table."
    )
