"""The forms of signals and costs, and what is refused."""

import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from numpy.testing import assert_array_equal
from scipy.spatial.distance import cdist

from lbenhanced_sklearn import AxisOrderWarning
from lbenhanced_sklearn.alignment import align, align_costs
from lbenhanced_sklearn.distance import dtw_path
from lbenhanced_sklearn.subsequence import find_stretched_matches

A, B = (np.random.default_rng(n).integers(9, size=(2, n)).astype(float) for n in (30, 20))
COSTS = cdist(A.T, B.T, "cityblock")


def with_value(array, value, place=(1, 5)):
    changed = array.copy()
    changed[place] = value
    return changed


@pytest.mark.parametrize(
    "form",
    [
        np.ndarray.tolist,
        list,
        np.asfortranarray,
        da.from_array,
        lambda x: x.astype(">i2"),
        lambda x: np.pad(x, [(0, 0), (0, 3)], constant_values=np.nan),
        lambda x: pd.DataFrame(x.T, columns=["u", "v"]),
        lambda x: pl.DataFrame({"u": x[0], "v": x[1]}),
        lambda x: xr.DataArray(x.T, dims=["time", "channel"]),
    ],
)
def test_every_form_of_signal(form):
    found, expected = align(form(A), form(B)), align(A, B)
    assert_array_equal(found.path, expected.path)
    assert_array_equal(found.warp(B), expected.warp(B))
    warped = found.warp(form(B))
    assert_array_equal(warped.T if hasattr(warped, "iloc") else warped, expected.warp(B))


@pytest.mark.parametrize(
    "form",
    [
        np.ndarray.tolist,
        np.asfortranarray,
        pd.DataFrame,
        lambda x: x.astype(">i2"),
        lambda x: da.from_array(x, chunks=7),
        lambda x: xr.DataArray(x, dims=["time", "other"]),
    ],
)
def test_every_form_of_matrix(form):
    assert_array_equal(align_costs(form(COSTS)).path, align(A, B, cost="absolute").path)


def test_a_matrix_is_read_only_in_its_window(tmp_path):
    assert align_costs(np.broadcast_to(1.0, (10**5, 10**5)), window=2).total == 10**5
    np.save(tmp_path / "costs.npy", with_value(COSTS.astype(np.float32), np.nan, (0, 19)))
    found = align_costs(np.load(tmp_path / "costs.npy", mmap_mode="r"), window=3)
    assert found.total == align(A, B, cost="absolute", window=3).total


def test_shares_and_flags_are_counted_in_steps():
    def path(**options):
        return align(A, B, **options).path.tolist()

    assert path(window=0.1, slanted=True) == path(window=2, slanted=True) != path()
    assert path(window=0.1) == path(window=3)
    assert path(open_a=0.1, open_b=(0.25, False)) == path(open_a=[3, 3], open_b=(5, 0)) != path()
    assert path(open_a=True) == path(open_a=1.0) == path(open_a=10**30) != path(open_a=1)
    assert path(max_stretch=10**30) == path(max_stretch=30)
    assert align(A, B, open_a=True, open_b=True, window=2).total < align(A, B, window=2).total


@pytest.mark.parametrize(
    ("a", "b", "options", "message"),
    [
        (A, B[0], {}, r"a has 2 channel\(s\), but b has 1"),
        ([], B, {}, "a is empty"),
        (A[0], [np.nan], {}, "b is empty"),
        (with_value(A, np.nan), B, {}, "a contains NaN at time step 5 of channel 1"),
        (A, with_value(B, np.inf), {}, "b contains infinity"),
        (pd.DataFrame({"u": [1, 2]}), pd.DataFrame({"v": [1, 2]}), {}, "a has the columns"),
        (A[0], B[0], {"cost": "cosine"}, "one channel"),
        (A, B, {"cost": "nearest"}, "cost must be one of .* got 'nearest'"),
        (A, B, {"cost": "given"}, "cost must be one of"),
        (A, B, {"cost": COSTS}, "call align_costs"),
        (A, B, {"cost": "seuclidean"}, "from each block"),
        (A, B, {"cost": "Mahal"}, "from each block"),
        (A, B * 0, {"cost": "correlation"}, "cost='correlation' is NaN for step 0 of a"),
        (A, B, {"cost": lambda x, y: 1.0}, r"shape \(\), .* return \(30, 20\)"),
        (A, B, {"cost": lambda x, y: cdist(y, x)}, r"shape \(20, 30\)"),
        (A, B, {"cost": lambda x, y: cdist(x, y) * 1j}, "complex"),
        (A, B, {"cost": lambda x, y: with_value(cdist(x, y), np.nan)}, "NaN for step 1 of a and"),
        (A, B, {"slanted": True}, "window is None"),
        (A, B, {"slanted": "yes", "window": 1}, "slanted must be True or False"),
        (A, B, {"window": -1}, "window must be"),
        (A, B, {"penalty": -1}, "penalty must be"),
        *[(A, B, {"diagonal_weight": w}, "must be the int 1 or 2") for w in (0, 3, 1.5, True)],
        *[(A, B, {"max_stretch": k}, "max_stretch must be an int") for k in (0, 1.5, True)],
        *[(A, B, {"open_b": x}, "open_b must be") for x in (-1, 1.5, None, (1, 2, 3), "end")],
        (A, B, {"open_b": 1, "diagonal_weight": 2}, r"open_b=\(False, True\)"),
        (A, B, {"open_a": True, "open_b": True}, "would be a whole path"),
        (A, B, {"open_a": (True, 0), "open_b": (0, True)}, "would be a whole path"),
        (A, B[:, :9], {"max_stretch": 2}, "Loosen them to max_stretch=4"),
        (A[0], [1], {"max_stretch": 2}, "Loosen them to max_stretch=None"),
        (A, B[:, :9], {"max_stretch": 4, "window": 0, "slanted": True}, "to window=1"),
        (np.zeros(2000), np.zeros(2000), {"max_stretch": 1001}, "the limit is 1,000"),
        (A, B, {"n_jobs": 0}, "n_jobs must be"),
        (A, B, {"verbose": "yes"}, "verbose must be"),
    ],
)
def test_bad_signals_and_options(a, b, options, message):
    with pytest.raises(ValueError, match=message):
        align(a, b, **options)


@pytest.mark.parametrize(
    ("costs", "options", "message"),
    [
        (COSTS[0], {}, r"got the shape \(20,\)"),
        (np.empty((3, 0)), {}, "at least one of each"),
        (np.broadcast_to(0.0, (10**7 + 1, 2)), {}, "limit on each side"),
        ([["a"]], {}, "costs holds text"),
        (with_value(COSTS, np.nan), {}, "costs is NaN for step 1 of a and step 5 of b"),
        (np.ma.masked_equal(COSTS, COSTS[0, 0]), {}, "costs is NaN for step 0"),
        (with_value(COSTS, -np.inf), {}, "costs is -inf"),
        (with_value(COSTS, -1e300), {}, "at least -1e"),
        (with_value(COSTS, np.inf, 7), {}, r"Make some of those finite\.$"),
        (np.where(np.eye(3), [0, np.inf, 0], 0), {"window": 0}, "more paths with window=None"),
    ],
)
def test_bad_matrices(costs, options, message):
    with pytest.raises(ValueError, match=message):
        align_costs(costs, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cost": "cosine"}, "one channel"),
        ({"cost": "chebyshev"}, "cost must be one of"),
        ({"max_stretch": 0}, "max_stretch must be"),
        *[({"max_overlap": value}, "max_overlap must be") for value in (-1, 1.5, True, None)],
    ],
)
def test_bad_options_of_a_stretched_search(options, message):
    with pytest.raises(ValueError, match=message):
        find_stretched_matches(B[0], A[0], **options)


def test_too_many_cells_are_refused_with_a_window_that_fits():
    a, b = np.zeros(2_000_000), np.zeros(1_000_000)
    for call in (align, dtw_path):
        with pytest.raises(ValueError, match=r"limit is 1,000,000,000,000.*window=124,999 or less"):
            call(a, b)
    with pytest.raises(ValueError, match=r"counts max_stretch² = 10,000 times"):
        align(a[:20_000], b[:20_000], max_stretch=100)


def test_signals_with_time_down_the_rows_are_warned_of():
    with pytest.warns(AxisOrderWarning, match="b has 20 channels of length 2"):
        align(A.T[:20], B.T)


def test_they_are_warned_of_before_their_channels_are_refused():
    with pytest.warns(AxisOrderWarning), pytest.raises(ValueError, match="transpose each"):
        align(A.T, B.T)


def test_a_cost_may_write_to_its_arguments():
    def cost(x, y):
        costs = cdist(x, y)
        x[:] = y[:] = np.nan
        return costs

    a, b = A[:1].copy(), B[:1].copy()
    assert align(a, b, cost=cost).total == align(a, b, cost="euclidean").total
    assert_array_equal(a, A[:1])
