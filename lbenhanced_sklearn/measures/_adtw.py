"""Amerced Dynamic Time Warping."""

from __future__ import annotations

import sys

from .._series import Collection
from ._base import Measure
from ._grids import deviation, mean_total, scaled


class ADTW(Measure):
    """Amerced DTW (Herrmann and Webb, 2023): DTW with a fixed charge for each warping step.

    Parameters
    ----------
    penalty : float, default=1.0
        What a step pays if it advances only one series, in the units of the total: from 0 to
        1e145. 0 is DTW, and a huge penalty leaves series of equal length unwarped.
    cost : {"squared", "absolute"}, default="squared"
        As in :class:`DTW`.

    Examples
    --------
    >>> from lbenhanced_sklearn.measures import ADTW
    >>> a, b = [0, 3, 0, 0], [0, 0, 3, 0]
    >>> ADTW(penalty=2)(a, b)
    2.0
    >>> ADTW(penalty=2).path(a, b)[0].tolist()
    [[0, 0], [0, 1], [1, 2], [2, 3], [3, 3]]
    >>> ADTW(penalty=10).path(a, b)[0].tolist()
    [[0, 0], [1, 1], [2, 2], [3, 3]]
    """

    _name = "adtw"

    def __init__(self, penalty: float = 1.0, *, cost: str = "squared") -> None:
        self.penalty = penalty
        self.cost = cost

    @classmethod
    def _grid(cls, series: Collection, independent: bool) -> list[Measure]:
        scale = mean_total(series, independent)
        # A total of 0 may only have underflowed, and then no penalty can suit the series.
        if scale == 0 and deviation(series) ** 2 >= sys.float_info.min:
            scale = 1.0
        shares = [step**5 / 100**5 for step in range(1, 101)]
        return [cls(penalty) for penalty in scaled(shares, scale, cls._name)]
