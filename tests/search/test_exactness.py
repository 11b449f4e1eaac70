"""Searches against brute force."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from tests import reference
from tests.search.brute_force import assert_within, check_nearest, check_radius, distances, fit
from tests.strategies import KINDS, LOWER_BOUNDS, Problem, problems

pytestmark = [
    pytest.mark.usefixtures("instruction_set"),
    pytest.mark.filterwarnings("ignore:.*looks like"),
]

K = st.sampled_from([1, 1, 1, 2, 3, 5, 17, 1000])
V = st.sampled_from([1, 2, 5, 5, 9, 100])


@given(problems(max_count=40, max_length=14, n_queries=2), K)
def test_neighbours_are_those_of_the_naive_search(problem, k):
    train, queries, window, *_ = problem
    matrix = reference.distance_matrix(queries, train, window, problem.independent)
    check_nearest(fit(problem), queries, matrix, k)


@pytest.mark.parametrize("lower_bound", LOWER_BOUNDS, ids=str)
@given(problems(max_count=150, max_length=70, n_queries=5), K, V)
def test_no_bound_changes_an_answer(lower_bound, problem, k, V):
    model = fit(problem, lower_bound=lower_bound, V=V)
    check_nearest(model, problem.queries, distances(problem), k)


@given(problems(max_count=60, max_length=300), K)
def test_long_series(problem, k):
    check_nearest(fit(problem), problem.queries, distances(problem), k)


@pytest.mark.usefixtures("eager_threads")
@pytest.mark.parametrize("n_jobs", [1, 2, 7])
@given(problems(max_count=90, max_length=20), K)
def test_no_thread_count_changes_an_answer(n_jobs, problem, k):
    model = fit(problem, n_jobs=n_jobs)
    check_nearest(model, problem.queries, distances(problem), k)
    if len(problem.train) > 1:
        check_nearest(model, None, distances(problem, problem.train), k)


@given(problems(max_count=90, max_length=40), st.sampled_from(LOWER_BOUNDS), st.floats(0, 1))
def test_a_radius_includes_its_boundary(problem, lower_bound, share):
    matrix = distances(problem)
    radius = np.quantile(matrix, share**3, method="lower")
    model = fit(problem, lower_bound=lower_bound)
    check_radius(model, problem.queries, matrix, radius)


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
        check_nearest(fit(problem), queries, distances(problem, queries), k)


@pytest.mark.parametrize("kind", ["walk", "ties"])
@pytest.mark.parametrize("lower_bound", [None, "enhanced", "ucr_suite"])
def test_a_training_set_of_several_segments(kind, lower_bound):
    rng = np.random.default_rng(0)
    train, queries = KINDS[kind](rng, (20_001, 12)), KINDS[kind](rng, (19, 12))
    problem = Problem(train, queries, 2, "dependent")
    for k in (1, 300):
        check_nearest(
            fit(problem, lower_bound=lower_bound), queries, distances(problem, queries), k
        )


def beyond_one_segment(shape, kind, count):
    """Short series, which the search takes in segments of 8,192."""
    rng = np.random.default_rng(0)
    lengths = rng.integers(4, 8, count + 5) if "unequal" in shape else np.full(count + 5, 6)
    series = [KINDS[kind](rng, (1 + ("channels" in shape), length)) for length in lengths]
    multivariate = "independent" if "own paths" in shape else "dependent"
    return Problem(series[:count], series[count:], 1, multivariate)


SEGMENT_SHAPES = ["equal", "unequal", "channels", "unequal channels with own paths"]


@pytest.mark.parametrize(
    ("shape", "kind"), [*zip(SEGMENT_SHAPES, ["ties", "walk"] * 2, strict=True)]
)
def test_leave_one_out_across_segments(shape, kind):
    problem = beyond_one_segment(shape, kind, 8400)
    # Whatever order the index keeps, some of these lie in each segment.
    rows = np.r_[0:8400:40, 8188:8196, 8399]
    matrix = distances(problem, [problem.train[row] for row in rows])
    matrix[np.arange(len(rows)), rows] = np.inf
    model = fit(problem)
    nearest, indices = model.kneighbors(None, 2)
    assert_array_equal((nearest[rows], indices[rows]), reference.nearest(matrix, 2))
    assert not np.any(indices == np.arange(8400)[:, None])
    radius = np.quantile(matrix, 0.0005, method="lower")
    found = model.radius_neighbors(None, radius, sort_results=True)
    assert_within([side[rows] for side in found], matrix, radius)


@pytest.mark.usefixtures("eager_threads")
@pytest.mark.parametrize("kind", ["walk", "ties"])
@pytest.mark.parametrize("shape", SEGMENT_SHAPES)
def test_a_split_training_set_with_several_segments_in_each_part(shape, kind):
    problem = beyond_one_segment(shape, kind, 17_001)
    matrix = distances(problem)
    model = fit(problem, n_jobs=2)
    # With fewer queries than threads, the threads share the training set.
    for rows in (slice(0, 1), slice(1, 2), slice(None)):
        for k in (1, 40):
            check_nearest(model, problem.queries[rows], matrix[rows], k)
        radius = np.quantile(matrix[rows], 0.01, method="lower")
        check_radius(model, problem.queries[rows], matrix[rows], radius)


def test_a_tight_bound_does_not_prune_a_tie():
    # With no warping every bound is the distance itself, summed in another order.
    rng = np.random.default_rng(0)
    steps = rng.normal(size=64)
    train = [rng.permutation(steps) * rng.choice([-1, 1], 64) for _ in range(500)]
    problem = Problem(train, [np.zeros(64)], 0, "dependent")
    for lower_bound in LOWER_BOUNDS:
        model = fit(problem, lower_bound=lower_bound)
        check_nearest(model, problem.queries, distances(problem), 3)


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
    matrix = distances(problem)
    for lower_bound in (None, "enhanced"):
        check_nearest(fit(problem, lower_bound=lower_bound), problem.queries, matrix, k)


@pytest.mark.parametrize("length", [1000, 4096, 4097])
@pytest.mark.parametrize("window", [0, 3, 12, 60])
def test_the_sieve_on_long_series(length, window):
    rng = np.random.default_rng(0)
    query = KINDS["walk"](rng, (1, length))
    # A hair apart in distance, and then well apart, so that the sieve both keeps and rules out.
    sizes = np.r_[np.ones(40), rng.uniform(1, 1.2, 110)][:, None]
    train = query + 3 * sizes * rng.normal(size=length) + 1e-5 * rng.normal(size=(150, length))
    problem = Problem(list(rng.permutation(train)), [query], window, "dependent")
    matrix = distances(problem)
    model = fit(problem, lower_bound=None)
    check_nearest(model, problem.queries, matrix, 3)
    check_radius(model, problem.queries, matrix, np.sort(matrix[0])[60])
