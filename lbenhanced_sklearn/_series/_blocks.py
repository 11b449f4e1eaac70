"""Slices of a Dask array along time, without computing a chunk again for each."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from itertools import accumulate
from threading import Lock
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Small chunks are joined into blocks of this many values: each computation has a fixed cost.
BLOCK_VALUES = 2**20
# Pieces overlap and threads run abreast, so both sides of a join are needed for a while.
_N_KEPT = 2


class Blocks:
    """A Dask array that computes whole chunks, and keeps the latest."""

    def __init__(self, array: Any, name: str) -> None:
        self.shape = array.shape
        if any(map(math.isnan, self.shape)):
            raise ValueError(
                f"{name} is a Dask array of unknown size. Call .compute_chunk_sizes() first."
            )
        self._array, self._lock = array, Lock()
        self._kept: dict[int, NDArray[Any]] = {}
        self._edges = [0]
        n_channels = math.prod(self.shape[:-1])
        for edge in accumulate(array.chunks[-1]):
            if (edge - self._edges[-1]) * n_channels >= BLOCK_VALUES:
                self._edges.append(edge)
        if self._edges[-1] < self.shape[-1]:
            self._edges.append(self.shape[-1])

    def __getitem__(self, key: slice | tuple[slice, slice]) -> NDArray[Any]:
        """Return every channel, over a slice of time that lies within the array."""
        time = key if isinstance(key, slice) else key[-1]
        start, stop, edges = time.start, time.stop, self._edges
        with self._lock:
            runs = [
                self._compute(block)[..., max(start - edges[block], 0) : stop - edges[block]]
                for block in range(bisect_right(edges, start) - 1, bisect_left(edges, stop))
            ]
        return runs[0] if len(runs) == 1 else np.ma.concatenate(runs, axis=-1)

    def _compute(self, block: int) -> NDArray[Any]:
        if block not in self._kept:
            if len(self._kept) == _N_KEPT:
                del self._kept[min(self._kept)]
            start, stop = self._edges[block : block + 2]
            self._kept[block] = self._array[..., start:stop].compute()
        return self._kept[block]
