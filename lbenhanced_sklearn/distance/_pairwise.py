"""Matrices of distances and of lower bounds."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._search import resolve_settings
from .._utils import LowerBound, Window
from ..measures import DTW, Metric, bound_matrix, read_sets


def pairwise_dtw(
    X: Any,
    Y: Any = None,
    *,
    window: Window = None,
    multivariate: str = "dependent",
    output: str = "array",
    n_jobs: int | None = None,
    verbose: bool = False,
) -> Any:
    """Compute the DTW distance between every pair of series.

    Parameters
    ----------
    X : collection of n_x series
        An array of shape (cases, time) or (cases, channels, time), a list of series, or a frame.
    Y : collection of n_y series, default=None
        None compares `X` with itself, in half the time.
    window : int, float or None, default=None
        As in :func:`dtw`. A fraction refers to the longest series of `X` and `Y`.
    multivariate : {"dependent", "independent"}, default="dependent"
        Whether all channels follow one path, or each its own.
    output : {"array", "condensed", "frame"}, default="array"
        "condensed" is the upper half of `X` against itself, as from SciPy's `pdist`. "frame"
        is a DataFrame, labelled by the names of the cases in pandas or xarray input.
    n_jobs : int, default=None
        Threads, as in joblib: -1 uses every core.
    verbose : bool, default=False
        Whether to show a progress bar.

    Returns
    -------
    ndarray or DataFrame of shape (n_x, n_y), or ndarray of shape (n_x * (n_x - 1) / 2,)
        The distances.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import pairwise_dtw
    >>> pairwise_dtw([[0, 1, 2], [0, 0, 1, 2], [0, 1, 5]])
    array([[0., 0., 3.],
           [0., 0., 3.],
           [3., 3., 0.]])
    """
    return DTW().pairwise(
        X,
        Y,
        window=window,
        multivariate=multivariate,
        output=output,
        n_jobs=n_jobs,
        verbose=verbose,
    )


def pairwise_lower_bound(
    X: Any,
    Y: Any = None,
    *,
    lower_bound: LowerBound = "enhanced",
    window: Window = None,
    V: int = 5,
    metric: Metric = "dtw",
    multivariate: str = "dependent",
    n_jobs: int | None = None,
) -> NDArray[np.float64]:
    """Compute a lower bound on the distance between every pair of series.

    Parameters
    ----------
    X : collection of n_x series
        The queries, in any form that :func:`pairwise_dtw` takes.
    Y : collection of n_y series, default=None
        The candidates, whose envelopes the bounds use. None stands for `X`.
    lower_bound : str, tuple of str or None, default="enhanced"
        Any value that the estimators take. A cascade gives the largest of its bounds, and None
        gives zeros. With no search to measure, "auto" is "enhanced".
    window : int, float or None, default=None
        As in :func:`pairwise_dtw`.
    V : int, default=5
        The bands at each end of the enhanced bounds. "auto" is 5.
    metric : str or measure, default="dtw"
        The measure to bound, as in :class:`~lbenhanced_sklearn.KNeighborsDTWClassifier`.
    multivariate : {"dependent", "independent"}, default="dependent"
        The form of the measure to bound. It matters only under TWE: the bounds of the other
        measures hold for both forms.
    n_jobs : int, default=None
        Threads, as in joblib: -1 uses every core.

    Returns
    -------
    ndarray of shape (n_x, n_y)
        The bounds, on the scale of the measure's distances.

    Examples
    --------
    >>> from lbenhanced_sklearn.distance import pairwise_lower_bound
    >>> pairwise_lower_bound([[0, 1, 2], [0, 1, 5]], lower_bound="keogh", window=1)
    array([[0., 0.],
           [3., 0.]])
    """
    first, second, radius = read_sets(X, Y, window)
    settings = resolve_settings(
        max(first.max_length, second.max_length),
        window=radius,
        metric=metric,
        multivariate=multivariate,
        lower_bound=lower_bound,
        V=V,
    )
    return bound_matrix(first, second, settings, n_jobs)
