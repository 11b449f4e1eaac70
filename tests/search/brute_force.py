"""Holds a search to the full matrix, which other tests hold to the naive reference."""

import numpy as np
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import NearestNeighborsDTW
from tests import reference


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
