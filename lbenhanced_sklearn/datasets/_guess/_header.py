"""Where the data of a table starts, and which row above it names the columns.

Skipping a row of data and reading a header as data are both silent faults, so a row is skipped
only when it cannot be a series, and a row that could be either is an error.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from .._formats import Doubts, FormatError, is_value, numbers_in, quote, words_in
from ._columns import is_label_name, odd_ones_out
from ._comments import CommentedNames, is_prose
from ._numeric_header import doubt_first_row, is_numeric_header, refuse_possible_header
from ._options import Options
from ._rows import SPACES, Row, column_of

# How far to look for a header below rows that hold numbers, as details of an export do.
_MAX_PREAMBLE_ROWS = 100


def split_header(
    rows: Sequence[Row], comments: Sequence[Row], options: Options, doubts: Doubts
) -> tuple[Row | None, Sequence[Row]]:
    """Return the header, if any, and the rows of data, of which there is at least one."""
    start = _skip_preamble(rows, options)
    above, data = rows[:start], rows[start:]
    if not data:
        raise FormatError(
            rows[-1].line if rows else 1,
            "the file has no rows of numbers separated by tabs, commas, semicolons or spaces.",
        )

    width = len(data[0].filled())
    if options.header is False:
        if above and len(above[-1].filled()) == width > 1 and not data[0].follows_gap:
            data = rows[start - 1 :]
        return None, data

    commented = CommentedNames(comments, data)
    if is_numeric_header(data, options):
        header, data = data[0], data[1:]
    elif worded := _choose_header(above, commented.certain(options), data, options):
        header = worded
    elif options.header or options.names:
        comment = commented.instead_of(data[0])
        header, data = (comment, data) if comment else (data[0], data[1:])
    else:
        refuse_possible_header(data)
        _refuse_skipped_data(above, data, options)
        doubt_first_row(data, doubts)
        if options.label_column == "auto" and not options.drop_columns:
            commented.doubt(doubts)
        return None, data

    if not data:
        raise FormatError(header.line, "there are no rows of data below the header.")
    _refuse_skipped_data(above, data, options)
    return header, data


def _skip_preamble(rows: Sequence[Row], options: Options) -> int:
    """Count the leading rows that are a title, details of the export, or worded headers."""
    start = 0
    # Rows such as "Rate,100" count only once a wider header shows that they are not series.
    doubtful_width = 0
    for position, row in enumerate(rows):
        cells = row.filled()
        n_words = len(words_in(cells))
        n_values = sum(1 for cell in cells if cell.strip()) - n_words
        if not n_values:
            if len(cells) > doubtful_width:
                start, doubtful_width = position + 1, 0
        elif position > _MAX_PREAMBLE_ROWS:
            break
        elif is_numeric_header(rows[position:], options):
            return position
        elif is_value(cells[0]) or (len(cells) > 2 and n_words <= n_values):
            break
        elif n_words > 1 and _is_set_apart(cells, rows[position + 1 : position + 2]):
            start, doubtful_width = position + 1, 0
        else:
            doubtful_width = max(doubtful_width, min(len(cells), 2))
    return start


def _is_set_apart(cells: list[str], following: Sequence[Row]) -> bool:
    """Whether an empty row comes next, and then a series of another width."""
    return any(
        row.follows_gap and len(row.filled()) != len(cells) and len(words_in(row.filled())) < 2
        for row in following
    )


def _choose_header(
    above: Sequence[Row], comment: Row | None, data: Sequence[Row], options: Options
) -> Row | None:
    """Pick the names from among the title, group names and units."""
    worded = [
        row
        for row in above
        if len(cells := row.filled()) > 1
        and not any(map(is_value, cells))
        and (options.header or row.separator != SPACES or not is_prose(cells))
    ]
    if comment:
        worded.insert(0, comment)
    if not worded:
        return None
    widest = max(len(row.filled()) for row in data)

    def evidence(row: Row) -> tuple[bool, bool, bool]:
        cells = row.filled()
        fits, names_label = len(cells) >= widest, options.is_named_in(cells)
        if row.separator == SPACES:
            # Split at spaces, a title has many cells too, and may have just as many.
            fits = len(cells) == widest and (names_label or not data[0].follows_gap)
        return fits, fits and names_label, odd_ones_out(cells) is not None

    best = max(reversed(worded), key=evidence)
    if any(evidence(best)):
        return best
    # Directly above the data, it is a header that is too short, which the rows will report.
    if above and above[-1] in worded and not data[0].follows_gap and data[0].separator != SPACES:
        return above[-1]
    return None


def _refuse_skipped_data(above: Sequence[Row], data: Sequence[Row], options: Options) -> None:
    """Stop if a skipped row shows signs of being a broken series."""
    if not above or options.header:
        return
    labels = set(column_of(data, 0)) - {""}
    for row in above:
        first = row.cells()[0].strip()
        pieces = re.split(r"[\s,;|]+", first)
        if len(row.filled()) == 1 and len(numbers_in(pieces)) >= max(2, len(pieces) - 1):
            raise FormatError(
                row.line,
                f"{quote(first)} looks like a series with another separator than the rest.",
            )
        if first in labels and not is_label_name(first):
            raise FormatError(
                row.line,
                f"the row has the label {quote(first)}, but no series of numbers. "
                "Correct it, or pass header=True if it names the columns.",
            )
