from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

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
    def parameters(self) -> tuple[float, ...]: ...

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

class _Request(Protocol):
    @property
    def n_neighbors(self) -> int: ...
    @property
    def max_distances(self) -> _Floats | None: ...
    @property
    def excluded(self) -> _Ints | None: ...
    @property
    def need_distances(self) -> bool: ...
    @property
    def part(self) -> int: ...
    @property
    def n_parts(self) -> int: ...

def is_built(instruction_set: str) -> bool: ...
def is_supported(instruction_set: str) -> bool: ...

class Kernels:
    def __init__(self, instruction_set: str) -> None: ...
    @property
    def instruction_set(self) -> str: ...
    # The fields of `measures.Facts`.
    def describe_measure(self, name: str, absolute: bool) -> dict[str, Any]: ...

class Stop:
    def set(self) -> None: ...
    def is_set(self) -> bool: ...

def dtw(kernels: Kernels, a: _Series, b: _Series, settings: _Settings) -> float: ...

# It fills out[rows, columns]. `columns` are indices of Y, by rising length.
def pairwise_dtw(
    kernels: Kernels,
    X: _Series,
    rows: range,
    Y: _Series,
    columns: _Ints,
    settings: _Settings,
    out: _Floats,
    stop: Stop | None,
) -> None: ...

pairwise_bound = pairwise_dtw

def exchange(distances: _Floats, order: _Ints, medoids: _Ints) -> int: ...
def envelopes(
    kernels: Kernels, series: _Series, settings: _Settings
) -> tuple[_Floats, _Floats]: ...
def measure_path(
    kernels: Kernels, a: _Series, b: _Series, settings: _Settings
) -> tuple[_Ints, float]: ...

CELL_COSTS: tuple[str, ...]
ZERO_MARK: float

class Table:
    # `rules` are a `measures.Rules`. The "given" cost needs `read`, which takes rows and columns,
    # and the others need two signals. A `tile_height` of 0 is the one that suits the table.
    def __init__(
        self,
        kernels: Kernels,
        rules: tuple[Any, ...],
        cost: str,
        signals: tuple[_Floats, _Floats] | None,
        read: Callable[[slice, slice], _Floats] | None,
        tile_height: int,
    ) -> None: ...
    # Those with negative numbers are coarser, and quick.
    @property
    def strips(self) -> range: ...
    @property
    def max_threads(self) -> int: ...
    # Each strip must be begun once, in order.
    def fill(self, strips: range, stop: Stop | None) -> None: ...
    # The path, and the other fields of `Traced` in kernels/api.hpp.
    def trace(self) -> tuple[_Ints, float, float, float]: ...

# A row of the weighted sums that are linked to the centre's values, and one of their weights.
def sum_aligned(
    kernels: Kernels,
    centre: _Series,
    series: _Series,
    indices: _Ints,
    weights: _Floats | None,
    distances: _Floats,
    settings: _Settings,
    stop: Stop | None,
) -> _Floats: ...

# Distances, indices, and how many of those each query has.
_Found = tuple[_Floats, _Ints, _Ints]

class Index:
    def __init__(self, kernels: Kernels, series: _Series, settings: _Settings) -> None: ...
    @property
    def nbytes(self) -> int: ...
    # `counted` starts as zeros, and becomes [n_dtw, n_cells, work, *n_pruned].
    def search(
        self,
        queries: _Series,
        rows: range,
        request: _Request,
        stop: Stop | None,
        counted: _Ints | None = None,
    ) -> _Found: ...
    # Each query's neighbours are in the order (place in the chain after the first, rank).
    def search_chain(
        self,
        queries: _Series,
        rows: range,
        request: _Request,
        chain: Sequence[_Settings],
        first_distances: _Floats,
        first_indices: _Ints,
        stop: Stop | None,
    ) -> _Found: ...

class Matches:
    # kernels/host/matches.hpp explains the last three.
    def __init__(
        self,
        n_wanted: int,
        max_distance: float,
        separation: int,
        overlap: int = 0,
        longest: int = 0,
    ) -> None: ...
    @property
    def max_distance(self) -> float: ...
    def absorb(self, others: Matches) -> None: ...
    # Starts, stops and distances.
    def choose(self) -> tuple[_Ints, _Ints, _Floats]: ...

def normalise(kernels: Kernels, series: _Series) -> _Floats: ...

# The piece begins at `origin`. The scan may end once a match is nearer than `enough`.
def scan(
    kernels: Kernels,
    query: _Series,
    piece: _Floats,
    origin: int,
    starts: range,
    normalise: bool,
    settings: _Settings,
    matches: Matches,
    stop: Stop | None,
    enough: float = 0,
) -> None: ...

JOIN_PADDING: int
# A whole recording with so many gaps at each end, some starts, and their distances and neighbours.
_Profile: TypeAlias = tuple[_Floats, range, _Floats | None, _Ints | None]

def join(
    kernels: Kernels,
    queries: _Profile,
    candidates: _Profile,
    offsets: range,
    length: int,
    normalise: bool,
    enough: float,
    max_distance: float,
    settings: _Settings,
    stop: Stop | None,
) -> None: ...
def scan_stretched(
    kernels: Kernels,
    query: _Series,
    piece: _Floats,
    origin: int,
    cost: str,
    max_stretch: int,
    state: _Floats,
    matches: Matches,
    stop: Stop | None,
) -> None: ...
