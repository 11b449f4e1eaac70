"""The silhouette (Rousseeuw, 1987), in memory that is linear in the number of series."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.utils import check_random_state

from .._search import resolve_settings
from .._series import Collection, as_collection, check_case_order, has_masked
from .._utils import Window, check_count, check_n_jobs, cut_rows, progress_bar
from ..measures import Metric, Settings, distance_matrix
from ._averaging import Floats

# The rows of the matrix that are held at a time: enough for many threads, or else for 8 MB.
_LEAST_ROWS, _MOST_ROWS, _ENTRIES = 32, 128, 2**20


def silhouette_samples(
    X: Any,
    labels: ArrayLike,
    *,
    window: Window = None,
    metric: Metric = "dtw",
    n_jobs: int | None = None,
    verbose: bool = False,
) -> Floats:
    """Compute how well each series fits its cluster, from -1 to 1.

    The values are scikit-learn's on the full matrix of distances, which is never held whole. The
    time is quadratic in the number of series.

    Parameters
    ----------
    X : collection of n_samples series
        An array of shape (cases, time) or (cases, channels, time), a list of series of any
        lengths, or a pandas object. Trailing NaN is padding.
    labels : array-like of shape (n_samples,)
        The cluster of each series. There must be from 2 to n_samples - 1 clusters.
    window : int, float or None, default=None
        As in :func:`~lbenhanced_sklearn.distance.dtw`. A fraction refers to the longest of `X`.
    metric : str or measure, default="dtw"
        The measure. Channels share one path, except under MSM.
    n_jobs : int, default=None
        Threads, as in joblib: -1 uses every core.
    verbose : bool, default=False
        Whether to show a progress bar.

    Returns
    -------
    ndarray of shape (n_samples,)
        (b - a) / max(a, b), where a is the mean distance to the rest of the series' own cluster,
        and b the least mean distance to another. It is 0 for a series alone, and where both are 0.

    Examples
    --------
    >>> from lbenhanced_sklearn.cluster import silhouette_samples
    >>> silhouette_samples([[0, 4, 0], [0, 5, 0], [0, 9, 0]], ["a", "a", "b"])
    array([0.8 , 0.75, 0.  ])
    """
    series, codes, settings = _read(X, labels, window, metric)
    return _silhouettes(series, codes, settings, n_jobs, verbose)


def silhouette_score(
    X: Any,
    labels: ArrayLike,
    *,
    window: Window = None,
    metric: Metric = "dtw",
    n_jobs: int | None = None,
    verbose: bool = False,
    sample_size: int | None = None,
    random_state: Any = None,
) -> float:
    """Compute the mean of :func:`silhouette_samples`. More is better.

    Parameters
    ----------
    X, labels, window, metric, n_jobs, verbose
        As in :func:`silhouette_samples`.
    sample_size : int, default=None
        Use only so many series, drawn as scikit-learn draws them. None uses all.
    random_state : int, RandomState or None, default=None
        Draws that sample.

    Returns
    -------
    float
        The mean silhouette.

    Examples
    --------
    >>> from lbenhanced_sklearn.cluster import silhouette_score
    >>> silhouette_score([[0, 4, 0, 0], [0, 0, 4, 0], [1, 1, 1, 1], [1, 1]], [0, 0, 1, 1])
    1.0
    """
    series, codes, settings = _read(X, labels, window, metric)
    hint = ""
    if sample_size is not None:
        count = min(check_count(sample_size, "sample_size", ", or None"), len(series))
        chosen = check_random_state(random_state).permutation(len(series))[:count]
        series, codes = series.take(chosen), np.unique(codes[chosen], return_inverse=True)[1]
        hint = f" These counts are of the sample: try a sample_size above {count}."
    return float(_silhouettes(series, codes, settings, n_jobs, verbose, hint).mean())


def _read(X: Any, labels: Any, window: Window, metric: Metric) -> tuple[Collection, Any, Settings]:
    import pandas as pd

    series = as_collection(X)
    check_case_order(X, labels=labels)
    settings = resolve_settings(series.max_length, window=window, metric=metric)
    given = np.asarray(np.asarray(labels) if hasattr(labels, "__array__") else labels, dtype=object)
    if given.shape != (len(series),):
        raise ValueError(
            f"labels must hold one cluster for each of the {len(series)} series; got the shape "
            f"{given.shape}."
        )
    if has_masked(labels) or ((codes := pd.factorize(given)[0]) < 0).any():
        raise ValueError("labels has missing values. Give every series a cluster, or drop it.")
    return series, codes, settings


def _silhouettes(
    series: Collection,
    codes: Any,
    settings: Settings,
    n_jobs: int | None,
    verbose: bool,
    hint: str = "",
) -> Floats:
    check_n_jobs(n_jobs)
    n_series, sizes = len(series), np.bincount(codes)
    if not 1 < len(sizes) < n_series:
        raise ValueError(
            f"Number of labels is {len(sizes)}. A silhouette needs from 2 to n_samples - 1 "
            f"clusters, and n_samples={n_series}.{hint}"
        )
    order = np.argsort(codes, kind="stable")
    starts = np.cumsum(sizes) - sizes
    inner_sums, nearest_means = np.zeros(n_series), np.full(n_series, np.inf)
    height = min(max(_ENTRIES // n_series, _LEAST_ROWS), _MOST_ROWS)
    # In order of cluster, each strip of rows meets itself and all later series, and serves both.
    with progress_bar(verbose, n_series * (n_series - 1) // 2, "pairs") as progress:
        for cluster, (start, size) in enumerate(zip(starts.tolist(), sizes.tolist(), strict=True)):
            stop, to_cluster = start + size, np.zeros(n_series)
            for rows in cut_rows(size, height):
                top, bottom = start + rows.start, start + rows.stop
                sides = series.take(order[top:bottom]), series.take(order[top:])
                strip = distance_matrix(*sides, settings, n_jobs)
                to_cluster[bottom:] += strip[:, len(rows) :].sum(axis=0)
                sums = np.add.reduceat(strip, np.r_[0, starts[cluster + 1 :] - top], axis=1)
                to_cluster[top:bottom] += sums[:, 0]
                later = (sums[:, 1:] / sizes[cluster + 1 :]).min(axis=1, initial=np.inf)
                nearest_means[top:bottom] = np.minimum(nearest_means[top:bottom], later)
                if progress is not None:
                    progress(len(rows) * (2 * n_series - top - bottom - 1) // 2)
            inner_sums[start:stop] = to_cluster[start:stop]
            nearest_means[stop:] = np.minimum(nearest_means[stop:], to_cluster[stop:] / size)
    n_others = np.repeat(sizes, sizes) - 1
    inner_means = inner_sums / np.maximum(n_others, 1)
    greater = np.maximum(inner_means, nearest_means)
    values = np.zeros(n_series)
    defined = (n_others > 0) & (greater > 0)
    values[order[defined]] = (nearest_means - inner_means)[defined] / greater[defined]
    return values
