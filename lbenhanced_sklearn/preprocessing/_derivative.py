"""The slope of each series."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.utils import Tags

from .._series import Collection, Gappy, describe_position, leading_gap_hint
from ._base import SeriesTransformer


class Derivative(SeriesTransformer):
    """Replace each channel of each series by its slope (Keogh and Pazzani, 2001).

    A measure then compares rises and falls, and not levels: before DTW this gives derivative DTW,
    and before WDTW its weighted form. The slope at step i is
    ``((x[i] - x[i-1]) + (x[i+1] - x[i-1]) / 2) / 2``, and each end copies its neighbour, so the
    length stays. A series of two values gets their difference twice, and a series of one gets 0.

    Padding stays NaN. A gap is an error: fill it first.

    Attributes
    ----------
    n_features_in_ : int
        The columns of a pandas object seen in `fit`; otherwise its longest time axis.
    feature_names_in_ : ndarray of shape (n_features_in_,)
        The column labels seen in `fit`. Defined only if all were strings.

    See Also
    --------
    GapInterpolator : Fills the gaps that this transformer refuses.

    Examples
    --------
    >>> import numpy as np
    >>> from lbenhanced_sklearn.preprocessing import Derivative
    >>> Derivative().fit_transform(np.array([[0, 1, 4, 9], [5, 3, np.nan, np.nan]]))
    array([[ 1.5,  1.5,  3.5,  3.5],
           [-2. , -2. ,  nan,  nan]])
    """

    def _learn(self, data: Gappy) -> dict[str, Any]:
        _refuse_gaps(data)
        return {}

    def _new_values(self, data: Gappy) -> NDArray[np.float64]:
        _refuse_gaps(data)
        with np.errstate(all="ignore"):
            slopes = slopes_of(data.series)
        if not (is_finite := np.isfinite(slopes)).all():
            series, place = describe_position(data.source, data.series, int(is_finite.argmin()))
            raise ValueError(
                f"{series} changes by more than float64 can hold near {place}. Rescale the data "
                "first, for example with SeriesScaler."
            )
        return slopes

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = False
        return tags


def _refuse_gaps(data: Gappy) -> None:
    # NaN would spread to its neighbours. At the end it would then pass for padding, and silently
    # shorten the series.
    if (is_gap := np.isnan(data.series.values)).any():
        series, place = describe_position(data.source, data.series, int(is_gap.argmax()))
        raise ValueError(
            f"{series} contains NaN at {place}, where it has no slope. Put GapInterpolator before "
            f"Derivative.{leading_gap_hint(data.series, int(is_gap.argmax()))}"
        )


def slopes_of(series: Collection) -> NDArray[np.float64]:
    """Return the slopes, laid out as ``series.values`` is."""
    values = series.values
    before, here, after = values[:-2], values[1:-1], values[2:]
    slopes = np.zeros(values.size)
    slopes[1:-1] = ((here - before) + (after - before) / 2) / 2

    # Channels lie end to end, so the slopes at their ends have mixed two of them.
    first, lengths = series.channel_spans()
    last = first + lengths - 1
    is_short = lengths < 3
    difference = values[last] - values[first]
    for end, neighbour in ((first, first + 1), (last, last - 1)):
        slopes[end] = np.where(is_short, difference, slopes.take(neighbour, mode="clip"))
    return slopes
