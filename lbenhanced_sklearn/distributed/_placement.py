"""Where a fitted model lives: in shards across the workers, or as a copy on each.

Everything on the cluster is the result of a task, so the scheduler rebuilds what a worker loses.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from threading import Lock
from typing import Any
from uuid import uuid4
from weakref import WeakValueDictionary

import dask
import dask.array as da
import numpy as np
from distributed import Client, Future
from numpy.typing import NDArray

from .._search import Searcher
from .._series import Collection
from ..measures import Settings
from . import _tasks
from ._client import is_alive, on_leaving, prefer, send
from ._inputs import chunk_readers


@dataclass(frozen=True)
class Placement:
    """A model on the cluster.

    Attributes
    ----------
    copies : list of list of Future
        Each inner list holds the whole training set, as shards in global order.
    sizes : list of int
        The number of series in each shard.
    order : list of int
        The shards, arranged so that neighbours in the list are on different workers.
    codes : Future
        The label code of every training series.
    settings : Settings
        What every shard was indexed with.
    """

    copies: list[list[Future]]
    sizes: list[int]
    order: list[int]
    codes: Future
    settings: Settings

    def on(self, client: Client) -> Placement:
        """Return this placement, if `client` can still use it."""
        if not all(is_alive(future, client) for future in (*self.copies[0], self.codes)):
            raise RuntimeError(
                "The shards of this model are out of reach: the Client that fitted it was closed, "
                "restarted or replaced, or a lost chunk could not be computed again. Fit it again."
            )
        return self


class Replicas:
    """An in-memory model. It goes to a cluster once, and each worker copies it from there.

    Dask saves the results of a worker that leaves by moving them to the others, or computing them
    again there. So that worker's copy is released. A lazy result may still hold it, and then it
    shares the memory of the copy that it joins: see `Shard`.
    """

    def __init__(self, searcher: Searcher, codes: NDArray[np.intp]) -> None:
        self._searcher = searcher
        self._codes = codes
        self._lock = Lock()
        self._sent: list[Future] = []
        self._by_worker: dict[str | None, Future] = {}
        self._name = uuid4().hex
        _REPLICATED[self._name] = self

    def on(self, client: Client) -> Placement:
        """Return the copies on `client`, after making those that are missing."""
        index = self._searcher
        build = partial(_tasks.build_shard, settings=index.settings, name=self._name)
        workers = list(client.nthreads()) or [None]
        with self._lock:
            known = self._by_worker.copy()
            held = [*self._sent, *known.values()]
            if not (held and all(is_alive(future, client) for future in held)):
                known = {}
                self._sent = [
                    send(client, _tasks.Rows(index.series)),
                    _send_codes(client, self._codes),
                ]
            rows, codes = self._sent
            # A key for each worker, since Dask drops the spare replicas of one key when idle.
            by_worker = {
                worker: known.get(worker) or client.submit(build, rows, **prefer(worker))
                for worker in workers
            }
            copies = [[shard] for shard in by_worker.values()]
            self._by_worker = by_worker
        for worker in filter(None, set(workers) - set(known)):
            on_leaving(client, worker, _release_copies)
        return Placement(copies, [len(index.series)], [0], codes, index.settings)


# A Client takes one handler for each worker's events, which therefore serves all models.
_REPLICATED: WeakValueDictionary[str, Replicas] = WeakValueDictionary()


def _release_copies(worker: str) -> None:
    for reference in _REPLICATED.valuerefs():
        if (replicas := reference()) is not None:
            replicas._by_worker.pop(worker, None)


class TrainingChunks:
    """The chunks of a Dask array, validated on the workers and waiting to be indexed."""

    def __init__(self, client: Client, X: da.Array) -> None:
        self._client = client
        chunks = zip(chunk_readers(X, is_training=True), X.to_delayed().flat, strict=True)
        tasks = [dask.delayed(read, name="read_chunk")(chunk) for read, chunk in chunks]
        self._sizes = [size for size in X.chunks[0] if size]
        read = client.compute(tasks)
        longest, totals = zip(*self._run(_tasks.count_steps, read), strict=True)
        self._rows = [rows for rows, total in zip(read, totals, strict=True) if total]
        self._totals = [total for total in totals if total]
        self.max_length: int = max(longest)
        self.equal_length: bool = sum(self._totals) == len(X) * self.max_length

    def on_largest(self, function: Callable[[Collection], Any]) -> Any:
        """Run a function on the series of the largest chunk, where they are."""
        largest = self._rows[int(np.argmax(self._sizes))]
        return self._run(lambda rows: function(rows.series), [largest])[0]

    def index(self, settings: Settings, codes: NDArray[np.intp]) -> Placement:
        """Build a shard from each chunk, and wait for them all."""
        client = self._client
        holders = client.who_has(self._rows)
        workers, order = balance(
            self._totals, [holders.get(rows.key, ()) for rows in self._rows], client.nthreads()
        )
        build = partial(_tasks.build_shard, settings=settings)
        shards = [
            client.submit(build, rows, name=uuid4().hex, **prefer(worker))
            for rows, worker in zip(self._rows, workers, strict=True)
        ]
        # Otherwise a chunk whose shard is built elsewhere would be held twice.
        self._rows = []
        self._run(id, shards)
        return Placement([shards], self._sizes, order, _send_codes(client, codes), settings)

    def _run(self, function: Callable[[Any], Any], futures: list[Future]) -> list[Any]:
        return self._client.gather(self._client.map(function, futures, pure=False))


def balance(
    loads: Sequence[int], holders: Sequence[Sequence[str]], threads: Mapping[str, int]
) -> tuple[list[str | None], list[int]]:
    """Return a worker for each shard, and an order of the shards that alternates the workers.

    A search lasts as long as its busiest worker. So shards stay with a worker that holds them
    up to its fair share, and the rest go, largest first, to whichever has the least to do.
    """
    workers: list[str | None] = [None] * len(loads)
    if not threads:
        return workers, list(range(len(loads)))
    fair_share = sum(loads) / sum(threads.values())
    busy = dict.fromkeys(threads, 0.0)
    turns = [0.0] * len(loads)

    def give(shard: int, worker: str) -> None:
        workers[shard], turns[shard] = worker, busy[worker]
        busy[worker] += loads[shard] / threads[worker]

    largest_first = sorted(range(len(loads)), key=lambda shard: -loads[shard])
    for shard in largest_first:
        for worker in holders[shard]:
            if worker in busy and busy[worker] + loads[shard] / threads[worker] <= fair_share:
                give(shard, worker)
                break
    for shard in largest_first:
        if workers[shard] is None:
            give(shard, min(busy, key=lambda name: (busy[name], name not in holders[shard])))
    return workers, sorted(range(len(loads)), key=lambda shard: (turns[shard], workers[shard]))


def _send_codes(client: Client, codes: NDArray[np.intp]) -> Future:
    return send(client, codes.astype(np.min_scalar_type(int(codes.max()))))
