"""The table on recordings that could slow or mislead a search, each beside a clean twin."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lbenhanced_sklearn.distance import pairwise_dtw
from lbenhanced_sklearn.preprocessing import SeriesScaler
from lbenhanced_sklearn.subsequence._fixed import PIECE_VALUES

from ..harness.bench import Bench
from ..harness.cases import SEED
from ..harness.recordings import Search
from ..harness.report import Row
from ..harness.timing import clock, paired_turns
from .matches import fixed, stretched

_N_POINTS, _LENGTH, _RADIUS, _N_MATCHES = 300_000, 128, 13, 10
_STORED_AT_ONCE = 20_000
_SEARCHES = {
    "Time / twin": fixed,
    "Time / twin, best 10": partial(fixed, n_matches=_N_MATCHES),
    "Time / twin, stretched": stretched,
}

Twins = tuple[Search, "Search | None"]


def _gaps(clean: Search) -> Twins:
    """Single missing points, and a long gap in every 20,000."""
    steps = np.arange(len(clean.recording))
    missing = (steps % 997 == 0) | (steps % 20_000 < 500)
    return clean._replace(recording=np.where(missing, np.nan, clean.recording)), clean


def _flats(clean: Search) -> Twins:
    """The value is held for half of every 10,000 points."""
    steps = np.arange(len(clean.recording))
    held = np.where(steps % 10_000 < 5000, steps, steps - steps % 5000)
    return clean._replace(recording=clean.recording[held]), clean


def _spike(clean: Search) -> Twins:
    recording = clean.recording.copy()
    recording[1000] = 1e12
    return clean._replace(recording=recording), clean


def _offset(clean: Search) -> Twins:
    return clean._replace(query=clean.query + 1e9, recording=clean.recording + 1e9), clean


def _narrow(clean: Search, dtype: type) -> Twins:
    """The values fill the range of int16. The twin has the same ones, in float64."""
    scale = 32_000 / np.abs(clean.recording).max()
    narrow = Search(scale * clean.query, (scale * clean.recording).astype(dtype), clean.radius)
    return narrow, narrow._replace(recording=narrow.recording.astype(np.float64))


def _edges(clean: Search) -> Twins:
    """Noisy copies of the query lie at both ends and across each join. The twin's lie apart."""
    last = len(clean.recording) - _LENGTH
    joins = range(PIECE_VALUES, last - _LENGTH, PIECE_VALUES)
    starts = np.array([0, *(join - _LENGTH // 2 for join in joins), last])
    noise = np.random.default_rng(SEED).normal(scale=0.3, size=(len(starts), _LENGTH))

    def plant(places: Any) -> Search:
        recording = clean.recording.copy()
        recording[places[:, None] + np.arange(_LENGTH)] = clean.query + noise
        return clean._replace(recording=recording)

    return plant(starts), plant(np.append(starts[:-1] + 3 * _LENGTH, last - 3 * _LENGTH))


def _periodic(clean: Search, period: int) -> Twins:
    wave = np.sin(2 * np.pi * np.arange(len(clean.recording)) / period)
    return clean._replace(recording=wave), None


KINDS: dict[str, Callable[[Search], Twins]] = {
    "gaps": _gaps,
    "flat stretches": _flats,
    "spike of 1e12": _spike,
    "offset of 1e9": _offset,
    "int16 map": partial(_narrow, dtype=np.int16),
    "float32 map": partial(_narrow, dtype=np.float32),
    "ends and joins": _edges,
    "period of 50": partial(_periodic, period=50),
    "period of 4": partial(_periodic, period=4),
}


def awkward_recordings(bench: Bench, name: str) -> Iterator[Row]:
    """Searches in an awkward recording, over their time in a clean twin, and `pairwise_dtw`'s.

    "Mismatches" counts those of the best ten that are not brute force's. `--effort` multiplies the
    points.
    """
    rng = np.random.default_rng(SEED)
    n_points = max(round(bench.effort * _N_POINTS), 8000)
    clean = Search(rng.normal(size=_LENGTH).cumsum(), rng.normal(size=n_points).cumsum(), _RADIUS)
    search, twin = KINDS[name](clean)
    # Windows removes no file that is still mapped.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        if name.endswith("map"):
            path = Path(folder) / "recording.npy"
            np.save(path, search.recording)
            search = search._replace(recording=np.load(path, mmap_mode="r"))
        row = _measure(search, twin, 0.5 * bench.effort)
        del search
    yield {"Case": name, **row}


def _measure(search: Search, twin: Search | None, budget: float) -> Row:
    def timer(find: Callable[[Search], Any], own: Search) -> Callable[[], float]:
        return lambda: clock(find, own)[0]

    found = fixed(search, n_matches=_N_MATCHES)
    seconds = min(timer(fixed, search)() for _ in range(3))
    row: Row = {"Our ms": 1e3 * seconds}
    if twin is not None:
        for column, find in _SEARCHES.items():
            row[column] = paired_turns(timer(find, search), timer(find, twin), budget).ratio
    pairwise_seconds, distances = brute_force(search)
    return row | {
        "Time / pairwise": seconds / pairwise_seconds,
        "Mismatches": count_wrong(found, distances),
    }


def brute_force(search: Search) -> tuple[float, Any]:
    """Return the seconds of `pairwise_dtw` alone, and each start's distance: infinite in a gap."""
    scale = SeriesScaler().fit_transform
    pairwise = partial(pairwise_dtw, scale(search.query[None]), window=search.radius)
    stretches = sliding_window_view(np.array(search.recording, np.float64), len(search.query))
    starts = np.flatnonzero(~np.isnan(stretches.sum(axis=1)))
    total, distances = 0.0, np.full(len(stretches), np.inf)
    for first in range(0, len(starts), _STORED_AT_ONCE):
        part = starts[first : first + _STORED_AT_ONCE]
        seconds, distances[part] = clock(pairwise, scale(stretches[part]))
        total += seconds
    return total, distances


def count_wrong(found: Any, distances: Any) -> int:
    """Count matches that are missing, or not the nearest left. Rounding may break a tie any way."""
    left, n_wrong = distances.copy(), _N_MATCHES - len(found)
    for start, distance in zip(found["start"], found["distance"], strict=True):
        n_wrong += not np.allclose([left[start], left.min()], distance, rtol=1e-5, atol=0)
        left[max(start - _LENGTH + 1, 0) : start + _LENGTH] = np.inf
    return n_wrong
