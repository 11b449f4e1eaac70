"""Group the rows of a long frame into cases, and put each case in time order."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._source import describe_case

# What pandas infers for labels whose sorted order is their order in time. Text is not among
# them: "t10" sorts before "t2".
_ORDERED_LABELS = frozenset(
    {"integer", "floating", "mixed-integer-float", "decimal", "interval", "period"}
    | {"datetime64", "datetime", "date", "time", "timedelta64", "timedelta"}
)
_TIME_NAMES = frozenset({"time", "timepoint", "timepoints", "timestamp"})
_WIDE_HINT = "If each row is a whole series, use reset_index(drop=True)."


def read_long_index(
    index: pd.MultiIndex, name: str
) -> tuple[pd.Index, NDArray[np.int64], NDArray[np.intp]]:
    """Return the cases in order of first appearance, their lengths, and their rows in order."""
    if index.nlevels != 2:
        raise ValueError(
            f"{name} has an index of {index.nlevels} levels, but the long form has two: "
            f"(case, time). Merge the levels that name a case into one. {_WIDE_HINT}"
        )
    if [str(level).lower() in _TIME_NAMES for level in index.names] == [True, False]:
        raise ValueError(
            f"The index levels of {name} are {tuple(index.names)}, but the long form has "
            f"(case, time). Pass {name}.swaplevel(), or rename the levels if the order is right."
        )
    case_codes, time_codes = index.codes
    unlabelled = (case_codes < 0) | (time_codes < 0)
    if unlabelled.any():
        raise ValueError(
            f"Row {unlabelled.argmax()} of {name} has a missing label in its (case, time) index. "
            "Drop the row or label it."
        )

    cases, first_seen = pd.factorize(case_codes)
    labels = index.levels[0].take(first_seen)
    times = _rank_times(index.levels[1], name)[time_codes]
    keys = cases.astype(np.int64) * len(index.levels[1]) + times
    order = np.argsort(keys, kind="stable")
    repeated = np.diff(keys[order]) == 0
    if repeated.any():
        row = order[repeated.argmax()]
        raise ValueError(
            f"{describe_case(name, int(cases[row]), labels)} has more than one row for time "
            f"{index[row][1]}. Drop or average the duplicates in its (case, time) index. "
            f"{_WIDE_HINT}"
        )
    return labels, np.bincount(cases).astype(np.int64), order


def _rank_times(times: pd.Index, name: str) -> NDArray[np.intp]:
    """Return the place in time of each distinct label."""
    is_categorical = isinstance(times, pd.CategoricalIndex)
    if not (is_categorical and times.ordered):
        if is_categorical:
            times = pd.Index(np.asarray(times))
        if times.inferred_type not in _ORDERED_LABELS:
            raise ValueError(
                f"The second index level of {name} is read as time, but its labels, such as "
                f"{times[0]!r}, have no order in time. Convert them to numbers or dates. "
                f"{_WIDE_HINT}"
            )
    return np.argsort(times.argsort())
