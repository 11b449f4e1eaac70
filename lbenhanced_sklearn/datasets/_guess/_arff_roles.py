"""Which attributes of an ARFF file are the series and the label: the format does not say."""

from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

from ..._series import is_time_heading
from .._formats import (
    FROM_LONG,
    NUMERIC,
    Attribute,
    Cases,
    Doubts,
    FormatError,
    content_lines,
    looks_numeric,
    quote,
    read_arff_header,
    read_arff_rows,
    split_arff_row,
    type_arff_labels,
)
from . import _columns, _label_column, _roles, _time_rows
from ._options import Options
from ._sheet import Sheet


def read_arff(
    lines: list[str], options: Options, doubts: Doubts
) -> tuple[Cases, NDArray[Any] | None]:
    """Read the series of an ARFF file, and the value of each distinct label."""
    content = content_lines(lines, "%")
    attributes, data_line = read_arff_header(content)
    rows = list(content)
    if not rows:
        raise FormatError(data_line, "there are no series after @data.")
    label, positions = _find_roles(attributes, rows, options, doubts)
    cases = read_arff_rows(rows, attributes, label, positions, doubts)
    if cases.lengths.shape[1] > 1:
        _doubt_members(attributes[positions[0]].members, doubts)
    if label is None or options.label_column is None:
        return cases, None
    return cases, type_arff_labels(cases.labels, attributes[label], options.label_dtype)


def _doubt_members(members: list[Attribute], doubts: Doubts) -> None:
    names = [member.name for member in members]
    if _columns.odd_ones_out(names) is None and (
        len(names) == 1 or _columns.find_channels(names) or any(map(is_time_heading, names))
    ):
        doubts.add(
            members[0].line,
            f"{_columns.listing(names)} could name channels, not times. Each row of the "
            "relational attribute was read as a channel; if it is a time, swap X's last axes.",
        )


def _find_roles(
    attributes: list[Attribute], rows: list[tuple[int, str]], options: Options, doubts: Doubts
) -> tuple[int | None, list[int]]:
    """Return the position of the label, and those of the series."""
    worded = {n for n, one in enumerate(attributes) if one.kind not in (*NUMERIC, "relational")}
    sheet = Sheet(
        [attribute.name for attribute in attributes],
        attributes[0].line,
        (split_arff_row(text, attributes, line)[0] for line, text in rows),
        worded,
    )
    label, columns = sheet.chosen(options)
    if label is not None and attributes[label].members:
        raise FormatError(
            attributes[label].line, f"label_column={options.label_column!r} is the series itself."
        )
    plain = [position for position in columns if not attributes[position].members]
    relation = next((position for position in columns if attributes[position].members), None)

    is_named = label is not None
    if label is None:
        label = _find_label(sheet, attributes, plain, relation is not None, options)
        is_named = label is not None and _columns.is_label_name(sheet.names[label])
    beside = [position for position in columns if position not in (label, relation)]
    if relation is None:
        numeric = [p for p in beside if p not in worded or _columns.is_row_name(sheet.names[p])]
        _time_rows.check_named(sheet, numeric, doubts)
    if options.label_column == "auto" and label is not None:
        if not is_named:
            _label_column.doubt_named_guess(sheet, label, plain, doubts)
        elif relation is None and label not in worded:
            _time_rows.check_label(sheet, label, beside, doubts)

    if relation is not None:
        others = [p for p in beside if p not in plain or not _columns.is_row_name(sheet.names[p])]
        _refuse_others([attributes[p] for p in others if not (is_named and p in worded)])
        _roles.skip_text(sheet, others, doubts)
        return label, [relation]
    values = _roles.find_values(sheet, beside, is_named, doubts)
    _roles.doubt_lone_values(sheet, values, doubts)
    is_numbered = _columns.odd_ones_out(sheet.names_at(values)) is not None
    _refuse_others(
        [
            attributes[p]
            for p in values
            if p in worded and not (is_numbered and _is_digits(attributes[p]))
        ]
    )
    return label, values


def _find_label(
    sheet: Sheet,
    attributes: list[Attribute],
    plain: list[int],
    has_relation: bool,
    options: Options,
) -> int | None:
    """The attribute that is not part of the series. With label_column=None, it is then dropped."""
    names = sheet.names
    identifiers = [p for p in plain if _columns.is_row_name(names[p])]
    others = [p for p in plain if p not in identifiers]
    worded = [p for p in others if sheet.is_text(p)]
    odd = _columns.odd_ones_out(sheet.names_at(plain))
    outside = others if has_relation else [plain[n] for n in odd or () if plain[n] in others]

    marked = [p for p in plain if _columns.is_label_name(names[p])]
    if len(marked) == 1 and (marked[0] in worded or (worded and marked[0] in outside)):
        return marked[0]
    if worded or options.label_column is None:
        return worded[-1] if worded else None
    if marked:
        return _label_column.find_label_by_name(sheet, plain)
    if outside:
        return outside[-1]
    for position in reversed(identifiers):
        # Declared classes are labels under any name, unless they just name each row.
        is_distinct = not sheet.repeats(position) and (
            position != plain[-1] or len(sheet.cells(position)) > 2
        )
        names_rows = is_distinct and _columns.is_source_name(names[position])
        is_nominal = attributes[position].kind == "nominal" and not names_rows
        if is_nominal or _label_column.could_hold_classes(sheet, position):
            return position
    if odd is None and not has_relation:
        raise FormatError(
            attributes[plain[-1]].line,
            f"the last attribute, {sheet.show(plain[-1])}, could be a regression target or a "
            f"value. Pass label_column={sheet.show(plain[-1])} or label_column=None. "
            f"{FROM_LONG}",
        )
    return None


def _is_digits(attribute: Attribute) -> bool:
    """Whether an attribute is nominal with numbers for classes, as in a binary series."""
    return attribute.kind == "nominal" and all(map(looks_numeric, attribute.classes()))


def _refuse_others(others: list[Attribute]) -> None:
    if others:
        name = quote(others[0].name)
        raise FormatError(
            others[0].line,
            f"the {others[0].kind} attribute {name} is neither the label nor part of the series. "
            f"Choose it with label_column=, or pass drop_columns=[{name}].",
        )
