"""Reaching the current Client, and sending it data that outlives any worker."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from distributed import Client, Future, get_client, worker_client
from distributed.comm import get_address_host

from .._utils import is_in_dask_task


@contextmanager
def connect() -> Iterator[Client]:
    """Yield the current Client."""
    if is_in_dask_task():
        # This gives up the task's slot. Otherwise tasks that wait for tasks could fill them all.
        with worker_client() as client:
            yield client
        return
    try:
        client = get_client()
    except ValueError:
        raise RuntimeError(
            "DaskKNeighborsDTWClassifier runs on the current Dask Client, and this process has "
            "none. Create one first with dask.distributed.Client(), or use "
            "KNeighborsDTWClassifier on one machine."
        ) from None
    if client.asynchronous:
        raise RuntimeError(
            "DaskKNeighborsDTWClassifier waits for its results, which it cannot do inside the "
            "Client's event loop. Create the Client with asynchronous=False."
        )
    yield client


def send(client: Client, value: Any) -> Future:
    """Put a value on the cluster as a task, which the scheduler can run again.

    Scattered data, which Dask recommends above some size, dies with the worker that holds it.
    """
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph", UserWarning)
        return client.submit(partial(_receive, value), pure=False)


def _receive(value: Any) -> Any:
    return value


def is_alive(future: Future, client: Client) -> bool:
    """Tell whether a result is there for `client`, or will be once it is rebuilt."""
    return future.client is client and future.status not in ("cancelled", "error")


def count_slots(client: Client) -> tuple[int, int]:
    """Return how many tasks run at once: on the cluster, and on its busiest host."""
    by_host: Counter[str] = Counter()
    for address, n_threads in client.nthreads().items():
        by_host[get_address_host(address)] += n_threads
    # An adaptive cluster has no worker until there are tasks.
    return max(sum(by_host.values()), 1), max(by_host.values(), default=1)


def on_leaving(client: Client, worker: str, react: Callable[[str], None]) -> None:
    """Call `react(worker)` when it starts to retire, or is lost. This replaces any earlier call.

    It runs in the Client's event loop, so it must not wait for the cluster.
    """

    def handle(event: tuple[float, Any]) -> None:
        news = event[1] if isinstance(event[1], dict) else {}
        if news.get("action") == "remove-worker" or news.get("status") == "closing_gracefully":
            react(worker)

    client.subscribe_topic(worker, handle)


def prefer(worker: str | None) -> dict[str, Any]:
    """Return the options of `submit` that run a task on `worker`, for as long as that lives."""
    return {"pure": False, "workers": worker, "allow_other_workers": worker is not None}
