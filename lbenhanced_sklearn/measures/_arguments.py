"""Reading the two sides of a distance."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._series import (
    SEVERAL_HINT,
    SWAP_HINT,
    Collection,
    as_collection,
    as_series,
    count_series,
    warn_if_column,
    warn_if_sides_differ,
    warn_if_swapped,
)
from .._utils import Window, resolve_window
from ._matrix import check_matrix_size


def read_pair(a: Any, b: Any, window: Window) -> tuple[Collection, Collection, int | None]:
    """Return two series, and the radius in cells."""
    first = as_series(a, name="a", check_axes=False)
    second = as_series(b, name="b", check_axes=False)
    length = _match(first, second, "a", "b", f" {SEVERAL_HINT}")
    if first.n_channels > length:
        for data, name in ((a, "a"), (b, "b")):
            warn_if_swapped(data, name, first.n_channels, length, is_single=True)
    if type(a) is not np.ndarray:  # A short distance takes only microseconds.
        warn_if_sides_differ(a, b, ("a", "b"), first.n_channels)
    return first, second, resolve_window(window, length)


def read_sets(
    X: Any, Y: Any, window: Window, *, is_condensed: bool = False
) -> tuple[Collection, Collection, int | None]:
    """Return two collections, which are one object if `Y` is None, and the radius in cells."""
    check_matrix_size(
        count_series(X), count_series(X if Y is None else Y), is_condensed=is_condensed
    )
    first = as_collection(X, name="X", check_axes=False)
    second = first if Y is None else as_collection(Y, name="Y", check_axes=False)
    length = _match(first, second, "X", "Y")
    for data, series, name in ((X, first, "X"), (X if Y is None else Y, second, "Y")):
        warn_if_swapped(data, name, series.n_channels, length, is_single=False)
        if series.max_length == 1 < length:
            warn_if_column(data, name)
    if Y is not None and type(X) is not np.ndarray:
        warn_if_sides_differ(X, Y, ("X", "Y"), first.n_channels)
    return first, second, resolve_window(window, length)


def _match(
    first: Collection, second: Collection, first_name: str, second_name: str, hint: str = ""
) -> int:
    """Refuse sides with different channels, and return the longest length in either."""
    if first.n_channels != second.n_channels:
        raise ValueError(
            f"{first_name} has {first.n_channels} channel(s), but {second_name} has "
            f"{second.n_channels}. A series with channels has the shape (channels, time). "
            f"{SWAP_HINT}{hint}"
        )
    return max(first.max_length, second.max_length)
