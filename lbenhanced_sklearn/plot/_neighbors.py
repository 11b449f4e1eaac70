"""A query with its nearest training series."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._series import as_collection, as_series, names_of_one
from ..neighbors import DTWNeighborsBase
from ._axes import add_legend, describe, draw_series, get_axes, stack_channels
from ._estimators import unwrap
from ._names import shorten

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The nearest get a colour and a line of the legend each, and the rest share one.
_MAX_NAMED = 6
# The characters that a row of the legend can hold, in a figure of the default size.
_LEGEND_WIDTH = 72


def plot_neighbors(estimator: Any, query: ArrayLike, *, ax: Axes | None = None) -> Axes:
    """Draw a query over its nearest training series, with their names, targets and distances.

    A series is named as in the pandas or xarray input to `fit`, or else by its position.

    Parameters
    ----------
    estimator : fitted estimator
        A neighbours estimator, a Pipeline that ends in one, or a grid search over either. A
        Pipeline's series are drawn as its last step sees them.
    query : array-like of shape (length,) or (n_channels, length)
        One series. Channels are stacked.
    ax : matplotlib Axes, default=None
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib Axes
        The Axes drawn on.

    Examples
    --------
    >>> from lbenhanced_sklearn import KNeighborsDTWClassifier
    >>> from lbenhanced_sklearn.plot import plot_neighbors
    >>> model = KNeighborsDTWClassifier().fit([[0, 1, 0, 0], [0, 0, 0, 0]], ["peak", "flat"])
    >>> plot_neighbors(model, [0, 0, 2, 0]).get_legend_handles_labels()[1]
    ['query', '#0 (peak) at 1']
    """
    described = "estimator of lbenhanced_sklearn that has kneighbors"
    model, steps = unwrap(estimator, DTWNeighborsBase, described)
    given = query
    for step in steps:
        query = as_collection(step.transform(_as_input(step, query)), check_axes=False)[0]
    series = as_series(query, name="query", check_axes=False)[0]
    (distances,), (indices,) = model.kneighbors(_as_input(model, series))
    # A model on a cluster fetches its series from the workers.
    fetch = getattr(model, "_training_series", None) or model._searcher.series.__getitem__
    neighbours = [fetch(int(index)) for index in indices]
    own, names = names_of_one(given, len(series)), model._names
    ax = get_axes(ax)

    shifts = stack_channels(ax, [series, *neighbours], names if names.channels else own)
    draw_series(
        ax, series + shifts, shorten(own.case(0, "query")), weight=1.2, color="black", zorder=3
    )
    for rank, neighbour in enumerate(neighbours[:_MAX_NAMED]):
        name = shorten(names.case(indices[rank], f"#{indices[rank]}"))
        label = f"{name}{_describe_target(model, indices[rank])} at {distances[rank]:.3g}"
        depth = 2 - rank / _MAX_NAMED
        draw_series(ax, neighbour + shifts, label, weight=0.7, color=f"C{rank}", zorder=depth)
    others = neighbours[_MAX_NAMED:]
    for rank, neighbour in enumerate(others):
        note = None if rank else f"{len(others)} more, up to {distances[-1]:.3g}"
        draw_series(ax, neighbour + shifts, note, weight=0.5, color="0.8", zorder=1)
    ax.set_title(f"Nearest neighbours under {describe(model.metric_, changed_only=True)}")
    widths = [len(label) for label in ax.get_legend_handles_labels()[1]]
    n_columns = min(max(_LEGEND_WIDTH // max(widths), 1), 3)
    add_legend(ax, n_columns, -(-len(widths) // n_columns))
    return ax


def _as_input(estimator: Any, query: Any) -> Any:
    """Return a collection of one series, under the column names that `estimator` expects."""
    names = getattr(estimator, "feature_names_in_", None)
    channels = np.atleast_2d(query)
    if names is None:
        return [channels[0] if len(channels) == 1 else channels]
    import pandas as pd

    if channels.shape == (1, len(names)):
        return pd.DataFrame(channels, columns=names)
    if len(channels) != len(names):
        raise ValueError(
            f"query has shape {np.shape(query)}, but {type(estimator).__name__} was fitted on a "
            f"frame of {len(names)} columns. Give it a time step, or a channel, for each."
        )
    return pd.DataFrame({name: [row] for name, row in zip(names, channels, strict=True)})


def _describe_target(model: Any, index: int) -> str:
    if not hasattr(model, "_y"):
        return ""
    targets = np.atleast_1d(model._y[index])
    if not hasattr(model, "classes_"):
        return f" ({', '.join(f'{target:.3g}' for target in targets)})"
    classes = model.classes_ if isinstance(model.classes_, list) else [model.classes_]
    labels = ", ".join(str(names[code]) for names, code in zip(classes, targets, strict=True))
    return f" ({labels})"
