"""Move-Split-Merge."""

from __future__ import annotations

from .._series import Collection
from ._base import Measure
from ._grids import deviation, powers_of_ten, scaled


class MSM(Measure):
    """Move-Split-Merge (Stefan et al., 2013): the cost of editing one series into the other.

    Moving a value costs the absolute change. Splitting a value in two, or merging two equal ones,
    costs `penalty`. The distance is the total, with no root.

    Each channel is edited alone and the totals are added, whatever `multivariate` is. So
    :meth:`path` takes only one channel.

    Parameters
    ----------
    penalty : float, default=1.0
        The cost of a split or a merge, in the units of the values: from 0 to 1e145.

    Examples
    --------
    >>> from lbenhanced_sklearn.measures import MSM
    >>> MSM(penalty=0.5).pairwise([[0, 3, 0], [0, 3, 3, 0], [0, 5, 0]])
    array([[0. , 0.5, 2. ],
           [0.5, 0. , 2.5],
           [2. , 2.5, 0. ]])
    """

    _name = "msm"

    def __init__(self, penalty: float = 1.0) -> None:
        self.penalty = penalty

    @classmethod
    def _grid(cls, series: Collection, independent: bool) -> list[Measure]:
        penalties = scaled(powers_of_ten(-2, 2, 100), deviation(series), cls._name)
        return [cls(penalty) for penalty in penalties]
