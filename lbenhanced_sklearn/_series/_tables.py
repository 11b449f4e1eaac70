"""The columns of any library's data frame, as real numbers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._numbers import to_array, to_real
from .labels import column_labels

if TYPE_CHECKING:
    import pandas as pd


def to_pandas(frame: Any) -> pd.DataFrame:
    """Convert column by column: as one array, polars would turn a date column into numbers."""
    import pandas as pd

    frame = frame.compute() if hasattr(type(frame), "map_partitions") else frame  # Of Dask.
    if isinstance(frame, pd.DataFrame):
        return frame
    columns: dict[Any, Any] = {}
    for label in column_labels(frame):
        cells = to_array(frame[label], f"Column {label!r}", any_length=True)
        # Unlike list(), a loop can be interrupted.
        columns[label] = np.fromiter((cell for cell in cells), object) if cells.ndim > 1 else cells
    return pd.DataFrame(columns, copy=False)


def column_to_real(column: pd.Series, subject: str) -> NDArray[Any]:
    """Return a column as a real array, with NaN where missing. Plain numbers are not copied."""
    dtype = column.dtype
    if dtype.name == "category":
        raise ValueError(
            f"{subject} is categorical, but series hold real numbers. Drop it if it holds "
            "labels, or convert it with .astype(float)."
        )
    if not isinstance(dtype, np.dtype) and dtype.kind in "iuf":
        return column.to_numpy(dtype=np.float64, na_value=np.nan)
    # NumPy would probe a Series for attributes, and pandas hash its whole index to answer.
    return to_real(np.asarray(column.array), subject)


def columns_to_real(frame: pd.DataFrame, name: str) -> list[NDArray[Any]]:
    """Return every column as a real array, and refuse the others by their labels."""
    return [column_to_real(cells, f"Column {label!r} of {name}") for label, cells in frame.items()]
