"""Each margin that a measure adds in docs/proofs.md, on series that are built to need it."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from lbenhanced_sklearn._search import Searcher
from lbenhanced_sklearn._series import as_collection
from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE, WDTW, Settings
from tests import reference
from tests.search.brute_force import (
    ULP,
    check_all_within,
    check_nearest,
    distances,
    fit,
    near_copies,
    with_others,
)
from tests.strategies import Problem

pytestmark = [
    pytest.mark.usefixtures("instruction_set"),
    pytest.mark.filterwarnings("ignore:.*looks like"),
]

ABSOLUTE = DTW(cost="absolute")
SIGNS = np.tile([1.0, 0, -1], 20)


def under(measure, train, query, window=None):
    return Problem(list(train), [np.asarray(query, dtype=float)], window, "dependent", measure)


def check_k_nearest(problem, k):
    check_nearest(fit(problem), problem.queries, distances(problem), k)


def spikes(length, height, count=12):
    """Series that are mostly 0, and so leave the index's centre there."""
    return [np.eye(1, length, 1 + k)[0] * height for k in range(count)]


def test_a_toll_may_round_up_at_every_step_too():
    series = np.r_[1, np.full(9000, np.sqrt(0.51 * ULP))]
    check_all_within(under(ADTW(0.51 * ULP), [series, *spikes(9001, 1.5)], [0]), 1)


def test_a_skip_far_from_the_query_may_round_up_at_every_step():
    series = np.r_[0, 1 + np.tile([0.49, 0.51], 1500) * ULP]
    check_all_within(under(TWE(0, 0.51 * ULP), [series, *spikes(3001, 1.5)], [0]), 1)


@pytest.mark.parametrize("measure", [ABSOLUTE, MSM(1), TWE(0, 1)], ids=repr)
def test_the_rounding_of_absolute_differences_adds_up(measure):
    train = with_others(SIGNS * (1 + 0.51 * ULP))
    check_all_within(under(measure, train, SIGNS * (1 + 0.49 * ULP), 0), 1)


@pytest.mark.parametrize("cost", ["squared", "absolute"])
@pytest.mark.parametrize("steepness", [4, 10, 19])
def test_a_weight_multiplies_the_rounding_of_its_difference(steepness, cost):
    train = with_others(np.r_[0, 0, SIGNS] * (1 + 0.51 * ULP))
    query = np.r_[0, SIGNS, 0] * (1 + 0.49 * ULP)
    check_all_within(under(WDTW(steepness, cost=cost), train, query), 1)


def test_a_cost_under_capped_weights_does_not_set_the_cutoff():
    query, shifted = np.r_[0, SIGNS, 0], np.r_[0, 0, SIGNS] * (1 + 1e-3)
    problem = under(WDTW(19), [shifted, *with_others(query * 1.6)], query)
    assert distances(problem).argmin() == 1
    check_k_nearest(problem, 1)


@pytest.mark.parametrize(("cost", "scale"), [("squared", 1e-32), ("absolute", 1e-63)])
def test_weighted_costs_may_underflow_in_float64(cost, scale):
    rng = np.random.default_rng(0)
    for factor in (0.01, 0.1, 1, 10):
        query, *train = factor * scale * rng.normal(size=(100, 60))
        check_k_nearest(under(WDTW(20, cost=cost), train, query, 0), 3)


def test_weighted_costs_may_overflow_in_float32():
    rng = np.random.default_rng(0)
    train = [*rng.normal(size=(20, 150)), *(2.0**30 * rng.normal(size=(9, 10)))]
    check_k_nearest(under(WDTW(1), train, rng.normal(size=10)), 25)


def test_many_small_skips_may_reach_the_clamp():
    ramp, jump = np.linspace(0, 2.0**42, 201), np.r_[0, np.full(200, 2**37.7)]
    problem = under(TWE(0, 0, cost="squared"), [ramp, jump, *spikes(201, 1.5)], [0])
    assert distances(problem).argmax() == 0
    check_k_nearest(problem, 13)


@pytest.mark.parametrize("measure", [ADTW(1e145), MSM(1e145), TWE(1e145, 0)], ids=repr)
def test_a_parameter_may_be_clamped(measure):
    problem = under(measure, [np.zeros(21), np.full(20, 2.0**50), *spikes(20, 1.5)], np.zeros(20))
    assert distances(problem).argmax() == 0
    check_k_nearest(problem, 13)


@pytest.mark.parametrize("measure", [ABSOLUTE, TWE(0, 1), ADTW(1e3)], ids=repr)
@pytest.mark.parametrize("length", [130, 1000])
def test_16_bits_may_round_every_difference_up(length, measure):
    query = np.ones(length)
    for gap in np.geomspace(1e-4, 1, 25):
        train = [*near_copies(query - gap, 33), *np.zeros((34, length))]
        check_all_within(under(measure, train, query, 0), 33)


def test_16_bits_may_round_up_twice_at_every_step_of_the_longest_path():
    # At this length, an amplified difference is just under a whole number.
    rng = np.random.default_rng(0)
    others = near_copies(np.tile([1.0, 0, 0, -1, 0], 80)[:398], 40)
    for value, gap in rng.uniform([0, 0.0099], [0.1, 0.012], size=(400, 2)):
        train = [*near_copies(np.full(398, value + gap), 17), *others]
        check_all_within(under(ABSOLUTE, train, [value]), 17, lower_bound=None)


@pytest.mark.parametrize("shift", [1, 2, 3, 4, 5, 8, 9])
def test_the_ladder_keeps_a_path_that_pays_only_tolls(shift):
    pattern = np.random.default_rng(0).normal(size=60)
    query, shifted = np.r_[pattern, np.zeros(12)], np.r_[np.zeros(12), pattern]
    query, shifted = np.r_[0, query], np.r_[0, np.roll(shifted, shift - 12)]
    train = near_copies(shifted, 20)
    assert ADTW(0.125)(query, shifted) == np.sqrt(2 * shift * 0.125)
    check_all_within(under(ADTW(0.125), train, query), 20)


@pytest.mark.parametrize("measure", [ADTW(1e6), TWE(0, 1e6, cost="squared")], ids=repr)
def test_the_diagonal_s_own_cost_may_round_otherwise_than_the_table(measure):
    rng = np.random.default_rng(0)
    for _ in range(20):
        # A batch is abandoned only if all its lanes round alike.
        query, *groups = rng.normal(size=(4, 200)) * [[1], [1], [2], [3]]
        train = np.concatenate([near_copies(series, 32) for series in groups])
        check_k_nearest(under(measure, train, query), 64)


@pytest.mark.parametrize(
    "measure", [ABSOLUTE, ADTW(1), MSM(1), TWE(0, 1), TWE(cost="squared"), WDTW(1)], ids=repr
)
@pytest.mark.parametrize("spike", [1e13, -1e16, 1e20])
def test_no_candidate_is_below_the_floor(spike, measure):
    rng = np.random.default_rng(0)
    train = [rng.uniform(-8, 8, size=length) for length in rng.integers(12, 15, 300)]
    query = np.r_[train[0][:3], np.full(6, spike), train[0][:3]]
    check_k_nearest(under(measure, train, query), 3)


@pytest.mark.parametrize("build", [ADTW, lambda penalty: ADTW(penalty, cost="absolute")])
def test_a_chord_may_round_above_the_total(build):
    # Every total is one and the same line in the penalty, and only rounding sets them apart.
    rng = np.random.default_rng(0)
    steps = rng.normal(size=40)
    train, query = [rng.permutation(steps) for _ in range(60)], [np.zeros(30)]
    measures = [build(penalty) for penalty in np.sort(rng.uniform(0, 3, 200))[::-1]]
    expected = [reference.nearest(measure.pairwise(query, train), 1) for measure in measures]
    chain = [Settings(measure=measure._record()) for measure in measures]
    found = Searcher(as_collection(train), chain[-1]).search_chain(
        as_collection(query), chain, expected[0], need_distances=True, n_jobs=1, progress=None
    )
    assert_array_equal(np.ravel(found[1]), [indices.item() for _, indices in expected[1:]])
