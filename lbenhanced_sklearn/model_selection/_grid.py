"""Cross-validated scores of every measure, number of neighbours and window in one grid."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._series import MAX_LENGTH, Collection
from .._utils import Progress, Window, resolve_window
from ..measures import Measure
from ..neighbors import Weights, weigh
from ._chain_search import ChainSearch
from ._scoring import FoldScorer

# Candidates that vote alike: the places of their measure, their count and their windows.
Alike = tuple[int, int, list[int]]
# Those, their neighbours, and the weights of the neighbours.
Votes = tuple[Alike, NDArray[np.int64], NDArray[np.float64] | None]


def radius_of(window: Window, length: int) -> int:
    """Return a radius that sorts: MAX_LENGTH leaves any series unconstrained."""
    radius = resolve_window(window, length)
    return MAX_LENGTH if radius is None else min(radius, MAX_LENGTH)


@dataclass(frozen=True)
class Grid:
    """The candidates of one item of `metric`. Its scores are in the order of `candidates`."""

    series: Collection
    measures: list[Measure]
    neighbour_counts: list[int]
    windows: list[Window]
    weights: Weights
    search: ChainSearch
    scorer: FoldScorer

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.measures), len(self.neighbour_counts), len(self.windows)

    def candidates(self) -> list[dict[str, Any]]:
        """Return the parameters of each candidate, in the order of GridSearchCV."""
        return [
            {"metric": measure, "n_neighbors": count, "window": window}
            for measure in self.measures
            for count in self.neighbour_counts
            for window in self.windows
        ]

    def choose(self, is_best: NDArray[np.bool_]) -> int:
        """Choose among the best: the least window and count, then the lower middle measure."""
        radii = [radius_of(window, self.series.max_length) for window in self.windows]
        tied: dict[tuple[int, int], dict[int, int]] = {}
        for candidate in np.flatnonzero(is_best):
            measure, row, column = map(int, np.unravel_index(candidate, self.shape))
            by_measure = tied.setdefault((radii[column], self.neighbour_counts[row]), {})
            by_measure.setdefault(measure, int(candidate))
        left = list(tied[min(tied)].values())
        return left[(len(left) - 1) // 2]

    def score_fold(
        self, train: NDArray[np.intp], test: NDArray[np.intp], progress: Progress
    ) -> NDArray[np.float64]:
        scores = np.empty(self.shape)
        votes = self._votes(self.series.take(train), self.series.take(test), progress)
        for alike, indices, weights in votes:
            scores[alike] = self.scorer.score_fold(train, test, train[indices], weights)
        return scores.ravel()

    def score_leave_one_out(self, progress: Progress, *, pooled: bool) -> NDArray[np.float64]:
        """Return a row of means and one of deviations over the cases. Pooled, those are NaN."""
        means, deviations = np.full((2, *self.shape), np.nan)
        cases = np.arange(len(self.series))
        for alike, indices, weights in self._leave_one_out_votes(progress):
            if pooled:
                means[alike] = self.scorer.score_fold(cases, cases, indices, weights)
            else:
                scores = self.scorer.score_each(indices, weights)
                means[alike], deviations[alike] = scores.mean(), scores.std()
        return np.stack([means.ravel(), deviations.ravel()])

    def _leave_one_out_votes(self, progress: Progress) -> Iterator[Votes]:
        second_length, length = map(int, np.partition(self.series.lengths, -2)[-2:])
        if second_length == length or self._columns(second_length) == self._columns(length):
            yield from self._votes(self.series, None, progress)
            return
        # A fraction refers to the longest training series, so leaving that one out changes it.
        is_longest = self.series.lengths == length
        others, longest = np.flatnonzero(~is_longest), np.flatnonzero(is_longest)
        alone: dict[tuple[int, int], list[Votes]] = {}
        for votes in self._votes(self.series.take(others), self.series.take(longest), None):
            alone.setdefault(votes[0][:2], []).append(votes)
        for (measure, row, columns), indices, weights in self._votes(self.series, None, progress):
            for (_, _, longest_columns), longest_indices, longest_weights in alone[measure, row]:
                if shared := sorted({*columns} & {*longest_columns}):
                    yield (
                        (measure, row, shared),
                        np.where(is_longest[:, None], others[longest_indices], indices),
                        None
                        if weights is None or longest_weights is None
                        else np.where(is_longest[:, None], longest_weights, weights),
                    )

    def _columns(self, length: int) -> dict[int, list[int]]:
        """Return the places of the windows that come to each radius."""
        columns: dict[int, list[int]] = {}
        for column, window in enumerate(self.windows):
            columns.setdefault(radius_of(window, length), []).append(column)
        return columns

    def _votes(
        self, train: Collection, queries: Collection | None, progress: Progress
    ) -> Iterator[Votes]:
        columns = self._columns(train.max_length)
        for (measure, radius), distances, indices in self.search.neighbours(
            train, queries, sorted(columns), progress
        ):
            for row, k in enumerate(self.neighbour_counts):
                weights = weigh(distances[:, :k].copy(), self.weights)
                yield (measure, row, columns[radius]), indices[:, :k], weights
