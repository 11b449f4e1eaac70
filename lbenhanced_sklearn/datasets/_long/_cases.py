"""The rows of a long table, grouped into cases and put in time order."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._series import (
    as_sortable,
    column_to_real,
    number_labels,
    rank_times,
    sort_rows,
    warn_of_guessed_channels,
)
from ._table import LongTable

Codes = NDArray[np.int64]


class Cases:
    """The case of every row, numbered in order of first appearance."""

    def __init__(self, table: LongTable, keys: list[Hashable]) -> None:
        self._table, self._keys = table, keys
        codes, first_rows = self._number(table[keys[0]], keys[0], "case")
        for key in keys[1:]:
            more, firsts = self._number(table[key], key, "case")
            codes, first_rows = number_labels(pd.Series(codes * len(firsts) + more, copy=False))
        self._codes, self._first_rows, self._lengths = codes, first_rows, np.bincount(codes)

    def one_value_each(self, name: Hashable, role: str) -> NDArray[Any]:
        """Return each case's value in a column, and refuse one that changes within a case."""
        column = self._table[name]
        codes, firsts = self._number(column, name, role)
        of_case = codes[self._first_rows]
        changes = codes != of_case[self._codes]
        if changes.any():
            row = int(changes.argmax())
            before, after = column.iloc[[self._first_rows[self._codes[row]], row]].tolist()
            raise ValueError(
                f"The {role} column {name!r} changes within {self._describe(row)}: from {before!r} "
                f"to {after!r} in row {row}. Correct it, or add {name!r} to case if it tells "
                "series apart."
            )
        # pandas 2.0 gives nullable numbers as objects, which scikit-learn refuses as labels.
        distinct = np.asarray(column.iloc[firsts])
        if distinct.dtype == object and column.dtype.kind in "biuf":
            distinct = np.array(distinct.tolist())
        return distinct[of_case]

    def gather(
        self, channels: list[Hashable], time: Hashable | None, *, is_guess: bool
    ) -> list[NDArray[np.float64]]:
        """Return the series. With `is_guess`, the caller did not choose the channels."""
        order = self._order(time)
        values = np.empty((len(channels), len(self._codes)))
        for row, name in zip(values, channels, strict=True):
            try:
                numbers = column_to_real(self._table[name], f"Column {name!r} of table")
            except (TypeError, ValueError) as error:
                if not is_guess:
                    raise
                raise type(error)(
                    f"{error} Every column that no other parameter names is a channel: to leave "
                    "it out, list the measurements in channels=."
                ) from None
            with np.errstate(over="ignore"):
                row[:] = numbers[order]
        edges = np.append(0, np.cumsum(self._lengths))
        if is_guess:
            warn_of_guessed_channels(
                self._table.frame, channels, values, edges[:-1], has_time=time is not None
            )
        return [values[:, start:stop] for start, stop in pairwise(edges.tolist())]

    def _order(self, time: Hashable | None) -> NDArray[np.intp] | slice:
        if time is None:
            is_sorted = (self._codes[1:] >= self._codes[:-1]).all()
            return slice(None) if is_sorted else np.argsort(self._codes, kind="stable")
        order, row = sort_rows(self._codes, self._rank_times(time))
        if row is not None:
            raise ValueError(
                f"The time column {time!r} repeats the value {self._cell(time, row)!r} within "
                f"{self._describe(row)}. Drop or average the duplicates, or add to case any column "
                "that tells their series apart. If each channel has rows of its own, pivot them "
                "into columns."
            )
        return order

    def _rank_times(self, time: Hashable) -> Codes:
        """Return for each row a number that rises with its time."""
        column = as_sortable(self._table[time])
        codes, firsts = self._number(column, time, "time")
        times = pd.Index(column.iloc[firsts])
        ranks = rank_times(times, read_text=True)
        if ranks is None:
            raise ValueError(
                f"The values of the time column {time!r}, such as {times[:3].tolist()}, have no "
                "certain order in time. Convert them with pandas.to_datetime, to_timedelta or "
                "to_numeric, or pass time=None to keep the order of the rows."
            )
        return ranks[codes]

    def _number(self, column: pd.Series, name: Hashable, role: str) -> tuple[Codes, Codes]:
        try:
            codes, firsts = number_labels(column)
        except (TypeError, NotImplementedError) as error:
            raise TypeError(
                f"The {role} column {name!r} must hold one plain value in each row: {error}."
            ) from error
        if codes.min() < 0:
            row = int(codes.argmin())
            where = "" if role == "case" else f", within {self._describe(row)}"
            raise ValueError(
                f"The {role} column {name!r} has a missing value in row {row}{where}. Drop the row "
                "or fill the value in."
            )
        return codes, firsts

    def _describe(self, row: int) -> str:
        return "the case " + ", ".join(f"{key}={self._cell(key, row)!r}" for key in self._keys)

    def _cell(self, name: Hashable, row: int) -> Any:
        return self._table[name].iloc[row : row + 1].tolist()[0]
