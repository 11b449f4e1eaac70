"""Signs that a table has a row per time point, so that its rows are not series.

Numbered columns, such as t0 and t1, say that time runs along the rows. Without them, a column that
counts is evidence that it runs down the table.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._series import labels
from .._formats import FROM_LONG, Doubts, FormatError
from . import _columns
from ._sheet import Sheet

# Identifiers and times are looked for in so many columns at each end of a table.
_EDGE = 6
# Steps that show a count where neither a name nor a restart does, and uneven ones that show a rise.
_MIN_EVEN_STEPS = 4
_MIN_UNEVEN_STEPS = 12
# A column follows a signal if, over so many rows, each is so closely correlated with the next.
_MIN_SMOOTH_ROWS = 30
_MIN_CORRELATION = 0.8


class Count(NamedTuple):
    """A column that counts up, within an identifier or throughout."""

    position: int
    identifier: int | None
    # No column of measurements would do this by chance.
    certain: bool

    def describe(self, sheet: Sheet) -> str:
        """Say what was found."""
        within = "" if self.identifier is None else f" within column {sheet.show(self.identifier)}"
        return f"column {sheet.show(self.position)} counts up{within}"


def holds_times(sheet: Sheet, position: int) -> bool:
    """Whether a column is named for times, or is full of dates or times of day."""
    return labels.is_time_heading(sheet.names[position]) or labels.holds_times(
        sheet.cells(position)
    )


def find_count(sheet: Sheet, candidates: Sequence[int]) -> Count | None:
    """The best evidence that one of the candidates is a clock, if there is any."""
    identifiers = {
        position: np.unique(sheet.cells(position), return_inverse=True)[1]
        for position in _ends(range(len(sheet.names)))
        if sheet.repeats(position) and not sheet.has_fractions(position)
    }
    found = []
    for position in _ends(candidates):
        values = sheet.numbers(position)
        if values is not None and np.abs(values).max() < 2.0**63:
            counts = [
                _count_within(sheet, values, position, other, codes)
                for other, codes in identifiers.items()
                if other != position
            ]
            found += [count for count in (*counts, _count_down(values, position)) if count]
    # Where every column counts, as in a table of made-up ramps, only a restart marks the clock.
    if len({count.position for count in found}) == len(_ends(candidates)) > 1:
        found = [c for c in found if c.certain and sheet.repeats(c.position) and any(sheet.names)]
    return max(found, key=lambda c: (c.certain, len(set(sheet.cells(c.position)))), default=None)


def check_named(sheet: Sheet, columns: Sequence[int], doubts: Doubts) -> None:
    """Stop or warn if one of these columns, which exclude the label, is a clock."""
    if _columns.are_time_points(sheet.names_at(columns)):
        return
    named = [p for p in columns if _columns.is_row_name(sheet.names[p])]
    values = [p for p in columns if p not in named]
    if count := find_count(sheet, values):
        cause = f"{count.describe(sheet)}, as times do."
        way_out = f"If each row is a series, pass drop_columns=[{sheet.show(count.position)}]"
        if count.certain:
            raise FormatError(
                sheet.line, f"{cause} {FROM_LONG} {way_out}, or choose it as label_column=."
            )
        way_out = f"It was read as a value. {way_out}, or number the columns."
        doubts.add_rows_as_times(sheet.line, cause, way_out)
        return
    # An identifier that counts within another may number trials as well as times.
    for position in reversed(named):
        count = find_count(sheet, [position])
        if count and count.certain and count.identifier in named and sheet.repeats(position):
            doubts.add_rows_as_times(
                sheet.line,
                f"{count.describe(sheet)}, as times do.",
                "If each row is a series, as it was read, "
                f"pass drop_columns=[{sheet.show(position)}].",
            )
            return


def check_unnamed(
    sheet: Sheet, values: Sequence[int], label_is_chosen: bool, doubts: Doubts
) -> None:
    """Warn if a table with no header has a clock, or pandas' index, among its first values."""
    count = find_count(sheet, values[:3])
    if count and (count.position == 0 or not label_is_chosen):
        settle = "" if label_is_chosen else " If it is a value, pass label_column=."
        doubts.add_rows_as_times(
            sheet.line,
            f"{count.describe(sheet)}, but was read as a value.",
            f"If the column numbers the rows, pass drop_columns=[{count.position}].{settle}",
        )


def check_label(sheet: Sheet, label: int, values: Sequence[int], doubts: Doubts) -> None:
    """Stop or warn if the label, found by its name, is one measurement among the others."""
    names, numbers = sheet.names_at(values), sheet.numbers(label)
    if numbers is None or _columns.are_time_points(names):
        return
    way_out = f"{FROM_LONG} If it does label a series, pass label_column={sheet.show(label)}."
    axes = [p for p in values if _columns.fold(sheet.names[p]) in ("x", "z")]
    if axes and _columns.fold(sheet.names[label]) == "y":
        n_classes, other = len(set(numbers)), len(set(sheet.cells(axes[0])))
        is_set_apart = sheet.has_fractions(axes[0]) or 2 * n_classes <= other
        if sheet.has_fractions(label) or not is_set_apart:
            raise FormatError(
                sheet.line,
                f"the column {sheet.show(label)} is a measurement like {sheet.show(axes[0])}, "
                f"not a label. {way_out}",
            )
    elif sheet.has_fractions(label) and _is_smooth(numbers):
        doubts.add(
            sheet.line,
            f"the column {sheet.show(label)} was read as labels, but varies from row to row like "
            f"a measurement. {way_out}",
        )


def _ends(positions: Sequence[int]) -> list[int]:
    return list(dict.fromkeys([*positions[:_EDGE], *positions[-_EDGE:]]))


def _is_even(steps: NDArray[np.float64], tolerance: float) -> bool:
    step = np.median(steps)
    return bool(step > 0 and (np.abs(steps - step) <= tolerance * step).all())


def _count_within(
    sheet: Sheet,
    values: NDArray[np.float64],
    position: int,
    identifier: int,
    codes: NDArray[np.intp],
) -> Count | None:
    """Whether values rise among the rows of each code, which need not be together."""
    order = np.argsort(codes, kind="stable")
    values, continues = values[order], np.diff(codes[order]) == 0
    steps = np.diff(values)[continues]
    # The more columns there are, the likelier that one rises by chance.
    if len(steps) < (2 if len(sheet.names) <= _EDGE else _MIN_EVEN_STEPS) or steps.min() <= 0:
        return None
    starts = values[np.r_[True, ~continues]]
    restarts = len(starts) > 1 and bool((starts == starts[0]).all())
    is_even = _is_even(steps, 0.01)
    is_long = len(steps) >= _MIN_UNEVEN_STEPS
    name = sheet.names[identifier]
    if name.strip() and (_columns.is_row_name(name) or _columns.is_source_name(name)):
        certain = (restarts and (is_even or is_long)) or (is_even and len(steps) >= _MIN_EVEN_STEPS)
        is_likely = certain or restarts or is_long or bool((steps == 1).all())
        return Count(position, identifier, certain) if is_likely else None
    if restarts and (is_even or is_long):
        return Count(position, identifier, is_even and len(steps) >= _MIN_EVEN_STEPS)
    return None


def _count_down(values: NDArray[np.float64], position: int) -> Count | None:
    """Whether values rise steadily, with a logger's jitter, except to start again."""
    steps = np.diff(values)[values[1:] != values[0]]
    # Short cycles are as likely to be classes, taken in turn.
    if len(steps) < _MIN_EVEN_STEPS or (values == values[0]).sum() > 1 + len(values) / 12:
        return None
    is_steady = _is_even(steps, 0.5 if len(steps) >= _MIN_UNEVEN_STEPS else 0.01)
    return Count(position, None, False) if is_steady else None


def _is_smooth(values: NDArray[np.float64]) -> bool:
    """Whether each value is near the last, and not because they were sorted."""
    values = values / np.abs(values).max()
    steps = np.diff(values)
    if len(values) < _MIN_SMOOTH_ROWS or steps.min() >= 0 or steps.max() <= 0:
        return False
    mostly_moves = 2 * np.count_nonzero(steps) > len(steps)
    return bool(mostly_moves and np.mean(steps**2) < 2 * (1 - _MIN_CORRELATION) * values.var())
