"""Reading labels and regression targets."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.exceptions import DataConversionWarning
from sklearn.utils import check_array
from sklearn.utils.multiclass import check_classification_targets


def read_labels(y: Any, n_cases: int, estimator: Any) -> tuple[Any, NDArray[np.intp]]:
    """Return `classes_`, and each label's position in it.

    With several outputs these are a list of arrays, and an array with a column for each.
    """
    labels = _read(y, n_cases, estimator, dtype=None)
    if labels.ndim == 2 and labels.shape[1] == 1:
        warnings.warn(
            "A column-vector y was passed when a 1d array was expected. Please change the shape "
            "of y to (n_samples,), for example using ravel().",
            DataConversionWarning,
            stacklevel=3,
        )
        labels = labels[:, 0]
    if labels.dtype.kind in "OU":
        is_text = {isinstance(label, str) for label in np.asarray(y, dtype=object).flat}
        if len(is_text) > 1:
            raise ValueError(
                "y mixes text with numbers or missing values. Give every case a label of one type."
            )
    check_classification_targets(labels)
    if labels.ndim == 1:
        return np.unique(labels, return_inverse=True)
    classes, codes = zip(*(np.unique(own, return_inverse=True) for own in labels.T), strict=True)
    return list(classes), np.column_stack(codes)


def read_targets(y: Any, n_cases: int, estimator: Any) -> NDArray[np.float64]:
    """Return a private copy of numeric targets."""
    return _read(y, n_cases, estimator, dtype=np.float64).copy()


def _read(y: Any, n_cases: int, estimator: Any, dtype: Any) -> NDArray[Any]:
    if y is None:
        raise ValueError(
            f"{type(estimator).__name__} requires y to be passed, but the target y is None."
        )
    if hasattr(y, "isna") and hasattr(y, "ndim"):
        if np.any(y.isna()):
            raise ValueError("Input y contains NaN or missing values. Give every case a target.")
        # check_array would turn nullable integers and booleans into floats.
        y = np.asarray(y)
        if y.dtype == object and not any(isinstance(label, str) for label in y.flat):
            y = np.array(y.tolist())
    targets = check_array(y, ensure_2d=False, dtype=dtype, input_name="y", estimator=estimator)
    if len(targets) != n_cases:
        raise ValueError(
            f"Found input variables with inconsistent numbers of samples: X has {n_cases} series "
            f"and y has {len(targets)} entries. Give one entry for each series."
        )
    return targets
