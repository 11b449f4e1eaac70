"""The cylinder-bell-funnel generator."""

from __future__ import annotations

from numbers import Integral

import numpy as np
from numpy.typing import NDArray
from sklearn.utils import check_random_state

_BELL, _FUNNEL = 1, 2  # A cylinder is 0.

# The shortest length at which an event, a quarter of the series or more, has two points.
_MIN_LENGTH = 4

# Values shaped at a time: enough to hide NumPy's call overhead, few enough to stay in cache.
_BLOCK_VALUES = 1 << 16


def make_cbf(
    n_samples: int = 300,
    *,
    length: int = 128,
    random_state: int | np.random.RandomState | np.random.Generator | None = None,
) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Generate Saito's cylinder-bell-funnel classification problem.

    Each series is standard normal noise plus one event, whose height is normal with mean 6 and
    variance 1. The event starts between 1/8 and 1/4 of the way along, and lasts between 1/4 and
    3/4 of the series. It is flat (a cylinder), rises (a bell) or falls (a funnel).

    Parameters
    ----------
    n_samples : int, default=300
        The number of series. The classes are as balanced as this allows, and in random order.
    length : int, default=128
        The length of each series, at least 4.
    random_state : int, RandomState, Generator or None, default=None
        Pass an int for the same data on every call.

    Returns
    -------
    X : ndarray of shape (n_samples, length)
        The series, not normalised.
    y : ndarray of shape (n_samples,)
        0 for a cylinder, 1 for a bell and 2 for a funnel.

    Examples
    --------
    >>> import numpy as np
    >>> from lbenhanced_sklearn.datasets import make_cbf
    >>> X, y = make_cbf(30, random_state=0)
    >>> X.shape
    (30, 128)
    >>> np.bincount(y)
    array([10, 10, 10])
    """
    n_samples = _check_count("n_samples", n_samples, minimum=1)
    length = _check_count("length", length, minimum=_MIN_LENGTH)
    rng = (
        random_state
        if isinstance(random_state, np.random.Generator)
        else check_random_state(random_state)
    )

    X = rng.standard_normal((n_samples, length))
    y = rng.permutation(np.arange(n_samples, dtype=np.int64) % 3)

    def whole_numbers(low: int, high: int, count: int) -> NDArray[np.float64]:
        return low + np.floor(rng.random((count, 1)) * (high - low + 1))

    time = np.arange(1.0, length + 1)
    rows = max(1, _BLOCK_VALUES // length)
    for first in range(0, n_samples, rows):
        kind = y[first : first + rows, np.newaxis]
        onset = whole_numbers(max(1, length // 8), length // 4, len(kind))
        duration = whole_numbers(length // 4, 3 * length // 4, len(kind))
        height = 6 + rng.standard_normal((len(kind), 1))

        progress = (time - onset) / duration
        slope = (kind == _BELL) * 1.0 - (kind == _FUNNEL)
        event = height * ((kind != _BELL) + slope * progress)
        X[first : first + rows] += event * ((progress >= 0) & (progress <= 1))
    return X, y


def _check_count(name: str, value: int, *, minimum: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or value < minimum:
        raise ValueError(f"{name} must be an integer of at least {minimum}; got {value!r}.")
    return int(value)
