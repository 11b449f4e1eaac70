"""Dynamic Time Warping."""

from __future__ import annotations

from ._base import Measure
from ._settings import SQUARED_DTW, MeasureRecord


class DTW(Measure):
    """Dynamic Time Warping: a path pays for the values that it links, and warps for free.

    Parameters
    ----------
    cost : {"squared", "absolute"}, default="squared"
        How a difference of two values counts. The distance is the square root of the total under
        squared costs, and the total itself under absolute ones, which an outlier sways less.

    Examples
    --------
    >>> from lbenhanced_sklearn.measures import DTW
    >>> a, b = [1, 4, 2, 7, 3, 0], [0, 1, 5, 2, 6]
    >>> round(DTW()(a, b) ** 2)
    48
    >>> DTW(cost="absolute")(a, b)
    12.0
    """

    _name = "dtw"

    def __init__(self, *, cost: str = "squared") -> None:
        self.cost = cost

    def _record(self) -> MeasureRecord:
        # A short distance takes only microseconds, so the usual record is not built each time.
        is_usual = type(self.cost) is str and self.cost == "squared"
        return SQUARED_DTW if is_usual else super()._record()
