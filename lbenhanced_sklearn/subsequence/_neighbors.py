"""The nearest neighbour so far of each subsequence, and the ways to find nearer ones."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from threading import Lock
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._core import JOIN_PADDING, Matches, Stop
from .._search import resolve_settings
from .._series import SWAP_HINT, Collection, Recording, open_recordings
from .._utils import (
    Progress,
    Window,
    check_count,
    check_flag,
    count_threads,
    cut_rows,
    map_chunks,
)
from ..measures import Metric
from ._matches import normalised, read_separation, with_labels

if TYPE_CHECKING:
    import pandas as pd

# The queries in one task of a join. Each task copies the profile, and merges it back.
QUERIES_PER_TASK = 512
# Before a join, a few scans give every start a near neighbour. They get this share of the bar.
LEAST_STARTS_PER_SEED, SHARE_OF_SEEDS = 64, 0.1
ROWS_AT_ONCE = 1024


class Side(NamedTuple):
    """Some starts of a padded recording and, unless they are a reference's, their profile."""

    padded: NDArray[np.float64]
    starts: range
    distances: NDArray[np.float64] | None = None
    neighbors: NDArray[np.int64] | None = None


class Neighbors:
    """An upper bound on the profile. Threads may share one.

    Attributes
    ----------
    distances, neighbors : ndarray of shape (n_starts,)
        The least (distance, start) that has been measured, and at first (inf, -1). A start with a
        gap, or with no neighbour at all, has a distance of -inf.
    """

    def __init__(
        self,
        recording: Any,
        length: int,
        reference: Any,
        window: Window,
        metric: Metric,
        normalize: bool,
        min_separation: int | None,
        multivariate: str,
        n_jobs: int | None,
    ) -> None:
        self.normalize = check_flag(normalize, "normalize")
        self.length = check_count(length, "length", " (time steps)", least=2)
        self.recording, other = open_recordings(recording, reference)
        self.separation = read_separation(min_separation, self.length, self.recording.length)
        self._check_lengths(other)
        self.settings = resolve_settings(
            self.length, window=window, metric=metric, multivariate=multivariate
        )
        self.is_self_join = other is None
        n_pairs = self.recording.length * (other or self.recording).length
        self.n_threads = count_threads(n_jobs, n_pairs * self.length)
        self._queries, is_whole = self._load(self.recording)
        self._candidates, is_candidate = (
            (self._queries, is_whole) if other is None else self._load(other)
        )
        self.n_starts = len(is_whole)
        self.distances = np.where(is_whole & self._can_reach(is_candidate), math.inf, -math.inf)
        self.neighbors = np.full(self.n_starts, -1, dtype=np.int64)
        self.lock = Lock()

    def _check_lengths(self, reference: Recording | None) -> None:
        for side in filter(None, (self.recording, reference)):
            if self.length > side.length:
                hint = f" {SWAP_HINT}" if side.n_channels > side.length else ""
                raise ValueError(
                    f"length is {self.length:,}, and {side.name} has only {side.length:,} time "
                    f"steps. Choose a shorter length for the subsequences.{hint}"
                )
        if reference is None and self.length + self.separation > self.recording.length:
            raise ValueError(
                f"recording has {self.recording.length:,} time steps, too few to hold two "
                f"subsequences of length {self.length:,} whose starts are min_separation apart, "
                "which by default is their length. Lower length or min_separation."
            )

    def _load(self, recording: Recording) -> tuple[Side, NDArray[np.bool_]]:
        """Also return which subsequences have no gap."""
        padded = recording.read(-JOIN_PADDING, recording.length + JOIN_PADDING)
        n_gaps = np.isnan(padded[:, JOIN_PADDING - 1 : -JOIN_PADDING]).any(axis=0).cumsum()
        is_whole = n_gaps[self.length :] == n_gaps[: -self.length]
        return Side(padded, range(len(is_whole))), is_whole

    def _can_reach(self, is_candidate: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Tell which starts have a neighbour."""
        can_reach = np.full(self.n_starts, is_candidate.any())
        if self.is_self_join:
            first, last = is_candidate.argmax(), self.n_starts - 1 - is_candidate[::-1].argmax()
            can_reach[max(last - self.separation + 1, 0) : first + self.separation] = False
        return can_reach

    def subsequence(self, start: int) -> Collection:
        """Return it as it is measured."""
        padded = self._queries.padded
        values = padded[:, JOIN_PADDING + start : JOIN_PADDING + start + self.length].ravel()
        series = Collection.of_one_length(values, 1, len(padded), self.length)
        return normalised(series) if self.normalize else series

    def scan(
        self, start: int, stop: Stop, *, enough: float = 0, max_distance: float = math.inf
    ) -> None:
        """Find one start's neighbour, or any that is nearer than `enough`."""
        padded, starts = self._candidates[:2]
        parts = [starts]
        if self.is_self_join:
            parts = [
                starts[start + self.separation :],
                starts[: max(start - self.separation + 1, 0)],
            ]
        query = self.subsequence(start)
        nearest = Matches(1, min(self.distances[start], max_distance), 1)
        for part in filter(None, parts):
            _core.scan(
                _core.kernels, query, padded, -JOIN_PADDING, part, self.normalize, self.settings,
                nearest, stop, enough,
            )  # fmt: skip
        neighbors, _, distances = nearest.choose()
        if len(neighbors):
            self._merge(Side(padded, range(start, start + 1), distances, neighbors))

    def spread(self, start: int, reach: int, stop: Stop, **limits: float) -> None:
        """Try a start's neighbour, shifted alike, for the starts within reach of it."""
        if (neighbor := int(self.neighbors[start])) >= 0:
            near = range(max(start - reach, 0), min(start + reach + 1, self.n_starts))
            self._join(near, range(neighbor - start, neighbor - start + 1), stop, **limits)

    def complete(self, progress: Progress, tighten: Callable[[], float] | None = None) -> float:
        """Make the profile exact, up to the least distance that `tighten` names. Return that."""
        limits = [math.inf]

        def run(task: Callable[[range, Stop], float], size: int) -> None:
            def work(starts: range, stop: Stop) -> None:
                place = starts.start // size
                if tighten and place % (place // 8 + 1) == 0:  # Ever more seldom.
                    limits.append(tighten())
                steps = task(starts, stop)
                if progress:
                    with self.lock:
                        progress(steps)

            map_chunks(work, cut_rows(self.n_starts, size), self.n_threads)

        def seed(starts: range, stop: Stop) -> float:
            middle = starts[len(starts) // 2]
            if self.distances[middle] >= 0:
                self.scan(middle, stop, max_distance=min(limits))
                self.spread(middle, len(starts), stop, max_distance=min(limits))
            return SHARE_OF_SEEDS * len(starts)

        def join(starts: range, stop: Stop) -> float:
            # Against itself, a recording has each pair once: the candidate is the later of the two.
            least = self.separation if self.is_self_join else -self.n_starts
            offsets = range(least, len(self._candidates.starts))
            self._join(starts, offsets, stop, max_distance=min(limits))
            weight = 2 - (starts.start + starts.stop) / self.n_starts if self.is_self_join else 1
            return (1 - SHARE_OF_SEEDS) * weight * len(starts)

        run(seed, max(self.length // 2, LEAST_STARTS_PER_SEED))
        run(join, QUERIES_PER_TASK)
        return min(limits)

    def _join(
        self,
        starts: range,
        offsets: range,
        stop: Stop,
        *,
        enough: float = 0,
        max_distance: float = math.inf,
    ) -> None:
        """Try the candidates at these offsets, for each start with none nearer than `enough`."""
        first, last = starts[0] + offsets.start, starts[-1] + offsets.stop - 1
        reached = self._candidates.starts[max(first, 0) : max(last + 1, 0)]
        if not reached:
            return
        queries = self._copy(starts)
        candidates = (
            self._copy(reached) if self.is_self_join else Side(self._candidates[0], reached)
        )
        _core.join(
            _core.kernels, queries, candidates, offsets, self.length, self.normalize, enough,
            max_distance, self.settings, stop,
        )  # fmt: skip
        self._merge(queries)
        self._merge(candidates)

    def _copy(self, starts: range) -> Side:
        span = slice(starts.start, starts.stop)
        with self.lock:
            distances, neighbors = self.distances[span].copy(), self.neighbors[span].copy()
        return Side(self._queries.padded, starts, distances, neighbors)

    def _merge(self, found: Side) -> None:
        if found.distances is None or found.neighbors is None:
            return
        span = slice(found.starts.start, found.starts.stop)
        distances, neighbors = self.distances[span], self.neighbors[span]
        with self.lock:
            is_nearer = np.where(
                found.distances == distances,
                found.neighbors < neighbors,
                found.distances < distances,
            )
            np.copyto(neighbors, found.neighbors, where=is_nearer)
            np.copyto(distances, found.distances, where=is_nearer)

    def pairs_within(self, max_distance: float) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        """Return rows of (start, neighbour) and their distances, by (distance, start)."""
        with self.lock:
            starts = np.flatnonzero((self.distances <= max_distance) & (self.neighbors >= 0))
            pairs, distances = np.c_[starts, self.neighbors[starts]], self.distances[starts]
        order = np.argsort(distances, kind="stable")
        return pairs[order], distances[order]

    def keep_apart(
        self, rows: NDArray[np.int64], admits: Callable[[int], bool] | None = None
    ) -> Iterator[int]:
        """Yield the place of each row of starts that is separate from all the rows kept before."""
        is_near = np.zeros(self.n_starts, dtype=bool)
        for first in range(0, len(rows), ROWS_AT_ONCE):
            some = rows[first : first + ROWS_AT_ONCE]
            places = np.flatnonzero(~is_near[some].any(axis=1))
            for place, starts in zip(places.tolist(), some[places].tolist(), strict=True):
                if is_near[starts[0]] or is_near[starts[-1]]:
                    continue
                if admits is None or all(map(admits, starts)):
                    for start in starts:
                        is_near[max(start - self.separation + 1, 0) : start + self.separation] = (
                            True
                        )
                    yield first + place

    def tabulate(
        self,
        starts: NDArray[np.int64],
        neighbors: NDArray[np.int64],
        distances: NDArray[np.float64],
    ) -> pd.DataFrame:
        columns = {"start": starts, "stop": starts + self.length, "neighbor": neighbors}
        return with_labels(columns | {"distance": distances}, self.recording)
