"""The labelled axes of data frames and xarray, whose libraries need not be imported."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

from ._names import is_time_axis_name

# In windows cut from a recording, as by xarray's rolling, "time" counts the windows.
_WINDOW_NAMES = ("window", "lag")
_MAX_SHOWN = 8


def is_frame(data: Any) -> bool:
    """Tell whether `data` is a data frame, of pandas or another library."""
    return hasattr(type(data), "columns") and hasattr(data, "__array__")


def is_pandas(data: Any) -> bool:
    """Tell whether `data` is a Series or a DataFrame of pandas."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(data, (pandas.Series, pandas.DataFrame))


def column_labels(frame: Any) -> list[Any]:
    """Return the labels of the columns of any library's data frame."""
    return list(frame.column_names if hasattr(type(frame), "column_names") else frame.columns)


def time_dimension(data: Any) -> Any:
    """Return the dimension of an xarray that is moved to the end, or None."""
    dims = _dimensions(data)
    times = [dim for dim in dims if is_time_axis_name(dim)]
    if not times or str(dims[-1]).lower().startswith(_WINDOW_NAMES):
        return None
    return times[-1]


def dimensions_as_read(data: Any) -> list[Any]:
    """Return the dimensions of an xarray with time last, and none of anything else."""
    if not (dims := _dimensions(data)):
        return []
    time = time_dimension(data)
    return sorted(dims, key=lambda dim: dim == time)


def labels_along(data: Any, dim: Any) -> Any:
    """Return the pandas Index of an xarray's dimension, or None if it has no labels."""
    return getattr(data, "indexes", {}).get(dim)


def excerpt(labels: Sequence[Any], place: int = 0) -> str:
    """Show a few of the labels in a message, among them the one at `place`."""
    start = place if len(labels) > _MAX_SHOWN else 0
    stop = start + _MAX_SHOWN
    shown = ["..."] * (start > 0) + [repr(label) for label in labels[start:stop]]
    return f"[{', '.join(shown + ['...'] * (stop < len(labels)))}]"


def _dimensions(data: Any) -> tuple[Any, ...]:
    dims = data.dims if hasattr(type(data), "dims") else ()
    return dims if isinstance(dims, tuple) else ()
