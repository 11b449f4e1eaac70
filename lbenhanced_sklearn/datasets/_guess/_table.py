"""Delimited text with a series in each row: the UCR archive's files, and spreadsheets' exports."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._formats import (
    Cases,
    Doubts,
    FormatError,
    Label,
    infer_labels,
    is_missing,
    looks_numeric,
    parse_values,
    to_number,
)
from . import _columns, _label_column, _roles, _stray_rows, _time_rows
from ._comments import doubt_comments
from ._header import split_header
from ._options import Options
from ._rows import Row, detect_decimal, doubt_points, mark_gaps, split_rows, trim
from ._sheet import Sheet

_TEXT_HINT = (
    " If this column holds the labels, choose it with label_column=; if it is no part of the "
    "series, name it in drop_columns=."
)


class _Layout(NamedTuple):
    """The roles of the columns."""

    sheet: Sheet
    header: Row | None
    # With no header, rows may differ in length, and a negative position counts from each one's end.
    label: int | None
    values: list[int]
    dropped: tuple[int, ...] = ()
    # Neither the caller nor a name marks the label column.
    guessed: bool = False
    # It is even the first for want of any sign, so its content must bear that out.
    assumed: bool = False


def read_table(
    lines: list[str], options: Options, doubts: Doubts
) -> tuple[Cases, NDArray[Any] | None]:
    """Read the series of a table, and the value of each distinct label."""
    rows, comments = split_rows(lines)
    header, rows = split_header(rows, comments, options, doubts)
    rows = mark_gaps(rows)
    if rows[-1].line == len(lines):
        _stray_rows.refuse_truncation(rows)
    if header is None:
        layout = _unnamed_layout(rows, options, doubts)
    else:
        layout = _named_layout(header, rows, options, doubts)
    _roles.doubt_lone_values(layout.sheet, layout.values, doubts)

    def values_by_line() -> Iterator[tuple[int, list[str]]]:
        return ((label.line, cells) for label, cells in _records(rows, layout))

    decimal = options.decimal or detect_decimal(rows, values_by_line())
    grouping = options.decimal is not None
    if not grouping and rows[0].separator != ",":
        doubt_points(values_by_line(), doubts)
    cases = Cases()
    for label, cells in _records(rows, layout):
        hint = "" if cases.lines else _TEXT_HINT
        values = parse_values(cells, label.line, decimal, grouping=grouping, hint=hint)
        cases.add(label.line, [values], label)
    labels = cases.labels

    if options.label_dtype is not str:
        _stray_rows.doubt_summaries(rows, cases, doubts)
    if layout.label == 0:
        skipped = [comment for comment in comments if not header or comment.line > header.line]
        doubt_comments(skipped, rows[0], {label.text for label in labels}, doubts)
    is_named = header is not None and not layout.assumed
    if layout.label is None or (is_named and all(label.text in ("", "?") for label in labels)):
        return cases, None

    _stray_rows.refuse_stray_labels(cases.each_label(), options.label_dtype)
    if options.decimal is None and options.label_dtype is not str:
        decimal = _decimal_of_labels(rows, labels, layout, decimal)
    read = partial(to_number, decimal=decimal, grouping=grouping)
    classes = infer_labels(labels, options.label_dtype, read)
    y = classes[np.asarray(cases.codes)]
    if options.label_dtype is None:
        _stray_rows.doubt_missing_labels(labels, doubts)
        if layout.assumed:
            _label_column.refuse_unlikely_labels(layout.label, y, cases)
    # Where the rows may not be series at all, which column labels them is beside the point.
    if layout.guessed and not doubts.rows_may_be_times:
        _doubt_guess(layout, layout.label, y, cases, doubts)
    return cases, classes


def _unnamed_layout(rows: Sequence[Row], options: Options, doubts: Doubts) -> _Layout:
    dropped = tuple(column for column in options.drop_columns if isinstance(column, int))
    is_chosen = options.label_column != "auto"
    # Positions are checked against the widest row, which is worth finding only if there are any.
    has_positions = dropped or options.label_column not in ("auto", None, 0)
    width = max(len(row.filled()) for row in (rows if has_positions else rows[:10]))
    sheet = Sheet([""] * width, rows[0].line, (row.cells() for row in rows))
    label, columns = sheet.chosen(options)
    if options.label_column == "auto":
        label = columns[0]
    values = [position for position in columns if position != label]
    _time_rows.check_unnamed(sheet, values, is_chosen, doubts)
    if not isinstance(options.label_column, str):
        return _Layout(sheet, None, options.label_column, values, dropped)
    return _Layout(sheet, None, label, values, dropped, guessed=True, assumed=True)


def _named_layout(header: Row, rows: Sequence[Row], options: Options, doubts: Doubts) -> _Layout:
    names = header.filled()
    # numpy.savetxt can put a bare # before the first name.
    if names[0].startswith("#") and names[0][1:2].isalnum() and not _is_chosen(names[0], options):
        names[0] = names[0][1:]
    sheet = Sheet(names, header.line, (row.cells() for row in rows))
    _check_against_header(rows[0], rows[0].filled(), header.filled())
    label, columns = sheet.chosen(options)
    is_auto = options.label_column == "auto"
    others = [p for p in columns if p != label and not _columns.is_label_name(names[p])]
    _time_rows.check_named(sheet, others, doubts)

    guessed = assumed = False
    if is_auto and (label := _label_column.find_label_by_name(sheet, columns)) is not None:
        _time_rows.check_label(sheet, label, others, doubts)
    elif is_auto:
        guessed = True
        label, assumed = _label_column.guess_label(sheet, columns, rows)
    beside = [position for position in columns if position != label]
    values = _roles.find_values(sheet, beside, label is not None and not guessed, doubts)
    dropped = tuple(sorted(set(range(len(names))) - set(columns)))
    return _Layout(sheet, header, label, values, dropped, guessed, assumed)


def _is_chosen(name: str, options: Options) -> bool:
    return _columns.fold(name) in map(_columns.fold, options.names)


def _doubt_guess(
    layout: _Layout, label: int, y: NDArray[Any], cases: Cases, doubts: Doubts
) -> None:
    """Give the first piece of evidence against the guess, if there is any."""
    sheet, values, n_doubts = layout.sheet, layout.values, len(doubts)
    columns = [position for position in range(len(sheet.names)) if position not in layout.dropped]
    _label_column.doubt_named_guess(sheet, label, columns, doubts)
    if len(doubts) == n_doubts and values:
        last = values[-1] if layout.header or layout.dropped else -1
        ends = None if _columns.are_time_points(sheet.names_at(values)) else (values[0], last)
        _label_column.doubt_whole_labels(sheet, label, y, cases, ends, doubts)


def _records(rows: Sequence[Row], layout: _Layout) -> Iterator[tuple[Label, list[str]]]:
    """Yield each row's label, empty if there is none, and its value cells."""
    if layout.header is None:
        yield from _unnamed_records(rows, layout)
        return
    names = layout.header.filled()
    for row in rows:
        cells = row.filled()
        _check_against_header(row, cells, names)
        cells += [""] * (len(names) - len(cells))
        label = "" if layout.label is None else cells[layout.label].strip()
        yield Label(row.line, label), trim([cells[position] for position in layout.values])


def _unnamed_records(rows: Sequence[Row], layout: _Layout) -> Iterator[tuple[Label, list[str]]]:
    from_end = min(layout.label or 0, *layout.dropped, 0) < 0
    for row in rows:
        cells = row.cells()
        if from_end:
            # Only columns that are empty throughout go, or a value could replace a lost label.
            del cells[len(layout.sheet.names) :]
        left_out = {p % len(cells) for p in layout.dropped if -len(cells) <= p < len(cells)}
        label = ""
        if layout.label is not None:
            position = _columns.find_position(len(cells), layout.label, row.line, "label_column")
            label = cells[position].strip()
            left_out.add(position)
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


def _decimal_of_labels(
    rows: Sequence[Row], labels: list[Label], layout: _Layout, decimal: str
) -> str:
    """Let numeric labels show the decimal mark, which whole values leave open."""
    texts = [label.text for label in labels]
    marked = any(mark in text for text in texts for mark in ".,")
    if not (marked and all(looks_numeric(text) or is_missing(text) for text in texts)):
        return decimal
    return detect_decimal(
        rows, ((label.line, [label.text, *cells]) for label, cells in _records(rows, layout))
    )
