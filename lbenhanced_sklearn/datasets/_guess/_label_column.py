"""Which column holds the labels when the caller does not say, and the evidence against a guess."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._series import is_time_heading
from .._formats import FROM_LONG, Cases, Doubts, FormatError, is_missing, looks_numeric, quote
from . import _columns
from ._rows import Row, column_of
from ._sheet import Sheet
from ._time_rows import find_count, holds_times

# Names that an odd column has when it counts rows, or is a value or a total of the values.
_NOT_A_LABEL = re.compile(
    r"total|sum|mean|average|avg|baseline|start|initial|end|final|i|n|no|nr|idx|row|obs|count(?:er)?"
    r"|reading|sample|frame|tick|seq|ms|millis|s|sec|seconds|elapsed"
)

# So many rows labelled 1, 2, 3, ... are numbered. Fewer may be one example of each class.
_MIN_NUMBERED_ROWS = 100
# From so many rows, it is worth a warning that most labels occur once, or are spread like values.
_MIN_SCATTERED_ROWS = 20
# From so many, that they count from 0 as pandas' index does, or that another column has classes.
_MIN_ROWS = 6
# Up to so many distinct labels, being spread like the values says little.
_FEW_CLASSES = 10


def find_label_by_name(sheet: Sheet, columns: Sequence[int]) -> int | None:
    """The one column whose name marks it as the label, if there is one."""
    found = [position for position in columns if _columns.is_label_name(sheet.names[position])]
    if len(found) > 1:
        hint = "" if _columns.are_time_points(sheet.names_at(columns)) else f" {FROM_LONG}"
        raise FormatError(
            sheet.line,
            f"both {sheet.show(found[0])} and {sheet.show(found[1])} could be the label. "
            f"Choose one with label_column=.{hint}",
        )
    return found[0] if found else None


def guess_label(sheet: Sheet, columns: Sequence[int], rows: Sequence[Row]) -> tuple[int, bool]:
    """Find the label under a header that does not name it; also say whether it is assumed."""
    names, first = sheet.names, columns[0]
    odd = [columns[n] for n in _columns.odd_ones_out(sheet.names_at(columns)) or []]
    for position in odd:
        if not (_columns.is_row_name(names[position]) or is_time_heading(names[position])):
            return position, False

    cells = column_of(rows, first)
    if is_time_heading(names[first]):
        doubt = "holds times, but each row must be one whole series"
    elif _columns.is_row_name(names[first]) and len(set(cells)) == len(cells):
        doubt = "could hold labels or name the rows"
    elif not _columns.is_row_name(names[first]) and all(
        looks_numeric(cell) or is_missing(cell) for cell in cells
    ):
        doubt = "could hold labels or values"
    else:
        return first, True

    classes = [position for position in odd if could_hold_classes(sheet, position)]
    if len(classes) == 1:
        return classes[0], False
    is_wide = _columns.are_time_points(names) and not is_time_heading(names[first])
    hint = "" if is_wide else f" {FROM_LONG}"
    raise FormatError(
        sheet.line, f"the first column, {quote(names[first])}, {doubt}. {_choose(first)}{hint}"
    )


def could_hold_classes(sheet: Sheet, position: int) -> bool:
    """Whether a column that is named like an identifier is rather a class, as gesture_id is."""
    name = sheet.names[position]
    if not _columns.is_row_name(name) or _columns.is_source_name(name):
        return False
    return sheet.repeats(position) or (sheet.is_text(position) and len(sheet.cells(position)) < 3)


def doubt_named_guess(sheet: Sheet, label: int, columns: Sequence[int], doubts: Doubts) -> None:
    """Warn if the names, or another column, speak against a label that no name marks."""
    name = sheet.names[label]
    rivals = [p for p in columns if p != label and could_hold_classes(sheet, p)]
    is_weak = _columns.is_row_name(name) or _columns.is_source_name(name)
    neighbours = sheet.names_at(p for p in columns if abs(p - label) == 1)
    is_stem = _columns.fold(name) in {_columns.stem(other) for other in neighbours} - {""}
    if rivals and (is_weak or not sheet.repeats(label)):
        other = f"column {sheet.show(rivals[-1])}, which was dropped, could hold them"
        way_out = f"label_column={sheet.show(rivals[-1])}."
    elif holds_times(sheet, label) and not sheet.repeats(label):
        other, way_out = "it holds times", f"drop it with drop_columns=. {FROM_LONG}"
    elif sheet.numbers(label) is not None and (
        is_stem
        or _NOT_A_LABEL.fullmatch(_columns.fold(name))
        or (not name.strip() and any(sheet.names) and find_count(sheet, [label]))
    ):
        other = "it could be a value, or count the rows"
        way_out = f"label_column=None with drop_columns=[{sheet.show(label)}]. {FROM_LONG}"
    else:
        return
    _doubt(sheet, label, other, way_out, doubts)


def doubt_whole_labels(
    sheet: Sheet,
    label: int,
    y: NDArray[Any],
    cases: Cases,
    ends: tuple[int, int] | None,
    doubts: Doubts,
) -> None:
    """Warn if guessed labels do not behave like classes, or the values at one end do.

    `ends` has the columns of the first and last value, unless their names show them to be values.
    """
    if len(y) < _MIN_ROWS or y.dtype.kind == "f":
        return
    values, edges = cases.channels.values, cases.channels.offsets
    counts = np.unique(y, return_counts=True)[1]
    are_unique = bool(2 * np.count_nonzero(counts == 1) > len(y))
    are_spread = False
    if ends is not None and cases.lengths.min() > 1:
        first, second = values[edges[:-1]], values[edges[:-1] + 1]
        next_to_last, last = values[edges[1:] - 2], values[edges[1:] - 1]
        are_spread = y.dtype.kind == "i" and _is_spread_like(y, first)
        are_many = y.dtype.kind == "i" and len(counts) > _FEW_CLASSES
        # Among whole values, a rival counts only against labels that are themselves unlikely.
        is_weak = are_unique or are_spread or are_many or len(counts) == 1
        rivals = {
            ends[1]: _has_classes(last, next_to_last, len(counts) if is_weak else None)
            or (_are_fractions(last) and _are_whole(next_to_last) and _are_whole(first)),
            ends[0]: _has_classes(first, second, len(counts) if are_unique else None),
        }
        for rival in filter(rivals.get, rivals):
            other = f"column {sheet.show(rival)} is unlike the values, and could hold them"
            _doubt(sheet, label, other, f"label_column={sheet.show(rival)}.", doubts)
            return

    if y.dtype.kind != "i":
        return
    is_long = len(y) >= _MIN_SCATTERED_ROWS
    if sheet.names[label].strip():
        # Whole targets of a regression are scattered too, and a name vouches for them.
        is_unlikely = is_long and bool((np.diff(y) == 1).all())
    else:
        is_scattered = are_unique or (are_spread and len(counts) > _FEW_CLASSES)
        is_unlikely = (is_long and is_scattered) or np.array_equal(y, np.arange(len(y)))
    if is_unlikely:
        other = f"with {len(counts)} classes in {len(y)} rows it could be a value or an index"
        way_out = f"label_column=None, with drop_columns=[{sheet.show(label)}] for an index."
        _doubt(sheet, label, other, f"{way_out} {FROM_LONG}", doubts)


def refuse_unlikely_labels(label: int, y: NDArray[Any], cases: Cases) -> None:
    """Stop if the first column, taken for want of any sign, does not bear that out."""
    if y.dtype.kind == "U":
        _refuse_unlikely_words(label, cases)
    if y.dtype.kind == "f":
        line, text, _ = cases.labels[cases.codes[int(np.argmax(y != np.round(y)))]]
        raise FormatError(
            line,
            f"{quote(text)} in the first column could be a regression target or a value. "
            f"{_choose(label)} {FROM_LONG}",
        )
    one_value_each = len(y) > 2 and (cases.lengths == 1).all()
    could_count = y.dtype.kind == "i" and (one_value_each or len(y) >= _MIN_NUMBERED_ROWS)
    if could_count and (np.diff(y) == 1).all():
        raise FormatError(
            cases.lines[0],
            f"the first column counts the rows. {_choose(label)} Drop an index with "
            f"drop_columns=[{label}]. {FROM_LONG}",
        )


def _choose(label: int) -> str:
    return f"Pass label_column={label} if it holds the labels, another position or name, or None."


def _doubt(sheet: Sheet, label: int, other: str, way_out: str, doubts: Doubts) -> None:
    shown = sheet.show(label)
    doubts.add(
        sheet.line,
        f"column {shown} was read as the labels, but {other}. "
        f"Pass label_column={shown} if that is right, or else {way_out}",
    )


def _are_whole(values: NDArray[np.float64]) -> bool:
    return bool((values % 1 == 0).all())


def _are_fractions(values: NDArray[np.float64]) -> bool:
    return bool(np.mean(values % 1 > 0) > 0.8)


def _has_classes(
    rival: NDArray[np.float64], beside: NDArray[np.float64], n_labels: int | None
) -> bool:
    """Whether a column of values repeats a few whole numbers, unlike the column beside it.

    If that is whole too, they must be far fewer than `n_labels`, the classes that are in doubt.
    """
    counts = np.unique(rival, return_counts=True)[1]
    if not _are_whole(rival) or not 2 <= len(counts) <= len(rival) / 2:
        return False
    if n_labels is None or _are_fractions(beside):
        return _are_fractions(beside)
    counts_beside = np.unique(beside, return_counts=True)[1]
    if n_labels == 1:
        # As in images that start with a blank pixel.
        return len(rival) >= _MIN_SCATTERED_ROWS and (
            2 * len(counts) <= len(counts_beside)
            or (_is_balanced(counts) and not _is_balanced(counts_beside))
        )
    return 2 * len(counts) <= min(n_labels, len(counts_beside))


def _is_balanced(counts: NDArray[np.intp]) -> bool:
    return bool(len(counts) > 1 and counts.max() <= 3 * counts.min())


def _is_spread_like(y: NDArray[Any], values: NDArray[np.float64]) -> bool:
    """Whether whole values have about the same quartiles as the labels."""
    if not _are_whole(values):
        return False
    of_y, other = (np.percentile(column, [25, 50, 75]) for column in (y.astype(float), values))
    return bool(np.abs(of_y - other).max() <= (of_y[2] - of_y[0]) / 2)


def _refuse_unlikely_words(label: int, cases: Cases) -> None:
    way_out = f"If it is a label, pass label_column={label}."
    for line, text, _ in cases.labels:
        if " " in text and all(map(looks_numeric, text.split())):
            raise FormatError(
                line, f"{quote(text)} looks like values with mixed separators. {way_out}"
            )

    lengths = cases.lengths[:, 0].tolist()
    if len(set(lengths)) == 2 and lengths.count(max(lengths)) > 1:
        for end in (0, -1):
            line, text, _ = cases.labels[cases.codes[end]]
            if lengths[end] == 1 == cases.codes.count(cases.codes[end]):
                raise FormatError(line, f"{quote(text)} looks like a note, not a series. {way_out}")
