"""Bad queries, recordings and arguments: each error names its cause."""

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pandas.testing import assert_frame_equal
from scipy import sparse

from lbenhanced_sklearn import AxisOrderWarning
from lbenhanced_sklearn.subsequence import find_matches
from tests.subsequence.samples import both_searches, draw, use_small_pieces

QUERY, RECORDING = draw()


@both_searches
def test_a_query_may_be_as_long_as_the_recording_and_of_fixed_length_no_longer(find):
    assert find(QUERY, QUERY).to_numpy().tolist() == [[0, 12, 0]]
    assert find([3], [3]).to_numpy().tolist() == [[0, 1, 0]]
    with pytest.raises(ValueError, match=r"12 time steps, and is longer than recording, .* 11"):
        find_matches(QUERY, QUERY[:11])


@both_searches
def test_the_padding_of_a_query_does_not_count(find):
    padded = np.r_[QUERY, np.full(1000, np.nan)]
    assert_frame_equal(find(padded, RECORDING, n_matches=5), find(QUERY, RECORDING, n_matches=5))


@both_searches
@pytest.mark.parametrize(
    ("query", "message"),
    [
        ([1, np.nan, 2], "query contains NaN at time step 1"),
        ([np.nan, 1, 2], "query contains NaN at time step 0"),
        (np.ma.masked_equal([1, 5, 2], 5), "query contains NaN at time step 1"),
        ([[1, 2, 3], [1, 2, np.nan]], "another channel goes on"),
        ([np.nan, np.nan], "query is empty: it holds only NaN"),
        ([1, 2, np.inf], "query contains infinity.* at time step 2"),
        ([1, -1e200], r"query has the value -1e\+200"),
        ([], "query is empty"),
        (np.ones((1, 1, 5)), r"query must have shape .* got \(1, 1, 5\)"),
        (["1", "2"], "query holds text"),
    ],
)
def test_a_bad_query(find, query, message):
    with pytest.raises(ValueError, match=message):
        find(query, RECORDING)


@pytest.mark.parametrize(
    ("recording", "error", "message"),
    [
        ([], ValueError, "recording is empty"),
        (np.ones((0, 9)), ValueError, "recording is empty"),
        (np.ones((1, 1, 9)), ValueError, r"recording must have shape .* got \(1, 1, 9\)"),
        ([np.ones((2, 9))] * 2, ValueError, r"recording must have shape .* got \(2, 2, 9\)"),
        (5.0, ValueError, r"recording must have shape .* got \(\)"),
        (np.float32(5), ValueError, r"recording must have shape .* got \(\)"),
        ([[1, 2, 3], [1, 2]], ValueError, "All channels of a series must have one length"),
        ([1, [2, 3]], ValueError, "recording cannot be read as an array"),
        ("recording.npy", ValueError, "recording holds text"),
        (np.array(["1", "2", "3"]), ValueError, "recording holds text"),
        (np.array([1, 2, "3"], dtype=object), ValueError, "recording holds text"),
        (np.ones(9, dtype=complex), ValueError, "recording holds complex numbers"),
        (np.arange(9).astype("M8[s]"), ValueError, "recording holds dates"),
        (np.zeros(9, dtype="f8,f8"), ValueError, "recording has dtype"),
        ([1, 2, 10**400], ValueError, "recording has a value too large"),
        (None, TypeError, "recording must be an array.* got NoneType"),
        (iter([1, 2, 3]), TypeError, "recording must be an array"),
        (xr.Dataset({"a": ("time", [1, 2, 3])}), TypeError, "got Dataset"),
        (sparse.csr_matrix(np.ones((1, 9))), TypeError, "recording is sparse"),
        (da.ones(9)[da.ones(9) > 0], ValueError, "unknown size.*compute_chunk_sizes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_recording(recording, error, message):
    with pytest.raises(error, match=message):
        find_matches([1, 2], recording)


@both_searches
@pytest.mark.usefixtures("eager_threads")
@pytest.mark.parametrize("n_jobs", [1, 3])
@pytest.mark.parametrize("step", [0, 96, 350, 699])
def test_an_infinity_is_refused_in_any_piece(find, step, n_jobs, monkeypatch):
    use_small_pieces(monkeypatch)
    query, recording = draw([2])
    # Neither a perfect match before it nor a gap around it hides it.
    recording[:, 20:32] = query
    recording[:, max(step - 3, 0) : step + 3] = np.nan
    for value, words in [(np.inf, "infinity"), (-np.inf, "infinity"), (1e146, r"1e\+146")]:
        recording[1, step] = value
        with pytest.raises(ValueError, match=f"recording .*{words}.* step {step} of channel 1"):
            find(query, recording, n_jobs=n_jobs)


@both_searches
@pytest.mark.parametrize(("dtype", "bits"), [("f4", 0x7F800001), ("f8", 0x7FF00000000007A2)])
def test_a_signalling_nan_is_a_gap_and_hides_no_infinity(find, dtype, bits):
    recording = RECORDING.astype(dtype)
    recording.view(dtype.replace("f", "u"))[50::59] = bits
    quiet = RECORDING.copy()
    quiet[50::59] = np.nan
    assert_frame_equal(find(QUERY, recording, n_matches=30), find(QUERY, quiet, n_matches=30))
    recording[3] = np.inf
    with pytest.raises(ValueError, match=r"infinity.* at time step 3\."):
        find(QUERY, recording)


@both_searches
def test_a_recording_of_gaps_has_no_match(find):
    found = find(QUERY, np.full(100, np.nan), max_distance=np.inf)
    assert_frame_equal(found, find(QUERY, RECORDING).iloc[:0])


@both_searches
@pytest.mark.parametrize(("own", "other"), [(1, 2), (2, 1), (2, 3)])
def test_different_channel_counts(find, own, other):
    with pytest.raises(ValueError, match=f"query has {own} channel.*but recording has {other}"):
        find(draw([own])[0], draw([other])[1])


@both_searches
@pytest.mark.parametrize("name", ["query", "recording"])
@pytest.mark.parametrize("n_channels", [1, 3])
def test_swapped_axes_get_a_warning_before_their_error(find, name, n_channels):
    given = dict(zip(["query", "recording"], draw([n_channels]), strict=True))
    given[name] = given[name].T
    with (
        pytest.warns(AxisOrderWarning, match=rf"pass {name}\.T") as caught,
        pytest.raises(ValueError, match="transpose"),
    ):
        find(**given)
    assert [warning.filename for warning in caught] == [__file__]


@both_searches
def test_swapped_axes_that_fit_get_a_warning(find):
    query, recording = draw([3], length=12)
    with pytest.warns(AxisOrderWarning, match="recording has 12 channels of length 3"):
        assert len(find(query.T, recording.T)) == 1


@both_searches
def test_a_short_query_of_many_channels_gets_no_warning(find):
    recording = draw([20])[1]
    assert find(recording[:, 50:55], recording).start[0] == 50


@both_searches
@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("n_matches", [0, -1, np.nan, np.inf, 2.0, True, np.True_, "3", [1]]),
        ("max_distance", [-1, -1e-300, -np.inf, np.nan, True, np.True_, "1", 1j]),
        ("n_jobs", [0, 1.5, True]),
        ("verbose", ["yes", None]),
    ],
)
def test_bad_arguments(find, name, values):
    for value in values:
        with pytest.raises(ValueError, match=f"{name} must be .*; got"):
            find(QUERY, RECORDING, **{name: value})


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("min_separation", [-1, -(10**5000), np.nan, 0.5, 3.0, True, np.True_, "5min"]),
        ("min_separation", [pd.Timedelta(5, "s"), np.timedelta64(5, "s"), np.timedelta64(5, "ns")]),
        ("window", [-1, 1.5, np.nan, True]),
        ("normalize", ["no", None]),
        ("multivariate", ["both"]),
        ("metric", ["erp"]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_arguments_of_the_fixed_search(name, values):
    for value in values:
        with pytest.raises(ValueError, match=f"{name} must be"):
            find_matches(QUERY, RECORDING, **{name: value})


@both_searches
@pytest.mark.parametrize("huge", [2**62, np.uint64(2**64 - 1), 10**400], ids=["62", "64", "400"])
def test_huge_counts_and_distances_mean_all(find, huge):
    everything = find(QUERY, RECORDING, max_distance=np.inf)
    assert len(everything) > 30
    assert_frame_equal(find(QUERY, RECORDING, n_matches=huge), everything)
    assert_frame_equal(find(QUERY, RECORDING, max_distance=huge), everything)


def test_a_huge_separation_leaves_one_match_and_a_huge_window_is_none():
    found = find_matches(QUERY, RECORDING, n_matches=9, min_separation=10**400, window=10**400)
    assert_frame_equal(found, find_matches(QUERY, RECORDING, window=None))


@pytest.mark.parametrize("separation", [0, 1, np.int8(1)])
def test_the_least_separations_keep_every_start(separation):
    found = find_matches(QUERY, RECORDING, max_distance=np.inf, min_separation=separation)
    assert sorted(found.start) == list(range(700 - 12 + 1))


@both_searches
def test_a_count_and_a_distance_both_apply(find):
    best = find(QUERY, RECORDING, n_matches=9)
    limit = best.distance[4]
    for wanted, count in [
        ({}, 1),
        ({"max_distance": limit}, 5),
        ({"max_distance": np.nextafter(limit, 0)}, 4),
        ({"max_distance": limit, "n_matches": 9}, 5),
        ({"max_distance": limit, "n_matches": np.int8(2)}, 2),
        ({"max_distance": 0, "n_matches": 2}, 0),
    ]:
        assert_frame_equal(find(QUERY, RECORDING, **wanted), best.iloc[:count])
