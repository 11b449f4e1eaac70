"""Read arrays and lists."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from ._checks import SEVERAL_HINT, SWAP_HINT, check_length
from ._collection import Collection
from ._numbers import REAL_KINDS, holds_series, is_series_type, to_array, to_flat_float64, to_real
from ._source import Source, describe_case, without_channel_axis
from .doubts import warn_if_series_differ, warn_of_dimensions
from .labels import BLOCK


def read_array(X: Any, name: str) -> Source:
    """Read (cases, time), (cases, channels, time), or an object array whose cells are series."""
    # The only axis of a 1-D array counts cases, so the limit on time steps does not apply.
    array = X if type(X) is np.ndarray and X.ndim == 1 else to_array(X, name)
    if array.ndim in (1, 2) and holds_series(array[:1]):
        return read_list(array.tolist(), name)
    if array.ndim == 1 and array.size:
        refuse_one_dimension(name)
    check_not_empty(array.shape, name)
    if array.ndim not in (2, 3):
        raise ValueError(
            f"{name} must have shape (cases, time) or (cases, channels, time); got {array.shape}."
        )
    warn_of_dimensions(X, name)
    shape = array.shape
    values = to_flat_float64(to_real(array, name))
    return Source(
        Collection.of_one_length(values, shape[0], shape[1] if len(shape) == 3 else 1, shape[-1]),
        name,
        restore=lambda new: new.reshape(shape),
        reshape=without_channel_axis if len(shape) == 2 else np.asarray,
        shared=np.may_share_memory(values, array),
        is_table=len(shape) == 2,
    )


def read_list(items: Sequence[Any], name: str, labels: Any = None) -> Source:
    """Read a sequence of series, each 1-D or (channels, time). `labels` are for messages."""
    check_not_empty((len(items),), name)
    if np.isscalar(items[0]) and all(np.isscalar(item) for item in items):
        to_real(np.asarray(items[0]), name)
        refuse_one_dimension(name)
    arrays = [np.array(item) if _is_plain_list(item) else item for item in items]
    for case, item in enumerate(arrays):
        if not _is_plain_series(item):
            arrays[case] = one_series(item, describe_case(name, case, labels))
    lengths = np.array([array.shape[-1] for array in arrays], dtype=np.int64)
    longest = int(lengths.argmax())
    check_length(int(lengths[longest]), describe_case(name, longest, labels))

    channels = [1 if array.ndim == 1 else len(array) for array in arrays]
    if len(set(channels)) > 1:
        odd = next(case for case, count in enumerate(channels) if count != channels[0])
        hint = SWAP_HINT
        if lengths.min() == lengths.max() and all(array.ndim == 2 for array in arrays):
            hint = (
                f"They have up to {max(channels)} channels of length {lengths[0]}, which looks "
                f"like (time, channels). If so, transpose each series: pass [series.T for series "
                f"in {name}]."
            )
        raise ValueError(
            f"{describe_case(name, odd, labels)} has {channels[odd]} channel(s), but series 0 has "
            f"{channels[0]}. Each series must be (channels, time), with the same channels. {hint}"
        )
    warn_if_series_differ(items, name, channels[0])
    stored = Collection(np.empty(int(lengths.sum()) * channels[0]), lengths, channels[0])
    with np.errstate(over="ignore"):
        for first in range(0, len(arrays), BLOCK):
            block = arrays[first : first + BLOCK]
            start, stop = stored.offsets[[first, first + len(block)]]
            np.concatenate(block, axis=None, out=stored.values[start:stop])

    def restore(new: NDArray[np.float64]) -> list[NDArray[np.float64]]:
        starts = stored.offsets.tolist()
        return [
            new[start : start + array.size].reshape(array.shape)
            for start, array in zip(starts, arrays, strict=False)
        ]

    is_flat = all(array.ndim == 1 for array in arrays)
    reshape: Any = without_channel_axis if is_flat else np.asarray
    return Source(stored, name, restore, reshape, case_labels=labels)


def read_single(a: Any, name: str) -> Source:
    """Read one series, 1-D or (channels, time)."""
    array = one_series(a, f"Series {name}", f" {SEVERAL_HINT}")
    values, length = to_flat_float64(array), array.shape[-1]
    return Source(
        Collection.of_one_length(values, 1, array.size // length, length),
        name,
        restore=lambda new: new.reshape(array.shape),
        shared=np.may_share_memory(values, array),
        is_single=True,
    )


def one_series(data: Any, subject: str, hint: str = "") -> NDArray[Any]:
    """Return one series as a real, non-empty array, 1-D or (channels, time)."""
    if hasattr(type(data), "columns"):
        raise TypeError(
            f"{subject} is a data frame, which does not say whether time runs along its rows or "
            "its columns. Pass an array of shape (channels, time): frame.to_numpy().T if each "
            "column is a channel."
        )
    if isinstance(data, (list, tuple)) and data and is_series_type(type(data[0])):
        # Channel by channel, since NumPy would drop the masks of arrays in a list.
        rows = [to_real(to_array(channel, subject), subject) for channel in data]
        check_same_shape(rows, subject, hint)
        array = np.array(rows)
    else:
        array = to_real(to_array(data, subject), subject)
    if array.ndim not in (1, 2):
        raise ValueError(
            f"{subject} must have shape (time,) or (channels, time); got {array.shape}.{hint}"
        )
    if array.size == 0:
        raise ValueError(f"{subject} is empty. A series needs at least one value.")
    return array


def check_not_empty(shape: tuple[int, ...], name: str) -> None:
    """Refuse a collection with an axis of size 0, in scikit-learn's words."""
    if 0 in shape:
        axis = shape.index(0)
        unit = "sample" if axis == 0 else "feature" if axis == len(shape) - 1 else "channel"
        raise ValueError(
            f"{name if axis == 0 else describe_case(name, 0)} is empty. Found array with "
            f"0 {unit}(s) (shape={shape}) while a minimum of 1 is required."
        )


def check_same_shape(rows: Sequence[Any], subject: str, hint: str) -> None:
    """Refuse channels that do not stack."""
    for channel, row in enumerate(rows):
        if row.shape != rows[0].shape:
            raise ValueError(
                f"{subject} has shape {row.shape} in channel {channel}, but {rows[0].shape} in "
                f"channel 0. All channels of a series must have one length.{hint}"
            )


def refuse_one_dimension(name: str) -> NoReturn:
    """Refuse one run of numbers where a collection is expected."""
    raise ValueError(
        f"Expected a collection of series for {name}, got a 1D array instead. Reshape your data "
        f"to (cases, time): pass [{name}] if it is a single series."
    )


def _is_plain_list(item: Any) -> bool:
    """Tell whether a list's item is itself a list of Python numbers."""
    return type(item) is list and {float, int}.issuperset(map(type, item))


def _is_plain_series(item: Any) -> bool:
    """Tell whether a list's item can be used as it is."""
    return (
        type(item) is np.ndarray
        and item.dtype.kind in REAL_KINDS
        and 1 <= item.ndim <= 2
        and item.size > 0
    )
