"""What the names of columns say about their roles."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from ..._series import PERIOD, is_index_name, is_time_heading
from .._formats import Doubts, FormatError, looks_numeric, quote, require_decoded

_LABEL = re.compile(r"(?:class|target)[ _]?(?:label|val|value|name|id|attribute)?|labels?|y")
_ROW_NAME = re.compile(r"#|case|(?:.*[ _])?id")
# Whose series it is, or which: what identifies a row, as opposed to what classifies it.
_SOURCE = re.compile(
    r"#|id|(?:case|row|series|sample|instance|record(?:ing)?|sequence|trial|run"
    r"|session|subject|participant|patient|person|user|device|sensor|file|name|unique)"
    r"(?:[ _]?(?:id|name|no|number))?"
)
_CHANNEL = re.compile(r"ch|chan|channel|sensor|axis")
_NUMBERED = re.compile(r"((?:\D*[^\d-])?)(\d{1,18})(\D*)")
_DIGITS = re.compile(r"\d+(?:[.,]\d+)?")

# More numbered "channels" than this are likelier to be the bins of a spectrum.
_MAX_CHANNELS = 32


def fold(name: str) -> str:
    """The form in which names are compared."""
    return unicodedata.normalize("NFC", name.strip()).casefold()


def is_label_name(name: str) -> bool:
    """Whether a name is one that label columns usually have."""
    return _LABEL.fullmatch(fold(name)) is not None


def is_row_name(name: str) -> bool:
    """Whether a column of this name identifies rows, as the index that pandas writes does."""
    return is_index_name(name) or _ROW_NAME.fullmatch(fold(name)) is not None


def is_source_name(name: str) -> bool:
    """Whether a column of this name says where a series came from, as subject_id does."""
    return is_index_name(name) or _SOURCE.fullmatch(fold(name)) is not None


def stem(name: str) -> str:
    """The letters of a name, such as "t" for both t_1 and T-2."""
    return "".join(filter(str.isalpha, fold(name)))


def are_time_points(names: Sequence[str]) -> bool:
    """Whether some of the names are numbered, or are months, weekdays or the like."""
    periods = [name for name in names if PERIOD.fullmatch(fold(name))]
    return len(periods) > 1 or odd_ones_out(names) is not None


def find_channels(names: Sequence[str]) -> tuple[str, str] | None:
    """Two names that are of different channels: acc_x and acc_y, ch1 and ch2, or a0 and b0."""
    written = {fold(name): name for name in names}
    runs: dict[str, dict[str, str]] = {}
    for name in written:
        for axis in re.finditer("x", name):
            sibling = f"{name[: axis.start()]}y{name[axis.end() :]}"
            if sibling in written and not PERIOD.fullmatch(stem(sibling)):
                return written[name], written[sibling]
        if number := _DIGITS.search(name):
            runs.setdefault(stem(name), {})[number[0]] = written[name]

    runs = {key: run for key, run in runs.items() if len(run) > 1 and not PERIOD.fullmatch(key)}
    for key, run in runs.items():
        if _CHANNEL.fullmatch(key) and len(run) <= _MAX_CHANNELS:
            first, second, *_ = run.values()
            return first, second
    # Runs that share their first number do not continue one another. 1st and 2nd are one run.
    for one, other in pairwise(runs.values()):
        start = next(iter(one))
        if start == next(iter(other)) and not one[start][0].isdigit():
            return one[start], other[start]
    return None


def odd_ones_out(names: Sequence[str]) -> list[int] | None:
    """The positions of names outside a numbered run such as t0, t1; None if there is no run."""
    runs: dict[str, set[int]] = {}
    for position, name in enumerate(names):
        if looks_numeric(name) or (_DIGITS.search(name) and not is_row_name(name)):
            pattern = "0" if looks_numeric(name) else _DIGITS.sub("0", fold(name))
            runs.setdefault(pattern, set()).add(position)
    numbered = set().union(*(run for run in runs.values() if len(run) > 1))
    if not numbered:
        return None
    return [position for position in range(len(names)) if position not in numbered]


def find_column(names: Sequence[str], column: int | str, line: int, option: str) -> int:
    """The position of a column that `option` chose. An exact name beats one in another case."""
    if not isinstance(column, str):
        return find_position(len(names), column, line, option)

    found = [position for position, name in enumerate(names) if name.strip() == column] or [
        position for position, name in enumerate(names) if fold(name) == fold(column)
    ]
    if len(found) > 1:
        raise FormatError(line, f"{len(found)} columns are named {column!r}. Pass a position.")
    if not found:
        if not column.isascii():
            require_decoded(",".join(names), line)
        raise FormatError(line, f"{option}={column!r} is not among the columns {listing(names)}.")
    return found[0]


def find_position(width: int, column: int, line: int, option: str) -> int:
    """A position that `option` chose, counted from the start."""
    if not -width <= column < width:
        raise FormatError(line, f"{option}={column} is outside the {width} columns.")
    return int(column) % width


def listing(names: Sequence[str]) -> str:
    """Show names in a message, or the ends of a long list of them."""
    shown = [quote(name) for name in names]
    return ", ".join(shown if len(shown) <= 6 else [*shown[:3], "...", *shown[-2:]])


def time_order(names: Sequence[str], line: int, doubts: Doubts) -> list[int]:
    """The positions of the values' columns, earliest first.

    Numbers overrule the file's order in t2, t0, t1, and in v1, v10, v2, which was sorted as text.
    Other orders may well be meant: lags fall, and hours start again at midnight.
    """
    folded, order = [fold(name) for name in names], list(range(len(names)))
    matches = [match for name in folded if (match := _NUMBERED.fullmatch(name))]
    if len(matches) < len(names) or len({(match[1], match[3]) for match in matches}) != 1:
        return order
    numbers = [int(match[2]) for match in matches]
    falls = [n for n in order[1:] if numbers[n] < numbers[n - 1]]
    if not falls:
        return order

    prefix, are_distinct = stem(matches[0][1]), len(set(numbers)) == len(numbers)
    if are_distinct and (prefix in ("t", "time", "step", "timestep") or folded == sorted(folded)):
        return sorted(order, key=numbers.__getitem__)
    fault = f"the column {quote(names[falls[0]])} comes after {quote(names[falls[0] - 1])}."
    if is_time_heading(prefix) and not matches[0][3]:
        raise FormatError(line, f"{fault} Put the columns in order of time.")
    rises = len(names) - 1 - len(falls)
    wraps = (len(falls) == 1 and numbers[-1] < numbers[0]) or (
        rises == 1 and numbers[-1] > numbers[0]
    )
    if are_distinct and rises and not wraps:
        doubts.add(
            line,
            f"{fault} They were read from left to right; if time follows the numbers, sort them.",
        )
    return order
