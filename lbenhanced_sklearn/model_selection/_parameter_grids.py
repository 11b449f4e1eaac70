"""The measures that each name tries, scaled to the training series.

The grids have the same bits on every machine. Sums are rounded once, by `math.fsum`; powers come
from integers or `decimal`, since the platform's `pow` varies; and RandomState's stream is frozen.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from decimal import ROUND_HALF_EVEN, Context
from functools import cache

import numpy as np

from .. import _core
from .._parameters import MAX_AMOUNT
from .._series import Collection
from .._settings import Settings
from ..measures import ADTW, MSM, TWE, WDTW
from ..measures._base import Measure
from ..measures._wdtw import weights_vanish

# The pairs whose mean total is ADTW's greatest penalty (Herrmann and Webb, 2023).
_N_PAIRS = 4000


def _adtw_grid(series: Collection, independent: bool) -> list[Measure]:
    scale = _mean_total(series, independent)
    # A total of 0 may only have underflowed, and then no penalty can suit the series.
    if scale == 0 and _deviation(series) ** 2 >= sys.float_info.min:
        scale = 1.0
    shares = [step**5 / 100**5 for step in range(1, 101)]
    return [ADTW(penalty) for penalty in _scaled(shares, scale, "adtw")]


def _wdtw_grid(series: Collection, independent: bool) -> list[Measure]:
    steepnesses = [step / 100 for step in range(100)]
    return [WDTW(own) for own in steepnesses if not weights_vanish(own, series.max_length)]


def _msm_grid(series: Collection, independent: bool) -> list[Measure]:
    penalties = _scaled(_powers_of_ten(-2, 2, 100), _deviation(series), "msm")
    return [MSM(penalty) for penalty in penalties]


def _twe_grid(series: Collection, independent: bool) -> list[Measure]:
    scale = _deviation(series)
    stiffnesses = _scaled(_powers_of_ten(-5, 0, 10), scale, "twe")
    penalties = [0.0, *_scaled([step / 9 for step in range(1, 10)], scale, "twe")]
    return [TWE(stiffness, penalty) for stiffness in stiffnesses for penalty in penalties]


# Each takes the series, and whether their channels are independent.
GRIDS: dict[str, Callable[[Collection, bool], list[Measure]]] = {
    "adtw": _adtw_grid,
    "wdtw": _wdtw_grid,
    "msm": _msm_grid,
    "twe": _twe_grid,
}


@cache
def _powers_of_ten(first: int, last: int, count: int) -> list[float]:
    """Return `count` numbers in geometric steps, from 10**first to 10**last."""
    context = Context(prec=30, rounding=ROUND_HALF_EVEN, traps=[])
    numerators = [first * (count - 1) + (last - first) * step for step in range(count)]
    return [float(context.power(10, context.divide(own, count - 1))) for own in numerators]


def _scaled(shares: list[float], scale: float, name: str) -> list[float]:
    """Return the rising `shares` of `scale`, which must all be parameters of full precision."""
    values = [share * scale for share in shares]
    if values[-1] > MAX_AMOUNT:
        problem = f"large: its grid would reach {values[-1]:.3g}, past the limit {MAX_AMOUNT:g}"
    elif values[0] < sys.float_info.min:
        problem = "small: its grid would underflow float64"
    else:
        return values
    raise ValueError(
        f"metric={name!r} scales its parameters to X, whose values are too {problem}. Rescale the "
        "data, for example with preprocessing.ChannelScaler."
    )


def _deviation(series: Collection) -> float:
    """Return the standard deviation of all values, or 1 if they are all equal."""
    values = series.values - series.values.min()
    if not values.any():
        return 1.0
    # A power of two changes no digit, and keeps the squares of tiny values from underflowing.
    _, exponent = math.frexp(values.max())
    np.ldexp(values, -exponent, out=values)
    values -= math.fsum(values.data) / len(values)
    values *= values
    return math.ldexp(math.sqrt(math.fsum(values.data) / len(values)), exponent)


def _mean_total(series: Collection, independent: bool) -> float:
    """Return the mean total of squared DTW at radius 0, over a fixed draw of distinct series."""
    n_cases = len(series)
    if n_cases < 2:
        return 0.0
    random = np.random.RandomState(0)
    firsts = random.randint(n_cases, size=_N_PAIRS, dtype=np.int64)
    seconds = (firsts + random.randint(1, n_cases, size=_N_PAIRS, dtype=np.int64)) % n_cases
    settings, row = Settings(window=0, independent=independent), np.empty((1, n_cases))
    distances = np.empty(_N_PAIRS)
    for first in np.unique(firsts):
        pairs = np.flatnonzero(firsts == first)
        columns = series.by_length(np.unique(seconds[pairs]))
        query = series.take([first])
        _core.kernels.pairwise_dtw(query, range(1), series, columns, settings, row, None)
        distances[pairs] = row[0, seconds[pairs]]
    return math.fsum(distances * distances) / _N_PAIRS
