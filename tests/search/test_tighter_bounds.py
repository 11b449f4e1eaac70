"""The second pass and coarse DTW, which run only on larger tables than most tests have."""

import numpy as np
import pytest

from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE
from tests.measures.samples import every_measure
from tests.search.brute_force import (
    check_all_within,
    check_nearest,
    check_radius,
    distances,
    fit,
    near_copies,
)
from tests.strategies import KINDS, Problem

pytestmark = [
    pytest.mark.usefixtures("instruction_set"),
    pytest.mark.filterwarnings("ignore:.*looks like"),
]

ABSOLUTE = DTW(cost="absolute")
# The 16-bit unit, where most training values are 0 and most series reach 1.
UNIT = 2 / 32767


def plateaus(rng, shape):
    """A few levels, for which the bounds are often equal to the total."""
    changes = rng.random(shape) < 3 / shape[1]
    return np.take(rng.integers(-3, 4, 64) / 4, changes.cumsum(axis=1) % 64)


def spikes(rng, shape):
    return np.where(rng.random(shape) < 4 / shape[1], rng.integers(-3, 4, shape), 0.0)


SHAPES = {**KINDS, "plateaus": plateaus, "spikes": spikes}


def draw(kind, measure, seed, count, lengths, windows):
    rng = np.random.default_rng([seed, list(SHAPES).index(kind)])
    shape = (rng.choice([1, 1, 2]), rng.integers(*lengths))
    series = [SHAPES[kind](rng, shape) for _ in range(count + 2)]
    series[3] = series[4]
    window = windows[rng.integers(len(windows))]
    multivariate = str(rng.choice(["dependent", "dependent", "independent"]))
    return Problem(series[2:], series[:2], window, multivariate, measure)


def check_searches(problem, **options):
    model, matrix = fit(problem, **options), distances(problem)
    for k in (1, 4):
        check_nearest(model, problem.queries, matrix, k)
    # Each radius is a candidate's own distance, which a bound may then not pass by a hair.
    for radius in np.sort(matrix[0])[[0, 1, 2, 5, 11, -1]]:
        check_radius(model, problem.queries, matrix, radius)


@every_measure
def test_the_second_pass_loses_no_neighbour(measure):
    for kind in SHAPES:
        for seed in range(8 if kind not in KINDS else 1):
            problem = draw(kind, measure, seed, 300, (32, 50), [4, 7, 20, None])
            check_searches(problem, V=[1, 5, 30][seed % 3])


@pytest.mark.parametrize("lower_bound", [None, "kim", "yi", "keogh", "new", ("keogh", "webb")])
def test_the_second_pass_follows_any_bound(lower_bound):
    for seed, kind in enumerate(["plateaus", "spikes", "walk", "ties"] * 2):
        problem = draw(kind, DTW(), seed, 300, (32, 50), [4, 7, 20, None])
        check_searches(problem, lower_bound=lower_bound)


@pytest.mark.parametrize("measure", [DTW(), ABSOLUTE, TWE(0, 0.5)], ids=repr)
def test_the_second_pass_may_stop_part_of_the_way(measure):
    for seed, kind in enumerate(["plateaus", "walk", "spikes"] * 4):
        check_searches(draw(kind, measure, seed, 60, (290, 420), [17, 40, 70]))


@pytest.mark.parametrize("measure", [DTW(), ABSOLUTE], ids=repr)
def test_no_column_is_charged_before_its_rows_are_relieved(measure):
    # The columns before step 192, where sums are tested, pay in the same cells as later rows.
    query, neighbour = np.zeros((2, 400))
    query[82:242], neighbour[82:162] = 0.1, 0.1
    check_all_within(under(measure, neighbour, query, 30), 8)


@pytest.mark.parametrize("measure", [DTW(), ABSOLUTE], ids=repr)
def test_coarse_dtw_loses_no_neighbour(measure):
    for kind in SHAPES:
        for seed in range(4 if kind not in KINDS else 1):
            check_searches(draw(kind, measure, seed, 14, (256, 272), [128, 131, None]))


def test_coarse_dtw_bounds_adtw_too():
    for seed, kind in enumerate(["plateaus", "walk", "waves"]):
        check_searches(draw(kind, ADTW(0.01), seed, 14, (520, 530), [128]))


def with_scale(train, length):
    """Add series that set the 16-bit unit to UNIT, and are too far to be neighbours."""
    return [*train, *near_copies(np.resize([0, 1.0, 0, -1, 0, 0], length), 10 * len(train))]


def under(measure, neighbour, query, window=None):
    """A problem with eight neighbours: enough for the tighter bounds to run."""
    train = with_scale(near_copies(neighbour, 8), len(query))
    return Problem(train, [query], window, "dependent", measure)


@pytest.mark.parametrize("measure", [DTW(), ABSOLUTE], ids=repr)
def test_the_second_pass_may_round_up_in_every_row_and_every_column(measure):
    # The path runs along the first row and down the last column. Each of its differences is 100.02
    # units, and 101 in 16 bits.
    query = UNIT * np.r_[0.51, np.full(99, 100.51)]
    neighbour = UNIT * np.r_[np.full(99, -99.51), 0.49]
    for lower_bound in ("enhanced", None):
        check_all_within(under(measure, neighbour, query), 8, V=1, lower_bound=lower_bound)


@pytest.mark.parametrize("measure", [DTW(), ABSOLUTE], ids=repr)
def test_coarse_dtw_may_round_every_gap_up(measure):
    # The same path, through whole runs.
    for gap in range(10, 100, 9):
        query = UNIT * np.r_[np.full(8, 0.51), np.full(248, gap + 0.51)]
        neighbour = UNIT * np.r_[np.full(248, 0.49 - gap), np.full(8, 0.49)]
        check_all_within(under(measure, neighbour, query), 8)


@pytest.mark.parametrize("length", [257, 263])
def test_the_steps_that_are_over_belong_to_the_last_run(length):
    query = np.zeros(length)
    query[256:] = 0.1
    # As a run of their own they would be charged too often, and left out they would match nothing.
    for neighbour in (-query, np.r_[np.zeros(240), np.full(length - 240, 0.09)]):
        check_all_within(under(DTW(), neighbour, query), 8)


def test_coarse_dtw_keeps_a_path_at_the_edge_of_the_window():
    query, neighbour = np.zeros((2, 320))
    query[16:32], neighbour[152:168] = 0.2, 0.19
    check_all_within(under(DTW(), neighbour, query, 136), 8)


@pytest.mark.parametrize("measure", [MSM(0.01), TWE(0, 0.01)], ids=repr)
def test_a_deletion_covers_the_charges_of_the_match_that_it_replaces(measure):
    # Deleting the query's plateau and the neighbour's costs little more than the penalties.
    query, neighbour = np.zeros((2, 100))
    query[10:90], neighbour[10:90] = 0.05, -0.05
    check_all_within(under(measure, neighbour, query), 8)


@pytest.mark.parametrize("end", [0, -1])
def test_twe_pays_for_a_corner_only_once(end):
    query, neighbour = np.zeros((2, 100))
    neighbour[end] = 0.1
    check_all_within(under(TWE(0, 1), neighbour, query), 8)


@pytest.mark.parametrize("measure", [TWE(0, 0.025), MSM(0.0125)], ids=repr)
def test_the_remaining_bound_does_not_charge_the_corners_twice(measure):
    # Each match pays for two cells, so the last cell is paid only once.
    train = with_scale(near_copies(np.full(100, 0.01), 33), 100)
    check_all_within(Problem(train, [np.zeros(100)], None, "dependent", measure), 33)


def cells_for_each_table(X, window):
    problem = Problem(list(X[32:]), list(X[:32]), window, "dependent")
    stats = fit(problem, n_neighbors=1).search_stats(problem.queries)
    return stats.n_cells / stats.n_dtw


def test_the_second_pass_spares_waves_some_of_their_tables():
    rng = np.random.default_rng(0)
    phases = rng.uniform(0.15, 0.3, (632, 200)).cumsum(axis=1) + 7 * rng.random((632, 1))
    X = np.sin(phases) * (1 + 0.5 * np.sin(phases / rng.uniform(3, 9, (632, 1))))
    assert cells_for_each_table(X, 8) < 0.85 * 200 * 17


def test_coarse_dtw_spares_smooth_series_most_of_their_tables():
    knots = np.random.default_rng(0).normal(size=(332, 10))
    X = np.array([np.interp(np.linspace(0, 9, 600), range(10), row) for row in knots])
    assert cells_for_each_table(X, None) < 0.1 * 600**2
