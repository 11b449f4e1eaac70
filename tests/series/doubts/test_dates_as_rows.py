"""A column for each series, with dates as rows, gets a warning. A row for each day gets none."""

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import AxisOrderWarning, KMeansDTW, NearestNeighborsDTW
from lbenhanced_sklearn.cluster import barycenter, silhouette_score
from lbenhanced_sklearn.distance import dtw, pairwise_dtw
from lbenhanced_sklearn.preprocessing import SeriesScaler
from lbenhanced_sklearn.subsequence import find_matches

VALUES = np.random.default_rng(0).normal(size=(30, 48))
DAYS = pd.date_range("2024-01-01", periods=30)
ROWS = {
    "dates": DAYS,
    "Date": DAYS.rename("Date"),
    "date_utc": DAYS.tz_localize("UTC").rename("date_utc"),
    "falling": DAYS[::-1],
    "periods": DAYS.to_period(),
    "durations": DAYS - DAYS[0],
    "objects": pd.Index(DAYS.date),
    "arrow": pd.Index(pd.arrays.ArrowExtensionArray(pa.array(DAYS.date))),
    "categories": pd.CategoricalIndex(DAYS),
    "intervals": pd.interval_range(DAYS[0], periods=30),
    "text": DAYS.strftime("%Y-%m-%d"),
    "local text": DAYS.strftime("%d/%m/%Y"),
    "quarters": pd.period_range("2000", periods=30, freq="Q").astype(str),
    "years": pd.RangeIndex(1990, 2020, name="Year"),
    "seconds": pd.Index(np.arange(30) / 50, name="elapsed_time"),
}
SERIES = {
    "names": ["north", "south"],
    "one": ["close"],
    "numbered": ["store_1", "store_2", "store_3"],
    "codes": [101, 205, 340],
    "tickers": ["7203.T", "6758.T"],
    "pivoted": pd.Index([1, 2, 3], name="store"),
}
STEPS = {
    "hours": range(24),
    "from 1": range(1, 13),
    "as text": [str(hour) for hour in range(6, 22)],
    "minutes": [0, 1, 2, 5, 10],
    "pivoted": pd.Index(range(6, 22), name="hour"),
    "prefixed": [f"h{hour:02}" for hour in range(12)],
    "a whole day": [f"load_{slot}" for slot in range(48)],
    "lags": ["t-3", "t-2", "t-1"],
    "clock": ["08:00", "08:30", "09:00"],
    "times": pd.date_range("2024-01-01 22:00", periods=5, freq="h").time,
    "durations": pd.to_timedelta(range(5), "h"),
    "weekdays": ["Mon", "Tue", "Wed"],
}
READERS = {
    "fit": lambda X: KMeansDTW(2, random_state=0).fit(X).labels_,
    "queries": lambda X: NearestNeighborsDTW(1).fit([[0], [1, 2]]).kneighbors(X)[0],
    "init": lambda X: KMeansDTW(2, init=X[:2]).fit(VALUES).labels_,
    "pairwise": lambda X: pairwise_dtw(VALUES, X),
    "barycenter": barycenter,
    "silhouette": lambda X: silhouette_score(X, np.arange(30) % 2),
    "preprocessing": lambda X: SeriesScaler().fit_transform(X),
}


def frame(rows=DAYS, columns=("north", "south")):
    return pd.DataFrame(VALUES[:, : len(columns)], rows, columns)


@pytest.mark.parametrize("rows", ROWS.values(), ids=ROWS)
@pytest.mark.parametrize("columns", SERIES.values(), ids=SERIES)
def test_times_as_rows_warn_and_keep_their_reading(rows, columns):
    X = frame(rows, columns)
    with pytest.warns(UserWarning, match=r"row per time point.* X\.T\b.*to_numpy") as caught:
        distances = pairwise_dtw(X)
    assert [warning.filename for warning in caught] == [__file__]
    assert_array_equal(distances, pairwise_dtw(X.to_numpy()))


@pytest.mark.parametrize("rows", ROWS.values(), ids=ROWS)
@pytest.mark.parametrize("columns", STEPS.values(), ids=STEPS)
def test_a_row_for_each_day_is_silent(rows, columns):
    assert len(pairwise_dtw(frame(rows, columns))) == 30


@pytest.mark.parametrize("rows", [own for name, own in ROWS.items() if name != "falling"])
def test_the_advice_is_silent(rows):
    assert pairwise_dtw(frame(rows).T)[0, 1] == dtw(VALUES[:, 0], VALUES[:, 1])


@pytest.mark.parametrize("name", ["sample", "subject", "time_series_id", None])
def test_rows_that_are_cases_are_silent(name):
    assert len(pairwise_dtw(frame(pd.Index([f"1001-{n:02}" for n in range(30)], name=name)))) == 30


@pytest.mark.filterwarnings("ignore:X has feature names")
@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
def test_wherever_a_collection_is_read(read):
    with pytest.warns(UserWarning, match=r"(X|Y|init)\.T\b"):
        result = read(frame())
    assert_array_equal(result, read(VALUES[:, :2]))


def test_a_dask_frame_keeps_its_dates():
    with pytest.warns(UserWarning, match=r"X\.T\b"):
        pairwise_dtw(dd.from_pandas(frame(), npartitions=2))


@pytest.mark.parametrize("library", [pd.DataFrame, pl.DataFrame, pa.table])
def test_times_in_a_column_come_with_the_same_advice(library):
    values = {"store_1": VALUES[:, 0], "store_2": VALUES[:, 1]}
    with pytest.raises(ValueError, match=r"'when' of X holds dates.*set_index\('when'\)\.T"):
        pairwise_dtw(library({"when": list(DAYS.date), **values}))
    with pytest.warns(UserWarning, match=r"set_index\('year'\)\.T"):
        pairwise_dtw(library({"year": np.arange(1990, 2020), **values}))


@pytest.mark.parametrize(("dim", "labels"), [("date", {}), ("when", {"when": DAYS})])
def test_xarray_with_dates_as_cases(dim, labels):
    X = xr.DataArray(VALUES[:, :3], labels, dims=(dim, "city"))
    with pytest.warns(AxisOrderWarning, match=rf"{dim!r} of X is read as its cases.*X\.T\b"):
        assert len(pairwise_dtw(X)) == 30
    assert len(pairwise_dtw(X.T)) == 3
    assert len(pairwise_dtw(X.rename(city="hour"))) == 30


def test_a_long_frame_with_dates_as_cases():
    rows = frame(pd.Index(DAYS.date), SERIES["pivoted"]).stack()
    with pytest.warns(AxisOrderWarning, match="swaplevel"):
        assert len(pairwise_dtw(rows)) == 30
    assert len(pairwise_dtw(rows.swaplevel())) == 3
    assert len(pairwise_dtw(rows.rename_axis([None, "hour"]))) == 30


def test_a_recording_with_dates_as_columns():
    recording = pd.DataFrame(VALUES[:, :3], columns=DAYS[:3])
    with pytest.warns(AxisOrderWarning, match="transpose"):
        assert find_matches(recording[5:9], recording).start[0] == 5
