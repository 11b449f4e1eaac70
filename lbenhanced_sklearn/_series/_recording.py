"""Reading a query, and a recording that may be larger than memory."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .._utils import MAX_MAGNITUDE
from ._arrays import check_same_shape, read_single
from ._blocks import Blocks
from ._checks import SEVERAL_HINT, SWAP_HINT, all_in_range, refuse_magnitude
from ._collection import Collection
from ._numbers import is_engine_ready, is_series_type, time_last, to_array, to_real
from ._read import validate
from ._tables import column_to_real, columns_to_real, to_pandas
from .doubts import (
    warn_if_sides_differ,
    warn_if_swapped,
    warn_of_recording,
    warn_of_row_order,
    warn_of_stored_index,
)
from .labels import column_labels, excerpt, is_frame, is_pandas


@dataclass(frozen=True)
class Recording:
    """A recording whose values have been neither loaded nor judged.

    Attributes
    ----------
    parts : sequence of array-like
        One array of (channels, time), or a 1-D one for each channel.
    labels : pandas.Index or None
        What pandas calls each time step.
    channel_names : tuple of str or None
        The column labels of a data frame.
    """

    parts: Sequence[Any]
    n_channels: int
    length: int
    labels: Any = None
    channel_names: tuple[str, ...] | None = None

    def read(self, start: int, stop: int) -> NDArray[np.float64]:
        """Return checked (channels, time) values, with NaN for positions outside the recording."""
        first, last = max(start, 0), min(stop, self.length)
        if self.n_channels == 1 and (first, last) == (start, stop):
            array = self.parts[0]
            is_plain = (
                type(array) is np.ndarray and is_engine_ready(array) and array.flags.writeable
            )
            if is_plain and all_in_range(view := array.reshape(1, -1)[:, start:stop]):
                return view
        piece = np.empty((self.n_channels, stop - start))
        piece[:, : first - start] = piece[:, last - start :] = np.nan
        inside = piece[:, first - start : last - start]
        # A long double beyond float64 becomes an infinity, and a signalling NaN is a gap like any.
        with np.errstate(all="ignore"):
            for channel, part in enumerate(self.parts):
                is_flat = len(part.shape) == 1
                run = part[first:last] if is_flat else part[:, first:last]
                values = to_real(to_array(run, "recording", any_length=True), "recording")
                inside[channel if is_flat else ...] = values
            if not all_in_range(piece):
                self._check_magnitude(piece, start)
        return piece

    def _check_magnitude(self, piece: NDArray[np.float64], start: int) -> None:
        beyond = (piece < -MAX_MAGNITUDE) | (piece > MAX_MAGNITUDE)
        if not beyond.any():
            return
        step, channel = np.argwhere(beyond.T)[0].tolist()
        place = f"time step {start + step}"
        if self.n_channels > 1:
            place += f" of channel {(self.channel_names or range(self.n_channels))[channel]!r}"
        refuse_magnitude("recording", place, float(piece[channel, step]), MAX_MAGNITUDE)


def read_both(query: Any, recording: Any) -> tuple[Collection, Recording]:
    """Check all that can be checked without reading the recording's values."""
    series, source = _read_query(query), _open(recording)
    _check_same_columns(query, recording)
    warn_if_swapped(recording, "recording", source.n_channels, source.length, is_single=True)
    if series.n_channels != source.n_channels:
        # Where the counts agree, the recording vouches for a query with more channels than steps.
        warn_if_swapped(query, "query", series.n_channels, series.max_length, is_single=True)
        raise ValueError(
            f"query has {series.n_channels} channel(s), but recording has {source.n_channels}. An "
            "array with channels has the shape (channels, time), and a data frame has a column for "
            f"each. {SWAP_HINT} {SEVERAL_HINT}"
        )
    if series.max_length > source.length:
        raise ValueError(
            f"query has {series.max_length:,} time steps, and is longer than recording, which has "
            f"{source.length:,}. Pass the query first, and the recording second."
        )
    if series.n_channels > 1:
        warn_if_sides_differ(query, recording, ("query", "recording"), series.n_channels)
    return series, source


def _read_query(query: Any) -> Collection:
    source = read_single(_read_columns(query, "query") if _is_table(query) else query, "query")
    source.channel_names = _channel_names(query)
    return validate(source)


def _open(data: Any) -> Recording:
    labels = None
    if _is_table(data):
        parts, is_one_array = _read_columns(data, "recording"), False
        labels = data.index if is_pandas(data) else None
    else:
        is_one_array = not (
            isinstance(data, (list, tuple)) and data and is_series_type(type(data[0]))
        )
        parts = [_open_array(part) for part in ([data] if is_one_array else data)]
        check_same_shape(parts, "recording", f" {SEVERAL_HINT}")
    shape = tuple(parts[0].shape) if is_one_array else (len(parts), *parts[0].shape)
    if len(shape) not in (1, 2):
        raise ValueError(
            f"recording must have shape (time,) or (channels, time); got {shape}. {SEVERAL_HINT}"
        )
    if 0 in shape:
        raise ValueError(f"recording is empty: it has shape {shape}. It needs at least one value.")
    n_channels = shape[0] if len(shape) == 2 else 1
    return Recording(parts, n_channels, shape[-1], labels, _channel_names(data))


def _open_array(data: Any) -> Any:
    """Return what NumPy can slice. Memory maps, and arrays of Dask, Zarr or HDF5, stay unread."""
    if _is_table(data):  # An item of a list.
        columns = _read_columns(data, "recording")
        return columns[0] if _channel_names(data) is None else np.array(columns)
    if hasattr(type(data), "variable"):  # Of xarray, whose labels would slow each slice.
        data = time_last(data, "recording").variable
        data = data.data if data.chunks else data
    is_array = isinstance(getattr(data, "dtype", None), np.dtype) and hasattr(data, "__getitem__")
    if not is_array or sparse.issparse(data) or getattr(data, "shape", ()) == ():
        return to_real(to_array(data, "recording", any_length=True), "recording")
    return Blocks(data) if hasattr(data, "numblocks") else data


def _is_table(data: Any) -> bool:
    """Tell whether `data` has a row for each time point, or is a lazy frame or Series."""
    return is_pandas(data) or any(
        hasattr(type(data), name) for name in ("columns", "map_partitions")
    )


def _channel_names(data: Any) -> tuple[str, ...] | None:
    return tuple(map(str, column_labels(data))) if is_frame(data) else None


def _read_columns(table: Any, name: str) -> list[NDArray[Any]]:
    if hasattr(type(table), "map_partitions") or not (is_pandas(table) or is_frame(table)):
        raise TypeError(
            f"{name} is a {type(table).__name__} that does not hold its values. Load it first, as "
            "with .compute() or .collect(), or pass a memory map or a Dask array."
        )
    if not is_frame(table):
        columns = [column_to_real(table, name)]
    elif columns := columns_to_real(to_pandas(table), name):
        warn_of_stored_index(table, name)
        if name == "recording":  # A query has the same columns, and may well be short.
            warn_of_recording(table, columns)
    else:
        raise ValueError(f"{name} has no columns. It needs one for each channel.")
    if is_pandas(table):
        warn_of_row_order(table.index, name)
    return columns


def _check_same_columns(query: Any, recording: Any) -> None:
    if not (is_frame(query) and is_frame(recording)):
        return
    labels, other = column_labels(query), column_labels(recording)
    if labels != other:
        pairs = enumerate(zip(labels, other, strict=False))
        first = next((place for place, (a, b) in pairs if a != b), min(len(labels), len(other)))
        start = max(first - 4, 0)
        raise ValueError(
            f"query has the columns {excerpt(labels, start)}, but recording has "
            f"{excerpt(other, start)}. They must match, in order: select them with "
            "query[recording.columns] or recording[query.columns]."
        )
