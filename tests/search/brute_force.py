"""Holds a search to the full matrix, which other tests hold to the naive reference."""

import numpy as np
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import NearestNeighborsDTW
from tests import reference

# The gap between float32 values from 1 to 2.
ULP = 2.0**-23


def fit(problem, **options):
    return NearestNeighborsDTW(
        window=problem.window, multivariate=problem.multivariate, metric=problem.metric, **options
    ).fit(problem.train)


def distances(problem, queries=None):
    """The matrix from `queries`, or else the problem's own, to its training series."""
    options = {"window": problem.window, "multivariate": problem.multivariate}
    rows = problem.queries if queries is None else queries
    return problem.metric.pairwise(rows, problem.train, **options)


def check_nearest(model, queries, matrix, k):
    k = min(k, matrix.shape[1] - (queries is None))
    nearest, indices = reference.nearest(matrix, k, leave_one_out=queries is None)
    found = model.kneighbors(queries, k)
    assert_array_equal(found[1], indices)
    assert_array_equal(found[0], nearest)
    assert_array_equal(model.kneighbors(queries, k, return_distance=False), indices)


def check_radius(model, queries, matrix, radius):
    assert_within(model.radius_neighbors(queries, radius, sort_results=True), matrix, radius)


def assert_within(found, matrix, radius):
    for row, own_distances, own_indices in zip(matrix, *found, strict=True):
        assert_array_equal(own_indices, np.argsort(row, kind="stable")[: np.sum(row <= radius)])
        assert_array_equal(own_distances, row[own_indices])


def with_others(*train):
    """Add far series, since a search takes a handful straight to float64."""
    return [*train, *(train[0] * factor for factor in np.linspace(2, 3, 9))]


def near_copies(series, count):
    """Series that the index cannot merge, and whose rounded forms are all the same."""
    return series * (1 + 1e-14 * np.arange(count)[:, None])


def check_all_within(problem, count, **options):
    """Search at the radius that just takes in `count` series."""
    matrix = distances(problem)
    check_radius(fit(problem, **options), problem.queries, matrix, np.sort(matrix[0])[count - 1])
