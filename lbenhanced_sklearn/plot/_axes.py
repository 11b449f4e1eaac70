"""What the plots share: their Axes, and the drawing of series with channels."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._utils import Window
from ..measures import MEASURES, Measure, read_pair

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Series = NDArray[np.float64]

# Series up to this length get a full line. Longer ones get a thinner one, or they blot.
_FULL_LINE_LENGTH = 300


def read_two(a: Any, b: Any, window: Window) -> tuple[Series, Series, int | None]:
    """Return two series of shape (channels, length), and the radius in cells."""
    first, second, radius = read_pair(a, b, window)
    return first[0], second[0], radius


def band_reach(n: int, m: int, radius: int | None) -> tuple[int, int]:
    """Return (behind, ahead): cell (i, j) of n by m is allowed if -behind <= j - i <= ahead."""
    radius = max(n, m) if radius is None else min(radius, max(n, m))
    return radius + max(0, n - m), radius + max(0, m - n)


def get_axes(ax: Axes | None) -> Axes:
    """Return `ax`, or those of a new figure. Call it after the checks, to leave no empty figure."""
    try:
        from matplotlib.axes import Axes
    except ImportError as error:
        raise ImportError(
            "lbenhanced_sklearn.plot needs matplotlib. Install it with `pip install matplotlib`, "
            "or install this package with its `plot` extra."
        ) from error
    if ax is None:
        from matplotlib import pyplot

        return pyplot.subplots(layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be one matplotlib Axes, or None; got {type(ax).__name__}.")
    return ax


def stack_channels(ax: Axes, series: Sequence[Series], headroom: float = 1.1) -> Series:
    """Label the axes, and return a column of shifts that set the channels apart, first on top."""
    from matplotlib.ticker import MaxNLocator

    ax.set_xlabel("time step")
    ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    n_channels = len(series[0])
    if n_channels == 1:
        ax.set_ylabel("value")
        return np.zeros((1, 1))
    values = np.hstack(series)
    low, high = values.min(axis=1), values.max(axis=1)
    levels = -headroom * ((high - low).max() or 1) * np.arange(n_channels)
    ax.set_yticks(levels, [str(channel) for channel in range(n_channels)])
    ax.set_ylabel("channel (all on one scale)")
    return (levels - (low + high) / 2)[:, None]


def draw_series(
    ax: Axes, series: Series, label: str | None, weight: float = 1, **style: Any
) -> None:
    """Draw each channel, under one entry of the legend."""
    length = series.shape[1]
    width = weight * max(0.5, 1.5 * min(1, _FULL_LINE_LENGTH / length) ** 0.5)
    lines = ax.plot(series.T, linewidth=width, marker="o" if length == 1 else None, **style)
    if label is not None:
        lines[0].set_label(label)


def add_legend(ax: Axes, n_columns: int, n_rows: int = 1) -> None:
    """Put the legend in room made for it above the data, which it then cannot hide."""
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + (high - low) * (0.04 + 0.08 * n_rows))
    legend = ax.legend(
        loc="upper center", ncols=n_columns, fontsize="small", frameon=False, columnspacing=1
    )
    for line in legend.get_lines():
        line.set_linewidth(1.5)


def describe(value: Any, *, changed_only: bool = False) -> str:
    """Write a float, or a measure's parameters, in three digits. A usual cost is left out."""
    if not isinstance(value, Measure):
        return f"{value:.3g}" if isinstance(value, (float, np.floating)) else str(value)
    kind = MEASURES[value._name]
    shown = [
        given if changed_only and name == "cost" else f"{name}={describe(given)}"
        for name, default in kind().get_params().items()
        if (given := getattr(value, name)) != default or not (changed_only or name == "cost")
    ]
    return kind.__name__ + (f"({', '.join(shown)})" if shown else "")


def describe_radius(radius: int | None) -> str:
    return "no window" if radius is None else f"window {radius}"
