"""Time Warp Edit distance."""

from __future__ import annotations

from .._series import Collection
from ._base import Measure
from ._grids import deviation, powers_of_ten, scaled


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

    _name = "twe"

    def __init__(
        self, stiffness: float = 0.001, penalty: float = 1.0, *, cost: str = "absolute"
    ) -> None:
        self.stiffness = stiffness
        self.penalty = penalty
        self.cost = cost

    @classmethod
    def _grid(cls, series: Collection, independent: bool) -> list[Measure]:
        scale = deviation(series)
        stiffnesses = scaled(powers_of_ten(-5, 0, 10), scale, cls._name)
        penalties = [0.0, *scaled([step / 9 for step in range(1, 10)], scale, cls._name)]
        return [cls(stiffness, penalty) for stiffness in stiffnesses for penalty in penalties]
