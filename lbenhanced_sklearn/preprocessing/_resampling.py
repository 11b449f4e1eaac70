"""Bringing series to one length."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._series import MAX_LENGTH, Collection, Gappy
from .._utils import check_count
from ._base import SeriesTransformer
from ._gaps import blend

# Values made at a time. More would save little overhead, and each takes several temporaries.
_BLOCK_SIZE = 1 << 16


class SeriesResampler(SeriesTransformer):
    """Stretch or shrink every series to one length, by linear interpolation.

    The new steps are evenly spaced from a series' first step to its last, so both ends keep their
    values. Padding is dropped first. A new step next to a gap is NaN. A series of length 1 is
    repeated, and a `length` of 1 keeps the first value. Nothing is smoothed, so shrinking can skip
    a narrow peak.

    Arrays, lists and wide frames give an array of shape (n_cases, length), or (n_cases,
    n_channels, length) if they had an axis of channels. A nested or long pandas object keeps its
    kind, cases and columns, and its time steps are numbered from 0.

    Parameters
    ----------
    length : int, default=None
        The length of every result. None is the median training length, rounded down.

    Attributes
    ----------
    length_ : int
        The length of every result.
    n_features_in_ : int
        The columns of a pandas object seen in `fit`; otherwise its longest time axis.
    feature_names_in_ : ndarray of shape (n_features_in_,)
        The column labels seen in `fit`. Defined only if all were strings.

    See Also
    --------
    GapInterpolator : Fills gaps, and belongs before this transformer.

    Examples
    --------
    >>> from lbenhanced_sklearn.preprocessing import SeriesResampler
    >>> SeriesResampler().fit_transform([[0, 4], [1, 2, 3], [5, 6, 9, 6, 5]])
    array([[0., 2., 4.],
           [1., 2., 3.],
           [5., 9., 5.]])
    """

    length_: int
    _keeps_columns: bool

    def __init__(self, length: int | None = None) -> None:
        self.length = length

    def get_feature_names_out(self, input_features: Any = None) -> NDArray[Any]:
        """Name the columns of the result.

        Parameters
        ----------
        input_features : array-like of str, default=None
            Checked against the names seen in `fit`.

        Returns
        -------
        ndarray of str
            The channels, after a fit on a nested or long pandas object. Otherwise the new time
            steps: "seriesresampler0", "seriesresampler1" and so on.
        """
        names = super().get_feature_names_out(input_features)
        if self._keeps_columns:
            return names
        prefix = type(self).__name__.lower()
        return np.array([f"{prefix}{step}" for step in range(self.length_)], dtype=object)

    def _n_columns_out(self) -> int:
        return super()._n_columns_out() if self._keeps_columns else self.length_

    def _learn(self, data: Gappy) -> dict[str, Any]:
        if self.length is None:
            length = int(np.median(data.series.lengths))
        else:
            length = check_count(self.length, "length", ", or None for the median")
        if length > MAX_LENGTH:
            raise ValueError(f"length must be at most {MAX_LENGTH:,}; got {length!r}.")
        return {"length_": length, "_keeps_columns": data.source.n_columns is not None}

    def _transform(self, data: Gappy) -> Any:
        return data.source.reshape(_resample(data.series, self.length_))


def _resample(series: Collection, length: int) -> NDArray[np.float64]:
    """Return an array of shape (cases, channels, length)."""
    starts, lengths = series.channel_spans()
    result = np.empty((len(starts), length))
    steps, n_intervals = np.arange(length, dtype=np.int64), max(length - 1, 1)
    height = max(_BLOCK_SIZE // length, 1)
    for first in range(0, len(starts), height):
        rows = slice(first, first + height)
        # In integers, a new step that falls on an old one takes its value exactly.
        before, remainder = np.divmod((lengths[rows, None] - 1) * steps, n_intervals)
        before += starts[rows, None]
        after = before + (remainder > 0)
        result[rows] = blend(series.values[before], series.values[after], remainder / n_intervals)
    return result.reshape(len(series), series.n_channels, length)
