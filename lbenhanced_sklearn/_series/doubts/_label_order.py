"""Channels and time steps are matched by position: warn where their labels disagree with that."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..._utils import warn_once
from ..labels import (
    as_times,
    column_labels,
    dimensions_as_read,
    excerpt,
    labels_along,
    time_dimension,
)


def axis_labels(data: Any, n_channels: int) -> Sequence[str]:
    """Return the labels of the channels in `data`, or of the time steps if it has one channel.

    `data` is a series or a collection that has been read. The first series speaks for a list.
    """
    if isinstance(data, (list, tuple)):
        data = data[0]
    if hasattr(type(data), "columns"):
        return [str(label) for label in column_labels(data)]
    dims = dimensions_as_read(data)
    place = 2 if n_channels > 1 else 1
    if len(dims) < place or (labels := labels_along(data, dims[-place])) is None:
        return ()
    # Times out of order have a warning of their own.
    if dims[-place] == time_dimension(data) and as_times(labels[:100]) is not None:
        return ()
    return [str(label) for label in labels]


def warn_if_sides_differ(a: Any, b: Any, names: tuple[str, str], n_channels: int) -> None:
    """Warn if the two sides of a distance label the same things in different orders."""
    if labels := axis_labels(a, n_channels):
        warn_if_reordered(labels, axis_labels(b, n_channels), names, n_channels)


def warn_if_series_differ(items: Sequence[Any], name: str, n_channels: int) -> None:
    """Warn if the series of a list label the same things in different orders."""
    if labels := axis_labels(items[0], n_channels):
        for case, item in enumerate(items):
            names = f"Series 0 of {name}", f"series {case}"
            warn_if_reordered(labels, axis_labels(item, n_channels), names, n_channels)


def warn_if_reordered(
    first: Sequence[str], second: Sequence[str], names: tuple[str, str], n_channels: int
) -> None:
    """Warn if the labels that both have come in different orders."""
    shared = set(first) & set(second)
    one, other = ([label for label in side if label in shared] for side in (first, second))
    if one == other or sorted(one) != sorted(other):
        return
    start = next(place for place, label in enumerate(one) if label != other[place])
    warn_once(
        "label order",
        f"{names[0]} has the {'channels' if n_channels > 1 else 'time steps'} "
        f"{excerpt(one, start)}, but {names[1]} has them in the order {excerpt(other, start)}. "
        "They are matched by position, not by label. To match the labels, put both in one order, "
        "with frame[columns] or xarray's .sel. If the positions are right, drop the labels or "
        "make them alike.",
    )
