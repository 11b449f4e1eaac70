"""Choose the reader for an input, and validate what it returns."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._utils import MAX_MAGNITUDE
from ._arrays import check_not_empty, read_array, read_list, read_single
from ._checks import MAX_LENGTH, all_in_range, check_magnitude
from ._collection import Collection
from ._numbers import is_engine_ready
from ._padding import strip_padding
from ._source import Source
from .doubts import warn_if_swapped, warn_of_row_order
from .labels import is_frame, is_pandas


def as_collection(
    X: Any, *, name: str = "X", copy: bool = False, check_axes: bool = True
) -> Collection:
    """Validate a collection of series in any accepted form.

    `name` is used in messages. With `copy`, the result shares no memory with `X`. A caller that
    judges the shape by other series passes ``check_axes=False``.
    """
    series = None if copy else read_plain(X)
    if series is None:
        source = read_source(X, name)
        source.warn_of_doubt()
        series = validate(source, copy=copy)
    if check_axes:
        warn_if_swapped(X, name, series.n_channels, series.max_length, is_single=False)
    return series


def as_series(a: Any, *, name: str = "a", check_axes: bool = True) -> Collection:
    """Validate one series, 1-D or (channels, time), as a collection of one."""
    series = read_plain(a[None]) if type(a) is np.ndarray else None
    if series is None:
        series = validate(read_single(a, name))
        if is_pandas(a) and a.index.nlevels == 1:
            warn_of_row_order(a.index, name)
    if check_axes:
        warn_if_swapped(a, name, series.n_channels, series.max_length, is_single=True)
    return series


def read_plain(X: Any) -> Collection | None:
    """Take the short way for a validated collection, or a float64 array that raises no question.

    A search for one query takes microseconds, and the general readers would take as long again.
    """
    if type(X) is not np.ndarray:
        return X if isinstance(X, Collection) else None
    shape = X.shape
    if len(shape) not in (2, 3) or X.size == 0 or shape[-1] > MAX_LENGTH or not is_engine_ready(X):
        return None
    values = X.ravel()
    if not all_in_range(values):
        return None
    return Collection.of_one_length(values, shape[0], shape[1] if X.ndim == 3 else 1, shape[-1])


def read_source(X: Any, name: str) -> Source:
    """Lay out any accepted collection, without judging its values."""
    if isinstance(X, Collection):
        check_not_empty((len(X),), name)
        return Source(
            X, name, lambda new: Collection(new, X.lengths.copy(), X.n_channels), shared=True
        )
    if isinstance(X, (list, tuple)):
        return read_list(X, name)
    if is_frame(X) or is_pandas(X):
        from ._frames import read_frame

        return read_frame(X, name)
    return read_array(X, name)


def validate(source: Source, *, copy: bool = False) -> Collection:
    """Return the series without padding, and refuse gaps, infinities and huge values."""
    series = source.stored
    if not all_in_range(series.values):
        check_magnitude(source, MAX_MAGNITUDE)
        series, _ = strip_padding(source, allow_gaps=False)
    if copy and source.shared and series is source.stored:
        return Collection(series.values.copy(), series.lengths.copy(), series.n_channels)
    return series


@dataclass(frozen=True, eq=False)
class Gappy:
    """Series for the preprocessors: NaN gaps and any finite magnitude are allowed.

    Attributes
    ----------
    series : Collection
        The series without their padding.
    source : Source
        The input they came from.
    kept : ndarray of bool or None
        Which stored values are not padding; None if all.
    """

    series: Collection
    source: Source
    kept: NDArray[np.bool_] | None

    @classmethod
    def of(cls, source: Source) -> Gappy:
        """Validate a source."""
        check_magnitude(source, sys.float_info.max)
        series, kept = strip_padding(source, allow_gaps=True)
        return cls(series, source, kept)

    def restore(self, values: NDArray[np.float64]) -> Any:
        """Put a replacement for ``series.values`` into the input's form, padding included."""
        if self.kept is None:
            return self.source.restore(values)
        padded = np.full(self.kept.shape, np.nan)
        padded[self.kept] = values
        return self.source.restore(padded)
