import pytest


def table(labels):
    return "label,t0,t1\n" + "".join(f"{label},5,3\n" for label in labels.split())


def ts(declared, labels):
    return f"@classLabel true {declared}\n@data\n" + "".join(f"5,3:{y}\n" for y in labels.split())


def assert_labels(y, expected):
    assert [(type(label), label) for label in y.tolist()] == [(type(e), e) for e in expected]


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("-1 +1 1.0 2.0000000e+00", [-1, 1, 1, 2]),
        ("9007199254740993 9007199254740992", [2**53 + 1, 2**53]),
        ("0.1 2 1e-05", [0.1, 2.0, 1e-5]),
        ("01 1 10", ["01", "1", "10"]),
        ("01 02", ["01", "02"]),
        ("1E3 2E1", ["1E3", "2E1"]),
        ("12345678901234567890123 1", ["12345678901234567890123", "1"]),
        ("a long_name 01", ["a", "long_name", "01"]),
        ("EU NA None", ["EU", "NA", "None"]),
        ("W 1 2 W", ["W", "1", "2", "W"]),
        ("Walk walk", ["Walk", "walk"]),
        ("caf\xe9 cafe\u0301", ["caf\xe9", "caf\xe9"]),
    ],
)
def test_labels_keep_their_meaning(load, labels, expected):
    assert_labels(load(table(labels))[1], expected)


@pytest.mark.parametrize(
    ("labels", "dtype", "expected"),
    [
        ("10 11", str, ["10", "11"]),
        ("01 2", int, [1, 2]),
        ("1 2", float, [1.0, 2.0]),
        ("1.1 1.10", str, ["1.1", "1.10"]),
        ("1.1 1.10", float, [1.1, 1.1]),
        ("1 2 x", str, ["1", "2", "x"]),
    ],
)
def test_the_type_can_be_chosen(load, labels, dtype, expected):
    assert_labels(load(table(labels), label_dtype=dtype)[1], expected)


@pytest.mark.parametrize(
    ("labels", "dtype", "cause"),
    [
        ("1.1 1.10", None, "same number"),
        ("1 NaN", None, "missing"),
        ("a ?", None, "missing"),
        ("1 1.5", int, "not an integer"),
        ("1 x", float, "not a finite number"),
    ],
)
def test_doubtful_labels_are_refused(refused, labels, dtype, cause):
    refused(table(labels), 3, cause, label_dtype=dtype)


@pytest.mark.parametrize(
    ("declared", "labels", "expected"),
    [
        ("1 2 other", "1 2", ["1", "2"]),
        ("01 10", "10", ["10"]),
        ("1 1.0", "1 1.0", ["1", "1.0"]),
        ("0.5 1", "1", ["1"]),
        ("0.0 1.0", "1.0 0", [1, 0]),
        ("", "2 1", [2, 1]),
    ],
)
def test_declared_classes_decide_the_type_whichever_occur(load, declared, labels, expected):
    assert_labels(load(ts(declared, labels), "data.ts")[1], expected)


def test_whole_regression_targets_stay_floats(load):
    assert_labels(load("@targetLabel true\n@data\n5,3:1\n4,2:2\n", "data.ts")[1], [1.0, 2.0])


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("été,1.5,2.5\nhiver,2.5,3.5\n", "data.csv"),
        ("été,1.5\xa0,2.5\nhiver,2.5,3.5\n", "data.csv"),
        ("@classLabel true été hiver\n@data\n1.5,2.5:été\n2.5,3.5:hiver\n", "data.ts"),
        (
            "@attribute t0 real\n@attribute t1 real\n@attribute y {été,hiver}\n"
            "@data\n1.5,2.5,été\n2.5,3.5,hiver\n",
            "data.arff",
        ),
    ],
)
def test_a_legacy_code_page_is_assumed_with_a_warning(load, doubted, text, name):
    data = text.encode("cp1252")
    for X, y in doubted(data, "read as cp1252.*encoding=", name), load(data, name, encoding="l1"):
        assert (X.tolist(), y.tolist()) == ([[1.5, 2.5], [2.5, 3.5]], ["été", "hiver"])


def test_stray_bytes_do_not_change_the_rest_of_a_utf8_file(doubted):
    data = "Données\n".encode("cp1252") + "été,5,3\n".encode() + "Noël,4,1\n".encode("cp1252")
    assert doubted(data, "cp1252, which gives 'été'")[1].tolist() == ["été", "Noël"]


def test_a_code_page_may_resemble_utf8_in_places(doubted):
    data = "CAFÉ’S,5,3\nété,4,1\n".encode("cp1252")
    assert doubted(data, "cp1252")[1].tolist() == ["CAFÉ’S", "été"]


def test_a_name_in_a_legacy_code_page_can_be_chosen(doubted):
    data = "t0,t1,Größe\n5,3,1\n".encode("cp1252")
    assert doubted(data, "cp1252", label_column="Größe")[1].tolist() == [1]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("est,5,3\nestá,4,1\n".encode("cp850"), "one or two"),
        ("été,5,3\n".encode() + "été,4,1\n".encode("cp1252"), "one or two"),
        ("a,5,3\nfür,4,1\n".encode("cp850"), "neither UTF-8 nor cp1252"),
    ],
)
def test_a_code_page_that_would_lose_labels_is_not_assumed(refused, data, cause):
    refused(data, 2, f"{cause}.*encoding=")
