"""The keyword options of ``load_series``, validated."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Integral


@dataclass(frozen=True)
class Options:
    """What the caller has settled; "auto" or None leaves the choice to the file."""

    label_column: int | str | None
    label_dtype: type | None
    header: bool | None
    decimal: str | None
    encoding: str | None

    def __post_init__(self) -> None:
        column = self.label_column
        if isinstance(column, bool) or not (column is None or isinstance(column, (Integral, str))):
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
