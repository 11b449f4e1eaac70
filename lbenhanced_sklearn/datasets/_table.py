"""Delimited text with a series in each row: the UCR archive's files, and spreadsheets' exports."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _columns
from ._header import split_header
from ._labels import Label, infer_labels, is_plain_number
from ._options import Options
from ._rows import Row, detect_decimal, split_rows, trim
from ._text import FormatError, quote
from ._values import Case, is_missing, looks_numeric, parse_values, to_number

_SUMMARY = re.compile(r"(?:(?:grand |sub)?totals?|sum|average|mean):?", re.IGNORECASE)

# So many rows labelled 1, 2, 3, ... are numbered. Fewer may be one example of each class.
_MIN_NUMBERED_ROWS = 100

_CHOOSE = "Pass label_column=0 if it holds the labels, another position or name, or None."


class _Layout(NamedTuple):
    """The roles of the columns. A negative `label` counts from the end of each row."""

    label: int | None
    row_names: tuple[int, ...] = ()
    header: Row | None = None
    # The label column is the first for want of any sign, so its content must bear that out.
    assumed: bool = False


def read_table(lines: list[str], options: Options) -> tuple[list[Case], NDArray[Any] | None]:
    """Read the series and labels of a table."""
    header, rows = split_header(*split_rows(lines), options)
    if rows[-1].line == len(lines):
        _refuse_truncation(rows)
    layout = _unnamed_layout(options) if header is None else _named_layout(header, rows, options)

    decimal = options.decimal or detect_decimal(
        rows, ((label.line, cells) for label, cells in _records(rows, layout))
    )
    grouping = options.decimal is not None
    hint = " If this column holds the labels, choose it with label_column=."
    cases: list[Case] = []
    labels = []
    for label, cells in _records(rows, layout):
        values = parse_values(
            cells, label.line, decimal, grouping=grouping, hint=hint * (not cases)
        )
        cases.append(Case(label.line, [values]))
        labels.append(label)

    named_but_empty = header and not layout.assumed and all(not label.text for label in labels)
    if layout.label is None or named_but_empty:
        return cases, None
    _refuse_stray_rows(labels, options)
    if options.decimal is None and options.label_dtype is not str:
        decimal = _decimal_of_labels(rows, labels, layout, decimal)
    y = infer_labels(
        labels, options.label_dtype, partial(to_number, decimal=decimal, grouping=grouping)
    )
    if layout.assumed and options.label_dtype is None:
        _refuse_unlikely_labels(y, labels, cases)
    return cases, y


def _unnamed_layout(options: Options) -> _Layout:
    if isinstance(options.label_column, str):
        return _Layout(0, assumed=True)
    return _Layout(options.label_column)


def _named_layout(header: Row, rows: list[Row], options: Options) -> _Layout:
    names = header.filled()
    label, assumed = None, False
    if options.label_column == "auto":
        label = _columns.find_label_by_name(names, header.line)
        if label is None:
            label, assumed = _guess_label(header, rows)
    elif options.label_column is not None:
        label = _columns.find_column(names, options.label_column, header.line)

    # Only the first column is an index for having no name; elsewhere a name may just be left out.
    row_names = tuple(
        position
        for position, name in enumerate(names)
        if position != label and _columns.is_row_name(name) and (name.strip() or position == 0)
    )
    left_out = {label, *row_names}
    _columns.refuse_other_columns(
        [name for position, name in enumerate(names) if position not in left_out], header.line
    )
    return _Layout(label, row_names, header, assumed)


def _guess_label(header: Row, rows: list[Row]) -> tuple[int, bool]:
    """Find the label under a header that does not name it; also say whether it is assumed."""
    names = header.filled()
    named = [
        position
        for position in _columns.odd_ones_out(names) or []
        if not (_columns.is_row_name(names[position]) or _columns.is_time_name(names[position]))
    ]
    if named:
        return named[0], False

    first = [row.cells()[0].strip() for row in rows]
    if _columns.is_time_name(names[0]):
        doubt = "holds times, but each row must be one whole series"
    elif _columns.is_row_name(names[0]) and len(set(first)) == len(first):
        doubt = "could hold labels or name the rows"
    elif not _columns.is_row_name(names[0]) and all(
        looks_numeric(cell) or is_missing(cell) for cell in first
    ):
        doubt = "could hold labels or values"
    else:
        return 0, True
    raise FormatError(header.line, f"the first column, {quote(names[0])}, {doubt}. {_CHOOSE}")


def _records(rows: list[Row], layout: _Layout) -> Iterator[tuple[Label, list[str]]]:
    """Yield each row's label, empty if there is none, and its value cells."""
    names = layout.header.filled() if layout.header else None
    from_end = layout.label is not None and layout.label < 0
    widest = max(len(row.filled()) for row in rows) if from_end else 0
    for row in rows:
        cells = row.cells()
        if names is not None:
            _check_against_header(row, trim(cells), names)
            cells += [""] * (len(names) - len(cells))
        elif from_end:
            # Only columns that are empty throughout go, or a value could replace a lost label.
            del cells[widest:]

        label, left_out = "", list(layout.row_names)
        if layout.label is not None:
            if not -len(cells) <= layout.label < len(cells):
                raise FormatError(
                    row.line, f"label_column={layout.label} is outside the {len(cells)} columns."
                )
            label = cells[layout.label].strip()
            left_out.append(layout.label % len(cells))
        for position in sorted(left_out, reverse=True):
            del cells[position]
        yield Label(row.line, label), trim(cells)


def _check_against_header(row: Row, cells: list[str], names: list[str]) -> None:
    if len(cells) > len(names):
        raise FormatError(
            row.line,
            f"the row has {len(cells)} cells, but the header has {len(names)}. Look for a stray "
            "separator or unquoted decimal commas. If the header is a title, pass header=False.",
        )
    if cells == names and not all(map(looks_numeric, names)):
        raise FormatError(row.line, "the header is repeated here. Remove the line.")


def _decimal_of_labels(rows: list[Row], labels: list[Label], layout: _Layout, decimal: str) -> str:
    """Let numeric labels show the decimal mark, which whole values leave open."""
    marked = any(mark in label.text for label in labels for mark in ".,")
    if not (marked and all(looks_numeric(text) or is_missing(text) for _, text in labels)):
        return decimal
    return detect_decimal(
        rows, ((label.line, [label.text, *cells]) for label, cells in _records(rows, layout))
    )


def _refuse_truncation(rows: list[Row]) -> None:
    """For a file with no final line end: stop if its last row alone is short."""
    if len(rows) > 3:
        last, width = len(rows[-1].cells()), len(rows[0].filled())
        if last < width and all(len(row.filled()) == width for row in rows[:-1]):
            raise FormatError(
                rows[-1].line,
                f"the file stops after {last} of the usual {width} cells, as if cut short. "
                "If the series really is shorter, end the line.",
            )


def _refuse_stray_rows(labels: list[Label], options: Options) -> None:
    """Stop at totals and notes, which have the shape of a series with a label of its own."""
    texts = [label.text for label in labels]
    if len(texts) < 3:
        return
    if _SUMMARY.fullmatch(texts[-1]) and texts.count(texts[-1]) == 1:
        raise FormatError(
            labels[-1].line, f"the row {quote(texts[-1])} is a summary, not a series. Remove it."
        )

    # One word turns every label into text, which would then match none in the set's other file.
    words = {text for text in set(texts) if not (looks_numeric(text) or is_missing(text))}
    strays = [label for label in labels if label.text in words]
    numbers = [text for text in texts if text not in words]
    if (
        options.label_dtype is None
        and 0 < len(strays) == len(words) < len(numbers)
        and all(map(is_plain_number, numbers))
    ):
        raise FormatError(
            strays[0].line,
            f"the label {quote(strays[0].text)} occurs once, among labels that are numbers. "
            "Correct or remove the line, or pass label_dtype=str.",
        )


def _refuse_unlikely_labels(y: NDArray[Any], labels: list[Label], cases: list[Case]) -> None:
    if y.dtype.kind == "U":
        _refuse_unlikely_words(labels, cases)
    if y.dtype.kind == "f":
        line, text = labels[int(np.argmax(y != np.round(y)))]
        raise FormatError(
            line,
            f"{quote(text)} in the first column could be a regression target or a value. {_CHOOSE}",
        )
    one_value_each = len(y) > 2 and all(len(case.channels[0]) == 1 for case in cases)
    could_count = y.dtype.kind == "i" and (one_value_each or len(y) >= _MIN_NUMBERED_ROWS)
    if could_count and (np.diff(y) == 1).all():
        raise FormatError(labels[0].line, f"the first column counts the rows. {_CHOOSE}")


def _refuse_unlikely_words(labels: list[Label], cases: list[Case]) -> None:
    way_out = "If it is a label, pass label_column=0."
    counts = Counter(label.text for label in labels)
    for line, text in {label.text: label for label in reversed(labels)}.values():
        if " " in text and all(map(looks_numeric, text.split())):
            raise FormatError(
                line, f"{quote(text)} looks like values with mixed separators. {way_out}"
            )

    lengths = [len(case.channels[0]) for case in cases]
    if len(set(lengths)) == 2 and lengths.count(max(lengths)) > 1:
        for end in (0, -1):
            line, text = labels[end]
            if lengths[end] == 1 == counts[text]:
                raise FormatError(line, f"{quote(text)} looks like a note, not a series. {way_out}")
