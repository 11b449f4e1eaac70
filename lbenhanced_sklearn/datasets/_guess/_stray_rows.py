"""Rows of a table that have the shape of a series, but may be a total, a note or a fragment."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from .._formats import (
    Cases,
    Doubts,
    FormatError,
    Label,
    is_missing,
    is_plain_number,
    looks_numeric,
    quote,
)
from ._rows import Row, column_of

_SUMMARY = re.compile(r"(?:(?:grand |sub)?totals?|sum|average|mean):?", re.IGNORECASE)
# What programs write for a missing label. "None" and "null" are usual names of a class.
_UNLIKELY_CLASS = frozenset({"nan", "na", "n/a", "#n/a", "<na>"})

# Summaries are looked for in so many last rows, below at least so many others.
_MAX_SUMMARIES = 5
_MIN_SUMMED = 3


def refuse_truncation(rows: Sequence[Row]) -> None:
    """For a file with no final line end: stop if its last row alone is short."""
    if len(rows) > 3:
        last, width = len(rows[-1].cells()), len(rows[0].filled())
        if last < width and all(len(row.filled()) == width for row in rows[:-1]):
            raise FormatError(
                rows[-1].line,
                f"the file stops after {last} of the usual {width} cells, as if cut short. "
                "If the series really is shorter, end the line.",
            )


def refuse_stray_labels(labels: list[Label], dtype: type | None) -> None:
    """Stop at totals and notes, which have a label of their own."""
    texts = [label.text for label in labels]
    if len(texts) < 3 or dtype is str:
        return
    if _SUMMARY.fullmatch(texts[-1]) and texts.count(texts[-1]) == 1:
        raise FormatError(
            labels[-1].line,
            f"the row {quote(texts[-1])} looks like a summary, not a series. "
            "Remove it, or pass label_dtype=str if that is its class.",
        )

    # One word turns every label into text, which would then match none in the set's other file.
    words = {text for text in set(texts) if not (looks_numeric(text) or is_missing(text))}
    strays = [label for label in labels if label.text in words]
    numbers = [text for text in texts if text not in words]
    if (
        dtype is None
        and 0 < len(strays) == len(words) < len(numbers)
        and all(map(is_plain_number, numbers))
    ):
        raise FormatError(
            strays[0].line,
            f"the label {quote(strays[0].text)} occurs once, among labels that are numbers. "
            "Correct or remove the line, or pass label_dtype=str.",
        )


def doubt_missing_labels(labels: list[Label], doubts: Doubts) -> None:
    """Warn where a word for a gap became a class. Among codes such as EU, NA is one more."""
    texts = {label.text for label in labels}
    gaps = {text for text in texts if text.lower() in _UNLIKELY_CLASS}
    if any(len(text) == 2 and text.isalpha() for text in texts - gaps):
        gaps -= {"NA", "Na", "na"}
    for line, text, _ in labels:
        if text in gaps:
            doubts.add(
                line,
                f"the label {quote(text)} was read as a class, but could be a missing one. "
                "Pass label_dtype=str if it is a class; otherwise fill it in, or remove the line.",
            )
            return


def doubt_summaries(rows: Sequence[Row], cases: Cases, doubts: Doubts) -> None:
    """Warn at a last row that starts with a word of its own, and sums or averages those above."""
    series = cases.channels
    for n in range(max(_MIN_SUMMED, len(rows) - _MAX_SUMMARIES), len(rows)):
        name = rows[n].cells()[0].strip()
        values = series.values[series.offsets[n] : series.offsets[n + 1]][:_MAX_SUMMARIES]
        if looks_numeric(name) or name == rows[n - 1].cells()[0].strip():
            continue
        if not 2 <= len(values) <= series.lengths[:n].min():
            continue
        above = series.values[series.offsets[:n, None] + np.arange(len(values))]
        total = np.sum(above, axis=0)
        # Wide enough for a spreadsheet's rounding, and too narrow for another series.
        tolerance = np.minimum(0.01 * np.std(above, axis=0), 0.0051)
        matches = [(np.abs(values - row) < tolerance).all() for row in (total, total / n)]
        if any(matches) and name not in column_of(rows[:n], 0):
            doubts.add(
                rows[n].line,
                f"the row {quote(name)} was read as a series, but is the sum or mean of those "
                "above. Remove it, or pass label_dtype=str if it is a series.",
            )
            return
