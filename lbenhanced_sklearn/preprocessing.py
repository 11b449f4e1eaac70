"""Transformers that prepare each series on its own: scaling and gap filling."""

from __future__ import annotations

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from sklearn.base import OneToOneFeatureMixin, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from ._pickling import VersionedEstimator
from ._series import Collection, Gappy, read_gappy_queries, read_gappy_schema

__all__ = ["GapInterpolator", "SeriesScaler"]

_Self = TypeVar("_Self", bound="_SeriesTransformer")

# A channel is constant if it spans no more than this once its magnitude is brought into
# [0.5, 1): four units in the last place. Scaling that up would turn rounding into a signal.
_ROUNDING_SPAN = 4 * 2.0**-53


class _SeriesTransformer(OneToOneFeatureMixin, TransformerMixin, VersionedEstimator):
    """Replaces the values of each series, and keeps their form and padding."""

    def fit(self: _Self, X: Any, y: Any = None) -> _Self:
        """Check `X` and record its form. Nothing is learned from its values.

        Parameters
        ----------
        X : array-like, list of arrays or pandas object
            Series of shape (n_cases, n_timesteps) or (n_cases, n_channels, n_timesteps), or
            in any other accepted form. NaN is allowed.
        y : None
            Ignored.

        Returns
        -------
        self : object
            The fitted transformer.
        """
        self._schema = read_gappy_schema(X)
        self._schema.record(self)
        return self

    def transform(self, X: Any) -> Any:
        """Transform each series.

        Parameters
        ----------
        X : array-like, list of arrays or pandas object
            Series in any accepted form, with the channels seen in `fit`.

        Returns
        -------
        X_new : ndarray, list of ndarray or pandas object
            New float64 values in the form and shape of `X`, with the same padding. A wide
            frame gives an array, unless `set_output` asks for a frame, and so does a list of
            lists of the length seen in `fit`.
        """
        check_is_fitted(self)
        data = read_gappy_queries(self, X, self._schema)
        return data.restore(self._new_values(data))

    def _new_values(self, data: Gappy) -> NDArray[np.float64]:
        """Return a new array to stand in for ``data.series.values``."""
        raise NotImplementedError

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        tags.input_tags.three_d_array = True
        return tags


class SeriesScaler(_SeriesTransformer):
    """Give each channel of each series a mean of 0 and a standard deviation of 1.

    This is z-normalisation along time, so that distances compare shapes and not levels or
    amplitudes. The standard deviation divides by the number of values. A channel that is
    constant, to within float64 rounding, becomes zeros. Gaps and padding stay NaN and are left
    out of the statistics. Any finite magnitude is accepted.

    Attributes
    ----------
    n_features_in_ : int
        The columns of a pandas object seen in `fit`; otherwise its longest time axis.
    feature_names_in_ : ndarray of shape (n_features_in_,)
        The column labels seen in `fit`. Defined only if all were strings.

    See Also
    --------
    GapInterpolator : Fills the gaps that this transformer lets through.
    sklearn.preprocessing.StandardScaler : Scales each time step across cases instead.

    Examples
    --------
    >>> import numpy as np
    >>> from lbenhanced_sklearn.preprocessing import SeriesScaler
    >>> X = np.array([[1, 3, 1, 3], [10, 50, np.nan, np.nan], [7, 7, 7, 7]])
    >>> SeriesScaler().fit_transform(X)
    array([[-1.,  1., -1.,  1.],
           [-1.,  1., nan, nan],
           [ 0.,  0.,  0.,  0.]])
    """

    def _new_values(self, data: Gappy) -> NDArray[np.float64]:
        with np.errstate(under="ignore"):
            return _z_normalise(data.series)


class GapInterpolator(_SeriesTransformer):
    """Fill the NaN gaps in each series by linear interpolation.

    Time steps count as evenly spaced, and each channel is filled on its own. NaN before a
    channel's first value takes that value. NaN at the end of a series is padding and stays; a
    channel that ends before the others holds its last value to the end of the series. A channel
    with no value at all is an error.

    Attributes
    ----------
    n_features_in_ : int
        The columns of a pandas object seen in `fit`; otherwise its longest time axis.
    feature_names_in_ : ndarray of shape (n_features_in_,)
        The column labels seen in `fit`. Defined only if all were strings.

    See Also
    --------
    SeriesScaler : Z-normalises each series.

    Examples
    --------
    >>> import numpy as np
    >>> from lbenhanced_sklearn.preprocessing import GapInterpolator
    >>> X = np.array([[1, np.nan, 3, 4], [np.nan, 5, 6, np.nan]])
    >>> GapInterpolator().fit_transform(X)
    array([[ 1.,  2.,  3.,  4.],
           [ 5.,  5.,  6., nan]])
    """

    def _new_values(self, data: Gappy) -> NDArray[np.float64]:
        starts, _ = data.series.channel_spans()
        is_blank = np.logical_and.reduceat(np.isnan(data.series.values), starts)
        if is_blank.any():
            case, channel = divmod(int(is_blank.argmax()), data.series.n_channels)
            raise ValueError(
                f"{data.source.describe(case)} holds only NaN in "
                f"{data.source.describe_channel(channel)}, so there is nothing to interpolate "
                "from. Drop the series or the channel, or fill it with a constant."
            )
        return _interpolate(data.series)


def _z_normalise(series: Collection) -> NDArray[np.float64]:
    starts, lengths = series.channel_spans()
    lowest = np.fmin.reduceat(series.values, starts)
    highest = np.fmax.reduceat(series.values, starts)

    # Dividing by a power of two is exact, and keeps squares from overflowing or vanishing.
    _, exponents = np.frexp(np.nan_to_num(np.maximum(-lowest, highest)))
    scaled = np.ldexp(series.values, np.repeat(-exponents, lengths))
    lowest, highest = np.ldexp(lowest, -exponents), np.ldexp(highest, -exponents)
    # Removing the level first keeps a large offset from costing the mean its precision.
    scaled -= np.repeat(lowest, lengths)

    gaps = np.isnan(scaled)
    counts = np.maximum(np.add.reduceat(~gaps, starts, dtype=np.int64), 1)
    scaled[gaps] = 0.0
    scaled -= np.repeat(np.add.reduceat(scaled, starts) / counts, lengths)
    scaled[gaps] = 0.0
    deviations = np.sqrt(np.add.reduceat(np.square(scaled), starts) / counts)

    varies = highest - lowest > _ROUNDING_SPAN
    scaled /= np.repeat(np.where(varies, deviations, 1.0), lengths)
    scaled[np.repeat(~varies, lengths)] = 0.0
    scaled[gaps] = np.nan
    return scaled


def _interpolate(series: Collection) -> NDArray[np.float64]:
    """Fill every NaN. Each channel must have at least one value."""
    values = series.values.copy()
    missing = np.isnan(values)
    starts, lengths = series.channel_spans()
    is_first, is_last = np.zeros((2, values.size), dtype=bool)
    is_first[starts] = is_last[starts + lengths - 1] = True

    # A gap is a run of NaN within one channel. At a channel's edge it has only one neighbour,
    # which then stands on both sides.
    first = np.flatnonzero(missing & (is_first | ~np.roll(missing, 1)))
    last = np.flatnonzero(missing & (is_last | ~np.roll(missing, -1)))
    sizes = last - first + 1
    before = np.repeat(values[np.where(is_first[first], last + 1, first - 1)], sizes)
    after = np.repeat(values[np.where(is_last[last], first - 1, last + 1)], sizes)
    share = (np.flatnonzero(missing) - np.repeat(first - 1, sizes)) / np.repeat(sizes + 1, sizes)

    # A weighted mean needs no difference, which could overflow. Clipping undoes its rounding,
    # so that a level stretch stays exactly level.
    with np.errstate(over="ignore", under="ignore"):
        filled = before * (1 - share) + after * share
    values[missing] = np.clip(filled, np.minimum(before, after), np.maximum(before, after))
    return values
