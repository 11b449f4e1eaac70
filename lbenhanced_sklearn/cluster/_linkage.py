"""Hierarchical clustering: our distances, and SciPy's linkage."""

from __future__ import annotations

from typing import Any

from .._utils import Window, check_choice, check_flag
from ..measures import Metric, resolve_measure
from ._averaging import Floats

METHODS = ("single", "complete", "average", "weighted", "centroid", "median", "ward")


def linkage(
    X: Any,
    method: str = "average",
    *,
    window: Window = None,
    metric: Metric = "dtw",
    multivariate: str = "dependent",
    optimal_ordering: bool = False,
    n_jobs: int | None = None,
    verbose: bool = False,
) -> Floats:
    """Join series into a hierarchy of clusters, from the nearest on.

    This is SciPy's `linkage` on the condensed matrix of distances. Time and memory grow with the
    square of the number of series.

    Parameters
    ----------
    X : collection of n_samples series
        At least two: an array of shape (cases, time) or (cases, channels, time), a list of series
        of any lengths, or a pandas object. Trailing NaN is padding.
    method : str, default="average"
        The distance between two clusters, as in SciPy: "single", "complete", "average" or
        "weighted". "ward", "centroid" and "median" also run, but they assume Euclidean distances,
        which elastic ones are not.
    window : int, float or None, default=None
        As in :func:`~lbenhanced_sklearn.distance.dtw`. A fraction refers to the longest of `X`.
    metric : str or measure, default="dtw"
        The measure.
    multivariate : {"dependent", "independent"}, default="dependent"
        Whether all channels follow one path, or each its own.
    optimal_ordering : bool, default=False
        Whether to order the leaves so that adjacent ones are near. For that SciPy does make square
        matrices, and takes far longer on thousands of series.
    n_jobs : int, default=None
        Threads for the distances, as in joblib: -1 uses every core.
    verbose : bool, default=False
        Whether to show a progress bar.

    Returns
    -------
    ndarray of shape (n_samples - 1, 4)
        SciPy's linkage matrix, for its `fcluster` or for
        :func:`~lbenhanced_sklearn.plot.plot_dendrogram`. Row i joins two clusters, at a distance,
        into cluster n_samples + i of so many series.

    Examples
    --------
    >>> from lbenhanced_sklearn.cluster import linkage
    >>> linkage([[0, 4, 0, 0], [0, 0, 5, 0], [0, 9, 0]])
    array([[0. , 1. , 1. , 2. ],
           [2. , 3. , 4.5, 3. ]])
    """
    from scipy.cluster import hierarchy

    method = check_choice(method, "method", METHODS)
    optimal_ordering = check_flag(optimal_ordering, "optimal_ordering")
    distances = resolve_measure(metric).pairwise(
        X,
        window=window,
        multivariate=multivariate,
        output="condensed",
        n_jobs=n_jobs,
        verbose=verbose,
    )
    if not len(distances):
        raise ValueError("X holds only one series, and a hierarchy needs at least two.")
    joins: Floats = hierarchy.linkage(distances, method, optimal_ordering=optimal_ordering)
    return joins
