"""Weighted Dynamic Time Warping."""

from __future__ import annotations

import math

from .._settings import MeasureRecord
from ._base import Measure, is_absolute

# The weight on the diagonal is about exp(-steepness * length / 2). Much beyond this it is 0 in
# float64, and so is every distance.
_MAX_EXPONENT = 600


class WDTW(Measure):
    """Weighted DTW (Jeong et al., 2011): a link counts more the further it is from the diagonal.

    The cost of linking steps i and j is multiplied by
    ``1 / (1 + exp(-steepness * (abs(i - j) - length / 2)))``, where `length` is that of the longer
    series of the pair.

    Parameters
    ----------
    steepness : float, default=0.05
        How sharply the weights rise: from 0, which makes them all a half, to ``1200 / length``.
    cost : {"squared", "absolute"}, default="squared"
        As in :class:`DTW`.

    Examples
    --------
    >>> from lbenhanced_sklearn.measures import WDTW
    >>> round(WDTW(steepness=0.5)([1, 4, 2, 7, 3, 0], [0, 1, 5, 2, 6]) ** 2, 3)
    12.044
    """

    _pays_every_cell = True

    def __init__(self, steepness: float = 0.05, *, cost: str = "squared") -> None:
        self.steepness = steepness
        self.cost = cost

    def _record(self) -> MeasureRecord:
        return MeasureRecord("wdtw", is_absolute(self.cost), steepness=self._amount("steepness"))

    @staticmethod
    def _check_length(record: MeasureRecord, length: int) -> None:
        if weights_vanish(record.steepness, length):
            raise ValueError(
                f"WDTW's steepness={record.steepness!r} is too great for a series of {length:,} "
                f"time steps: with steepness * length / 2 above {_MAX_EXPONENT}, the weights "
                "vanish in float64. The greatest steepness that serves is "
                f"{_greatest_steepness(length)!r}."
            )


def weights_vanish(steepness: float, length: int) -> bool:
    return steepness * length / 2 > _MAX_EXPONENT


def _greatest_steepness(length: int) -> float:
    steepness = 2 * _MAX_EXPONENT / length
    # The quotient may have been rounded up.
    return math.nextafter(steepness, 0) if weights_vanish(steepness, length) else steepness
