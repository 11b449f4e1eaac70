"""Lines of delimited text to rows of cells: the separator, quoting and the decimal mark."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from .._formats import MINUS_SIGN, Doubts, FormatError, is_missing, looks_numeric, quote

SPACES = " "
# In order of preference: the later ones are the likelier to be part of a label or a number.
SEPARATORS = ("\t", ";", "|", ",", SPACES)

# The separator is judged on about this many lines, and this many cells at each end of them.
_SAMPLE = 20

_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_COMMENT = re.compile(r" *(?:[#%]+(?: |$)|```)")
_BLANK = re.compile(r'[\s,;|"]*')
_THOUSANDS = re.compile(rf"[-+{MINUS_SIGN}]?[1-9]\d{{0,2}}[.,]\d{{3}}")


class Row(NamedTuple):
    """One record. Cells are split on demand, since as strings they take many times the file."""

    line: int
    text: str
    separator: str
    follows_gap: bool = False

    def cells(self) -> list[str]:
        """Every cell, without its quotes."""
        if '"' in self.text:
            return _parse_quoted([self.text], self.separator, self.line)
        return self.text.split(None if self.separator == SPACES else self.separator)

    def filled(self) -> list[str]:
        """The cells up to the last that is not empty."""
        return trim(self.cells())


class _Rows(Sequence[Row]):
    """Rows stored as plain tuples, which the garbage collector skips: Ctrl-C must wait for it."""

    def __init__(self, fields: list[tuple[int, str, str, bool]]) -> None:
        self._fields = fields

    def __len__(self) -> int:
        return len(self._fields)

    def __getitem__(self, key: Any) -> Any:
        return (_Rows if isinstance(key, slice) else Row._make)(self._fields[key])

    def __iter__(self) -> Iterator[Row]:
        return map(Row._make, self._fields)


def trim(cells: list[str]) -> list[str]:
    """Remove the empty cells from the end of a list, and return it."""
    while cells and not cells[-1].strip():
        cells.pop()
    return cells


def column_of(rows: Iterable[Row], position: int) -> list[str]:
    """The cells at one position, in the rows that reach it."""
    return [cell.strip() for row in rows for cell in row.cells()[position : position + 1]]


def uncommented(comment: Row) -> str:
    """The text of a comment, without its mark."""
    return _COMMENT.sub("", comment.text, count=1)


def split_rows(lines: list[str]) -> tuple[Sequence[Row], Sequence[Row]]:
    """Return the rows that hold anything, and the comments."""
    hint = _EXCEL_HINT.fullmatch(lines[0])
    if hint and hint[1] not in SEPARATORS:
        raise FormatError(1, f"the separator {hint[1]!r} is not one of {SEPARATORS}.")
    separator = hint[1] if hint else _detect_separator(lines)

    rows, comments = [], []
    follows_gap = False
    numbered = enumerate(lines, 1)
    if hint:
        next(numbered)
    for number, text in numbered:
        if _BLANK.fullmatch(text):
            follows_gap = True
        elif _COMMENT.match(text):
            comments.append(Row(number, text, separator))
        else:
            if '"' in text:
                text = _complete_record(text, numbered, separator, number)
            rows.append((number, text, separator, follows_gap))
            follows_gap = False
    return _Rows(rows), comments


def mark_gaps(rows: Sequence[Row]) -> Sequence[Row]:
    """Where single spaces separate cells, as pandas writes them, keep the cells that are empty.

    Read as one run of spaces, such a gap would shift the rest of its series.
    """
    if rows[0].separator != SPACES or len({row.text.count(" ") for row in rows}) > 1:
        return rows
    if any('"' in row.text or "\t" in row.text for row in rows):
        return rows
    full = next((row.text for row in rows if all(row.text.split(" "))), None)
    if full is None or all(_is_aligned(row.text, full) for row in rows):
        return rows
    texts = (" ".join(cell or "?" for cell in trim(row.text.split(" "))) for row in rows)
    return _Rows([(row.line, text, *row[2:]) for row, text in zip(rows, texts, strict=True)])


def detect_decimal(rows: Sequence[Row], values: Iterable[tuple[int, list[str]]]) -> str:
    """Find the decimal mark of the numbers in `values`, or stop if they could be read two ways."""
    separator = rows[0].separator
    has_commas = any(('"' if separator == "," else ",") in row.text for row in rows)
    # Semicolons come from the locales where 1.234 may be a thousand and more.
    if not has_commas and separator != ";":
        return "."

    first: dict[str, tuple[int, str]] = {}
    certain = set()
    for line, cells in values:
        joined = "".join(cells)
        for mark in ".,":
            if mark in joined and mark not in certain:
                for cell in cells:
                    if mark in cell and looks_numeric(cell):
                        first.setdefault(mark, (line, cell.strip()))
                        if not _THOUSANDS.fullmatch(cell.strip()):
                            certain.add(mark)
                            break

    way_out = "Pass decimal=',' or decimal='.'; the other mark may then separate thousands."
    if len(first) == 2:
        (_, earlier), (line, later) = sorted(first.values())
        shown = quote(later) if earlier == later else f"{quote(earlier)}, {quote(later)}"
        raise FormatError(line, f"the numbers use both points and commas ({shown}). {way_out}")
    mark = next(iter(first), ".")
    if first and not certain and (mark == "," or separator == ";"):
        line, cell = first[mark]
        raise FormatError(line, f"{quote(cell)} could have decimals or thousands. {way_out}")
    return mark


def doubt_points(values: Iterable[tuple[int, list[str]]], doubts: Doubts) -> None:
    """Warn at 1.250 beside 980: a program that keeps that last zero would have written 980.000."""
    padded, has_hundreds = None, False
    for line, cells in islice(values, _SAMPLE):
        for cell in map(str.strip, cells):
            if "." in cell and not _THOUSANDS.fullmatch(cell):
                return
            if "." in cell and cell.endswith("0"):
                padded = padded or (line, cell)
            has_hundreds = has_hundreds or (len(cell) == 3 and cell.isdigit())
    if padded and has_hundreds:
        doubts.add(
            padded[0],
            f"{quote(padded[1])} was read with decimals, but its point could separate thousands. "
            "Pass decimal='.' or decimal=','.",
        )


def _is_aligned(text: str, full: str) -> bool:
    """Whether a row's cells each start or end where those of a full row do, as if padded."""
    pairs = zip(re.finditer(r"\S+", text), re.finditer(r"\S+", full), strict=False)
    return "  " not in f" {text.rstrip()}" or all(
        one.start() == other.start() or one.end() == other.end() for one, other in pairs
    )


def _detect_separator(lines: list[str]) -> str:
    """Choose the separator that leaves the fewest cells that are not numbers."""
    lines = [line for line in lines if not _BLANK.fullmatch(line) and not _COMMENT.match(line)]
    sample = [line.strip() for line in lines[:: -max(1, len(lines) // _SAMPLE)]]

    def faults(separator: str) -> tuple[int, int]:
        n_words = n_unsplit = 0
        for line in sample:
            try:
                cells = Row(0, line, separator).cells()
            except FormatError:
                cells = []
            if len(cells) > 2 * _SAMPLE:
                cells = cells[:_SAMPLE] + cells[-_SAMPLE:]
            words = sum(not (looks_numeric(cell) or is_missing(cell)) for cell in cells)
            # One word is a label. Beyond two, a header would outweigh the data.
            n_words += min(words, 2) if len(cells) > 1 else 2
            n_unsplit += len(cells) < 2
        return n_words, n_unsplit

    # Where tabs separate cells, "1 234" must be an error and not two values.
    has_tabs = any("\t" in line and any(map(looks_numeric, line.split("\t"))) for line in sample)
    return min(SEPARATORS[:-1] if has_tabs else SEPARATORS, key=faults)


def _complete_record(
    text: str, following: Iterator[tuple[int, str]], separator: str, line: int
) -> str:
    """Join the lines that a quoted cell spans."""
    taken = [text]

    def more() -> Iterator[str]:
        for _, text in following:
            taken.append(text)
            yield text

    _parse_quoted(chain([text], more()), separator, line)
    return "\n".join(taken)


def _parse_quoted(lines: Iterable[str], separator: str, line: int) -> list[str]:
    if separator == SPACES:
        lines = (text.strip().replace("\t", " ") for text in lines)
    else:
        lines = (text.rstrip(" ") for text in lines)
    try:
        return next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise FormatError(
            line, "a quoted cell is not closed, or has text after its closing quote."
        ) from None
