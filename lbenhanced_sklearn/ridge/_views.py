"""The forms in which a member may see the series: as they are, their slopes, or their spectra."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import fft

from .._series import Collection
from .._utils import MAX_MAGNITUDE
from ..preprocessing import describe_channels, slopes_of
from ._kernel import Floats

# Against a channel's size, a lesser deviation or amplitude is only rounding.
_NEGLIGIBLE = 1e-12
# A series that strays this many times further than the median one has no say in the deviations.
_OUTLYING = 100


class View(NamedTuple):
    """A transformation of each series alone.

    Attributes
    ----------
    name : {"series", "derivative", "spectrum"}
    divisors : ndarray of shape (n_channels,) or None
        What each channel is first divided by. Infinity silences one that did not vary in training.
    period : int
        A spectrum has the frequencies that fit whole into this many time steps.
    """

    name: str = "series"
    divisors: Floats | None = None
    period: int = 0

    def apply(self, series: Collection) -> Collection:
        if self.divisors is None:
            return series
        _, lengths = series.channel_spans()
        with np.errstate(over="ignore"):
            values = series.values / np.repeat(np.tile(self.divisors, len(series)), lengths)
        # A query can be far larger than the training series. It is far from them all either way.
        scaled = _with_values(series, values.clip(-MAX_MAGNITUDE / 4, MAX_MAGNITUDE / 4, values))
        if self.name == "spectrum":
            return _spectra(scaled, self.period)
        return _with_values(series, slopes_of(scaled)) if self.name == "derivative" else scaled


def learn_views(series: Collection) -> dict[str, View]:
    """Return each view by its name, with the divisors that give its channels a deviation of 1."""
    usual = _without_outliers(series)
    means, deviations, *_ = describe_channels(usual)
    _, of_slopes, *_ = describe_channels(_with_values(usual, slopes_of(usual)))
    least = _NEGLIGIBLE * (np.abs(means) + deviations)
    deviations, of_slopes = (np.where(own > least, own, np.inf) for own in (deviations, of_slopes))
    views = (
        View("series", deviations),
        View("derivative", of_slopes),
        View("spectrum", deviations, max(int(np.median(series.lengths)), 2)),
    )
    return {view.name: view for view in views}


def _without_outliers(series: Collection) -> Collection:
    """Leave out what would dwarf all the rest, such as a series with a fill value of 1e20."""
    starts, _ = series.channel_spans()
    lows, highs = (
        extreme.reduceat(series.values, starts).reshape(len(series), -1)
        for extreme in (np.minimum, np.maximum)
    )
    level = np.median(lows + highs, axis=0) / 2
    reaches = np.maximum(highs - level, level - lows)
    limits = _OUTLYING * np.median(reaches, axis=0)
    is_outlier = ((reaches > limits) & (limits > 0)).any(axis=1)
    return series.take(~is_outlier) if 0 < is_outlier.sum() < len(series) / 2 else series


def _with_values(series: Collection, values: Floats) -> Collection:
    return Collection(values, series.lengths, series.n_channels)


def _spectra(series: Collection, period: int) -> Collection:
    """Return the root of each channel's amplitude at each frequency, less its mean.

    Adding up the values that lie whole periods apart leaves the Fourier transform at those
    frequencies as it is, so series of all lengths get spectra of one length.
    """
    starts, lengths = series.channel_spans()
    means = np.add.reduceat(series.values, starts) / lengths
    rows = np.repeat(np.arange(len(starts)), lengths)
    places = rows * period + (np.arange(rows.size) - starts[rows]) % period
    folded = np.bincount(places, series.values - means[rows], len(starts) * period)
    amplitudes = np.abs(fft.rfft(folded.reshape(-1, period))[:, 1:]) / np.sqrt(lengths)[:, None]
    # The root would magnify rounding errors.
    amplitudes[amplitudes < _NEGLIGIBLE * (1 + np.abs(means[:, None]))] = 0
    roots = np.sqrt(amplitudes).ravel()
    return Collection.of_one_length(roots, len(series), series.n_channels, period // 2)
