"""The keyword options of ``load_series``, validated."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from ._columns import fold, is_label_name


@dataclass(frozen=True)
class Options:
    """What the caller has settled; "auto" or None leaves the choice to the file."""

    label_column: int | str | None
    label_dtype: type | None
    header: bool | None
    decimal: str | None
    encoding: str | None
    drop_columns: tuple[int | str, ...]

    def __post_init__(self) -> None:
        column = self.label_column
        if not (column is None or _is_column(column)):
            raise ValueError(
                f"label_column must be 'auto', a position, a name or None; got {column!r}."
            )
        if not any(self.label_dtype is allowed for allowed in (None, int, float, str)):
            raise ValueError(
                f"label_dtype must be int, float, str or None; got {self.label_dtype!r}."
            )
        if not (self.header is None or isinstance(self.header, bool)):
            raise ValueError(f"header must be True, False or None; got {self.header!r}.")
        if self.header is False and self.label_name is not None:
            raise ValueError(
                f"label_column={column!r} needs a header; with header=False, pass a position."
            )
        if self.header is False and self.names:
            raise ValueError(
                f"drop_columns={self.names[0]!r} needs a header; with header=False, pass positions."
            )
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.', ',' or None; got {self.decimal!r}.")
        if self.encoding is not None:
            try:
                "0".encode(self.encoding)
            except (LookupError, TypeError, ValueError):
                raise ValueError(
                    f"encoding must name a text encoding, such as 'cp1252'; got {self.encoding!r}."
                ) from None

    @property
    def label_name(self) -> str | None:
        """The name of the label column, if the caller chose it by name."""
        column = self.label_column
        return column if isinstance(column, str) and column != "auto" else None

    @property
    def names(self) -> list[str]:
        """Every column that the caller chose by name, and that a header must therefore hold."""
        columns = (self.label_name, *self.drop_columns)
        return [column for column in columns if isinstance(column, str)]

    def is_named_in(self, cells: Sequence[str]) -> bool:
        """Whether a row names the label, or a column to drop, and so may be the header."""
        if self.label_name is None and any(map(is_label_name, cells)):
            return True
        return not {fold(name) for name in self.names}.isdisjoint(map(fold, cells))


def as_columns(drop_columns: Any) -> tuple[int | str, ...]:
    """Return `drop_columns`, which may be one column or several, as a tuple."""
    is_several = isinstance(drop_columns, Iterable) and not isinstance(drop_columns, (str, bytes))
    columns = tuple(drop_columns) if is_several else (drop_columns,)
    if not all(map(_is_column, columns)):
        raise ValueError(f"drop_columns must hold names or positions; got {drop_columns!r}.")
    return tuple(str(column) if isinstance(column, str) else int(column) for column in columns)


def _is_column(column: Any) -> bool:
    return isinstance(column, (Integral, str)) and not isinstance(column, bool)
