import os

import pytest
from hypothesis import HealthCheck, settings

from benchmarks.harness import archive as _archive
from lbenhanced_sklearn import _core
from lbenhanced_sklearn._utils import _threads

# Seeded and quick by default. HYPOTHESIS_PROFILE=thorough draws many more examples, at random.
_SHARED = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=60, derandomize=True, **_SHARED)
settings.register_profile("emulated", max_examples=15, derandomize=True, **_SHARED)
settings.register_profile("thorough", max_examples=2000, **_SHARED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def pytest_configure(config):
    # A plugin's hooks, unlike this file's, also reach the docstrings' examples.
    config.pluginmanager.import_plugin("tests.skips")
    config.pluginmanager.import_plugin("tests.loopback")
    # The workers fill the cores already. They start after this, and inherit the variables.
    if config.getoption("numprocesses", None):
        for pool in ("OMP", "OPENBLAS", "MKL"):
            os.environ.setdefault(f"{pool}_NUM_THREADS", "1")


@pytest.fixture(params=_core.SUPPORTED)
def instruction_set(request, monkeypatch):
    """Run a test once on each instruction set that this machine has."""
    monkeypatch.setattr(_core, "kernels", _core.Kernels(request.param))
    return request.param


@pytest.fixture
def eager_threads(monkeypatch):
    """Let even a tiny job use threads, in many chunks, and more of them than there are cores."""
    monkeypatch.setattr(_threads, "MIN_THREADED_CELLS", 0)
    monkeypatch.setattr(_threads, "MIN_CHUNK_CELLS", 1)
    monkeypatch.setattr(_threads, "_count_cores", lambda second: 8)


@pytest.fixture
def client_in_process():
    """A Dask Client whose three workers are threads of this process."""
    from distributed import Client

    # Its default protocol would ask the system for a route to a public address.
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with Client(n_workers=3, threads_per_worker=1, processes=False, **loopback) as client:
        yield client


@pytest.fixture(scope="session")
def archive():
    """The module that gives real data. Offline, a test that needs a download is skipped."""
    return _archive
