"""The average of several series."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._search import resolve_settings
from .._series import Collection, as_collection, as_series, check_case_order, evenly_spaced
from .._utils import Progress, Window, check_amount, check_count, check_n_jobs, show
from ..measures import Metric, distance_matrix
from ._averaging import (
    Averager,
    Centres,
    Floats,
    Group,
    Ints,
    check_paths,
    is_a_move,
    sum_totals,
    warn_of_no_step,
)
from ._centres import check_init, read_weights

# The medoid is that of so many evenly spaced series, which keeps it from taking quadratic time.
_MEDOID_SAMPLE = 64


def barycenter(
    X: Any,
    *,
    window: Window = None,
    metric: Metric = "dtw",
    init: str | ArrayLike = "medoid",
    weights: ArrayLike | None = None,
    max_iter: int = 30,
    tol: float = 1e-5,
    n_jobs: int | None = None,
) -> Floats:
    """Average series along their warping paths (DTW barycentre averaging).

    Each step aligns every series with the centre, and moves each of the centre's values to the mean
    of those linked to it. A step is kept only if it lowers the weighted sum of totals, which are
    the distances before any root. The result is a local minimum at best, and depends on `init`.

    Parameters
    ----------
    X : collection of n_samples series
        An array of shape (cases, time) or (cases, channels, time), a list of series of any
        lengths, or a pandas object. Trailing NaN is padding.
    window : int, float or None, default=None
        As in :func:`~lbenhanced_sklearn.distance.dtw`. A fraction refers to the longest of `X`.
    metric : str or measure, default="dtw"
        The measure. Channels share one path, except under MSM.
    init : "medoid" or array-like of shape (length,) or (n_channels, length), default="medoid"
        The first centre, which fixes the length. The medoid is that of at most 64 evenly spaced
        series.
    weights : array-like of shape (n_samples,), default=None
        How much each series counts. One of weight 0 is left out.
    max_iter : int, default=30
        The most steps to take.
    tol : float, default=1e-5
        Stop once a step lowers the sum by at most this share of it.
    n_jobs : int, default=None
        Threads, as in joblib: -1 uses every core.

    Returns
    -------
    ndarray of shape (length,) or (n_channels, length)
        The barycentre. With one channel it has one axis.

    Warns
    -----
    ConvergenceWarning
        If no step was kept, so that the result is the first centre although that is not the mean.

    Examples
    --------
    >>> from lbenhanced_sklearn.cluster import barycenter
    >>> barycenter([[0, 4, 0, 0, 0], [0, 0, 0, 6, 0]])
    array([0., 5., 0., 0., 0.])
    """
    max_iter, tol = check_count(max_iter, "max_iter"), check_amount(tol, "tol")
    check_n_jobs(n_jobs)
    series = as_collection(X)
    check_case_order(X, weights=weights)
    settings = resolve_settings(series.max_length, window=window, metric=metric)
    shares, members = None, np.arange(len(series))
    if weights is not None:
        given = read_weights(weights, len(series), "weights")
        # Over a power of two, so that the largest is near 1 and no sum overflows.
        shares = np.ldexp(given, -np.frexp(given.max())[1])
        members = np.flatnonzero(shares)
    if not members.size:
        raise ValueError("weights are all zero, so there is nothing to average. Make one positive.")
    averager = Averager(series, settings, n_jobs, shares)
    if isinstance(init, str) or init is None or callable(init):
        if init != "medoid":
            raise ValueError(f'init must be "medoid" or one series; got {show(init)}.')
        check_paths(series, series, settings.window)
        centre = find_medoid(averager, members)
    else:
        centre = check_init(as_series(init, name="init", check_axes=False), series, settings)
        check_paths(centre, series, settings.window)
    result = average(averager, Group(centre, series.by_length(members)), max_iter, tol)
    if result.is_stuck:
        warn_of_no_step(
            "The barycentre is its first centre, unchanged",
            "Start from another init, such as the mean of each time step",
        )
    values = result.centres[0][0]
    return (values[0] if len(values) == 1 else values).copy()


def find_medoid(averager: Averager, members: Ints) -> Collection:
    chosen = members[evenly_spaced(len(members), _MEDOID_SAMPLE)]
    sample = averager.series.take(chosen)
    matrix = distance_matrix(sample, sample, averager.settings, averager.n_jobs)
    weights = None if averager.weights is None else averager.weights[chosen]
    return sample.take([np.argmin([sum_totals(row, averager.settings, weights) for row in matrix])])


def average(
    averager: Averager, group: Group, max_iter: int, tol: float, progress: Progress = None
) -> Centres:
    distances = np.full(len(averager.series), np.inf)
    proposed = averager.propose({0: group}, distances)
    inertia = averager.inertia(distances, group.members)
    is_stuck = is_a_move(group.centre, proposed[0].centre, distances[group.members])
    for n_iter in range(1, max_iter + 1):
        trial = proposed
        distances[group.members] = np.inf
        if n_iter < max_iter:  # The next step's alignments also tell whether to keep this one.
            proposed = averager.propose(trial, distances)
        else:
            averager.measure(trial, distances)
        before, after = inertia, averager.inertia(distances, group.members)
        if after < before:
            group, inertia, is_stuck = trial[0], after, False
        if progress is not None:
            progress(1, f"inertia {inertia:.6g}")
        if before - inertia <= tol * before:
            break
    return Centres([group.centre], n_iter, is_stuck)
