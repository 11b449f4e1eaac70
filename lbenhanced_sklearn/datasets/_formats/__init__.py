"""What a format states: text, numbers and labels, and the syntax of .ts and ARFF files."""

from ._arff import read_arff_rows, type_arff_labels
from ._arff_syntax import NUMERIC, Attribute, read_arff_header, split_arff_row
from ._cases import Cases
from ._labels import Label, infer_labels, is_plain_number
from ._text import (
    ASSUMED_CODE_PAGE,
    FROM_LONG,
    Doubts,
    FormatError,
    UndecodedError,
    content_lines,
    quote,
    read_lines,
    require_decoded,
)
from ._ts import read_ts
from ._values import (
    MINUS_SIGN,
    is_missing,
    is_value,
    looks_numeric,
    numbers_in,
    parse_values,
    to_number,
    words_in,
)

__all__ = [
    "ASSUMED_CODE_PAGE",
    "FROM_LONG",
    "MINUS_SIGN",
    "NUMERIC",
    "Attribute",
    "Cases",
    "Doubts",
    "FormatError",
    "Label",
    "UndecodedError",
    "content_lines",
    "infer_labels",
    "is_missing",
    "is_plain_number",
    "is_value",
    "looks_numeric",
    "numbers_in",
    "parse_values",
    "quote",
    "read_arff_header",
    "read_arff_rows",
    "read_lines",
    "read_ts",
    "require_decoded",
    "split_arff_row",
    "to_number",
    "type_arff_labels",
    "words_in",
]
