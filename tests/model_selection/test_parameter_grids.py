"""The candidates that each name of a measure stands for."""

import decimal
import hashlib
import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose

from lbenhanced_sklearn import _core
from lbenhanced_sklearn._series import as_collection
from lbenhanced_sklearn.measures import ADTW, DTW, GRIDS, MEASURES, MSM, TWE, WDTW
from tests.estimators import SHAPES, walks

# Sevenths, which are alike on any machine and whose sums round.
EXACT = np.arange(9 * 2 * 6).reshape(9, 2, 6) ** 2 % 23 / 7


def grid(name, X, independent=False):
    return GRIDS[name](as_collection(X), independent)


def values(name, X, parameter="penalty", **options):
    return np.array([getattr(measure, parameter) for measure in grid(name, X, **options)])


def test_every_measure_with_a_parameter_has_a_grid():
    assert {*GRIDS, "dtw"} == {*MEASURES}


@pytest.mark.parametrize("shape", SHAPES)
def test_msm_and_twe_follow_the_deviation_of_all_values(shape):
    X = walks(9, shape)
    deviation = np.hstack(X).std()
    assert_allclose(values("msm", X), deviation * np.geomspace(0.01, 100, 100), rtol=1e-13)
    expected = itertools.product(np.geomspace(1e-5, 1, 10), np.linspace(0, 1, 10))
    found = np.column_stack([values("twe", X, "stiffness"), values("twe", X)])
    assert_allclose(found, deviation * np.array(list(expected)), rtol=1e-13)


@pytest.mark.parametrize("multivariate", ["dependent", "independent"])
@pytest.mark.parametrize("shape", SHAPES)
def test_adtw_rises_to_the_mean_total_of_distinct_series(shape, multivariate):
    X, options = walks(6, shape), {"independent": multivariate == "independent"}
    totals = DTW().pairwise(X, window=0, multivariate=multivariate) ** 2
    assert values("adtw", X, **options)[-1] == pytest.approx(totals.sum() / 30, rel=0.03)
    expected = totals[0, 1] * (np.arange(1, 101) / 100) ** 5
    assert_allclose(values("adtw", X[:2], **options), expected, rtol=1e-13)


@pytest.mark.parametrize(("length", "count"), [(5, 100), (1212, 100), (1213, 99), (2400, 51)])
def test_wdtw_leaves_out_just_what_would_be_refused(length, count):
    series = np.zeros(length)
    found = grid("wdtw", [series[:3], series])
    assert found == [WDTW(step / 100) for step in range(count)]
    assert found[-1](series, series, window=0) == 0
    if count < 100:
        with pytest.raises(ValueError, match="too great"):
            WDTW(count / 100)(series, series, window=0)


@pytest.mark.parametrize("value", [0, 0.1, -1e140, 1e-300])
def test_constant_data_has_the_scale_1(value):
    X = np.full((7, 3), value)
    assert grid("adtw", X)[::99] == [ADTW(1e-10), ADTW(1)]
    assert grid("msm", X)[::99] == [MSM(0.01), MSM(100)]
    assert grid("twe", X)[::99] == [TWE(1e-5, 0), TWE(1, 1)]


def test_copies_of_one_series_give_adtw_the_scale_1():
    assert grid("adtw", [[0, 5, 2]] * 4)[-1] == ADTW(1)


@pytest.mark.parametrize(
    ("name", "power", "exponent"),
    [("adtw", 2, -400), ("adtw", 2, 200), ("msm", 1, -900), ("msm", 1, 450), ("twe", 1, -900)],
)
def test_a_change_of_units_changes_no_digit(name, power, exponent):
    scaled = values(name, np.ldexp(EXACT, exponent))
    assert scaled.tolist() == np.ldexp(values(name, EXACT), power * exponent).tolist()


def test_an_offset_costs_no_precision():
    X = np.round(7 * EXACT)
    assert grid("msm", X + 1e15) == grid("msm", X)


@pytest.mark.parametrize("instruction_set", _core.SUPPORTED)
def test_the_bits_are_the_same_everywhere(monkeypatch, instruction_set):
    monkeypatch.setattr(_core, "kernels", _core.Kernels(instruction_set))
    X = [series[:, : 3 + case % 4] for case, series in enumerate(EXACT)]
    with decimal.localcontext(decimal.Context(prec=3, rounding=decimal.ROUND_UP)):
        found = [values("adtw", X), values("msm", X), values("twe", X)]
        found += [values("twe", X, "stiffness"), values("wdtw", X, "steepness")]
    digest = hashlib.sha256(np.hstack(found).astype("<f8").tobytes()).hexdigest()
    assert digest[:16] == "ef46d133dbc8d5a2"
