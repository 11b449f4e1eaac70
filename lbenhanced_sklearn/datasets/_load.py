"""``load_series``: decode a file, tell its format, and hand it to that format's reader."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._formats import (
    ASSUMED_CODE_PAGE,
    Doubts,
    FormatError,
    UndecodedError,
    content_lines,
    quote,
    read_lines,
    read_ts,
)
from ._guess import Options, as_columns, read_arff, read_table

_FORMAT_BY_FIRST_KEY = {
    **dict.fromkeys(("@relation", "@attribute"), ".arff"),
    **dict.fromkeys(("@problemname", "@timestamps", "@univariate", "@classlabel"), ".ts"),
}


def load_series(
    path: str | os.PathLike[str],
    *,
    label_column: int | str | None = "auto",
    label_dtype: type | None = None,
    header: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    drop_columns: Iterable[int | str] | int | str = (),
) -> tuple[NDArray[np.float64], NDArray[Any] | None]:
    r"""Read time series and their labels from a file.

    The file is a table with a series in each row (``.tsv``, ``.txt`` or ``.csv``, as in the UCR
    archive), a ``.ts`` file, or an ``.arff`` file. Separators, headers, titles and Unicode
    encodings are detected. Where a file could be read in two ways, an error or a warning names
    both, and the option that settles it. :doc:`/files` has the rules. For a table with a row per
    time point, use :func:`from_long`.

    Parameters
    ----------
    path : str or path-like
        The file to read.
    label_column : "auto", int, str or None, default="auto"
        The column or ARFF attribute that holds the labels: a position (negative from the end),
        a name in the header, or None for no labels. "auto" takes the one that the file declares
        or names, and otherwise the first. A ``.ts`` file allows only "auto" and None.
    label_dtype : {int, float, str} or None, default=None
        The type of the labels. By default, whole numbers give integers, other numbers and
        declared regression targets give floats, and anything else, such as ``01``, gives text.
        Pass float for targets that a file declares as classes, as sktime writes them.
    header : bool or None, default=None
        Whether a table has a row of column names. None detects it.
    decimal : {".", ","} or None, default=None
        A table's decimal mark. None detects it. Once it is given, the other mark or a space may
        separate thousands.
    encoding : str or None, default=None
        The encoding of a file with no byte-order mark. By default it is UTF-8, or else cp1252,
        with a warning if the result depends on that.
    drop_columns : iterable of int or str, default=()
        Columns or ARFF attributes to leave out, by name or position. Positions, here and in
        `label_column`, count all the file's columns. A ``.ts`` file has none.

    Returns
    -------
    X : ndarray of shape (n_cases, n_timepoints) or (n_cases, n_channels, n_timepoints)
        The series as float64, 2-D if they have one channel. Gaps are NaN, and shorter series
        are padded with NaN at the end.
    y : ndarray of shape (n_cases,) or None
        The labels, or None if the file has none.

    Raises
    ------
    ValueError
        If the file is broken or ambiguous. The message names the file, the line and the cause.
    OSError
        If the file cannot be opened.

    Warns
    -----
    UserWarning
        If the file gives evidence of another reading, or something in it is left out unasked.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> from lbenhanced_sklearn.datasets import load_series
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "gaits.csv")
    ...     _ = path.write_text("label;t0;t1;t2\nwalk;0,5;1,5;1\nrun;2;3,5\n", "utf-8")
    ...     X, y = load_series(path)
    >>> X
    array([[0.5, 1.5, 1. ],
           [2. , 3.5, nan]])
    >>> y.tolist()
    ['walk', 'run']
    """
    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"path must be a str or a path-like object; got {type(path).__name__}.")
    options = Options(
        label_column, label_dtype, header, decimal, encoding, as_columns(drop_columns)
    )
    file = Path(path).expanduser()
    doubts = Doubts()
    try:
        try:
            X, y = _read(file, options, "ascii", doubts)
        except UndecodedError:
            doubts = Doubts()
            X, y = _read(file, options, ASSUMED_CODE_PAGE, doubts)
            doubts.insert(0, _describe_assumed_code_page(y))
    except FormatError as error:
        raise ValueError(f"{file}, {error}") from None
    for doubt in doubts:
        warnings.warn(f"{file}, {doubt}", UserWarning, stacklevel=2)
    return X, y


def _read(
    file: Path, options: Options, fallback: str, doubts: Doubts
) -> tuple[NDArray[np.float64], NDArray[Any] | None]:
    lines = read_lines(file, options.encoding, fallback)
    kind = _detect_format(lines, file.suffix.lower())
    _check_options_apply(options, kind, file)
    if kind == ".ts":
        cases, classes = read_ts(
            lines, options.label_dtype, with_labels=options.label_column is not None
        )
    else:
        # Evidence is weighed by sums and differences, which the largest floats may overflow.
        with np.errstate(over="ignore", invalid="ignore"):
            cases, classes = (read_arff if kind == ".arff" else read_table)(lines, options, doubts)
    del lines
    return cases.padded(), None if classes is None else classes[np.asarray(cases.codes)]


def _describe_assumed_code_page(y: NDArray[Any] | None) -> str:
    labels = () if y is None else map(str, y)
    example = next((f", which gives {quote(text)}" for text in labels if not text.isascii()), "")
    return (
        f"where it is not UTF-8, was read as {ASSUMED_CODE_PAGE}{example}. "
        f"Pass encoding={ASSUMED_CODE_PAGE!r} if that is right, or else the file's own code page."
    )


def _detect_format(lines: list[str], suffix: str) -> str:
    """Trust the content before the extension, to which editors add .txt."""
    if not any(line.strip() for line in lines):
        raise FormatError(1, "the file is empty.")
    if suffix == ".tsf":
        raise FormatError(1, "the .tsf forecasting format is not read. Save it as .ts or CSV.")
    _, first = next(content_lines(lines), (1, "?"))
    return _FORMAT_BY_FIRST_KEY.get(first.split(maxsplit=1)[0].lower(), suffix)


def _check_options_apply(options: Options, kind: str, file: Path) -> None:
    if kind not in (".ts", ".arff"):
        return
    unused = {
        "header": options.header is False,
        "decimal": options.decimal == ",",
        "label_column": kind == ".ts" and options.label_column not in ("auto", None),
        "drop_columns": kind == ".ts" and bool(options.drop_columns),
    }
    for name, is_unused in unused.items():
        if is_unused:
            raise ValueError(
                f"{name}={getattr(options, name)!r} does not apply to {file}, since the {kind} "
                "format settles it. Leave the option out."
            )
