"""A request may leave out a range of candidates, in a search and in a scan."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import _core
from lbenhanced_sklearn._search import Searcher, resolve_settings
from lbenhanced_sklearn._series import as_collection, as_series
from lbenhanced_sklearn.distance import pairwise_dtw
from lbenhanced_sklearn.measures import Settings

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


@pytest.mark.parametrize("start", [30, 110, 300])
def test_a_scan_leaves_out_a_range_of_starts(start):
    values, origin = recording(400), 1000
    X = np.lib.stride_tricks.sliding_window_view(values, 24)
    distances = pairwise_dtw(X, X[start : start + 1], window=3)[:, 0]
    distances[start - 12 : start + 13] = np.inf
    matches, excluded = _core.Matches(20, np.inf, 1), (origin + start - 12, origin + start + 13)
    query, piece = as_series(X[start]), values[None]
    _core.scan(
        _core.kernels, query, piece, origin, False, Settings(3), matches, None, excluded=excluded
    )
    assert_array_equal(matches.choose()[0] - origin, np.argsort(distances, kind="stable")[:20])
