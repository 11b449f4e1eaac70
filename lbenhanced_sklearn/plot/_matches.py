"""Where a pattern was found in a recording."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._series import Recording, read_both
from .._utils import check_flag
from ..preprocessing import SeriesScaler
from ._axes import Series, Steps, get_axes, stack_channels, thin

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

# The first matches get a colour and a line of the legend each, and the rest share one.
_MAX_NAMED = 5
# The share of the Axes' height that is left to the close-up and the legend.
_HEADROOM = 0.4


def plot_matches(
    query: Any,
    recording: Any,
    matches: pd.DataFrame,
    *,
    normalize: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """Draw a recording with its matches marked, under a close-up of the query and the first five.

    In the close-up, each is drawn at the query's width. A long recording is read in pieces, and
    drawn by the least and greatest value of each short run, so no spike is lost.

    Parameters
    ----------
    query, recording
        As in :func:`~lbenhanced_sklearn.subsequence.find_matches`. Channels are stacked. A pandas
        index of rising times or numbers gives the horizontal axis.
    matches : DataFrame
        What :func:`~lbenhanced_sklearn.subsequence.find_matches` or
        :func:`~lbenhanced_sklearn.subsequence.find_stretched_matches` returned, or some of its
        rows. The legend names them by their index.
    normalize : bool, default=True
        Whether the close-up z-normalises each of them. To see what the search compared, pass False
        after ``find_matches(normalize=False)`` and after ``find_stretched_matches``.
    ax : matplotlib Axes, default=None
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib Axes
        The Axes of the recording. The close-up is its ``child_axes[-1]``.

    Examples
    --------
    >>> from lbenhanced_sklearn.plot import plot_matches
    >>> from lbenhanced_sklearn.subsequence import find_matches
    >>> query, recording = [0, 1, 0, 1], [5, 5, 10, 30, 10, 30, 5, 5]
    >>> plot_matches(query, recording, find_matches(query, recording)).get_title()
    '1 match'
    """
    normalize = check_flag(normalize, "normalize")
    series, source = read_both(query, recording)
    starts, stops, distances = _read_matches(matches, source.length)
    steps, values = thin(source, 0, source.length)
    spans = np.c_[starts, stops][:_MAX_NAMED].tolist()
    named = [thin(source, *span) for span in spans]
    shapes = [_shape(series[0], normalize)]
    shapes += [_shape(source.read(*span), normalize) for span in spans]
    ax = get_axes(ax)

    extremes = np.nan_to_num([np.fmin.reduce(values, axis=1), np.fmax.reduce(values, axis=1)]).T
    shifts = stack_channels(ax, [extremes])
    if source.channel_names is not None and source.n_channels > 1:
        ax.set_yticks(ax.get_yticks(), source.channel_names, parse_math=False)
    locate = _set_time_axis(ax, source.labels)
    _draw(ax, locate(steps), values + shifts, color="0.55", linewidth=0.6)

    close_up = ax.inset_axes((0.02, 1.03 - _HEADROOM, 0.56, _HEADROOM - 0.05), xticks=[], yticks=[])
    name = "query, z-normalised" if normalize else "query"
    styles: list[dict[str, Any]] = [{"color": "black", "label": name, "zorder": 3}]
    for rank, (steps, values) in enumerate(named):
        style = {"color": f"C{rank}", "linewidth": 1, "zorder": 2.9 - rank / 10}
        _draw(ax, locate(steps), values + shifts, **style)
        _shade(ax, locate(steps[:1]), locate(steps[-1:]), f"C{rank}")
        name = f"#{matches.index[rank]} at {distances[rank]:.3g}".replace("$", r"\$")
        styles.append({**style, "label": name})
    handles = _draw_shapes(close_up, shapes, styles)
    if len(starts) > _MAX_NAMED:
        rest = slice(_MAX_NAMED, None)
        handles.append(_shade(ax, locate(starts[rest]), locate(stops[rest] - 1), "C8"))
        handles[-1].set_label(f"{len(starts[rest]):,} more, up to {distances[rest].max():.3g}")

    low, high = ax.get_ylim()
    if source.n_channels == 1:
        ax.set_yticks([tick for tick in ax.get_yticks() if low <= tick <= high])
    ax.set_ylim(low, low + (high - low) / (1 - _HEADROOM))
    ax.legend(handles=handles, loc="upper right", fontsize="small", frameon=False, labelspacing=0.3)
    ax.set_title("1 match" if len(starts) == 1 else f"{len(starts):,} matches")
    return ax


def _read_matches(matches: Any, length: int) -> tuple[Steps, Steps, NDArray[np.float64]]:
    import pandas as pd

    if not isinstance(matches, pd.DataFrame):
        raise TypeError(
            f"matches must be a DataFrame, as from find_matches; got {type(matches).__name__}. For "
            "one of its rows, pass matches.iloc[[row]]."
        )
    columns: list[NDArray[Any]] = []
    for name, kinds in (("start", "iu"), ("stop", "iu"), ("distance", "iuf")):
        column = np.asarray(matches.get(name))
        if column.ndim != 1 or (column.size and column.dtype.kind not in kinds):
            raise ValueError(
                f"matches needs one column {name!r} of {'numbers' if 'f' in kinds else 'integers'}"
                ", as from find_matches."
            )
        columns.append(column.astype(np.float64 if "f" in kinds else np.int64))
    starts, stops, distances = columns
    if (outside := (starts < 0) | (stops <= starts) | (stops > length)).any():
        row = outside.argmax()
        raise ValueError(
            f"Row {row} of matches has start {starts[row]} and stop {stops[row]}, which is no "
            f"subsequence of a recording of {length:,} time steps. Pass the one that was searched."
        )
    return starts, stops, distances


def _set_time_axis(ax: Axes, labels: Any) -> Callable[[Steps], NDArray[Any]]:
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


def _draw(ax: Axes, places: NDArray[Any], values: Series, **style: Any) -> Any:
    """Draw each channel, with a dot for a value that has no neighbour, and return the first."""
    present = np.pad(~np.isnan(values), ((0, 0), (1, 1)))
    alone = present[:, 1:-1] & ~present[:, :-2] & ~present[:, 2:]
    lines = ax.plot(places, values.T, **style)
    for line, dots in zip(lines, alone, strict=True):
        if dots.any():
            line.set(marker=".", markevery=dots.tolist())
    return lines[0]


def _shade(ax: Axes, lefts: NDArray[Any], rights: NDArray[Any], color: str) -> Any:
    """Shade spans below the headroom. Their edges keep the narrowest in sight."""
    from matplotlib.collections import PolyCollection

    heights = np.array([0, 1, 1, 0]) * (1 - _HEADROOM)
    corners: Any = np.dstack(np.broadcast_arrays(np.c_[lefts, lefts, rights, rights], heights))
    spans = PolyCollection(corners, color=color, alpha=0.25, linewidth=1.5, zorder=1)
    spans.set_transform(ax.get_xaxis_transform())
    return ax.add_collection(spans, autolim=False)


def _draw_shapes(ax: Axes, shapes: list[Series], styles: list[dict[str, Any]]) -> list[Any]:
    """Draw subsequences over one another, at one width and scale, and return a line of each."""
    # The query has no gap, so no channel is all NaN.
    low, high = np.nanmin(np.hstack(shapes), axis=1), np.nanmax(np.hstack(shapes), axis=1)
    height = 1.1 * ((high - low).max() or 1)
    shifts = (low[0] - low - height * np.arange(len(low)))[:, None]
    return [
        _draw(ax, np.linspace(0, 1, shape.shape[1]), shape + shifts, **style)
        for shape, style in zip(shapes, styles, strict=True)
    ]


def _shape(values: Series, normalize: bool) -> Series:
    """Return a line that looks like a subsequence as the search compared it."""
    varies = np.fmax.reduce(values, axis=1) > np.fmin.reduce(values, axis=1)
    shape = values * 0 if normalize else values
    if normalize and varies.any():
        shape[varies] = SeriesScaler().fit_transform(values[varies])
    return thin(Recording([shape], *shape.shape), 0, shape.shape[1])[1]
