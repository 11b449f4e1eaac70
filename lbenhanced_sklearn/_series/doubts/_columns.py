"""Every column is read as data: warn of one that is rather a stored index, the time or a label."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._utils import AxisOrderWarning, warn_once
from ..labels import column_labels, holds_times, is_index_name, is_time_name


def warn_of_stored_index(table: Any, name: str) -> None:
    """Warn if a column of any library's data frame is an index that was saved with it."""
    for label, reason in _stored_indexes(table).items():
        _warn_of_column(label, name, reason)


def warn_of_recording(table: Any, columns: list[NDArray[Any]], name: str) -> None:
    """Warn of a recording whose columns may not all be channels."""
    labels, length = column_labels(table), len(columns[0])
    if len(columns) > length > 0 or (len(labels) > 1 and holds_times(labels)):
        warn_once(
            "axes",
            f"{name} has {length} row(s) and {len(columns)} columns, and is read with a row for "
            "each time point. If time runs along the columns, transpose it. If the shape is right, "
            "filter AxisOrderWarning.",
            AxisOrderWarning,
        )
        return
    for label, values in zip(labels, columns, strict=True):
        if is_time_name(label, backed=True) and length and _runs_one_way(values):
            _warn_of_column(label, name, "looks like the time")


def warn_of_guessed_channels(
    table: Any, labels: list[Any], values: NDArray[Any], starts: NDArray[Any], *, has_time: bool
) -> None:
    """Warn of channels that a long table's caller did not choose. Its cases begin at `starts`."""
    reasons, indexes = [], _stored_indexes(table)
    for label, row in zip(labels, values, strict=True):
        if not (np.fmax.reduceat(row, starts) > np.fmin.reduceat(row, starts)).any():
            reasons.append(f"{label!r} is constant within every case")
        elif label in indexes:
            reasons.append(f"{label!r} {indexes[label]}")
        elif is_time_name(label, backed=not has_time):
            falls = row[1:] < row[:-1]
            falls[starts[1:] - 1] = False
            if not falls.any() or (is_time_name(label) and not has_time):
                reasons.append(f"{label!r} looks like {'a second' if has_time else 'the'} time")
    if reasons:
        warn_once(
            "channels",
            "Every column that no other parameter names is read as a channel, but "
            f"{', and '.join(reasons)}. List the measurements in channels=, which also silences "
            "this warning.",
        )


def _stored_indexes(table: Any) -> dict[Any, str]:
    """Return the labels of the columns that seem to be an index, each with the evidence."""
    schema = table.schema if hasattr(type(table), "schema") else None
    declared = (getattr(schema, "pandas_metadata", None) or {}).get("index_columns", ())
    found, labels = {}, column_labels(table)
    for label in labels if len(labels) > 1 else ():
        # A price index has fractions, as may the column of an unnamed Series. Row numbers do not.
        is_unsure = isinstance(label, str) and label.lower() in ("index", "")
        if is_index_name(label) and not (is_unsure and _has_fractions(table[label])):
            found[label] = "has the name of row numbers"
        elif isinstance(label, str) and label in declared:
            found[label] = "is the index of the pandas frame that was saved"
    return found


def _has_fractions(column: Any) -> bool:
    values = np.asarray(column)
    return values.dtype.kind == "f" and bool((values > np.floor(values)).any())


def _runs_one_way(values: NDArray[Any]) -> bool:
    values = values if values[-1] > values[0] else values[::-1]
    return bool(values[-1] > values[0] and (values[1:] >= values[:-1]).all())


def _warn_of_column(label: Any, name: str, reason: str) -> None:
    warn_once(
        "column role",
        f"Column {label!r} of {name} {reason}, but is read as data. Drop it, or make it the "
        "index. If it is data, rename it.",
    )
