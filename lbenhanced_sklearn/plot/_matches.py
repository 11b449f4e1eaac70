"""Where a pattern was found in a recording."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .._series import Recording, names_of_one, read_both
from .._utils import check_flag
from ..preprocessing import SeriesScaler
from ._axes import Series, get_axes, thin
from ._names import as_label, shorten, show_as_text
from ._recording import check_spans, draw_lines, draw_recording, read_columns, shade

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
    starts, stops, distances = read_columns(
        matches, "matches", "find_matches", "start", "stop", "distance"
    )
    check_spans(starts, stops, "matches", source.length)
    steps, values = thin(source, 0, source.length)
    spans = np.c_[starts, stops][:_MAX_NAMED].tolist()
    named = [thin(source, *span) for span in spans]
    shapes = [_shape(series[0], normalize)]
    shapes += [_shape(source.read(*span), normalize) for span in spans]
    ax = get_axes(ax)

    of_query, names = (names_of_one(side, source.n_channels) for side in (query, recording))
    names = replace(names, channels=names.channels or of_query.channels)
    locate, shifts = draw_recording(ax, source, names, steps, values)

    close_up = ax.inset_axes((0.02, 1.03 - _HEADROOM, 0.56, _HEADROOM - 0.05), xticks=[], yticks=[])
    name = as_label(shorten(of_query.case(0, "query"))) + ", z-normalised" * normalize
    styles: list[dict[str, Any]] = [{"color": "black", "label": name, "zorder": 3}]
    for rank, (steps, values) in enumerate(named):
        style = {"color": f"C{rank}", "linewidth": 1, "zorder": 2.9 - rank / 10}
        draw_lines(ax, locate(steps), values + shifts, **style)
        shade(ax, locate(steps[:1]), locate(steps[-1:]), f"C{rank}", 1 - _HEADROOM)
        name = f"#{matches.index[rank]} at {distances[rank]:.3g}"
        styles.append({**style, "label": name})
    handles = _draw_shapes(close_up, shapes, styles)
    if len(starts) > _MAX_NAMED:
        rest = slice(_MAX_NAMED, None)
        handles.append(
            shade(ax, locate(starts[rest]), locate(stops[rest] - 1), "C8", 1 - _HEADROOM)
        )
        handles[-1].set_label(f"{len(starts[rest]):,} more, up to {distances[rest].max():.3g}")

    low, high = ax.get_ylim()
    if source.n_channels == 1:
        ax.set_yticks([tick for tick in ax.get_yticks() if low <= tick <= high])
    ax.set_ylim(low, low + (high - low) / (1 - _HEADROOM))
    show_as_text(
        ax.legend(
            handles=handles, loc="upper right", fontsize="small", frameon=False, labelspacing=0.3
        )
    )
    ax.set_title("1 match" if len(starts) == 1 else f"{len(starts):,} matches")
    return ax


def _draw_shapes(ax: Axes, shapes: list[Series], styles: list[dict[str, Any]]) -> list[Any]:
    """Draw subsequences over one another, at one width and scale, and return a line of each."""
    # The query has no gap, so no channel is all NaN.
    low, high = np.nanmin(np.hstack(shapes), axis=1), np.nanmax(np.hstack(shapes), axis=1)
    height = 1.1 * ((high - low).max() or 1)
    shifts = (low[0] - low - height * np.arange(len(low)))[:, None]
    return [
        draw_lines(ax, np.linspace(0, 1, shape.shape[1]), shape + shifts, **style)
        for shape, style in zip(shapes, styles, strict=True)
    ]


def _shape(values: Series, normalize: bool) -> Series:
    """Return a line that looks like a subsequence as the search compared it."""
    varies = np.fmax.reduce(values, axis=1) > np.fmin.reduce(values, axis=1)
    shape = values * 0 if normalize else values
    if normalize and varies.any():
        shape[varies] = SeriesScaler().fit_transform(values[varies])
    return thin(Recording([shape], *shape.shape), 0, shape.shape[1])[1]
