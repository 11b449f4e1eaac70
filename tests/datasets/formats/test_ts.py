import pytest
from numpy import nan
from numpy.testing import assert_array_equal

from tests.datasets.samples import TIMED, TS


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (TS, "data.ts"),
        (TS, "data.ts.txt"),
        (TS.replace("\n", "\r\n\r\n"), "DATA.TS"),
        (TS.replace("classLabel true", "CLASSLABEL\tTrue").replace("@data", "@DATA"), "a.ts"),
        (TS.replace(",", " , ").replace(":", " : ").replace("?", "NaN"), "data.ts"),
        (TS.encode("utf-16"), "data.ts"),
        (TS.replace("Two", "Zwölf").encode("cp1252"), "data.ts"),
        ("@problemName Other\n@source unknown\n" + TS, "data.ts"),
    ],
)
def test_channels_gaps_and_unequal_lengths(load, content, name):
    X, y = load(content, name)
    assert_array_equal(X, [[[1.5, -2, 3], [4, nan, 6]], [[7, 8, nan], [9, nan, nan]]])
    assert y.tolist() == ["Walk", "run"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("@classLabel false\n@data\n1,2\n3,4\n", {}),
        ("@data\n1,2\n3,4\n", {}),
        ("@classLabel true a b\n@data\n1,2:?\n3,4:?\n", {}),
        ("@classLabel true a b\n@data\n1,2:a\n3,4:?\n", {"label_column": None}),
    ],
)
def test_no_labels(load, text, options):
    X, y = load(text, "data.ts", **options)
    assert X.tolist() == [[1, 2], [3, 4]]
    assert y is None


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("(0,5),(1,?),(7,6)", [5, nan, 6]),
        ("(10,6), (9,5)", [5, 6]),
        ("(0.5,6),(0.25,5)", [5, 6]),
        ("(1700000000000000001,6),(1700000000000000000,5)", [5, 6]),
        ("(2024-01-01 10:00:00,6),(2024-01-01 09:00:00,5)", [5, 6]),
        ("(2024-01-01T09:00:00+00:00,6),(2024-01-01T10:00:00+02:00,5)", [5, 6]),
        ("(02/01/2024,5),(01/02/2024,6)", [5, 6]),
        ("(0,1),(2,3):(1,5),(2,6)", [[1, nan, 3], [nan, 5, 6]]),
        ("(0,1),(2,3):", [[1, 3], [nan, nan]]),
    ],
)
def test_timestamps_order_and_align_the_values(load, line, expected):
    assert_array_equal(load(TIMED + line, "data.ts")[0], [expected])


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (TS + "1,2:run\n", 11, r"1 channel\(s\), but @dimensions says 2"),
        ("@data\n1,2:3,4\n5,6\n", 3, "line 2 has 2"),
        ("@univariate true\n@data\n1,2:3,4\n", 3, "@univariate"),
        (TS + "1,2:3,4\n", 11, "a colon and a label"),
        (TS + "1,2:3,4:\n", 11, "label is missing"),
        (TS + "1,2:3,4:swim\n", 11, "'swim' is not among the declared"),
        (TS + "1,x:3,4:run\n", 11, "'x'"),
        (TS + "::run\n", 11, "no values"),
        (TS.replace("Length false", "Length true"), 10, "@equalLength is true"),
        ("@seriesLength 3\n@data\n1,2\n", 3, "@seriesLength says 3"),
        ("@seriesLength many\n@data\n1,2\n", 1, "integer"),
        ("@classLabel yes\n@data\n1,2:a\n", 1, "true or false"),
        ("@classLabel true a\n@classLabel false\n@data\n", 2, "contradicts"),
        ("@classLabel true a\n@targetLabel true\n@data\n1:a\n", 3, "both"),
        ("@targetLabel true\n@data\n1,2:high\n", 3, "not a finite number"),
        ("@data\n1,2:1\n3,4:2\n", 2, "declares none"),
        ("@problemName Toy\n1,2\n", 2, "expected an @ header"),
        ("@problemName Toy\n", 1, "without an @data"),
        ("@data\n", 1, "no series"),
        (TIMED + "(0,1),(1,2\n", 4, r"expected \(time,value\)"),
        (TIMED + "(0,1),(1,2),(1,3)\n", 4, "'1' occurs twice"),
        (TIMED + "(01/02/2024,1):(02/01/2024,2)\n", 4, "ISO 8601"),
    ],
)
def test_broken_files_are_refused(refused, text, line, cause):
    refused(text, line, cause, "data.ts")


@pytest.mark.parametrize(
    "options", [{"label_column": 0}, {"header": False}, {"decimal": ","}, {"drop_columns": [0]}]
)
def test_options_for_tables_are_not_ignored(load, options):
    with pytest.raises(ValueError, match="does not apply"):
        load(TS, "data.ts", **options)
