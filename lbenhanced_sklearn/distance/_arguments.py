"""Reading the two sides of a distance."""

from __future__ import annotations

from typing import Any

from .._parameters import Window, resolve_window
from .._series import Collection, as_collection, as_series


def read_pair(a: Any, b: Any, window: Window) -> tuple[Collection, Collection, int | None]:
    """Return two series, and the radius in cells."""
    return _match(as_series(a, name="a"), as_series(b, name="b"), window, "a", "b")


def read_sets(X: Any, Y: Any, window: Window) -> tuple[Collection, Collection, int | None]:
    """Return two collections, which are one object if `Y` is None, and the radius in cells."""
    rows = as_collection(X, name="X")
    return _match(rows, rows if Y is None else as_collection(Y, name="Y"), window, "X", "Y")


def _match(
    first: Collection, second: Collection, window: Window, first_name: str, second_name: str
) -> tuple[Collection, Collection, int | None]:
    if first.n_channels != second.n_channels:
        raise ValueError(
            f"{first_name} has {first.n_channels} channel(s), but {second_name} has "
            f"{second.n_channels}. A series with channels has the shape (channels, time)."
        )
    return first, second, resolve_window(window, max(first.max_length, second.max_length))
