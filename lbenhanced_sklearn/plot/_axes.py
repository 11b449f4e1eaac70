"""What the plots share: their Axes, and the drawing of series with channels."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._series import Names, Recording
from .._utils import Window
from ..measures import MEASURES, Measure, read_pair
from ._names import as_label, channel_texts, shorten, show_as_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Series = NDArray[np.float64]
Steps = NDArray[np.int64]

# Series up to this length get a full line. Longer ones get a thinner one, or they blot.
_FULL_LINE_LENGTH = 300
# A line of more than twice this many points is drawn as the extremes of as many runs.
_N_RUNS = 2000
# The values read at once: few enough to stay in the cache.
_PIECE_VALUES = 2**18


def read_two(a: Any, b: Any, window: Window) -> tuple[Series, Series, int | None]:
    """Return two series of shape (channels, length), and the radius in cells."""
    first, second, radius = read_pair(a, b, window)
    return first[0], second[0], radius


def band_reach(n: int, m: int, radius: int | None) -> tuple[int, int]:
    """Return (behind, ahead): cell (i, j) of n by m is allowed if -behind <= j - i <= ahead."""
    radius = max(n, m) if radius is None else min(radius, max(n, m))
    return radius + max(0, n - m), radius + max(0, m - n)


def get_figure(figure: Figure | None, height: float | None = None) -> Figure:
    """Return `figure`, or a new one. Call it after the checks, to leave no empty figure."""
    _require_matplotlib()
    from matplotlib.figure import FigureBase

    if figure is None:
        from matplotlib import pyplot

        width, usual = pyplot.rcParams["figure.figsize"]
        return pyplot.figure(figsize=(width, max(usual, height or 0)), layout="constrained")
    if not isinstance(figure, FigureBase):
        raise TypeError(
            f"figure must be a matplotlib Figure, or None; got {type(figure).__name__}."
        )
    return figure


def get_axes(ax: Axes | None, height: float | None = None, name: str = "ax") -> Axes:
    """Return `ax`, or those of a new figure, which is at least so many inches high."""
    if ax is None:
        return get_figure(None, height).subplots()
    _require_matplotlib()
    from matplotlib.axes import Axes

    if not isinstance(ax, Axes):
        raise TypeError(f"{name} must be one matplotlib Axes, or None; got {type(ax).__name__}.")
    return ax


def _require_matplotlib() -> None:
    try:
        import matplotlib.axes  # noqa: F401
    except ImportError as error:
        raise ImportError(
            "lbenhanced_sklearn.plot needs matplotlib. Install it with `pip install matplotlib`, "
            "or install this package with its `plot` extra."
        ) from error


def stack_channels(
    ax: Axes, series: Sequence[Series], names: Names, headroom: float = 1.1
) -> Series:
    """Label the axes, and return a column of shifts that set the channels apart, first on top."""
    from matplotlib.ticker import MaxNLocator

    ax.set_xlabel("time step")
    ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    n_channels = len(series[0])
    if n_channels == 1:
        ax.set_ylabel(shorten(names.channels[0]) if names.channels else "value", parse_math=False)
        return np.zeros((1, 1))
    levels, shifts = channel_shifts(np.hstack(series), headroom)
    ax.set_yticks(levels, channel_texts(names, n_channels), parse_math=False)
    ax.set_ylabel("channel (all on one scale)")
    return shifts


def channel_shifts(values: Series, headroom: float = 1.1) -> tuple[Series, Series]:
    """Return a level for each channel, and a column of shifts that centre them there."""
    low, high = values.min(axis=1), values.max(axis=1)
    levels = -headroom * ((high - low).max() or 1) * np.arange(len(values), dtype=np.float64)
    return levels, (levels - (low + high) / 2)[:, None]


def thin(source: Recording, start: int, stop: int) -> tuple[Steps, Series]:
    """Return the time steps and values of a line that looks like this part of the recording."""
    if stop - start <= 2 * _N_RUNS:
        return np.arange(start, stop, dtype=np.int64), source.read(start, stop)
    run = -(-(stop - start) // _N_RUNS)
    size = max(_PIECE_VALUES // (run * source.n_channels), 1) * run
    extremes = []
    for first in range(start, stop, size):
        piece = source.read(first, min(first + size, stop))
        edges = np.arange(0, piece.shape[1], run)
        extremes.append(np.dstack([end.reduceat(piece, edges, 1) for end in (np.fmin, np.fmax)]))
    firsts = np.arange(start, stop, run, dtype=np.int64)
    steps = np.column_stack([firsts, np.minimum(firsts + run, stop) - 1])
    return steps.ravel(), np.hstack(extremes).reshape(source.n_channels, -1)


def draw_series(
    ax: Axes, series: Series, label: str | None, weight: float = 1, **style: Any
) -> None:
    """Draw each channel, under one entry of the legend."""
    length = series.shape[1]
    width = weight * max(0.5, 1.5 * min(1, _FULL_LINE_LENGTH / length) ** 0.5)
    lines = ax.plot(series.T, linewidth=width, marker="o" if length == 1 else None, **style)
    if label is not None:
        lines[0].set_label(as_label(label))


def add_legend(ax: Axes, n_columns: int, n_rows: int = 1) -> None:
    """Put the legend in room made for it above the data, which it then cannot hide."""
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + (high - low) * (0.04 + 0.08 * n_rows))
    legend = ax.legend(
        loc="upper center", ncols=n_columns, fontsize="small", frameon=False, columnspacing=1
    )
    show_as_text(legend)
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
