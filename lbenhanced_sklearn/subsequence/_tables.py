"""A pandas Series, or any library's data frame, with a row for each time point."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._series._label_order import column_labels, excerpt
from .._series._numbers import to_real
from .._series._read import is_frame
from .._warnings import AxisOrderWarning, warn_once


def is_table(data: Any) -> bool:
    """Tell whether `data` is for `read_columns`, which refuses the lazy kinds by name."""
    return _is_pandas(data) or hasattr(type(data), "columns") or _is_lazy(data)


def channel_names(data: Any) -> tuple[str, ...] | None:
    """Return the column labels of a data frame, and None for anything else."""
    return tuple(map(str, column_labels(data))) if is_frame(data) else None


def read_columns(table: Any, name: str) -> list[NDArray[Any]]:
    """Return each channel as a real array, with no copy where pandas holds plain numbers."""
    import pandas as pd

    from .._series._frames import column_to_real

    if _is_lazy(table) or not (_is_pandas(table) or is_frame(table)):
        raise TypeError(
            f"{name} is a {type(table).__name__} that does not hold its values. Load it first, as "
            "with .compute() or .collect(), or pass a memory map or a Dask array."
        )
    if isinstance(table, pd.Series):
        columns = [column_to_real(table, name)]
    else:
        labels = column_labels(table)
        if not labels:
            raise ValueError(f"{name} has no columns. It needs one for each channel.")
        subjects = [f"Column {label!r} of {name}" for label in labels]
        if isinstance(table, pd.DataFrame):
            columns = list(map(column_to_real, (own for _, own in table.items()), subjects))
        else:
            columns = list(map(to_real, (np.asarray(table[label]) for label in labels), subjects))
        if name == "recording":  # A query has the same columns, and may well be short.
            _doubt_columns(labels, columns)
    if _is_pandas(table):
        _doubt_index(table.index, name)
    return columns


def check_same_columns(query: Any, recording: Any) -> None:
    """Refuse two data frames whose columns differ."""
    if not (is_frame(query) and is_frame(recording)):
        return
    own, other = column_labels(query), column_labels(recording)
    if own != other:
        pairs = enumerate(zip(own, other, strict=False))
        first = next((place for place, (a, b) in pairs if a != b), min(len(own), len(other)))
        start = max(first - 4, 0)
        raise ValueError(
            f"query has the columns {excerpt(own, start)}, but recording has "
            f"{excerpt(other, start)}. They must match, in order: select them with "
            "query[recording.columns] or recording[query.columns]."
        )


def _is_pandas(data: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(data, (pandas.Series, pandas.DataFrame))


def _is_lazy(data: Any) -> bool:
    """Tell whether `data` is a DataFrame or Series of Dask."""
    return hasattr(type(data), "map_partitions")


def _doubt_columns(labels: list[Any], columns: list[NDArray[Any]]) -> None:
    """Warn of a recording whose columns may not all be channels."""
    from .._series._doubts import is_time_name

    if len(columns) > len(columns[0]) > 0:
        warn_once(
            "axes",
            f"recording has {len(columns[0])} row(s) and {len(columns)} columns, and is read with "
            "a row for each time point. If time runs along the columns, transpose it. If the shape "
            "is right, filter AxisOrderWarning.",
            AxisOrderWarning,
        )
        return
    for label, values in zip(labels, columns, strict=True):
        if is_time_name(label) and values.size and _rises(values):
            warn_once(
                "time column",
                f"Column {label!r} of recording looks like the time, but is matched as a channel. "
                "Drop it, or make it the index. If it is a channel, rename it.",
            )


def _rises(values: NDArray[Any]) -> bool:
    return bool(values[-1] > values[0] and (values[1:] >= values[:-1]).all())


def _doubt_index(index: Any, name: str) -> None:
    """Warn of a pandas object whose rows may not be one run of time."""
    import pandas as pd

    from .._series._doubts import is_time_name

    if any(len(index.unique(level)) > 1 for level in range(index.nlevels - 1)):
        warn_once(
            "levels",
            f"{name} has an index of several levels, and its rows are read as one run of time. If "
            "the outer levels name separate recordings, search each alone. Otherwise drop them.",
        )
        return
    times = index.get_level_values(-1) if index.nlevels > 1 else index
    is_dated = times.dtype.kind in "mM" or isinstance(times, pd.PeriodIndex)
    is_timed = is_dated or (times.dtype.kind in "iuf" and is_time_name(times.name))
    if is_timed and not times.is_monotonic_increasing:
        warn_once(
            "time order",
            f"{name} has times that are missing or not in rising order, and its rows are read as "
            "they are stored. To follow the times, use .sort_index().",
        )
