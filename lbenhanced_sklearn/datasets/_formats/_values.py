"""Cells to numbers, and series to one padded array."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from ._text import FormatError, quote, require_decoded

MINUS_SIGN = "\u2212"

_MISSING = frozenset({"", "?", "nan", "-nan", "+nan", "na", "n/a", "#n/a", "<na>", "null", "none"})
_NUMERIC = re.compile(rf"[-+{MINUS_SIGN}]?(?:\d+(?:[.,]\d*)*|[.,]\d+)(?:[eE][-+{MINUS_SIGN}]?\d+)?")
# Values gone wrong, which must not pass for names of columns.
_FAILED_VALUE = re.compile(r"#[A-Z/0]+[!?]|[-+]?inf(?:inity)?", re.IGNORECASE)
_SPACED = re.compile(r"[-+]?[1-9]\d{0,2}(?:[ \xa0\u202f]\d{3})+(?:[.,]\d*)?")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or one of the usual spellings of a gap."""
    return cell.strip().lower() in _MISSING


def looks_numeric(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    return _NUMERIC.fullmatch(cell.strip()) is not None


def is_value(cell: str) -> bool:
    """Whether a cell holds what a series may: a number, a word for a gap, or a failed formula."""
    text = cell.strip()
    return bool(text and (looks_numeric(text) or is_missing(text) or _FAILED_VALUE.fullmatch(text)))


def words_in(cells: Sequence[str]) -> list[str]:
    """The cells that are neither empty nor values."""
    return [cell for cell in cells if cell.strip() and not is_value(cell)]


def numbers_in(cells: Sequence[str]) -> list[float]:
    """The numbers among some cells, under either decimal mark. For evidence, not for results."""
    numbers = (to_number(cell.replace(",", ".")) for cell in cells)
    return [number for number in numbers if number is not None]


def to_number(cell: str, decimal: str = ".", *, grouping: bool = False) -> float | None:
    """Return the finite number in a cell, or None. `grouping` allows thousands separators."""
    text = cell.strip().replace(MINUS_SIGN, "-")
    if grouping and _SPACED.fullmatch(text):
        text = "".join(text.split())
    other = "," if decimal == "." else "."
    if other in text and not (grouping and _GROUPED[decimal].fullmatch(text)):
        return None
    with suppress(ValueError):
        value = float(text.replace(other, "").replace(",", "."))
        # float() reads 1_0 as ten.
        if math.isfinite(value) and "_" not in text:
            return value
    return None


def parse_values(
    cells: Sequence[str], line: int, decimal: str = ".", *, grouping: bool = False, hint: str = ""
) -> NDArray[np.float64]:
    """Parse the cells of one channel, correctly rounded, with NaN for each gap."""
    joined = "".join(cells)
    if "_" not in joined and (decimal == "." or "." not in joined):
        plain = cells if decimal == "." else [cell.replace(",", ".") for cell in cells]
        with suppress(ValueError):
            values = np.fromiter(map(float, plain), np.float64, len(cells))
            if not np.isinf(values).any():
                return values

    values = np.full(len(cells), np.nan)
    for position, cell in enumerate(cells):
        if is_missing(cell):
            continue
        value = to_number(cell, decimal, grouping=grouping)
        if value is None:
            require_decoded(cell, line)
            raise FormatError(
                line, f"value {position + 1}, {quote(cell.strip())}, {_fault(cell, decimal, hint)}"
            )
        values[position] = value
    return values


def _fault(cell: str, decimal: str, hint: str) -> str:
    if looks_numeric(cell) and ("," if decimal == "." else ".") in cell:
        return f"is not a number with {decimal!r} as its decimal mark."
    if _SPACED.fullmatch(cell.strip()):
        return "has a space in it. If that separates thousands, pass decimal=',' or decimal='.'."
    if any(character.isdigit() for character in cell):
        kind = "a plain, finite number such as -1234.5"
    else:
        kind = "a finite number"
    return f"is not {kind}. Correct it, or write NaN for a gap.{hint}"
