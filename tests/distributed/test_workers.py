"""Where a model lives and runs, and what becomes of it when workers leave."""

import copy
import os
import pickle
import time
from collections import Counter
from unittest import mock

import dask.array as da
import joblib
import numpy as np
import pytest
from distributed import Client
from numpy.testing import assert_array_equal
from sklearn.model_selection import GridSearchCV

from benchmarks.jobs import scale_out
from lbenhanced_sklearn import KNeighborsDTWClassifier, _core
from lbenhanced_sklearn._utils import _threads
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.distributed import DaskKNeighborsDTWClassifier, _tasks
from lbenhanced_sklearn.distributed._placement import balance
from tests.distributed.models import assert_same, chunked, fit_both, tied_data


def test_series_stay_on_the_workers_in_even_shares(client, monkeypatch):
    X = da.random.default_rng(0).normal(size=(80, 16), chunks=(10, 16))
    for name in ("compute", "__array__"):
        monkeypatch.setattr(da.Array, name, lambda *_, **__: pytest.fail("X was gathered"))
    model = DaskKNeighborsDTWClassifier().fit(X, np.arange(80) % 2)
    assert not hasattr(model, "_searcher")
    holders = client.who_has(model._home.copies[0])
    assert Counter(worker for (worker,) in holders.values()) == dict.fromkeys(client.nthreads(), 4)


def test_balance_moves_only_what_it_must():
    workers, order = balance([5] * 6, [["a"]] * 5 + [["b"]], {"a": 1, "b": 1})
    assert workers == list("aaabbb")
    assert [workers[shard] for shard in order] == list("ababab")
    assert balance([5] * 4, [["gone"]] * 4, {"a": 3, "b": 1})[0].count("a") == 3
    assert balance([5, 5], [[], []], {}) == ([None, None], [0, 1])


def test_in_memory_model_is_sent_once(client):
    # Above the size at which Dask warns of a large graph.
    X, y = make_cbf(12_000, random_state=0)
    model = DaskKNeighborsDTWClassifier(window=0).fit(X, y)
    before = [shards[0].key for shards in model._home.on(client).copies]
    assert_array_equal(model.kneighbors(X[:40], return_distance=False)[:, 0], np.arange(40))
    assert [shards[0].key for shards in model._home.on(client).copies] == before
    assert len(before) == 2


def test_later_shards_get_a_cutoff(client):
    X, y = make_cbf(90, length=32, random_state=0)
    model = DaskKNeighborsDTWClassifier().fit(chunked(X, 15), y)
    indices = model.kneighbors(chunked(X[:64], 64), return_distance=False)
    searches = [key for key in indices.dask if str(key[0]).startswith("search")]
    found = client.get(indices.dask, searches)
    # Without a cutoff, every shard would return a neighbour for every query.
    assert sum(part.counts.size for part in found) == 6 * 64
    assert sum(part.counts.sum() for part in found) < 4 * 64


def test_workers_choose_their_kernels_and_share_the_cores(client, monkeypatch):
    def choose():
        from lbenhanced_sklearn import _core

        return _core.kernels.instruction_set

    assert set(client.run(choose).values()) == {_core.SUPPORTED[0]}
    monkeypatch.setattr(joblib, "cpu_count", lambda: 8)
    counts = [_tasks.count_task_threads(n_jobs, 2) for n_jobs in (None, 3, 9, -1, -2, -9)]
    assert counts == [1, 3, 4, 4, 3, 1]
    assert _tasks.count_task_threads(-1, 16) == 1


def test_models_across_clients(cluster):
    X, y = tied_data(90)
    with Client(cluster):
        sharded, local = fit_both(X, y)
        whole, _ = fit_both(X, y, lazy=False)
    for store in (pickle.dumps, copy.deepcopy):
        with pytest.raises(TypeError, match="cannot be pickled"):
            store(sharded)
    restored = pickle.loads(pickle.dumps(whole))
    for call in (restored.predict, sharded.predict, lambda X: whole.fit(X[:5], y[:5])):
        with pytest.raises(RuntimeError, match="Create one first"):
            call(X)
    with Client(cluster):
        assert_same(whole.kneighbors(X), local.kneighbors(X))
        assert_same(restored.predict(chunked(X)), local.predict(X))
        with pytest.raises(RuntimeError, match="Fit it again"):
            sharded.predict(X)


@pytest.mark.parametrize(
    ("estimator", "lazy", "backend"),
    [
        (KNeighborsDTWClassifier(), False, "dask"),
        # Each fit waits, on a worker, for tasks of its own.
        (DaskKNeighborsDTWClassifier(), False, "dask"),
        (DaskKNeighborsDTWClassifier(), True, "sequential"),
    ],
)
def test_grid_search(client, estimator, lazy, backend):
    X, y = make_cbf(60, length=32, random_state=0)
    grid = {"window": [0, 0.2]}
    with joblib.parallel_config(backend=backend):
        search = GridSearchCV(estimator, grid, cv=2, n_jobs=-1, error_score="raise")
        search.fit(chunked(X, 30) if lazy else X, y)
    expected = GridSearchCV(KNeighborsDTWClassifier(), grid, cv=2).fit(X, y)
    assert_same(search.cv_results_["mean_test_score"], expected.cv_results_["mean_test_score"])
    assert_same(search.predict(X), expected.predict(X))


def test_benchmark_runs_at_a_small_size(client):
    rows = scale_out.measure(client, n_series=43, n_queries=3)
    assert [row["Mismatches"] for row in rows] == [0, 0, 0]
    assert rows[-1]["Peak MB"] > rows[-1]["Largest worker MB"] > 1


@pytest.mark.parametrize("options", [{}, {"n_jobs": -1}])
def test_a_task_of_joblibs_dask_backend_takes_one_thread(client, options):
    def count(n_jobs=None):
        with mock.patch.object(_threads, "_count_cores", return_value=8):
            return _threads.count_threads(n_jobs, 10**9)

    def count_in_tasks(function, *arguments):
        return joblib.Parallel(2)([joblib.delayed(function)(*arguments)])[0]

    with joblib.parallel_config(backend="dask", **options):
        assert count_in_tasks(count) == 1
        assert count_in_tasks(count_in_tasks, count) == 1
        assert count_in_tasks(count, 3) == 3
        assert count() == 8
        with joblib.parallel_config(n_jobs=3):
            assert count() == 3


def test_copies_that_meet_on_a_worker_share_their_memory(client):
    X, y = tied_data(90)
    models = [DaskKNeighborsDTWClassifier(window=window).fit(X, y) for window in (0, 1)]
    copies = [shard for model in models for (shard,) in model._home.on(client).copies]
    for worker in client.nthreads():
        addresses = client.submit(
            lambda shards: [*map(id, shards)], copies, workers=worker, pure=False
        )
        first, same_as_first, second, same_as_second = addresses.result()
        assert first == same_as_first != second == same_as_second


@pytest.mark.parametrize("retire", [True, False])
def test_the_copies_of_a_worker_that_leaves_are_released(client_in_process, retire):
    client = client_in_process

    def count_copies():
        return [sum("build_shard" in key for key in own) for own in client.has_what().values()]

    def wait_for(counts):
        for _ in range(600):
            if count_copies() == counts:
                return
            time.sleep(0.1)
        pytest.fail(f"The workers hold {count_copies()} copies, not {counts}.")

    X, y = tied_data(90)
    models = [fit_both(X, y, lazy=False, window=window) for window in (0, 1)]
    wait_for([2, 2, 2])
    for worker in list(client.cluster.workers.values())[:2]:
        client.sync(worker.close_gracefully if retire else worker.close)
    wait_for([2])
    # A lost copy would take a moment to be computed again, so count what is still wanted.
    assert sum("build_shard" in key for key in client.futures) == 2
    for model, local in models:
        assert_same(model.kneighbors(X), local.kneighbors(X))


@pytest.mark.parametrize("lazy_fit", [True, False])
def test_survives_a_worker_that_ends_in_mid_search(client, tmp_path, lazy_fit):
    def plant(mark):
        """Make the first worker to finish a search end itself before it reports."""
        from lbenhanced_sklearn._search import Searcher

        search = Searcher.search

        def search_and_end(*arguments, **options):
            found = search(*arguments, **options)
            try:
                os.mkdir(mark)
            except FileExistsError:
                return found
            os._exit(1)

        Searcher.search = search_and_end

    client.wait_for_workers(2, timeout=120)
    X, y = tied_data(90)
    model, local = fit_both(X, y, lazy=lazy_fit, n_neighbors=5)
    before = set(client.run(plant, str(tmp_path / "ended")))
    assert_same(model.kneighbors(X), local.kneighbors(X))
    assert len(before - set(client.nthreads())) == 1
    assert_same(model.predict(chunked(X)), local.predict(X))
    # A worker that is still starting would hold up the cluster's shutdown.
    client.wait_for_workers(2, timeout=120)
