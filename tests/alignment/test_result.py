"""What an Alignment holds, and what it carries from one signal to the other."""

import dataclasses
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from lbenhanced_sklearn.alignment import align, align_costs

NAN = np.nan
A, B = [0, 5, 5, 1], [9, 0, 4, 6, 6, 1, 9]


@pytest.fixture
def found():
    alignment = align(A, B, open_b=True)
    assert alignment.path.tolist() == [[0, 1], [1, 2], [1, 3], [2, 4], [3, 5]]
    return alignment


def test_warp_gives_the_mean_of_the_linked_values_and_nan_where_there_is_none(found):
    assert_array_equal(found.warp(B), [0, 5, 6, 1])
    assert_array_equal(found.warp([1, 2, 3, 4], onto="b"), [NAN, 1, 2, 2, 3, 4, NAN])
    assert_array_equal(found.warp([B, range(7)]), [[0, 5, 6, 1], [1, 2.5, 4, 5]])
    assert found.warp(np.array([B])).shape == (1, 4)
    assert_array_equal(found.warp([0, 0, NAN, 0, 7, 0, 0]), [0, NAN, 7, 0])


def test_locate_is_linear_between_whole_positions_and_nan_outside_the_path(found):
    assert_array_equal(found.locate([0.5, 1, 1.5, 3, 5, 5.1, NAN]), [NAN, 0, 0.5, 1, 3, NAN, NAN])
    assert_array_equal(found.locate([[-1, 1], [1.5, 3]], onto="b"), [[NAN, 2.5], [3.25, 5]])
    assert found.locate(1, onto="b") == 2.5
    assert isinstance(found.locate(1), float)
    assert found.locate([]).shape == (0,)
    assert_array_equal(align([1], [2]).locate([0, NAN, 1]), [0, NAN, NAN])


def test_pandas_gives_pandas_on_the_targets_index():
    times = pd.date_range("2025-01-01", periods=4, freq="s")
    a, b = pd.DataFrame({"x": A, "y": A}, times), pd.DataFrame({"x": B, "y": B})
    found = align(a, b, open_b=True)
    expected = pd.DataFrame({"x": [0.0, 5, 6, 1], "y": [0.0, 5, 6, 1]}, times)
    pd.testing.assert_frame_equal(found.warp(b), expected)
    pd.testing.assert_series_equal(found.warp(b["y"]), expected["y"])
    assert type(found.warp(B)) is np.ndarray
    assert align(A, B).warp(b).index.tolist() == [0, 1, 2, 3]
    notes = pd.Series([1, 3], ["start", "end"], name="beat")
    pd.testing.assert_series_equal(found.locate(notes, onto="b"), notes * 1.25 + 1.25)
    spans = pd.DataFrame({"start": [1], "stop": [3]})
    pd.testing.assert_frame_equal(found.locate(spans, onto="b"), spans * 1.25 + 1.25)
    assert notes.tolist() == [1, 3]


def test_a_frame_of_costs_labels_both_signals():
    found = align_costs(pd.DataFrame([[0, 9], [0, 9], [9, 0]], list("pqr"), list("xy")))
    assert found.warp(pd.Series([1, 2])).to_dict() == {"p": 1, "q": 1, "r": 2}
    assert found.warp(pd.Series([1, 2, 4]), onto="b").to_dict() == {"x": 1.5, "y": 4}


def test_padding_is_no_part_of_a_signal_but_may_come_with_its_values():
    a, b = pd.Series([*A, NAN], list("pqrst")), [*B, NAN, NAN]
    found = align(a, b, open_b=True)
    assert_array_equal(found.warp(b), found.warp(B))
    assert found.warp(pd.Series(b)).to_dict() == {"p": 0, "q": 5, "r": 6, "s": 1}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda found: found.warp([1, 2]), r"values has 2 time steps, but b, .* has 7"),
        (lambda found: found.warp(A), 'pass onto="b"'),
        (lambda found: found.warp(np.zeros((7, 2))), r"shape \(channels, time\)"),
        (lambda found: found.warp([]), "values is empty"),
        (lambda found: found.warp(list("abcdefg")), "values holds text"),
        (lambda found: found.warp(B, onto="c"), "onto must be one of 'a', 'b'"),
        (lambda found: found.locate(1, onto=0), "onto must be one of"),
        (lambda found: found.locate(pd.date_range("2025", periods=2)), "positions holds dates"),
        (lambda found: found.locate([True, False]), "flatnonzero"),
    ],
)
def test_bad_values_and_positions(found, call, message):
    with pytest.raises(ValueError, match=message):
        call(found)


def test_it_is_frozen_short_to_print_and_can_be_pickled(found):
    dumped = pickle.dumps(found)
    assert b"._" not in dumped.replace(b"numpy._", b"")
    for alignment in (found, pickle.loads(dumped)):
        assert repr(alignment) == "Alignment(a[0:4] with b[1:6], 5 links, distance=1.73205)"
        assert_array_equal(alignment.warp(B), [0, 5, 6, 1])
        with pytest.raises(dataclasses.FrozenInstanceError):
            alignment.total = 0
        with pytest.raises(ValueError, match="read-only"):
            alignment.path[0, 0] = 1
