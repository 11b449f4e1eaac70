"""What the caller's data calls its cases and its channels."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import datetime, time
from typing import Any

import numpy as np

from ._collection import Collection
from ._numbers import holds_series
from .labels import column_labels, dimensions_as_read, is_frame, is_pandas, labels_along


@dataclass(frozen=True, eq=False)
class Names:
    """The labels of some series. Either is None if the data had none, or only its positions.

    Attributes
    ----------
    cases : sequence or None
        They become text only when that is needed, since there may be millions.
    channels : tuple of str or None
    """

    cases: Any = None
    channels: tuple[str, ...] | None = None

    def case(self, index: int, otherwise: str) -> str:
        """Return one case's label as text."""
        return otherwise if self.cases is None else as_text(self.cases[index])

    def take(self, indices: Any) -> Names:
        """Keep the labels of these cases."""
        return self if self.cases is None else replace(self, cases=[self.cases[i] for i in indices])

    def to_plain(self) -> dict[str, Any]:
        """Return what a pickle holds of it."""
        cases = None if self.cases is None else list(map(as_text, self.cases))
        return {"cases": cases, "channels": self.channels}


def as_text(label: Any) -> str:
    """Write a label as a person would: a date without its midnight, and levels with commas."""
    if isinstance(label, tuple):
        return ", ".join(map(as_text, label))
    is_time = isinstance(label, datetime) and label == label  # NaT is not.
    return str(label.date() if is_time and label.time() == time() else label)


def case_labels(X: Any) -> Any:
    """Return a pandas Index of the cases in a collection that has been read, or None."""
    if is_pandas(X):
        cells = X.iloc[:1] if X.ndim == 1 else X.iloc[:1, 0]
        is_long = X.index.nlevels > 1 and not holds_series(np.asarray(cells))
        return X.index.unique(0) if is_long else X.index
    if dims := dimensions_as_read(X):
        return labels_along(X, dims[0])
    if isinstance(X, (list, tuple)) and all(_own_name(series) is not None for series in X):
        import pandas as pd

        return pd.Index([_own_name(series) for series in X])
    return None


def names_of(X: Any, series: Collection) -> Names:
    """Return the names in a collection, which has been read as `series`."""
    cases = case_labels(X)
    if cases is not None and _are_positions(cases):
        cases = None
    first = X[0] if isinstance(X, (list, tuple)) else X
    has_axis = first is not X or len(dimensions_as_read(X)) != 2
    return Names(cases, _channel_names(first, series.n_channels) if has_axis else None)


def names_of_one(series: Any, n_channels: int) -> Names:
    """Return the names in one series or recording."""
    name = _own_name(series)
    return Names(None if name is None else [name], _channel_names(series, n_channels))


def _own_name(series: Any) -> Any:
    """Return a pandas Series' name. An xarray has the labels that selected it, or its own name."""
    if dimensions_as_read(series):
        chosen = [label.to_numpy()[()] for label in series.coords.values() if label.ndim == 0]
        return tuple(chosen) if len(chosen) > 1 else chosen[0] if chosen else series.name
    return series.name if is_pandas(series) and series.ndim == 1 else None


def _channel_names(data: Any, n_channels: int) -> tuple[str, ...] | None:
    labels: Any = None
    if is_frame(data):
        labels = column_labels(data)
    elif len(dims := dimensions_as_read(data)) > 1:
        labels = labels_along(data, dims[-2])
    elif isinstance(data, (list, tuple)) and len(data) == n_channels:
        labels = case_labels(data)
    if labels is None or len(labels) != n_channels or _are_positions(labels):
        return None
    return tuple(map(as_text, labels))


def _are_positions(labels: Any) -> bool:
    if not isinstance(labels[0], (int, np.integer)):
        return False
    array = np.asarray(labels)
    return array.dtype.kind in "iu" and np.array_equal(array, np.arange(len(array)))
