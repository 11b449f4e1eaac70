import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import distance
from lbenhanced_sklearn.distance import dtw, dtw_path, envelope, pairwise_dtw
from lbenhanced_sklearn.measures import TWE
from tests import reference
from tests.strategies import problems

pytestmark = [
    pytest.mark.usefixtures("instruction_set"),
    pytest.mark.filterwarnings("ignore:.*looks like"),
]


@given(problems(max_count=2, max_length=90, n_queries=2))
def test_dtw_is_the_reference_to_the_bit(problem):
    options = {"window": problem.window, "multivariate": problem.multivariate}
    for a in problem.queries:
        for b in problem.train:
            expected = reference.dtw(a, b, problem.window, problem.independent)
            assert dtw(a, b, **options) == dtw(b, a, **options) == expected


@given(problems(max_count=19, max_length=24))
def test_pairwise_dtw_is_the_reference_to_the_bit(problem):
    train, queries, window, multivariate, _ = problem
    assert_array_equal(
        pairwise_dtw(queries, train, window=window, multivariate=multivariate),
        reference.distance_matrix(queries, train, window, problem.independent),
    )


@given(problems(max_count=9, max_length=400))
def test_one_pair_and_a_batch_agree_on_long_series(problem):
    train, queries, window, multivariate, _ = problem
    options = {"window": window, "multivariate": multivariate}
    assert_array_equal(
        pairwise_dtw(queries, train, **options),
        [[dtw(a, b, **options) for b in train] for a in queries],
    )


@pytest.mark.usefixtures("eager_threads")
@pytest.mark.parametrize("n_jobs", [1, 3])
@given(problems(max_count=70, max_length=12))
def test_the_symmetric_matrix_is_the_full_one(n_jobs, problem):
    options = {"window": problem.window, "multivariate": problem.multivariate, "n_jobs": n_jobs}
    full = pairwise_dtw(problem.train, list(problem.train), **options)
    assert_array_equal(pairwise_dtw(problem.train, **options), full)


@given(problems(max_count=1, max_length=40, n_queries=1))
def test_the_path_is_allowed_and_costs_the_distance(problem):
    (b,), (a,), window, *_ = problem
    path, length = dtw_path(a, b, window=window)
    n, m = a.shape[1], b.shape[1]
    assert path[[0, -1]].tolist() == [[0, 0], [n - 1, m - 1]]
    assert {tuple(step) for step in np.diff(path, axis=0)} <= {(0, 1), (1, 0), (1, 1)}
    assert all(j in reference.allowed(i, n, m, window) for i, j in path.tolist())
    assert length == reference.dtw(a, b, window)
    assert length == reference.dtw(a[:, path[:, 0]], b[:, path[:, 1]], 0)


@given(problems(max_count=1, max_length=60, n_queries=1))
def test_the_envelope_is_the_reference(problem):
    (b,) = problem.train
    expected = [reference.envelope(channel, b.shape[1], problem.window) for channel in b]
    assert_array_equal(envelope(b, window=problem.window), np.swapaxes(expected, 0, 1))


@pytest.mark.parametrize(
    ("fraction", "radius"), [(0.07, 7), (0.30000000000000004, 30), (0.071, 8), (0.0, 0), (1.0, 100)]
)
def test_a_fraction_of_the_length_rounds_up(fraction, radius):
    ramp = np.arange(100.0)
    assert envelope(ramp, window=fraction)[1][0] == min(radius, 99)


@pytest.mark.parametrize("window", [True, -1, 1.5, -0.1, np.nan, "3", [1]])
def test_a_bad_window_is_refused(window):
    with pytest.raises(ValueError, match="window must be"):
        dtw([1, 2], [1, 2], window=window)


def test_a_window_beyond_any_integer_type_is_unconstrained():
    assert dtw([0, 1, 0, 0], [0, 0, 1, 0], window=10**30) == 0


def test_oversized_results_are_refused_before_allocating():
    with pytest.raises(ValueError, match="Narrow the window to at most 19,999"):
        TWE().path(np.zeros(100_000), np.zeros(100_000), window=20_000)
    for window in (0, None):
        with pytest.raises(ValueError, match=r"No window .* difference in length, which is 42,000"):
            TWE().path(np.zeros(100_000), np.zeros(58_000), window=window)
    with pytest.raises(ValueError, match="Pass X in parts"):
        pairwise_dtw(np.zeros((50_000, 1)))


@pytest.mark.parametrize("name", ["dtw", "dtw_path", "lb_keogh", "lb_kim"])
def test_channel_counts_must_match(name):
    with pytest.raises(ValueError, match=r"a has 2 channel.*b has 1"):
        getattr(distance, name)(np.zeros((2, 5)), np.zeros(5))
