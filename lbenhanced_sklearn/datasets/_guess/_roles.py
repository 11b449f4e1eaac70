"""Which named columns hold the series, in a table or an ARFF file, and what becomes of the rest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ..._series import are_time_steps, is_time_name
from .._formats import FROM_LONG, Doubts, FormatError, quote, words_in
from . import _columns
from ._sheet import Sheet
from ._time_rows import find_count, holds_times

# From so many rows, series of one value each are likelier to be one series down a column.
_MIN_LONE_VALUES = 10


def find_identifiers(sheet: Sheet, columns: Sequence[int]) -> list[int]:
    """The columns whose names say that they identify rows.

    Having no name marks pandas' index only at the start; elsewhere a name may just be left out.
    """
    n_levels = next((p for p, name in enumerate(sheet.names) if name.strip()), 0)
    if _columns.odd_ones_out(sheet.names[n_levels : n_levels + 100]) is None:
        n_levels = 1
    return [
        position
        for position in columns
        if _columns.is_row_name(name := sheet.names[position])
        and (name.strip() or position < n_levels)
    ]


def find_values(
    sheet: Sheet, columns: Sequence[int], label_is_named: bool, doubts: Doubts
) -> list[int]:
    """Of the columns beside the label, return those of the series, in order of time."""
    identifiers = find_identifiers(sheet, columns)
    values = [position for position in columns if position not in identifiers]
    odd = _columns.odd_ones_out(sheet.names_at(values))
    if odd is None:
        _refuse_among_unnumbered(sheet, values)
    else:
        others = [values[n] for n in odd if sheet.names[values[n]].strip()]
        others = sorted({*others, *_find_numbered_text(sheet, values)})
        values = [position for position in values if position not in others]
        _refuse_beside_numbered(sheet, others, values, label_is_named)
        skip_text(sheet, others, doubts)
    if not values:
        raise FormatError(sheet.line, "no column is left to hold the series.")

    _doubt_identifiers(sheet, identifiers, values, doubts)
    _doubt_values(sheet, values, doubts)
    return [values[n] for n in _columns.time_order(sheet.names_at(values), sheet.line, doubts)]


def skip_text(sheet: Sheet, columns: Sequence[int], doubts: Doubts) -> None:
    """Say that columns of text are left out."""
    if columns:
        shown = _columns.listing([name.strip() for name in sheet.names_at(columns)])
        hint = f" {FROM_LONG}" if any(holds_times(sheet, p) for p in columns) else ""
        doubts.add(
            sheet.line,
            f"skipped the text in {shown}, which is neither the label nor part of the series. "
            f"Pass drop_columns=[{shown}] if that is right, or choose it with label_column=.{hint}",
        )


def doubt_lone_values(sheet: Sheet, values: Sequence[int], doubts: Doubts) -> None:
    """Warn if one column, not numbered, would be many series of length 1."""
    if len(values) == 1 and len(sheet.cells(values[0])) >= _MIN_LONE_VALUES:
        name = sheet.names[values[0]]
        if not any(map(str.isdigit, name)):
            doubts.add_rows_as_times(sheet.line, "each row was read as a series of length 1.")


def _find_numbered_text(sheet: Sheet, values: Sequence[int]) -> list[int]:
    """Columns of words that are numbered, but not like the values: note1 and note2."""
    stems = {position: _columns.stem(sheet.names[position]) for position in values}
    usual = Counter(stems.values()).most_common(1)[0][0]
    return [
        position
        for position, stem in stems.items()
        if stem not in (usual, "") and sheet.is_text(position) and words_in(sheet.cells(position))
    ]


def _refuse_times(sheet: Sheet, position: int) -> FormatError:
    shown = sheet.show(position)
    return FormatError(
        sheet.line,
        f"the column {shown} holds times, but each row must be one whole series. {FROM_LONG} "
        f"Otherwise pass drop_columns=[{shown}].",
    )


def _refuse_among_unnumbered(sheet: Sheet, values: Sequence[int]) -> None:
    for position in values:
        if holds_times(sheet, position):
            raise _refuse_times(sheet, position)


def _refuse_beside_numbered(
    sheet: Sheet, others: Sequence[int], values: Sequence[int], label_is_named: bool
) -> None:
    """Stop at any other column, unless it is text that can be neither a label nor a clock."""
    for position in others:
        can_skip = label_is_named and sheet.is_text(position)
        if holds_times(sheet, position) and (
            not can_skip or _columns.find_channels(sheet.names_at(values))
        ):
            raise _refuse_times(sheet, position)
        if not can_skip:
            shown = sheet.show(position)
            hint = f" {FROM_LONG}" if find_count(sheet, [position]) else ""
            raise FormatError(
                sheet.line,
                f"the column {shown} is neither the label nor numbered like the values. "
                f"Choose it with label_column=, or pass drop_columns=[{shown}].{hint}",
            )


def _doubt_identifiers(
    sheet: Sheet, identifiers: Sequence[int], values: Sequence[int], doubts: Doubts
) -> None:
    """Warn where an identifier may be the time, or a measurement such as a motor's current Id."""
    for position in identifiers:
        shown = sheet.show(position)
        if holds_times(sheet, position) and not are_time_steps(sheet.names_at(values)):
            doubts.add_rows_as_times(
                sheet.line,
                f"column {shown} was dropped as an identifier, but holds times. If each column is "
                f"a series, use X.T. If each row is, pass drop_columns=[{shown}].",
            )
        elif sheet.has_fractions(position):
            doubts.add_rows_as_times(
                sheet.line,
                f"column {shown} was dropped as an identifier, but holds fractions. Pass "
                f"drop_columns=[{shown}] if that is right, label_column={shown} if they are "
                f"targets, or rename it if they are values.",
            )


def _doubt_values(sheet: Sheet, values: Sequence[int], doubts: Doubts) -> None:
    names = sheet.names_at(values)
    if channels := _columns.find_channels(names):
        doubts.add_rows_as_times(
            sheet.line,
            f"the columns {quote(channels[0])} and {quote(channels[1])} were read as times of one "
            "series, but could be of different channels.",
            "If each row is a case, reshape X, or keep one channel with drop_columns=.",
        )
    for position, name in zip(values, names, strict=True):
        is_source = name.strip() and _columns.is_source_name(name)
        is_other = _columns.is_label_name(name) or (is_source and not sheet.has_fractions(position))
        times = sheet.numbers(position) if is_time_name(name) else None
        rises = (
            times is not None and len(times) >= _MIN_LONE_VALUES and (times[1:] > times[:-1]).all()
        )
        if rises or (is_other and len(name.strip()) > 1):
            doubts.add(
                sheet.line,
                f"the column {quote(name)} was read as part of the series. If it is not, pass "
                f"drop_columns=[{quote(name)}] or choose it with label_column=; else rename it.",
            )
