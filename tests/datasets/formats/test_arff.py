import pytest
from numpy import nan
from numpy.testing import assert_array_equal

from tests.datasets.samples import FLAT, RELATION, RELATIONAL, VALUES


@pytest.mark.parametrize(
    "content",
    [
        FLAT,
        FLAT.replace("\n", "\r\n\r\n").encode("utf-16"),
        FLAT.replace("@attribute", "@ATTRIBUTE").replace("numeric", "REAL % mV"),
        FLAT.replace(",", " , ").replace("walk", "'walk'").replace("gait ", "'the gait'"),
        FLAT.replace("4,run", "4,run % indoors"),
        FLAT.replace("3,4,run", "3\t4\trun"),
        FLAT.replace("{walk,run}", "string"),
        f"@attribute gait {{walk,run}}\n{VALUES}@data\nwalk,1.5,?\nrun,3,4\n",
        f"@attribute id string\n{VALUES}@attribute y {{walk,run}}\n@data\na,1.5,?,walk\nb,3,4,run",
    ],
)
def test_an_attribute_per_time_point(load, content):
    X, y = load(content, "data.arff")
    assert_array_equal(X, [[1.5, nan], [3, 4]])
    assert y.tolist() == ["walk", "run"]


def test_a_hash_starts_no_comment(load):
    _, y = load(f"@attribute gait string\n{VALUES}@data\n#1,5,6\nb,7,8\n", "data.arff")
    assert y.tolist() == ["#1", "b"]


def test_a_relational_attribute_has_a_row_per_channel(load):
    X, y = load(RELATIONAL, "data.arff")
    assert_array_equal(X, [[[1, 2], [3, nan]], [[5, 6], [7, 8]]])
    assert y.tolist() == [2, 1]


@pytest.mark.parametrize(
    ("header", "row", "options", "expected"),
    [
        (VALUES, "5,6", {}, None),
        (RELATION, "'5,6'", {}, None),
        (VALUES + "@attribute y {a}\n", "5,6,?", {}, None),
        (VALUES + "@attribute y {a}\n", "5,6,a", {"label_column": None}, None),
        (VALUES + "@attribute target numeric\n", "5,6,2", {}, 2.0),
        (VALUES + "@attribute age integer\n", "5,6,2", {}, 2),
        (RELATION + "@attribute age real\n", "'5,6',2", {}, 2.0),
        (VALUES + "@attribute t2 real\n", "5,6,2", {"label_column": -1}, 2.0),
        (VALUES + "@attribute t2 real\n", "2,5,6", {"label_column": "t0"}, 2.0),
        (VALUES + "@attribute y {'l\\'été, 5%',b}\n", "5,6,'l\\'été, 5%'", {}, "l'été, 5%"),
    ],
)
def test_which_attribute_is_the_label(load, header, row, options, expected):
    X, y = load(f"{header}@data\n{row}\n", "data.arff", **options)
    assert X.tolist() == [[5, 6]]
    assert repr(y if y is None else y.item()) == repr(expected)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (FLAT + "1,run\n", 9, "header declares 3"),
        (FLAT + "1,2,swim\n", 9, "not among the declared"),
        (FLAT + "1,2,?\n", 9, "label is missing"),
        (FLAT + "1,x,run\n", 9, "'x'"),
        (FLAT + "1,2,'run\n", 9, "not closed"),
        (FLAT + "{0 1, 2}\n", 9, "sparse row must be"),
        (FLAT + "{0 1, 3 run}\n", 9, "not from 0 to 2"),
        (FLAT + "{0 1, 0 2}\n", 9, "repeated"),
        (FLAT + "1,2,'?'\n", 9, "label is missing"),
        (FLAT.replace("run}", "run,'?'}") + "1,2,?\n", 9, "label is missing"),
        (FLAT.replace("{walk,run}", "string") + "{0 1}\n", 9, "label is missing"),
        (FLAT.replace("{walk,", "{'walk,"), 5, "not closed"),
        (RELATIONAL + "?,1\n", 9, "series is missing"),
        (FLAT.replace("t1 numeric", "t1 string"), 4, "'t1' is neither"),
        (FLAT.replace("t1 numeric", "t1 float"), 4, "not a type"),
        (FLAT.replace("t1 numeric", "t1"), 4, "a name and a type"),
        (FLAT.replace("@data\n", ""), 6, "expected @attribute or @data"),
        (VALUES + "@data\n", 3, "no series"),
        ("@attribute a real\n@attribute b real\n@data\n1,2\n", 2, "target or a value"),
        (RELATIONAL + "'1,2',1\n", 9, "line 7 has 2"),
        (RELATIONAL + "'1,2\\n3',1\n", 9, "channel 2 has 1"),
        (RELATIONAL.replace("@end series\n", ""), 4, "@end"),
    ],
)
def test_broken_files_are_refused(refused, text, line, cause):
    refused(text, line, cause, "data.arff")


@pytest.mark.parametrize(
    ("classes", "row", "label"),
    [
        ("{a,b}", "0,6,b,", "b"),
        ("{a,b}", ",0,,6,,b", "b"),
        ("{a,b}", "0 6,b,", "b"),
        ("{a,b}", "0,\t6 b % it's", "b"),
        ("{a b}", "0 6 'b'", "b"),
        ("{a b, c}", "0,6,b", "b"),
        ("{a b, c}", "0,6,a b", "a b"),
        ("{'a b' \"c d\"}", "'0'\t\"6\"\t'c d'", "c d"),
        ("{a,b} % {c}", "0,6,b", "b"),
        ("{a,b} {0.5}", "0,6,b", "b"),
        ("{'?',b}", "0,6,'?'", "?"),
        ("{'',b}", "0,6,''", ""),
        ("{'{a}',b}", "0,6,'{a}'", "{a}"),
        ("{'5\\%','\\u00e9\\101'}", "0,6,'éA'", "éA"),
        ("{a,b}", "{1 6, 2 b}", "b"),
        ("{a,b}", "{1 6}", "a"),
        ("{'a b',c}", " { 1 6 , 2 'a b' } , {1}", "a b"),
        ("{a,b}", "0,6,b,{1.0}", "b"),
        ("integer", "0,6,1.5", 1.5),
        ("real[0,9]", "0,6,1.5", 1.5),
        ('DATE "yyyy-MM-dd HH:mm"', '0,6,"2024-01-31 10:00"', "2024-01-31 10:00"),
    ],
)
def test_rows_as_weka_reads_them(load, classes, row, label):
    X, y = load(f"{VALUES}@attribute target {classes}\n@data% rows\n{row}\n", "data.arff")
    assert (X.tolist(), y.tolist()) == ([[0, 6]], [label])


def test_an_empty_cell_is_a_gap_where_the_count_needs_it(load):
    X, _ = load(f"@attribute y {{a}}\n{VALUES}@data\na,,6\na,5,\na,,6,\n", "data.arff")
    assert_array_equal(X, [[nan, 6], [5, nan], [nan, 6]])


def test_channels_may_be_sparse(load):
    X, _ = load(RELATION + "@data\n'{1 2}\\n{}'\n", "data.arff")
    assert X.tolist() == [[[0, 2], [0, 0]]]


def test_values_may_be_nominal(load):
    text = VALUES.replace("numeric", "{0,1}") + "@attribute y {a}\n@data\n0,1,a\n"
    assert load(text, "data.arff")[0].tolist() == [[0, 1]]


@pytest.mark.parametrize("row", ["5,6,run,{2}", "5,6,run {2}", "{0 5,1 6,2 run},{0.5}"])
def test_weights_are_not_dropped_in_silence(doubted, row):
    X, y = doubted(FLAT + row, "line 9: the instance weights", "data.arff")
    assert (X[-1].tolist(), y[-1]) == ([5, 6], "run")


@pytest.mark.parametrize(
    "values", [VALUES, "@attribute a real\n@attribute b real\n", RELATION], ids=range(3)
)
@pytest.mark.parametrize(
    ("attribute", "cells", "expected"),
    [
        ("gesture_id {up,down}", "up down", ["up", "down"]),
        ("gesture_id string", "up down up", ["up", "down", "up"]),
        ("gesture_id integer", "1 2 1", [1, 2, 1]),
        ("case {upper,lower}", "upper lower upper", ["upper", "lower", "upper"]),
    ],
)
def test_classes_under_the_name_of_an_identifier(load, values, attribute, cells, expected):
    series = "'5,6'" if values == RELATION else "5,6"
    rows = "".join(f"{series},{cell}\n" for cell in cells.split())
    X, y = load(f"{values}@attribute {attribute}\n@data\n{rows}", "data.arff")
    assert (X.tolist(), y.tolist()) == ([[5, 6]] * len(y), expected)


@pytest.mark.parametrize("attribute", ["id {a,b}", "series_id string"])
def test_names_of_rows_are_no_labels(load, attribute):
    assert load(f"@attribute {attribute}\n{VALUES}@data\na,5,6\nb,7,8\n", "data.arff")[1] is None


@pytest.mark.parametrize(("values", "series"), [(VALUES, "5,6"), (RELATION, "'5,6'")])
@pytest.mark.parametrize("kind", ["{1,2}", "integer"])
def test_other_attributes(load, doubted, values, series, kind):
    text = f"@attribute class {kind}\n{values}@attribute site {{a,b}}\n@data\n2,{series},a\n"
    for X, y in (
        doubted(text, r"drop_columns=\['site'\]", "data.arff"),
        load(text, "data.arff", drop_columns=["site"]),
        load(text, "data.arff", drop_columns=[-1]),
    ):
        assert (X.tolist(), y.tolist()) == ([[5, 6]], [2])


def test_a_relation_with_a_row_per_time_point(doubted):
    text = RELATIONAL.replace("t0", "x").replace("t1", "y")
    assert doubted(text, "could name channels", "data.arff")[0].shape == (2, 2, 2)
