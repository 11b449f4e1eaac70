import pytest
from numpy import nan
from numpy.testing import assert_array_equal

VALUES = "@attribute t0 numeric\n@attribute t1 numeric\n"
FLAT = f"% Toy\n@relation toy\n{VALUES}@attribute gait {{walk,run}}\n@data\n1.5,?,walk\n3,4,run\n"
RELATION = f"@attribute series relational\n{VALUES}@end series\n"
RELATIONAL = RELATION + "@attribute gait {1,2}\n@data\n'1,2\\n3,?',2\n\"5,6\\n7,8\",1\n"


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
        (FLAT + "{0 1, 2 run}\n", 9, "sparse"),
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
