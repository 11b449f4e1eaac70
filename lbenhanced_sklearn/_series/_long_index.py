"""Group the rows of a long frame into cases, and put each case in time order."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._source import describe_case
from .doubts import warn_of_levels
from .labels import is_missing, is_time_axis_name, number_labels, rank_times, sort_rows

_WIDE_HINT = "If each row is a whole series, use reset_index(drop=True)."


def read_long_index(
    index: pd.MultiIndex, name: str
) -> tuple[pd.Index, NDArray[np.int64], NDArray[np.intp] | slice]:
    """Return the cases in order of first appearance, their lengths, and their rows in order."""
    if index.nlevels != 2:
        raise ValueError(
            f"{name} has an index of {index.nlevels} levels, but the long form has two: "
            f"(case, time). Merge the levels that name a case into one, or list them in "
            f"datasets.from_long. {_WIDE_HINT}"
        )
    if [is_time_axis_name(level) for level in index.names] == [True, False]:
        raise ValueError(
            f"The index levels of {name} are {tuple(index.names)}, but the long form has "
            f"(case, time). Pass {name}.swaplevel(), or rename the levels if the order is right."
        )
    # pandas marks a missing label by the code -1, or after some operations by NaN in the level.
    unlabelled = np.zeros(len(index), dtype=bool)
    for level, codes in zip(index.levels, index.codes, strict=True):
        unlabelled |= np.append(is_missing(level), True)[codes]
    if unlabelled.any():
        raise ValueError(
            f"Row {unlabelled.argmax()} of {name} has a missing label in its (case, time) index. "
            "Drop the row or label it."
        )

    cases, firsts = number_labels(pd.Series(index.codes[0], copy=False))
    labels = index.levels[0].take(index.codes[0][firsts])
    time_codes, firsts = number_labels(pd.Series(index.codes[1], copy=False))
    times = index.levels[1].take(index.codes[1][firsts])
    ranks = rank_times(times, read_text=False)
    if ranks is None:
        raise ValueError(
            f"The second index level of {name} is read as time, but its labels, such as "
            f"{times[0]!r}, have no order in time. Convert them to numbers or dates. {_WIDE_HINT}"
        )
    order, row = sort_rows(cases, ranks[time_codes])
    if row is not None:
        raise ValueError(
            f"{describe_case(name, int(cases[row]), labels)} has more than one row for time "
            f"{index[row][1]}. Drop or average the duplicates in its (case, time) index, or name "
            f"the right columns in datasets.from_long. {_WIDE_HINT}"
        )
    warn_of_levels(index, name)
    return labels, np.bincount(cases).astype(np.int64), order
