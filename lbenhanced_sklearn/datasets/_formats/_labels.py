"""Label cells to an array that keeps their meaning."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._text import FormatError, possible_readings, quote, require_decoded
from ._values import MINUS_SIGN, is_missing, to_number

# Codes that a number would not give back: 007, the well 1E3, an identifier too long for int64.
_CODE = re.compile(r"[-+]?(?:0\d.*|\d+[eE]\d+|\d{19,})")
_INTEGER = re.compile(r"[-+]?\d{1,18}")
_LARGEST_EXACT_FLOAT = 2**53

NumberReader = Callable[[str], "float | None"]


class Label(NamedTuple):
    """The label of one series, as written."""

    line: int
    text: str
    # The file marks it as a class, even if it is "?" or empty.
    literal: bool = False


def infer_labels(
    labels: Sequence[Label], dtype: type | None, read: NumberReader = to_number
) -> NDArray[Any]:
    """Type labels that nothing declares: integers, else floats, else text."""
    labels = _clean(labels)
    if dtype is None:
        # "NA" is a gap among numbers, but a name among names.
        present = [label for label in labels if not is_missing(label.text)]
        if not present or any(_plain_number(label.text, read) is None for label in present):
            dtype = str
        elif all(_to_integer(label.text, read) is not None for label in present):
            dtype = int
        else:
            dtype = float
            _refuse_merging(present, read)

    values = [_convert(label, dtype, read) for label in labels]
    return np.array(values, np.int64 if dtype is int else dtype)


def declared_labels(
    labels: Sequence[Label], classes: Sequence[str] | None, dtype: type | None
) -> NDArray[Any] | None:
    """Type the labels of a .ts or .arff file, where None for `classes` means regression.

    The declared classes decide the type, not the ones that occur, so that a set's files agree.
    """
    listed = {_normalise(name) for name in classes or ()}
    # sktime writes its word for a gap in place of labels that it was not given.
    may_be_gap = classes is None or bool(listed)
    if all(
        not literal and (text == "?" or (may_be_gap and is_missing(text) and text not in listed))
        for text, literal in ((label.text.strip(), label.literal) for label in labels)
    ):
        return None
    if classes is None:
        return infer_labels(labels, dtype or float)

    labels = _clean(labels)
    for label in labels:
        _require_present(label, str)
    names = listed or {label.text for label in labels}
    by_integer = {_to_integer(name): name for name in names if _plain_number(name) is not None}
    all_whole = len(by_integer) == len(names) and None not in by_integer

    resolved = []
    for label in labels:
        name = label.text if label.text in names else None
        if name is None and all_whole:
            name = by_integer.get(_to_integer(label.text))
        if name is None:
            raise FormatError(
                label.line,
                f"the label {quote(label.text)} is not among the declared classes, "
                f"{quote(' '.join(classes))}. Declare it, or pass label_column=None.",
            )
        resolved.append(label._replace(text=name))
    return infer_labels(resolved, dtype or (int if all_whole else str))


def are_integers(labels: Sequence[Label]) -> bool:
    """Whether every label is a whole number."""
    return all(_to_integer(label.text.strip()) is not None for label in labels)


def is_plain_number(text: str) -> bool:
    """Whether a label reads as a number, under either decimal mark, with nothing lost."""
    return _plain_number(text.strip().replace(",", ".")) is not None


def _normalise(text: str) -> str:
    return unicodedata.normalize("NFC", text.strip())


def _clean(labels: Sequence[Label]) -> list[Label]:
    """Normalise labels, unless they wait for a code page. Stop if assuming one would merge two."""
    written: dict[str, str] = {}
    for line, text, _ in labels:
        text = text.strip()
        for reading in possible_readings(text):
            other = written.setdefault(_normalise(reading), text)
            if _normalise(other) != _normalise(text):
                raise FormatError(
                    line,
                    f"the labels {quote(other)} and {quote(text)} may be one or two, and the file "
                    "is not UTF-8. Pass its code page as encoding=, or save it all as UTF-8.",
                )
    for label in labels:
        require_decoded(label.text, label.line)
    return [
        label if (text := _normalise(label.text)) == label.text else label._replace(text=text)
        for label in labels
    ]


def _plain_number(text: str, read: NumberReader = to_number) -> float | None:
    return None if _CODE.fullmatch(text) else read(text)


def _to_integer(text: str, read: NumberReader = to_number) -> int | None:
    text = text.replace(MINUS_SIGN, "-")
    if _INTEGER.fullmatch(text):
        return int(text)
    value = read(text)
    if value is not None and value.is_integer() and abs(value) < _LARGEST_EXACT_FLOAT:
        return int(value)
    return None


def _require_present(label: Label, dtype: type) -> None:
    is_gap = label.text in ("", "?") and not label.literal
    if is_gap or (dtype is not str and is_missing(label.text)):
        raise FormatError(label.line, "the label is missing. Fill it in, or remove the line.")


def _convert(label: Label, dtype: type, read: NumberReader) -> float | str:
    line, text, _ = label
    _require_present(label, dtype)
    if dtype is str:
        return text
    value = _to_integer(text, read) if dtype is int else read(text)
    if value is None:
        kind = "an integer" if dtype is int else "a finite number"
        raise FormatError(
            line, f"the label {quote(text)} is not {kind}. Correct it, or pass label_dtype=str."
        )
    return value


def _refuse_merging(labels: Sequence[Label], read: NumberReader) -> None:
    """Stop where 1.1 and 1.10 could be two classes or one target."""
    spellings: dict[float | None, str] = {}
    for line, text, _ in labels:
        first = spellings.setdefault(read(text), text)
        if first != text and _to_integer(text, read) is None:
            raise FormatError(
                line,
                f"the labels {quote(first)} and {quote(text)} are the same number. "
                "Pass label_dtype=str to keep them apart, or label_dtype=float.",
            )
