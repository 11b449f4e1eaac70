"""Searches among threads: Ctrl-C, forks, and an interpreter that exits."""

import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_equal

from lbenhanced_sklearn import (
    KNeighborsDTWClassifier,
    KNeighborsDTWClassifierCV,
    NearestNeighborsDTW,
)
from lbenhanced_sklearn._series import as_collection
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.distance import pairwise_dtw
from tests.estimators import ESTIMATORS, answers, in_own_process, interrupt, run_python, with_window

# No bound prunes noise, and each pair has 2.5e11 cells. A slow finaliser keeps the interpreter
# half shut down for several of the intervals at which a kernel asks whether to go on.
ENDLESS_JOBS = """
import os, signal, sys, threading, time
import joblib
import numpy as np
from lbenhanced_sklearn import KNeighborsDTWClassifierCV, NearestNeighborsDTW, distance

class SlowToGo:
    def __del__(self, sleep=time.sleep):
        sleep(0.5)

sys.slow_to_go = SlowToGo()
noise = np.random.default_rng(0).normal(size=(4, 500_000))
model = NearestNeighborsDTW(1).fit(noise)
jobs = [
    model.kneighbors,
    NearestNeighborsDTW(1, n_jobs=2).fit(noise).kneighbors,
    lambda: KNeighborsDTWClassifierCV(windows=[0, None]).fit(noise, [0, 1, 0, 1]),
    lambda: distance.pairwise_dtw(noise),
    lambda: distance.dtw(*noise[:2]),
]

def wait_until_busy():
    start = time.process_time()
    while time.process_time() < start + 1:
        time.sleep(0.01)
"""


def test_python_exits_cleanly_while_daemon_threads_search():
    ending = """
for job in jobs:
    threading.Thread(target=job, daemon=True).start()
wait_until_busy()
"""
    done = run_python(ENDLESS_JOBS + ending)
    assert (done.returncode, done.stderr) == (0, "")


def test_python_exits_cleanly_after_ctrl_c_under_joblibs_threads():
    ending = """
def press():
    wait_until_busy()
    signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=press).start()
try:
    joblib.Parallel(2, backend="threading")(joblib.delayed(job)() for job in jobs)
except KeyboardInterrupt:
    print("stopped")
"""
    done = run_python(ENDLESS_JOBS + ending)
    assert (done.returncode, done.stdout, done.stderr) == (0, "stopped\n", "")


@pytest.mark.usefixtures("eager_threads")
def test_a_search_goes_on_when_no_thread_can_start(monkeypatch):
    X = np.random.default_rng(0).normal(size=(50, 20))
    model = NearestNeighborsDTW(2, n_jobs=3).fit(X)
    expected = model.kneighbors(), model.kneighbors(X[:1])

    def refuse(thread):
        raise RuntimeError("can't create new thread at interpreter shutdown")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert_equal((model.kneighbors(), model.kneighbors(X[:1])), expected)


@in_own_process
def test_ctrl_c_stops_a_very_long_job_and_the_model_still_works():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # No bound prunes noise, and each pair has 2.5e11 cells.
    noise, labels = np.random.default_rng(0).normal(size=(4, 500_000)), [0, 1, 0, 1]
    queries = [own[::-1] for own in noise] * 4
    short = [noise[0, :3]]
    X, y = make_cbf(30, random_state=0)
    model = NearestNeighborsDTW(2).fit(noise)
    learner = KNeighborsDTWClassifierCV(windows=[0, None]).fit(X, y)
    before = model.kneighbors(short), answers(learner, X)
    for n_jobs in (1, 2):
        interrupt(model.set_params(n_jobs=n_jobs).kneighbors, queries)
        interrupt(learner.set_params(n_jobs=n_jobs).fit, noise, labels)
        interrupt(pairwise_dtw, queries, noise, n_jobs=n_jobs)
    interrupt(model.radius_neighbors, queries[:1], np.inf)
    interrupt(model.set_params(n_jobs=1, verbose=True).kneighbors, queries)
    np.testing.assert_equal((model.kneighbors(short), answers(learner, X)), before)


def test_what_the_kernels_point_into_exists_before_any_thread():
    # From Python 3.12 a cached property has no lock, and racing threads replace each other's value.
    assert {"values", "lengths", "offsets"} <= vars(as_collection(np.ones((3, 4)))).keys()


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_searches_from_several_threads_at_once(estimator):
    X, y = make_cbf(200, random_state=0)
    model = with_window(estimator, 0.3, n_jobs=2).fit(X, y)
    state = dict(vars(model))
    # New lengths too, which need envelopes that fit did not store.
    batches = [list(make_cbf(30, length=120 + 4 * seed, random_state=seed)[0]) for seed in range(4)]
    barrier = threading.Barrier(4)

    def search(queries):
        barrier.wait()
        return answers(model, queries)

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(search, batches))
    assert together == [answers(model, queries) for queries in batches]
    assert vars(model).keys() == state.keys()
    assert all(vars(model)[name] is value for name, value in state.items())


@pytest.mark.skipif(sys.platform != "linux", reason="forking is safe only on Linux")
@in_own_process
def test_threaded_searches_work_after_a_fork():
    X, y = make_cbf(200, random_state=0)
    model = KNeighborsDTWClassifier(3, n_jobs=2).fit(X, y)
    expected = answers(model, -X)
    if (child := os.fork()) == 0:
        signal.alarm(120)
        is_same = answers(model, -X) == answers(model.fit(X, y), -X) == expected
        os._exit(0 if is_same else 1)
    assert os.waitpid(child, 0)[1] == 0
