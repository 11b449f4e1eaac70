"""A request may leave out a range of candidates."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from lbenhanced_sklearn._search import Searcher, resolve_settings
from lbenhanced_sklearn._series import as_collection
from lbenhanced_sklearn.distance import pairwise_dtw

pytestmark = pytest.mark.usefixtures("instruction_set")


def recording(length):
    """A walk with a constant part and a repeat, so that some of its subsequences are copies."""
    values = np.random.default_rng(0).normal(size=length).cumsum()
    values[100:160], values[200:260] = values[100], values[20:80]
    return values


@pytest.mark.usefixtures("eager_threads")
@pytest.mark.parametrize("lower_bound", [None, "enhanced", "ucr_suite"])
@pytest.mark.parametrize("reach", [0, 12, 250, 1000])
def test_a_search_leaves_out_the_starts_near_each_query(lower_bound, reach):
    X = np.lib.stride_tricks.sliding_window_view(recording(400), 24)
    starts = np.arange(len(X), dtype=np.int64)
    excluded = np.column_stack([starts - reach, starts + reach + 1])
    counts = np.abs(starts[:, None] - starts) > reach
    matrix = np.where(counts, pairwise_dtw(X, window=3), np.inf)
    nearest = np.argsort(matrix, axis=1, kind="stable")[:, :3]
    distances = np.take_along_axis(matrix, nearest, axis=1)
    exists = distances < np.inf

    searcher = Searcher(as_collection(X), resolve_settings(24, window=3, lower_bound=lower_bound))
    found = searcher.search(None, 3, excluded=excluded, n_jobs=3)
    assert_array_equal(found.counts, exists.sum(axis=1))
    assert_array_equal(found[:2], (distances[exists], nearest[exists]))
    stats = searcher.count_work(None, 3, excluded=excluded)
    assert sum(stats.n_pruned.values()) + stats.n_dtw == stats.n_pairs == counts.sum()
