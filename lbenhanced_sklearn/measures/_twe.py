"""Time Warp Edit distance."""

from __future__ import annotations

from .._settings import MeasureRecord
from ._base import Measure, is_absolute


class TWE(Measure):
    """Time Warp Edit distance (Marteau, 2009): segments of two values are matched or deleted.

    A match pays for the differences at both ends of the two segments, and twice `stiffness` for
    each time step between them. A deletion pays for the segment's own rise or fall, plus
    `stiffness` and `penalty`. Both series count as starting from 0.

    Parameters
    ----------
    stiffness : float, default=0.001
        The price of a shift in time, in the units of the total: from 0 to 1e145. The paper's nu.
    penalty : float, default=1.0
        The fixed cost of a deletion, in the same units and range. The paper's lambda.
    cost : {"absolute", "squared"}, default="absolute"
        As in :class:`DTW`.

    Examples
    --------
    >>> from lbenhanced_sklearn.measures import TWE
    >>> TWE(stiffness=0.5, penalty=1)([1, 4, 2, 7, 3, 0], [0, 1, 5, 2, 6])
    19.5
    """

    def __init__(
        self, stiffness: float = 0.001, penalty: float = 1.0, *, cost: str = "absolute"
    ) -> None:
        self.stiffness = stiffness
        self.penalty = penalty
        self.cost = cost

    def _record(self) -> MeasureRecord:
        return MeasureRecord(
            "twe",
            is_absolute(self.cost),
            stiffness=self._amount("stiffness"),
            penalty=self._amount("penalty"),
        )
