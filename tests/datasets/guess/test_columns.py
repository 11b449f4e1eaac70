"""Columns beside the series, their order, and tables that have a row per time point."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

EXTRA = "subject,t0,t1,t2,label\np1,1.5,2.5,3.5,walk\n"
RNG = np.random.default_rng(0)
LONG = pd.DataFrame(
    {
        "trial_id": np.arange(60) // 20,
        "trial": np.arange(60) // 20,
        "key": np.arange(60) // 20,
        "reading": np.arange(60) % 20,
        "sample_id": np.arange(60) % 20,
        "uptime": np.cumsum(RNG.integers(9, 12, 60)),
        "stamp": pd.date_range("2024-01-01", periods=60, freq="s"),
        "class": np.repeat([1, 2, 1], 20),
        "target": np.sin(np.arange(60) / 5),
    }
    | {
        name: RNG.normal(size=60)
        for name in ["force", "torque", "x", "y", "z", "ax", "ay", "ch1", "ch2"]
    }
)


def long_table(names, frame=LONG):
    return frame[names.split()].to_csv(index=False)


def as_arff(names):
    kinds = {"class": "{1,2}", "stamp": 'date "yyyy-MM-dd HH:mm:ss"'}
    header = "".join(f"@attribute {name} {kinds.get(name, 'real')}\n" for name in names.split())
    return header + "@data\n" + long_table(names).partition("\n")[2]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (EXTRA, {}),
        ("t0,label,t1,subject,t2\n1.5,walk,2.5,p1,3.5\n", {}),
        ("t2,subject,t0,label,t1\n3.5,p1,1.5,walk,2.5\n", {}),
        ("subject,label,0,1,2\np1,walk,1.5,2.5,3.5\n", {}),
        ("t0,t1,t2,label,subject\n1.5,2.5,3.5,walk,\n", {}),
        (EXTRA.replace("p1", "2024-01-31"), {}),
        (EXTRA.replace("p1", '"Smith, J. 2.5"'), {}),
        (EXTRA.replace("label", "gait"), {"label_column": "gait"}),
        (EXTRA.replace(",", ";").replace(".", ","), {}),
    ],
)
def test_text_beside_numbered_values_is_skipped(load, doubted, text, options):
    warned = doubted(text, r"drop_columns=\['subject'\]", **options)
    for X, y in (warned, load(text, drop_columns=["subject"], **options)):
        assert (X.tolist(), y.tolist()) == ([[1.5, 2.5, 3.5]], ["walk"])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (EXTRA, {"drop_columns": "Subject"}),
        (EXTRA, {"drop_columns": 0}),
        (EXTRA, {"drop_columns": np.array([-5, 0]), "label_column": 4}),
        (EXTRA, {"drop_columns": pd.Index(["subject"])}),
        (EXTRA.replace("label", "gait"), {"drop_columns": iter([0])}),
        ("age,year,a,b,c,label\n41,2024,1.5,2.5,3.5,walk\n", {"drop_columns": ("age", 1)}),
        ("class,target,t0,t1,t2\nwalk,7,1.5,2.5,3.5\n", {"drop_columns": {"target"}}),
        ("p1,walk,1.5,2.5,3.5\n", {"drop_columns": [0]}),
        ("1.5,2.5,3.5,walk,p1\n", {"drop_columns": [-1], "label_column": -2}),
        ("walk,9,9,1.5,2.5,3.5\n", {"drop_columns": range(1, 3)}),
        ("# gait age a b c\nwalk 41 1.5 2.5 3.5\n", {"drop_columns": ["age"]}),
        ("label,0,1,2,3\nwalk,9,1.5,2.5,3.5\n", {"drop_columns": ["0"]}),
    ],
)
def test_drop_columns(load, text, options):
    X, y = load(text, **options)
    assert (X.tolist(), y.tolist()) == ([[1.5, 2.5, 3.5]], ["walk"])


def test_numbered_text_is_skipped_too(doubted):
    X, _ = doubted("note1,note2,label,t0,t1,t2\nok,,a,5,3,4\n,late,b,1,2,6\n", "'note1', 'note2'")
    assert X.tolist() == [[5, 3, 4], [1, 2, 6]]


def test_negative_positions_count_from_the_end_of_each_row(load):
    X, y = load("a,5,3,p1\nb,4,p2\n", drop_columns=[-1])
    assert_array_equal(X, [[5, 3], [4, np.nan]])
    assert y.tolist() == ["a", "b"]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (EXTRA.replace("p1", "7"), {}, r"drop_columns=\['subject'\]"),
        (EXTRA.replace("label", "gait"), {}, "'gait' is neither"),
        (EXTRA, {"drop_columns": ["age"]}, "drop_columns='age' is not among"),
        (EXTRA, {"drop_columns": [5]}, "drop_columns=5 is outside"),
        (EXTRA, {"drop_columns": [-1], "label_column": "label"}, "among drop_columns"),
        (EXTRA, {"drop_columns": range(5)}, "leaves no column"),
        (EXTRA, {"drop_columns": range(4)}, "no column is left"),
        ("a,5,3\n", {"drop_columns": [3]}, "drop_columns=3 is outside"),
        ("p1,a,5,3\n", {}, "drop_columns="),
    ],
)
def test_other_columns_are_refused(refused, text, options, cause):
    refused(text, 1, cause, **options)


@pytest.mark.parametrize("form", ["t{}", "V{}", "{}", "{}ms"])
def test_columns_sorted_as_text_are_put_in_order(load, form):
    frame = pd.DataFrame(RNG.normal(size=(3, 12)), columns=map(form.format, range(12)))
    X, _ = load(frame.assign(label=1).sort_index(axis=1).to_csv(index=False))
    assert_array_equal(X, frame)


@pytest.mark.parametrize("names", ["lag3,lag2,lag1,lag0", "h22,h23,h0,h1", "am1,am2,pm1,pm2"])
def test_other_orders_may_be_meant(load, names):
    assert load(f"label,{names}\na,5,3,4,1\n")[0].tolist() == [[5, 3, 4, 1]]


def test_shuffled_columns_are_doubted(doubted):
    X, _ = doubted("label,v2,v0,v3,v1\na,5,3,4,1\n", "'v0' comes after 'v2'")
    assert X.tolist() == [[5, 3, 4, 1]]


def test_the_smallest_long_tables(refused, doubted):
    text = "trial_id,reading,force,class\n1,0,0.5,a\n1,1,0.7,a\n2,0,0.1,b\n2,1,0.2,b\n"
    cause = "'reading' counts up within column 'trial_id'.*from_long"
    refused(text, 1, cause)
    refused(text.replace("0.1", "0.5").replace("0.2", "0.7"), 1, "counts up.*from_long")
    doubted(text.replace("2,0,", "2,2,").replace("2,1,", "2,3,"), cause)


@pytest.mark.parametrize("form", [long_table, as_arff])
@pytest.mark.parametrize(
    "names",
    [
        "trial_id reading force class",
        "class force reading trial",
        "key reading force",
        "trial uptime force torque reading",
        "trial_id reading ch1 ch2 class",
        "stamp ch1 ch2 class",
        "stamp force class",
        "x y z",
        "trial_id x y",
    ],
)
def test_a_row_per_time_point_is_refused(refused, form, names):
    refused(form(names), r"\d", "from_long", name="data.txt")


def test_cases_may_be_interleaved(refused):
    refused(long_table("trial reading force class", LONG.sort_values("reading")), 1, "from_long")


@pytest.mark.parametrize("form", [long_table, as_arff])
@pytest.mark.parametrize(
    "names",
    [
        "uptime force torque class",
        "trial_id sample_id force torque class",
        "ax ay class",
        "ch1 ch2 class",
        "force class",
        "force torque target",
    ],
)
def test_weaker_signs_give_a_warning(doubted, form, names):
    assert len(doubted(form(names), "from_long", name="data.txt")[0]) == len(LONG)


def test_a_long_table_with_no_header(load, doubted):
    text = long_table("trial reading force").partition("\n")[2]
    doubted(text, "column 1 counts up within column 0.*from_long.*label_column=")
    assert load(text, label_column=0)[0].shape == (60, 2)


@pytest.mark.parametrize("names", ["t0,t1,t2", "jan,feb,mar"])
def test_repeated_subjects_are_no_sign_beside_time_points(load, names):
    text = f"subject_id,{names},label\n1,0,5,3,a\n1,1,4,1,a\n2,0,7,2,b\n2,1,6,8,b\n"
    assert load(text)[0].shape == (4, 3)


def test_classes_that_count_within_a_subject_are_no_sign(load):
    assert load(long_table("trial_id force torque reading"), label_column=-1)[0].shape == (60, 2)


def test_y_may_be_a_label_beside_x(load):
    assert load(long_table("x y z"), label_column="y")[0].shape == (60, 2)
    assert load("x,z,y\n0.5,1.5,1\n0.2,1.1,0\n")[1].tolist() == [1, 0]


def test_dates_in_an_unnamed_index_warn_unless_the_columns_are_time_steps(load, doubted):
    rows = "2024-01-01,1.5,2.5\n2024-01-02,0.5,3.5\n"
    X, _ = doubted(f",north,south\n{rows}", r"holds times.*X\.T", label_column=None)
    assert X.tolist() == [[1.5, 2.5], [0.5, 3.5]]
    assert load(f",h0,h1\n{rows}", label_column=None)[0].tolist() == X.tolist()


def test_the_index_that_parquet_stores_is_an_identifier(load):
    X, y = load("label,t0,t1,__index_level_0__\na,1.5,2,0\nb,3,4,5\n")
    assert (X.tolist(), y.tolist()) == ([[1.5, 2], [3, 4]], ["a", "b"])


def test_a_rising_column_with_any_name_of_a_time_warns(doubted):
    rows = "".join(f"a,{n * n},{n % 3}.5\n" for n in range(12))
    X, _ = doubted(f"label,elapsed_time,force\n{rows}", "'elapsed_time' was read as part")
    assert X[3].tolist() == [9, 0.5]
