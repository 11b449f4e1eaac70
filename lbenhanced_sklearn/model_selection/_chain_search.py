"""The neighbours under many settings, for the time of a few searches.

A *chain* is a run of settings along which no total rises: windows that widen, or penalties that
fall. Only a few of its members, the *anchors*, get a search of their run. The kernels fill in the
members between two anchors from the few candidates that can still matter there.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from .._search import Searcher
from .._series import Collection
from .._utils import Progress, scale_progress
from ..measures import Settings

# Anchors further apart need fewer searches, but each search is looser and leaves more candidates.
_ANCHOR_GROWTH = 3
_MEASURES_PER_ANCHOR = 15
# Beyond this share of the length a wider window changes little, and one range covers the rest.
_LAST_RANGE_FROM = 0.08

# A measure's place in its list, and a radius.
Member = tuple[int, int]
# Ranges of members that each end at an anchor. The first holds one member.
Chain = list[list[Member]]


def split_radii(radii: Sequence[int], length: int) -> list[list[int]]:
    """Cut rising radii into ranges that each end at an anchor."""
    ranges = [[radii[0]]]
    reach = -1.0
    for radius in radii[1:]:
        if radius > reach:
            anchor = ranges[-1][-1]
            reach = np.inf if anchor >= _LAST_RANGE_FROM * length else _ANCHOR_GROWTH * anchor + 1
            ranges.append([])
        ranges[-1].append(radius)
    return ranges


def split_measures(places: list[int]) -> list[list[int]]:
    """Cut the places of measures, by falling totals, into ranges that each end at an anchor."""
    starts = range(1, len(places), _MEASURES_PER_ANCHOR)
    return [places[:1], *(places[start : start + _MEASURES_PER_ANCHOR] for start in starts)]


def build_chains(settings: Sequence[Settings], radii: Sequence[int], length: int) -> list[Chain]:
    """Put every pair of a measure and one of the rising `radii` in one chain.

    Measures that differ only in a parameter with which no total falls, such as a penalty, make a
    chain at each radius. Any other measure makes a chain of its radii.
    """
    splits = [setting.measure.split_rising() for setting in settings]
    families: dict[object, list[int]] = {}
    for place in sorted(range(len(settings)), key=lambda at: -splits[at][1]):
        families.setdefault(splits[place][0], []).append(place)
    chains: list[Chain] = []
    for places in families.values():
        if len(places) == 1:
            ranges = split_radii(radii, length)
            chains.append([[(places[0], radius) for radius in run] for run in ranges])
        else:
            ranges = split_measures(places)
            chains += [[[(place, radius) for place in run] for run in ranges] for radius in radii]
    return chains


@dataclass(frozen=True)
class ChainSearch:
    """What every fold's searches share. `settings` has each measure, with no window."""

    n_neighbors: int
    need_distances: bool
    settings: list[Settings]
    n_jobs: int | None

    def neighbours(
        self,
        train: Collection,
        queries: Collection | None,
        radii: Sequence[int],
        progress: Progress,
    ) -> Iterator[tuple[Member, NDArray[np.float64], NDArray[np.int64]]]:
        """Yield each measure at each of the rising `radii`, with its distances and indices.

        Those have the shape (queries, k). `queries=None` is leave-one-out. `progress` advances by
        1 for each query in all.
        """
        chains = build_chains(self.settings, radii, train.max_length)
        advance = scale_progress(progress, 1 / sum(map(len, chains)))
        for chain in chains:
            first = None
            anchor: list[Member] = []
            for members in chain:
                distances, indices = self._search(train, queries, anchor + members, first, advance)
                anchor, first = members[-1:], (distances[:, -1].copy(), indices[:, -1].copy())
                for position, member in enumerate(members):
                    yield member, distances[:, position], indices[:, position]

    def _search(
        self,
        train: Collection,
        queries: Collection | None,
        members: list[Member],
        first: tuple[NDArray[np.float64], NDArray[np.int64]] | None,
        progress: Progress,
    ) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
        """Return (queries, members, k) arrays, for the members after any that `first` is for."""
        settings = [replace(self.settings[place], window=radius) for place, radius in members]
        searcher = Searcher(train, settings[-1])
        if first is None:
            found = searcher.search(
                queries, self.n_neighbors, n_jobs=self.n_jobs, progress=progress
            )
            shape = (-1, 1, self.n_neighbors)
            return found.distances.reshape(shape), found.indices.reshape(shape)
        return searcher.search_chain(
            queries,
            settings,
            first,
            need_distances=self.need_distances,
            n_jobs=self.n_jobs,
            progress=progress,
        )
