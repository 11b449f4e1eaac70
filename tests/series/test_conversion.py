"""What a plain conversion to an array would lose: a mask, a null, an index, an order or a zone."""

import datetime
from functools import partial

import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import KMeansDTW, KNeighborsDTWClassifier, KNeighborsDTWRegressor
from lbenhanced_sklearn._series import as_collection, as_series
from lbenhanced_sklearn.cluster import barycenter, silhouette_score
from lbenhanced_sklearn.datasets import from_long
from lbenhanced_sklearn.distance import dtw, pairwise_dtw
from lbenhanced_sklearn.subsequence import find_matches, find_stretched_matches


class Variable:
    """Like a variable of netCDF4, it converts to a masked array."""

    def __init__(self, values):
        self.values, self.shape = values, values.shape

    def __array__(self):
        return self.values


class ClocksGoBack(datetime.tzinfo):
    def utcoffset(self, time):
        return datetime.timedelta(hours=1 if time.fold or time.hour > 2 else 2)

    def dst(self, time):
        return self.utcoffset(time) - datetime.timedelta(hours=1)


def dictionary(values):
    return pa.chunked_array([pa.array(values.tolist()).dictionary_encode()])


ANY_SHAPE = {
    "dask": partial(da.from_array, chunks=2),
    "xarray on dask": lambda values: xr.DataArray(da.from_array(values, chunks=2)),
    "variable": Variable,
    "list": list,
}
FLAT = {**ANY_SHAPE, "arrow dictionary": dictionary}
MASKED = np.ma.masked_equal([[1, 2, -999], [5, 6, 7]], -999)
X = np.arange(8.0).reshape(4, 2)
DAYS = pd.date_range("2024-01-01", periods=4)
ZONE = ClocksGoBack()
NIGHT = [
    datetime.datetime(2025, 10, 26, 2, minute, fold=fold, tzinfo=ZONE)
    for minute, fold in [(10, 0), (50, 0), (10, 1), (50, 1)]
]
HOURS = pa.DictionaryArray.from_arrays(pa.array(range(4), pa.int8()), [22, 23, 0, 1], ordered=True)
RISING = {
    "dates": pd.Index(DAYS.date),
    "datetimes": pd.Index(list(DAYS.to_pydatetime()), dtype=object),
    "periods": pd.Index(list(DAYS.to_period()), dtype=object),
    "text": DAYS.strftime("%Y-%m-%d"),
    "arrow dates": pd.Index(pd.arrays.ArrowExtensionArray(pa.array(DAYS.date))),
    "clocks go back": pd.Index(NIGHT, dtype=object),
    "categories": pd.CategoricalIndex(HOURS.to_pandas(), name="time"),
    "arrow dictionary": pd.Index(pd.arrays.ArrowExtensionArray(HOURS), name="time"),
}


@pytest.mark.parametrize("form", FLAT.values(), ids=FLAT)
def test_a_masked_value_is_missing_in_a_series(form):
    series = form(MASKED[0])
    assert dtw(series, [1, 2]) == dtw([series], [1, 2]) == 0
    assert pairwise_dtw([series, [series]], [[1, 2]]).tolist() == [[0], [0]]
    assert barycenter([[1, 2]], init=series).tolist() == [1, 2]
    for recording in (series, [series]):
        assert find_matches([2, 1], recording, max_distance=9, min_separation=1).stop.tolist() == [
            2
        ]


@pytest.mark.parametrize("form", ANY_SHAPE.values(), ids=ANY_SHAPE)
def test_a_masked_value_is_missing_in_a_collection(form):
    assert_array_equal(as_collection(form(MASKED)).padded()[:, 0], [[1, 2, np.nan], [5, 6, 7]])


def test_a_null_in_an_arrow_tables_dictionary_is_missing():
    table = pa.table({"t0": [1, 2], "t1": dictionary(np.array([5, None]))})
    assert as_collection(table).lengths.tolist() == [2, 1]


@pytest.mark.parametrize("form", FLAT.values(), ids=FLAT)
@pytest.mark.parametrize(
    "use",
    [
        lambda y: KNeighborsDTWClassifier().fit(X, y),
        lambda y: KNeighborsDTWRegressor(1).fit(X, y),
        lambda y: KNeighborsDTWClassifier().fit(X, range(4)).score(X, y),
        lambda y: KNeighborsDTWRegressor(1).fit(X, range(4)).score(X, X[:, 0], sample_weight=y),
        lambda y: barycenter(X, weights=y),
        lambda y: silhouette_score(X, y),
    ],
)
@pytest.mark.filterwarnings("ignore:.*converting a masked element", "ignore:invalid value")
def test_masked_labels_and_weights_are_refused(form, use):
    with pytest.raises(ValueError, match=r"(?i)missing|nan"):
        use(form(np.ma.masked_equal([1, 2, 1, 9], 9)))


@pytest.mark.parametrize("order", "<>=")
@pytest.mark.parametrize("code", "dglq")
def test_the_kernels_get_doubles_whatever_dtype_equals_them(order, code):
    values = X.astype(np.dtype(code).newbyteorder(order))
    for series in (as_collection(values), as_collection(list(values)), as_series(values[0])):
        assert series.values.dtype.char == "d"
    assert dtw(values[0], X[0]) == 0
    assert find_matches(values[1], values.ravel(), normalize=False).start[0] == 2


@pytest.mark.parametrize("times", RISING.values(), ids=RISING)
def test_long_rows_follow_their_times(times):
    table = pd.DataFrame({"case": 0, "x": range(4), "time": pd.Series(times, dtype=times.dtype)})
    for rows in (table, table.iloc[[2, 0, 3, 1]]):
        assert from_long(rows, case="case", time="time")[0][0].tolist() == [[0, 1, 2, 3]]


@pytest.mark.parametrize("times", RISING.values(), ids=RISING)
def test_times_that_fall_warn_in_every_form(times):
    values = np.array([0.0, 1, 3, 7])
    for read in (
        lambda index: find_matches([0, 1], pd.Series(values, index), normalize=False).distance[0],
        lambda index: dtw(pd.Series(values, index), values),
        lambda index: pairwise_dtw(pd.DataFrame([values], columns=index), [values]).item(),
    ):
        assert read(times) == 0
        with pytest.warns(UserWarning, match="not in rising order"):
            assert read(times[::-1]) == 0


@pytest.mark.parametrize("dim", ["time", "date"])
def test_xarray_dates_that_fall_warn(dim):
    with pytest.warns(UserWarning, match="not in rising order"):
        assert dtw(xr.DataArray(range(4), {dim: DAYS.date[::-1]}), range(4)) == 0


@pytest.mark.parametrize(
    ("label", "library"),
    [
        ("__index_level_0__", lambda frame: pa.Table.from_pandas(frame)),
        ("__index_level_0__", lambda frame: pl.from_arrow(pa.Table.from_pandas(frame))),
        ("row", lambda frame: pa.Table.from_pandas(frame.rename_axis("row"))),
        ("Unnamed: 0", lambda frame: frame.reset_index(names="Unnamed: 0")),
        ("index", pd.DataFrame.reset_index),
    ],
)
def test_a_stored_index_warns_in_every_reader_of_tables(label, library):
    frame = pd.DataFrame({"a": [3.5, 1, 2], "b": [0.5, 4, 1]}, index=[0, 1, 5])
    table = library(frame)
    for read in (
        lambda: from_long(library(frame.assign(case=0)), case="case"),
        lambda: pairwise_dtw(table),
        lambda: find_matches(table, table),
    ):
        with pytest.warns(UserWarning, match=f"{label!r}.* (row numbers|index of the)") as caught:
            read()
        assert len(caught) == 1
    X, _ = from_long(library(frame.assign(case=0)), case="case", time=label)
    assert_array_equal(X[0], frame.T)


def test_a_stored_index_in_a_long_frame_warns_and_a_price_index_does_not():
    index = pd.MultiIndex.from_product([range(2), range(2)])
    with pytest.warns(UserWarning, match="'index' of X has the name of row numbers"):
        pairwise_dtw(pd.DataFrame({"index": range(4), "x": 0.5}, index))
    assert len(pairwise_dtw(pd.DataFrame({"index": 100.5, "x": 0.5}, index))) == 2
    assert find_matches([1, 5], pl.Series([3, 1, 5]).to_frame()).start[0] == 1


@pytest.mark.parametrize("find", [find_matches, find_stretched_matches, dtw])
@pytest.mark.parametrize(
    "several", [[[1, 2], [3, 4]], [[1, 2], [3, 4, 5]], [X.T, X.T], [pd.DataFrame(X)] * 2]
)
def test_a_list_of_several_series_is_told_to_call_once_for_each(find, several):
    for given in ((several, range(9)), ([1, 2], several)):
        with pytest.raises(ValueError, match="call once for each"):
            find(*given)


def test_a_series_that_starts_with_nan_is_told_how_to_drop_it():
    for s in (np.array([np.nan, np.nan, 1, 2]), np.array([[0, 0, 1, 2], [np.nan, np.nan, 1, 2]])):
        with pytest.raises(ValueError, match="drop its leading NaN") as caught:
            pairwise_dtw([s])
        advice = str(caught.value).partition("instead: ")[2].partition(" for each")[0]
        assert np.atleast_2d(eval(advice, {"np": np, "s": s}))[-1].tolist() == [1, 2]
    with pytest.raises(ValueError, match=r"GapInterpolator\.$"):
        dtw([1, np.nan, 2], [1])


@pytest.mark.parametrize("form", [lambda X: X, xr.DataArray, lambda X: Variable(X)])
def test_limits_on_counts_are_met_before_any_copy(form):
    # A copy would take a pebibyte, and so fail at once.
    many = form(np.broadcast_to(0.0, (2**32, 2**15)))
    for estimator in (KNeighborsDTWClassifier(), KMeansDTW(2)):
        with pytest.raises(ValueError, match="at most 4,294,967,295 series"):
            estimator.fit(many, [0])
    for measure in (pairwise_dtw, partial(pairwise_dtw, X), KMeansDTW(2).fit(X).transform):
        with pytest.raises(ValueError, match="over the limit of 2,000,000,000 entries"):
            measure(many)
