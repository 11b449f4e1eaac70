"""The kernel against a full table: on each instruction set, over threads, and across tiles."""

import itertools
import math
import re
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import cdist

from lbenhanced_sklearn import _core
from lbenhanced_sklearn._series import as_series
from lbenhanced_sklearn.alignment import align, align_costs
from lbenhanced_sklearn.distance import dtw, dtw_path
from lbenhanced_sklearn.measures import ADTW, DTW, Settings, _paths
from tests.alignment import reference

pytestmark = [
    pytest.mark.usefixtures("instruction_set", "eager_threads"),
    pytest.mark.filterwarnings("ignore::lbenhanced_sklearn.AxisOrderWarning"),
]
SEEDS = st.integers(0, 2**32 - 1)
A, B = [1, 4, 2, 7, 3, 0], [0, 1, 5, 2, 6, 6, 3, 1, 2]


def in_tiles(height):
    return mock.patch.object(_paths, "TILE_HEIGHT", int(height))


def draw_options(rng, n, m):
    window = rng.choice([None, None, 0, 1, 2, 5, 12])
    options = {
        "window": window,
        "slanted": window is not None and rng.random() < 0.6,
        "max_stretch": rng.choice([None, None, None, 1, 2, 3, 6]),
        "penalty": rng.choice([0, 0, 1, 0.3]),
        "diagonal_weight": rng.choice([1, 1, 2]),
    }
    is_open = rng.random() < 0.6
    for name, length in (("open_a", n), ("open_b", m)):
        start, end = (rng.choice([0, 0, 1, 4, length // 2, length]) * is_open for _ in range(2))
        options[name] = start * (options["diagonal_weight"] == 1), end
    if min(n, m) > 1:  # No corner may be a whole path.
        options["open_a"] = tuple(min(side, n - 2) for side in options["open_a"])
    return options


def draw_signals(rng, channels, n, m):
    kind = rng.integers(4)
    if kind == 0:  # Ties everywhere, and vectors of zeros.
        return [rng.integers(3, size=(channels, size)).astype(float) for size in (n, m)]
    if kind == 1:
        return [rng.normal(size=(channels, size)) for size in (n, m)]
    # A warped copy, so that most tiles are dead.
    a = rng.normal(size=(channels, n)).cumsum(axis=1)
    b = a[:, np.sort(rng.integers(n, size=m))]
    return [a, b + rng.normal(0, 0.1, b.shape)] if kind == 2 else [a.round(), b.round()]


def check(call, costs, options, heights, n_jobs=(1,)):
    total, path = reference.align_costs(costs, **options)
    for height, threads in itertools.product(heights, n_jobs):
        with in_tiles(height):
            if path is None:
                with pytest.raises(ValueError, match="No path"):
                    call(n_jobs=threads, **options)
                continue
            found = call(n_jobs=threads, **options)
        assert (found.total, found.path.tolist()) == (total, path)


@pytest.mark.parametrize(
    ("options", "total", "columns"),
    [
        ({}, 9, (0, 8)),
        ({"diagonal_weight": 2}, 12, (0, 8)),
        ({"penalty": 2}, 15, (0, 8)),
        ({"max_stretch": 2}, 18, (0, 8)),
        ({"window": 0, "slanted": True}, 21, (0, 8)),
        ({"open_b": True}, 4, (1, 7)),
        ({"diagonal_weight": 2, "open_b": (False, True)}, 8, (0, 7)),
    ],
)
def test_known_totals(options, total, columns):
    found = align(A, B, **options)
    assert (found.total, found.distance) == (total, math.sqrt(total))
    assert tuple(found.path[[0, -1], 1]) == columns
    assert found.normalized_distance == math.sqrt(total / (6 + columns[1] - columns[0] + 1))


@given(SEEDS)
def test_signals_align_as_in_a_full_table(seed):
    rng = np.random.default_rng(seed)
    for _ in range(6):
        n, m = rng.integers(1, rng.choice([4, 15, 50]), size=2)
        channels = rng.choice([1, 1, 2, 3, 13, 25])
        cost = str(rng.choice(["squared", "absolute", "euclidean", "cosine"][: 3 + (channels > 1)]))
        a, b = draw_signals(rng, channels, n, m)
        check(
            lambda a=a, b=b, cost=cost, **options: align(a, b, cost=cost, **options),
            reference.costs_between(a, b, cost),
            draw_options(rng, n, m),
            [0, 1, 2, rng.integers(3, 12)],
            [1, 3],
        )


@given(SEEDS)
def test_given_costs_align_as_in_a_full_table(seed):
    rng = np.random.default_rng(seed)
    for _ in range(6):
        n, m = shape = rng.integers(1, rng.choice([4, 15, 40]), size=2)
        costs = rng.integers(-2, 4, shape).astype(float) if seed % 2 else rng.normal(size=shape)
        costs[rng.random(shape) < rng.choice([0, 0.05, 0.3])] = np.inf
        check(
            lambda costs=costs, **options: align_costs(costs, **options),
            costs,
            draw_options(rng, n, m),
            [0, 1, rng.integers(2, 12)],
            [1, 3],
        )


def test_an_end_that_wins_by_its_total_for_a_step_may_have_the_greater_total():
    # Means hide the zigzag, so the coarse path ends early.
    a, b = np.zeros((1, 16)), np.r_[[1, -1] * 20, [0.8] * 400][None]
    options = {"diagonal_weight": 2, "open_b": (0, 440)}
    check(
        lambda **given: align(a, b, **given), reference.costs_between(a, b, "squared"), options, [2]
    )
    assert align(a, b, **options).path[-1, 1] == 439


@pytest.mark.parametrize("seed", range(8))
def test_tables_of_more_rows_than_are_filled_together(seed):
    rng = np.random.default_rng(seed)
    n, m = [(530, 270), (270, 530), (600, 40), (40, 1200)][seed % 4]
    options = draw_options(rng, n, m)
    options.update(max_stretch=[None, 3][seed in (0, 5)], window=[70, None, 9][seed % 3])
    options["slanted"] = options["window"] is not None and seed < 4
    a, b = draw_signals(rng, 1 + seed % 2, n, m)
    costs = reference.costs_between(a, b)
    calls = [lambda **given: align(a, b, **given), lambda **given: align_costs(costs, **given)]
    found = reference.align_costs(costs, **options)
    with mock.patch.object(reference, "align_costs", return_value=found):
        for call in calls:
            check(call, costs, options, [0, 16, 64, 300], [1, 2])


@pytest.mark.parametrize("seed", range(12))
def test_no_tile_or_cutoff_changes_a_long_alignment(seed):
    """Given costs are never pruned, and the tests above hold those to the full table."""
    rng = np.random.default_rng(seed)
    n, m = rng.integers(1200, 1900, size=2)
    a, b = draw_signals(rng, 2, n, m)
    cost = ["squared", "absolute", "euclidean", "cosine"][seed % 4]
    options = draw_options(rng, n, m)
    options.update(window=[None, 400, None][seed % 3], slanted=seed % 3 == 1)
    options["max_stretch"] = [None, 2, None, None, 3][seed % 5]
    expected = align_costs(reference.costs_between(a, b, cost), **options)
    for height, n_jobs in ((0, 1), (24, 2), (512, 2)):
        with in_tiles(height):
            found = align(a, b, cost=cost, n_jobs=n_jobs, **options)
        assert found.total == expected.total
        assert_array_equal(found.path, expected.path)


@given(SEEDS)
def test_paths_have_the_bits_of_the_kernel_whose_lanes_are_pairs(seed):
    rng = np.random.default_rng(seed)
    a, b = draw_signals(rng, rng.choice([1, 3, 14]), *rng.integers(15, 400, size=2))
    window = rng.choice([None, 0, 3, 40])
    for measure in (DTW(), DTW(cost="absolute"), ADTW(penalty=0.7)):
        settings = Settings(window, measure=measure._record())
        path, distance = _core.measure_path(_core.kernels, as_series(a), as_series(b), settings)
        with in_tiles(rng.choice([0, 8])):
            found = measure.path(a, b, window=window)
        assert (found[0].tolist(), found[1]) == (path.tolist(), distance)
    found, (path, distance) = align(a, b, window=window), dtw_path(a, b, window=window)
    assert (found.path.tolist(), found.distance) == (path.tolist(), distance)
    assert distance == dtw(a, b, window=window)


@pytest.mark.parametrize(
    ("cost", "name"),
    [
        ("squared", "sqeuclidean"),
        ("absolute", "cityblock"),
        ("euclidean", "euclidean"),
        ("cosine", "cosine"),
    ],
)
def test_the_costs_are_scipys(cost, name):
    a, b = (np.random.default_rng(size).normal(size=(30, size)) for size in (70, 50))
    assert_allclose(reference.costs_between(a, b, cost), cdist(a.T, b.T, name), rtol=1e-13)
    own, called = align(a, b, cost=cost), align(a, b, cost=lambda A, B: cdist(A, B, name))
    assert own.total == pytest.approx(called.total, rel=1e-13)
    assert_array_equal(own.path, called.path)


def test_any_other_name_is_cdists():
    a, b = (np.random.default_rng(size).normal(size=(4, size)) for size in (700, 1600))
    found, expected = align(a, b, cost="chebyshev"), align_costs(cdist(a.T, b.T, "chebyshev"))
    assert (found.total, found.distance) == (expected.total, expected.total)
    assert_array_equal(found.path, expected.path)


@pytest.mark.parametrize("scale", [1e-300, 1, 1e140])
def test_cosine_costs_at_any_scale_and_with_zeros(scale):
    def cost(x, y):
        return align(np.c_[x] * scale, np.c_[y], cost="cosine").total

    assert cost([0, 0], [0, 0]) == 0 <= cost([3, 7], [3, 7]) < 1e-30
    assert cost([0, 0], [3, 7]) == cost([3, 7], [0, 0]) == cost([2, 0], [0, 5]) == 1
    assert cost([3, 7], [-3, -7]) == pytest.approx(2)


def test_where_no_path_exists_the_error_gives_options_under_which_one_does():
    n_refused = 0
    for n, m, stretch, window, ends in itertools.product(
        range(1, 10), range(1, 10), (1, 2, 3), (None, 0, 1), ((0, 0), (2, 0), (1, 2))
    ):
        for slanted in {False, window is not None}:
            options = {"window": window, "slanted": slanted, "max_stretch": stretch, "open_b": ends}
            try:
                align(np.zeros(n), np.zeros(m), **options)
            except ValueError as error:
                n_refused += 1
                assert reference.align_costs(np.zeros((n, m)), **options)[1] is None
                advice = re.findall(r"(\w+)=(\w+)", str(error).partition("Loosen")[2])
                options.update({name: None if to == "None" else int(to) for name, to in advice})
                assert align(np.zeros(n), np.zeros(m), **options).total == 0
    assert n_refused > 500
