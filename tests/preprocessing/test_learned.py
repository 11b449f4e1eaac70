"""ChannelScaler and SeriesResampler, the transformers that learn from the training series."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy import nan
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.pipeline import make_pipeline

from lbenhanced_sklearn import KNeighborsDTWClassifier
from lbenhanced_sklearn.preprocessing import (
    ChannelScaler,
    SeriesResampler,
    SeriesScaler,
    _resampling,
)
from tests.estimators import walks
from tests.preprocessing.samples import HUGE, gappy_series, pad, to_long


@pytest.mark.parametrize("n_channels", [1, 3])
def test_channels_are_scaled_by_all_training_values(n_channels):
    training, queries = gappy_series(n_channels), gappy_series(n_channels, seed=1)
    pooled = np.hstack(training)
    mean, deviation = np.nanmean(pooled, axis=1), np.nanstd(pooled, axis=1)
    scaler = ChannelScaler().fit(training)
    assert_allclose([scaler.mean_, scaler.scale_], [mean, deviation], rtol=1e-13)
    expected = (pad(queries) - mean[:, None]) / deviation[:, None]
    assert_allclose(pad(scaler.transform(queries)), expected, atol=1e-13)


@pytest.mark.parametrize(
    ("scale", "offset"), [(1e-300, 0), (1e200, 0), (HUGE / 4, 0), (2.0**-6, 1e9)]
)
def test_the_unit_of_a_channel_does_not_matter(scale, offset):
    X = np.array([[[-4.0, 4, 4, 4], [1, 2, 3, 4]], [[4, 4, 4, 2], [0, 0, 1, 1]]])
    changed = X * [[scale], [1]] + [[offset], [0]]
    assert_allclose(ChannelScaler().fit_transform(changed), ChannelScaler().fit_transform(X), 1e-13)


@pytest.mark.parametrize("level", [0, 0.1, -1 / 3, 1e9 + 0.1, 5e-324, HUGE])
def test_a_constant_channel_is_only_shifted(level):
    X = np.full((3, 7), float(level))
    scaler = ChannelScaler().fit(X)
    assert (scaler.mean_.tolist(), scaler.scale_.tolist()) == ([level], [1])
    assert_array_equal(scaler.transform(X), np.zeros((3, 7)))


def test_rounding_in_a_channel_is_not_scaled_into_a_signal():
    assert np.abs(ChannelScaler().fit_transform([[0.1 + 0.2, 0.3]])).max() < 1e-16
    assert np.abs(ChannelScaler().fit_transform([[1e300, np.nextafter(1e300, 0)]])).max() <= 1


def test_the_ends_of_float64_and_length_1_are_scaled():
    assert_array_equal(ChannelScaler().fit_transform([[-HUGE], [HUGE]]), [[-1], [1]])
    assert_array_equal(ChannelScaler().fit_transform([[0] * 9 + [5e-324]]), [[0] * 9 + [1]])


def test_a_value_that_cannot_be_scaled_is_named():
    scaler = ChannelScaler().fit([[0, 1e-200, 0]])
    with pytest.raises(ValueError, match=r"Series 1 of X has a value at time step 2 .* too far"):
        scaler.transform(np.array([[0, nan, nan], [0, 0, 1e200]]))


def test_a_blank_channel_is_named_and_the_earlier_fit_survives():
    scaler = ChannelScaler().fit([[1, 3]])
    before = pickle.dumps(scaler)
    with pytest.raises(ValueError, match="only NaN in channel 'y'"):
        scaler.fit(to_long(gappy_series(2)).assign(x=1.0, y=nan))
    assert pickle.dumps(scaler) == before


def test_scaling_channels_undoes_a_change_of_unit_on_real_data(archive):
    X_train, y_train, X_test, y_test = archive.load("JapaneseVowels")
    units = np.ones((12, 1))
    units[0] = 1000
    for scaler, accuracy in [(None, 0.44), (SeriesScaler(), 0.66), (ChannelScaler(), 0.96)]:
        model = make_pipeline(scaler, KNeighborsDTWClassifier()).fit(X_train * units, y_train)
        assert round(model.score(X_test * units, y_test), 2) == accuracy


@pytest.mark.parametrize("length", [1, 2, 9, 50])
def test_resampling_is_linear_from_end_to_end(length, monkeypatch):
    monkeypatch.setattr(_resampling, "_BLOCK_SIZE", 30)
    cases = [*walks(20, "unequal channels"), np.array([[3.0], [4.0]])]
    expected = [
        [np.interp(np.linspace(0, len(row) - 1, length), range(len(row)), row) for row in series]
        for series in cases
    ]
    assert_allclose(SeriesResampler(length).fit_transform(cases), expected, atol=1e-13)


def test_the_default_length_is_the_median_without_padding():
    X = np.array([[1, 2, nan, nan, nan, nan], [1, 2, 3, 4, 5, nan]])
    resampler = SeriesResampler().fit(X)
    assert (resampler.length, resampler.length_) == (None, 3)
    assert resampler.transform([np.arange(9)]).tolist() == [[0, 4, 8]]


def test_resampling_keeps_known_values_and_gaps():
    X = np.random.default_rng(0).normal(size=(3, 50))
    assert_array_equal(SeriesResampler().fit_transform(X), X)
    assert_array_equal(SeriesResampler(148).fit_transform(X)[:, ::3], X)
    assert_array_equal(
        SeriesResampler(7).fit_transform([[1, nan, 3, 5]]), [[1, nan, nan, nan, 3, 4, 5]]
    )
    assert_array_equal(SeriesResampler(3).fit_transform([[-HUGE, HUGE]]), [[-HUGE, 0, HUGE]])
    assert_array_equal(SeriesResampler(99).fit_transform([[0.1] * 7]), [[0.1] * 99])


def test_every_form_is_resampled_alike():
    cases = walks(5, "unequal channels")
    resample = SeriesResampler(4).fit_transform
    expected = resample(cases)
    assert_array_equal(resample(pad(cases)), expected, strict=True)
    assert_array_equal(resample([series[:1] for series in cases]), expected[:, :1], strict=True)
    assert_array_equal(resample(pd.DataFrame(pad(cases)[:, 0])), expected[:, 0], strict=True)

    long = to_long(cases).iloc[::-1]
    pd.testing.assert_frame_equal(resample(long), to_long(expected).loc[[4, 3, 2, 1, 0]])
    pd.testing.assert_series_equal(resample(long["y"]), resample(long)["y"])
    nested = pd.DataFrame([[*map(pd.Series, series)] for series in cases], index=list("abcde"))
    assert resample(nested).index.equals(nested.index)
    assert_array_equal([np.vstack(row) for row in resample(nested).to_numpy()], expected)


def test_the_next_step_still_sees_the_cases_of_a_long_frame():
    long = to_long(walks(4, "unequal channels")).iloc[::-1]
    model = make_pipeline(SeriesResampler(), KNeighborsDTWClassifier())
    with pytest.raises(ValueError, match="another order"):
        model.fit(long, pd.Series([0, 0, 1, 1]))


@pytest.mark.parametrize("length", [0, -1, 2.0, True, "5", 10**12])
def test_a_bad_length_is_refused_and_the_earlier_fit_survives(length):
    resampler = SeriesResampler(3).fit([[0, 2]]).set_params(length=length)
    with pytest.raises(ValueError, match=f"length must be .*got {length!r}"):
        resampler.fit(np.ones((2, 2, 5)))
    assert resampler.transform([[0, 2]]).tolist() == [[0, 1, 2]]
