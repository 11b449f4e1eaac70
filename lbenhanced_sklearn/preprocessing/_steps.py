"""Unit length at each time step."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._series import Gappy
from ._base import SeriesTransformer


class StepNormalizer(SeriesTransformer):
    """Give the vector of channels at each time step a Euclidean length of 1.

    Only its direction is then compared, and not its loudness. Half the squared distance between two
    such vectors is their cosine distance. So this before any estimator gives it cosine DTW: the
    square of a distance is twice the total under cosine costs.

    A vector of zeros stays so, and is then at half the cosine cost from any other. One channel
    alone keeps only its sign. Gaps and padding stay NaN and are left out of the length. Any finite
    magnitude is accepted.

    Attributes
    ----------
    n_features_in_ : int
        The columns of a pandas object seen in `fit`; otherwise its longest time axis.
    feature_names_in_ : ndarray of shape (n_features_in_,)
        The column labels seen in `fit`. Defined only if all were strings.

    See Also
    --------
    SeriesScaler : Scales each channel along time instead.

    Examples
    --------
    >>> from lbenhanced_sklearn.preprocessing import StepNormalizer
    >>> StepNormalizer().fit_transform([[[3, 0, 0], [4, -2, 0]]])
    array([[[ 0.6,  0. ,  0. ],
            [ 0.8, -1. ,  0. ]]])
    """

    def _new_values(self, data: Gappy) -> NDArray[np.float64]:
        series = data.series
        # All the series, end to end along time.
        lengths = np.repeat(series.lengths, series.lengths)
        earlier = np.repeat(series.offsets[:-1] // series.n_channels, series.lengths)
        places = np.arange(series.n_channels)[:, None] * lengths
        places += np.arange(len(lengths)) + earlier * (series.n_channels - 1)
        values = np.empty(series.values.size)
        values[places] = unit_steps(series.values[places])
        return values


def unit_steps(
    values: NDArray[np.float64], out: NDArray[np.float64] | None = None
) -> NDArray[np.float64]:
    """Scale each column of a (channels, time) array. No column's bits depend on the others."""
    largest = np.fmax(np.fmax.reduce(values), -np.fmin.reduce(values))
    squares = np.zeros(values.shape[1])
    with np.errstate(under="ignore"):
        scaled = np.divide(values, np.where(largest > 0, largest, 1), out=out)
        for channel in scaled:  # In order, where NumPy's sum depends on the shape.
            squares += np.fmax(channel * channel, 0)
        scaled /= np.sqrt(np.maximum(squares, 1))
    return scaled
