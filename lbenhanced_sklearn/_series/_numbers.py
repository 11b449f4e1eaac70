"""Turn array-likes into real numbers, and refuse what NumPy would convert by guesswork."""

from __future__ import annotations

import datetime
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ._axes import time_last
from ._checks import check_length

REAL_KINDS = frozenset("biuf")

_TEXT = (str, bytes, bytearray)
_TIMES = (datetime.date, datetime.time, datetime.timedelta, np.datetime64, np.timedelta64)


def is_series_type(kind: type) -> bool:
    """Tell whether objects of this type hold a run of values, as opposed to being one value."""
    if issubclass(kind, (*_TEXT, Mapping, np.generic, type(np.ma.masked))):
        return False
    return hasattr(kind, "__array__") or (hasattr(kind, "__len__") and hasattr(kind, "__getitem__"))


def holds_series(array: NDArray[Any]) -> bool:
    """Tell whether an array has cells that are themselves series."""
    return array.dtype == object and any(map(is_series_type, set(map(type, array.flat))))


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
        array = np.asarray(data)
    except ValueError as error:
        raise ValueError(f"{subject} cannot be read as an array: {error}") from error
    if isinstance(data, np.ma.MaskedArray) and data.dtype.names is None and data.mask.any():
        if array.dtype == object:
            return np.where(data.mask, np.nan, array)
        return np.where(data.mask, np.nan, to_real(array, subject))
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
    kinds = set(map(type, array.flat))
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


def to_flat_float64(array: NDArray[Any]) -> NDArray[np.float64]:
    """Flatten a real array to the engine's layout, with at most one copy."""
    if array.dtype == np.float64 and array.flags.c_contiguous and array.flags.aligned:
        return array.ravel()
    # A long double beyond float64 becomes an infinity, which is then refused by name.
    with np.errstate(over="ignore"):
        return array.astype(np.float64, order="C").ravel()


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
