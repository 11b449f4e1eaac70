"""The syntax of Weka's ARFF: attributes, and rows of cells that may be quoted, sparse or weighted.

Weka separates values by any run of commas and white space. Other programs leave a cell empty for a
gap, or a class of two words unquoted, so a row is split at commas if that gives the right count.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ._text import FormatError, quote
from ._values import to_number

NUMERIC = ("numeric", "real", "integer")

_QUOTED = r"""'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*\""""
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+(?=[\s{{]))\s*(\S.*)", re.IGNORECASE)
_TOKEN = re.compile(rf"""[\s,]*(?:({_QUOTED})|([{{}}]|[^\s,%'"{{}}][^\s,%{{}}]*)|%.*|$)""")
_CELL = re.compile(rf"""\s*(?:({_QUOTED})\s*|(?![\s'"])([^,%]*))(,|%|$)""")
# The classes, then perhaps the attribute's weight and a comment.
_CLASSES = re.compile(r"\{(.*?)\}\s*(?:\{[^{}]*\}\s*)?(?:%.*)?")
_ESCAPE = re.compile(r"\\([0-3][0-7]{2}|u[0-9a-fA-F]{4}|.)")
_ESCAPED = {"n": "\n", "r": "\r", "t": "\t"}


class Quoted(str):
    """A cell that stood in quotes, where neither ? nor a brace has its special meaning."""


@dataclass
class Attribute:
    """One declaration of the header."""

    line: int
    name: str
    kind: str
    # The text between the braces of a nominal attribute.
    listed: str = ""
    members: list[Attribute] = field(default_factory=list)

    def classes(self, used: frozenset[str] = frozenset()) -> list[str]:
        """The declared classes. In {a b, c}, the labels `used` show whether "a b" is one."""
        by_comma = [cell.strip() for cell in _cells(self.listed) or () if cell.strip()]
        tokens = [token.strip() for token in _tokens(self.listed) or ()]
        is_tokens = len(used.intersection(tokens)) > len(used.intersection(by_comma))
        return tokens if is_tokens or not by_comma else by_comma


def read_arff_header(lines: Iterator[tuple[int, str]]) -> tuple[list[Attribute], int]:
    """Return the attributes, and the number of the @data line."""
    attributes: list[Attribute] = []
    relation = None
    line = 1
    for line, text in lines:
        key, *rest = text.lower().partition("%")[0].split(maxsplit=1)
        if key == "@attribute":
            attribute = _read_attribute(text, line)
            if relation is None:
                attributes.append(attribute)
                relation = attribute if attribute.kind == "relational" else None
            elif attribute.kind in NUMERIC:
                relation.members.append(attribute)
            else:
                raise FormatError(
                    line,
                    f"{quote(attribute.name)} is inside a relational attribute, so it must be "
                    "numeric. Is an @end missing?",
                )
        elif key == "@end" and relation is not None and relation.members:
            relation = None
        elif key == "@data" and not rest:
            if relation is not None:
                raise FormatError(relation.line, f"{quote(relation.name)} has no @end.")
            if not attributes:
                raise FormatError(line, "there is no @attribute before @data.")
            return attributes, line
        elif key != "@relation":
            raise FormatError(line, f"expected @attribute or @data; got {quote(text)}.")
    raise FormatError(line, "the file ends without an @data line.")


def split_arff_row(
    text: str, attributes: list[Attribute], line: int, what: str = "row"
) -> tuple[list[str], float | None]:
    """Return a cell for each attribute, and the row's weight if it has one."""
    cells = _cells(text)
    is_sparse = text.lstrip().startswith("{")
    fits = cells is not None and len(cells) == len(attributes) and not is_sparse
    if cells and fits and cells[-1].strip() and not _ends_in_brace(cells[-1]):
        return cells, None

    tokens = _tokens(text)
    if tokens is None and cells is None:
        raise FormatError(
            line, "a quoted value is not closed, or has text after its closing quote."
        )
    tokens, weight = _pop_weight(tokens or [])
    if is_sparse:
        return _expand(tokens, attributes, line), weight
    if cells and fits and weight is None and len(tokens) != len(attributes):
        return cells, None
    if len(tokens) == len(attributes):
        return tokens, weight
    if (
        cells
        and len(cells) == len(attributes) + 1
        and (weight is not None or not cells[-1].strip())
    ):
        return cells[:-1], weight
    raise FormatError(
        line,
        f"the {what} has {len(tokens)} value(s), but the header declares {len(attributes)}. "
        "Pad a shorter series with ?.",
    )


def _read_attribute(text: str, line: int) -> Attribute:
    match = _ATTRIBUTE.fullmatch(text)
    if match is None:
        raise FormatError(line, f"expected @attribute, a name and a type; got {quote(text)}.")
    name = _unquote(match[1]) if match[1][0] in "'\"" else match[1]
    if classes := _CLASSES.fullmatch(match[2]):
        if _cells(classes[1]) is None and _tokens(classes[1]) is None:
            raise FormatError(line, "a quoted class is not closed.")
        return Attribute(line, name, "nominal", classes[1])
    kind = re.split(r"[\s%{\[]", match[2].lower(), maxsplit=1)[0]
    if kind not in (*NUMERIC, "string", "date", "relational"):
        raise FormatError(line, f"{quote(match[2])} is not a type of ARFF attribute.")
    return Attribute(line, name, kind)


def _ends_in_brace(cell: str) -> bool:
    return not isinstance(cell, Quoted) and cell.rstrip().endswith("}")


def _is_brace(token: str, brace: str) -> bool:
    return token == brace and not isinstance(token, Quoted)


def _pop_weight(tokens: list[str]) -> tuple[list[str], float | None]:
    if len(tokens) > 3 and _is_brace(tokens[-3], "{") and _is_brace(tokens[-1], "}"):
        weight = to_number(tokens[-2])
        if weight is not None:
            return tokens[:-3], weight
    return tokens, None


def _expand(tokens: list[str], attributes: list[Attribute], line: int) -> list[str]:
    """Fill in a sparse row. What it leaves out is zero, which for classes is the first."""
    pairs = tokens[1:-1]
    if len(tokens) < 2 or not _is_brace(tokens[-1], "}") or len(pairs) % 2:
        raise FormatError(line, "a sparse row must be {position value, position value, ...}.")
    given: dict[int, str] = {}
    for index, value in zip(pairs[::2], pairs[1::2], strict=True):
        position = int(index) if re.fullmatch("[0-9]{1,9}", index) else len(attributes)
        if position >= len(attributes) or position in given:
            raise FormatError(
                line,
                f"the sparse position {quote(index)} is repeated, or not from 0 to "
                f"{len(attributes) - 1}.",
            )
        given[position] = value
    return [given[n] if n in given else _zero(attribute) for n, attribute in enumerate(attributes)]


def _zero(attribute: Attribute) -> str:
    if attribute.kind in NUMERIC:
        return "0"
    # Weka's first string is not in the file, so it is missing.
    return next(map(Quoted, attribute.classes()), "?")


def _cells(text: str) -> list[str] | None:
    """Split at commas, or at white space if there are none, up to any comment."""
    if not any(mark in text for mark in "'\"%"):
        return text.split("," if "," in text else "\t" if "\t" in text else None)
    cells, position = [], 0
    while match := _CELL.match(text, position):
        cells.append(_unquote(match[1]) if match[1] else match[2])
        if match[3] != ",":
            return cells
        position = match.end()
    return None


def _tokens(text: str) -> list[str] | None:
    """Split as Weka does, up to any comment; None if a quote is not closed."""
    tokens: list[str] = []
    position = 0
    while match := _TOKEN.match(text, position):
        if not (match[1] or match[2]):
            return tokens
        tokens.append(_unquote(match[1]) if match[1] else match[2])
        position = match.end()
    return None


def _unquote(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        code = match[1]
        if len(code) == 1:
            return _ESCAPED.get(code, code)
        return chr(int(code[1:], 16) if code[0] == "u" else int(code, 8))

    return Quoted(_ESCAPE.sub(character, text[1:-1]))
