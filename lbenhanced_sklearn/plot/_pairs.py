"""Two series against time: aligned, or one inside the other's envelope."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._utils import Window
from ..distance import lb_keogh
from ..measures import Metric, resolve_measure
from ._axes import (
    Series,
    add_legend,
    band_reach,
    describe,
    describe_radius,
    draw_series,
    get_axes,
    read_two,
    stack_channels,
)
from ._names import name_both

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# More links follow the path more closely, until they merge into a grey sheet.
_MAX_LINKS = 120
# Each channel repeats the links, so several get fewer. A new figure has so many inches for each.
_MAX_CHANNEL_LINKS = 40
_CHANNEL_HEIGHT, _MAX_HEIGHT = 0.8, 16


def plot_alignment(
    a: ArrayLike,
    b: ArrayLike,
    *,
    window: Window = None,
    metric: Metric = "dtw",
    ax: Axes | None = None,
) -> Axes:
    """Draw `a` above `b`, and join the points that a best warping path links.

    Of a long path, evenly spaced links are drawn.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The series. Channels are stacked, and follow one path, so MSM takes only one channel.
    window : int, float or None, default=None
        As in :func:`~lbenhanced_sklearn.distance.dtw`.
    metric : str or measure, default="dtw"
        As in :class:`~lbenhanced_sklearn.KNeighborsDTWClassifier`.
    ax : matplotlib Axes, default=None
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib Axes
        The Axes drawn on.

    Examples
    --------
    >>> from lbenhanced_sklearn.plot import plot_alignment
    >>> plot_alignment([0, 3, 0, 0], [0, 0, 3, 4], window=1).get_title()
    'DTW 5 (window 1)'
    """
    measure = resolve_measure(metric)
    first, second, radius = read_two(a, b, window)
    path, distance = measure.path(first, second, window=radius)
    one, other, names = name_both(a, b, len(first))
    ax = get_axes(ax, min(_CHANNEL_HEIGHT * len(first) + 1, _MAX_HEIGHT))
    from matplotlib.collections import LineCollection

    lift = 1.2 * (np.ptp(np.hstack([first, second]), axis=1).max() or 1)
    shifts = stack_channels(ax, [first + lift, second], names, headroom=1.2)
    above, below = first + lift + shifts, second + shifts
    n_shown = min(len(path), _MAX_LINKS if len(first) <= 3 else _MAX_CHANNEL_LINKS)
    shown = np.linspace(0, len(path) - 1, n_shown).round().astype(int)
    links = [
        [(i, top[i]), (j, bottom[j])]
        for top, bottom in zip(above, below, strict=True)
        for i, j in path[shown]
    ]
    label = "links" if len(shown) == len(path) else f"{len(shown)} of {len(path):,} links"
    draw_series(ax, above, f"{one}, raised by {lift:.3g}", color="C0")
    draw_series(ax, below, other, color="C1")
    ax.add_collection(LineCollection(links, colors="0.6", linewidths=0.6, zorder=1, label=label))
    ax.set_title(
        f"{describe(measure, changed_only=True)} {distance:.4g} ({describe_radius(radius)})"
    )
    add_legend(ax, 3)
    return ax


def plot_envelope(
    a: ArrayLike, b: ArrayLike, *, window: Window = None, ax: Axes | None = None
) -> Axes:
    """Draw the envelope of `b`, and shade where `a` leaves it: what LB_Keogh adds up.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The query and the candidate. Channels are stacked.
    window : int, float or None, default=None
        As in :func:`~lbenhanced_sklearn.distance.dtw`. The envelope runs along `a`, and widens
        by the difference in length.
    ax : matplotlib Axes, default=None
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib Axes
        The Axes drawn on.

    Examples
    --------
    >>> from lbenhanced_sklearn.plot import plot_envelope
    >>> plot_envelope([0, 5, 0, 0], [0, 0, 2, 0], window=1).get_title()
    'LB_Keogh 3 (window 1)'
    """
    first, second, radius = read_two(a, b, window)
    bound = lb_keogh(first, second, window=radius)
    lower, upper = _envelope_along(second, first.shape[1], radius)
    one, other, names = name_both(a, b, len(first))
    ax = get_axes(ax)

    shifts = stack_channels(ax, [first, second], names)
    draw_series(ax, first + shifts, one, color="C0", zorder=3)
    draw_series(ax, second + shifts, other, color="C1")
    steps = np.arange(first.shape[1])
    for channel, rows in enumerate(
        zip(first + shifts, lower + shifts, upper + shifts, strict=True)
    ):
        values, low, high = rows
        labels = (f"envelope of {other}", "excess") if channel == 0 else (None, None)
        ax.fill_between(steps, low, high, color="C1", alpha=0.2, linewidth=0, label=labels[0])
        excess: dict[str, Any] = {"color": "C3", "alpha": 0.6, "linewidth": 0, "interpolate": True}
        ax.fill_between(steps, high, values, where=values > high, label=labels[1], **excess)
        ax.fill_between(steps, values, low, where=values < low, **excess)
    ax.set_title(f"LB_Keogh {bound:.4g} ({describe_radius(radius)})")
    add_legend(ax, 4)
    return ax


def _envelope_along(b: Series, n: int, radius: int | None) -> tuple[Series, Series]:
    """Return the least and greatest of `b` in the band of each step of a query of length n."""
    from scipy.ndimage import maximum_filter1d, minimum_filter1d

    behind, ahead = band_reach(n, b.shape[1], radius)
    # Repeating the ends changes no extreme, and makes every step's band one width.
    padded, width = np.pad(b, [(0, 0), (behind, behind)], mode="edge"), behind + ahead + 1
    steps = slice(width // 2, width // 2 + n)
    return minimum_filter1d(padded, width)[:, steps], maximum_filter1d(padded, width)[:, steps]
