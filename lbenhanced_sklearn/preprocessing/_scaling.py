"""Z-normalisation: of each series alone, or of each channel over all series."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._series import Collection, Gappy, describe_position, warn_if_column
from ._base import SeriesTransformer

# A channel is constant if it spans no more than this once its magnitude is brought into
# [0.5, 1): four units in the last place. Scaling that up would turn rounding into a signal.
_ROUNDING_SPAN = 4 * 2.0**-53
# Subtracting a mean below this from any finite value cannot overflow.
_HUGE_MEAN = 1e290


class SeriesScaler(SeriesTransformer):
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
    ChannelScaler : Scales each channel over all series, and so keeps levels and amplitudes.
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

    def _learn(self, data: Gappy) -> dict[str, Any]:
        # scikit-learn's scalers take one series as a column. Here all of it would become 0.
        if data.source.is_table and data.source.stored.max_length == 1:
            warn_if_column(data.series.values[:, None], "X")
        return {}

    def _new_values(self, data: Gappy) -> NDArray[np.float64]:
        starts, lengths = data.series.channel_spans()
        with np.errstate(under="ignore"):
            moments = _measure(data.series.values, starts, lengths)
            scaled, varies = moments.centred, moments.spans > _ROUNDING_SPAN
            scaled /= np.repeat(np.where(varies, moments.deviations, 1.0), lengths)
        scaled[np.repeat(~varies, lengths)] = 0.0
        scaled[np.isnan(data.series.values)] = np.nan
        return scaled


class ChannelScaler(SeriesTransformer):
    """Give each channel a mean of 0 and a standard deviation of 1, over all training series.

    This puts channels in different units on one footing, so that none decides the distance alone.
    Every series gets the same shift and factor, so their levels and amplitudes still tell them
    apart. Every training value counts once, so a longer series counts for more. The standard
    deviation divides by the number of values. A channel that is constant, to within float64
    rounding, is only shifted. Gaps and padding stay NaN and are left out of the statistics. Any
    finite magnitude is accepted.

    Attributes
    ----------
    mean_ : ndarray of shape (n_channels,)
        What is subtracted from each channel.
    scale_ : ndarray of shape (n_channels,)
        What each channel is then divided by: its standard deviation. For a constant channel it is
        1, or the span of its rounding errors if that is more.
    n_features_in_ : int
        The columns of a pandas object seen in `fit`; otherwise its longest time axis.
    feature_names_in_ : ndarray of shape (n_features_in_,)
        The column labels seen in `fit`. Defined only if all were strings.

    See Also
    --------
    SeriesScaler : Scales each series alone, and so removes levels and amplitudes.

    Examples
    --------
    >>> from lbenhanced_sklearn.preprocessing import ChannelScaler
    >>> scaler = ChannelScaler().fit([[[1, 1], [0, 2000]], [[3, 3], [2000, 0]]])
    >>> scaler.mean_.tolist(), scaler.scale_.tolist()
    ([2.0, 1000.0], [1.0, 1000.0])
    >>> scaler.transform([[[2, 5], [500, 1000]]])
    array([[[ 0. ,  3. ],
            [-0.5,  0. ]]])
    """

    mean_: NDArray[np.float64]
    scale_: NDArray[np.float64]

    def _learn(self, data: Gappy) -> dict[str, Any]:
        means, deviations, spans, varies = describe_channels(data.series)
        if np.isnan(spans).any():
            raise ValueError(
                f"X holds only NaN in {data.source.describe_channel(int(np.isnan(spans).argmax()))}"
                ", so there is nothing to learn its scale from. Drop the channel, or fill it with "
                "a constant."
            )
        # Rounding can carry a result just past either end of float64.
        limits = np.finfo(np.float64)
        deviations = np.clip(deviations, limits.smallest_subnormal, limits.max)
        return {
            "mean_": np.clip(means, limits.min, limits.max),
            "scale_": np.where(varies, deviations, np.maximum(spans, 1.0)),
        }

    def _new_values(self, data: Gappy) -> NDArray[np.float64]:
        series = data.series
        _, lengths = series.channel_spans()

        def spread(per_channel: NDArray[np.float64]) -> NDArray[np.float64]:
            return np.repeat(np.tile(per_channel, len(series)), lengths)

        # Halving a channel with a huge mean is exact, and keeps the difference from overflowing.
        factors = np.where(np.abs(self.mean_) > _HUGE_MEAN, 0.5, 1.0)
        with np.errstate(over="ignore", under="ignore"):
            scaled = series.values * spread(factors)
            scaled -= spread(self.mean_ * factors)
            scaled /= spread(self.scale_ * factors)
        overflows = np.isinf(scaled)
        if overflows.any():
            subject, place = describe_position(data.source, series, int(overflows.argmax()))
            raise ValueError(
                f"{subject} has a value at {place} that is too far from the training values: "
                "scaled, it would overflow float64. Check its unit, or fit on data like it."
            )
        return scaled


def describe_channels(series: Collection) -> tuple[NDArray[Any], ...]:
    """Return each channel's mean, deviation and span, and whether it varies beyond rounding."""
    size = int(series.lengths.sum())
    starts = np.arange(series.n_channels, dtype=np.int64) * size
    with np.errstate(under="ignore", over="ignore"):
        moments = _measure(_by_channel(series), starts, np.full(series.n_channels, size))
        statistics = np.ldexp([moments.means, moments.deviations, moments.spans], moments.exponents)
    return *statistics, moments.spans > _ROUNDING_SPAN


class _Moments(NamedTuple):
    """Statistics of runs of values, each in units of 2 to the power of its run's exponent."""

    exponents: NDArray[np.intc]
    means: NDArray[np.float64]
    deviations: NDArray[np.float64]
    # From the least value to the greatest; NaN for a run with no value.
    spans: NDArray[np.float64]
    # Each value less its run's mean; 0 for a gap.
    centred: NDArray[np.float64]


def _measure(
    values: NDArray[np.float64], starts: NDArray[np.int64], lengths: NDArray[np.int64]
) -> _Moments:
    lowest = np.fmin.reduceat(values, starts)
    highest = np.fmax.reduceat(values, starts)

    # Dividing by a power of two is exact, and keeps squares from overflowing or vanishing.
    _, exponents = np.frexp(np.nan_to_num(np.maximum(-lowest, highest)))
    scaled = np.ldexp(values, np.repeat(-exponents, lengths))
    lowest, highest = np.ldexp(lowest, -exponents), np.ldexp(highest, -exponents)
    # Removing the level first keeps a large offset from costing the mean its precision.
    scaled -= np.repeat(lowest, lengths)

    gaps = np.isnan(scaled)
    counts = np.maximum(np.add.reduceat(~gaps, starts, dtype=np.int64), 1)
    scaled[gaps] = 0.0
    heights = np.add.reduceat(scaled, starts) / counts
    scaled -= np.repeat(heights, lengths)
    scaled[gaps] = 0.0
    deviations = np.sqrt(np.add.reduceat(np.square(scaled), starts) / counts)
    return _Moments(exponents, lowest + heights, deviations, highest - lowest, scaled)


def _by_channel(series: Collection) -> NDArray[np.float64]:
    """Return the values with all of the first channel first, then all of the second, and so on."""
    if series.n_channels == 1:
        return series.values
    channels = Collection(series.values, series.channel_spans()[1], 1)
    return channels.take(np.arange(len(channels)).reshape(len(series), -1).T.ravel()).values
