"""The columns of a long table by name, whichever library holds them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from ..._series import column_labels, is_frame

# An error lists no more of the table's columns than this.
_MAX_LISTED = 20


class LongTable:
    """A data frame whose columns, and named index levels, are fetched as pandas Series."""

    def __init__(self, table: Any) -> None:
        if isinstance(table, pd.Series):
            table = table.to_frame()
        if not is_frame(table):
            raise TypeError(
                f"table must be a data frame; got {type(table).__name__}. Read a file with "
                "pandas.read_csv, wrap other data in pandas.DataFrame, or collect a lazy frame."
            )
        if len(table) == 0:
            raise ValueError("table is empty. It needs a row for each time point of each case.")
        self.frame = table
        self._columns = column_labels(table)
        names = table.index.names if isinstance(table, pd.DataFrame) else []
        self._levels = [name for name in names if name is not None and name not in self._columns]

    def find(self, name: Any, role: str) -> Hashable:
        """Return `name`, which the parameter `role` gave, if exactly one column has it."""
        if not pd.api.types.is_hashable(name):
            raise TypeError(
                f"{role} must be the label of one column; got a {type(name).__name__}. Put the "
                "values in a column of table, and pass its label."
            )
        known = [*self._columns, *self._levels]
        count = known.count(name)
        if count == 0:
            more = ", ..." if len(known) > _MAX_LISTED else ""
            raise ValueError(
                f"{role} names the column {name!r}, which table does not have. Choose from "
                f"{', '.join(map(repr, known[:_MAX_LISTED]))}{more}."
            )
        if count > 1:
            raise ValueError(
                f"table has {count} columns labelled {name!r}, so {role} is ambiguous. Rename or "
                "drop all but one."
            )
        return name

    def find_all(self, names: Any, role: str) -> list[Hashable]:
        """Return one name, or several, as a list."""
        is_one = isinstance(names, (str, bytes, pd.Series)) or not isinstance(names, Iterable)
        if is_one or (isinstance(names, tuple) and names in self._columns):
            return [self.find(names, role)]
        if isinstance(names, (set, frozenset)):
            raise TypeError(f"{role} is a set, which has no order. Pass a list.")
        found = [self.find(name, role) for name in names]
        if not found or len(set(found)) < len(found):
            raise ValueError(f"{role} must name at least one column, and none twice; got {found}.")
        return found

    def all_but(self, taken: list[Hashable]) -> list[Hashable]:
        """Return the other columns, as channels."""
        rest = [self.find(name, "channels") for name in self._columns if name not in taken]
        if not rest:
            raise ValueError(
                f"table has no column left for the channels, beside {taken}. It needs at least "
                "one column of measurements."
            )
        return rest

    def __getitem__(self, name: Hashable) -> pd.Series:
        column = self._fetch(name)
        # pandas has no Index of half precision.
        return column.astype(np.float32) if column.dtype == np.float16 else column

    def _fetch(self, name: Hashable) -> pd.Series:
        if name in self._levels:
            index = self.frame.index
            return pd.Series(index.get_level_values(index.names.index(name)), copy=False)
        if isinstance(self.frame, pd.DataFrame):
            return self.frame.iloc[:, self._columns.index(name)]
        column = self.frame[name]
        # polars converts through pyarrow, if that is installed.
        with suppress(AttributeError, ImportError):
            return column.to_pandas()
        if (categories := getattr(column.dtype, "categories", None)) is not None:
            with suppress(TypeError):
                return pd.Series(pd.Categorical(np.asarray(column), list(categories), True))
        return pd.Series(np.asarray(column), copy=False)
