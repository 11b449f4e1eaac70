"""Turn array-likes into real numbers, and refuse what NumPy would convert by guesswork."""

from __future__ import annotations

import datetime
import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ._checks import check_length
from .doubts import warn_of_dimension_order
from .labels import dimensions_as_read, is_pandas

REAL_KINDS = frozenset("biuf")

_MASKED = type(np.ma.masked)
_TEXT = (str, bytes, bytearray)
_TIMES = (datetime.date, datetime.time, datetime.timedelta, np.datetime64, np.timedelta64)


def is_series_type(kind: type) -> bool:
    """Tell whether objects of this type hold a run of values, as opposed to being one value."""
    if issubclass(kind, (*_TEXT, Mapping, np.generic, _MASKED)):
        return False
    return hasattr(kind, "__array__") or (hasattr(kind, "__len__") and hasattr(kind, "__getitem__"))


def holds_series(array: NDArray[Any]) -> bool:
    """Tell whether an array has cells that are themselves series."""
    return array.dtype == object and any(map(is_series_type, _types_in(array.flat)))


def time_last(data: Any, subject: str) -> Any:
    """Move the time dimension of an xarray to the end, and return anything else as it is."""
    if not (dims := dimensions_as_read(data)):
        return data
    warn_of_dimension_order(data, subject)
    return data if tuple(dims) == data.dims else data.transpose(*dims)


def has_masked(data: Any) -> bool:
    """Tell whether labels or weights have a missing entry that np.asarray would make a value."""
    if isinstance(data, (list, tuple)):
        return any(np.ma.is_masked(entry) for entry in data)
    has_nulls = hasattr(type(data), "is_valid") and data.null_count > 0  # Of Arrow.
    return has_nulls or np.ma.is_masked(_load(data))


def _load(data: Any) -> NDArray[Any]:
    """Convert as np.asarray does, but keep what it would lose: a mask, and Arrow's nulls."""
    if type(data) is np.ndarray:
        return data
    if dimensions_as_read(data):
        data = data.data
    if hasattr(type(data), "__dask_graph__"):
        data = data.compute()
    if hasattr(type(data), "dictionary_encode") and hasattr(data.type, "index_type"):
        # Arrow would convert the nulls of a dictionary to one of its values.
        data = data.cast(data.type.value_type)
    if isinstance(data, (list, tuple)) and _MASKED in _types_in(data):
        mask = [value is np.ma.masked for value in data]
        return np.ma.array([0 if value is np.ma.masked else value for value in data], mask=mask)
    array = np.asanyarray(data.array if is_pandas(data) and data.ndim == 1 else data)
    return array if isinstance(array, np.ma.MaskedArray) else np.asarray(array)


def to_array(data: Any, subject: str, *, any_length: bool = False) -> NDArray[Any]:
    """Return `data` as a plain array of any dtype, with masked values as NaN.

    `subject` names the data at the start of a message. Time comes out as the last axis. Unless
    `any_length`, it is measured first: a lazy or broadcast array can be far larger than memory.
    """
    if sparse.issparse(data):
        raise TypeError(
            f"{subject} is sparse, but dense data is required. Convert it with .toarray()."
        )
    if not is_series_type(type(data)) and not np.isscalar(data):
        raise TypeError(
            f"{subject} must be an array, a list or a pandas object; got {type(data).__name__}. "
            "Put the values of a mapping or an iterator in a list first."
        )
    data = time_last(data, subject)
    shape = (len(data),) if isinstance(data, (list, tuple, range)) else getattr(data, "shape", None)
    if shape and not any_length:
        check_length(shape[-1], subject)
    try:
        array = _load(data)
    except ValueError as error:
        raise ValueError(f"{subject} cannot be read as an array: {error}") from error
    if isinstance(array, np.ma.MaskedArray):
        mask, array = array.mask, np.asarray(array)
        if array.dtype.names is None and mask.any():
            values = array if array.dtype == object else to_real(array, subject)
            return np.where(mask, np.nan, values)
    return array


def to_real(array: NDArray[Any], subject: str) -> NDArray[Any]:
    """Return `array` with a boolean, integer or floating dtype. None and pandas.NA become NaN."""
    if array.dtype.kind in REAL_KINDS:
        return array
    if array.dtype != object:
        _refuse_lookalike(array.dtype.type, subject)
        raise ValueError(f"{subject} has dtype {array.dtype}, but series hold real numbers.")

    # Allocating first stops a huge broadcast array before the passes in Python do.
    numbers = np.empty(array.shape)
    kinds = _types_in(array.flat)
    for kind in sorted(kinds, key=str):
        _refuse_lookalike(kind, subject)
        if is_series_type(kind):
            raise ValueError(f"{subject} has a {kind.__name__} where a number is expected.")
    pandas = sys.modules.get("pandas")
    if pandas is not None and type(pandas.NA) in kinds:
        array = np.where(pandas.isna(array), np.nan, array)
    try:
        numbers[...] = array
    except OverflowError as error:
        raise ValueError(f"{subject} has a value too large for float64. Rescale it.") from error
    except TypeError as error:
        raise TypeError(f"{subject} has a value that is not a number: {error}") from error
    return numbers


def is_engine_ready(array: NDArray[Any]) -> bool:
    """Tell whether the kernels can read an array's memory as it is."""
    # Where a long double is a double, the dtypes are equal but their buffers' formats are not.
    dtype, flags = array.dtype, array.flags
    return dtype.type is np.float64 and dtype.isnative and flags.c_contiguous and flags.aligned


def to_flat_float64(array: NDArray[Any]) -> NDArray[np.float64]:
    """Flatten a real array to the engine's layout, with at most one copy."""
    if is_engine_ready(array):
        return array.ravel()
    # A long double beyond float64 becomes an infinity, which is then refused by name.
    with np.errstate(over="ignore"):
        return array.astype(np.float64, order="C").ravel()


def _types_in(values: Iterable[Any]) -> set[type]:
    # Unlike set(map(...)), a loop can be interrupted.
    return {type(value) for value in values}


def _refuse_lookalike(kind: type, subject: str) -> None:
    """Refuse the types that NumPy would cast to float although they are not real numbers."""
    if issubclass(kind, _TEXT):
        raise ValueError(
            f"{subject} holds text, but series hold real numbers. Drop the strings if they are "
            "labels, or convert them with .astype(float)."
        )
    if issubclass(kind, _TIMES):
        raise ValueError(
            f"{subject} holds dates or durations, but series hold real numbers. Drop them, or "
            "convert them to numbers in a unit of your choice."
        )
    if issubclass(kind, (complex, np.complexfloating)):
        raise ValueError(
            f"{subject} holds complex numbers. Complex data not supported: pass the real and "
            "imaginary parts as two channels."
        )
