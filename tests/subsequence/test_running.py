"""Progress bars, threads and Ctrl-C."""

import signal
from concurrent.futures import ThreadPoolExecutor

import dask.array as da
import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from lbenhanced_sklearn._series import _blocks
from lbenhanced_sklearn.subsequence import find_matches, find_stretched_matches
from tests.estimators import in_own_process, interrupt
from tests.subsequence.samples import both_searches, draw, use_small_pieces


@both_searches
@pytest.mark.usefixtures("eager_threads")
@pytest.mark.parametrize("n_jobs", [1, 3])
def test_only_verbose_shows_a_bar_and_it_fills(find, n_jobs, monkeypatch, capsys):
    use_small_pieces(monkeypatch)
    expected = find(*draw(), n_jobs=n_jobs)
    assert capsys.readouterr() == ("", "")
    assert_frame_equal(find(*draw(), n_jobs=n_jobs, verbose=True), expected)
    assert "100%" in capsys.readouterr().err


@both_searches
@pytest.mark.usefixtures("eager_threads")
@pytest.mark.parametrize("form", [np.asarray, pd.Series, lambda a: da.from_array(a, chunks=300)])
def test_threaded_searches_from_several_threads_at_once(find, form, monkeypatch):
    use_small_pieces(monkeypatch)
    monkeypatch.setattr(_blocks, "BLOCK_VALUES", 1)
    query, values = draw(length=1200)
    queries, recording = [np.roll(query, shift) for shift in range(4)], form(values)
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda own: find(own, recording, n_matches=9, n_jobs=3), queries))
    for own, found in zip(queries, together, strict=True):
        assert_frame_equal(found.iloc[:, :3], find(own, values, n_matches=9))


@in_own_process
def test_ctrl_c_stops_a_search_within_a_piece():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # No bound prunes noise, and one piece has at least 1e11 cells.
    noise = np.random.default_rng(0).normal(size=3_000_000)
    for find in (find_matches, find_stretched_matches):
        before = find(*draw())
        for n_jobs in (1, 2):
            interrupt(find, noise[:200_000], noise[200_000:], n_jobs=n_jobs)
        assert_frame_equal(find(*draw()), before)
