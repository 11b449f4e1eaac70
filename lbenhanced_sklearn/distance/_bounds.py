"""Lower bounds on the DTW distance between two series."""

from __future__ import annotations

import math

from numpy.typing import ArrayLike

from .._series import MAX_LENGTH
from .._utils import Window, check_choice, check_count, check_flag
from ..measures import Settings, bound_matrix, read_pair

_BRIDGES = {"keogh": "enhanced", "improved": "enhanced_improved", "webb": "enhanced_webb"}


def _bound(
    name: str,
    a: ArrayLike,
    b: ArrayLike,
    window: Window = None,
    n_bands: int = 1,
    symmetric: bool = False,
) -> float:
    first, second, radius = read_pair(a, b, window)
    if not check_flag(symmetric, "symmetric"):
        settings = Settings(radius, bounds=(name,), n_bands=n_bands)
        return float(bound_matrix(first, second, settings)[0, 0])
    # Each channel takes its own better direction, as in the search.
    return math.hypot(
        *(
            max(_bound(name, x, y, radius, n_bands), _bound(name, y, x, radius, n_bands))
            for x, y in zip(first[0], second[0], strict=True)
        )
    )


def lb_kim(a: ArrayLike, b: ArrayLike, *, variant: str = "sum") -> float:
    """Compute LB_Kim, from the first, last, least and greatest values.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The query and the candidate.
    variant : {"sum", "max"}, default="sum"
        "max" is the original: the largest of the four differences. "sum" adds them, leaving out
        an extreme that either series first reaches at one of its ends.

    Returns
    -------
    float
        A lower bound on :func:`dtw` with any window.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import lb_kim
    >>> a, b = [8, 8, 10, 11, 6, 7, 9, 10, 7, 8], [0, 2, 2, 2, 3, 3, 2, 3, 5, 6]
    >>> round(lb_kim(a, b) ** 2)
    68
    """
    is_sum = check_choice(variant, "variant", ("sum", "max")) == "sum"
    return _bound("kim" if is_sum else "kim_max", a, b)


def lb_yi(a: ArrayLike, b: ArrayLike) -> float:
    """Compute LB_Yi, from the values of `a` outside the range of `b`.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The query and the candidate.

    Returns
    -------
    float
        A lower bound on :func:`dtw` with any window.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import lb_yi
    >>> a, b = [8, 8, 10, 11, 6, 7, 9, 10, 7, 8], [0, 2, 2, 2, 3, 3, 2, 3, 5, 6]
    >>> round(lb_yi(a, b) ** 2)
    80
    """
    return _bound("yi", a, b)


def lb_keogh(
    a: ArrayLike, b: ArrayLike, *, window: Window = None, symmetric: bool = False
) -> float:
    """Compute LB_Keogh, from the values of `a` outside the envelope of `b`.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The query and the candidate.
    window : int, float or None, default=None
        As in :func:`dtw`.
    symmetric : bool, default=False
        Whether to take the larger of the two directions.

    Returns
    -------
    float
        A lower bound on :func:`dtw` with the same window.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import lb_keogh
    >>> a, b = [8, 8, 10, 11, 6, 7, 9, 10, 7, 8], [0, 2, 2, 2, 3, 3, 2, 3, 5, 6]
    >>> round(lb_keogh(a, b, window=1) ** 2)
    291
    """
    return _bound("keogh", a, b, window, symmetric=symmetric)


def lb_enhanced(
    a: ArrayLike,
    b: ArrayLike,
    *,
    window: Window = None,
    V: int = 5,
    bridge: str = "keogh",
    symmetric: bool = False,
) -> float:
    """Compute LB_Enhanced: elastic bands at both ends, and a cheaper bound between them.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The query and the candidate.
    window : int, float or None, default=None
        As in :func:`dtw`.
    V : int, default=5
        The bands at each end, of which at most half the shorter length are used.
    bridge : {"keogh", "improved", "webb"}, default="keogh"
        The bound between the bands. With unequal lengths "webb" is the same as "keogh".
    symmetric : bool, default=False
        Whether to take the larger of the two directions.

    Returns
    -------
    float
        A lower bound on :func:`dtw` with the same window.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import lb_enhanced
    >>> a, b = [8, 8, 10, 11, 6, 7, 9, 10, 7, 8], [0, 2, 2, 2, 3, 3, 2, 3, 5, 6]
    >>> round(lb_enhanced(a, b, window=1, V=2) ** 2)
    319
    """
    name = _BRIDGES[check_choice(bridge, "bridge", tuple(_BRIDGES))]
    return _bound(name, a, b, window, check_count(V, "V"), symmetric)


def lb_bands(a: ArrayLike, b: ArrayLike, *, window: Window = None, side: str = "left") -> float:
    """Sum the cheapest cell of every elastic band.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The query and the candidate.
    window : int, float or None, default=None
        As in :func:`dtw`.
    side : {"left", "right"}, default="left"
        Whether the bands spread from the start of the series, or from the end.

    Returns
    -------
    float
        A lower bound on :func:`dtw` with the same window.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import lb_bands
    >>> a, b = [8, 8, 10, 11, 6, 7, 9, 10, 7, 8], [0, 2, 2, 2, 3, 3, 2, 3, 5, 6]
    >>> round(lb_bands(a, b, window=1) ** 2)
    284
    """
    check_choice(side, "side", ("left", "right"))
    return _bound(f"{side}_bands", a, b, window, MAX_LENGTH)


def lb_improved(a: ArrayLike, b: ArrayLike, *, window: Window = None) -> float:
    """Compute LB_Improved: LB_Keogh, plus LB_Keogh of `b` against the projection of `a`.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The query and the candidate.
    window : int, float or None, default=None
        As in :func:`dtw`.

    Returns
    -------
    float
        A lower bound on :func:`dtw` with the same window.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import lb_improved
    >>> a, b = [8, 8, 10, 11, 6, 7, 9, 10, 7, 8], [0, 2, 2, 2, 3, 3, 2, 3, 5, 6]
    >>> round(lb_improved(a, b, window=1) ** 2)
    296
    """
    return _bound("improved", a, b, window)


def lb_new(a: ArrayLike, b: ArrayLike, *, window: Window = None) -> float:
    """Compute LB_New: both corners, plus the cheapest allowed cell of each row between.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The query and the candidate.
    window : int, float or None, default=None
        As in :func:`dtw`.

    Returns
    -------
    float
        A lower bound on :func:`dtw` with the same window.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import lb_new
    >>> a, b = [8, 8, 10, 11, 6, 7, 9, 10, 7, 8], [0, 2, 2, 2, 3, 3, 2, 3, 5, 6]
    >>> round(lb_new(a, b, window=1) ** 2)
    319
    """
    return _bound("new", a, b, window)


def lb_webb(a: ArrayLike, b: ArrayLike, *, window: Window = None) -> float:
    """Compute LB_Webb, which approaches LB_Petitjean without building a projection.

    It is defined for equal lengths. With unequal lengths this is ``lb_enhanced`` with ``V=3``.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The query and the candidate.
    window : int, float or None, default=None
        As in :func:`dtw`.

    Returns
    -------
    float
        A lower bound on :func:`dtw` with the same window.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import lb_webb
    >>> a, b = [8, 8, 10, 11, 6, 7, 9, 10, 7, 8], [0, 2, 2, 2, 3, 3, 2, 3, 5, 6]
    >>> round(lb_webb(a, b, window=1) ** 2)
    294
    """
    return _bound("webb", a, b, window)


def lb_petitjean(a: ArrayLike, b: ArrayLike, *, window: Window = None) -> float:
    """Compute LB_Petitjean, which tightens LB_Improved with the envelope of `a`.

    It is defined for equal lengths. With unequal lengths this is ``lb_enhanced`` with ``V=3``.

    Parameters
    ----------
    a, b : array-like of shape (length,) or (n_channels, length)
        The query and the candidate.
    window : int, float or None, default=None
        As in :func:`dtw`.

    Returns
    -------
    float
        A lower bound on :func:`dtw` with the same window.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import lb_petitjean
    >>> a, b = [8, 8, 10, 11, 6, 7, 9, 10, 7, 8], [0, 2, 2, 2, 3, 3, 2, 3, 5, 6]
    >>> round(lb_petitjean(a, b, window=1) ** 2)
    301
    """
    return _bound("petitjean", a, b, window)
