"""Centres over the series that are nearest to them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._series import Names, evenly_spaced, names_of
from ..cluster import CentresBase
from ._axes import draw_series, get_axes, stack_channels
from ._estimators import unwrap
from ._names import shorten

# More lines in a panel would add time, and only blot.
_MAX_MEMBERS = 100
# Up to this many panels stand in one row. More make a grid that is about square.
_ONE_ROW = 4
# The characters in a line of a panel's title.
_TITLE_WIDTH = 32


def plot_clusters(estimator: Any, X: Any, *, axes: Any = None) -> NDArray[Any]:
    """Draw a panel for each cluster: its members, faint, under its centre.

    The panels have one scale. Each draws at most 100 evenly spaced members, and counts them all.
    Where series have names, its title has the medoid's, and those of as many members as fit.

    Parameters
    ----------
    estimator : fitted estimator
        A :class:`~lbenhanced_sklearn.KMeansDTW`, :class:`~lbenhanced_sklearn.KMedoidsDTW` or
        :class:`~lbenhanced_sklearn.NearestCentroidDTW`, a Pipeline that ends in one, or a grid
        search over either. A Pipeline's series are drawn as its last step sees them.
    X : collection of series
        The series, seen in `fit` or not. Each goes under its nearest centre. Channels are stacked.
    axes : array-like of matplotlib Axes, default=None
        Where to draw: at least one for each centre, in any shape. None makes a new figure.

    Returns
    -------
    ndarray of matplotlib Axes, of shape (n_centres,)
        The Axes drawn on.

    Examples
    --------
    >>> from lbenhanced_sklearn import KMeansDTW
    >>> from lbenhanced_sklearn.plot import plot_clusters
    >>> X = [[0, 4, 0, 0], [0, 0, 6, 0], [9, 9, 9, 9]]
    >>> model = KMeansDTW(2, init=[X[0], X[2]]).fit(X)
    >>> [ax.get_title() for ax in plot_clusters(model, X)]
    ['Cluster 0: 2 series', 'Cluster 1: 1 series']
    """
    model, steps = unwrap(estimator, CentresBase, "KMeansDTW, KMedoidsDTW or NearestCentroidDTW")
    given = X
    for step in steps:
        X = step.transform(X)
    series, centres = model._read_queries(X), model._searcher.series
    nearest = model._searcher.search(series, 1, need_distances=False, n_jobs=model.n_jobs).indices
    # A Pipeline's steps may have dropped the names, but no series.
    names = names_of(given, series)
    panels = _get_panels(axes, len(centres))

    counts = np.bincount(nearest, minlength=len(centres))
    drawn = []
    for cluster, count in enumerate(counts):
        sample = np.flatnonzero(nearest == cluster)[evenly_spaced(count, _MAX_MEMBERS)]
        drawn.append([centres[cluster], *(series[index] for index in sample)])
    every = [one for panel in drawn for one in panel]
    values, longest = np.hstack(every), max(one.shape[1] for one in every)
    for cluster, (ax, count, (centre, *faint)) in enumerate(
        zip(panels, counts, drawn, strict=True)
    ):
        shifts = stack_channels(ax, [values], names)
        ax.update_datalim([(0, (values + shifts).min()), (longest - 1, (values + shifts).max())])
        alpha = min(0.6, 1.5 / math.sqrt(len(faint) or 1))
        for one in faint:
            draw_series(ax, one + shifts, None, weight=0.4, color="0.45", alpha=alpha)
        draw_series(ax, centre + shifts, "centre", weight=1.4, color="C3", zorder=3)
        note = f", {len(faint)} drawn" if len(faint) < count else ""
        title = f"{_name(model, cluster)}: {count:,} series{note}"
        if medoid := shorten(model._names.case(cluster, "")):
            title += f"\nlike {medoid}"
        if names.cases is not None and count:
            title += f"\n{_list_members(names, np.flatnonzero(nearest == cluster))}"
        ax.set_title(title, fontsize="medium", parse_math=False)
    return panels


def _get_panels(axes: Any, count: int) -> NDArray[Any]:
    if axes is None:
        n_columns = count if count <= _ONE_ROW else math.ceil(math.sqrt(count))
        n_rows = math.ceil(count / n_columns)
        figure: Any = get_axes(None).figure
        figure.clear()
        figure.set_size_inches(1 + 3 * n_columns, 0.4 + 2.4 * n_rows)
        return np.array([figure.add_subplot(n_rows, n_columns, at + 1) for at in range(count)])
    from matplotlib.axes import Axes

    given = np.asarray(axes, dtype=object).ravel()
    if others := [item for item in given if not isinstance(item, Axes)]:
        raise TypeError(
            f"axes must hold matplotlib Axes, or be None; got {type(others[0]).__name__}."
        )
    if len(given) < count:
        raise ValueError(
            f"axes holds {len(given)} Axes, but there are {count} centres. Give one for each, or "
            "None for a new figure."
        )
    return given[:count]


def _name(model: CentresBase, cluster: int) -> str:
    if hasattr(model, "centroid_labels_"):
        return f"Class {model.centroid_labels_[cluster]}"
    return f"Cluster {cluster}"


def _list_members(names: Names, members: NDArray[Any]) -> str:
    texts = [shorten(names.case(member, "")) for member in members[:_TITLE_WIDTH]]
    count = max(int(np.sum(np.cumsum([len(text) + 2 for text in texts]) <= _TITLE_WIDTH)), 1)
    return ", ".join(texts[:count] + ["…"] * (count < len(members)))
