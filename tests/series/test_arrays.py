"""Arrays and lists become one validated collection, or a clear error."""

import datetime
import tracemalloc
from collections import UserDict
from decimal import Decimal

import numpy as np
import pytest
from numpy import inf, nan
from numpy.testing import assert_array_equal
from scipy import sparse

from lbenhanced_sklearn._series import MAX_LENGTH, as_collection, as_series
from lbenhanced_sklearn._utils import MAX_MAGNITUDE

RAGGED = [[[0, 1]], [[0, 0, 1]], [[5, 5, 5, 5]]]
PADDED = np.array([[0, 1, nan, nan], [0, 0, 1, nan], [5, 5, 5, 5]])


def unpack(collection):
    """Check the layout that the engine relies on, and return the series as lists."""
    values = collection.values
    assert (values.dtype, values.ndim, type(values)) == (np.float64, 1, np.ndarray)
    assert values.flags.c_contiguous
    assert values.flags.aligned
    assert collection.lengths.dtype == collection.offsets.dtype == np.int64
    assert collection.offsets[-1] == values.size
    assert collection.max_length == max(collection.lengths)
    assert collection.equal_length == (len(set(collection.lengths)) == 1)
    return [series.tolist() for series in collection]


def peak_bytes(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


class ArrayLike:
    def __init__(self, data):
        self.data = data

    def __array__(self, dtype=None, copy=None):
        return self.data


def unaligned(X):
    buffer = np.zeros(X.nbytes + 1, dtype=np.uint8)[1:].view(np.float64).reshape(X.shape)
    buffer[...] = X
    return buffer


LAYOUTS = {
    "plain": lambda X: X,
    "fortran": np.asfortranarray,
    "strided": lambda X: np.repeat(X, 2, axis=-1)[..., ::2],
    "reversed": lambda X: X[::-1].copy()[::-1],
    "unaligned": unaligned,
    "big-endian": lambda X: X.astype(">f8"),
    "uint8": lambda X: X.astype(np.uint8),
    "float16": lambda X: X.astype(np.float16),
    "longdouble": lambda X: X.astype(np.longdouble),
    "object": lambda X: X.astype(object),
    "masked": np.ma.array,
    "array-like": ArrayLike,
    "lists": lambda X: X.tolist(),
    "list of arrays": list,
    "list of fortran arrays": lambda X: [np.array(series, order="F")[()] for series in X],
}


@pytest.mark.parametrize("shape", [(4, 5), (4, 3, 5), (1, 1), (2, 1, 1)])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_dtype_and_memory_layout_do_not_matter(layout, shape):
    X = np.random.default_rng(0).integers(0, 256, shape).astype(float)
    expected = X.reshape(shape[0], -1, shape[-1]).tolist()
    assert unpack(as_collection(LAYOUTS[layout](X))) == expected
    assert unpack(as_series(LAYOUTS[layout](X[0]))) == expected[:1]
    own = as_collection(LAYOUTS[layout](X), copy=True)
    assert not np.shares_memory(own.values, X)


@pytest.mark.parametrize(
    "X",
    [
        [[0, 1], [0, 0, 1], [5, 5, 5, 5]],
        (range(2), np.array([[0, 0, 1]]), (Decimal(5),) * 4),
        np.array([[0, 1], [0, 0, 1], [5, 5, 5, 5]], dtype=object),
        PADDED,
        PADDED[:, None],
        list(PADDED),
        [[0, 1, None], [False, False, True], [5, 5, 5, 5, nan]],
        np.ma.masked_equal(np.nan_to_num(PADDED, nan=9).astype(int), 9),
        np.ma.masked_equal(np.nan_to_num(PADDED, nan=9), 9).astype(object),
        [[row] for row in np.ma.masked_equal(np.nan_to_num(PADDED, nan=9), 9)],
    ],
)
def test_lists_padding_and_masks_agree(X):
    assert unpack(as_collection(X)) == RAGGED


@pytest.mark.parametrize("n_channels", [1, 3])
@pytest.mark.parametrize("lengths", [[4, 4, 4], [1, 6, 2, 6, 1]])
def test_collection_indexes_takes_and_pads(lengths, n_channels):
    rng = np.random.default_rng(0)
    series = [rng.normal(size=(n_channels, length)).tolist() for length in lengths]
    collection = as_collection(series)
    assert collection[-1].tolist() == series[-1]
    assert unpack(collection.take([2, 0, -1, 2])) == [series[i] for i in (2, 0, -1, 2)]
    assert unpack(collection.take(np.arange(len(series)) > 0)) == series[1:]
    assert len(collection.take([])) == 0
    padded = collection.padded()
    assert padded.shape == (len(lengths), n_channels, max(lengths))
    assert not np.shares_memory(padded, collection.values)
    assert unpack(as_collection(padded)) == series


def test_float64_arrays_and_collections_are_copied_only_on_request():
    X = np.ones((3, 4))
    collection = as_collection(X)
    assert np.shares_memory(collection.values, X)
    assert as_collection(collection) is collection
    assert not np.shares_memory(as_collection(collection, copy=True).values, X)


def test_read_only_memory_map(tmp_path):
    np.save(tmp_path / "X.npy", PADDED)
    X = np.load(tmp_path / "X.npy", mmap_mode="r")
    assert unpack(as_collection(X)) == RAGGED
    assert unpack(as_collection(X[2:])) == RAGGED[2:]
    assert_array_equal(X, PADDED)


@pytest.mark.parametrize(
    ("series", "message"),
    [
        ([], "is empty"),
        ([nan, nan], "is empty: it holds only NaN"),
        ([1, nan, 2], "contains NaN at time step 1.*GapInterpolator"),
        ([nan, 1], "contains NaN at time step 0"),
        ([1, nan, 2, nan], "contains NaN at time step 1"),
        (np.ma.masked_equal([1, 0, 2], 0), "contains NaN at time step 1"),
        ([1, inf], "contains infinity.* at time step 1"),
        ([-inf, nan], "contains infinity.* at time step 0"),
        ([0, -1e146], r"has the value -1e\+146 at time step 1"),
        ([1e308, 1e308], r"has the value 1e\+308"),
        ([10**400], "has a value too large"),
        (["1", "2"], "holds text"),
        (np.array([1, "2"], dtype=object), "holds text"),
        (np.array([b"1"]), "holds text"),
        ("12", "holds text"),
        ([1j], "holds complex"),
        (np.array([1, np.complex64(1)], dtype=object), "holds complex"),
        (np.array([1], dtype="datetime64[s]"), "holds dates"),
        (np.array([np.timedelta64(1, "s"), 0.5], dtype=object), "holds dates"),
        ([datetime.date(2020, 1, 1)], "holds dates"),
        (np.zeros(2, dtype=[("a", float)]), "has dtype"),
        ([1, [2]], "cannot be read as an array"),
        ([[1, 2], [3]], "has shape .* in channel 1"),
        (3.0, r"must have shape \(time,\)"),
        (np.ones((1, 1, 2)), r"must have shape \(time,\)"),
    ],
)
def test_a_bad_series_is_named(series, message):
    with pytest.raises(ValueError, match=f"Series 1 of Y {message}"):
        as_collection([[1, nan], series, [1]], name="Y")
    with pytest.raises(ValueError, match=f"Series b {message}"):
        as_series(series, name="b")


@pytest.mark.parametrize("length", [4, 20_000])
@pytest.mark.parametrize("value", [nan, inf, -inf, 1e200, np.nextafter(MAX_MAGNITUDE, inf)])
def test_one_bad_value_is_found_in_small_and_large_arrays(value, length):
    X = np.zeros((3, 2, length))
    X[2, 1, 2] = value
    with pytest.raises(ValueError, match=r"Series 2 of X .* time step 2 of channel 1"):
        as_collection(X)


def test_the_limits_themselves_are_accepted():
    X = np.array([[MAX_MAGNITUDE, -MAX_MAGNITUDE, 5e-324]])
    assert unpack(as_collection(X)) == [X.tolist()]
    assert as_series(np.zeros(MAX_LENGTH)).max_length == MAX_LENGTH


def test_channels_must_end_together():
    with pytest.raises(ValueError, match=r"Series 0 of X has NaN padding from time step 1 of ch"):
        as_collection(np.array([[[1, 2, 3], [1, nan, nan]]]))


@pytest.mark.parametrize(
    ("X", "error", "message"),
    [
        (np.ones(3), ValueError, "Reshape your data"),
        ([1, 2, 3], ValueError, "Reshape your data"),
        ([], ValueError, "0 sample"),
        (np.ones((0, 3)), ValueError, "0 sample"),
        (np.ones((2, 0, 3)), ValueError, "0 channel"),
        (np.ones((2, 0)), ValueError, "0 feature"),
        (np.ones((1, 1, 1, 1)), ValueError, r"got \(1, 1, 1, 1\)"),
        (1.0, ValueError, r"got \(\)"),
        ("train.tsv", ValueError, "must have shape"),
        (np.array([["1", "2"]]), ValueError, "holds text"),
        ([np.ones((2, 3)), np.ones((3, 3))], ValueError, "Series 1 of X has 3 channel.* has 2"),
        (None, TypeError, "got NoneType"),
        ({0: [1, 2]}, TypeError, "got dict"),
        ([UserDict({0: 5, 1: 6})], TypeError, "got UserDict"),
        ([{1, 2}], TypeError, "got set"),
        ((row for row in PADDED), TypeError, "got generator"),
        (sparse.csr_matrix(np.eye(2)), TypeError, "sparse"),
    ],
)
def test_what_is_not_a_collection_is_refused(X, error, message):
    with pytest.raises(error, match=message):
        as_collection(X)


def test_overlong_series_are_refused_before_allocating():
    long = np.broadcast_to(np.float32(1), MAX_LENGTH + 1)

    def refuse_all():
        for X in (long[None], [long[:1], long], [[long]], [range(10**12)]):
            with pytest.raises(ValueError, match="limit is 10,000,000"):
                as_collection(X, copy=True)
        with pytest.raises(ValueError, match="limit is 10,000,000"):
            as_series(np.broadcast_to(1.0, 10**12))

    assert peak_bytes(refuse_all) < 1e6


def test_memory_is_a_small_multiple_of_the_data():
    rng = np.random.default_rng(0)
    X = rng.normal(size=(2000, 200))
    for form in (X, np.asfortranarray(X), X.astype(np.float32), list(X)):
        assert peak_bytes(lambda form=form: as_collection(form, copy=True)) < 1.2 * X.nbytes
    X[np.arange(200) >= rng.integers(100, 200, size=(2000, 1))] = nan
    assert peak_bytes(lambda: as_collection(X, copy=True)) < 1.5 * X.nbytes
    one_long = [np.ones(100_000)] + [np.ones(2)] * 1000
    assert peak_bytes(lambda: as_collection(one_long)) < 2 * 8 * 102_000
