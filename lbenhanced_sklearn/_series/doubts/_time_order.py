"""Values are read as they are stored: warn where their times are in another order."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ..._utils import warn_once
from ..labels import BLOCK, as_times, dimensions_as_read, holds_times, is_time_name, labels_along


def is_out_of_order(labels: Any) -> bool:
    """Tell whether a pandas Index holds times, which fall somewhere or are missing."""
    if labels.nlevels > 1 or not (is_time_name(labels.name) or holds_times(labels)):
        return False
    for start in range(0, len(labels), BLOCK):
        times = as_times(labels[start : start + BLOCK + 1])
        # Times of day start again at midnight.
        if times is None or times.inferred_type == "time":
            break
        with suppress(TypeError):
            if not times.is_monotonic_increasing:
                return True
    return False


def warn_of_dimension_order(data: Any, subject: str) -> None:
    """Warn of an xarray whose time steps are not in the order of their labels."""
    for time in dimensions_as_read(data)[-1:]:
        if (labels := labels_along(data, time)) is not None and is_out_of_order(labels):
            warn_once(
                "time order",
                f"{subject} has {time!r} labels that are missing or not in rising order, and its "
                "values are read as they are stored. To follow the labels, drop the missing ones "
                f"and use .sortby({time!r}). If the stored order is right, use "
                f".drop_vars({time!r}).",
            )


def warn_of_row_order(index: Any, name: str) -> None:
    """Warn of a pandas object whose rows may not be one run of time."""
    if any(len(index.unique(level)) > 1 for level in range(index.nlevels - 1)):
        warn_once(
            "levels",
            f"{name} has an index of several levels, and its rows are read as one run of time. If "
            "the outer levels name separate recordings, search each alone. Otherwise drop them.",
        )
    elif is_out_of_order(index.get_level_values(-1)):
        warn_once(
            "time order",
            f"{name} has times that are missing or not in rising order, and its rows are read as "
            "they are stored. To follow the times, use .sort_index(). If the stored order is "
            "right, use .reset_index(drop=True).",
        )
