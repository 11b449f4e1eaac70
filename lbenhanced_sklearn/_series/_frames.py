"""Read pandas objects: wide, nested (cells are series) and long ((case, time) index).

This module imports pandas, so it is itself imported only when a frame arrives.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._arrays import check_not_empty, read_array, read_list, refuse_one_dimension
from ._checks import check_length
from ._collection import Collection
from ._long_index import read_long_index
from ._numbers import REAL_KINDS, holds_series
from ._source import Source, describe_case
from ._tables import columns_to_real, to_pandas
from .doubts import doubt_rows, warn_of_stored_index, warn_of_wide


def read_frame(X: Any, name: str) -> Source:
    """Read a pandas Series or DataFrame, or another library's data frame."""
    if isinstance(X, pd.Series):
        return _read_pandas_series(X, name)
    frame = to_pandas(X)
    check_not_empty(frame.shape, name)
    dtypes = frame.dtypes.tolist()
    if any(
        dtype.kind == "O" and holds_series(np.asarray(frame.iloc[:, column]))
        for column, dtype in enumerate(dtypes)
    ):
        source = _read_nested(frame, name)
    elif frame.index.nlevels > 1:
        source = _read_long(frame, name)
        source.warn_of_doubt = lambda: warn_of_stored_index(frame, name)
    else:
        return _read_wide(X, frame, name)
    if source.stored.n_channels == len(dtypes):
        source.channel_names = tuple(map(str, frame.columns))
    return replace(source, n_columns=len(dtypes))


def _read_pandas_series(X: pd.Series, name: str) -> Source:
    if X.index.nlevels == 1 and len(X) and not holds_series(np.asarray(X)):
        refuse_one_dimension(name)
    source = read_frame(X.to_frame(), name)
    return replace(
        source,
        restore=lambda new: source.restore(new).iloc[:, 0].rename(X.name),
        reshape=lambda new: source.reshape(new).iloc[:, 0].rename(X.name),
        channel_names=None,
    )


def _read_wide(X: Any, frame: pd.DataFrame, name: str) -> Source:
    if frame.columns.nlevels > 1:
        raise ValueError(
            f"{name} has {frame.columns.nlevels} levels of column labels, so its columns are not "
            "simply time steps. Stack the time level into a (case, time) index, or pass an array "
            "of shape (cases, channels, time)."
        )
    check_length(frame.shape[1], name)
    try:
        numbers = _to_numbers(frame, name)
    except ValueError as error:
        if doubt := doubt_rows(frame, name):
            raise ValueError(f"{error} {doubt}") from None
        raise

    def warn_of_doubt() -> None:
        warn_of_wide(frame, name)
        warn_of_stored_index(X if hasattr(type(X), "schema") else frame, name)

    return replace(read_array(numbers, name), case_labels=frame.index, warn_of_doubt=warn_of_doubt)


def _read_nested(frame: pd.DataFrame, name: str) -> Source:
    columns = [np.asarray(column) for _, column in frame.items()]
    for label, cells in zip(frame.columns, columns, strict=True):
        if not holds_series(cells):
            raise ValueError(
                f"Column {label!r} of {name} holds single values, but other columns hold a series "
                "in each cell. Drop it: every column is read as a channel."
            )
    is_one_column = len(columns) == 1
    cases = list(columns[0]) if is_one_column else list(zip(*columns, strict=True))
    source = read_list(cases, name, frame.index)

    def nest(cases: Any, *, keep_index: bool) -> pd.DataFrame:
        cells = np.empty(frame.shape, dtype=object)
        for case, series in enumerate(cases):
            for column, values in enumerate([series] if is_one_column else series):
                old = columns[column][case]
                if isinstance(old, pd.Series):
                    values = pd.Series(values, old.index if keep_index else None, name=old.name)
                cells[case, column] = values
        return pd.DataFrame(cells, index=frame.index, columns=frame.columns)

    return replace(
        source,
        restore=lambda new: nest(source.restore(new), keep_index=True),
        reshape=lambda new: nest(source.reshape(new), keep_index=False),
    )


def _read_long(frame: pd.DataFrame, name: str) -> Source:
    labels, lengths, order = read_long_index(frame.index, name)
    longest = int(lengths.argmax())
    check_length(int(lengths[longest]), describe_case(name, longest, labels))
    numbers = _to_numbers(frame, name)
    n_rows, n_channels = numbers.shape

    # Where each row's first channel goes in the flat layout, and how far on its next one is.
    first_rows = np.cumsum(lengths) - lengths
    targets, strides = np.empty((2, n_rows), dtype=np.int64)
    targets[order] = np.arange(n_rows) + np.repeat(first_rows * (n_channels - 1), lengths)
    strides[order] = np.repeat(lengths, lengths)
    values = np.empty(numbers.size)
    with np.errstate(over="ignore"):
        for channel in range(n_channels):
            values[targets + channel * strides] = numbers[:, channel]

    def restore(new: NDArray[np.float64]) -> pd.DataFrame:
        rows = np.column_stack([new[targets + channel * strides] for channel in range(n_channels)])
        return pd.DataFrame(rows, index=frame.index, columns=frame.columns)

    def reshape(new: NDArray[np.float64]) -> pd.DataFrame:
        index = pd.MultiIndex.from_product([labels, range(new.shape[2])], names=frame.index.names)
        rows = new.transpose(0, 2, 1).reshape(-1, n_channels)
        return pd.DataFrame(rows, index=index, columns=frame.columns)

    stored = Collection(values, lengths, n_channels)
    return Source(stored, name, restore, reshape, case_labels=labels)


def _to_numbers(frame: pd.DataFrame, name: str) -> NDArray[Any]:
    """Return the cells as a real 2-D array, and refuse other columns by name."""
    dtypes = set(frame.dtypes)
    if all(isinstance(dtype, np.dtype) and dtype.kind in REAL_KINDS for dtype in dtypes):
        return frame.to_numpy(dtype=None if len(dtypes) == 1 else np.float64)
    with np.errstate(over="ignore"):
        return np.array(columns_to_real(frame, name), dtype=np.float64).T
