"""The columns of a table or an ARFF file, as evidence of their roles."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from .._formats import FormatError, is_missing, looks_numeric, numbers_in, quote
from ._columns import find_column
from ._options import Options

# Roles are judged on the leading rows: so many cells of them, and at least so many rows.
_SAMPLE_CELLS = 100_000
_MIN_SAMPLE_ROWS = 30


class Sheet:
    """The names of some columns, empty where there are none, and their leading cells."""

    def __init__(
        self,
        names: list[str],
        line: int,
        rows: Iterable[Sequence[str]],
        declared_text: Collection[int] | None = None,
    ) -> None:
        self.names = names
        self.line = line
        self._rows = list(islice(rows, max(_MIN_SAMPLE_ROWS, _SAMPLE_CELLS // max(1, len(names)))))
        self._declared_text = declared_text

    def chosen(self, options: Options) -> tuple[int | None, list[int]]:
        """The label column if the caller chose one, and the columns that were not dropped."""
        dropped = {
            find_column(self.names, column, self.line, "drop_columns")
            for column in options.drop_columns
        }
        label = None
        if options.label_column is not None and options.label_column != "auto":
            label = find_column(self.names, options.label_column, self.line, "label_column")
        if label in dropped:
            raise FormatError(
                self.line, f"label_column={options.label_column!r} is among drop_columns too."
            )
        if len(dropped) == len(self.names):
            raise FormatError(self.line, "drop_columns leaves no column.")
        return label, [position for position in range(len(self.names)) if position not in dropped]

    def names_at(self, positions: Iterable[int]) -> list[str]:
        """The names of some columns."""
        return [self.names[position] for position in positions]

    def show(self, position: int) -> str:
        """A column as an option would choose it: by name if it has one, else by position."""
        name = self.names[position].strip()
        return quote(name) if name else str(position)

    def cells(self, position: int) -> list[str]:
        """A column's leading cells."""
        return [row[position].strip() if position < len(row) else "" for row in self._rows]

    def numbers(self, position: int) -> NDArray[np.float64] | None:
        """A column's leading cells, if all are numbers."""
        numbers = numbers_in(self.cells(position))
        return np.array(numbers) if len(numbers) == len(self._rows) else None

    def has_fractions(self, position: int) -> bool:
        """Whether a column holds numbers, not all of them whole."""
        numbers = self.numbers(position)
        return numbers is not None and bool((numbers % 1).any())

    def repeats(self, position: int) -> bool:
        """Whether some cell of a column occurs twice."""
        return len(set(self.cells(position))) < len(self._rows)

    def is_text(self, position: int) -> bool:
        """Whether a column is declared to be text, or else at most half of it is numbers."""
        if self._declared_text is not None:
            return position in self._declared_text
        present = [cell for cell in self.cells(position) if not is_missing(cell)]
        return 2 * sum(map(looks_numeric, present)) <= len(present)
