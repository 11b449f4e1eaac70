"""Shapes that may be meant in another way get one warning, and named axes are obeyed."""

import pickle
import warnings

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from matplotlib.figure import Figure
from numpy.testing import assert_array_equal
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline

from lbenhanced_sklearn import AxisOrderWarning, KNeighborsDTWClassifier, NearestNeighborsDTW
from lbenhanced_sklearn._series import as_collection
from lbenhanced_sklearn.distance import dtw, envelope, lb_keogh, pairwise_dtw, pairwise_lower_bound
from lbenhanced_sklearn.distributed import DaskKNeighborsDTWClassifier
from lbenhanced_sklearn.plot import plot_neighbors
from lbenhanced_sklearn.preprocessing import ChannelScaler, SeriesResampler, SeriesScaler
from tests.estimators import ESTIMATORS
from tests.preprocessing.samples import TRANSFORMERS

LABELS = np.arange(8) % 2


def noise(*shape):
    return np.random.default_rng(0).normal(size=shape)


def assert_one_warning(call, match, category=UserWarning):
    with pytest.warns(category, match=match) as caught:
        result = call()
    assert [warning.filename for warning in caught] == [__file__]
    return result


def assert_looks_swapped(call):
    return assert_one_warning(call, r"channels of length \d+.*time, channels\)", AxisOrderWarning)


@pytest.mark.parametrize("estimator", [*ESTIMATORS, *TRANSFORMERS])
@pytest.mark.parametrize("form", [np.array, np.float32, list])
def test_fit_warns_of_swapped_axes_and_queries_do_not(estimator, form):
    X = form(noise(8, 7, 6))
    model = assert_looks_swapped(lambda: estimator().fit(X, LABELS))
    query = model.kneighbors if hasattr(model, "kneighbors") else model.transform
    assert len(query(X)[0]) in (7, 8)


@pytest.mark.parametrize("shape", [(50, 6), (100, 1), (2, 1)])
def test_functions_warn_of_swapped_axes(shape):
    X = noise(3, *shape)
    for function in (pairwise_dtw, pairwise_lower_bound):
        assert_looks_swapped(lambda function=function: function(X))
        assert_looks_swapped(lambda function=function: function(X, X))
    for function in (dtw, lb_keogh):
        assert_looks_swapped(lambda function=function: function(X[0], X[1]))
    assert_looks_swapped(lambda: envelope(X[0], window=1))


def test_the_longest_series_decides(recwarn):
    short, long = noise(12, 7), noise(12, 12)
    NearestNeighborsDTW().fit([short, long])
    assert pairwise_dtw([short], [long]) == dtw(short, long)
    assert not recwarn
    padded = np.pad(short[None], [(0, 0), (0, 0), (0, 9)], constant_values=np.nan)
    assert_looks_swapped(lambda: NearestNeighborsDTW().fit(padded))


def test_a_call_warns_once_and_the_next_call_again():
    model = make_pipeline(ChannelScaler(), SeriesResampler(), KNeighborsDTWClassifier())
    X = noise(8, 50, 6)
    for _ in range(2):
        assert_looks_swapped(lambda: cross_val_score(model, X, LABELS, cv=2))
        assert_looks_swapped(lambda: model.fit(X, LABELS))
    assert plot_neighbors(model, X[0], ax=Figure().gca())


def test_a_warning_raised_as_an_error_loses_nothing():
    for model in (KNeighborsDTWClassifier(), ChannelScaler()):
        before = pickle.dumps(model.fit(noise(8, 9), LABELS))
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            with pytest.raises(AxisOrderWarning):
                model.fit(noise(8, 50, 6), LABELS)
        assert pickle.dumps(model) == before


def test_errors_that_swapped_axes_cause_give_the_hint():
    ragged = [noise(50, 6), noise(40, 6)]
    with pytest.raises(ValueError, match=r"50 channels of length 6.*\[series.T for series in X\]"):
        NearestNeighborsDTW().fit(ragged)
    padded = np.array([ragged[0], np.pad(ragged[1], [(0, 10), (0, 0)], constant_values=np.nan)])
    model = NearestNeighborsDTW(1).fit(noise(2, 6, 50))
    for call in (
        lambda: dtw(*ragged),
        lambda: pairwise_dtw(padded),
        lambda: model.kneighbors(noise(2, 50, 6)),
    ):
        with pytest.raises(ValueError, match="transpose each series"):
            call()


def test_columns_name_the_channels(recwarn):
    long = pd.DataFrame(noise(4, 5), index=pd.MultiIndex.from_product([range(2), range(2)]))
    assert pairwise_dtw(long).shape == pairwise_dtw(long.groupby(level=0).agg(list)).shape
    assert not recwarn
    assert_looks_swapped(lambda: pairwise_dtw(pd.Series([noise(5, 2), noise(5, 2)])))


@pytest.mark.parametrize("shape", [(8, 3, 10), (8, 10, 3)])
@pytest.mark.parametrize("order", [(0, 1, 2), (0, 2, 1), (2, 0, 1)])
def test_an_xarray_dimension_named_time_is_time(shape, order):
    X = noise(*shape)
    named = xr.DataArray(X, dims=("case", "sensor", "time"))
    named = named.transpose(*np.take(named.dims, order))
    cases = [named.isel(case=case) for case in range(8)]
    for form in (named, cases):
        assert_array_equal(as_collection(form).padded(), X)
    assert_array_equal(as_collection(named.isel(sensor=0)).padded(), X[:, :1])
    assert dtw(cases[0], cases[1]) == pairwise_dtw(named)[0, 1]
    assert_array_equal(KNeighborsDTWClassifier().fit(named, LABELS).predict(cases), LABELS)
    scaled = (X - X.mean(axis=2, keepdims=True)) / X.std(axis=2, keepdims=True)
    np.testing.assert_allclose(SeriesScaler().fit_transform(named), scaled)


def test_other_xarrays_are_read_by_position():
    X = noise(4, 50, 6)
    assert_array_equal(assert_looks_swapped(lambda: as_collection(xr.DataArray(X))).padded(), X)
    windows = xr.DataArray(np.arange(5.0), dims="time").rolling(time=3).construct("window")[2:]
    assert as_collection(windows[:2]).padded()[:, 0].tolist() == [[0, 1, 2], [1, 2, 3]]


def test_time_is_found_whatever_its_labels():
    X = noise(12, 2)
    stacked = xr.DataArray(X.reshape(3, 4, 2), dims=("a", "b", "case")).stack(time=("a", "b"))
    as_text = xr.DataArray(X, {"time": [f"t{step}" for step in range(12)]}, ("time", "case"))
    for named in (stacked, as_text, xr.Variable(("Time", "case"), X)):
        assert_array_equal(as_collection(named).padded()[:, 0], X.T)


def test_index_levels_that_look_swapped_warn():
    index = pd.MultiIndex.from_product([pd.date_range("2020", periods=3), range(2)])
    long = pd.Series(noise(6), index)
    assert len(as_collection(long.rename_axis(["date", "hour"]))) == 3
    for names in (["date", "series_id"], [None, "subject"]):
        swapped = long.rename_axis(names)
        read = assert_one_warning(lambda X=swapped: as_collection(X), "swaplevel", AxisOrderWarning)
        assert (len(read), len(as_collection(swapped.swaplevel()))) == (3, 2)


def test_xarray_labels_that_speak_against_the_reading_warn():
    values = xr.DataArray(noise(3, 4), dims=("case", "time"))
    stacked = xr.Dataset({"x": values, "y": values}).to_dataarray()
    assert_one_warning(lambda: pairwise_dtw(stacked), "'variable' of X is read as its cases")
    for times in ([0, 2, 1, 3], [0, 1, 2, np.nan]):
        labelled = values.assign_coords(time=times)
        read = assert_one_warning(lambda own=labelled: as_collection(own), "not in rising order")
        assert_array_equal(read.padded()[:, 0], values)


COLUMN = np.array([[0.0], [1], [5]])


@pytest.mark.parametrize(
    "column", [COLUMN, COLUMN.astype(int), COLUMN.tolist(), pd.DataFrame(COLUMN), COLUMN[:, None]]
)
def test_a_column_beside_longer_series_warns(column):
    X, message = [[0, 1], [5, 5, 5]], "3 series of length 1.*one series of length 3"
    model = KNeighborsDTWClassifier().fit(X, ["a", "b"])
    assert assert_one_warning(lambda: model.predict(column), message).tolist() == ["a", "a", "b"]
    pipeline = make_pipeline(ChannelScaler(), KNeighborsDTWClassifier()).fit(X, ["a", "b"])
    assert_one_warning(lambda: pipeline.predict(column), message)
    assert_one_warning(lambda: SeriesResampler().fit(X).transform(column), message)
    assert_one_warning(lambda: pairwise_dtw(column, X), f"X is .*{message}")
    assert_one_warning(lambda: pairwise_dtw(X, column), f"Y is .*{message}")
    assert model.predict(np.reshape(column, (1, -1))).shape == (1,)
    assert model.predict(list(np.asarray(column))).shape == (3,)


def test_a_column_of_the_wrong_width_gets_the_hint():
    with pytest.raises(ValueError, match=r"X has 1 features.*as a column, pass X\.T"):
        NearestNeighborsDTW(1).fit(np.eye(3)).kneighbors(COLUMN)


def test_scaling_a_column_to_zeros_warns():
    assert_one_warning(lambda: SeriesScaler().fit_transform(COLUMN), "3 series of length 1")


def test_series_of_length_1_are_otherwise_silent(recwarn):
    assert KNeighborsDTWClassifier().fit(COLUMN, [0, 1, 2]).predict(COLUMN).tolist() == [0, 1, 2]
    model = KNeighborsDTWClassifier().fit([[0, 1], [5, 5, 5]], [0, 1])
    assert model.predict([[5]]).tolist() == [1]
    assert model.predict(np.array([[0, np.nan], [5, np.nan]])).tolist() == [0, 1]
    assert pairwise_dtw(COLUMN)[0].tolist() == [0, 1, 5]
    assert not recwarn


@pytest.mark.usefixtures("client_in_process")
def test_dask_warns_on_the_client_alone():
    # Workers in this process share its filters, so a warning on one would fail its task.
    model, X = DaskKNeighborsDTWClassifier(), noise(8, 50, 6)
    for form in (X, da.from_array(X, chunks=(3, 50, 6))):
        assert_looks_swapped(lambda form=form: model.fit(form, LABELS))
        assert model.score(form, LABELS) == 1
    model.fit([[0, 1], [5, 5, 5]], [0, 1])
    for form in (COLUMN, da.from_array(COLUMN, chunks=(2, 1))):
        result = assert_one_warning(lambda form=form: model.predict(form), "3 series of length")
        assert np.asarray(result).tolist() == [0, 0, 1]
