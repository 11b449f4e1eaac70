import gzip

import numpy as np
import pandas as pd
import pytest
from numpy import nan
from numpy.testing import assert_array_equal

from lbenhanced_sklearn.datasets import load_series
from tests.datasets.samples import AS_SAVED, CLEAN, NAMED, X_CLEAN


@pytest.mark.parametrize("form", AS_SAVED)
def test_a_file_as_saved_equals_the_clean_one(load, form):
    X, y = load(AS_SAVED[form])
    assert_array_equal(X, np.array(X_CLEAN), strict=True)
    assert_array_equal(y, np.array([1, 2, 1], np.int64), strict=True)
    assert X.flags.c_contiguous


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("position", [0, 4])
@pytest.mark.parametrize("style", [{}, {"sep": ";", "decimal": ","}, {"sep": "\t"}])
def test_what_pandas_writes_comes_back_exactly(load, index, position, style):
    rng = np.random.default_rng(0)
    values = rng.normal(size=(50, 4)) * 10.0 ** rng.integers(-300, 300, (50, 4))
    values[3, 1] = values[4, 3] = nan
    labels = rng.choice(["a b", "c,d", "e;f"], 50)
    frame = pd.DataFrame(values, index=rng.permutation(50))
    frame.insert(position, "label", labels)
    X, y = load(frame.to_csv(index=index, **style))
    assert_array_equal(X, values)
    assert_array_equal(y, labels)


@pytest.mark.parametrize("gap", ["", "NaN", "nan", "?", "NA", "#N/A", "null"])
@pytest.mark.parametrize("separator", ",\t;")
def test_gaps_and_short_rows_are_nan(load, gap, separator):
    X, y = load(f"1,5,{gap},3\n2,4\n1,{gap},6\n".replace(",", separator))
    assert_array_equal(X, [[5, nan, 3], [4, nan, nan], [nan, 6, nan]])
    assert y.tolist() == [1, 2, 1]


@pytest.mark.parametrize(
    ("text", "options", "X", "y"),
    [
        ("0.5,2\n3,4\n", {"label_column": None}, [[0.5, 2], [3, 4]], None),
        ("0.5\n3\n", {"label_column": None}, [[0.5], [3]], None),
        (",0,1\n0,5,6\n1,7,8\n", {"label_column": None}, [[5, 6], [7, 8]], None),
        ("label,t0\n,5\n,7\n", {}, [[5], [7]], None),
        ("0.5,2\n3,4\n", {"label_column": 0}, [[2], [4]], [0.5, 3]),
        ("5,a,6\n7,b,8\n", {"label_column": np.int64(1)}, [[5, 6], [7, 8]], ["a", "b"]),
        ("5,3,a\n7,b\n", {"label_column": -1}, [[5, 3], [7, nan]], ["a", "b"]),
        ("p,Kind,q\n5,1,6\n", {"label_column": "kind"}, [[5, 6]], [1]),
        ("kind,3,1\n1,5,6\n", {"label_column": "kind"}, [[5, 6]], [1]),
        ("0,1,2\n1,5,6\n", {"header": True, "label_column": 0}, [[5, 6]], [1]),
        ("0,1,2\n1,5,6\n", {"header": False}, [[1, 2], [5, 6]], [0, 1]),
        ("Gaits, indoors\n1,5,6\n", {"header": False}, [[5, 6]], [1]),
        ("a,1,2,3\nb,4,5,6\n", {}, [[1, 2, 3], [4, 5, 6]], ["a", "b"]),
        ("y,1,5\nn,4,3\n", {}, [[1, 5], [4, 3]], ["y", "n"]),
        ("target,1,5\ntarget,4,3\n", {}, [[1, 5], [4, 3]], ["target", "target"]),
        ("class 1\t5\nclass 2\t6\n", {}, [[5], [6]], ["class 1", "class 2"]),
        ('"a b" 5 3\n"c" 6 1\n', {}, [[5, 3], [6, 1]], ["a b", "c"]),
        ("label,lag2,lag1\n1,5,6\n", {}, [[5, 6]], [1]),
        ("1;1,234;5\n", {"decimal": ","}, [[1.234, 5]], [1]),
        ("1;1,234;5\n", {"decimal": "."}, [[1234, 5]], [1]),
        ("1;1.234,5;5\n", {"decimal": ","}, [[1234.5, 5]], [1]),
        ("1;1\xa0234,5;5 000\n2;3;4\n", {"decimal": ","}, [[1234.5, 5000], [3, 4]], [1, 2]),
        ("0,5;1;5\n", {"label_column": 0}, [[1, 5]], [0.5]),
        ("été,1,5\n".encode("cp1252"), {"encoding": "cp1252"}, [[1, 5]], ["été"]),
        ("été,1,5\n".encode("utf-16"), {"encoding": "cp1252"}, [[1, 5]], ["été"]),
    ],
)
def test_layouts_and_options(load, text, options, X, y):
    found_X, found_y = load(text, **options)
    assert_array_equal(found_X, X)
    assert (found_y if y is None else found_y.tolist()) == y


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "empty"),
        ("label,t0\n", 1, "no rows of numbers"),
        # The bytes name the test, which every process of pytest-xdist must call the same.
        (gzip.compress(b"1,2\n", mtime=0), 1, "gzip"),
        (b"1,2\n1,\x003\n", 2, "NUL"),
        (CLEAN.encode("utf-16")[:-1], 3, "not valid utf-16"),
        (CLEAN + "\n2,4,x,1\n", 5, "value 2, 'x'"),
        (CLEAN + "2,4,1_0,1\n", 4, "'1_0'"),
        (CLEAN + "2,4,inf,1\n", 4, "finite"),
        (CLEAN + "2,4,1e999,1\n", 4, "finite"),
        ("1\t2\t3\n1\t1 234\t5\n", 2, "'1 234'.*decimal="),
        ("a,x,2\nb,1,3\n", 1, "'x'"),
        ("a,#DIV/0!,#DIV/0!\nb,1,3\n", 1, "DIV"),
        ("a,x,z\na,1,3\n", 1, "no series"),
        ("a,,\na,1,3\n", 1, "no series"),
        (CLEAN + "2\n", 4, "no values"),
        (CLEAN + ",1,2,3\n", 4, "label is missing"),
        (",1,5,3\n,2,4,1\n", 1, "label is missing"),
        (CLEAN + '"2,1,2,3\n1,2,3,4\n', 4, "not closed"),
        (CLEAN + "2,0.5,0.", 4, "cut short"),
        (CLEAN + "Total,9,2,5\n", 4, "summary"),
        (CLEAN + "Rows,3\n", 4, "occurs once"),
        ("Rate,100\n\na,1,5,3\nb,4,2,3\n", 1, "series or a heading"),
        ("label,0,1\na,4,3\nlabel,0,1\nb,4,3\n", 3, "header is repeated"),
        ("2 4 1 7\n" + CLEAN, 1, "another separator"),
        ("a,x,2\n\nb,1,3\n", 1, "'x'"),
        ("0,1,2,3\n" + CLEAN, 1, "header=True"),
        ("gait,1,2,3\na,5,3,4\nb,1,0,2\n", 1, "header=True"),
        ("label,t0,t1\n1,1,5,2,5\n", 2, "5 cells, but the header has 3"),
        ("kind,a,b\nx,1,5,2,5\n", 2, "5 cells, but the header has 3"),
        ("1;5;6\n2;1,234;5\n", 2, "decimals or thousands"),
        ("1;5;6\n2;1.234;5\n", 2, "decimals or thousands"),
        ("1;0,5;6\n2;1.5;5\n", 2, "both points and commas"),
        ("1,2,3\n0.5,2,1\n", 2, "regression target or a value"),
        ("5,3,a\n7,1,b\n", 1, "label_column="),
        ("1,0.5\n2,0.7\n3,0.1\n", 1, "counts the rows"),
        ("t0,t1\n1,2\n", 1, "labels or values"),
        ("Jan,Feb,Mar\n1,2,3\n", 1, "labels or values"),
        ("Rate,100\na,5,3\nb,1,0\n", 1, "a note"),
        ("a,5,3\nb,1,0\nRows,2\n", 3, "a note"),
        ("1 5\t3\n", 1, "mixed separators"),
        ("id,t0,t1\n1,2,3\n2,4,1\n", 1, "labels or name the rows"),
        ("class,target,t0\n1,2,3\n", 1, "could be the label"),
        ("label,t0,t1,weight\n1,2,3,70\n", 1, "'weight'"),
        ("id,time,value,label\n1,0,0.5,a\n", 1, "'time' holds times"),
        ("Date,Sales\n2024-01,5\n", 1, "holds times"),
        ("month12,month1,label\n5,6,a\n", 1, "order of time"),
        ("label,t0,t1,t0,t1\na,5,6,1,2\n", 1, "order of time"),
    ],
)
def test_broken_or_ambiguous_files_are_refused(refused, text, line, cause):
    refused(text, line, cause)


@pytest.mark.parametrize(
    ("text", "options", "line", "cause"),
    [
        (NAMED, {"label_column": "gait"}, 1, "not among the columns 'label'"),
        (NAMED, {"label_column": 4}, 1, "outside the 4 columns"),
        (CLEAN, {"label_column": -5}, 1, "outside the 4 columns"),
        ("5,3,1\n7,2,\n", {"label_column": -1}, 2, "label is missing"),
        (NAMED, {"header": False}, 1, "'t0'"),
        ("1;1.5\n", {"decimal": ","}, 1, "',' as its decimal mark"),
        ("1,2\né,3\n".encode("cp1252"), {"encoding": "utf-8"}, 2, "not valid utf-8"),
    ],
)
def test_options_that_contradict_the_file_are_refused(refused, text, options, line, cause):
    refused(text, line, cause, **options)


def test_absurd_padding_is_refused_before_allocating(refused):
    refused("1,2\n" * 3000 + "1" + ",2" * 100_000 + "\n", 3001, "GiB")


@pytest.mark.parametrize(
    "options",
    [
        {"label_column": 1.5},
        {"label_column": True},
        {"label_column": "gait", "header": False},
        {"label_dtype": "text"},
        {"header": 0},
        {"decimal": ";"},
        {"encoding": "no such"},
        {"encoding": "hex"},
        {"drop_columns": [1.5]},
        {"drop_columns": None},
        {"drop_columns": [True, False]},
        {"drop_columns": ["id"], "header": False},
    ],
)
def test_bad_options_are_named(load, options):
    with pytest.raises(ValueError, match=f"^{next(iter(options))}"):
        load(CLEAN, **options)


def test_bad_paths(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        load_series(tmp_path / "absent.tsv")
    with pytest.raises(TypeError, match="path must be"):
        load_series(0)
