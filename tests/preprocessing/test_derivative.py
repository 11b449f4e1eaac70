"""Derivative's values. test_transformers.py has what it shares with the other transformers."""

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_array_equal
from sklearn.pipeline import make_pipeline

from lbenhanced_sklearn import KNeighborsDTWClassifier
from lbenhanced_sklearn.preprocessing import Derivative, GapInterpolator

HUGE = np.finfo(float).max


def naive_slopes(x):
    if len(x) < 3:
        return [x[-1] - x[0]] * len(x)
    inner = [((x[i] - x[i - 1]) + (x[i + 1] - x[i - 1]) / 2) / 2 for i in range(1, len(x) - 1)]
    return [inner[0], *inner, inner[-1]]


@pytest.mark.parametrize("n_channels", [1, 3])
@pytest.mark.parametrize("lengths", [[1], [2], [3], [1, 1], [1, 9, 2, 3, 1, 1, 4, 2], [5, 30, 1]])
@pytest.mark.filterwarnings("ignore::lbenhanced_sklearn.AxisOrderWarning")
def test_each_channel_equals_the_formula(lengths, n_channels):
    rng = np.random.default_rng(0)
    cases = [rng.normal(size=(n_channels, length)) for length in lengths]
    for series, result in zip(cases, Derivative().fit_transform(cases), strict=True):
        assert_array_equal(result, [naive_slopes(channel) for channel in series])


def test_a_series_ends_where_its_padding_starts():
    X = np.array([[0, 1, 4, nan], [5, 3, nan, nan], [7, nan, nan, nan]])
    expected = [[1.5, 1.5, 1.5, nan], [-2, -2, nan, nan], [0, nan, nan, nan]]
    assert_array_equal(Derivative().fit_transform(X), expected)


def test_a_gap_is_refused_rather_than_turned_into_padding():
    X = np.array([[1, 2, nan, nan, nan, nan], [1, 2, 3, 4, nan, 6]])
    for method in (Derivative().fit, Derivative().fit(np.ones((1, 6))).transform):
        with pytest.raises(ValueError, match=r"Series 1 of X .* time step 4.*GapInterpolator"):
            method(X)
    assert_array_equal(make_pipeline(GapInterpolator(), Derivative()).fit_transform(X)[1], 1)


def test_only_an_overflow_within_a_series_is_refused():
    assert_array_equal(Derivative().fit_transform([[HUGE] * 3, [-HUGE] * 3]), np.zeros((2, 3)))
    with pytest.raises(ValueError, match="Series 1 of X changes by more than float64 can hold"):
        Derivative().fit_transform([[0, 0, 0], [-HUGE, HUGE, HUGE]])


def test_a_search_after_it_ignores_levels():
    X, y, query = [[0, 1, 2, 3], [13, 12, 11, 10]], ["rising", "falling"], [[10, 11, 12, 13]]
    assert KNeighborsDTWClassifier().fit(X, y).predict(query) == ["falling"]
    model = make_pipeline(Derivative(), KNeighborsDTWClassifier(metric="wdtw"))
    assert model.fit(X, y).predict(query) == ["rising"]
