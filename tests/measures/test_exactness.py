"""Each measure against the naive reference, and its searches against brute force."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from lbenhanced_sklearn.distance import pairwise_lower_bound
from lbenhanced_sklearn.measures import MSM
from tests.measures import reference
from tests.measures.strategies import VARIANTS, build, draw_measure, measured_problems
from tests.search.brute_force import check_nearest, check_radius, distances, fit
from tests.strategies import KINDS, LOWER_BOUNDS, Problem

pytestmark = [
    pytest.mark.usefixtures("instruction_set"),
    pytest.mark.parametrize("variant", VARIANTS),
    pytest.mark.filterwarnings("ignore:.*looks like"),
]

K = st.sampled_from([1, 1, 1, 2, 3, 17, 1000])
V = st.sampled_from([1, 2, 5, 5, 9, 100])


def bounds_for(variant):
    if variant in ("adtw squared", "wdtw squared"):
        return st.sampled_from(LOWER_BOUNDS)
    return st.sampled_from(["enhanced", "enhanced", "keogh", None, ("keogh", "enhanced"), "auto"])


def options_of(problem):
    return {"window": problem.window, "multivariate": problem.multivariate}


@given(data=st.data())
def test_one_pair_is_the_reference_to_the_bit(variant, data):
    problem = data.draw(measured_problems(variant, max_count=1, max_length=45, n_queries=1))
    (b,), (a,), measure = problem.train, problem.queries, problem.metric
    expected = reference.distance(measure, a, b, problem.window, problem.independent)
    assert measure(a, b, **options_of(problem)) == measure(b, a, **options_of(problem)) == expected


@given(data=st.data())
def test_all_pairs_are_the_single_pairs(variant, data):
    problem = data.draw(measured_problems(variant, max_count=19, max_length=120))
    expected = [
        [problem.metric(a, b, **options_of(problem)) for b in problem.train]
        for a in problem.queries
    ]
    assert_array_equal(distances(problem), expected)


@given(data=st.data())
def test_the_path_is_allowed_and_costs_the_distance(variant, data):
    problem = data.draw(measured_problems(variant, max_count=1, max_length=60, n_queries=1))
    (b,), (a,), measure = problem.train, problem.queries, problem.metric
    if isinstance(measure, MSM):
        a, b = a[:1], b[:1]
    path, distance = measure.path(a, b, window=problem.window)
    assert distance == measure(a, b, window=problem.window)
    cells = list(map(tuple, path.tolist()))
    assert {tuple(step) for step in np.diff(path, axis=0)} <= {(0, 1), (1, 0), (1, 1)}
    assert set(cells) <= set(reference.band(a.shape[1], b.shape[1], problem.window))
    total = reference.table_total(measure, a.tolist(), b.tolist(), cells)
    assert reference.root(measure, total) == distance


@given(data=st.data(), V=st.sampled_from([0, 1, 2, 5, 100]))
def test_the_bounds_are_the_plain_form(variant, data, V):
    problem = data.draw(measured_problems(variant, max_count=5, max_length=13, n_queries=1))
    (a,), measure = problem.queries, problem.metric
    found = pairwise_lower_bound(
        [a],
        problem.train,
        lower_bound="enhanced" if V else "keogh",
        V=V or 1,
        metric=measure,
        **options_of(problem),
    )
    expected = [
        reference.enhanced(measure, a, b, problem.window, V, problem.independent)
        for b in problem.train
    ]
    assert_allclose(found[0], expected, rtol=1e-13, atol=reference.root(measure, 1e-320))


@given(data=st.data(), V=V)
def test_no_bound_exceeds_its_measure(variant, data, V):
    problem = data.draw(measured_problems(variant, max_count=60, max_length=14, n_queries=20))
    bounds = pairwise_lower_bound(
        problem.queries,
        problem.train,
        lower_bound=data.draw(bounds_for(variant)),
        V=V,
        metric=problem.metric,
        **options_of(problem),
    )
    underflow = reference.root(problem.metric, 1e-320)
    assert np.all(bounds <= distances(problem) * (1 + 1e-13) + underflow)


@given(data=st.data(), k=K, V=V, share=st.floats(0, 1))
def test_a_search_is_brute_force(variant, data, k, V, share):
    problem = data.draw(measured_problems(variant, max_count=150, max_length=90, n_queries=5))
    matrix = distances(problem)
    model = fit(problem, lower_bound=data.draw(bounds_for(variant)), V=V)
    check_nearest(model, problem.queries, matrix, k)
    check_radius(model, problem.queries, matrix, np.quantile(matrix, share**3, method="lower"))


@pytest.mark.usefixtures("eager_threads")
@pytest.mark.parametrize("kind", KINDS)
def test_data_that_would_fool_float32(variant, kind):
    rng = np.random.default_rng(0)
    train = [KINDS[kind](rng, (1, 44)) for _ in range(120)]
    queries = [KINDS[kind](rng, (1, 44)) for _ in range(8)]
    # Far outside the training range, and a hair from a training series.
    queries += [queries[0] + 1e7, queries[1] * 1e-20, queries[2] - 1e20, train[7] * (1 + 1e-13)]
    for window, k, n_jobs in [(None, 1, 1), (None, 4, 3), (3, 1, 13)]:
        problem = Problem(train, queries, window, "dependent", draw_measure(variant, rng, train))
        check_nearest(fit(problem, n_jobs=n_jobs), queries, distances(problem), k)


@given(st.integers(0, 2**32), st.sampled_from([0, 2, 12, 40, None]), K)
def test_the_sieve_keeps_near_ties(variant, seed, window, k):
    # Many shifted candidates at almost one distance, which is tiny or large beside their range.
    rng = np.random.default_rng(seed)
    length = rng.integers(1, 110)
    query = KINDS[rng.choice(["noise", "walk", "waves", "constant"])](rng, (1, length))[0]
    shape = rng.normal(size=length) if rng.random() < 0.5 else np.ones(length)
    jitter = 10.0 ** rng.uniform(-6, 0) * rng.normal(size=(100, length))
    gaps = 10.0 ** rng.uniform(-3, 1) * (shape + jitter)
    train = np.roll(query, rng.integers(4)) + gaps
    problem = Problem(
        list(train[:, None]), [query], window, "dependent", draw_measure(variant, rng, gaps)
    )
    check_nearest(fit(problem), problem.queries, distances(problem), k)


@pytest.mark.parametrize(("length", "window"), [(300, None), (1000, 30), (4096, 3), (4097, 3)])
def test_long_series(variant, length, window):
    rng = np.random.default_rng(0)
    query = KINDS["walk"](rng, (1, length))
    # A hair apart in distance, and then well apart, so that the sieve both keeps and rules out.
    sizes = np.r_[np.ones(20), rng.uniform(1, 1.5, 50)][:, None]
    train = query + sizes * rng.normal(size=length) + 1e-5 * rng.normal(size=(70, length))
    measure = build(variant, penalty=0.3, stiffness=0.01, steepness=0.1)
    problem = Problem(list(rng.permutation(train)), [query], window, "dependent", measure)
    matrix, model = distances(problem), fit(problem)
    check_nearest(model, problem.queries, matrix, 3)
    check_radius(model, problem.queries, matrix, np.sort(matrix[0])[30])


def test_a_training_set_of_several_segments(variant):
    rng = np.random.default_rng(0)
    train, queries = KINDS["walk"](rng, (17_001, 12)), KINDS["walk"](rng, (9, 12))
    measure = build(variant, penalty=0.3, stiffness=0.01, steepness=0.5)
    problem = Problem(train, queries, 4, "dependent", measure)
    for k in (1, 100):
        check_nearest(fit(problem), queries, distances(problem), k)
