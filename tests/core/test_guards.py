"""A search whose own assumptions fail raises, and returns nothing wrong."""

import numpy as np
import pytest

from lbenhanced_sklearn._search import Searcher, Settings
from lbenhanced_sklearn._series import as_collection


def test_a_search_that_finds_too_few_neighbours_raises():
    series = as_collection(np.arange(40.0).reshape(10, 4))
    searcher = Searcher(series, Settings(window=2))
    # No neighbour is as near as these claim.
    narrower = np.zeros((10, 1)), np.zeros((10, 1), dtype=np.int64)
    chain = [Settings(window=radius) for radius in range(3)]
    with pytest.raises(RuntimeError, match="too few neighbours"):
        searcher.search_chain(None, chain, narrower, need_distances=True, n_jobs=1, progress=None)
    searcher._index = Searcher(series.take([0]), Settings())._index
    with pytest.raises(RuntimeError, match="found 10 neighbours where 20 exist"):
        searcher.search(series, 2)
