"""What the plots of a long recording share: its line, its time axis, and spans marked on it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._series import Names, Recording
from ._axes import Series, Steps, stack_channels

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# From time steps to their places on the horizontal axis.
Locate = Callable[[Steps], NDArray[Any]]


def draw_recording(
    ax: Axes, source: Recording, names: Names, steps: Steps, values: Series
) -> tuple[Locate, Series]:
    """Draw it in grey, from its thinned values. Also return the shifts of its channels."""
    extremes = np.nan_to_num([np.fmin.reduce(values, axis=1), np.fmax.reduce(values, axis=1)]).T
    if names.cases is not None and source.n_channels == 1:
        names = Names(channels=(names.case(0, ""),))
    shifts = stack_channels(ax, [extremes], names)
    locate = set_time_axis(ax, source.labels)
    draw_lines(ax, locate(steps), values + shifts, color="0.55", linewidth=0.6)
    return locate, shifts


def read_columns(frame: Any, name: str, source: str, *columns: str) -> list[NDArray[Any]]:
    """Return columns of what the function `source` gave. All but the distance hold integers."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise TypeError(
            f"{name} must be a DataFrame, as from {source}; got {type(frame).__name__}. For "
            f"one of its rows, pass {name}.iloc[[row]]."
        )
    arrays = []
    for column in columns:
        array, is_real = np.asarray(frame.get(column)), column == "distance"
        if array.ndim != 1 or (array.size and array.dtype.kind not in ("iuf" if is_real else "iu")):
            raise ValueError(
                f"{name} needs one column {column!r} of {'numbers' if is_real else 'integers'}"
                f", as from {source}."
            )
        arrays.append(array.astype(np.float64 if is_real else np.int64))
    return arrays


def check_spans(starts: Steps, stops: Steps, name: str, length: int) -> None:
    if (outside := (starts < 0) | (stops <= starts) | (stops > length)).any():
        row = outside.argmax()
        raise ValueError(
            f"Row {row} of {name} has start {starts[row]} and stop {stops[row]}, which is no "
            f"subsequence of a recording of {length:,} time steps. Pass the one that was searched."
        )


def set_time_axis(ax: Axes, labels: Any) -> Locate:
    """Label the axis by a pandas index, if that can be one, and return each step's place on it."""
    import pandas as pd
    from matplotlib import dates, ticker

    if labels is None or not labels.is_monotonic_increasing:
        return np.asarray
    name = "" if labels.name is None else str(labels.name)
    is_period = isinstance(labels, pd.PeriodIndex)
    if is_period or labels.dtype.kind == "M":

        def locate_dates(steps: Steps) -> NDArray[Any]:
            times = labels.take(steps).to_timestamp() if is_period else labels.take(steps)
            return np.asarray(dates.date2num(pd.to_datetime(times, utc=True).tz_convert(None)))

        zone = None if is_period else pd.DatetimeIndex(labels[:1]).tz
        ax.xaxis_date(zone)
        locator = dates.AutoDateLocator(zone)
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, zone))
        ax.set_xlabel(name or "time", parse_math=False)
        return locate_dates
    if labels.dtype.kind == "m":
        ax.xaxis.set_major_locator(ticker.AutoLocator())
        ax.set_xlabel(f"{name or 'time'} (seconds)", parse_math=False)
        return lambda steps: np.asarray(pd.TimedeltaIndex(labels.take(steps)).total_seconds())
    if labels.dtype.kind not in "iuf":
        return np.asarray
    if labels.dtype.kind == "f":
        ax.xaxis.set_major_locator(ticker.AutoLocator())
    ax.set_xlabel(name or "index", parse_math=False)
    return lambda steps: labels.take(steps).to_numpy(dtype=np.float64)


def draw_lines(ax: Axes, places: NDArray[Any], values: Series, **style: Any) -> Any:
    """Draw each channel, with a dot for a value that has no neighbour, and return the first."""
    present = np.pad(~np.isnan(values), ((0, 0), (1, 1)))
    alone = present[:, 1:-1] & ~present[:, :-2] & ~present[:, 2:]
    lines = ax.plot(places, values.T, **style)
    for line, dots in zip(lines, alone, strict=True):
        if dots.any():
            line.set(marker=".", markevery=dots.tolist())
    return lines[0]


def shade(
    ax: Axes, lefts: NDArray[Any], rights: NDArray[Any], color: str, height: float = 1
) -> Any:
    """Shade spans, up to a share of the Axes' height. Their edges keep the narrowest in sight."""
    from matplotlib.collections import PolyCollection

    heights = np.array([0, 1, 1, 0]) * height
    corners: Any = np.dstack(np.broadcast_arrays(np.c_[lefts, lefts, rights, rights], heights))
    spans = PolyCollection(corners, color=color, alpha=0.25, linewidth=1.5, zorder=1)
    spans.set_transform(ax.get_xaxis_transform())
    return ax.add_collection(spans, autolim=False)
