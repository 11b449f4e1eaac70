"""Each margin of docs/proofs.md, on series that are built to need it."""

import numpy as np
import pytest

from lbenhanced_sklearn import NearestNeighborsDTW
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

pytestmark = pytest.mark.usefixtures("instruction_set")


def at_radius_0(train, query):
    return Problem(list(train), [query], 0, "dependent")


def spike_then_dust(length, spike, dust):
    """A series whose squares are `spike`, then `dust` for a third of it, then 0."""
    series = np.zeros(length)
    series[0], series[1 : length // 3] = np.sqrt(spike), np.sqrt(dust)
    return series


@pytest.mark.parametrize("length", [3000, 30_000])
def test_a_long_sum_may_round_up_at_every_step(length):
    train = with_others(spike_then_dust(length, 1, 0.51 * ULP))
    for lower_bound in (None, "enhanced"):
        check_all_within(at_radius_0(train, np.zeros(length)), 1, lower_bound=lower_bound)


@pytest.mark.parametrize("length", [3000, 30_000])
def test_a_long_sum_may_round_down_at_every_step(length):
    # Float32 loses all the dust, and so takes the first series for the nearer.
    dusty = spike_then_dust(length, 1, 0.49 * ULP)
    clean = spike_then_dust(length, 1 + 0.48 * ULP * (length // 3), 0)
    problem = at_radius_0(with_others(dusty, clean), np.zeros(length))
    matrix = distances(problem)
    assert matrix[0, 1] < matrix[0, 0]
    check_nearest(fit(problem), problem.queries, matrix, 1)


def test_rounding_the_inputs_may_lengthen_every_difference():
    # In float32 the query rounds down and its neighbour up, from a fiftieth of a gap apart to one.
    signs = np.tile([1, 0, -1], 20)
    train = with_others(signs * (1 + 0.51 * ULP))
    check_all_within(at_radius_0(train, signs * (1 + 0.49 * ULP)), 1)


def test_flushing_tiny_values_may_lengthen_every_difference():
    signs = np.tile([1, 0, -1], 20)
    others = with_others(signs / 2)
    for tiny in 2.0 ** np.arange(-44, -36):
        check_all_within(at_radius_0([1.01 * tiny * signs, *others], 0.99 * tiny * signs), 1)


@pytest.mark.parametrize("lower_bound", [None, "enhanced"], ids=["sieve", "sweep"])
@pytest.mark.parametrize("length", [1, 8, 130, 1000, 3590, 4096, 4097])
def test_16_bits_may_round_every_difference_up(length, lower_bound):
    # All differences round alike, by a share that varies with the gap, which also sets the sieve's
    # gain. At length 3,590, amplifying them rounds each square up to a whole unit.
    query = np.ones(length)
    for gap in np.geomspace(1e-4, 1, 25):
        train = [*near_copies(query - gap, 33), *np.zeros((34, length))]
        check_all_within(at_radius_0(train, query), 33, lower_bound=lower_bound)


def test_every_coarse_mean_may_round_away_from_the_query():
    # The neighbour's pieces are all alike, and vary by about one 16-bit unit.
    rng = np.random.default_rng(0)
    others = near_copies(np.tile([1.0, 0.0, -1.0, 0.0], 16), 130)
    for _ in range(100):
        neighbour = 0.1 * rng.random() + np.tile(6e-5 * rng.random(8), 8)
        query = np.full(64, neighbour[0] + 0.01 + 0.01 * rng.random())
        check_all_within(at_radius_0([neighbour, *others], query), 1)


@pytest.mark.filterwarnings("ignore:.*looks like")
def test_the_sweep_s_sum_may_round_up_in_every_band():
    # With many channels it adds far more terms in a row than any path has links.
    for dust in np.geomspace(4e-3, 2e-2, 12):
        series = np.full((2000, 200), dust)
        series[:10] = 1
        problem = Problem([series, -series, 0 * series], [0 * series], 1, "dependent")
        check_all_within(problem, 3, V=100)


@pytest.mark.parametrize("multivariate", ["dependent", "independent"])
def test_the_float64_look_ahead_may_round_above_the_path(multivariate):
    # A flat query makes the dues the path's own terms, added in another order.
    rng = np.random.default_rng(0)
    for _ in range(20):
        train = [rng.normal(size=(2, 60))]
        check_all_within(Problem(train, [np.zeros((2, 60))], None, multivariate), 1)


@pytest.mark.parametrize(("gap", "is_sieved"), [(1e-2, True), (2e-4, False), (1e-5, False)])
def test_the_sieve_stays_out_where_rounding_would_hide_the_differences(gap, is_sieved):
    # They all tie, so each is filled once in float32 and once in float64, and by the sieve too if
    # that runs.
    query = np.tile([1.0, 0.0, -1.0], 50)
    train = near_copies(query + gap, 38)
    stats = NearestNeighborsDTW(1, window=0, lower_bound=None).fit(train).search_stats([query])
    assert stats.n_cells >= 2 * train.size
    assert (stats.n_cells > 2 * train.size) == is_sieved


@pytest.mark.parametrize("multivariate", ["dependent", "independent"])
@pytest.mark.parametrize("spike", [1e13, -1e15, 1e16, 3e16, -1e17, 1e18, 1e20, 1e36])
def test_no_candidate_is_below_the_floor(spike, multivariate):
    # As the spike grows, ever more candidates tie. The nearest are those with the largest values.
    rng = np.random.default_rng(0)
    train = list(rng.uniform(-8, 8, size=(300, 2, 12)) + np.array([[0], [1000]]))
    queries = [series.copy() for series in train[:6]]
    for count, query in enumerate(queries, 1):
        query.flat[rng.choice(24, count, replace=False)] = spike
    problem = Problem(train, queries, 1, multivariate)
    for k in (1, 5):
        check_nearest(fit(problem), queries, distances(problem), k)
