"""Every form of array gives the same matches, and a large one is never loaded whole."""

import array
import tracemalloc

import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal

from lbenhanced_sklearn._series import MAX_LENGTH, _blocks, _checks
from lbenhanced_sklearn.subsequence import find_matches, find_stretched_matches
from tests.subsequence.samples import both_searches, draw, use_small_pieces

ANY_SHAPE = {
    "list": lambda a: a.tolist(),
    "objects": lambda a: a.astype(object),
    "big-endian": lambda a: a.astype(">f4"),
    "fortran": np.asfortranarray,
    "strided": lambda a: np.repeat(a, 3, axis=-1)[..., ::3],
    "reversed": lambda a: a[..., ::-1].copy()[..., ::-1],
    "unaligned": lambda a: np.frombuffer(b"x" + a.tobytes(), offset=1).reshape(a.shape),
    "masked": lambda a: np.ma.array(np.nan_to_num(a).astype("i2"), mask=np.isnan(a)),
    "masked infinity": lambda a: np.ma.masked_invalid(np.where(np.isnan(a), np.inf, a)),
    "xarray": xr.DataArray,
    "dask": lambda a: da.from_array(a, chunks=130),
    "masked dask": lambda a: da.from_array(ANY_SHAPE["masked"](a), chunks=130),
}
ONE_CHANNEL = {
    "tuple": tuple,
    "list with None": lambda a: [None if np.isnan(value) else value for value in a],
    "array.array": lambda a: array.array("f", a),
    "one row": lambda a: a[None],
    "pandas index": pd.Index,
    "pandas array": lambda a: pd.array(a, dtype="Int64"),
    "polars": lambda a: pl.Series(a, nan_to_null=True).cast(pl.Int16),
    "arrow": lambda a: pa.array(a, from_pandas=True),
}
CHANNELS = {
    "list of arrays": list,
    "list of masked arrays": lambda a: list(ANY_SHAPE["masked"](a)),
    "list of pandas": lambda a: [pd.Series(row, dtype="Int64") for row in a],
    "list of dask": lambda a: list(da.from_array(a, chunks=130)),
    "xarray, time first": lambda a: xr.DataArray(a.T, dims=("time", "channel")),
    "xarray on dask": lambda a: xr.DataArray(a.T, dims=("time", "channel")).chunk(time=130),
    "polars frame": lambda a: pl.DataFrame(dict(zip("ab", a, strict=True)), nan_to_null=True),
    "arrow table": lambda a: pa.table(dict(zip("ab", a, strict=True))),
}


@pytest.mark.parametrize(
    ("form", "channels"),
    [
        pytest.param(form, channels, id=f"{name}-{len(channels) + 1}D")
        for forms, channels in [(ANY_SHAPE | ONE_CHANNEL, []), (ANY_SHAPE | CHANNELS, [2])]
        for name, form in forms.items()
    ],
)
def test_every_form_with_gaps_and_beyond_the_limit_on_length(form, channels, monkeypatch):
    query, recording = draw(channels)
    recording.flat[40::97] = np.nan
    expected = find_matches(query, recording, n_matches=50)
    use_small_pieces(monkeypatch)
    monkeypatch.setattr(_blocks, "BLOCK_VALUES", 200)
    monkeypatch.setattr(_checks, "MAX_LENGTH", 100)
    assert_frame_equal(find_matches(form(query), form(recording), n_matches=50), expected)


@both_searches
@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("code", "?bBhHiIqQefdg")
def test_every_real_dtype(find, code, order):
    query, recording = (own.astype(np.dtype(code).newbyteorder(order)) for own in draw([2]))
    expected = find(query.astype(float), recording.astype(float), n_matches=5)
    assert_frame_equal(find(query, recording, n_matches=5), expected)


@both_searches
def test_the_callers_data_is_untouched_and_may_be_read_only(find):
    given = draw([2])
    given[1][0, 50] = np.nan
    copies = [own.copy() for own in given]
    expected = find(*given)
    for own, copy in zip(given, copies, strict=True):
        assert_array_equal(own, copy)
        own.flags.writeable = False
    assert_frame_equal(find(*given), expected)


@pytest.mark.parametrize(
    ("find", "dtype", "in_list"),
    [(find_matches, "int16", False), (find_stretched_matches, "float32", True)],
)
def test_a_long_memory_map_is_read_in_pieces(find, dtype, in_list, tmp_path):
    length, query = MAX_LENGTH + 10, [3, 9, 4, 7]
    recording = np.memmap(tmp_path / "recording", dtype, "w+", shape=length)
    recording[:] = np.resize(draw()[1] + 100, length)
    recording[:4] = recording[-4:] = query
    recording = np.memmap(tmp_path / "recording", dtype, "r")
    options = {"normalize": False} if find is find_matches else {}
    tracemalloc.start()
    try:
        found = find(query, [recording] if in_list else recording, n_matches=2, **options)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert found.to_numpy().tolist() == [[0, 4, 0], [length - 4, length, 0]]
    assert peak < recording.nbytes / 2


@both_searches
def test_each_chunk_of_a_dask_array_is_computed_once(find, monkeypatch):
    use_small_pieces(monkeypatch)
    monkeypatch.setattr(_blocks, "BLOCK_VALUES", 1)
    query, recording = draw(length=2000)
    computed = []

    def note(chunk, block_id):
        computed.append(block_id)
        return chunk

    lazy = da.from_array(recording, chunks=500).map_blocks(note, meta=np.empty(0))
    assert_frame_equal(find(query, lazy, n_matches=5), find(query, recording, n_matches=5))
    assert computed == [(0,), (1,), (2,), (3,)]


def test_xarray_labels_that_speak_against_the_order_get_warnings():
    query, recording = (
        xr.DataArray(own, {"channel": ["a", "b"], "time": np.arange(own.shape[1])})
        for own in draw([2])
    )
    with pytest.warns(UserWarning, match="matched by position"):
        find_matches(query[::-1], recording)
    with pytest.warns(UserWarning, match="recording has 'time' labels .* not in rising order"):
        find_matches(query, recording[:, ::-1])
