"""Series and data frames, which have a row for each time point."""

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pytest
from pandas.testing import assert_frame_equal

from lbenhanced_sklearn import AxisOrderWarning
from lbenhanced_sklearn.subsequence import find_matches
from tests.subsequence.samples import both_searches, draw

STEPS = np.arange(700)
TIMES = pd.date_range("2025-03-29 20:00", periods=700, freq="min")
INDEXES = {
    "range": pd.RangeIndex(100, 1500, 2),
    "dates": TIMES,
    "zone": pd.date_range("2025-03-29 20:00", periods=700, freq="min", tz="Europe/Paris"),
    "periods": TIMES.to_period(),
    "durations": TIMES - TIMES[0],
    "duplicates": TIMES.floor("h"),
    "repeated": pd.Index(STEPS % 100),
    "text": pd.Index([f"t{step}" for step in STEPS]),
    "objects": pd.Index(list(TIMES), dtype=object),
    "categories": pd.CategoricalIndex(STEPS // 50),
    "intervals": pd.interval_range(0, 700),
    "levels": pd.MultiIndex.from_product([["one"], TIMES]),
}


@pytest.fixture
def frames():
    return [pd.DataFrame(own.T, columns=["a", "b"]) for own in draw([2])]


@both_searches
@pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
def test_labels_are_those_of_the_first_and_last_points(find, index):
    query, values = draw()
    values[-12:] = query + 1e-3
    recording = pd.Series(values, index)
    found = find(pd.Series(query, index[:12]), recording, n_matches=5)
    assert_frame_equal(found.iloc[:, :3], find(query, values, n_matches=5))
    assert found.columns[3:].tolist() == ["start_label", "end_label"]
    assert found.start_label.tolist() == [index[start] for start in found.start]
    assert found.end_label.tolist() == [index[stop - 1] for stop in found.stop]
    assert found.start_label.dtype == found.end_label.dtype == index.dtype
    assert_frame_equal(find(query, recording.to_frame(), n_matches=5), found)
    assert_frame_equal(find(query, recording, max_distance=0), found.iloc[:0])


@both_searches
def test_columns_are_channels_and_stay_untouched(find, frames):
    expected = find(*draw([2]), n_matches=5)
    copies = [own.copy() for own in frames]
    query, recording = frames
    twins = [own.set_axis(["a", "a"], axis=1) for own in frames]
    for given in (frames, twins, (query.to_numpy().T, recording)):
        assert_frame_equal(find(*given, n_matches=5).iloc[:, :3], expected)
    assert_frame_equal(find(query, recording.to_numpy().T, n_matches=5), expected)
    for own, copy in zip(frames, copies, strict=True):
        assert_frame_equal(own, copy)


@pytest.mark.parametrize(
    "dtype", ["Int16", "UInt8", "Float32", "boolean", "int64[pyarrow]", "Sparse[float]", object]
)
def test_a_missing_value_of_any_dtype_is_a_gap(frames, dtype):
    query, recording = (own % 2 for own in frames)
    recording.iloc[40::50, 0] = np.nan
    found = find_matches(query.astype(dtype), recording.astype({"a": dtype}), n_matches=50)
    assert_frame_equal(found, find_matches(query, recording, n_matches=50))


@pytest.mark.parametrize("name", ["query", "recording"])
@pytest.mark.parametrize(
    ("values", "words"),
    [
        (STEPS.astype(str), "holds text"),
        (TIMES, "holds dates"),
        (INDEXES["zone"], "holds dates"),
        (INDEXES["durations"], "holds dates or durations"),
        (pd.Categorical(STEPS % 3), "is categorical"),
        (STEPS * 1j, "holds complex"),
    ],
)
def test_a_column_of_something_else_is_refused_by_name(frames, name, values, words):
    given = dict(zip(["query", "recording"], frames, strict=True))
    given[name]["b"] = values[: len(given[name])]
    with pytest.raises(ValueError, match=f"Column 'b' of {name} {words}"):
        find_matches(**given)
    with pytest.raises(ValueError, match=f"{name} {words}"):
        find_matches(**{key: own["b"] for key, own in given.items()})


def test_dates_in_polars_are_not_read_as_numbers():
    recording = pl.DataFrame({"when": TIMES.to_numpy(), "a": STEPS})
    with pytest.raises(ValueError, match="Column 'when' of recording holds dates"):
        find_matches(draw([2])[0], recording)
    with pytest.raises(ValueError, match="recording holds dates"):
        find_matches(draw()[0], recording["when"])


def test_a_bad_value_is_placed_by_its_column(frames):
    query, recording = frames
    recording.loc[600, "b"] = np.inf
    with pytest.raises(ValueError, match=r"infinity.* time step 600 of channel 'b'"):
        find_matches(query, recording)
    query.loc[3, "a"] = np.nan
    with pytest.raises(ValueError, match="query contains NaN at time step 3 of channel 'a'"):
        find_matches(query, recording)


@both_searches
@pytest.mark.parametrize("columns", [["b", "a"], ["a"], ["a", "c"], ["a", "b", "c"]])
def test_the_querys_columns_must_match(find, frames, columns):
    query, recording = frames
    with pytest.raises(ValueError, match=r"but recording has \['a', 'b'\]\. They must match"):
        find(query.assign(c=1)[columns], recording)


def test_frames_with_nothing_in_them(frames):
    query, recording = frames
    for given, message in [
        ((query[[]], recording), "query has no columns"),
        ((query, recording[[]]), "recording has no columns"),
        ((query[:0], recording), "query is empty"),
        ((query, recording[:0]), "recording is empty"),
    ]:
        with pytest.raises(ValueError, match=message):
            find_matches(*given)


def test_lazy_frames_are_refused(frames):
    query, recording = frames
    lazy = dd.from_pandas(recording, npartitions=2)
    for given in (lazy, lazy["a"], pl.DataFrame({"a": STEPS}).lazy()):
        with pytest.raises(TypeError, match=r"recording .* does not hold its values"):
            find_matches(query, given)


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (TIMES[::-1], "not in rising order"),
        (TIMES.where(STEPS != 5), "times that are missing"),
        (INDEXES["periods"][::-1], "not in rising order"),
        (INDEXES["levels"][::-1], "not in rising order"),
        (pd.Index(-STEPS / 10, name="time_s"), "not in rising order"),
        (pd.MultiIndex.from_product([["one", "two"], TIMES[:350]]), "search each alone"),
        (pd.MultiIndex.from_product([[0], [1, 2], TIMES[:350]]), "search each alone"),
    ],
)
def test_rows_that_may_not_be_one_run_are_read_as_stored_with_a_warning(index, message):
    query, values = draw()
    with pytest.warns(UserWarning, match=f"recording .*{message}") as caught:
        found = find_matches(query, pd.Series(values, index))
    assert [warning.filename for warning in caught] == [__file__]
    assert_frame_equal(found.iloc[:, :3], find_matches(query, values))
    assert found.start_label[0] == index[found.start[0]]


def test_a_time_column_of_numbers_gets_a_warning_if_it_rises(frames):
    recording = frames[1].rename(columns={"b": "time_s"})
    assert find_matches(recording[30:50], recording).start[0] == 30
    recording["time_s"] = STEPS / 50
    with pytest.warns(UserWarning, match="'time_s' of recording looks like the time"):
        find_matches(recording[30:50], recording)


def test_a_frame_with_time_along_its_columns_gets_a_warning(frames):
    wide = frames[1].T
    with pytest.warns(AxisOrderWarning, match=r"2 row\(s\) and 700 columns"):
        find_matches(wide[:1], wide)
