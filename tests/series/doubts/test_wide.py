"""A frame that is not wide gets a warning, and an ordinary wide frame none."""

import string

import numpy as np
import pandas as pd
import polars as pl
import pytest
from sklearn.pipeline import make_pipeline

from lbenhanced_sklearn import NearestNeighborsDTW
from lbenhanced_sklearn.distance import pairwise_dtw
from lbenhanced_sklearn.preprocessing import SeriesScaler
from tests.estimators import ESTIMATORS
from tests.preprocessing.samples import TRANSFORMERS

VALUES = np.random.default_rng(0).normal(size=(20, 26))
LONG = pd.DataFrame(
    {"case": np.repeat(range(4), 5), "time": np.tile(range(5), 4), "value": VALUES[:, 0]}
)


def named(*labels):
    return LONG.set_axis(labels, axis=1)


def wide(labels):
    return pd.DataFrame(VALUES[:, : len(labels)], columns=labels)


LONG_TABLES = {
    "plain": LONG,
    "tiny": LONG.iloc[[0, 1, 5, 6]],
    "shuffled": LONG.sample(frac=1, random_state=0),
    "polars": pl.DataFrame(LONG.to_dict("list")),
    "other names": named("trial_id", "reading", "force"),
    "camel case": named("SubjectID", "TimeStamp", "accX").iloc[::-1],
    "short names": named("id", "t", "x").iloc[::-1],
    "another language": named("essai", "temps", "valeur"),
    "interleaved": named("a", "b", "c").sort_values("b", kind="stable"),
    "no header": named(0, 1, 2),
    "uneven times": named("trial", "clock", "x").assign(clock=np.abs(VALUES[:, 1]).cumsum()),
    "numbered channels": LONG.drop(columns="value").join(wide([f"ch{i}" for i in range(9)])),
    "case in the index": LONG.set_index("case"),
    "time in the index": LONG.set_index("time"),
    "dates in the index": named("case", "x", "y").set_axis(pd.date_range("2020", periods=20))[::-1],
    "no time": LONG.drop(columns="time"),
    "one recording": wide(["x", "y", "z"]).assign(time_s=np.arange(20) / 50),
    "one indexed recording": wide(["x", "y", "z"]).rename_axis("time"),
}
WIDE_TABLES = {
    "no labels": pd.DataFrame(VALUES),
    "few columns": pd.DataFrame(VALUES[:, :3]),
    "letters": wide(list(string.ascii_lowercase)),
    "numbered": wide([f"t{i}" for i in range(12)]),
    "numbered times": wide([f"time_{i}" for i in range(12)]),
    "zero-padded": wide([f"step {i:02}" for i in range(12)]),
    "counting down": wide([f"lag{i}" for i in range(12, 0, -1)]),
    "dates": wide(pd.date_range("2020", periods=12)),
    "dates as text": wide(pd.date_range("2020", periods=12).astype(str)),
    "named steps": wide(["first_step", "second_step", "last_step"]),
    "a day per row": wide(["morning", "noon", "night"]).rename_axis("date"),
    "a start per row": wide(["t0", "t1", "t2"]).rename_axis("timestamp"),
    "repeated subjects": wide(["t0", "t1", "t2"]).assign(subject_id=LONG["case"]),
    "trials of subjects": named("subject", "trial", "t0").assign(t1=1.0, t2=2.0),
    "subjects in the index": wide(["mon", "tue"]).set_axis(LONG["case"].rename("subject")),
    "all from zero": wide(list("abcd")).cumsum().abs().assign(a=0, b=np.arange(20)),
    "a truth table": pd.DataFrame([[0, 0, 1], [0, 1, 1], [1, 0, 0], [1, 1, 0]]),
    "duplicate labels": wide(["a", "a", "b"]),
}


@pytest.mark.parametrize("X", LONG_TABLES.values(), ids=LONG_TABLES)
def test_a_row_per_time_point_warns_and_is_read_as_wide(X):
    with pytest.warns(UserWarning, match=r"row per time point.*datasets\.from_long") as caught:
        distances = pairwise_dtw(X, X)
    assert [warning.filename for warning in caught] == [__file__]
    np.testing.assert_array_equal(distances, pairwise_dtw(X.to_numpy()))


@pytest.mark.parametrize("X", WIDE_TABLES.values(), ids=WIDE_TABLES)
def test_wide_frames_are_silent(X, recwarn):
    assert len(pairwise_dtw(X)) == len(X)
    assert not recwarn


def test_small_whole_numbers_are_not_taken_for_keys(recwarn):
    rng = np.random.default_rng(0)
    for _ in range(150):
        values = rng.integers(rng.integers(2, 6), size=(rng.integers(2, 30), rng.integers(2, 6)))
        frame = pd.DataFrame(values).sort_values([0, 1])
        pairwise_dtw(frame, frame.rename(columns=dict(enumerate("abcde"))))
    assert not recwarn


@pytest.mark.parametrize("estimator", [*ESTIMATORS, *TRANSFORMERS])
def test_fit_names_the_columns_and_queries_do_not_repeat_it(estimator):
    with pytest.warns(UserWarning, match=r"from_long\(X, case='case', time='time'\)"):
        model = estimator().fit(LONG, np.arange(20) % 2)
    query = model.kneighbors if hasattr(model, "kneighbors") else model.transform
    assert len(query(LONG)[0]) in (3, 20)


@pytest.mark.filterwarnings("ignore:X has feature names")
def test_long_queries_warn():
    model = make_pipeline(SeriesScaler(), NearestNeighborsDTW(1)).fit([[0, 1], [1, 2, 0]])
    with pytest.warns(UserWarning, match="from_long"):
        model[0].transform(LONG)


@pytest.mark.parametrize(
    "X",
    [
        LONG.assign(case=LONG["case"].astype(str)),
        LONG.assign(case=LONG["case"].astype("category")),
        LONG.assign(time=pd.to_datetime(LONG["time"])),
        LONG.assign(label="walk"),
        LONG.assign(subject=0).set_index(["subject", "case", "time"]),
        LONG.assign(subject=0).set_index(["subject", "case"]),
    ],
)
def test_a_long_table_that_is_refused_points_to_from_long(X):
    with pytest.raises(ValueError, match="from_long"):
        pairwise_dtw(X)


def test_a_missing_label_beside_a_key_warns():
    with pytest.warns(UserWarning, match="Column 1 of X has a missing label"):
        pairwise_dtw(wide(pd.Index(["a", pd.NA, "case"], dtype=object)))


def test_columns_that_a_pivot_left_out_of_order_warn():
    rows = pd.DataFrame({"case": 0, "time": np.arange(12.0), "value": np.arange(12.0)})
    as_text = rows.assign(time=[f"t{step}" for step in range(12)])
    unlabelled = rows.assign(time=rows["time"].replace(5, np.nan))
    for table, message in [(as_text, "'t11' before 't2'"), (unlabelled, "has a missing label")]:
        with pytest.warns(UserWarning, match=message):
            pairwise_dtw(table.pivot(index="case", columns="time", values="value"))
