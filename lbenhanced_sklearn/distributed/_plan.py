"""One search, as a Dask graph.

The queries are cut into parts, and each part searches the shards in waves. The neighbours from the
waves so far are the first cutoff of the next, which is small beside them. So a shard is pruned
about as hard as on one machine, and no pair is searched twice. Parts begin at different shards,
which keeps every worker busy from the start.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from operator import itemgetter
from typing import Any
from uuid import uuid4

import dask
import dask.array as da
import numpy as np
from dask.highlevelgraph import HighLevelGraph
from distributed import Client, Future, as_completed, futures_of
from numpy.typing import NDArray

from .._search import SearchStats, merge
from .._series import Collection
from .._utils import TILE, progress_bar
from ..measures import check_length
from . import _tasks
from ._client import count_slots, send
from ._inputs import chunk_readers
from ._placement import Placement

Key = tuple[Any, ...]

# More parts fill the gaps between waves, and each costs the scheduler a task for every shard.
_PARTS_PER_SLOT = 2
# A wave is the shards so far over this. Smaller waves have fresher cutoffs, and wait more often.
_WAVE_DIVISOR = 4
# Beyond this many shards, wider waves fill the cluster in place of more parts.
_FEW_SHARDS = 8
# Pairs of a query and a series in one task. Fewer lose less with a worker, and cancel sooner.
_MAX_TASK_PAIRS = 20_000_000


class Graph:
    """Tasks under names of their own, on top of the graphs of some Dask arrays."""

    def __init__(self, *sources: da.Array) -> None:
        self._sources = sources
        self._token = uuid4().hex
        self._tasks: dict[Any, Any] = {}

    def add(self, function: Callable[..., Any], *arguments: Any, **constants: Any) -> Key:
        """Add a task whose arguments are keys, lists of keys or None, and return its key."""
        name = getattr(function, "func", function).__name__
        key = (f"{name}-{self._token}", len(self._tasks))
        self._tasks[key] = (partial(function, **constants), *arguments)
        return key

    def hold(self, future: Future) -> Any:
        """Return the key of a future, which now lives as long as the graph."""
        self._tasks[future.key] = future
        return future.key

    def build(self, *, optimize: bool = False) -> HighLevelGraph:
        """Return the graph. Optimize one that runs as it is, as Dask would for the sources."""
        sources = self._sources
        if optimize and sources:
            # Optimizing drops persisted chunks, whose keys would then be taken for plain tuples.
            for future in futures_of(list(sources)):
                self.hold(future)
            sources = dask.optimize(*sources)
        return HighLevelGraph.from_collections(self._token, dict(self._tasks), sources)

    def array(self, tasks: list[Any], counts: tuple[Any, ...], like: NDArray[Any]) -> da.Array:
        """Return the array whose chunks come from `tasks`, and whose rows are as in `like`."""
        name, zeros = f"neighbours-{uuid4().hex}", (0,) * (like.ndim - 1)
        layer = {(name, number, *zeros): task for number, task in enumerate(tasks)}
        below = self.build()
        graph = HighLevelGraph(
            {**below.layers, name: layer}, {**below.dependencies, name: {self._token}}
        )
        chunks = (counts, *((size,) for size in like.shape[1:]))
        return da.Array(graph, name, chunks, dtype=like.dtype)


class Plan:
    """The parts of some queries, and the shards that each searches. None is leave-one-out."""

    def __init__(
        self,
        client: Client,
        placement: Placement,
        queries: da.Array | Collection | None,
        n_neighbors: int,
        n_jobs: int | None,
    ) -> None:
        self._client, self._placement = client, placement
        self._n_neighbors, self._leave_one_out = n_neighbors, queries is None
        self._graph = graph = Graph(queries) if isinstance(queries, da.Array) else Graph()
        self._counts, chunks = self._read(queries)
        n_slots, n_sharing = count_slots(client)
        self._threads = {"n_jobs": n_jobs, "n_sharing": n_sharing}
        self._parts = [
            [graph.add(_tasks.cut, chunk, part=part, n_parts=n_parts) for part in range(n_parts)]
            for chunk, n_parts in zip(chunks, self._count_parts(n_slots), strict=True)
        ]
        # With too few parts, cores that would idle search without a cutoff instead.
        # The scheduler tends to finish parts in turn, so even the last should keep two cores busy.
        self._first_wave = max(-(-n_slots // sum(map(len, self._parts))), min(n_slots, 2))

    def compute(self, verbose: bool) -> _tasks.Neighbours:
        """Run the search, and fetch the distances and indices."""
        keys = [key for chunk in self._search() for key in chunk]
        return _tasks.join(self._run(keys, verbose))

    def lazy_neighbours(self) -> tuple[da.Array, da.Array]:
        chunks, shape = self._joined(), (0, self._n_neighbors)
        distances, indices = (
            self._graph.array(
                [(itemgetter(field), chunk) for chunk in chunks],
                self._counts,
                np.empty(shape, kind),
            )
            for field, kind in enumerate((np.float64, np.int64))
        )
        return distances, indices

    def lazy_votes(self, votes: list[tuple[Any, NDArray[Any]]], weights: Any) -> list[da.Array]:
        """Return an array for each voting rule, given with its result for no queries."""
        chunks, codes = self._joined(), self._graph.hold(self._placement.codes)
        arrays = []
        for rule, empty in votes:
            decide = partial(_tasks.decide, rule=rule, weights=weights, empty=empty)
            tasks = [(decide, chunk, codes) for chunk in chunks]
            arrays.append(self._graph.array(tasks, self._counts, empty))
        return arrays

    def count_work(self) -> SearchStats:
        """Add up the work of every shard, each searched without a first cutoff."""
        keys = [
            self._graph.add(_tasks.count_work, shard, part, k=self._n_neighbors, **self._threads)
            for number, part in enumerate(part for chunk in self._parts for part in chunk)
            for shard in self._route(number)
        ]
        counts = [stats for stats in self._run(keys, verbose=False) if stats is not None]
        names = counts[0].n_pruned if counts else ()
        return SearchStats(
            n_pairs=sum(stats.n_pairs for stats in counts),
            n_pruned={name: sum(stats.n_pruned[name] for stats in counts) for name in names},
            n_dtw=sum(stats.n_dtw for stats in counts),
            n_cells=sum(stats.n_cells for stats in counts),
            cost=sum(stats.cost for stats in counts),
        )

    def _read(self, queries: da.Array | Collection | None) -> tuple[tuple[Any, ...], list[Any]]:
        """Return the number of queries in each chunk, which may be NaN, and the chunks' keys."""
        graph = self._graph
        if queries is None:
            shards = map(graph.hold, self._placement.copies[0])
            return tuple(self._placement.sizes), [
                graph.add(_tasks.shard_rows, key) for key in shards
            ]
        if isinstance(queries, Collection):
            # A worker would see only the longest of its own part.
            check_length(self._placement.settings.measure, queries.max_length)
            return (len(queries),), [graph.hold(send(self._client, _tasks.Rows(queries)))]
        zeros = (0,) * (queries.ndim - 1)
        return queries.chunks[0], [
            graph.add(read, (queries.name, number, *zeros))
            for number, read in enumerate(chunk_readers(queries, is_training=False))
        ]

    def _count_parts(self, n_slots: int) -> list[int]:
        """Return how many parts to cut each chunk into."""
        n_queries, sizes = sum(self._counts), self._placement.sizes
        wanted = _PARTS_PER_SLOT * n_slots * min(1, _FEW_SHARDS / len(sizes))
        if math.isnan(n_queries):
            return [math.ceil(wanted / len(self._counts))] * len(self._counts)
        size = min(n_queries / wanted, _MAX_TASK_PAIRS / max(sizes))
        # A tile of queries shares one pass over a shard, so split it only to fill idle slots.
        size = max(1, min(max(size, TILE), n_queries * len(sizes) / n_slots))
        return [max(1, math.ceil(round(count / size, 9))) for count in self._counts]

    def _route(self, number: int) -> list[Any]:
        """Return the keys of the shards, in the order that a part searches them."""
        copies, order = self._placement.copies, self._placement.order
        shards, first = copies[number % len(copies)], number * self._first_wave % len(order)
        return [self._graph.hold(shards[shard]) for shard in order[first:] + order[:first]]

    def _search(self) -> list[list[Key]]:
        """Add the searches, and return the key of each part's neighbours, chunk by chunk."""
        numbers = iter(range(sum(map(len, self._parts))))
        return [
            [self._search_part(part, self._route(next(numbers))) for part in chunk]
            for chunk in self._parts
        ]

    def _search_part(self, part: Key, shards: list[Any]) -> Key:
        graph, k = self._graph, self._n_neighbors + self._leave_one_out
        best, n_done = None, 0
        while True:
            wave = shards[n_done : n_done + max(n_done // _WAVE_DIVISOR, self._first_wave)]
            found = [
                graph.add(_tasks.search, key, part, best, k=k, **self._threads) for key in wave
            ]
            found += [] if best is None else [best]
            n_done += len(wave)
            if n_done == len(shards):
                return graph.add(_tasks.finish, found, part, k=k)
            best = graph.add(merge, found, n_neighbors=k)

    def _joined(self) -> list[Key]:
        return [self._graph.add(_tasks.join, parts) for parts in self._search()]

    def _run(self, keys: list[Key], verbose: bool) -> list[Any]:
        futures = self._client.get(self._graph.build(optimize=True), keys, sync=False)
        try:
            with progress_bar(verbose, len(futures), "parts") as progress:
                if progress is not None:
                    for _ in as_completed(futures):
                        progress(1)
            return self._client.gather(futures)
        finally:
            # After Ctrl-C a traceback keeps the futures, and the cluster would search on.
            for future in futures:
                future.release()
