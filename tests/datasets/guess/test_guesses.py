"""Ordinary tables that a rule of thumb matches by accident, and their twins that it fits."""

import io

import numpy as np
import pandas as pd
import pytest
from numpy import nan
from numpy.testing import assert_array_equal

RNG = np.random.default_rng(0)
BYTES = RNG.integers(0, 256, (600, 8))
CLASSES = np.arange(600) % 3
FRACTIONS = RNG.normal(size=(30, 5))
Y = CLASSES[:30]


def saved(*columns, fmt="%.17g", **options):
    file = io.StringIO()
    np.savetxt(file, np.column_stack(columns), fmt=fmt, **options)
    return file.getvalue()


def table(header, *columns):
    rows = zip(*columns, strict=True)
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


A, B = FRACTIONS[:, 0].round(3), FRACTIONS[:, 1].round(3)
GAITS = np.array(["walk", "run", "sit"])[Y]
SUBJECTS = np.arange(30) // 10
IMAGES = np.pad(BYTES[:30], ((0, 0), (2, 2)))


@pytest.mark.parametrize(
    ("text", "other", "options", "X", "y"),
    [
        (saved(BYTES, CLASSES), "label_column=-1", {"label_column": -1}, BYTES, CLASSES),
        (saved(BYTES[:9], Y[:9]), "label_column=-1", {"label_column": -1}, BYTES[:9], Y[:9]),
        (saved(IMAGES, Y), "label_column=-1", {"label_column": -1}, IMAGES, Y),
        (saved(BYTES[:30], A), "label_column=-1", {"label_column": -1}, BYTES[:30], A),
        (saved(BYTES), "label_column=None", {"label_column": None}, BYTES, None),
        (saved(BYTES[:30]), "label_column=None", {"label_column": None}, BYTES[:30], None),
        (
            saved(SUBJECTS, FRACTIONS, Y),
            "label_column=-1",
            {"label_column": -1, "drop_columns": [0]},
            FRACTIONS,
            Y,
        ),
        (saved(range(30), Y, FRACTIONS), "label_column=1", {"drop_columns": [0]}, FRACTIONS, Y),
        (
            pd.DataFrame(FRACTIONS[:8]).to_csv(header=False),
            r"drop_columns=\[0\]",
            {"label_column": None, "drop_columns": [0]},
            FRACTIONS[:8],
            None,
        ),
    ],
    ids=[
        "bytes",
        "few",
        "images",
        "targets",
        "none",
        "few, none",
        "subjects",
        "index, label",
        "index",
    ],
)
def test_evidence_against_the_first_column(load, doubted, text, other, options, X, y):
    found = doubted(text, f"label_column=0 .*{other}")
    assert_array_equal(load(text, label_column=0)[1], found[1])
    found = load(text, **options)
    assert_array_equal(found[0], X)
    assert_array_equal(found[1], y)


@pytest.mark.parametrize(
    ("X", "y"),
    [
        (BYTES, CLASSES),
        (BYTES, np.arange(600) % 60),
        (BYTES % 2, CLASSES),
        (BYTES % 2, np.arange(600) % 10),
        (BYTES, np.ones(600)),
        (IMAGES, Y),
        (FRACTIONS[:18], np.arange(1, 19)),
        (np.arange(60).reshape(10, 6), Y[:10]),
        (np.column_stack([np.zeros(30), FRACTIONS, np.ones(30)]), Y),
    ],
)
def test_labels_in_the_first_column_need_no_word(load, X, y):
    found = load(saved(y, X))
    assert_array_equal(found[0], X)
    assert_array_equal(found[1], y)


@pytest.mark.parametrize(
    ("text", "cause", "label"),
    [
        (table("subject_id,t0,t1,gait_id", SUBJECTS, A, B, Y), "'gait_id'", "subject_id"),
        (table("subject,t0,t1,gait_id", SUBJECTS, A, B, Y), "'gait_id'", "subject"),
        (table("value,value.1,value.2", A + B, A, B), "could be a value", "value"),
        (table("t0,t1,total", A, B, A + B), "could be a value", "total"),
        (table("row,t0,t1", range(30), A, B), "count the rows", "row"),
        (table("Nummer,t0,t1", range(1, 31), A, B), "an index", "Nummer"),
        (table(",t0,t1", np.arange(30) % 15, A, B), "count the rows", 0),
        (table("name,a,b,c,gait", [f"p{n}" for n in range(30)], A, B, A, Y), "'gait'", "name"),
        ("10:00:00,5,3\n10:00:01,4,1\n10:00:02,7,2\n", "holds times.*from_long", 0),
        ("# time ax ay\n0 5 3\n20 4 1\n", "comment.*header=True", 0),
        ("# t0 t1 t2\n7 5 3\n2 4 1\n", "comment.*header=True", 0),
    ],
)
def test_evidence_against_a_guess_under_a_header(load, doubted, text, cause, label):
    X, y = doubted(text, cause)
    found = load(text, label_column=label)
    assert_array_equal(found[0], X)
    assert_array_equal(found[1], y)


@pytest.mark.parametrize(
    "text",
    [
        table("t0,t1,gait_id", A, B, Y),
        table("id,gait_id,t0,t1", range(30), Y, A, B),
        table("gait_id,t0,t1,subject_id", Y, A, B, SUBJECTS),
        table("gait,t0,t1,subject_id", Y, A, B, SUBJECTS),
        table("subject_id,trial_id,t0,t1,label", SUBJECTS, np.arange(30) % 10, A, B, Y),
        table("Unnamed: 0.1,Unnamed: 0,t0,t1,label", range(30), range(30), A, B, Y),
        table(",,t0,t1,label", SUBJECTS, range(30), A, B, Y),
        table("jan,feb,y", A, B, Y),
        saved(A, B, Y, header="t0 t1 gait"),
        saved(A, B, Y, header="t0,t1,label"),
        saved(A, B, Y, header="t0 t1 label", delimiter=","),
        saved(A, B, Y, header="Gaits\nt0 t1 label\nmV mV none", footer="3 4 5"),
        saved(A, B, Y, header="t0,t1,label", delimiter=",", comments="#"),
        saved(Y, A, B, header="first column: label"),
        saved(Y, A, B, header="sorted by class"),
        saved(Y, A, B, header="sorted by class", comments=""),
        saved(Y, A, B, header="time series data"),
        saved(Y, A, B, header="seed 3 4"),
        saved(Y, A, B, header="my gait class"),
        saved(A, B, Y, header="in out label"),
    ],
    ids=lambda text: text.partition("\n")[0],
)
def test_names_decide_where_they_are_evidence(load, text):
    X, y = load(text)
    assert_array_equal(X, np.column_stack([A, B]))
    assert_array_equal(y, Y)


@pytest.mark.parametrize("options", [{"header": True, "label_column": -1}, {"label_column": "c"}])
def test_a_commented_header_costs_no_row(load, options):
    X, y = load(saved(A, B, Y, header="a b c"), **options)
    assert_array_equal(X, np.column_stack([A, B]))
    assert_array_equal(y, Y)


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("1,2,3,4,5,6", {}),
        ("0,0,1,2,3,4", {}),
        ("0,1,2,3,4,0", {"label_column": -1}),
        ("400,402.5,405,407.5,410,412.5", {"label_column": None}),
        (",1,2,3,4,5", {"label_column": None}),
    ],
)
def test_a_row_that_could_number_the_columns(load, doubted, header, options):
    text = f"{header}\n" + saved(Y, FRACTIONS[:, :4], Y[::-1], delimiter=",")
    text = text if options else f"{header}\n" + saved(Y, FRACTIONS, delimiter=",")
    assert len(doubted(text, "header=False .*header=True", **options)[0]) == 31
    assert len(load(text, header=False, **options)[0]) == 31
    assert len(load(text, header=True, **{"label_column": 0, **options})[0]) == 30


@pytest.mark.parametrize(
    ("text", "cause", "options"),
    [
        ("label,iq,id\na,0.5,1.5\nb,0.2,1.1\n", "'id' was dropped", {"drop_columns": "id"}),
        ("a,5,3\nNaN,4,1\nb,2,6\n", "'NaN' was read as a class", {"label_dtype": str}),
        ("a,5,3\nb,4,1\na,2,6\nAll,11,10\n", "'All' .* sum or mean", {"label_dtype": str}),
        ("a,5,3\nb,4,1\na,2,6\nmean,3.67,3.33\nstd,1.5,2.5\n", "'mean'", {"label_dtype": str}),
        ("a\t1.250\t980\nb\t2.113\t1.004\n", "separate thousands", {"decimal": "."}),
        ("label,a,b,subject\nu,5,3,1\n", "'subject' was read as part", {"drop_columns": [3]}),
        ("label,a0,a1,b0,b1\nu,5,3,1,2\n", "different channels", {"drop_columns": [3, 4]}),
    ],
)
def test_an_option_settles_a_doubt(load, doubted, text, cause, options):
    assert len(doubted(text, cause)[0]) == len(load(text, **options)[0])


def test_a_word_and_a_count_above_classes_that_recur(load, doubted):
    text = table("gait,0,1", GAITS, A, B)
    doubted(text, "header=True")
    assert_array_equal(load(text, header=True)[1], GAITS)


def test_an_index_beside_a_chosen_label(load, doubted):
    text = pd.DataFrame({"gait": GAITS, "a": A, "b": B}).to_csv(header=False)
    doubted(text, r"column 0 counts up.*drop_columns=\[0\]", label_column=1)
    assert_array_equal(load(text, label_column=1, drop_columns=[0])[0], np.column_stack([A, B]))


@pytest.mark.parametrize("text", ["a,5,3\n% fat,4,1\n", "a 5 3\n# 4 1\n"])
def test_a_comment_that_could_be_a_series(doubted, text):
    assert doubted(text, "line 2: .* skipped as a comment")[1].tolist() == ["a"]


def test_a_row_that_is_commented_out(load):
    assert load("a,5,3\n# a,4,1\n")[1].tolist() == ["a"]


def test_a_rare_class_called_average(load, refused):
    text = "good,5,3\ngood,4,1\naverage,2,6\n"
    refused(text, 3, "label_dtype=str")
    assert load(text, label_dtype=str)[1].tolist() == ["good", "good", "average"]


def test_gaps_between_single_spaces_keep_their_place(load):
    frame = pd.DataFrame([["a", 1.5, nan, 3], ["b", 4, 2, 6], ["a", nan, 8, nan]])
    X, _ = load(frame.to_csv(sep=" ", header=False, index=False))
    assert_array_equal(X, frame.iloc[:, 1:])


def test_spaces_that_align_short_rows_are_no_gaps(load):
    assert_array_equal(load("1 10 25\n2  5\n")[0], [[10, 25], [5, nan]])


def test_unknown_labels_under_a_name_are_none(load):
    assert load("label,t0,t1\n?,5,3\n?,4,1\n")[1] is None
