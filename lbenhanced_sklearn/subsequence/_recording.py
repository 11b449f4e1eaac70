"""Reading a query, and a recording that may be larger than memory."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._series import MAX_MAGNITUDE, SWAP_HINT, Collection, as_series, warn_if_swapped
from .._series._axes import time_last
from .._series._label_order import column_labels, warn_if_sides_differ
from .._series._numbers import REAL_KINDS, is_series_type, to_array, to_real
from .._warnings import warn_once


@dataclass(frozen=True)
class Recording:
    """Its `channels` are one array of (channels, time), or a list of 1-D ones, and can be sliced.

    `labels` is the index of a pandas object.
    """

    channels: Any
    n_channels: int
    length: int
    labels: Any = None

    def read(self, start: int, stop: int) -> NDArray[np.float64]:
        """Return checked (channels, time) values, with NaN for positions outside the recording."""
        first, last = max(start, 0), min(stop, self.length)
        piece = np.empty((self.n_channels, stop - start))
        piece[:, : first - start] = piece[:, last - start :] = np.nan
        inside = piece[:, first - start : last - start]
        # A long double beyond float64 becomes an infinity, which is then refused by name.
        with np.errstate(over="ignore"):
            if isinstance(self.channels, list):
                for row, channel in zip(inside, self.channels, strict=True):
                    row[:] = _to_numbers(channel[first:last])
            else:
                inside[:] = _to_numbers(self.channels[:, first:last])
        if max(-np.fmin.reduce(piece, None), np.fmax.reduce(piece, None)) > MAX_MAGNITUDE:
            channel, step = np.argwhere(np.abs(piece) > MAX_MAGNITUDE)[0]
            value = float(piece[channel, step])
            place = f"time step {start + step}" + f" of channel {channel}" * (self.n_channels > 1)
            raise ValueError(
                f"recording contains infinity, or a value too large for float64, at {place}. "
                "Replace it with a finite value, or with NaN for a gap."
                if np.isinf(value)
                else f"recording has the value {value!r} at {place}. Magnitudes above "
                f"{MAX_MAGNITUDE:g} are refused, because squared distances could overflow. Rescale "
                "the data."
            )
        return piece


def read_both(query: Any, recording: Any) -> tuple[Collection, Recording]:
    """Check all that can be checked without reading the recording's values."""
    source = _open(recording)
    given = query
    if _is_frame(query):
        _check_rows(query, "query")
        if _is_frame(recording) and column_labels(query) != column_labels(recording):
            raise ValueError(
                f"query has the columns {column_labels(query)}, but recording has "
                f"{column_labels(recording)}. They must match, in order: select them with "
                "query[recording.columns] or recording[query.columns]."
            )
        given = [_column(own) for own in _columns(query)]
    elif hasattr(query, "iloc"):
        _check_rows(query, "query")
    series = as_series(given, name="query", check_axes=False)
    warn_if_swapped(query, "query", series.n_channels, series.max_length, is_single=True)
    warn_if_swapped(recording, "recording", source.n_channels, source.length, is_single=True)
    if series.n_channels != source.n_channels:
        raise ValueError(
            f"query has {series.n_channels} channel(s), but recording has {source.n_channels}. An "
            "array with channels has the shape (channels, time), and a data frame has a column for "
            f"each. {SWAP_HINT}"
        )
    if series.max_length > source.length:
        raise ValueError(
            f"query has {series.max_length:,} time steps, and is longer than recording, which has "
            f"{source.length:,}. The query comes first."
        )
    if series.n_channels > 1:
        warn_if_sides_differ(query, recording, ("query", "recording"), series.n_channels)
    return series, source


def _open(data: Any) -> Recording:
    if hasattr(data, "iloc") or _is_frame(data):
        _check_rows(data, "recording")
        columns = [_column(own) for own in (_columns(data) if _is_frame(data) else [data])]
        if not columns:
            raise ValueError("recording has no columns. It needs one for each channel.")
        labels = data.index if hasattr(data, "iloc") else None
        return Recording(columns, len(columns), len(columns[0]), labels)
    data = time_last(data, "recording")
    data = data.variable if hasattr(type(data), "variable") else data
    # Memory maps, and arrays of Dask, Zarr or HDF5, stay where they are.
    if not isinstance(getattr(data, "dtype", None), np.dtype) or hasattr(data, "toarray"):
        data = _to_one_array(data)
    if len(data.shape) not in (1, 2) or 0 in data.shape:
        raise ValueError(
            f"recording must have the shape (time,) or (channels, time), and not be empty; got "
            f"{tuple(data.shape)}."
        )
    if len(data.shape) == 1:
        return Recording([data], 1, data.shape[0])
    return Recording(data, *data.shape)


def _to_one_array(data: Any) -> NDArray[Any]:
    if not isinstance(data, (list, tuple, range)):
        return to_array(data, "recording")
    if not data or not is_series_type(type(data[0])):
        return np.asarray(data)
    channels = [_to_numbers(own) for own in data]
    if len(shapes := {own.shape for own in channels}) > 1:
        raise ValueError(
            f"recording's channels must have one length; got the shapes {sorted(shapes)}. Pad the "
            "shorter ones with NaN."
        )
    return np.stack(channels)


def _to_numbers(values: Any) -> NDArray[Any]:
    numbers = to_real(np.asarray(values), "recording")
    return np.where(values.mask, np.nan, numbers) if np.ma.is_masked(values) else numbers


def _is_frame(data: Any) -> bool:
    return hasattr(type(data), "columns")


def _columns(frame: Any) -> list[Any]:
    if hasattr(frame, "iloc"):
        return [frame.iloc[:, place] for place in range(frame.shape[1])]
    return [frame[label] for label in column_labels(frame)]


def _column(column: Any) -> Any:
    """Return a column's values, with no copy if they are plain numbers."""
    if hasattr(column, "iloc") and column.dtype.kind in REAL_KINDS:
        is_plain = isinstance(column.dtype, np.dtype)
        return column.to_numpy() if is_plain else column.to_numpy(np.float64, na_value=np.nan)
    return to_real(np.asarray(column), f"The column {getattr(column, 'name', None)!r}")


def _check_rows(data: Any, name: str) -> None:
    """Warn of a pandas object whose rows may not be one run of time."""
    index = data.index if hasattr(data, "iloc") else None
    if index is None:
        return
    if index.nlevels > 1 and len(index.unique(0)) > 1:
        warn_once(
            "levels",
            f"{name} has an index of several levels, and its rows are read as one run of time. If "
            "the first level holds separate recordings, search each alone. Otherwise drop it.",
        )
    elif index.dtype.kind in "mM" and not index.is_monotonic_increasing:
        warn_once(
            "time order",
            f"{name} has times that are missing or not in rising order, and its rows are read as "
            "they are stored. To follow the times, use .sort_index().",
        )
