"""from_long gathers the rows of a table into cases, or names what is wrong with them."""

import datetime

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy import nan
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import KNeighborsDTWClassifier
from lbenhanced_sklearn._series.labels import _times
from lbenhanced_sklearn.datasets import from_long

COLUMNS = {
    "case": ["z", "a", "z", "a", "z"],
    "time": [10, 2, 1, 1, 2],
    "x": [3, 8, 1, 7, 2],
    "y": [6.0, 10, 4, 9, 5],
    "label": ["up", "down", "up", "down", "up"],
}
TABLE = pd.DataFrame(COLUMNS)
SERIES = [[[1, 2, 3], [4, 5, 6]], [[7, 8], [9, 10]]]
ROLES = {"case": "case", "time": "time", "label": "label"}
DATES = pd.to_datetime(COLUMNS["time"], unit="D")


def read(table=TABLE, **roles):
    X, *rest = from_long(table, **{**ROLES, **roles})
    assert all(series.dtype == np.float64 for series in X)
    return [[series.tolist() for series in X], *(None if v is None else v.tolist() for v in rest)]


def arrow(values, kind=None):
    return pd.arrays.ArrowExtensionArray(pa.array(values, kind))


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_cases_come_in_order_of_appearance_and_rows_in_time_order(make):
    assert read(make(COLUMNS)) == [SERIES, ["up", "down"]]
    assert read(make(COLUMNS), groups="case") == [SERIES, ["up", "down"], ["z", "a"]]
    assert read(make(COLUMNS), label=None, channels=["x", "y"]) == [SERIES, None]


@pytest.mark.parametrize("seed", range(5))
def test_random_tables_equal_a_groupby(seed):
    rng = np.random.default_rng(seed)
    table = pd.DataFrame(rng.integers(4, size=(200, 2)), columns=["subject", "trial"])
    table = table.assign(time=rng.permutation(200) / 7, x=rng.normal(size=200), y=rng.random(200))
    for rows in (table, table.sort_values(["subject", "trial", "time"])):
        cases = [case for _, case in rows.groupby(["subject", "trial"], sort=False)]
        roles = {"case": ["subject", "trial"], "label": None, "groups": "subject"}
        assert read(rows, **roles) == [
            [case.sort_values("time")[["x", "y"]].to_numpy().T.tolist() for case in cases],
            None,
            [case["subject"].iloc[0] for case in cases],
        ]
        in_row_order = read(rows, time=None, channels="y", **roles)[0]
        assert in_row_order == [[case["y"].tolist()] for case in cases]


@pytest.mark.parametrize(
    "times",
    [
        [0.5, -1, -np.inf, -2, 0.25],
        np.array(COLUMNS["time"], dtype=np.uint64) + np.uint64(2**63),
        DATES,
        DATES.tz_localize("Asia/Tokyo"),
        DATES.date,
        DATES.to_period("D"),
        pd.to_timedelta(COLUMNS["time"]),
        [datetime.time(hour) for hour in COLUMNS["time"]],
        pd.array(COLUMNS["time"], dtype="Int8"),
        arrow(COLUMNS["time"]),
        arrow(DATES.tz_localize("UTC")),
        arrow(DATES.date),
        pd.Categorical(COLUMNS["time"], categories=[10, 99, 2, 1]),
        pd.Categorical(list("abccb"), categories=list("cxba"), ordered=True),
        ["10", "2", "1", "1", "2"],
        pd.Categorical(["10", "2", "1", "1", "2"]),
        arrow(["1e1", "2.5", "-1", "-1", "2.5"]),
        DATES.astype(str),
        # The clocks go back between the last two steps of the first case.
        [f"2020-10-25T{t}" for t in ("02:10+01", "02:30+02", "01:00+02", "01:00+02", "02:30+02")],
    ],
)
def test_times_of_any_ordered_kind(times):
    assert read(TABLE.assign(time=times))[0] == SERIES


@pytest.mark.parametrize("has_pyarrow", [True, False])
def test_polars_dtypes(has_pyarrow, monkeypatch):
    if not has_pyarrow:
        monkeypatch.setattr(pl.Series, "to_pandas", lambda _: __import__("absent_module"))
    table = pl.DataFrame(COLUMNS).with_columns(pl.col("case", "label").cast(pl.Categorical))
    for times in (
        pl.Series(list("abccb"), dtype=pl.Enum(list("cba"))),
        pl.Series(DATES.to_numpy("datetime64[us]")).dt.replace_time_zone("Asia/Tokyo"),
    ):
        assert read(table.with_columns(time=times)) == [SERIES, ["up", "down"]]


@pytest.mark.parametrize(
    "keys",
    [
        pd.Categorical([5, 3, 5, 3, 5], categories=[1, 3, 4, 5]),
        pd.array([5, 3, 5, 3, 5], dtype="Int64"),
        pd.array([True, False, True, False, True], dtype="boolean"),
        pd.array(list("babab"), dtype="string"),
        arrow([2**60, 2**60 + 1] * 2 + [2**60]),
        arrow(list("babab")),
        arrow(list("babab"), pa.dictionary(pa.int8(), pa.string())),
    ],
)
def test_keys_and_labels_of_any_dtype(keys):
    table = TABLE.assign(case=keys, label=keys)
    assert read(table) == [SERIES, list(keys[:2])]
    X, y = from_long(table, **ROLES)
    assert KNeighborsDTWClassifier().fit(X, y).predict(X).tolist() == list(keys[:2])


@pytest.mark.parametrize("dtype", ["float32", "Int64", "boolean", "object", "double[pyarrow]"])
def test_missing_measurements_stay_nan_wherever_they_are(dtype):
    x = pd.Series([nan, 1, 0, nan, 1]).astype(dtype)
    X, _ = from_long(TABLE.assign(x=x), **ROLES, channels="x")
    assert_array_equal(X[0], [[0, 1, nan]])
    assert_array_equal(X[1], [[nan, 1]])


def test_channels_are_chosen_by_label():
    assert read(channels=("y", "x"))[0] == [series[::-1] for series in SERIES]
    assert read(TABLE.assign(on=TABLE["x"] > 2), channels="on")[0] == [[[0, 0, 1]], [[1, 1]]]
    assert read(TABLE.set_axis(range(5), axis=1), case=0, time=1, label=4)[0] == SERIES
    twice = pd.concat([TABLE, TABLE["label"].rename("note"), TABLE["y"].rename("note")], axis=1)
    assert read(twice, channels=["x", "y"])[0] == SERIES


@pytest.mark.parametrize("keys", [["case"], ["time"], ["time", "case"], ["label", "case", "time"]])
@pytest.mark.parametrize("drop", [True, False])
def test_keys_may_be_in_the_index(keys, drop):
    assert read(TABLE.set_index(keys, drop=drop)) == [SERIES, ["up", "down"]]


def test_a_series_is_one_channel():
    X = TABLE.set_index(["case", "time"])["x"]
    assert read(X, label=None)[0] == [series[:1] for series in SERIES]


def test_the_table_is_untouched_and_not_shared():
    table = TABLE.sort_values(["case", "time"])
    before = table.copy(deep=True)
    X, y = from_long(table, **ROLES, channels="y")
    X[0][:], y[:] = 0, "other"
    pd.testing.assert_frame_equal(table, before)


@pytest.mark.parametrize(
    ("table", "roles", "message"),
    [
        (TABLE.assign(age=[30, 40, nan, 40, 30]), {}, "'age' is constant within every case"),
        (TABLE.reset_index(), {}, "'index' has the name of row numbers"),
        (TABLE, {"time": None}, "'time' looks like the time"),
        (TABLE.assign(time_ms=TABLE["time"] * 20), {}, "'time_ms' looks like a second time"),
    ],
)
def test_guessed_channels_that_are_no_measurements_warn(table, roles, message):
    with pytest.warns(UserWarning, match=f"{message}.*channels=") as caught:
        X, _ = from_long(table, **{**ROLES, **roles})
    assert [warning.filename for warning in caught] == [__file__]
    assert len(X[0]) == 3
    named = [name for name in table if name not in ("case", "label")]
    assert len(read(table, **roles, channels=named)[0][0]) == len(named)


def test_a_channel_that_is_constant_in_some_cases_is_silent(recwarn):
    assert read(TABLE.assign(y=[0, 1, 0, 2, 0]))[0][0][1] == [0, 0, 0]
    assert not recwarn


@pytest.mark.parametrize("role", ["case", "time", "channels", "label", "groups"])
def test_an_absent_or_doubled_column_is_named(role):
    with pytest.raises(ValueError, match=f"{role} names the column 'sensor'.*'case', 'time', 'x'"):
        read(**{role: "sensor"})
    with pytest.raises(ValueError, match=f"2 columns labelled 'x', so {role} is ambiguous"):
        read(pd.concat([TABLE, TABLE["x"]], axis=1), **{role: "x"})


@pytest.mark.parametrize("role", ["case", "time", "label", "groups"])
@pytest.mark.parametrize(
    "values",
    [
        [1, 2, 1, nan, 1],
        ["1", "2", "1", None, "1"],
        pd.Categorical([1, 2, 1, None, 1]),
        pd.array([1, 2, 1, None, 1], dtype="Int64"),
        pd.to_datetime([1, 2, 1, None, 1]),
        arrow([1, 2, 1, nan, 1]),
    ],
)
def test_a_missing_key_is_named(role, values):
    with pytest.raises(ValueError, match=f"{role} column 'key' has a missing value in row 3"):
        read(TABLE.assign(key=values), **{role: "key"}, channels="x")


@pytest.mark.parametrize(
    ("table", "roles", "message"),
    [
        (TABLE.assign(time=[1, 2, 3, 2, 4]), {}, "'time' repeats the value 2 within .* case='a'"),
        (TABLE.assign(time=["1", "2", "3", "2.0", "4"]), {}, "repeats the value '2.*case='a'"),
        (TABLE.assign(time=["t10", "t2", "t1", "t1", "t2"]), {}, "'t10'.* no certain order"),
        (TABLE.assign(time=["1/2/2020", "2/1/2020"] * 2 + ["3/1/2020"]), {}, "no certain order"),
        (TABLE.assign(time=["1", "2", "3", "", "4"]), {}, "no certain order"),
        (TABLE.assign(time=[1, "2", 3, 4, 5]), {}, "no certain order"),
        (TABLE, {"label": "x"}, "label column 'x' changes within .*case='z': from 3 to 1 in row 2"),
        (TABLE, {"groups": "x"}, "groups column 'x' changes within the case case='z'"),
        (TABLE, {"label": None}, "Column 'label' of table holds text.*channels="),
        (TABLE.assign(day=DATES), {}, "Column 'day' of table holds dates.*channels="),
        (TABLE.astype({"x": "category"}), {"channels": "x"}, "Column 'x' of table is categorical"),
        (TABLE, {"case": ["case", "time"]}, "time='time' is also in case"),
        (TABLE, {"label": "x", "channels": ["x", "y"]}, "label='x' is also in channels"),
        (TABLE, {"case": []}, "case must name at least one column"),
        (TABLE, {"channels": ["x", "x"]}, "none twice"),
        (TABLE.drop(columns=["x", "y"]), {}, "no column left for the channels"),
        (TABLE.iloc[:0], {}, "table is empty"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(table, roles, message):
    with pytest.raises(ValueError, match=message):
        read(table, **roles)


@pytest.mark.parametrize(
    ("table", "roles", "message"),
    [
        ("readings.csv", {}, "got str.*read_csv"),
        (COLUMNS, {}, "got dict"),
        (pl.LazyFrame(COLUMNS), {}, "got LazyFrame.*collect"),
        (TABLE, {"label": TABLE["label"]}, "label must be the label of one column; got a Series"),
        (TABLE, {"case": TABLE["case"]}, "case must be the label of one column; got a Series"),
        (TABLE, {"channels": {"x", "y"}}, "no order"),
        (TABLE.assign(case=[[1]] * 5), {}, "case column 'case' must hold one plain value"),
    ],
)
def test_arguments_of_the_wrong_type_are_refused(table, roles, message):
    with pytest.raises(TypeError, match=message):
        read(table, **roles)


@pytest.mark.parametrize("kind", [int, str, object, "category", "Int64", "datetime64[ns]"])
def test_the_size_of_the_blocks_changes_nothing(kind, monkeypatch):
    monkeypatch.setattr(_times, "BLOCK", 2)
    table = TABLE.assign(case=[5, 3, 5, 3, 5]).astype({"case": kind, "time": kind})
    if kind == "category":
        table["time"] = table["time"].cat.as_ordered()
    assert read(table) == [SERIES, ["up", "down"]]
