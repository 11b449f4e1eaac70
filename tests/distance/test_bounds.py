import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from lbenhanced_sklearn import distance
from lbenhanced_sklearn.distance import pairwise_dtw, pairwise_lower_bound
from tests import reference
from tests.strategies import LOWER_BOUNDS, problems

pytestmark = [
    pytest.mark.usefixtures("instruction_set"),
    pytest.mark.filterwarnings("ignore:.*looks like"),
]

# The reference subtracts squares, which loses digits on the wilder kinds.
TAME = ("noise", "walk", "waves", "ties", "tenths", "constant", "tiny", "huge")
V = st.integers(1, 9)


@pytest.mark.parametrize("name", reference.BOUNDS)
@given(problems(max_count=6, max_length=18, n_queries=1, kinds=TAME), V)
def test_each_bound_is_its_definition(name, problem, V):
    train, (a,), window, *_ = problem
    expected = [reference.over_channels(reference.BOUNDS[name], a, b, window, V) for b in train]
    found = pairwise_lower_bound([a], train, lower_bound=name, window=window, V=V)
    assert_allclose(found[0], expected, rtol=1e-12)


@pytest.mark.parametrize("lower_bound", LOWER_BOUNDS, ids=str)
@given(problems(max_count=30, max_length=50, n_queries=10), V)
def test_no_bound_exceeds_dtw(lower_bound, problem, V):
    train, queries, window, multivariate, _ = problem
    bounds = pairwise_lower_bound(queries, train, lower_bound=lower_bound, window=window, V=V)
    exact = pairwise_dtw(queries, train, window=window, multivariate=multivariate)
    assert np.all(bounds <= exact * (1 + 1e-12) + 1e-160)


@given(problems(max_count=1, max_length=16, n_queries=1, kinds=TAME), V)
def test_each_function_is_its_definition(problem, V):
    (b,), (a,), window, *_ = problem
    exact = reference.dtw(a, b, window, independent=True)

    def check(found, bound, *args):
        assert found == pytest.approx(reference.over_channels(bound, a, b, *args), rel=1e-12, abs=0)
        assert found <= exact * (1 + 1e-12)

    check(distance.lb_kim(a, b), reference.kim)
    check(distance.lb_kim(a, b, variant="max"), reference.kim_max)
    check(distance.lb_yi(a, b), reference.yi)
    check(distance.lb_bands(a, b, window=window), reference.left_bands, window)
    check(distance.lb_bands(a, b, window=window, side="right"), reference.right_bands, window)
    for name in ("keogh", "improved", "new", "webb", "petitjean"):
        found = getattr(distance, f"lb_{name}")(a, b, window=window)
        check(found, reference.BOUNDS[name], window, V)
    found = distance.lb_keogh(a, b, window=window, symmetric=True)
    check(found, reference.BOUNDS["keogh_symmetric"], window, V)

    def both_ways(x, y, *args):
        return max(reference.enhanced(x, y, *args), reference.enhanced(y, x, *args))

    for bridge in ("keogh", "improved", "webb"):
        for symmetric, bound in ((False, reference.enhanced), (True, both_ways)):
            options = {"window": window, "V": V, "bridge": bridge, "symmetric": symmetric}
            check(distance.lb_enhanced(a, b, **options), bound, window, V, bridge)


def test_the_worked_examples():
    a, b = (8, 8, 10, 11, 6, 7, 9, 10, 7, 8), (0, 2, 2, 2, 3, 3, 2, 3, 5, 6)
    found = [
        distance.dtw(a, b, window=1),
        distance.lb_keogh(a, b, window=1),
        distance.lb_enhanced(a, b, window=1, V=2),
        distance.lb_webb(a, b, window=1),
        distance.lb_petitjean(a, b, window=1),
        distance.lb_enhanced(a, b, window=1, V=2, bridge="webb"),
    ]
    assert_allclose(np.square(found), [354, 291, 319, 294, 301, 328])
    a, b = (1, 2, 4, 5, 5, 0), (11, 8, 8, 7, 10, 7)
    found = [distance.dtw(a, b, window=3), distance.lb_webb(a, b, window=3)]
    assert_allclose(np.square(found), [230, 209])


def test_more_bands_can_be_looser():
    found = [distance.lb_enhanced((0, 0, 0, 2), (1, 5, 2, 2), window=1, V=V) for V in (1, 2)]
    assert_allclose(np.square(found), [6, 2])


def test_the_one_cell_of_length_one_counts_once():
    assert distance.lb_enhanced([1], [4]) == distance.lb_kim([1], [4]) == 3


@pytest.mark.usefixtures("eager_threads")
def test_a_cascade_is_the_largest_of_its_bounds_on_any_number_of_threads():
    X = np.random.default_rng(0).normal(size=(70, 20))
    parts = [
        pairwise_lower_bound(X, lower_bound=name, window=3) for name in ("kim", "keogh_symmetric")
    ]
    cascade = pairwise_lower_bound(X, lower_bound="ucr_suite", window=3, n_jobs=3)
    assert_array_equal(cascade, np.maximum(*parts))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("lb_kim", {"variant": "min"}),
        ("lb_bands", {"side": "top"}),
        ("lb_enhanced", {"V": 0}),
        ("lb_enhanced", {"bridge": "kim"}),
        ("lb_keogh", {"symmetric": "yes"}),
    ],
)
def test_a_bad_option_is_named(name, options):
    with pytest.raises(ValueError, match=f"{next(iter(options))} must be"):
        getattr(distance, name)([1, 2], [1, 2], **options)
