import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.io import arff

from lbenhanced_sklearn.datasets import load_series


@pytest.mark.parametrize("name", ["ECG200", "Fungi", "DodgerLoopDay", "GesturePebbleZ1"])
@pytest.mark.parametrize("split", ["TRAIN", "TEST"])
def test_ucr_files_equal_numpys_reading(archive, name, split):
    path = archive.ucr_file(name, split)
    table = np.loadtxt(path)
    X, y = load_series(path)
    assert_array_equal(X, table[:, 1:], strict=True)
    assert_array_equal(y, table[:, 0].astype(np.int64), strict=True)


@pytest.mark.parametrize("suffix", ["ts", "arff"])
def test_the_formats_of_one_set_agree(archive, suffix):
    expected = load_series(archive.aeon_file("GunPoint_TRAIN.tsv"))
    found = load_series(archive.aeon_file(f"GunPoint_TRAIN.{suffix}"))
    assert_array_equal(found[0], expected[0], strict=True)
    assert_array_equal(found[1], expected[1], strict=True)


@pytest.mark.parametrize("suffix", ["ts", "arff"])
def test_channels_equal_scipys_reading(archive, suffix):
    records, _ = arff.loadarff(archive.aeon_file("BasicMotions_TRAIN.arff"))
    X, y = load_series(archive.aeon_file(f"BasicMotions_TRAIN.{suffix}"))
    assert_array_equal(X, [series.tolist() for series, _ in records])
    assert y.tolist() == [label.decode() for _, label in records]


@pytest.mark.parametrize(
    ("filename", "shape", "kind", "is_padded"),
    [
        ("JapaneseVowels_TRAIN.ts", (270, 12, 26), "i", True),
        ("Covid3Month_TRAIN.ts", (140, 84), "f", False),
        ("UnitTestTimeStamps_TRAIN.ts", (4, 4), "i", False),
        ("UnitTest_TEST.ts", (22, 24), "i", False),
    ],
)
def test_kinds_of_ts_file(archive, filename, shape, kind, is_padded):
    X, y = load_series(archive.aeon_file(filename))
    assert (X.shape, y.dtype.kind, np.isnan(X).any()) == (shape, kind, is_padded)
