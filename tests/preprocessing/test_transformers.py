"""What all transformers share, and SeriesScaler and GapInterpolator themselves."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy import nan
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.exceptions import NotFittedError
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

from lbenhanced_sklearn.preprocessing import (
    Derivative,
    GapInterpolator,
    SeriesResampler,
    SeriesScaler,
)
from tests.estimators import OUTPUT_CHECKS
from tests.preprocessing.samples import (
    HUGE,
    SAME_FORM,
    TRANSFORMERS,
    every,
    gappy_series,
    pad,
    to_long,
)


def naive_scale(channel):
    return (channel - np.nanmean(channel)) / (np.nanstd(channel) or 1)


def naive_fill(channel):
    known = np.flatnonzero(~np.isnan(channel))
    return np.interp(np.arange(len(channel)), known, channel[known])


def series_for(transformer, n_channels):
    cases = gappy_series(n_channels)
    return GapInterpolator().fit_transform(cases) if transformer is Derivative else cases


@estimator_checks.parametrize_with_checks([*(own() for own in TRANSFORMERS), SeriesResampler(7)])
def test_scikit_learn_checks(estimator, check):
    check(estimator)


@every
@pytest.mark.parametrize(
    "check",
    [
        "check_dataframe_column_names_consistency",
        *OUTPUT_CHECKS,
        "check_global_set_output_transform_polars",
    ],
)
# The set_output checks mix frames and arrays on purpose.
@pytest.mark.filterwarnings("ignore:X (has|does not have valid) feature names")
def test_scikit_learn_checks_of_names_and_output(transformer, check):
    getattr(estimator_checks, check)(transformer.__name__, transformer())


@pytest.mark.parametrize("n_channels", [1, 3])
@pytest.mark.parametrize(
    ("transformer", "naive"), [(SeriesScaler, naive_scale), (GapInterpolator, naive_fill)]
)
def test_each_channel_matches_a_naive_version(transformer, naive, n_channels):
    cases = gappy_series(n_channels)
    for series, result in zip(cases, transformer().fit_transform(cases), strict=True):
        assert_allclose(result, [naive(channel) for channel in series], atol=1e-12)


@pytest.mark.parametrize("transformer", [*SAME_FORM, Derivative])
def test_every_form_gives_the_same_values_and_comes_back(transformer):
    cases = series_for(transformer, 2)
    expected = transformer().fit_transform(cases)
    assert isinstance(expected, list)

    assert_array_equal(transformer().fit_transform(pad(cases)), pad(expected))
    assert_array_equal(transformer().fit_transform(list(pad(cases))), list(pad(expected)))

    long = to_long(cases).sample(frac=1, random_state=0)
    fitted = transformer().fit(to_long(cases))
    result = fitted.transform(long)
    pd.testing.assert_frame_equal(result, to_long(expected).loc[long.index], check_exact=True)

    nested = pd.DataFrame([list(series) for series in cases], columns=["x", "y"]).iloc[::-1]
    result = fitted.transform(nested)
    assert result.index.equals(nested.index)
    assert result.columns.equals(nested.columns)
    assert_array_equal(pad(np.array(list(row)) for row in result.to_numpy()), pad(expected[::-1]))


def test_pandas_series_keep_their_labels():
    cell = pd.Series([1, nan, 3], index=[10, 20, 30], name="cell")
    result = GapInterpolator().fit_transform(
        pd.Series([cell, cell[:1]], index=["p", "q"], name="x")
    )
    assert (result.name, result.index.tolist()) == ("x", ["p", "q"])
    pd.testing.assert_series_equal(result["p"], cell.fillna(2))
    long = pd.concat({"p": cell}).rename(None)
    pd.testing.assert_series_equal(GapInterpolator().fit_transform(long), long.fillna(2))


def test_lists_of_lists_become_arrays_only_at_the_fitted_length():
    scaler = SeriesScaler().fit([[1, 2], [3, 4]])
    assert scaler.transform([[1, 2]]).tolist() == [[-1, 1]]
    assert isinstance(scaler.transform([[1, 2, 3]]), list)
    assert isinstance(scaler.transform([np.ones(2)]), list)


def test_set_output_keeps_the_labels_of_wide_and_long_frames():
    wide = pd.DataFrame([[1, None, 3], [4, 5, None]], index=["p", "q"], columns=list("abc"))
    filler = GapInterpolator().set_output(transform="pandas")
    expected = wide.astype(float)
    expected.loc["p", "b"] = 2
    pd.testing.assert_frame_equal(filler.fit_transform(wide.astype("Int64")), expected)
    assert isinstance(GapInterpolator().fit_transform(wide), np.ndarray)
    long = to_long(gappy_series(2))
    pd.testing.assert_frame_equal(filler.fit_transform(long), GapInterpolator().fit_transform(long))


@every
def test_input_is_untouched_and_not_shared(transformer):
    for X in (np.arange(6.0).reshape(2, 3), pad(series_for(transformer, 1))):
        X.flags.writeable = False
        assert not np.shares_memory(transformer().fit_transform(X), X)


@pytest.mark.parametrize("level", [0, 0.1, -1 / 3, 1e9, 1e9 + 0.1, 5e-324, HUGE])
def test_constant_series_stay_constant(level):
    X = np.full((1, 50), float(level))
    assert_array_equal(SeriesScaler().fit_transform(X), np.zeros((1, 50)))
    gappy = X.copy()
    gappy[0, 3:40] = nan
    assert_array_equal(GapInterpolator().fit_transform(gappy), X)


def test_rounding_is_not_scaled_into_a_signal():
    assert_array_equal(SeriesScaler().fit_transform([[0.1 + 0.2, 0.3]]), [[0, 0]])


@pytest.mark.parametrize(
    ("scale", "offset"), [(5e-324, 0), (1e-200, 0), (1e200, 0), (HUGE / 4, 0), (2.0**-16, 1e9)]
)
def test_scale_and_offset_do_not_change_the_scaled_series(scale, offset):
    series = np.array([-4.0, 1, nan, 0, 4, 2, 2])
    result = SeriesScaler().fit_transform([series * scale + offset])
    assert_allclose(result[0], naive_scale(series), rtol=1e-13)


def test_interpolation_does_not_overflow():
    assert_array_equal(GapInterpolator().fit_transform([[-HUGE, nan, HUGE]]), [[-HUGE, 0, HUGE]])


def test_edges_of_a_channel_hold_its_nearest_value():
    X = np.array([[[nan, 1, nan, nan, nan], [nan, nan, 4, 6, nan]]])
    expected = [[[1, 1, 1, 1, nan], [4, 4, 4, 6, nan]]]
    assert_array_equal(GapInterpolator().fit_transform(X), expected)


def test_either_order_in_a_pipeline_leaves_only_padding():
    cases = gappy_series(2)
    padding = np.isnan(pad([np.zeros_like(series) for series in cases]))
    for steps in ([SeriesScaler(), GapInterpolator()], [GapInterpolator(), SeriesScaler()]):
        assert_array_equal(np.isnan(make_pipeline(*steps).fit_transform(pad(cases))), padding)


def test_a_blank_channel_can_be_scaled_but_not_filled():
    X = np.array([[[1, 3], [1, 3]], [[1, 3], [nan, nan]]])
    assert_array_equal(SeriesScaler().fit_transform(X), X - 2)
    with pytest.raises(ValueError, match="Series 1 of X holds only NaN in channel 1"):
        GapInterpolator().fit_transform(X)


@every
@pytest.mark.parametrize(
    ("row", "cause"), [([nan, nan], "is empty"), ([1, np.inf], "contains inf")]
)
def test_bad_series_are_named_and_the_earlier_fit_survives(transformer, row, cause):
    fitted = transformer().fit(np.ones((1, 3)))
    before = pickle.dumps(fitted)
    for method in (fitted.fit, fitted.transform):
        with pytest.raises(ValueError, match=f"Series 1 of X {cause}"):
            method([[1, 2], row])
    assert pickle.dumps(fitted) == before


@every
def test_transform_needs_a_fit(transformer):
    with pytest.raises(NotFittedError):
        transformer().transform([[1, 2]])
