"""What runs on the workers."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from weakref import WeakValueDictionary

import joblib
import numpy as np
from numpy.typing import NDArray

from .._search import Found, Searcher, SearchStats, merge
from .._series import Collection, as_collection
from ..measures import Settings
from ..neighbors import Weights, weigh

Neighbours = tuple[NDArray[np.float64], NDArray[np.int64]]


@dataclass(frozen=True)
class Rows:
    """Series; and, if they are consecutive training series, the global index of the first."""

    series: Collection
    start: int | None = None

    def __sizeof__(self) -> int:
        # The scheduler weighs sizes to decide whether a task goes to its data, or the reverse.
        return self.series.values.nbytes


@dataclass(frozen=True)
class Shard:
    """Indexed training series, and the global index of the first.

    It travels as plain arrays, so each worker indexes it for its own instruction set. A process
    holds one shard of a `name`, under however many keys Dask builds it there or brings it.
    """

    searcher: Searcher
    start: int
    name: str

    def __sizeof__(self) -> int:
        return self.searcher.nbytes

    def __reduce__(self) -> tuple[Any, ...]:
        return _receive_shard, (self.searcher.to_plain(), self.start, self.name)


_SHARDS: WeakValueDictionary[str, Shard] = WeakValueDictionary()


def _find_or_index(index: Callable[[], Searcher], start: int, name: str) -> Shard:
    return _SHARDS.get(name) or _SHARDS.setdefault(name, Shard(index(), start, name))


def _receive_shard(plain: dict[str, Any], start: int, name: str) -> Shard:
    return _find_or_index(lambda: Searcher.from_plain(plain), start, name)


def read_chunk(
    chunk: Any, *, number: int, shape: tuple[Any, ...], start: int | None, is_training: bool
) -> Rows:
    """Validate one chunk of X. Its rows in `shape` may be NaN, and `start` None, if unknown."""
    # Dask takes a declared shape on trust, and a wrong one would shift every later index.
    actual = np.shape(chunk)
    if actual[1:] != shape[1:] or not (np.isnan(shape[0]) or actual[0] == shape[0]):
        raise ValueError(
            f"Chunk {number} of X has shape {actual}, but X declares {shape}. Correct the shape "
            "given to from_delayed or map_blocks, or call X.compute_chunk_sizes()."
        )
    if len(chunk) == 0:
        return Rows(Collection(np.empty(0), np.empty(0, dtype=np.int64), 1))
    try:
        series = as_collection(chunk, copy=is_training, check_axes=False)
    except ValueError as error:

        def rename(match: re.Match[str]) -> str:
            row = int(match[1])
            return f"Series {row} of chunk {number}" if start is None else f"Series {start + row}"

        raise ValueError(re.sub(r"^Series (\d+)", rename, str(error))) from None
    return Rows(series, start if is_training else None)


def count_steps(rows: Rows) -> tuple[int, int]:
    """Return the longest length, and the sum of all."""
    return rows.series.max_length, int(rows.series.lengths.sum())


def build_shard(rows: Rows, *, settings: Settings, name: str) -> Shard:
    return _find_or_index(lambda: Searcher(rows.series, settings), rows.start or 0, name)


def shard_rows(shard: Shard) -> Rows:
    return Rows(shard.searcher.series, shard.start)


def one_series(shard: Shard, index: int) -> NDArray[np.float64]:
    return shard.searcher.series[index - shard.start]


def envelope(shard: Shard, *, side: int, length: int) -> NDArray[np.float64]:
    """Return one side of the envelopes, of shape (cases, channels, length)."""
    padded = shard.searcher.envelope(side)
    widths = [(0, 0), (0, 0), (0, length - padded.shape[2])]
    return np.pad(padded, widths, constant_values=np.nan)


def cut(rows: Rows, *, part: int, n_parts: int) -> Rows:
    first, stop = (len(rows.series) * edge // n_parts for edge in (part, part + 1))
    start = None if rows.start is None else rows.start + first
    return Rows(rows.series.take(np.arange(first, stop)), start)


def count_task_threads(n_jobs: int | None, n_sharing: int) -> int:
    """Read `n_jobs`, within the share of the cores left to one of `n_sharing` tasks on a host."""
    if n_jobs is None:
        return 1
    share = joblib.cpu_count() // n_sharing
    return max(1, min(n_jobs, share) if n_jobs > 0 else share + 1 + n_jobs)


def search(
    shard: Shard, queries: Rows, best: Found | None, *, k: int, n_jobs: int | None, n_sharing: int
) -> Found:
    """Find the shard's series that could join `best`, the k nearest in the shards so far."""
    if len(queries.series) == 0:
        return Found(np.empty(0), np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int64))
    radii = None
    if best is not None and np.all(best.counts == k):
        # The boundary is included, so a tie with a lower global index is still found.
        radii = best.distances[k - 1 :: k]
    found = shard.searcher.search(
        queries.series,
        min(k, len(shard.searcher.series)),
        max_distances=radii,
        n_jobs=count_task_threads(n_jobs, n_sharing),
    )
    return found._replace(indices=found.indices + shard.start)


def finish(parts: list[Found], queries: Rows, *, k: int) -> Neighbours:
    """Merge the last results. Training series were searched for one more, and drop themselves."""
    found = merge(parts, k)
    distances, indices = found.distances.reshape(-1, k), found.indices.reshape(-1, k)
    if queries.start is None:
        return distances, indices
    kept = indices != queries.start + np.arange(len(indices), dtype=np.int64)[:, None]
    # Earlier series at distance 0 can crowd a series out of its own neighbours.
    kept[kept.all(axis=1), -1] = False
    return distances[kept].reshape(-1, k - 1), indices[kept].reshape(-1, k - 1)


def join(parts: list[Neighbours]) -> Neighbours:
    distances, indices = zip(*parts, strict=True)
    return np.concatenate(distances), np.concatenate(indices)


def decide(
    neighbours: Neighbours,
    codes: NDArray[Any],
    *,
    rule: Callable[[NDArray[Any], NDArray[np.float64] | None], NDArray[Any]],
    weights: Weights,
    empty: NDArray[Any],
) -> NDArray[Any]:
    """Apply a voting rule to the neighbours' label codes."""
    distances, indices = neighbours
    return rule(codes[indices], weigh(distances, weights)) if len(indices) else empty


def count_work(
    shard: Shard, queries: Rows, *, k: int, n_jobs: int | None, n_sharing: int
) -> SearchStats | None:
    if len(queries.series) == 0:
        return None
    searcher, excluded = shard.searcher, None
    if queries.start is not None and 0 <= queries.start - shard.start < len(searcher.series):
        excluded = queries.start - shard.start + np.arange(len(queries.series), dtype=np.int64)
    n_threads = count_task_threads(n_jobs, n_sharing)
    k = min(k, len(searcher.series))
    return searcher.count_work(queries.series, k, excluded=excluded, n_jobs=n_threads)
