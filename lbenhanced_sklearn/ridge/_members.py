"""A member of the ensemble: a ridge model on the kernel of one measure, in one view."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._series import Collection
from .._utils import Progress, cut_rows
from ..measures import Measure, Settings, distance_matrix
from ._components import block_size, measure_sample
from ._kernel import Floats, decompose, median_distance, similarities
from ._regression import Regression
from ._views import View

GAMMAS = (0.25, 1.0)
# γ is chosen on this many series, or on the components if they are more.
GAMMA_SAMPLE = 1000
# In a view of unit deviation, a lesser median distance is only rounding.
_LEAST_SCALE = 1e-8


class Distance(NamedTuple):
    """How a member compares two series. `window` is a radius in cells."""

    view: View
    measure: Measure
    window: int | None

    @property
    def settings(self) -> Settings:
        return Settings(self.window, measure=self.measure._record())


@dataclass(frozen=True)
class Training:
    """What every member is fitted on: the series in `order`, which starts with the components."""

    series: Collection
    order: NDArray[np.int64]
    n_components: int
    targets: Floats
    weights: Floats
    alphas: Floats


@dataclass(frozen=True)
class Member:
    """A fitted member. `coefficients` multiply the kernel with each component."""

    distance: Distance
    scale: float
    gamma: float
    alpha: float
    error: float
    coefficients: Floats
    intercepts: Floats

    def predict(
        self, queries: Collection, components: Collection, n_jobs: int | None, progress: Progress
    ) -> Floats:
        """Return a score for each query and output."""
        view, settings = self.distance.view, self.distance.settings
        columns = view.apply(components)
        scores = np.empty((len(queries), len(self.intercepts)))
        for rows in cut_rows(len(queries), block_size(len(components))):
            block = view.apply(queries.take(rows))
            distances = distance_matrix(block, columns, settings, n_jobs, progress)
            kernel = similarities(distances, self.scale, self.gamma)
            scores[rows.start : rows.stop] = kernel @ self.coefficients + self.intercepts
        return scores

    def to_plain(self) -> dict[str, Any]:
        view, measure, window = self.distance
        return {**vars(self), "distance": (view._asdict(), measure, window)}

    @classmethod
    def from_plain(cls, plain: dict[str, Any]) -> Member:
        view, measure, window = plain["distance"]
        return cls(**{**plain, "distance": Distance(View(**view), measure, window)})


def fit_member(
    distance: Distance, training: Training, n_jobs: int | None, progress: Progress
) -> Member:
    """Fit a member, with each distance computed once and only a block of them kept.

    The first block gives the scale and the leave-one-out errors. Every block gives coefficients.
    """
    series, count = training.series, training.n_components
    view, settings = distance.view, distance.settings
    order, size = training.order, block_size(count)
    first, *later = np.split(order, range(size, len(order), size))
    sample = view.apply(series.take(first))
    components = sample.take(range(count))
    distances = measure_sample(sample, count, settings, n_jobs, progress)
    scale = median_distance(distances)
    if view.divisors is not None:
        scale = max(scale, _LEAST_SCALE)

    def fit(
        gamma: float, whitening: Floats, n_rows: int, blocks: list[NDArray[np.int64]]
    ) -> Member:
        features = similarities(distances[:n_rows], scale, gamma) @ whitening
        rows = first[:n_rows]
        regression = Regression(features, training.targets[rows], training.weights[rows])
        for rows in blocks:
            block = view.apply(series.take(rows))
            further = distance_matrix(block, components, settings, n_jobs, progress)
            features = similarities(further, scale, gamma) @ whitening
            regression.add(features, training.targets[rows], training.weights[rows])
        alpha, error, coefficients, intercepts = regression.solve(training.alphas)
        return Member(distance, scale, gamma, alpha, error, whitening @ coefficients, intercepts)

    def try_gamma(gamma: float) -> tuple[Member, Floats]:
        _, whitening = decompose(similarities(distances[:count], scale, gamma))
        return fit(gamma, whitening, n_tried, []), whitening

    n_tried = min(len(first), max(count, GAMMA_SAMPLE))
    best, whitening = min(map(try_gamma, GAMMAS), key=lambda tried: tried[0].error)
    return best if n_tried == len(order) else fit(best.gamma, whitening, len(first), later)
