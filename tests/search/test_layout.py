"""The index merges copies, reorders series and skips blocks. No answer may show it."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import NearestNeighborsDTW
from lbenhanced_sklearn._series import _checks
from tests import reference
from tests.search.brute_force import check_nearest, check_radius, distances, fit
from tests.strategies import KINDS, LOWER_BOUNDS, Problem

pytestmark = [
    pytest.mark.usefixtures("instruction_set"),
    pytest.mark.filterwarnings("ignore:.*looks like"),
]


@given(
    st.integers(0, 2**32),
    st.sampled_from(sorted(KINDS)),
    st.sampled_from(LOWER_BOUNDS),
    st.sampled_from([0, 1, 4, 25, None]),
    st.sampled_from([1, 1, 3, 40]),
    st.sampled_from([1, 5, 100]),
)
def test_enough_series_for_the_coarse_forms(seed, kind, lower_bound, window, k, V):
    rng = np.random.default_rng(seed)
    shape = (rng.choice([1, 1, 3]), rng.integers(16, 70))
    series = [KINDS[kind](rng, shape) for _ in range(rng.integers(170, 300))]
    problem = Problem(series[35:], series[:35], window, rng.choice(["dependent", "independent"]))
    matrix, model = distances(problem), fit(problem, lower_bound=lower_bound, V=V)
    check_nearest(model, problem.queries, matrix, k)
    check_radius(model, problem.queries, matrix, np.quantile(matrix, 0.02, method="lower"))


@pytest.mark.usefixtures("eager_threads")
@pytest.mark.parametrize("kind", ["walk", "ties"])
@pytest.mark.parametrize(("channels", "window"), [(1, 0), (1, 2), (2, 2)])
def test_boxes_across_segments_and_parts(kind, channels, window):
    rng = np.random.default_rng(0)
    series = [KINDS[kind](rng, (channels, 21)) for _ in range(25_040)]
    problem = Problem(series[37:], series[:37], window, "dependent")
    matrix, model = distances(problem), fit(problem, n_jobs=3)
    # Three threads split the training set for one query, in the middle of a box.
    for rows in (slice(0, 1), slice(1, 2), slice(None)):
        for k in (1, 300):
            check_nearest(model, problem.queries[rows], matrix[rows], k)
        radius = np.quantile(matrix[rows], 0.002, method="lower")
        check_radius(model, problem.queries[rows], matrix[rows], radius)


@pytest.mark.parametrize("is_ragged", [False, True])
@pytest.mark.parametrize("n_distinct", [1, 3, 150])
def test_copies_tie_by_their_training_index(n_distinct, is_ragged):
    rng = np.random.default_rng(0)
    lengths = rng.integers(17, 21, n_distinct) if is_ragged else [20] * n_distinct
    distinct = [rng.integers(-1, 2, size=(1, length)).astype(float) for length in lengths]
    # Opposites tie for a flat query, and their zeros differ in sign alone.
    train = [distinct[k] * rng.choice([-1, 1]) for k in rng.integers(n_distinct, size=400)]
    problem = Problem(train, [np.zeros((1, 20)), *distinct[:3]], 2, "dependent")
    matrix, own, model = distances(problem), distances(problem, train), fit(problem)
    for k in (1, 2, 7, 250):
        check_nearest(model, problem.queries, matrix, k)
        check_nearest(model, None, own, k)
    check_radius(model, problem.queries, matrix, np.quantile(matrix, 0.3, method="lower"))
    stats = model.search_stats()
    assert sum(stats.n_pruned.values()) + stats.n_dtw == stats.n_pairs == 400 * 399


def test_leave_one_out_among_scouted_segments():
    X = np.random.default_rng(0).normal(size=(9000, 16)).cumsum(axis=1)
    X[8000:] = X[:1000]
    problem, rows = Problem(list(X), list(X[::50]), 1, "dependent"), np.arange(0, 9000, 50)
    matrix = distances(problem)
    matrix[np.arange(len(rows)), rows] = np.inf
    found = fit(problem).kneighbors(None, 2)
    assert_array_equal([side[rows] for side in found], reference.nearest(matrix, 2))


def work(X, queries):
    return NearestNeighborsDTW(1, window=4).fit(X).search_stats(queries).cost


def test_awkward_data_takes_no_more_work_than_plain():
    rng = np.random.default_rng(0)
    X = rng.normal(size=(3032, 64)).cumsum(axis=1)
    X, queries = X[:3000], X[3000:]
    assert work(np.repeat(X[:3], 1000, axis=0), queries) < work(X, queries)
    # Multiplying by 0 leaves the signs, and adding 0 takes them off.
    zeroed, flat = X * (np.arange(3000) % 2)[:, None], np.zeros((1, 64))
    assert work(zeroed, flat) == work(zeroed + 0.0, flat)

    rising = np.lib.stride_tricks.sliding_window_view(np.cumsum(0.1 + rng.normal(size=30_000)), 32)
    train, latest = rising[:-32], rising[-32:]
    assert work(train, latest) < 2 * work(rng.permutation(train), latest)


def test_a_huge_value_in_a_query_does_not_fill_every_table():
    X = np.random.default_rng(0).normal(size=(2001, 32))
    X[0, 20] = 1e20
    stats = NearestNeighborsDTW(1, window=None).fit(X[1:]).search_stats(X[:1])
    assert stats.n_cells < 0.1 * 2000 * 32 * 32


def test_opposite_extremes_do_not_overflow_the_sweep():
    # In 16 bits 1 and -1 differ by 2**15, and two such squares would overflow 32 bits.
    rng = np.random.default_rng(0)
    X = np.zeros((1000, 200))
    X[:, :96] = rng.choice([-1, 1], size=(1000, 1)) * np.tile([1, 1, *[-1 / 3] * 6], 12)
    X[:, 150:] = rng.uniform(-1, 1, (1000, 50))
    stats = NearestNeighborsDTW(1, window=0).fit(X).search_stats()
    assert stats.n_dtw < 0.05 * stats.n_pairs


def test_too_many_series_are_refused(monkeypatch):
    monkeypatch.setattr(_checks, "MAX_SERIES", 9)
    model = NearestNeighborsDTW(1, window=0).fit(np.eye(9))
    with pytest.raises(ValueError, match="at most 9 series, and X has 10"):
        model.fit(np.eye(10))
    assert model.kneighbors(np.eye(9)[4:5], return_distance=False) == 4
