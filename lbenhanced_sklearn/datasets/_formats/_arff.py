"""Weka's ARFF: an attribute per time point, or one relational attribute with a row per channel.

SciPy's reader is not used, since it refuses string attributes and non-ASCII classes, and its
errors name no line.
"""

from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

from ._arff_syntax import NUMERIC, Attribute, Quoted, split_arff_row
from ._cases import Cases
from ._labels import Label, are_integers, declared_labels
from ._text import Doubts, FormatError
from ._values import parse_values


def read_arff_rows(
    rows: list[tuple[int, str]],
    attributes: list[Attribute],
    label: int | None,
    positions: list[int],
    doubts: Doubts,
) -> Cases:
    """Read the numbered rows, given the positions of the label and of the series."""
    members = attributes[positions[0]].members

    cases, weighted, n_channels = Cases(), [], 0
    for line, text in rows:
        cells, weight = split_arff_row(text, attributes, line)
        if weight not in (None, 1):
            weighted.append(line)
        if members:
            channels = _channels(cells[positions[0]], members, line)
        else:
            channels = [parse_values([cells[position] for position in positions], line)]
        n_channels = n_channels or len(channels)
        if len(channels) != n_channels:
            raise FormatError(
                line,
                f"the series has {len(channels)} channel(s), but line {cases.lines[0]} has "
                f"{n_channels}. A relational attribute needs a row for each channel.",
            )
        text = "" if label is None else cells[label]
        cases.add(line, channels, Label(line, str(text), isinstance(text, Quoted)))

    if weighted:
        doubts.add(weighted[0], "the instance weights were left out, so every series counts alike.")
    return cases


def type_arff_labels(
    labels: list[Label], attribute: Attribute, dtype: type | None
) -> NDArray[Any] | None:
    """Type the distinct labels as their attribute declares."""
    used = frozenset(label.text.strip() for label in labels)
    classes = None if attribute.kind in NUMERIC else attribute.classes(used)
    # Some programs quote every cell, so quotes make a class of ? only where it can be one.
    possible = used if attribute.kind == "string" and used != {"?"} else set(classes or ())
    labels = [Label(line, text, literal and text in possible) for line, text, literal in labels]
    if attribute.kind in ("string", "date"):
        dtype = dtype or str
    # To Weka, "integer" is one more word for numeric.
    elif attribute.kind == "integer" and are_integers(labels):
        dtype = dtype or int
    return declared_labels(labels, classes, dtype)


def _channels(cell: str, members: list[Attribute], line: int) -> list[NDArray[Any]]:
    if cell.strip() == "?" and not isinstance(cell, Quoted) and len(members) > 1:
        raise FormatError(line, "the series is missing. Complete or remove the line.")
    return [
        parse_values(split_arff_row(text, members, line, f"channel {number}")[0], line)
        for number, text in enumerate(cell.strip().split("\n"), 1)
    ]
