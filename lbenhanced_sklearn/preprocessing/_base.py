"""What the transformers share: reading any form, and giving a frame only where one fits."""

from __future__ import annotations

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from sklearn.base import OneToOneFeatureMixin, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from .._series import Gappy, SeriesEstimator, read_gappy_queries, read_gappy_training
from .._utils import as_asked, asked_library

_Self = TypeVar("_Self", bound="SeriesTransformer")


class _Unwrapped:
    """The methods whose every result a subclass of TransformerMixin would force into a frame."""

    def transform(self: Any, X: Any) -> Any:
        """Transform each series.

        Parameters
        ----------
        X : array-like, list of arrays or pandas object
            Series in any accepted form, with the channels seen in `fit`.

        Returns
        -------
        X_new : ndarray, list of ndarray or pandas object
            New float64 values in the form of `X`. A wide frame gives an array, and so does a
            list of lists of the length seen in `fit`. `set_output` makes a frame of a result that
            is a table, and leaves the others as they are.
        """
        check_is_fitted(self)
        return self._in_container(X, self._transform(read_gappy_queries(self, X, self._schema)))

    def fit_transform(self: Any, X: Any, y: Any = None, **fit_params: Any) -> Any:
        """Fit to `X`, and then transform it.

        Parameters
        ----------
        X : array-like, list of arrays or pandas object
            Series in any accepted form. Trailing NaN is padding, and any other is a gap.
        y : None
            Ignored.
        **fit_params : dict
            Passed to `fit`.

        Returns
        -------
        X_new : ndarray, list of ndarray or pandas object
            As from `transform`.
        """
        return self.fit(X, y, **fit_params).transform(X)


class SeriesTransformer(_Unwrapped, OneToOneFeatureMixin, TransformerMixin, SeriesEstimator):
    """Replaces the values of each series, and by default keeps their form and padding."""

    def fit(self: _Self, X: Any, y: Any = None) -> _Self:
        """Check `X`, record its form, and learn the attributes that the class lists.

        Parameters
        ----------
        X : array-like, list of arrays or pandas object
            Series of shape (n_cases, n_timesteps) or (n_cases, n_channels, n_timesteps), or
            in any other accepted form. Trailing NaN is padding, and any other is a gap.
        y : None
            Ignored.

        Returns
        -------
        self : object
            The fitted transformer.
        """
        data, schema = read_gappy_training(X)
        self.__dict__.update(self._learn(data), _schema=schema)
        schema.record(self)
        return self

    def _learn(self, data: Gappy) -> dict[str, Any]:
        """Return the fitted attributes. Setting none keeps a failed fit from losing the last."""
        return {}

    def _transform(self, data: Gappy) -> Any:
        return data.restore(self._new_values(data))

    def _new_values(self, data: Gappy) -> NDArray[np.float64]:
        """Return a new array to stand in for ``data.series.values``."""
        raise NotImplementedError

    def _n_columns_out(self) -> int:
        """Return how many names `get_feature_names_out` gives."""
        return self._schema.n_features_in

    def _in_container(self, X: Any, result: Any) -> Any:
        """Obey `set_output` where the frame that it asks for can hold the same series."""
        width = self._n_columns_out()
        library = asked_library(self, width)
        if library is None:
            return result
        table = _as_table(result, width, library)
        return result if table is None else as_asked(self, X, table)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags


def _as_table(result: Any, width: int, library: str) -> Any:
    """Return `result` as something of `width` columns that `library` can hold, or else None."""
    if hasattr(result, "iloc"):
        frame = result.to_frame() if result.ndim == 1 else result
        if frame.shape[1] != width:
            return None
        if library == "pandas":
            return frame
        # polars has no index. Without its own, a long frame would be read as a series per row.
        is_nested = all(dtype.kind == "O" for dtype in frame.dtypes)
        if not is_nested or any(np.ndim(cell) != 1 for cell in frame.to_numpy().flat):
            return None
        return [[np.asarray(cell).tolist() for cell in row] for row in frame.to_numpy()]
    if isinstance(result, np.ndarray) and result.shape[1:] == (width,):
        return result
    if not isinstance(result, (list, np.ndarray)):
        return None
    if any(series.ndim != 1 or len(series) > width for series in result):
        return None
    table = np.full((len(result), width), np.nan)
    for row, series in zip(table, result, strict=True):
        row[: len(series)] = series
    return table
