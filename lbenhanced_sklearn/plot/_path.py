"""An alignment's path through its table, with each signal along its side."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._series import Names, evenly_spaced, names_of_one, open_recording
from ..alignment import Alignment, check_length
from ._axes import Series, channel_shifts, get_figure, thin
from ._names import channel_texts, label_table, name_both

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# More links than this are closer than a pixel.
_MAX_LINKS = 4000
# A signal with more channels is drawn as an image.
_MAX_LINES = 4
# An image has room for so many names. With more, it names the first channel and the last.
_MAX_NAMED = 12


def plot_path(
    alignment: Alignment, a: Any = None, b: Any = None, *, figure: Figure | None = None
) -> Figure:
    """Draw a path, with `a` up its left side and `b` along its foot.

    The path is steep where `a` takes longer than `b`, and flat where `b` does.

    Parameters
    ----------
    alignment : Alignment
        What :func:`~lbenhanced_sklearn.alignment.align` or
        :func:`~lbenhanced_sklearn.alignment.align_costs` returned.
    a, b : array-like of shape (length,) or (n_channels, length), Series or DataFrame, default=None
        The signals, or anything that is sampled like them. None leaves that side out. Up to four
        channels are stacked, and more are drawn as an image.
    figure : matplotlib Figure or SubFigure, default=None
        An empty one to draw on. None makes a new figure.

    Returns
    -------
    matplotlib Figure
        Its `axes` are the path's, and then those of the signals that were given.

    Examples
    --------
    >>> from lbenhanced_sklearn.alignment import align
    >>> from lbenhanced_sklearn.plot import plot_path
    >>> a, b = [0, 3, 1], [0, 0, 3, 3]
    >>> plot_path(align(a, b), a, b).axes[0].get_title()
    'Distance 2, over 4 links'
    """
    if not isinstance(alignment, Alignment):
        raise TypeError(
            f"alignment must be what align or align_costs returned; got {type(alignment).__name__}."
        )
    lengths = [side.length for side in alignment._sides]
    sides = {}
    for place, (name, signal) in enumerate((("a", a), ("b", b))):
        if signal is not None:
            source = open_recording(signal, name)
            check_length(source, alignment._sides[place], f"the {name} that was aligned")
            names = names_of_one(signal, source.n_channels)
            sides[name] = names, *thin(source, 0, lengths[place])
    figure = get_figure(figure)

    # An image's names take more room.
    is_wide = any(_MAX_LINES < len(own.channels or ()) <= _MAX_NAMED for own, *_ in sides.values())
    side = 2 if is_wide else 1
    shares = [side, 4] if "a" in sides else [4], [4, side] if "b" in sides else [4]
    grid = figure.add_gridspec(
        *map(len, shares[::-1]), width_ratios=shares[0], height_ratios=shares[1]
    )
    ax = figure.add_subplot(grid[0, -1])
    path = alignment.path
    shown = path[np.append(evenly_spaced(len(path) - 1, _MAX_LINKS - 1), -1)]
    ax.plot([0, lengths[1] - 1], [0, lengths[0] - 1], color="0.8", linewidth=0.8, linestyle="--")
    ax.plot(shown[:, 1], shown[:, 0], color="black", marker="." if len(path) < 50 else None)
    ax.set_title(f"Distance {alignment.distance:.4g}, over {len(path):,} links")
    outer = {"a": ax, "b": ax}
    if "a" in sides:
        outer["a"] = figure.add_subplot(grid[0, 0], sharey=ax)
        ax.tick_params(labelleft=False)
        _draw_side(outer["a"], *sides["a"], is_upright=True)
    if "b" in sides:
        outer["b"] = figure.add_subplot(grid[1, -1], sharex=ax)
        ax.tick_params(labelbottom=False)
        _draw_side(outer["b"], *sides["b"], is_upright=False)
    label_table(outer["a"], outer["b"], *name_both(a, b, 1)[:2])
    ax.set(xlim=(-0.5, lengths[1] - 0.5), ylim=(-0.5, lengths[0] - 0.5))
    ax.locator_params(integer=True)
    return figure


def _draw_side(ax: Axes, names: Names, steps: Any, values: Series, is_upright: bool) -> None:
    n_channels = len(values)
    style: dict[str, Any] = {"parse_math": False, "rotation": 90 * is_upright}
    texts = channel_texts(names, n_channels)
    across = ax.xaxis if is_upright else ax.yaxis
    if n_channels > _MAX_LINES:
        along, channels = (-0.5, steps[-1] + 0.5), (-0.5, n_channels - 0.5)
        extent = (*channels, *along) if is_upright else (*along, *channels)
        image = values.T if is_upright else values
        ax.imshow(
            image,
            "Blues" if is_upright else "Oranges",
            aspect="auto",
            origin="lower",
            extent=extent,
        )
        is_each_named = names.channels is not None and n_channels <= _MAX_NAMED
        shown = range(n_channels) if is_each_named else [0, n_channels - 1]
        size = "xx-small" if is_each_named else None
        across.set_ticks(shown, [texts[channel] for channel in shown], fontsize=size, **style)
        across.set_label_text("channel")
        return
    if n_channels > 1:
        levels, shifts = channel_shifts(np.nan_to_num(values))
        across.set_ticks(levels, texts, **style)
        values = values + shifts
    if is_upright:
        ax.plot(values.T, steps, color="C0", linewidth=0.8)
        ax.invert_xaxis()  # As if b's picture were turned to the left.
    else:
        ax.plot(steps, values.T, color="C1", linewidth=0.8)
