"""Reading labels and regression targets."""

from __future__ import annotations

from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.exceptions import DataConversionWarning
from sklearn.metrics import accuracy_score
from sklearn.utils import check_array
from sklearn.utils.multiclass import check_classification_targets

from .._series import has_masked
from .._utils import warn_once


def read_labels(y: Any, n_cases: int, estimator: Any) -> tuple[Any, NDArray[np.intp]]:
    """Return `classes_`, and each label's position in it.

    With several outputs these are a list of arrays, and an array with a column for each.
    """
    labels = _read(y, n_cases, estimator)
    if labels.ndim == 2 and labels.shape[1] == 1:
        warn_once(
            "column of labels",
            "A column-vector y was passed when a 1d array was expected. Please change the shape "
            "of y to (n_samples,), for example using ravel().",
            DataConversionWarning,
        )
        labels = labels[:, 0]
    outputs = _split_outputs(y, labels)
    classes, codes = zip(*(np.unique(y_k, return_inverse=True) for y_k in outputs), strict=True)
    return (classes[0], codes[0]) if labels.ndim == 1 else (list(classes), np.column_stack(codes))


def read_single_labels(y: Any, n_cases: int, estimator: Any) -> tuple[Any, NDArray[np.intp]]:
    """Do as `read_labels`, for a classifier that has one output."""
    classes, codes = read_labels(y, n_cases, estimator)
    if codes.ndim > 1:
        raise ValueError(
            f"y should be a 1d array, but it has {codes.shape[1]} outputs, and "
            f"{type(estimator).__name__} predicts one. Fit a model for each, as "
            "MultiOutputClassifier does."
        )
    return classes, codes


def refuse_masked(**per_case: Any) -> None:
    """Refuse the missing entries that scikit-learn's metrics would take for values."""
    for name, values in per_case.items():
        if has_masked(values):
            raise ValueError(f"{name} has missing values. Fill them in, or drop their cases.")


def accuracy(y: Any, predicted: NDArray[Any], sample_weight: Any, estimator: Any) -> float:
    """Return the weighted share of cases with every output right."""
    refuse_masked(y=y, sample_weight=sample_weight)
    if predicted.ndim == 1:
        return accuracy_score(y, predicted, sample_weight=sample_weight)
    # Of several outputs, scikit-learn's metric takes only two labels in all.
    y = y.toarray() if sparse.issparse(y) else y
    labels = _read(y, len(predicted), estimator)
    if labels.shape != predicted.shape:
        raise ValueError(
            f"y has the shape {labels.shape}, but the model was fitted on {predicted.shape[1]} "
            "outputs. Give y a column for each, in the same order."
        )
    is_right = np.ones(len(labels), dtype=bool)
    for output, (truth, guess) in enumerate(
        zip(_split_outputs(y, labels), predicted.T, strict=True)
    ):
        if isinstance(truth[0], str) != isinstance(guess[0], str):
            raise ValueError(
                f"Column {output} of y has labels such as {truth[0]!r}, but the model predicts "
                f"{guess[0]!r}, and text never equals a number. Give y the types that `fit` had."
            )
        is_right &= truth == guess
    return accuracy_score(np.ones_like(is_right), is_right, sample_weight=sample_weight)


def _split_outputs(y: Any, labels: NDArray[Any]) -> list[NDArray[Any]]:
    """Check the `labels` that were read from `y`. Each output may be text or numbers."""
    if labels.dtype.kind in "OU":
        given = np.asarray(y, dtype=object).reshape(len(labels), -1).T
        is_text = np.array([[isinstance(label, str) for label in y_k] for y_k in given])
        if (is_text != is_text[:, :1]).any():
            raise ValueError(
                "y mixes text with numbers or missing values. Give every case a label of one type."
            )
        if is_text.any() and not is_text.all():
            outputs = [y_k if isinstance(y_k[0], str) else np.array(y_k.tolist()) for y_k in given]
            for y_k in outputs:
                check_classification_targets(y_k)
            return outputs
    check_classification_targets(labels)
    return list(labels.reshape(len(labels), -1).T)


def read_targets(y: Any, n_cases: int, estimator: Any) -> NDArray[np.float64]:
    """Return a private copy of numeric targets."""
    targets = _read(y, n_cases, estimator)
    # A plain conversion would take "1.5" for a number, and a duration for a count of some unit.
    is_numeric = targets.dtype.kind in "biuf" or (
        targets.dtype == object and all(isinstance(value, Number) for value in targets.flat)
    )
    if not is_numeric:
        hint = " If y came from load_series, pass it label_dtype=float." * (
            targets.dtype.kind == "U"
        )
        classifier = type(estimator).__name__.replace("Regressor", "Classifier")
        raise ValueError(
            f"{type(estimator).__name__} needs a number for every entry of y, but y has the dtype "
            f"{targets.dtype}. Convert it to floats, or use {classifier} for labels.{hint}"
        )
    return check_array(targets, ensure_2d=False, dtype=np.float64, copy=True, input_name="y")


def _read(y: Any, n_cases: int, estimator: Any) -> NDArray[Any]:
    if y is None:
        raise ValueError(
            f"{type(estimator).__name__} requires y to be passed, but the target y is None."
        )
    targets = check_array(
        _without_missing(y), ensure_2d=False, dtype=None, input_name="y", estimator=estimator
    )
    if len(targets) != n_cases:
        is_by_row = getattr(getattr(y, "index", None), "nlevels", 1) == 2
        hint = " For a long frame, pass y.groupby(level=0, sort=False).first()." * is_by_row
        raise ValueError(
            f"Found input variables with inconsistent numbers of samples: X has {n_cases} series "
            f"and y has {len(targets)} entries. Give one entry for each series.{hint}"
        )
    return targets


def _without_missing(y: Any) -> Any:
    """Refuse the kinds of missing value that check_array lets through, and unwrap pandas."""
    values = np.asarray(y)
    if values.ndim == 0 and not sparse.issparse(y):
        raise ValueError(
            f"y must have one entry for each series, in a list or an array; got {type(y).__name__}."
        )
    is_pandas = hasattr(y, "isna") and hasattr(y, "ndim")
    has_missing = has_masked(y)
    if is_pandas or values.dtype == object:
        import pandas as pd

        has_missing = has_missing or pd.isna(values).any()
    if has_missing:
        raise ValueError("Input y contains NaN or missing values. Give every case a target.")
    if not is_pandas:
        return y
    # check_array would turn nullable integers and booleans into floats.
    if values.dtype == object and not any(isinstance(value, str) for value in values.flat):
        return np.array(values.tolist())
    return values
