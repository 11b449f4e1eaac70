"""Whether a first row of numbers is a series, or numbers the columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .._formats import Doubts, FormatError, is_plain_number, numbers_in, quote, words_in
from ._columns import fold, is_row_name
from ._options import Options
from ._rows import Row, column_of

# By chance, so many values of a real series are seldom sorted unless the next series' are too.
_MIN_SORTED = 12
# Likewise, so many are seldom evenly spaced.
_MIN_EVEN = 5
# The rows that the first is compared with.
_SAMPLE = 20


def _is_monotonic(numbers: list[float]) -> bool:
    return all(a < b for a, b in pairwise(numbers)) or all(a > b for a, b in pairwise(numbers))


def _starts_like_an_axis(cells: list[str]) -> bool:
    """A quick test that spares most series, however long, a closer look."""
    return _is_monotonic(numbers_in(cells[:100]))


def _counts(numbers: list[float]) -> bool:
    """Whether these are 0, 1, 2, ... or 1, 2, 3, ..."""
    return len(numbers) > 1 and numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all())


def _is_evenly_spaced(numbers: list[float]) -> bool:
    steps = [b - a for a, b in pairwise(numbers)]
    return len(steps) > 1 and all(abs(step - steps[0]) <= 1e-2 * abs(steps[0]) for step in steps)


def is_numeric_header(rows: Sequence[Row], options: Options) -> bool:
    """Whether the first row is surely like "label,0,1,2", or pandas' ",0,1,2"."""
    cells = rows[0].filled()
    if options.header is False or len(rows) < 2:
        return False
    in_order = _starts_like_an_axis(cells)
    if not (in_order or options.is_named_in(cells[:100] + cells[-100:])):
        return False
    words, numbers = words_in(cells), numbers_in(cells)
    # In any order, as after sorting them as text.
    counts = _counts(sorted(numbers)) and (in_order or len(numbers) >= _MIN_EVEN)
    if not numbers or not (counts or _is_monotonic(numbers)):
        return False
    if not options.is_named_in(words):
        is_pandas = counts and numbers == list(range(len(numbers))) and not cells[0].strip()
        return is_pandas and all(column_of(rows[1:], 0))
    if len(cells) < len(rows[1].filled()):
        return False
    name = next(word for word in words if options.is_named_in([word]))
    header = rows[0].text
    # Files joined end to end repeat the header itself.
    below = column_of((row for row in rows if row.text != header), cells.index(name))
    # A class can be called "target" too, and "y" is as likely to mean yes.
    if fold(name) == "y" and not options.names:
        return all(map(is_plain_number, below))
    others_fit = all(word == name or is_row_name(word) for word in words)
    return name.strip() not in below and (others_fit or counts or len(numbers) > len(words))


def refuse_possible_header(data: Sequence[Row]) -> None:
    """Stop if the first row could be a series, or could number the columns."""
    cells = data[0].filled()
    if len(data) < 2 or not _starts_like_an_axis(cells):
        return
    words, numbers = words_in(cells), numbers_in(cells)
    doubtful = len(cells) > 2 and all(cell.strip() == str(n) for n, cell in enumerate(cells))
    word_at_an_end = words in (cells[:1], cells[-1:]) and len(numbers) == len(cells) - 1
    if word_at_an_end and _is_monotonic(numbers):
        below = column_of(data[1:], cells.index(words[0]))
        following = data[1].filled()
        if words[0].strip() not in below:
            is_axis = _is_evenly_spaced(numbers) and not _is_evenly_spaced(numbers_in(following))
            is_detail = len(cells) == 2 < len(following) and any(
                row.follows_gap for row in data[1:10]
            )
            is_sorted = len(numbers) >= _MIN_SORTED and not _is_monotonic(numbers_in(following))
            is_only_word = len(following) == len(cells) and all(map(is_plain_number, below))
            doubtful = is_axis or is_detail or is_sorted or is_only_word
    if doubtful:
        raise FormatError(
            data[0].line,
            f"{quote(data[0].text)} could be a series or a heading. Pass header=True if it "
            "names the columns or header=False if it is data; otherwise remove it.",
        )


def doubt_first_row(data: Sequence[Row], doubts: Doubts) -> None:
    """Warn if the first row, alone among the rows, runs like an axis: 1,2,3 or 400,402,404."""
    cells = data[0].filled()
    if len(data) < 2 or not _starts_like_an_axis(cells[1:-1]):
        return
    if _names_a_count(cells, data[1:]) or _is_lone_axis(cells, data[1 : 1 + _SAMPLE]):
        doubts.add(
            data[0].line,
            f"{quote(data[0].text)} was read as a series, but could number the columns. "
            "Pass header=False if it is a series, or header=True.",
        )


def _names_a_count(cells: list[str], below: Sequence[Row]) -> bool:
    """Whether the row is like "gait,0,1", above classes that all recur and are not "gait"."""
    numbers = numbers_in(cells)
    if words_in(cells) != cells[:1] or not _counts(numbers) or numbers[0]:
        return False
    labels = Counter(column_of(below, 0))
    return cells[0].strip() not in labels and min(labels.values()) > 1


def _is_lone_axis(cells: list[str], rows: Sequence[Row]) -> bool:
    numbers = numbers_in(cells)
    below = [numbers_in(row.filled()) for row in rows]
    if len(numbers) < 2 or any(len(row) > 3 and _is_evenly_spaced(row[1:]) for row in below):
        return False
    if len(numbers) >= _MIN_SORTED and _is_monotonic(numbers):
        return not any(_is_monotonic(row[1:]) for row in below)

    # Joined to its values by pandas, an unnamed column of labels is numbered 0 as well.
    axes = [numbers[1:], numbers[:-1]] if numbers.count(0) == 2 else []
    counts = any(_counts(axis) and len(axis) > 2 for axis in axes) or numbers == [0, 1]
    is_even = _is_evenly_spaced(numbers) and numbers[0] != numbers[1]
    is_only_whole = all(map(float.is_integer, numbers)) and not any(
        all(map(float.is_integer, row)) for row in below
    )
    stands_out = len(numbers) >= _MIN_EVEN or not cells[0].strip()
    # A label and a short ramp, as in 1,2,3, are too common in small files.
    is_pandas = is_only_whole and numbers[0] == 0
    return (counts or is_even) and (stands_out or is_pandas) and not words_in(cells)
