"""Reading single signals: whole, or in pieces from a recording that may be larger than memory."""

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
from ._checks import SEVERAL_HINT, SWAP_HINT, all_in_range, check_length, refuse_magnitude
from ._collection import Collection
from ._numbers import is_engine_ready, is_series_type, time_last, to_array, to_real
from ._read import validate
from ._source import Source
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
    name : str
        The argument's name, for messages.
    """

    parts: Sequence[Any]
    n_channels: int
    length: int
    labels: Any = None
    channel_names: tuple[str, ...] | None = None
    name: str = "recording"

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
                values = to_real(to_array(run, self.name, any_length=True), self.name)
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
        refuse_magnitude(self.name, place, float(piece[channel, step]), MAX_MAGNITUDE)


def read_both(query: Any, recording: Any) -> tuple[Collection, Recording]:
    """Check all that can be checked without reading the recording's values."""
    series, source = validate(_read_whole(query, "query")), open_recording(recording)
    shapes = (series.n_channels, series.max_length), (source.n_channels, source.length)
    _check_alike((query, recording), ("query", "recording"), *shapes)
    return series, source


def open_recordings(recording: Any, reference: Any) -> tuple[Recording, Recording | None]:
    """Open a recording, and any reference for it. Both are to be read whole."""
    first = open_recording(recording)
    check_length(first.length, "recording")
    if reference is None:
        warn_if_swapped(recording, "recording", first.n_channels, first.length, is_single=True)
        return first, None
    second = open_recording(reference, "reference")
    check_length(second.length, "reference")
    shapes = (first.n_channels, first.length), (second.n_channels, second.length)
    _check_alike((recording, reference), ("recording", "reference"), *shapes)
    return first, second


def read_signals(a: Any, b: Any) -> list[tuple[NDArray[np.float64], int]]:
    """Return two whole signals as (channels, time), each with its length before padding was cut."""
    sources = _read_whole(a, "a"), _read_whole(b, "b", is_long=True)
    first, second = map(validate, sources)
    _check_alike((a, b), ("a", "b"), *((x.n_channels, x.max_length) for x in (first, second)))
    return [(first[0], sources[0].stored.max_length), (second[0], sources[1].stored.max_length)]


def _read_whole(data: Any, name: str, *, is_long: bool = False) -> Source:
    source = read_single(_read_columns(data, name, is_long) if _is_table(data) else data, name)
    source.channel_names = _channel_names(data)
    return source


def open_recording(data: Any, name: str = "recording") -> Recording:
    labels = None
    if _is_table(data):
        parts, is_one_array = _read_columns(data, name, name == "recording"), False
        labels = data.index if is_pandas(data) else None
    else:
        is_one_array = not (
            isinstance(data, (list, tuple)) and data and is_series_type(type(data[0]))
        )
        parts = [open_array(part, name) for part in ([data] if is_one_array else data)]
        check_same_shape(parts, name, f" {SEVERAL_HINT}")
    shape = tuple(parts[0].shape) if is_one_array else (len(parts), *parts[0].shape)
    if len(shape) not in (1, 2):
        raise ValueError(
            f"{name} must have shape (time,) or (channels, time); got {shape}. {SEVERAL_HINT}"
        )
    if 0 in shape:
        raise ValueError(f"{name} is empty: it has shape {shape}. It needs at least one value.")
    n_channels = shape[0] if len(shape) == 2 else 1
    return Recording(parts, n_channels, shape[-1], labels, _channel_names(data), name)


def open_array(data: Any, name: str) -> Any:
    """Return what NumPy can slice. Memory maps, and arrays of Dask, Zarr or HDF5, stay unread."""
    if _is_table(data):  # An item of a list.
        columns = _read_columns(data, name, name == "recording")
        return columns[0] if _channel_names(data) is None else np.array(columns)
    if hasattr(type(data), "variable"):  # Of xarray, whose labels would slow each slice.
        data = time_last(data, name).variable
        data = data.data if data.chunks else data
    is_array = isinstance(getattr(data, "dtype", None), np.dtype) and hasattr(data, "__getitem__")
    if not is_array or sparse.issparse(data) or getattr(data, "shape", ()) == ():
        return to_real(to_array(data, name, any_length=True), name)
    return Blocks(data, name) if hasattr(data, "numblocks") else data


def _check_alike(
    sides: tuple[Any, Any], names: tuple[str, str], first: tuple[int, int], second: tuple[int, int]
) -> None:
    """Compare two signals, which have these shapes of (channels, time)."""
    _check_same_columns(sides, names)
    warn_if_swapped(sides[1], names[1], *second, is_single=True)
    n_channels = second[0]
    if first[0] != n_channels:
        # Where the counts agree, the second vouches for a first with more channels than steps.
        warn_if_swapped(sides[0], names[0], *first, is_single=True)
        raise ValueError(
            f"{names[0]} has {first[0]} channel(s), but {names[1]} has {n_channels}. An "
            "array with channels has the shape (channels, time), and a data frame has a column for "
            f"each. {SWAP_HINT} {SEVERAL_HINT}"
        )
    if n_channels > 1:
        warn_if_sides_differ(*sides, names, n_channels)


def _is_table(data: Any) -> bool:
    """Tell whether `data` has a row for each time point, or is a lazy frame or Series."""
    return is_pandas(data) or any(
        hasattr(type(data), name) for name in ("columns", "map_partitions")
    )


def _channel_names(data: Any) -> tuple[str, ...] | None:
    return tuple(map(str, column_labels(data))) if is_frame(data) else None


def _read_columns(table: Any, name: str, is_long: bool) -> list[NDArray[Any]]:
    if hasattr(type(table), "map_partitions") or not (is_pandas(table) or is_frame(table)):
        raise TypeError(
            f"{name} is a {type(table).__name__} that does not hold its values. Load it first, as "
            "with .compute() or .collect(), or pass a memory map or a Dask array."
        )
    if not is_frame(table):
        columns = [column_to_real(table, name)]
    elif columns := columns_to_real(to_pandas(table), name):
        warn_of_stored_index(table, name)
        if is_long:  # A query has the same columns, and may well be short.
            warn_of_recording(table, columns, name)
    else:
        raise ValueError(f"{name} has no columns. It needs one for each channel.")
    if is_pandas(table):
        warn_of_row_order(table.index, name)
    return columns


def _check_same_columns(sides: tuple[Any, Any], names: tuple[str, str]) -> None:
    if not (is_frame(sides[0]) and is_frame(sides[1])):
        return
    (labels, other), (one, two) = map(column_labels, sides), names
    if labels != other:
        pairs = enumerate(zip(labels, other, strict=False))
        first = next((place for place, (a, b) in pairs if a != b), min(len(labels), len(other)))
        start = max(first - 4, 0)
        raise ValueError(
            f"{one} has the columns {excerpt(labels, start)}, but {two} has "
            f"{excerpt(other, start)}. They must match, in order: select them with "
            f"{one}[{two}.columns] or {two}[{one}.columns]."
        )
