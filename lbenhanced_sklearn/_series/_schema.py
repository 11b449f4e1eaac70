"""What an estimator remembers of its training data's form, and how queries must match it."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.utils import Tags
from sklearn.utils.validation import validate_data

from .._utils import VersionedEstimator
from ._checks import SWAP_HINT, check_n_series, count_series
from ._collection import Collection
from ._read import Gappy, read_plain, read_source, validate
from ._source import Source
from .doubts import axis_labels, warn_if_column, warn_if_reordered, warn_if_swapped
from .labels import is_frame


@dataclass(frozen=True)
class Schema:
    """The form of the training data, in plain values.

    Attributes
    ----------
    n_features_in : int
        The columns of a pandas object; otherwise the longest time axis, padding included.
    feature_names : tuple of str or None
        The column labels of a frame, if all are strings.
    n_channels : int
        Channels in every series.
    channel_names : tuple of str or None
        The column labels of a nested or long frame, whatever their type, as text.
    width : int or None
        The columns that a 2-D query must have. None if the training series differed in length.
    """

    n_features_in: int
    feature_names: tuple[str, ...] | None
    n_channels: int
    channel_names: tuple[str, ...] | None
    width: int | None

    def record(self, estimator: Any) -> None:
        """Set scikit-learn's `n_features_in_`, and set or delete `feature_names_in_`."""
        estimator.n_features_in_ = self.n_features_in
        if self.feature_names is None:
            vars(estimator).pop("feature_names_in_", None)
        else:
            estimator.feature_names_in_ = np.array(self.feature_names, dtype=object)


class SeriesEstimator(VersionedEstimator):
    """An estimator that has a `_schema` once it is fitted."""

    _schema: Schema

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.three_d_array = True
        return tags

    def _to_plain(self, state: dict[str, Any]) -> None:
        if "_schema" in state:
            state["_schema"] = asdict(state["_schema"])

    def _from_plain(self, state: dict[str, Any]) -> None:
        if "_schema" in state:
            state["_schema"] = Schema(**state["_schema"])


def read_training(X: Any) -> tuple[Collection, Schema]:
    """Return a private copy of the training series, and their form."""
    check_n_series(count_series(X))
    source = read_source(X, "X")
    source.warn_of_doubt()
    series = validate(source, copy=True)
    return series, _describe(X, source, series)


def read_queries(estimator: Any, X: Any, schema: Schema) -> Collection:
    """Validate queries against the form of the training data. The result may be a view of `X`."""
    series = read_plain(X) if schema.feature_names is None else None
    if series is None:
        return validate(_read_matching_source(estimator, X, schema))
    _check_shape(estimator, X, series, schema, is_table=series is not X and X.ndim == 2)
    return series


def read_gappy_training(X: Any) -> tuple[Gappy, Schema]:
    """Validate a preprocessor's training data, and return it with its form."""
    source = read_source(X, "X")
    source.warn_of_doubt()
    data = Gappy.of(source)
    return data, _describe(X, source, data.series)


def read_gappy_queries(estimator: Any, X: Any, schema: Schema) -> Gappy:
    """Validate a preprocessor's input against the form of its training data."""
    source = _read_matching_source(estimator, X, schema)
    # To scikit-learn, a list of lists is an array and must come back as one. At any other width
    # it stays a list, since the next step of a pipeline would refuse the array.
    if (
        isinstance(X, (list, tuple))
        and all(isinstance(series, (list, tuple)) for series in X)
        and source.stored.equal_length
        and source.stored.max_length == schema.width
    ):
        as_list = source.restore
        source.restore = lambda new: np.array(as_list(new))
    return Gappy.of(source)


def _describe(X: Any, source: Source, series: Collection) -> Schema:
    warn_if_swapped(X, "X", series.n_channels, series.max_length, is_single=False)
    width = source.stored.max_length
    return Schema(
        n_features_in=source.n_columns or width,
        feature_names=_feature_names(X),
        n_channels=series.n_channels,
        channel_names=source.channel_names,
        width=width if series.equal_length else None,
    )


def _feature_names(X: Any) -> tuple[str, ...] | None:
    """Ask scikit-learn, through a stand-in that spares the estimator being fitted."""
    if not is_frame(X):
        return None
    stand_in = BaseEstimator()
    validate_data(stand_in, X, skip_check_array=True, ensure_2d=False)
    names = getattr(stand_in, "feature_names_in_", None)
    return None if names is None else tuple(names)


def _read_matching_source(estimator: Any, X: Any, schema: Schema) -> Source:
    source = read_source(X, "X")
    # Where the training data was a frame with these columns, `fit` has said it.
    if not schema.feature_names or _feature_names(X) != schema.feature_names:
        source.warn_of_doubt()
    # No frame with the fitted columns could hold such a list, so it lacks no names.
    outgrows_table = (
        isinstance(X, (list, tuple))
        and schema.channel_names is None
        and source.stored.max_length > schema.n_features_in
    )
    if is_frame(X) or (schema.feature_names is not None and not outgrows_table):
        # Without ensure_2d this checks the names only; the width has its own rule here.
        validate_data(estimator, X, reset=False, skip_check_array=True, ensure_2d=False)
    _check_shape(estimator, X, source.stored, schema, is_table=source.is_table)
    # scikit-learn compares only labels that are strings.
    given, fitted = source.channel_names, schema.channel_names
    if given and fitted and given != fitted:
        raise ValueError(
            f"X has the channels {list(given)}, but {type(estimator).__name__} was fitted on "
            f"{list(fitted)}. Pass the same columns in the same order."
        )
    if fitted and not given and schema.n_channels > 1:
        labels = axis_labels(X, schema.n_channels)
        warn_if_reordered(fitted, labels, ("The training data", "X"), schema.n_channels)
    return source


def _check_shape(
    estimator: Any, X: Any, stored: Collection, schema: Schema, *, is_table: bool
) -> None:
    if stored.n_channels != schema.n_channels:
        hint = "Pass (cases, channels, time), or a list of (channels, time) arrays."
        if not is_table and stored.max_length == schema.n_channels:
            hint = SWAP_HINT
        raise ValueError(
            f"X has {stored.n_channels} channel(s), but {type(estimator).__name__} was fitted on "
            f"{schema.n_channels} channel(s). {hint}"
        )
    if is_table and schema.width not in (None, stored.max_length):
        is_column = stored.max_length == 1 < len(stored)
        hint = "If X is one series written as a column, pass X.T. " if is_column else ""
        raise ValueError(
            f"X has {stored.max_length} features, but {type(estimator).__name__} is expecting "
            f"{schema.width} features as input. {hint}If the series really have another length, "
            "pass them as a list of arrays."
        )
    if stored.max_length == 1 and schema.width != 1:
        warn_if_column(X, "X")
