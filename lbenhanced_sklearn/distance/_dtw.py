"""DTW between two series, and the envelope of one."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .._series import as_series
from .._utils import Window, resolve_window
from ..measures import DTW, Settings

_DTW = DTW()


def dtw(
    a: ArrayLike, b: ArrayLike, *, window: Window = None, multivariate: str = "dependent"
) -> float:
    """Compute the Dynamic Time Warping distance between two series.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The series. Their lengths may differ, and trailing NaN is padding.
    window : int, float or None, default=None
        How far a path may stray from the diagonal: a radius in cells, a fraction of the longer
        length (rounded up), or None for no limit. The band widens by the difference in length.
    multivariate : {"dependent", "independent"}, default="dependent"
        Whether all channels follow one path, or each its own.

    Returns
    -------
    float
        The square root of the least sum of squared differences along a path.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import dtw
    >>> dtw([0, 3, 0], [0, 0, 3, 4])
    4.0
    >>> dtw([0, 3, 0], [0, 0, 4], window=0)
    5.0
    """
    return _DTW(a, b, window=window, multivariate=multivariate)


def dtw_path(
    a: ArrayLike, b: ArrayLike, *, window: Window = None
) -> tuple[NDArray[np.int64], float]:
    """Find a best warping path between two series.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The series. All channels follow the one path.
    window : int, float or None, default=None
        As in :func:`dtw`.

    Returns
    -------
    path : ndarray of shape (n_links, 2)
        Pairs of positions in `a` and `b`, from the first of both to the last.
    distance : float
        The same as :func:`dtw`.

    See Also
    --------
    lbenhanced_sklearn.alignment.align : Other costs, open ends, threads, and warping by the path.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import dtw_path
    >>> path, distance = dtw_path([0, 3, 1], [0, 0, 3, 2])
    >>> path.tolist(), distance
    ([[0, 0], [0, 1], [1, 2], [2, 3]], 1.0)
    """
    return _DTW.path(a, b, window=window)


def envelope(
    b: ArrayLike, *, window: Window = None
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Compute the least and greatest value within the window of each time step.

    It takes time linear in the length, whatever the window.

    Parameters
    ----------
    b : array-like of shape (length,) or (n_channels, length)
        The series.
    window : int, float or None, default=None
        As in :func:`dtw`.

    Returns
    -------
    lower, upper : ndarray of shape (length,) or (n_channels, length)
        The envelopes, without any padding that `b` had.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import envelope
    >>> envelope([1, 5, 2, 3], window=1)
    (array([1., 1., 2., 2.]), array([5., 5., 5., 3.]))
    """
    series = as_series(b, name="b")
    settings = Settings(resolve_window(window, series.max_length))
    lower, upper = _core.envelopes(_core.kernels, series, settings)
    shape = (series.n_channels, -1) if np.ndim(b) == 2 or series.n_channels > 1 else (-1,)
    return lower.reshape(shape), upper.reshape(shape)
