"""What the measures need to scale their grids of parameters to the training series.

The grids have the same bits on every machine. Sums are rounded once, by `exact_sum`; powers come
from integers or `decimal`, since the platform's `pow` varies; and RandomState's stream is frozen.
"""

from __future__ import annotations

import math
import sys
from decimal import ROUND_HALF_EVEN, Context
from functools import cache

import numpy as np

from .. import _core
from .._series import Collection
from .._utils import MAX_MAGNITUDE, exact_sum
from ._settings import Settings

# The pairs whose mean total is ADTW's greatest penalty (Herrmann and Webb, 2023).
_N_PAIRS = 4000


@cache
def powers_of_ten(first: int, last: int, count: int) -> list[float]:
    """Return `count` numbers in geometric steps, from 10**first to 10**last."""
    context = Context(prec=30, rounding=ROUND_HALF_EVEN, traps=[])
    numerators = [first * (count - 1) + (last - first) * step for step in range(count)]
    return [float(context.power(10, context.divide(top, count - 1))) for top in numerators]


def scaled(shares: list[float], scale: float, name: str) -> list[float]:
    """Return the rising `shares` of `scale`, which must all be parameters of full precision."""
    values = [share * scale for share in shares]
    if values[-1] > MAX_MAGNITUDE:
        problem = f"large: its grid would reach {values[-1]:.3g}, past the limit {MAX_MAGNITUDE:g}"
    elif values[0] < sys.float_info.min:
        problem = "small: its grid would underflow float64"
    else:
        return values
    raise ValueError(
        f"metric={name!r} scales its parameters to X, whose values are too {problem}. Rescale the "
        "data, for example with preprocessing.ChannelScaler."
    )


def deviation(series: Collection) -> float:
    """Return the standard deviation of all values, or 1 if they are all equal."""
    values = series.values - series.values.min()
    if not values.any():
        return 1.0
    # A power of two changes no digit, and keeps the squares of tiny values from underflowing.
    _, exponent = math.frexp(values.max())
    np.ldexp(values, -exponent, out=values)
    values -= exact_sum(values) / len(values)
    values *= values
    return math.ldexp(math.sqrt(exact_sum(values) / len(values)), exponent)


def mean_total(series: Collection, independent: bool) -> float:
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
        _core.pairwise_dtw(_core.kernels, query, range(1), series, columns, settings, row, None)
        distances[pairs] = row[0, seconds[pairs]]
    return exact_sum(distances * distances) / _N_PAIRS
