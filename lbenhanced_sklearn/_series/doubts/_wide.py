"""Evidence that a wide frame, which is read as a series per row, has a row per time point."""

from __future__ import annotations

import re
from itertools import pairwise, permutations
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..._utils import warn_once
from ..labels import (
    are_time_steps,
    holds_times,
    is_case_name,
    is_missing,
    is_time_axis,
    is_time_name,
)
from ._time_order import is_out_of_order

if TYPE_CHECKING:
    import pandas as pd

_NUMBER = re.compile(r"\d+")

# The evidence is sought in this much of a frame, so that it costs little beside reading it.
_MAX_ROWS = 2000
_MAX_KEYS = 8
# Where no name tells, a column must count up by one step this many times to be taken for time.
_MIN_COUNTED_STEPS = 8


def warn_of_wide(frame: pd.DataFrame, name: str) -> None:
    """Warn of a wide frame whose labels or values speak against reading it so."""
    if doubt := doubt_rows(frame, name) or _doubt_columns(frame.columns, name):
        warn_once("wide", f"{doubt} If the reading is right, pass {name}.to_numpy() for silence.")


def doubt_rows(frame: pd.DataFrame, name: str) -> str | None:
    """Say why a frame seems to have a row per time point, and what to do."""
    keys = _find_keys(frame) if len(frame) > 1 else None
    if keys is None:
        return None
    case, time = keys
    arguments = f"case={'...' if case is None else repr(case)}"
    if time is not None:
        arguments += f", time={time!r}"
    turned = f"{name}.T" if time == frame.index.name else f"{name}.set_index({time!r}).T"
    others = (
        f" If each column is a series, transpose it, as pandas does with {turned}. If they are the "
        f"channels of one series, pass [{turned}.to_numpy()]."
    )
    return (
        f"{name} seems to have a row per time point, but a frame without a (case, time) index is "
        f"read as a series per row.{others * (case is None)} If it is a long table, convert it "
        f"with datasets.from_long({name}, {arguments})."
    )


def _doubt_columns(labels: pd.Index, name: str) -> str | None:
    """Say why the columns seem not to be time steps in order, as `pivot` can leave them."""
    missing = is_missing(labels)
    if missing.any() and not missing.all():
        return (
            f"Column {missing.argmax()} of {name} has a missing label, and is read as the time "
            "step where it stands. If its values have no time, drop it or use datasets.from_long."
        )
    # Lags may well fall, so numbers and durations prove nothing.
    if labels.dtype.kind not in "iufm" and is_out_of_order(labels):
        return (
            f"The columns of {name} are times that are not in rising order, and are read from left "
            "to right. To follow the times, sort the columns."
        )
    texts = list(labels) if labels.dtype.kind in "OU" else []
    if not all(isinstance(text, str) for text in texts) or texts != sorted(texts):
        return None
    parts = [_NUMBER.split(text) for text in texts]
    if any(len(part) != 2 or part != parts[0] for part in parts):
        return None
    for first, second in pairwise(texts):
        if int(_NUMBER.findall(first)[0]) > int(_NUMBER.findall(second)[0]):
            return (
                f"The columns of {name} are sorted as text, with {first!r} before {second!r}, and "
                "are read as time steps in that order. If their numbers give the time, sort the "
                "columns by them."
            )
    return None


def _find_keys(frame: pd.DataFrame) -> tuple[Any, Any] | None:
    """Return the labels that seem to be the case and the time. Either may be None."""
    labels, index = frame.columns.tolist(), frame.index[:_MAX_ROWS]
    # Numbered columns are time steps or channels, and no keys, unless the frame has no header.
    named = [at for at, label in enumerate(labels) if not _NUMBER.search(str(label))]
    named.sort(
        key=lambda at: not (is_case_name(labels[at]) or is_time_name(labels[at], backed=True))
    )
    columns = [(labels[at], frame.iloc[:_MAX_ROWS, at]) for at in named[:_MAX_KEYS]]
    keys = columns if index.name is None else [*columns, (index.name, index)]
    cases = [label for label, _ in keys if is_case_name(label)]
    repeating = [label for label, cells in keys if is_case_name(label) and _repeats(cells)]

    has_steps = are_time_steps(frame.columns, frame.columns.name)
    for label, cells in columns if repeating or not has_steps else ():
        rises = len(cells) > _MIN_COUNTED_STEPS and cells.is_monotonic_increasing
        is_named = is_time_name(label, backed=bool(cases) or rises) and not is_case_name(label)
        if is_named or holds_times(cells.array):
            return next(iter(cases), None), label
    if not has_steps and is_time_axis(index, index.name):
        return next(iter(repeating), None), index.name
    if not named and labels == list(range(len(labels))) and 3 <= len(labels) <= _MAX_KEYS:
        return _find_counter(list(frame.iloc[:_MAX_ROWS, :3].items()))
    if 2 * len(named) < len(labels):
        return None
    if found := _find_counter(keys):
        return found
    has_values = any(re.search(r"(?<![a-z])values?(?![a-z])|Value", str(name)) for name in labels)
    return (repeating[0], None) if repeating and has_values else None


def _find_counter(columns: list[tuple[Any, Any]]) -> tuple[Any, Any] | None:
    """Find a column that repeats, and another that counts up within each of its values."""
    repeating = [_repeats(cells) for _, cells in columns]
    for key, counter in permutations(range(len(columns)), 2) if any(repeating) else ():
        (case, cases), (time, times) = columns[key], columns[counter]
        if not repeating[key] or times.dtype.kind not in "iuf":
            continue
        steps = _steps_within(cases, times.to_numpy(dtype=np.float64, na_value=np.nan))
        if not (steps.size and (steps > 0).all()):
            continue
        is_even = bool(steps.min() > 0.99 * steps.max())
        # A counter starts again in each case. Sorted measurements do not.
        if is_case_name(case):
            if (is_even and steps.size > 1) or steps.size >= _MIN_COUNTED_STEPS:
                return case, time
        elif is_even and steps.size >= _MIN_COUNTED_STEPS and repeating[counter]:
            return case, time
    return None


def _steps_within(cases: Any, times: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the change in `times` from each row to the next one of its case."""
    codes, _ = cases.factorize()
    order = np.argsort(codes, kind="stable")
    with np.errstate(all="ignore"):
        return np.diff(times[order])[np.diff(codes[order]) == 0]


def _repeats(cells: Any) -> bool:
    """Tell whether there are at least two rows for each distinct value, on average."""
    try:
        return bool(0 < 2 * cells.nunique() <= len(cells))
    except TypeError:
        return False
