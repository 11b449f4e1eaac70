"""What the profile, discords and motifs take, refuse and return, and how they run."""

import signal

import dask.array as da
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal, assert_index_equal

from lbenhanced_sklearn import AxisOrderWarning
from lbenhanced_sklearn.subsequence import find_discords, find_matches, find_motifs, matrix_profile
from tests.estimators import in_own_process, interrupt
from tests.subsequence.samples import draw

all_three = pytest.mark.parametrize("job", [matrix_profile, find_discords, find_motifs])
with_reference = pytest.mark.parametrize("job", [matrix_profile, find_discords])
counted = pytest.mark.parametrize(
    ("job", "name"), [(find_discords, "n_discords"), (find_motifs, "n_motifs")]
)
ONE, TWO = draw(length=200)[1], draw((2,), 200)[1]
TIMES = pd.date_range("2025-01-01", periods=200, freq="min", name="when")


@all_three
def test_every_form_gives_the_same_and_is_left_as_it_was(job, tmp_path):
    np.save(tmp_path / "two.npy", TWO.astype(np.int16))
    expected, given = job(TWO, 12), TWO.copy()
    forms = [given, TWO.tolist(), np.asfortranarray(TWO), da.from_array(TWO, chunks=50)]
    for form in (*forms, np.load(tmp_path / "two.npy", mmap_mode="r"), pd.DataFrame(TWO.T)):
        assert_frame_equal(job(form, 12)[expected.columns], expected)
    assert_array_equal(given, TWO)


def test_a_profile_is_indexed_like_the_recording():
    profile = matrix_profile(pd.Series(ONE, TIMES), 12)
    assert_index_equal(profile.index, TIMES[:189])
    assert profile.dtypes.to_dict() == {"distance": np.float64, "neighbor": np.int64}


def test_a_distance_is_that_of_find_matches():
    profile = matrix_profile(ONE[:50], 12, reference=ONE[50:])
    for start, distance, neighbor in profile.itertuples():
        best = find_matches(ONE[start : start + 12], ONE[50:])
        assert (best["distance"][0], best["start"][0]) == (distance, neighbor)


@counted
@pytest.mark.parametrize("count", [0, 2, 10**30])
def test_labels_and_dtypes_do_not_depend_on_the_count(job, name, count):
    found = job(pd.Series(ONE, TIMES), 12, **{name: count})
    assert list(found) == ["start", "stop", "neighbor", "distance", "start_label", "end_label"]
    assert list(found.dtypes) == [np.int64] * 3 + [np.float64] + [TIMES.dtype] * 2
    assert len(found) == count or 2 < len(found) <= 200 // 12
    assert_array_equal(found["end_label"], TIMES[found["stop"] - 1])


@counted
@pytest.mark.parametrize("count", [-1, 1.5, None, True])
def test_a_bad_count_is_refused(job, name, count):
    with pytest.raises((ValueError, TypeError), match=name):
        job(ONE, 12, **{name: count})


@all_three
@pytest.mark.parametrize(
    ("recording", "length", "options", "message"),
    [
        (ONE, 1, {}, "length must be .* at least 2"),
        (ONE, 0.1, {}, "length must be"),
        (ONE, 201, {}, "length is 201, and recording has only 200"),
        (ONE, 101, {}, "too few to hold two subsequences of length 101"),
        (ONE, 12, {"min_separation": 189}, "Lower length or min_separation"),
        (ONE, 12, {"min_separation": 10**30}, "Lower length or min_separation"),
        (ONE, 12, {"min_separation": -1}, "min_separation must be"),
        (np.r_[ONE, np.inf], 12, {}, "recording .*time step 200"),
        (np.broadcast_to(0.0, 10_000_001), 12, {}, "recording has 10,000,001 .* 10,000,000"),
        ([], 12, {}, "recording is empty"),
        (np.zeros((2, 2, 50)), 12, {}, "recording must have shape"),
        (ONE, 12, {"window": -1}, "window"),
        (ONE, 12, {"metric": "manhattan"}, "metric"),
        (ONE, 12, {"normalize": "yes"}, "normalize"),
        (ONE, 12, {"n_jobs": 0}, "n_jobs"),
        (ONE, 12, {"verbose": "yes"}, "verbose"),
    ],
)
def test_bad_input_is_named(job, recording, length, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        job(recording, length, **options)


@with_reference
@pytest.mark.parametrize(
    ("reference", "message"),
    [
        (TWO, r"recording has 1 channel\(s\), but reference has 2"),
        (ONE[:11], "length is 12, and reference has only 11"),
        (np.r_[-np.inf, ONE], "reference .*time step 0"),
        (np.broadcast_to(0.0, 10_000_001), "reference has 10,000,001"),
    ],
)
def test_a_bad_reference_is_named(job, reference, message):
    with pytest.raises(ValueError, match=message):
        job(ONE, 12, reference=reference)


@with_reference
def test_two_frames_must_have_the_same_columns(job):
    frame = pd.DataFrame(TWO.T, columns=["x", "y"])
    with pytest.raises(ValueError, match="They must match, in order"):
        job(frame, 12, reference=frame[["y", "x"]])


@all_three
def test_time_down_the_rows_of_an_array_is_pointed_out(job):
    with pytest.warns(AxisOrderWarning), pytest.raises(ValueError, match=r"only 2 .*transpose"):
        job(TWO.T, 12)


@all_three
@pytest.mark.usefixtures("eager_threads")
@pytest.mark.parametrize("n_jobs", [1, 3])
def test_only_verbose_shows_a_bar_and_it_fills(job, n_jobs, capsys):
    expected = job(draw()[1], 12)
    assert capsys.readouterr() == ("", "")
    assert_frame_equal(job(draw()[1], 12, n_jobs=n_jobs, verbose=True), expected)
    assert "100%" in capsys.readouterr().err


@in_own_process
def test_ctrl_c_stops_each():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    noise = np.random.default_rng(0).normal(size=500_000)
    for job in (matrix_profile, find_discords, find_motifs):
        before = job(ONE, 12)
        for n_jobs in (1, 2):
            interrupt(job, noise, 20_000, n_jobs=n_jobs)
        assert_frame_equal(job(ONE, 12), before)
