"""A hierarchy of clusters, with each leaf beside its series."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._series import Collection, Names, Recording, as_collection, evenly_spaced, names_of
from .._utils import check_count, show
from ._axes import get_figure, thin
from ._names import shorten

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# With more series, a leaf stands for a group, and draws a few of its members.
_MAX_LEAVES, _MAX_MEMBERS = 30, 12
_MAX_CHANNELS = 4
_LEAF_HEIGHT = 0.3  # In inches.
_NO_CLUSTER = "0.3"


def plot_dendrogram(
    linkage: ArrayLike,
    X: Any,
    *,
    labels: Any = None,
    n_clusters: int | None = None,
    figure: Figure | None = None,
) -> Figure:
    """Draw a hierarchy as a tree, with each leaf beside its name and its series.

    Of more than 30 series only the last joins are drawn, and the title says so. A leaf then stands
    for a group, and shows up to 12 evenly spaced members.

    Parameters
    ----------
    linkage : array-like of shape (n_samples - 1, 4)
        What :func:`~lbenhanced_sklearn.cluster.linkage` or SciPy's returned.
    X : collection of n_samples series
        The series that were joined. The first four channels stand side by side, each on its scale.
    labels : sequence of n_samples names, default=None
        What to call each series. None takes the names in `X`, or else the positions.
    n_clusters : int, default=None
        Colour the clusters of SciPy's ``fcluster(linkage, n_clusters, "maxclust")``.
    figure : matplotlib Figure or SubFigure, default=None
        An empty one to draw on. None makes a new figure.

    Returns
    -------
    matplotlib Figure
        Its `axes` are the tree's, and then one for each channel.

    Examples
    --------
    >>> from lbenhanced_sklearn.cluster import linkage
    >>> from lbenhanced_sklearn.plot import plot_dendrogram
    >>> X = [[0, 4, 0, 0], [9, 9, 9, 9], [0, 0, 5, 0]]
    >>> figure = plot_dendrogram(linkage(X), X, labels=["early", "flat", "late"])
    >>> [label.get_text() for label in figure.axes[1].get_yticklabels()]
    ['flat', 'early', 'late']
    """
    from scipy.cluster import hierarchy

    series = as_collection(X)
    n, names = len(series), names_of(X, series)
    joins = _read_linkage(linkage, n)
    cases = names if labels is None else _read_labels(labels, n)
    clusters = np.zeros(n, dtype=np.int64)
    if n_clusters is not None:
        if check_count(n_clusters, "n_clusters", ", or None") > n:
            raise ValueError(f"n_clusters={show(n_clusters)} is more than the {n:,} series in X.")
        clusters = hierarchy.fcluster(joins, n_clusters, "maxclust")
    n_leaves, n_channels = min(n, _MAX_LEAVES), min(series.n_channels, _MAX_CHANNELS)
    figure = get_figure(figure, 1.2 + _LEAF_HEIGHT * n_leaves)

    tree, *panels = figure.subplots(
        1, 1 + n_channels, width_ratios=[0.6 * n_channels**0.5] + [1] * n_channels
    )
    leaves = _draw_tree(tree, joins, n_leaves, clusters)
    for channel, ax in enumerate(panels):
        _draw_leaves(ax, series, channel, leaves, clusters)
        if names.channels or series.n_channels > 1:
            name = names.channels[channel] if names.channels else f"channel {channel}"
            ax.set_title(shorten(name), fontsize="medium", parse_math=False)
    texts = [
        shorten(cases.case(members[0], f"#{members[0]}"))
        if len(members) == 1
        else f"{len(members):,} series"
        for members in leaves
    ]
    panels[0].set_yticks(range(n_leaves), texts, parse_math=False, fontsize="small")
    for ax in (tree, *panels):
        ax.set_ylim(n_leaves - 0.4, -0.6)
        ax.spines[["left", "right", "top"]].set_visible(False)
        ax.tick_params(left=False)
    title = f"{n:,} series" + (f", shortened to {n_leaves} groups" if n_leaves < n else "")
    if n_channels < series.n_channels:
        title += f"; {n_channels} of {series.n_channels} channels"
    figure.suptitle(title)
    return figure


def _read_linkage(linkage: Any, n: int) -> NDArray[np.float64]:
    hint = "Pass what cluster.linkage(X) returned, and then the same X."
    try:
        joins = np.array(linkage, dtype=np.float64)
    except (TypeError, ValueError):
        raise TypeError(f"linkage must be an array of numbers. {hint}") from None
    if joins.shape != (n - 1, 4) or n == 1:
        raise ValueError(
            f"linkage has shape {joins.shape}, but X has {n:,} series. A hierarchy of at least two "
            f"has one row fewer than that, and 4 columns. {hint}"
        )
    parts = joins[:, :2]
    is_tree = np.array_equal(np.sort(parts, None), np.arange(2 * n - 2))
    if is_tree := is_tree and bool(np.all(parts.max(axis=1) < np.arange(n, 2 * n - 1))):
        sizes = np.r_[np.ones(n), joins[:, 3]]
        is_tree = np.array_equal(sizes[parts.astype(np.int64)].sum(axis=1), joins[:, 3])
    if not (is_tree and np.all((joins[:, 2] >= 0) & np.isfinite(joins[:, 2]))):
        raise ValueError(f"linkage does not join each cluster once, at a finite distance. {hint}")
    return joins


def _read_labels(labels: Any, n: int) -> Names:
    if isinstance(labels, (str, dict, set)) or not np.iterable(labels):
        raise TypeError(f"labels must be a sequence of names; got {type(labels).__name__}.")
    if len(given := list(labels)) != n:
        raise ValueError(f"labels holds {len(given):,} names, but X has {n:,} series.")
    return Names(given)


def _color(clusters: NDArray[Any]) -> str:
    """Return the colour of some series' cluster, if they have one and the same."""
    return (
        f"C{clusters[0] - 1}"
        if clusters[0] > 0 and np.all(clusters == clusters[0])
        else _NO_CLUSTER
    )


def _draw_tree(ax: Axes, joins: Any, n_leaves: int, clusters: NDArray[Any]) -> list[NDArray[Any]]:
    """Draw the last joins, and return the series under each leaf, from the top down."""
    from scipy.cluster import hierarchy

    n, order = len(joins) + 1, hierarchy.leaves_list(joins)
    leaves: list[NDArray[Any]] = []

    def draw(node: int, first: int) -> tuple[float, float, int]:
        """Return a node's distance and its row, and where its members end in the order."""
        stop = first + (1 if node < n else int(joins[node - n, 3]))
        if node < 2 * n - n_leaves:
            leaves.append(order[first:stop])
            return 0, len(leaves) - 1, stop
        left, top, middle = draw(int(joins[node - n, 0]), first)
        right, bottom, _ = draw(int(joins[node - n, 1]), middle)
        distance, color = joins[node - n, 2], _color(clusters[order[first:stop]])
        ax.plot([left, distance, distance, right], [top, top, bottom, bottom], color=color, lw=1)
        return distance, (top + bottom) / 2, stop

    draw(2 * n - 2, 0)
    ax.set(xlim=(1.03 * (joins[:, 2].max() or 1), 0), xlabel="distance", yticks=[])
    return leaves


def _draw_leaves(
    ax: Axes, series: Collection, channel: int, leaves: list[NDArray[Any]], clusters: NDArray[Any]
) -> None:
    lines = [
        (row, member, *thin(Recording([values], 1, len(values)), 0, len(values)))
        for row, members in enumerate(leaves)
        for member in members[evenly_spaced(len(members), _MAX_MEMBERS)]
        for values in [series[member][channel]]
    ]
    every = np.hstack([values for *_, values in lines])
    middle, height = (every.min() + every.max()) / 2, np.ptp(every) or 1
    for row, member, steps, values in lines:
        ax.plot(
            steps,
            row - 0.95 * (values[0] - middle) / height,
            color=_color(clusters[[member]]),
            linewidth=0.9 if len(leaves[row]) == 1 else 0.5,
            alpha=max(len(leaves[row]) ** -0.5, 0.4),
            marker="." if len(steps) == 1 else None,
        )
    ax.set(xlabel="time step", yticks=[])
    ax.locator_params("x", integer=True)
