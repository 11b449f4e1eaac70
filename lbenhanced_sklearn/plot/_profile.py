"""A recording over its matrix profile."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._series import Recording, names_of_one, open_recordings
from .._utils import check_count
from ._axes import Steps, add_legend, get_axes, get_figure, thin
from ._recording import (
    check_spans,
    draw_lines,
    draw_recording,
    read_columns,
    set_time_axis,
    shade,
)

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

# The first of each kind are numbered. More would run into each other.
_MAX_NUMBERED = 10


def plot_profile(
    recording: Any,
    profile: pd.DataFrame,
    length: int,
    *,
    discords: pd.DataFrame | None = None,
    motifs: pd.DataFrame | None = None,
    axes: Sequence[Axes] | None = None,
) -> tuple[Axes, Axes]:
    """Draw a recording over its profile, with any discords and motifs marked in both.

    The profile is drawn at each subsequence's start. A long line is drawn by the least and greatest
    value of each short run, so no peak is lost.

    Parameters
    ----------
    recording, length
        As in :func:`~lbenhanced_sklearn.subsequence.matrix_profile`. Channels are stacked. A pandas
        index of rising times or numbers gives the horizontal axis.
    profile : DataFrame
        What that function returned.
    discords, motifs : DataFrame, default=None
        What :func:`~lbenhanced_sklearn.subsequence.find_discords` and
        :func:`~lbenhanced_sklearn.subsequence.find_motifs` returned, or some of their rows. The
        first ten are marked with their index. Both subsequences of a motif have the same.
    axes : pair of matplotlib Axes, default=None
        Where to draw the recording, and the profile. None makes a new figure.

    Returns
    -------
    pair of matplotlib Axes

    Examples
    --------
    >>> from lbenhanced_sklearn.plot import plot_profile
    >>> from lbenhanced_sklearn.subsequence import matrix_profile
    >>> recording = [0, 1, 0, 1, 0, 5, 0, 1, 0, 1]
    >>> above, below = plot_profile(recording, matrix_profile(recording, 3), 3)
    >>> above.get_title()
    'Subsequences of 3 steps'
    """
    source = open_recordings(recording, None)[0]
    length = check_count(length, "length", " (time steps)", least=2)
    (distances,) = read_columns(profile, "profile", "matrix_profile", "distance")
    if len(distances) != source.length - length + 1 or not len(distances):
        raise ValueError(
            f"profile has {len(distances):,} rows, but a recording of {source.length:,} time steps "
            f"has {max(source.length - length + 1, 0):,} subsequences of length {length:,}. Pass "
            "the recording and the length that gave it."
        )
    marks = [
        (kind, _read_starts(frame, kind, length, source.length), frame.index, color, marker)
        for kind, frame, color, marker in (
            ("discord", discords, "C3", "v"),
            ("motif", motifs, "C0", "^"),
        )
        if frame is not None
    ]
    line = thin(source, 0, source.length)
    steps, values = thin(
        Recording([distances], 1, len(distances), name="profile"), 0, len(distances)
    )
    above, below = _get_two_axes(axes)

    locate, shifts = draw_recording(
        above, source, names_of_one(recording, source.n_channels), *line
    )
    below.set_xlabel(above.get_xlabel(), parse_math=False)
    set_time_axis(below, source.labels)
    above.set_xlabel("")
    draw_lines(below, locate(steps), values, color="0.2", linewidth=0.7)
    for kind, pairs, numbers, color, marker in marks:
        starts = pairs.ravel()
        shade(above, locate(starts), locate(starts + length - 1), color)
        below.plot(locate(starts), distances[starts], marker, color=color, label=kind)
        for name, row in zip(numbers[:_MAX_NUMBERED], pairs, strict=False):
            for start, place in zip(row.tolist(), locate(row), strict=True):
                part, shape = thin(source, start, start + length)
                draw_lines(above, locate(part), shape + shifts, color=color, linewidth=0.8)
                below.annotate(
                    str(name), (place, distances[start]), (5, 0), textcoords="offset points",
                    color=color, va="center", fontsize="small", parse_math=False,
                )  # fmt: skip
    below.set(xlim=above.get_xlim(), ylabel="distance to\nthe neighbour")
    below.set_ylim(bottom=0)
    if marks:
        add_legend(below, n_columns=2, n_rows=4)
    above.set_title(f"Subsequences of {length:,} steps")
    return above, below


def _read_starts(frame: Any, kind: str, length: int, n_steps: int) -> Steps:
    """Return a row for each: a discord's start, or a motif's two."""
    name = f"{kind}s"
    starts, stops, neighbors = read_columns(
        frame, name, f"find_{name}", "start", "stop", "neighbor"
    )
    check_spans(starts, stops, name, n_steps)
    if (others := (stops - starts)[stops - starts != length]).size:
        raise ValueError(
            f"{name} has subsequences of length {others[0]:,}, but length is {length:,}."
        )
    if kind == "discord":
        return starts[:, None]
    check_spans(neighbors, neighbors + length, f"the neighbours in {name}", n_steps)
    return np.column_stack([starts, neighbors])


def _get_two_axes(axes: Any) -> tuple[Axes, Axes]:
    if axes is None:
        axes = get_figure(None).subplots(2, sharex=True, height_ratios=(3, 2))
    pair = list(axes) if np.iterable(axes) else [axes]
    if len(pair) != 2 or pair[0] is pair[1] or any(ax is None for ax in pair):
        raise TypeError("axes must be two matplotlib Axes, as from pyplot.subplots(2), or None.")
    return get_axes(pair[0], name="Each of axes"), get_axes(pair[1], name="Each of axes")
