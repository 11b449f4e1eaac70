"""A search whose own assumptions fail raises, and returns nothing wrong."""

import numpy as np
import pytest

from lbenhanced_sklearn import _core
from lbenhanced_sklearn._search import Searcher
from lbenhanced_sklearn._series import Collection, as_collection
from lbenhanced_sklearn.measures import Settings


def test_a_search_that_finds_too_few_neighbours_raises():
    series = as_collection(np.arange(40.0).reshape(10, 4))
    searcher = Searcher(series, Settings(window=2))
    # No neighbour is as near as these claim.
    first = np.zeros((10, 1)), np.zeros((10, 1), dtype=np.int64)
    chain = [Settings(window=radius) for radius in range(3)]
    with pytest.raises(RuntimeError, match="too few neighbours"):
        searcher.search_chain(None, chain, first, need_distances=True, n_jobs=1, progress=None)
    searcher._index = Searcher(series.take([0]), Settings())._index
    with pytest.raises(RuntimeError, match="found 10 neighbours where 20 exist"):
        searcher.search(series, 2)


def test_the_kernels_read_only_float64_in_native_order():
    def distance(values):
        series = Collection(values, np.array([2], dtype=np.int64), 1)
        return _core.dtw(_core.kernels, series, as_collection([[0, 0]]), Settings())

    values = np.array([3.0, 4.0])
    # Unpickled on a Dask worker, a dtype spells its byte order out.
    assert distance(values.view(values.dtype.newbyteorder().newbyteorder())) == 5
    for dtype in (np.float32, np.int64, values.dtype.newbyteorder()):
        with pytest.raises(TypeError, match="cannot read this array"):
            distance(values.astype(dtype))
