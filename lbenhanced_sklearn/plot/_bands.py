"""The cost matrix, with the elastic bands and the best path."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._utils import Window, check_count
from ..distance import dtw_path, lb_enhanced
from ._axes import Series, band_reach, describe_radius, get_axes, read_two
from ._names import label_table, name_both

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Rows and columns drawn, of a longer matrix. More than a figure has pixels would only cost memory.
_MAX_SIDE = 600
# Bands that span less than this share of the matrix are too small to see, and get close-ups.
_SMALLEST_VISIBLE = 0.08


def plot_bands(
    a: ArrayLike, b: ArrayLike, *, window: Window = None, V: int = 5, ax: Axes | None = None
) -> Axes:
    """Draw the cost of each allowed cell, the bands of LB_Enhanced, and the best path.

    Every path crosses every band, so each band adds its cheapest cell, marked with a dot, to the
    bound. Where the bands would be too small to see, insets show the two corners.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The series along the rows, and along the columns. Costs are summed over the channels. The
        bound takes each channel's own cheapest cell, so several channels get no dots.
    window : int, float or None, default=None
        As in :func:`~lbenhanced_sklearn.distance.dtw`. Cells outside it are blank.
    V : int, default=5
        The bands at each end, up to half the shorter length.
    ax : matplotlib Axes, default=None
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib Axes
        The Axes drawn on.

    Examples
    --------
    >>> from lbenhanced_sklearn.plot import plot_bands
    >>> plot_bands([0, 3, 0, 0], [0, 0, 3, 4], window=1, V=2).get_title()
    'LB_Enhanced 5, DTW 5 (window 1)'
    """
    first, second, radius = read_two(a, b, window)
    n, m = first.shape[1], second.shape[1]
    n_bands = min(check_count(V, "V"), min(n, m) // 2)
    bound = lb_enhanced(first, second, window=radius, V=V)
    path, distance = dtw_path(first, second, window=radius)
    ax = get_axes(ax)

    matrix = _Matrix(first, second, radius, path, n_bands)
    matrix.draw(ax, range(n), range(m))
    ax.figure.colorbar(ax.images[-1], ax=ax, label="cost of a cell")
    label_table(ax, ax, *name_both(a, b, len(first))[:2])
    ax.set_title(f"LB_Enhanced {bound:.4g}, DTW {distance:.4g} ({describe_radius(radius)})")
    needs_close_ups = 0 < n_bands < _SMALLEST_VISIBLE * max(n, m)
    if needs_close_ups:
        side = min(n_bands + 2, n, m)
        for title, place, rows, columns in [
            ("start", (0.66, 0.07), range(side), range(side)),
            ("end", (0.1, 0.62), range(n - side, n), range(m - side, m)),
        ]:
            inset = ax.inset_axes((*place, 0.3, 0.3))
            matrix.draw(inset, rows, columns)
            inset.set(xticks=[columns[0], columns[-1]], yticks=[rows[0], rows[-1]])
            inset.tick_params(labelsize="x-small", length=2, pad=1)
            inset.set_title(f"{title} (own shades)", fontsize="x-small", pad=2)
    ax.legend(loc="center right" if needs_close_ups else "upper left", fontsize="small")
    return ax


class _Matrix:
    """The table of one pair, of which any rectangle can be drawn."""

    def __init__(
        self, a: Series, b: Series, radius: int | None, path: NDArray[np.int64], n_bands: int
    ) -> None:
        self.a, self.b, self.path, self.n_bands = a, b, path, n_bands
        self.n, self.m = a.shape[1], b.shape[1]
        self.behind, self.ahead = band_reach(self.n, self.m, radius)

    def costs(self, i: NDArray[np.int64], j: NDArray[np.int64]) -> NDArray[np.float64]:
        """Return the cost of each cell, or NaN where the window forbids it."""
        costs = sum((a[i] - b[j]) ** 2 for a, b in zip(self.a, self.b, strict=True))
        return np.where((j - i >= -self.behind) & (j - i <= self.ahead), costs, np.nan)

    def band(self, number: int, *, from_end: bool) -> NDArray[np.int64]:
        """Return the allowed (row, column) cells of a band, in order along its two arms."""
        columns = np.arange(max(0, number - self.behind), number + 1)
        rows = np.arange(number - 1, max(0, number - self.ahead) - 1, -1)
        cells = np.full((len(columns) + len(rows), 2), number)
        cells[: len(columns), 1], cells[len(columns) :, 0] = columns, rows
        return np.array([self.n - 1, self.m - 1]) - cells if from_end else cells

    def draw(self, ax: Axes, rows: range, columns: range) -> None:
        from matplotlib import colormaps
        from matplotlib.colors import ListedColormap, PowerNorm
        from matplotlib.ticker import MaxNLocator

        i, j = (
            np.linspace(span[0], span[-1], min(len(span), _MAX_SIDE)).round().astype(np.int64)
            for span in (rows, columns)
        )
        extent = (columns[0] - 0.5, columns[-1] + 0.5, rows[0] - 0.5, rows[-1] + 0.5)
        costs = self.costs(i[:, None], j)
        ax.imshow(
            costs,
            # Without its ends, so that a free cell is not blank and text shows on a costly one.
            cmap=ListedColormap(colormaps["Blues"](np.linspace(0.12, 0.85, 256))),
            # The path runs through the cheap cells, so they get most of the shades.
            norm=PowerNorm(0.5, vmin=0, vmax=np.nanmax(costs) or 1),
            origin="lower",
            extent=extent,
            aspect="auto",
            interpolation="nearest",
        )
        # About half a cell, in points.
        width = np.clip(ax.bbox.height * 36 / ax.figure.dpi / max(len(rows), len(columns)), 1, 6)
        for from_end, name, colour in [(False, "left bands", "C1"), (True, "right bands", "C2")]:
            for number in range(self.n_bands):
                cells = self.band(number, from_end=from_end)
                ends = cells[[0, int(np.argmax(cells[:, 1] == cells[-1, 1])), -1]]
                label = None if number else name
                # A marker as wide as the line, because a band of one cell has no length.
                style = {"linewidth": width, "marker": "s", "markersize": width, "mew": 0}
                ax.plot(*ends.T[::-1], color=colour, label=label, **style)
                if len(self.a) == 1:
                    row, column = cells[np.argmin(self.costs(*cells.T))]
                    label = "cheapest in band" if from_end and not number else None
                    ax.plot(
                        column,
                        row,
                        "ko",
                        markersize=max(0.6 * width, 2),
                        mew=0,
                        zorder=4,
                        label=label,
                    )
        marker = "o" if len(self.path) == 1 else None
        ax.plot(*self.path.T[::-1], color="C3", linewidth=1.3, marker=marker, label="best path")
        ax.set(xlim=extent[:2], ylim=extent[2:])
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
