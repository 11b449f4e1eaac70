"""Shapes and names that suggest another order of the axes than (cases, channels, time)."""

from __future__ import annotations

from typing import Any

from ..._utils import AxisOrderWarning, warn_once
from ..labels import (
    are_time_steps,
    dimensions_as_read,
    is_time_axis,
    labels_along,
    time_dimension,
)

# xarray's Dataset.to_dataarray puts "variable" first.
_CHANNEL_NAMES = frozenset({"channel", "channels", "variable", "variables"})


def warn_of_dimensions(X: Any, name: str) -> None:
    """Warn of an xarray whose dimension of cases seems to hold channels, or the time."""
    if not (dims := dimensions_as_read(X)):
        return
    first, last = dims[0], dims[-1]
    cases, steps = (
        range(X.sizes[dim]) if (labels := labels_along(X, dim)) is None else labels
        for dim in (first, last)
    )
    if str(first).lower() in _CHANNEL_NAMES:
        advice = f"channels, use .transpose() to put the cases first, or pass [{name}] as one"
    elif len(cases) > 1 and is_time_axis(cases, first) and not are_time_steps(steps, last):
        advice = f"the time, pass {name}.transpose(..., {first!r}), which is {name}.T in 2-D"
    else:
        return
    warn_once(
        "axes",
        f"The dimension {first!r} of {name} is read as its cases. If it holds {advice}. If the "
        f"reading is right, pass {name}.transpose(..., {last!r}).to_numpy().",
        AxisOrderWarning,
    )


def warn_of_levels(index: Any, name: str) -> None:
    """Warn if the two levels of a long frame seem to be (time, case)."""
    cases, times = index.levels
    could_be_cases = len(times) > 1 and times.dtype.kind != "f"
    if could_be_cases and is_time_axis(cases, cases.name) and not are_time_steps(times, times.name):
        warn_once(
            "axes",
            f"The index levels of {name} are {tuple(index.names)}, and are read as (case, time). "
            f"If they are (time, case), pass {name}.swaplevel(). Otherwise name the second 'time'.",
            AxisOrderWarning,
        )


def warn_if_swapped(X: Any, name: str, n_channels: int, length: int, *, is_single: bool) -> None:
    """Warn if channels outnumber `length`, the longest series, and `X` does not name its axes."""
    if n_channels <= length or _names_its_axes(X, n_channels):
        return
    if is_single:
        advice = f"(time, channels), but (channels, time) is expected. If so, pass {name}.T."
    else:
        advice = (
            "(cases, time, channels), but (cases, channels, time) is expected. If so, pass "
            f"{name}.transpose(0, 2, 1), or [series.T for series in {name}] for a list."
        )
    warn_once(
        "axes",
        f"{name} has {n_channels} channels of length {length}. This looks like {advice} If the "
        "shape is right, filter AxisOrderWarning.",
        AxisOrderWarning,
    )


def warn_if_column(X: Any, name: str) -> None:
    """Warn if `X`, whose series have length 1, may be one series written as a column."""
    shape = tuple(getattr(X, "shape", ()))
    if isinstance(X, (list, tuple)) and all(isinstance(row, (list, tuple)) for row in X):
        shape = (len(X), max(map(len, X)))
    if shape[1:] in ((1,), (1, 1)) and shape[0] > 1 and time_dimension(X) is None:
        warn_once(
            "column",
            f"{name} is one column, and is read as {shape[0]} series of length 1. If it is one "
            f"series of length {shape[0]}, pass np.reshape({name}, (1, -1)). If each value is a "
            f"series, pass list(np.asarray({name})).",
        )


def _names_its_axes(X: Any, n_channels: int) -> bool:
    """Tell whether `X` says which axis is time, or has been read before."""
    if isinstance(X, (list, tuple)):
        return all(time_dimension(series) is not None for series in X)
    if hasattr(type(X), "columns"):
        return bool(X.shape[1] == n_channels)
    return hasattr(type(X), "channel_spans") or time_dimension(X) is not None
