"""Cross-validated scores of every window and number of neighbours."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._parallel import Progress
from .._parameters import Window, resolve_window
from .._series import MAX_LENGTH, Collection
from ..neighbors._voting import Weights, weigh
from ._scoring import FoldScorer
from ._window_search import WindowSearch


def radius_of(window: Window, length: int) -> int:
    """Return a radius that sorts: MAX_LENGTH leaves any series unconstrained."""
    radius = resolve_window(window, length)
    return MAX_LENGTH if radius is None else min(radius, MAX_LENGTH)


@dataclass(frozen=True)
class Grid:
    """Scores have the shape (neighbour counts, windows), the order of GridSearchCV's candidates."""

    series: Collection
    windows: list[Window]
    neighbour_counts: list[int]
    weights: Weights
    search: WindowSearch
    scorer: FoldScorer

    def score_fold(
        self, train: NDArray[np.intp], test: NDArray[np.intp], progress: Progress
    ) -> NDArray[np.float64]:
        scores = np.empty((len(self.neighbour_counts), len(self.windows)))
        votes = self._votes(self.series.take(train), self.series.take(test), progress)
        for candidates, indices, weights in votes:
            scores[candidates] = self.scorer.score_fold(train, test, train[indices], weights)
        return scores

    def score_leave_one_out(
        self, progress: Progress
    ) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Return the mean and the standard deviation over the cases."""
        # A fraction refers to the longest training series, so leaving that one out changes it.
        is_longest = self.series.lengths == self.series.max_length
        alone = None
        if is_longest.sum() == 1:
            alone = self.score_fold(np.flatnonzero(~is_longest), np.flatnonzero(is_longest), None)

        means, deviations = np.empty((2, len(self.neighbour_counts), len(self.windows)))
        for (row, columns), indices, weights in self._votes(self.series, None, progress):
            scores = self.scorer.score_each(indices, weights)
            for column in columns:
                if alone is not None:
                    scores[is_longest] = alone[row, column]
                means[row, column], deviations[row, column] = scores.mean(), scores.std()
        return means, deviations

    def _votes(
        self, train: Collection, queries: Collection | None, progress: Progress
    ) -> Iterator[tuple[Any, NDArray[np.int64], NDArray[np.float64] | None]]:
        """Yield the (row, columns) of candidates that vote alike, their neighbours and weights."""
        columns: dict[int, list[int]] = {}
        for column, window in enumerate(self.windows):
            columns.setdefault(radius_of(window, train.max_length), []).append(column)
        for radius, distances, indices in self.search.neighbours(
            train, queries, sorted(columns), progress
        ):
            for row, k in enumerate(self.neighbour_counts):
                weights = weigh(distances[:, :k].copy(), self.weights)
                yield (row, columns[radius]), indices[:, :k], weights
