"""Comments that are more than that: a header, as numpy.savetxt writes it, or a series."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..._series import is_time_heading
from .._formats import Doubts, FormatError, looks_numeric, numbers_in, quote, words_in
from ._columns import fold, is_label_name, is_row_name, odd_ones_out
from ._options import Options
from ._rows import SEPARATORS, SPACES, Row, uncommented

_PROSE = frozenset(
    {"the", "of", "for", "is", "are", "in", "and", "with", "from", "by", "then", "per", "each"}
    | {"column", "columns", "values"}
)
_OPENERS = frozenset({"the", "this", "these", "my", "our", "each", "one"})
# Of the comments above the data, only so many of the last may name the columns.
_MAX_CANDIDATES = 10


def is_prose(cells: Sequence[str]) -> bool:
    """Whether words are a sentence, which by chance may have as many as the table has columns."""
    if odd_ones_out(cells) is not None:
        return False
    # First in a row, "in" and "from" are as likely to be names.
    words = [fold(cell) for cell in cells]
    return (
        words[0] in _OPENERS
        or not _PROSE.isdisjoint(words[1:])
        or any(word.endswith((":", ",")) for word in words)
    )


class CommentedNames:
    """The comments above a table that have a cell for each column, nearest first.

    numpy.savetxt writes its `header` as given, so the separator need not be that of the data.
    """

    def __init__(self, comments: Sequence[Row], data: Sequence[Row]) -> None:
        self._separator = data[0].separator
        self._rows: list[Row] = []
        above = [comment for comment in comments if comment.line < data[0].line]
        widest = max(len(row.filled()) for row in data) if above else 0
        for comment in reversed(above[-_MAX_CANDIDATES:]):
            for separator in dict.fromkeys((*SEPARATORS[:-1], self._separator, SPACES)):
                row = Row(comment.line, uncommented(comment), separator)
                with suppress(FormatError):
                    cells = row.filled()
                    is_delimited = separator == self._separator != SPACES
                    fits = len(cells) == widest and words_in(cells)
                    if fits and (is_delimited or not is_prose(cells)):
                        self._rows.append(row)
                        break

    def certain(self, options: Options) -> Row | None:
        """The comment that names the label, or sets one name apart from numbered ones."""
        for row in self._rows:
            cells, odd = row.filled(), _odd_names(row.filled())
            is_tabular = odd is not None or row.separator != SPACES or self._separator == SPACES
            if options.is_named_in(cells) and (is_tabular or options.names):
                return row
            if options.label_column == "auto" and odd is not None and len(odd) == 1:
                return row
        return None

    def instead_of(self, first: Row) -> Row | None:
        """The header that the caller says there is, unless the first row could be that."""
        cells = first.filled()
        numbers = numbers_in(cells)
        is_axis = numbers in (sorted(set(numbers)), sorted(set(numbers), reverse=True))
        # Among a few values, order is as likely to be chance.
        could_be_header = is_axis and (len(numbers) > 4 or all(map(float.is_integer, numbers)))
        if not self._rows or could_be_header or len(words_in(cells)) > 1:
            return None
        return self._rows[0]

    def doubt(self, doubts: Doubts) -> None:
        """Warn if a comment that was skipped speaks against labels in the first column."""
        for row in self._rows:
            cells, odd = row.filled(), _odd_names(row.filled())
            is_value = odd is not None and cells[0] not in odd and not is_row_name(cells[0])
            is_time = is_time_heading(cells[0]) and "series" not in map(fold, cells)
            if is_value or is_time or len(odd or ()) > 1 or is_label_name(cells[-1]):
                doubts.add(
                    row.line,
                    f"the comment {quote(row.text)} was skipped, and the first column read as "
                    "labels. Pass label_column=0 if that is right, or header=True if the comment "
                    "names the columns.",
                )
                return


def _odd_names(cells: list[str]) -> list[str] | None:
    """The names beside a numbered run, less identifiers. In a comment, "3 4" is not a run."""
    odd = odd_ones_out(cells)
    numbers = numbers_in(cells)
    first = int(numbers[:1] == [1])
    if odd is None or numbers != list(range(first, first + len(numbers))):
        return None
    return [cells[position] for position in odd if not is_row_name(cells[position])]


def doubt_comments(comments: Sequence[Row], first: Row, labels: set[str], doubts: Doubts) -> None:
    """Warn at a comment that is a whole series with a label such as "#" or "% change".

    A row that was commented out has one of the table's `labels` after its mark, and is no doubt.
    """
    if all(map(looks_numeric, labels)):
        return
    width = len(first.filled())
    for comment in comments:
        if '"' in comment.text:
            continue
        label, *values = comment.filled()
        rest = uncommented(comment._replace(text=label)).strip()
        is_series = len(numbers_in(values)) == len(values) == width - 1 > 1
        # Above the data, numbers after a bare mark are details such as the table's shape.
        is_detail = not rest and comment.line < first.line
        if is_series and not is_detail and rest not in labels and not is_label_name(rest):
            doubts.add(
                comment.line,
                f"{quote(comment.text)} was skipped as a comment, but could be a series. "
                "If it is, put its label in double quotes; otherwise remove the line.",
            )
            return
