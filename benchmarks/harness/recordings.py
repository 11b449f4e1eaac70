"""Long recordings, and queries that come from outside them."""

from __future__ import annotations

import functools
from typing import Any, NamedTuple

import numpy as np

from . import archive
from .cases import SEED, percent_radius

# A heart, and three sets of the suite that differ in kind: motion, power use and engine noise.
RECORDINGS = ("ECG", "CricketX", "ElectricDevices", "FordA")
N_POINTS, SHORT_POINTS = 100_000, 1000
# A case is named RECORDING/LENGTH, with the query's length, or RECORDING/LENGTH/PERCENT%.
QUERIES = [f"{name}/{length}" for name in RECORDINGS for length in (128, 256, 512, 1024)]
SEARCHES = [f"{query}/{percent}%" for query in QUERIES for percent in (5, 10)]
SHORT_SEARCHES = [name for name in SEARCHES if "/128/" in name]


class Search(NamedTuple):
    """A pattern, where to look for it, and a radius."""

    query: Any
    recording: Any
    radius: int | None = None


def load_search(name: str, n_points: int = N_POINTS) -> Search:
    """Load a case, with at most ``n_points`` of its recording."""
    source, steps, *window = name.split("/")
    recording, held_out = load_parts(source)
    length = int(steps)
    start = np.random.default_rng([SEED, length]).integers(len(held_out) - length + 1)
    query = held_out[start : start + length].copy()
    radius = percent_radius(int(window[0].removesuffix("%")), [query]) if window else None
    return Search(query, recording[:n_points].copy(), radius)


@functools.lru_cache(maxsize=1)
def load_parts(source: str) -> tuple[Any, Any]:
    """Return the part to search, and the part that queries are cut from."""
    if source == "ECG":
        signal = archive.electrocardiogram()
        return signal[:N_POINTS], signal[N_POINTS:]
    train, _, test, _ = archive.load(source)
    return train.ravel(), test.ravel()
