"""Searches against brute force. tests/distance holds `pairwise_dtw` to the naive reference."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import NearestNeighborsDTW
from lbenhanced_sklearn.distance import pairwise_dtw
from tests import reference
from tests.strategies import KINDS, LOWER_BOUNDS, Problem, problems

pytestmark = [
    pytest.mark.usefixtures("instruction_set"),
    pytest.mark.filterwarnings("ignore:.*looks like"),
]

K = st.sampled_from([1, 1, 1, 2, 3, 5, 17, 1000])
V = st.sampled_from([1, 2, 5, 5, 9, 100])


def fit(problem, **options):
    return NearestNeighborsDTW(
        window=problem.window, multivariate=problem.multivariate, **options
    ).fit(problem.train)


def brute_force(problem, queries):
    options = {"window": problem.window, "multivariate": problem.multivariate}
    return pairwise_dtw(queries, problem.train, **options)


def check(model, queries, matrix, k):
    k = min(k, matrix.shape[1] - (queries is None))
    distances, indices = reference.nearest(matrix, k, leave_one_out=queries is None)
    found = model.kneighbors(queries, k)
    assert_array_equal(found[1], indices)
    assert_array_equal(found[0], distances)
    assert_array_equal(model.kneighbors(queries, k, return_distance=False), indices)


@given(problems(max_count=40, max_length=14, n_queries=2), K)
def test_neighbours_are_those_of_the_naive_search(problem, k):
    train, queries, window, _ = problem
    matrix = reference.distance_matrix(queries, train, window, problem.independent)
    check(fit(problem), queries, matrix, k)


@pytest.mark.parametrize("lower_bound", LOWER_BOUNDS, ids=str)
@given(problems(max_count=150, max_length=70, n_queries=5), K, V)
def test_no_bound_changes_an_answer(lower_bound, problem, k, V):
    model = fit(problem, lower_bound=lower_bound, V=V)
    check(model, problem.queries, brute_force(problem, problem.queries), k)


@given(problems(max_count=60, max_length=300), K)
def test_long_series(problem, k):
    check(fit(problem), problem.queries, brute_force(problem, problem.queries), k)


@pytest.mark.usefixtures("eager_threads")
@pytest.mark.parametrize("n_jobs", [1, 2, 7])
@given(problems(max_count=90, max_length=20), K)
def test_no_thread_count_changes_an_answer(n_jobs, problem, k):
    model = fit(problem, n_jobs=n_jobs)
    check(model, problem.queries, brute_force(problem, problem.queries), k)
    if len(problem.train) > 1:
        check(model, None, brute_force(problem, problem.train), k)


@given(problems(max_count=90, max_length=40), st.sampled_from(LOWER_BOUNDS), st.floats(0, 1))
def test_a_radius_includes_its_boundary(problem, lower_bound, share):
    matrix = brute_force(problem, problem.queries)
    radius = np.quantile(matrix, share**3, method="lower")
    model = fit(problem, lower_bound=lower_bound)
    distances, indices = model.radius_neighbors(problem.queries, radius, sort_results=True)
    for row, own_distances, own_indices in zip(matrix, distances, indices, strict=True):
        assert_array_equal(own_indices, np.argsort(row, kind="stable")[: np.sum(row <= radius)])
        assert_array_equal(own_distances, row[own_indices])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("window", [0, 3, None])
def test_data_that_would_fool_float32(kind, window):
    rng = np.random.default_rng(0)
    train = [KINDS[kind](rng, (1, 48)) for _ in range(300)]
    queries = [KINDS[kind](rng, (1, 48)) for _ in range(20)]
    # Far outside the training range, and a hair from a training series.
    queries += [queries[0] + 1e7, queries[1] * 1e-20, queries[2] - 1e20, train[7] * (1 + 1e-13)]
    problem = Problem(train, queries, window, "dependent")
    for k in (1, 4):
        check(fit(problem), queries, brute_force(problem, queries), k)


@pytest.mark.parametrize("kind", ["walk", "ties"])
@pytest.mark.parametrize("lower_bound", [None, "enhanced", "ucr_suite"])
def test_a_training_set_of_several_segments(kind, lower_bound):
    rng = np.random.default_rng(0)
    train, queries = KINDS[kind](rng, (20_001, 12)), KINDS[kind](rng, (19, 12))
    problem = Problem(train, queries, 2, "dependent")
    for k in (1, 300):
        check(fit(problem, lower_bound=lower_bound), queries, brute_force(problem, queries), k)


def test_a_tight_bound_does_not_prune_a_tie():
    # With no warping every bound is the distance itself, summed in another order.
    rng = np.random.default_rng(0)
    steps = rng.normal(size=64)
    train = [rng.permutation(steps) * rng.choice([-1, 1], 64) for _ in range(500)]
    problem = Problem(train, [np.zeros(64)], 0, "dependent")
    for lower_bound in LOWER_BOUNDS:
        model = fit(problem, lower_bound=lower_bound)
        check(model, problem.queries, brute_force(problem, problem.queries), 3)


@given(st.integers(0, 2**32), st.sampled_from([0, 2, 7, 12, 40, None]), K)
def test_the_sieve_keeps_near_ties(seed, window, k):
    # Many candidates at almost one distance, which is tiny or large beside the query's range. The
    # 16-bit sieve runs on them with any gain, and its differences wrap.
    rng = np.random.default_rng(seed)
    length = rng.integers(1, 130)
    query = KINDS[rng.choice(["noise", "walk", "waves", "constant"])](rng, (1, length))[0]
    shape = rng.normal(size=length) if rng.random() < 0.5 else np.ones(length)
    jitter = 10.0 ** rng.uniform(-6, 0) * rng.normal(size=(200, length))
    train = query + 10.0 ** rng.uniform(-3, 1) * (shape + jitter)
    problem = Problem(list(train[:, None]), [query], window, "dependent")
    matrix = brute_force(problem, problem.queries)
    for lower_bound in (None, "enhanced"):
        check(fit(problem, lower_bound=lower_bound), problem.queries, matrix, k)
