"""k-means: assign every series, take one averaging step, and repeat."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._search import Searcher
from .._series import Collection
from .._utils import Progress
from ._averaging import Averager, Group, Ints, is_a_move, split_by_label, sum_totals, to_totals

# "k-means++", "random", or the first centres.
Init = str | Collection


@dataclass(frozen=True)
class Schedule:
    n_init: int
    max_iter: int
    tol: float


class Clustering:
    """One run. Between steps each series has its nearest centre, and the lower one on a tie."""

    def __init__(self, averager: Averager) -> None:
        self._averager = averager
        self._series = series = averager.series
        self._order = series.by_length(np.arange(len(series)))
        self.centres: list[Collection] = []
        self.labels = np.zeros(len(series), dtype=np.int64)
        self.distances = np.full(len(series), np.inf)
        self.inertia = np.inf
        self.n_iter = 0
        # The series that each centre began as, where it is one of them.
        self._seeds: dict[int, int] = {}
        # The clusters whose last step gained too little. They take none until their members change.
        self._converged: set[int] = set()
        self._has_kept_step = self._has_refused_step = False

    @property
    def is_stuck(self) -> bool:
        """Whether the centres are still the seeds, although some are not their members' means."""
        return self._has_refused_step and not self._has_kept_step

    def seed(self, n_clusters: int, init: Init, random: np.random.RandomState) -> None:
        n_series = len(self._series)
        if isinstance(init, Collection):
            self.centres = [init.take([cluster]) for cluster in range(n_clusters)]
            self._assign(range(n_clusters))
        elif init == "random":
            for cluster, index in enumerate(random.permutation(n_series)[:n_clusters]):
                self._place(cluster, index)
            self._assign(range(n_clusters))
        else:
            self._seed_far_apart(n_clusters, random)
        self._refill()

    def improve(self, max_iter: int, tol: float, progress: Progress) -> None:
        while self.n_iter < max_iter:
            self.n_iter += 1
            before = self.inertia
            if before > 0 and self._step(tol * before):
                self._assign(range(len(self.centres)), excluded=self.labels)
                self._refill()
            if progress is not None:
                progress(1, f"inertia {self.inertia:.6g}")
            if before - self.inertia <= tol * before:
                return

    def _seed_far_apart(self, n_clusters: int, random: np.random.RandomState) -> None:
        """Draw each seed with a chance in proportion to its total (k-means++)."""
        running = np.arange(1.0, len(self._series) + 1)
        for cluster in range(n_clusters):
            if running[-1] == 0:
                self._place_unused(list(range(cluster, n_clusters)))
                return
            # From above 0 to 1, so that a series with no chance is never drawn.
            share = 1 - random.random_sample()
            self._place(cluster, int(np.searchsorted(running / running[-1], share)))
            self._assign([cluster])
            running = np.cumsum(to_totals(self.distances, self._averager.settings))

    def _place(self, cluster: int, index: int) -> None:
        self.centres[cluster : cluster + 1] = [self._series.take([index])]
        self._seeds[cluster] = index
        self._converged.discard(cluster)

    def _place_unused(self, clusters: list[int]) -> None:
        used = [self._seeds[cluster] for cluster in self._seeds.keys() - clusters]
        unused = np.setdiff1d(np.arange(len(used) + len(clusters)), used)
        for cluster, index in zip(clusters, unused, strict=False):
            self._place(cluster, index)
        self._assign(clusters)

    def _empty_clusters(self) -> list[int]:
        return np.flatnonzero(np.bincount(self.labels, minlength=len(self.centres)) == 0).tolist()

    def _refill(self) -> None:
        """Give each empty cluster the series that is furthest from its centre."""
        # Each round brings one more series to distance 0, and takes none further.
        while empty := self._empty_clusters():
            furthest = int(self.distances.argmax())
            if self.distances[furthest] == 0:
                self._place_unused(empty)
                break
            self._place(empty[0], furthest)
            self._assign(empty[:1])
        self.inertia = sum_totals(self.distances, self._averager.settings)

    def _step(self, least_fall: float) -> bool:
        """Move each centre to its members' mean if that brings them nearer. Tell if any moved."""
        averager = self._averager
        by_cluster = split_by_label(self.labels, len(self.centres), self._order)
        groups = {
            cluster: Group(centre, by_cluster[cluster])
            for cluster, centre in enumerate(self.centres)
            if cluster not in self._converged
        }
        proposed = averager.propose(groups, self.distances)
        distances = np.empty_like(self.distances)
        averager.measure(proposed, distances)
        has_moved = False
        for cluster, group in proposed.items():
            members = group.members
            fall = averager.inertia(self.distances, members) - averager.inertia(distances, members)
            if fall > 0:
                self.centres[cluster] = group.centre
                self.distances[members] = distances[members]
                has_moved = self._has_kept_step = True
            elif not self._has_kept_step:
                moves = is_a_move(self.centres[cluster], group.centre, distances[members])
                self._has_refused_step |= moves
            if fall <= least_fall:
                self._converged.add(cluster)
        return has_moved

    def _assign(self, clusters: range | list[int], excluded: Ints | None = None) -> None:
        """Move each series to the nearest of these centres, if that beats its present one."""
        averager = self._averager
        centres = Collection.of([self.centres[cluster][0] for cluster in clusters])
        found = Searcher(centres, averager.settings).search(
            self._series, 1, max_distances=self.distances, excluded=excluded, n_jobs=averager.n_jobs
        )
        reached, labels = np.flatnonzero(found.counts), np.asarray(clusters)[found.indices]
        is_nearer = (found.distances < self.distances[reached]) | (labels < self.labels[reached])
        moved, labels = reached[is_nearer], labels[is_nearer]
        self._converged -= set(np.union1d(self.labels[moved], labels).tolist())
        self.labels[moved], self.distances[moved] = labels, found.distances[is_nearer]


def find_clusters(
    averager: Averager,
    n_clusters: int,
    init: Init,
    schedule: Schedule,
    random: np.random.RandomState,
    progress: Progress,
) -> Clustering:
    """Return the best of the runs, and the earliest on a tie. Each advances by `max_iter`."""
    best = None
    for _ in range(schedule.n_init):
        run = Clustering(averager)
        run.seed(n_clusters, init, random)
        run.improve(schedule.max_iter, schedule.tol, progress)
        if best is None or run.inertia < best.inertia:
            best = run
        if progress is not None:
            progress(schedule.max_iter - run.n_iter, f"inertia {best.inertia:.6g}")
    assert best is not None
    return best
