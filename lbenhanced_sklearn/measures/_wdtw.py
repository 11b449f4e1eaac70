"""Weighted Dynamic Time Warping."""

from __future__ import annotations

import math

from .._series import Collection
from ._base import Measure
from ._settings import MeasureRecord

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

    _name = "wdtw"

    def __init__(self, steepness: float = 0.05, *, cost: str = "squared") -> None:
        self.steepness = steepness
        self.cost = cost

    @classmethod
    def _grid(cls, series: Collection, independent: bool) -> list[Measure]:
        steepnesses = [step / 100 for step in range(100)]
        return [cls(g) for g in steepnesses if not _weights_vanish(g, series.max_length)]

    @staticmethod
    def _check_length(record: MeasureRecord, length: int) -> None:
        (steepness,) = record.parameters
        if _weights_vanish(steepness, length):
            raise ValueError(
                f"WDTW's steepness={steepness!r} is too great for a series of {length:,} "
                f"time steps: with steepness * length / 2 above {_MAX_EXPONENT}, the weights "
                "vanish in float64. The greatest steepness that serves is "
                f"{_greatest_steepness(length)!r}."
            )


def _weights_vanish(steepness: float, length: int) -> bool:
    return steepness * length / 2 > _MAX_EXPONENT


def _greatest_steepness(length: int) -> float:
    steepness = 2 * _MAX_EXPONENT / length
    # The quotient may have been rounded up.
    return math.nextafter(steepness, 0) if _weights_vanish(steepness, length) else steepness
