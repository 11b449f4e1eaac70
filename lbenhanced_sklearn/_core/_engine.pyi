from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]
_Ints = NDArray[np.int64]

class _Series(Protocol):
    @property
    def values(self) -> _Floats: ...
    @property
    def offsets(self) -> _Ints: ...
    @property
    def lengths(self) -> _Ints: ...
    @property
    def n_channels(self) -> int: ...

class _Measure(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def absolute(self) -> bool: ...
    @property
    def penalty(self) -> float: ...
    @property
    def stiffness(self) -> float: ...
    @property
    def steepness(self) -> float: ...

class _Settings(Protocol):
    @property
    def measure(self) -> _Measure: ...
    @property
    def window(self) -> int | None: ...
    @property
    def independent(self) -> bool: ...
    @property
    def bounds(self) -> tuple[str, ...]: ...
    @property
    def n_bands(self) -> int: ...

class Stop:
    def set(self) -> None: ...
    def is_set(self) -> bool: ...

class Matches:
    # A separation of 0 means that matches may not overlap.
    def __init__(self, n_wanted: int, max_distance: float, separation: int) -> None: ...
    @property
    def limit(self) -> float: ...
    def absorb(self, others: Matches) -> None: ...
    # Starts, stops and distances.
    def choose(self) -> tuple[_Ints, _Ints, _Floats]: ...

def is_supported(instruction_set: str) -> bool: ...

class Kernels:
    def __init__(self, instruction_set: str) -> None: ...
    @property
    def instruction_set(self) -> str: ...
    def dtw(self, a: _Series, b: _Series, settings: _Settings) -> float: ...
    def dtw_path(self, a: _Series, b: _Series, settings: _Settings) -> tuple[_Ints, float]: ...
    # A row of the weighted sums that are linked to the centre's values, and one of their weights.
    def sum_aligned(
        self,
        centre: _Series,
        series: _Series,
        indices: _Ints,
        weights: _Floats | None,
        distances: _Floats,
        settings: _Settings,
        stop: Stop | None,
    ) -> _Floats: ...
    def normalise(self, series: _Series) -> _Floats: ...
    def scan_stretched(
        self,
        query: _Series,
        piece: _Floats,
        origin: int,
        state: _Floats,
        matches: Matches,
        stop: Stop | None,
    ) -> None: ...
    def envelopes(self, series: _Series, settings: _Settings) -> tuple[_Floats, _Floats]: ...
    def pairwise_dtw(
        self,
        X: _Series,
        rows: range,
        Y: _Series,
        columns: _Ints,
        settings: _Settings,
        out: _Floats,
        stop: Stop | None,
    ) -> None: ...
    def pairwise_bound(
        self,
        X: _Series,
        rows: range,
        Y: _Series,
        columns: _Ints,
        settings: _Settings,
        out: _Floats,
        stop: Stop | None,
    ) -> None: ...

class Index:
    def __init__(self, kernels: Kernels, series: _Series, settings: _Settings) -> None: ...
    @property
    def nbytes(self) -> int: ...
    # Distances, indices, how many each query has, and [n_dtw, n_cells, cost, *n_pruned].
    def search(
        self,
        queries: _Series,
        rows: range,
        n_neighbors: int,
        radii: _Floats | None,
        excluded: _Ints | None,
        need_distances: bool,
        part: int,
        n_parts: int,
        stop: Stop | None,
    ) -> tuple[_Floats, _Ints, _Ints, list[int]]: ...
    def scan(
        self, piece: _Floats, origin: int, normalise: bool, matches: Matches, stop: Stop | None
    ) -> None: ...
    # Distances and indices, flat in the order (query, link of the chain, rank).
    def search_chain(
        self,
        queries: _Series,
        rows: range,
        chain: Sequence[_Settings],
        distances: _Floats,
        indices: _Ints,
        excluded: _Ints | None,
        need_distances: bool,
        stop: Stop | None,
    ) -> tuple[_Floats, _Ints]: ...
