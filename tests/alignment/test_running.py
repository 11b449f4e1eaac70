"""Long alignments: progress, Ctrl-C, memory, and errors on other threads."""

import itertools
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from lbenhanced_sklearn.alignment import align
from lbenhanced_sklearn.measures import _paths
from tests.estimators import in_own_process, interrupt

A, B = np.random.default_rng(0).normal(size=(2, 300))


@pytest.fixture
def small_tiles(monkeypatch, eager_threads):
    monkeypatch.setattr(_paths, "TILE_HEIGHT", 16)


@pytest.mark.parametrize("n_jobs", [1, 2])
@pytest.mark.parametrize("window", [3, None])
def test_the_bar_reaches_its_end(capsys, n_jobs, window):
    a, b = np.random.default_rng(0).normal(size=(2, 2500))
    found = align(a, b, window=window, n_jobs=n_jobs, verbose=True)
    assert "2500/2500 steps" in capsys.readouterr().err
    assert found.total == align(a, b, window=window).total
    assert capsys.readouterr().err == ""


@pytest.mark.usefixtures("small_tiles")
@pytest.mark.parametrize("kind", [KeyError, StopIteration, InterruptedError, KeyboardInterrupt])
@pytest.mark.parametrize("n_jobs", [1, 4])
@pytest.mark.parametrize("when", [0, 20, -2])
def test_an_error_in_a_cost_reaches_the_caller_unchanged(kind, n_jobs, when):
    def cost(x, y):
        if next(calls) == failing:
            raise error
        return cdist(x, y)

    calls, failing, error, n_threads = itertools.count(), None, kind(), threading.active_count()
    align(A, B, cost=cost)
    failing, calls = when % next(calls), itertools.count()  # The last are made for the path.
    with pytest.raises(kind) as caught:
        align(A, B, cost=cost, n_jobs=n_jobs)
    assert caught.value is error
    assert threading.active_count() == n_threads


@pytest.mark.usefixtures("small_tiles", "instruction_set")
@pytest.mark.parametrize("options", [{}, {"max_stretch": 3}, {"window": 5, "slanted": True}])
def test_costs_that_change_give_an_error_or_a_path_within_the_table(options):
    def cost(x, y):
        key = x[0, 0], y[0, 0]
        costs = np.where(key in seen and rng.random((len(x), len(y))) < 0.9, np.inf, cdist(x, y))
        seen.add(key)
        return costs

    rng, seen = np.random.default_rng(0), set()
    with pytest.raises(ValueError, match="The costs changed"):
        align(A, B[:200], cost=cost, **options)


@in_own_process
def test_ctrl_c_stops_an_alignment_that_would_take_minutes():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    a, b = np.random.default_rng(0).normal(size=(2, 900_000))
    for n_jobs in (1, 2):
        interrupt(align, a, b, diagonal_weight=2, open_b=(0, 1), n_jobs=n_jobs)


def test_python_may_exit_while_a_thread_is_calling_a_cost():
    script = """if True:
        import threading, time, numpy as np
        from lbenhanced_sklearn.alignment import align
        called = threading.Event()
        def cost(x, y):
            called.set()
            time.sleep(0.001)
            return x - y.T
        signals = np.zeros(50_000), np.zeros(50_000)
        threading.Thread(target=align, args=signals, kwargs={"cost": cost}, daemon=True).start()
        called.wait()
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
