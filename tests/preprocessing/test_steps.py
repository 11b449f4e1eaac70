"""Unit length at each time step."""

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose, assert_array_equal

from lbenhanced_sklearn.alignment import align
from lbenhanced_sklearn.distance import dtw
from lbenhanced_sklearn.preprocessing import StepNormalizer, unit_steps
from tests.preprocessing.samples import HUGE, gappy_series


@pytest.mark.parametrize("n_channels", [1, 2, 5])
def test_each_step_is_divided_by_the_length_of_the_values_that_it_has(n_channels):
    cases = gappy_series(n_channels)
    for series, scaled in zip(cases, StepNormalizer().fit_transform(cases), strict=True):
        lengths = np.sqrt(np.nansum(series**2, axis=0))
        assert_allclose(scaled, series / np.where(lengths > 0, lengths, 1), rtol=1e-15)


def test_any_finite_magnitude_and_zeros():
    X = [[[HUGE, 5e-324, 0, nan], [-HUGE, 0, 0, nan]]]
    half = 0.5**0.5
    assert_allclose(StepNormalizer().fit_transform(X), [[[half, 1, 0, nan], [-half, 0, 0, nan]]])


def test_a_step_has_the_same_bits_alone():
    values = np.random.default_rng(0).normal(size=(300, 9))
    assert_array_equal(
        np.hstack([unit_steps(step[:, None]) for step in values.T]), unit_steps(values)
    )


def test_squared_dtw_after_it_is_twice_cosine_dtw():
    a, b = np.random.default_rng(0).normal(size=(2, 4, 30))
    squared = dtw(*StepNormalizer().fit_transform([a, b])) ** 2
    assert squared == pytest.approx(2 * align(a, b, cost="cosine").total, rel=1e-14)
