"""What the names of columns say about their roles."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from ._text import FormatError, quote, require_decoded
from ._values import looks_numeric

_LABEL = re.compile(r"(?:class|target)[ _]?(?:label|val|value|name|id|attribute)?|labels?|y")
_ROW_NAME = re.compile(r"|#|unnamed: 0|index|case|(?:.*[ _])?id")
_TIME = re.compile(r"t|step|month|year|(?:time|timestamp|date|datetime)(?:[ _(\[]\D*)?")
_NUMBERED = re.compile(r"((?:\D*[^\d-])?)(\d{1,18})")
_DIGITS = re.compile(r"\d+(?:[.,]\d+)?")


def fold(name: str) -> str:
    """The form in which names are compared."""
    return unicodedata.normalize("NFC", name.strip()).casefold()


def is_label_name(name: str) -> bool:
    """Whether a name is one that label columns usually have."""
    return _LABEL.fullmatch(fold(name)) is not None


def is_row_name(name: str) -> bool:
    """Whether a column of this name identifies rows, as the index that pandas writes does."""
    return _ROW_NAME.fullmatch(fold(name)) is not None


def is_time_name(name: str) -> bool:
    """Whether a column of this name holds times, as in a table with a row per time point."""
    return _TIME.fullmatch(fold(name)) is not None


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


def find_label_by_name(names: Sequence[str], line: int) -> int | None:
    """The position of the one column whose name marks it as the label, if there is one."""
    found = [position for position, name in enumerate(names) if is_label_name(name)]
    if len(found) > 1:
        raise FormatError(
            line,
            f"both {quote(names[found[0]])} and {quote(names[found[1]])} could be the label. "
            "Choose one with label_column=.",
        )
    return found[0] if found else None


def find_column(names: Sequence[str], column: int | str, line: int) -> int:
    """The position of the column that the caller chose. An exact name beats one in another case."""
    if not isinstance(column, str):
        if not -len(names) <= column < len(names):
            raise FormatError(line, f"label_column={column} is outside the {len(names)} columns.")
        return int(column) % len(names)

    found = [position for position, name in enumerate(names) if name.strip() == column] or [
        position for position, name in enumerate(names) if fold(name) == fold(column)
    ]
    if len(found) > 1:
        raise FormatError(line, f"{len(found)} columns are named {column!r}. Pass a position.")
    if not found:
        if not column.isascii():
            require_decoded(",".join(names), line)
        shown = [quote(name) for name in names]
        listed = ", ".join(shown if len(shown) <= 6 else [*shown[:3], "...", *shown[-2:]])
        raise FormatError(line, f"label_column={column!r} is not among the columns {listed}.")
    return found[0]


def refuse_other_columns(names: Sequence[str], line: int) -> None:
    """Stop if the columns about to be read as one series include something else."""
    for name in names:
        if is_time_name(name):
            raise FormatError(
                line,
                f"the column {quote(name)} holds times, but each row must be one whole series. "
                "Read this table with pandas, and reshape it.",
            )
    odd = [name for position in odd_ones_out(names) or [] if (name := names[position]).strip()]
    if odd:
        raise FormatError(
            line,
            f"the column {quote(odd[0])} is neither the label nor numbered like the values. "
            "Choose it with label_column=, or remove it.",
        )
    _refuse_disorder([fold(name) for name in names], line)


def _refuse_disorder(names: list[str], line: int) -> None:
    """Stop at t2, t1, t0 and at v1, v10, v2. Other orders, as of lags, may well be meant."""
    matches = [match for name in names if (match := _NUMBERED.fullmatch(name))]
    if len(matches) < len(names) or len({match[1] for match in matches}) != 1:
        return
    if is_time_name(matches[0][1].rstrip(" _")) or names == sorted(names):
        for before, after in pairwise(matches):
            if int(after[2]) < int(before[2]):
                raise FormatError(
                    line,
                    f"the column {quote(after[0])} comes after {quote(before[0])}. "
                    "Put the columns in order of time.",
                )
