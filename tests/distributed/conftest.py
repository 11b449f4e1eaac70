"""A real cluster of two worker processes."""

import os
from unittest import mock

import dask
import pytest
from distributed import Client, LocalCluster


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep the cluster's tests in one process of pytest-xdist, so that it starts only once."""
    for item in items:
        if "cluster" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.xdist_group("dask"))


@pytest.fixture(scope="package")
def cluster():
    settings = {
        "distributed.worker.preload": ["tests.loopback"],
        "distributed.worker.profile.enabled": False,
        # On a busy machine, a worker that was ended can be slow to come back.
        "distributed.deploy.lost-worker-timeout": "10 minutes",
        # Otherwise, where a tiny shard ends up depends on the machine's load.
        "distributed.scheduler.work-stealing": False,
        # The client then runs other kernels than the workers, on any CPU that has a choice.
        "distributed.nanny.environ.LBENHANCED_SIMD": "baseline",
    }
    with (
        dask.config.set(settings),
        # Dask sets variables in this process for its workers to inherit.
        mock.patch.dict(os.environ),
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            memory_limit=None,
        ) as cluster,
    ):
        yield cluster


@pytest.fixture
def client(cluster):
    with Client(cluster) as client:
        yield client
