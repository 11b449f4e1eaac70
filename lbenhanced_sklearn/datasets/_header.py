"""Where the data of a table starts, and which row above it names the columns.

Skipping a row of data and reading a header as data are both silent faults, so a row is skipped
only when it cannot be a series, and a row that could be either is an error.
"""

from __future__ import annotations

import re
from itertools import pairwise

import numpy as np

from ._columns import fold, is_label_name, is_row_name, odd_ones_out
from ._labels import is_plain_number
from ._options import Options
from ._rows import SPACES, Row
from ._text import FormatError, quote
from ._values import is_missing, looks_numeric, to_number

# How far to look for a header below rows that hold numbers, as details of an export do.
_MAX_PREAMBLE_ROWS = 100

# Values gone wrong, which must not pass for names of columns.
_FAILED_VALUE = re.compile(r"#[A-Z/0]+[!?]|[-+]?inf(?:inity)?", re.IGNORECASE)


def split_header(
    rows: list[Row], comment: Row | None, options: Options
) -> tuple[Row | None, list[Row]]:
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
            data.insert(0, above[-1])
        return None, data

    required = bool(options.header or options.label_name)
    if _is_numeric_header(data, options):
        header, data = data[0], data[1:]
    elif (worded := _choose_header(above, comment, data, options)) is not None:
        header = worded
    elif required:
        header, data = data[0], data[1:]
    else:
        _refuse_possible_header(data)
        _refuse_skipped_data(above, data, options)
        return None, data

    if not data:
        raise FormatError(header.line, "there are no rows of data below the header.")
    _refuse_skipped_data(above, data, options)
    return header, data


def _is_value(cell: str) -> bool:
    text = cell.strip()
    return bool(text and (looks_numeric(text) or is_missing(text) or _FAILED_VALUE.fullmatch(text)))


def _words(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell.strip() and not _is_value(cell)]


def _names_label(cells: list[str], options: Options) -> bool:
    if options.label_name is not None:
        return fold(options.label_name) in map(fold, cells)
    return any(map(is_label_name, cells))


def _skip_preamble(rows: list[Row], options: Options) -> int:
    """Count the leading rows that are a title, details of the export, or worded headers."""
    start = 0
    # Rows such as "Rate,100" count only once a wider header shows that they are not series.
    doubtful_width = 0
    for position, row in enumerate(rows):
        cells = row.filled()
        n_words = len(_words(cells))
        n_values = sum(1 for cell in cells if cell.strip()) - n_words
        if not n_values:
            if len(cells) > doubtful_width:
                start, doubtful_width = position + 1, 0
        elif position > _MAX_PREAMBLE_ROWS:
            break
        elif _is_numeric_header(rows[position:], options):
            return position
        elif _is_value(cells[0]) or (len(cells) > 2 and n_words <= n_values):
            break
        elif n_words > 1 and _is_set_apart(cells, rows[position + 1 : position + 2]):
            start, doubtful_width = position + 1, 0
        else:
            doubtful_width = max(doubtful_width, min(len(cells), 2))
    return start


def _is_set_apart(cells: list[str], following: list[Row]) -> bool:
    """Whether an empty row comes next, and then a series of another width."""
    return any(
        row.follows_gap and len(row.filled()) != len(cells) and len(_words(row.filled())) < 2
        for row in following
    )


def _choose_header(
    above: list[Row], comment: Row | None, data: list[Row], options: Options
) -> Row | None:
    """Pick the names from among the title, group names and units."""
    worded = [
        row for row in above if len(row.filled()) > 1 and not any(map(_is_value, row.filled()))
    ]
    if not worded and comment is None:
        return None

    widest = max(len(row.filled()) for row in data)
    if comment and len(comment.filled()) == widest and _names_label(comment.filled(), options):
        worded.insert(0, comment)

    def evidence(row: Row) -> tuple[bool, bool, bool]:
        cells = row.filled()
        fits, names_label = len(cells) >= widest, _names_label(cells, options)
        if row.separator == SPACES:
            # Split at spaces, a title has many cells too, and may have just as many.
            fits = len(cells) == widest and (names_label or not data[0].follows_gap)
        return fits, fits and names_label, odd_ones_out(cells) is not None

    best = max(reversed(worded), key=evidence, default=None)
    if best is not None and any(evidence(best)):
        return best
    # Directly above the data, it is a header that is too short, which the rows will report.
    if above and above[-1] in worded and not data[0].follows_gap and data[0].separator != SPACES:
        return above[-1]
    return None


def _numbers(cells: list[str]) -> list[float]:
    numbers = (to_number(cell.replace(",", ".")) for cell in cells)
    return [number for number in numbers if number is not None]


def _is_monotonic(numbers: list[float]) -> bool:
    return all(a < b for a, b in pairwise(numbers)) or all(a > b for a, b in pairwise(numbers))


def _starts_like_an_axis(cells: list[str]) -> bool:
    """A quick test that spares most series, however long, a closer look."""
    return _is_monotonic(_numbers(cells[:100]))


def _is_evenly_spaced(numbers: list[float]) -> bool:
    steps = [b - a for a, b in pairwise(numbers)]
    return len(steps) > 1 and all(abs(step - steps[0]) <= 1e-2 * abs(steps[0]) for step in steps)


def _column(rows: list[Row], position: int) -> list[str]:
    return [cell.strip() for row in rows for cell in row.cells()[position : position + 1]]


def _is_numeric_header(rows: list[Row], options: Options) -> bool:
    """Whether the first row is surely like "label,0,1,2", or pandas' ",0,1,2"."""
    cells = rows[0].filled()
    if options.header is False or not _starts_like_an_axis(cells):
        return False
    words, numbers = _words(cells), _numbers(cells)
    if not numbers or not _is_monotonic(numbers) or len(rows) < 2:
        return False
    if not _names_label(words, options):
        counts = len(numbers) > 1 and np.array_equal(numbers, range(len(numbers)))
        return counts and not cells[0].strip() and all(_column(rows[1:], 0))
    if len(cells) < len(rows[1].filled()):
        return False
    name = next(word for word in words if _names_label([word], options))
    # Files joined end to end repeat the header itself.
    below = _column([row for row in rows if row.text != rows[0].text], cells.index(name))
    # A class can be called "target" too, and "y" is as likely to mean yes.
    if fold(name) == "y" and options.label_name is None:
        return all(map(is_plain_number, below))
    others_fit = all(word == name or is_row_name(word) for word in words)
    return name.strip() not in below and (others_fit or len(numbers) > len(words))


def _refuse_possible_header(data: list[Row]) -> None:
    """Stop if the first row could be a series, or could number the columns."""
    cells = data[0].filled()
    if len(data) < 2 or not _starts_like_an_axis(cells):
        return
    words, numbers = _words(cells), _numbers(cells)
    doubtful = len(cells) > 2 and all(cell.strip() == str(n) for n, cell in enumerate(cells))
    word_at_an_end = words in (cells[:1], cells[-1:]) and len(numbers) == len(cells) - 1
    if word_at_an_end and _is_monotonic(numbers):
        below = _column(data[1:], cells.index(words[0]))
        following = data[1].filled()
        if words[0].strip() not in below:
            is_axis = _is_evenly_spaced(numbers) and not _is_evenly_spaced(_numbers(following))
            is_detail = len(cells) == 2 < len(following) and any(
                row.follows_gap for row in data[1:10]
            )
            # By chance, a dozen values of a real series are seldom sorted unless the next are too.
            is_sorted = len(numbers) >= 12 and not _is_monotonic(_numbers(following))
            is_only_word = len(following) == len(cells) and all(map(is_plain_number, below))
            doubtful = is_axis or is_detail or is_sorted or is_only_word
    if doubtful:
        raise FormatError(
            data[0].line,
            f"{quote(data[0].text)} could be a series or a heading. Pass header=True if it "
            "names the columns or header=False if it is data; otherwise remove it.",
        )


def _refuse_skipped_data(above: list[Row], data: list[Row], options: Options) -> None:
    """Stop if a skipped row shows signs of being a broken series."""
    if not above or options.header:
        return
    labels = set(_column(data, 0)) - {""}
    for row in above:
        first = row.cells()[0].strip()
        pieces = re.split(r"[\s,;|]+", first)
        if len(row.filled()) == 1 and len(_numbers(pieces)) >= max(2, len(pieces) - 1):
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
