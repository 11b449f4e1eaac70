"""Known totals, special cases, and the ways in which a bound could go wrong."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from lbenhanced_sklearn.distance import pairwise_dtw, pairwise_lower_bound
from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE, WDTW
from tests.measures import reference
from tests.search.brute_force import check_radius, distances, fit
from tests.strategies import Problem

pytestmark = [
    pytest.mark.usefixtures("instruction_set"),
    pytest.mark.filterwarnings("ignore:.*looks like"),
]

A, B = [1, 4, 2, 7, 3, 0], [0, 1, 5, 2, 6]


def enhanced(measure, a, b, **options):
    return pairwise_lower_bound([a], [b], metric=measure, **options)[0, 0]


@pytest.mark.parametrize(
    ("measure", "total"),
    [
        (DTW(), 48),
        (DTW(cost="absolute"), 12),
        (ADTW(2), 54),
        (WDTW(0.5), 12.044029250123378),
        (MSM(1), 12),
        (TWE(0.5, 1), 19.5),
        (TWE(0.5, 1, cost="squared"), 37.5),
    ],
    ids=repr,
)
def test_known_totals(measure, total):
    assert measure(A, B) == reference.distance(measure, A, B) == reference.root(measure, total)


@pytest.mark.parametrize(
    ("measure", "bound"), [(DTW(cost="absolute"), 9), (MSM(1), 4), (TWE(0.5, 1), 7.5)], ids=repr
)
def test_known_bounds(measure, bound):
    assert enhanced(measure, A, B, window=1, V=2) == bound
    assert reference.enhanced(measure, A, B, 1, 2) == bound


@pytest.mark.parametrize("cost", ["squared", "absolute"])
@pytest.mark.parametrize("window", [None, 3])
def test_adtw_without_a_penalty_is_dtw(cost, window):
    rng = np.random.default_rng(0)
    X = [rng.normal(size=(2, length)) for length in rng.integers(30, 40, 11)]
    expected = DTW(cost=cost).pairwise(X, window=window)
    assert_array_equal(ADTW(0, cost=cost).pairwise(X, window=window), expected)


@pytest.mark.parametrize("penalty", [1e6, 1e145])
def test_adtw_with_a_huge_penalty_is_the_euclidean_distance(penalty):
    X = np.random.default_rng(0).normal(size=(11, 50))
    found = ADTW(penalty).pairwise(X)
    assert_array_equal(found, pairwise_dtw(X, window=0))
    assert_allclose(found, np.linalg.norm(X[:, None] - X, axis=2))


def test_weights_come_from_a_correctly_rounded_exponential():
    # Each pair's only cost is one unit, at its last cell, which is `offset` off the diagonal.
    rng = np.random.default_rng(0)
    for steepness in [*rng.random(20), *rng.uniform(1, 12, 20), 12.0, 1e-300]:
        ends = [np.zeros(100 - offset) for offset in range(99)]
        found = WDTW(steepness, cost="absolute").pairwise([np.r_[np.zeros(99), 1]], ends)
        assert found[0].tolist() == [reference.weight(steepness, k, 100) for k in range(99)]


def test_right_bands_are_priced_by_forward_steps():
    assert MSM(1)([1, 0], [5, 5]) == 7
    assert enhanced(MSM(1), [1, 0], [5, 5]) == 5
    # Skipping the last values is free, and skipping those before them is not.
    a, b = [0, 9, 9, 9], [0, 9, 5, 5]
    assert enhanced(TWE(0, 0), a, b, V=1) <= TWE(0, 0)(a, b) == 4


def test_channels_that_share_a_path_pay_for_a_deletion_once():
    a, b, measure = np.ones((3, 2)), np.full((3, 2), 2), TWE(0, 1)
    assert measure(a, b) == 5
    assert measure(a, b, multivariate="independent") == 9
    assert enhanced(measure, a, b) == 4
    assert enhanced(measure, a, b, multivariate="independent") == 6


def test_channels_with_paths_of_their_own_are_bounded_one_by_one():
    # One channel matches where the other deletes.
    a, b, measure = [[0, 9, 0], [0, 0, 0]], [[0, 9, 0], [0, 1, 1]], TWE(0, 0)
    options = {"window": 1, "multivariate": "independent"}
    assert enhanced(measure, a, b, **options) <= measure(a, b, **options) == 1


def test_the_price_of_straying_is_not_added_to_what_has_counted_it():
    a, b = np.array([1.0, 1, 0, 2, 0]), np.array([2.0, 0, 2, 0, 1])
    assert MSM(1)(a, b, window=1) == 4
    # The plateau's columns owe a toll each, and skipping them is also the way to the last cell.
    pairs = [(a, b, 1), (np.zeros(10), np.r_[np.zeros(10), np.full(50, 5), 0], None)]
    for measure in (MSM(1), TWE(0, 1)):
        for query, candidate, window in pairs:
            train = [candidate + 1e-9 * k for k in range(40)]
            problem = Problem(train, [query], window, "dependent", measure)
            matrix = distances(problem)
            assert_array_equal(matrix[0, 0], reference.distance(measure, query, candidate, window))
            check_radius(fit(problem), [query], matrix, matrix.max())
