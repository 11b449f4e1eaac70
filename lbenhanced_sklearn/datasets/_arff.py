"""Weka's ARFF: an attribute per time point, or one relational attribute with a row per channel.

SciPy's reader is not used, since it refuses string attributes and non-ASCII classes, and its
errors name no line.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from . import _columns
from ._labels import Label, declared_labels
from ._options import Options
from ._text import FormatError, content_lines, quote
from ._values import Case, parse_values

_QUOTED = r"""'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*\""""
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+(?=[\s{{]))\s*(\S.*)", re.IGNORECASE)
_CELL = re.compile(rf"""\s*(?:({_QUOTED})\s*|(?![\s'"])([^,%]*))(,|%|$)""")
_CLASSES = re.compile(r"\{(.*)\}\s*(?:%.*)?")
_ESCAPE = re.compile(r"\\(.)")
_ESCAPED = {"n": "\n", "r": "\r", "t": "\t"}
_NUMERIC = ("numeric", "real", "integer")


@dataclass
class _Attribute:
    line: int
    name: str
    kind: str
    classes: list[str] = field(default_factory=list)
    members: list[_Attribute] = field(default_factory=list)


def read_arff(lines: list[str], options: Options) -> tuple[list[Case], NDArray[Any] | None]:
    """Read the series and labels of an ARFF file."""
    content = content_lines(lines, "%")
    attributes, data_line = _read_header(content)
    label = _find_label(attributes, options)
    positions = _find_values(attributes, label)
    relation = attributes[positions[0]].members

    cases: list[Case] = []
    labels = []
    for line, text in content:
        if text.startswith("{"):
            raise FormatError(line, "sparse rows are not read. Save the file as dense ARFF.")
        cells = _split(text, line)
        _check_count(cells, attributes, line, "row")
        if label is not None:
            labels.append(Label(line, cells[label]))
        if not relation:
            cases.append(Case(line, [parse_values([cells[i] for i in positions], line)]))
            continue

        channels: list[NDArray[Any]] = []
        for channel in cells[positions[0]].strip().split("\n"):
            values = _split(channel, line)
            _check_count(values, relation, line, f"channel {len(channels) + 1}")
            channels.append(parse_values(values, line))
        if cases and len(channels) != len(cases[0].channels):
            raise FormatError(
                line,
                f"the series has {len(channels)} channel(s), "
                f"but line {cases[0].line} has {len(cases[0].channels)}.",
            )
        cases.append(Case(line, channels))

    if not cases:
        raise FormatError(data_line, "there are no series after @data.")
    if label is None or options.label_column is None:
        return cases, None
    kind = attributes[label].kind
    classes = None if kind in _NUMERIC else attributes[label].classes
    dtype = options.label_dtype or {"integer": int, "string": str, "date": str}.get(kind)
    return cases, declared_labels(labels, classes, dtype)


def _read_header(lines: Iterator[tuple[int, str]]) -> tuple[list[_Attribute], int]:
    attributes: list[_Attribute] = []
    relation = None
    line = 1
    for line, text in lines:
        key, *rest = text.lower().split(maxsplit=1)
        if key == "@attribute":
            attribute = _read_attribute(text, line)
            if relation is None:
                attributes.append(attribute)
                relation = attribute if attribute.kind == "relational" else None
            elif attribute.kind in _NUMERIC:
                relation.members.append(attribute)
            else:
                raise FormatError(
                    line,
                    f"{quote(attribute.name)} is inside a relational attribute, so it must be "
                    "numeric. Is an @end missing?",
                )
        elif key == "@end" and relation is not None and relation.members:
            relation = None
        elif key == "@data" and (not rest or rest[0].startswith("%")):
            if relation is not None:
                raise FormatError(relation.line, f"{quote(relation.name)} has no @end.")
            if not attributes:
                raise FormatError(line, "there is no @attribute before @data.")
            return attributes, line
        elif key != "@relation":
            raise FormatError(line, f"expected @attribute or @data; got {quote(text)}.")
    raise FormatError(line, "the file ends without an @data line.")


def _read_attribute(text: str, line: int) -> _Attribute:
    match = _ATTRIBUTE.fullmatch(text)
    if match is None:
        raise FormatError(line, f"expected @attribute, a name and a type; got {quote(text)}.")
    name = _unquote(match[1]) if match[1][0] in "'\"" else match[1]
    if classes := _CLASSES.fullmatch(match[2]):
        listed = [cell.strip() for cell in _split(classes[1], line) if cell.strip()]
        return _Attribute(line, name, "nominal", listed)
    kind = re.split(r"[\s%]", match[2].lower(), maxsplit=1)[0]
    if kind not in (*_NUMERIC, "string", "date", "relational"):
        raise FormatError(line, f"{quote(match[2])} is not a type of ARFF attribute.")
    return _Attribute(line, name, kind)


def _find_label(attributes: list[_Attribute], options: Options) -> int | None:
    """The attribute that is not part of the series. With label_column=None, it is then dropped."""
    names = [attribute.name for attribute in attributes]
    column, line = options.label_column, attributes[0].line
    if column is not None and column != "auto":
        position = _columns.find_column(names, column, line)
        if attributes[position].kind == "relational":
            raise FormatError(
                attributes[position].line, f"label_column={column!r} is the series itself."
            )
        return position

    plain = [
        position
        for position, attribute in enumerate(attributes)
        if attribute.kind != "relational" and not _columns.is_row_name(attribute.name)
    ]
    worded = [position for position in plain if attributes[position].kind not in _NUMERIC]
    if worded or column is None:
        return worded[-1] if worded else None
    named = _columns.find_label_by_name(names, line)
    if named is not None and attributes[named].kind != "relational":
        return named
    if any(attribute.kind == "relational" for attribute in attributes):
        return plain[-1] if plain else None
    odd = _columns.odd_ones_out(names)
    if odd is None:
        raise FormatError(
            attributes[-1].line,
            f"the last attribute, {quote(names[-1])}, could be a regression target or a value. "
            "Pass label_column=-1 or label_column=None.",
        )
    return next((position for position in reversed(odd) if position in plain), None)


def _find_values(attributes: list[_Attribute], label: int | None) -> list[int]:
    positions = [
        position
        for position, attribute in enumerate(attributes)
        if position != label and (attribute.members or not _columns.is_row_name(attribute.name))
    ]
    if not positions:
        raise FormatError(attributes[0].line, "no attribute is left to hold the series.")
    values = [attributes[position] for position in positions]
    relation = next((attribute for attribute in values if attribute.members), None)
    for attribute in values:
        if attribute is not relation and (relation or attribute.kind not in _NUMERIC):
            raise FormatError(
                attribute.line,
                f"the {attribute.kind} attribute {quote(attribute.name)} is neither the label nor "
                "part of the series. Choose it with label_column=, or remove it.",
            )
    if relation is None:
        _columns.refuse_other_columns([attribute.name for attribute in values], values[0].line)
    return positions


def _check_count(cells: list[str], attributes: list[_Attribute], line: int, what: str) -> None:
    if len(cells) != len(attributes):
        raise FormatError(
            line,
            f"the {what} has {len(cells)} value(s), but the header declares {len(attributes)}. "
            "Pad a shorter series with ?.",
        )


def _split(text: str, line: int) -> list[str]:
    """Split at commas, or at white space if there are none, up to any comment."""
    if not any(mark in text for mark in "'\"%"):
        return text.split("," if "," in text else "\t" if "\t" in text else None)
    cells, position = [], 0
    while match := _CELL.match(text, position):
        cells.append(_unquote(match[1]) if match[1] else match[2])
        if match[3] != ",":
            return cells
        position = match.end()
    raise FormatError(line, "a quoted value is not closed, or has text after its closing quote.")


def _unquote(text: str) -> str:
    return _ESCAPE.sub(lambda match: _ESCAPED.get(match[1], match[1]), text[1:-1])
