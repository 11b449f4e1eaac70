"""One step of barycentre averaging (Petitjean et al., 2011), for several centres at once."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from sklearn.exceptions import ConvergenceWarning

from .. import _core
from .._core import Stop
from .._series import Collection
from .._utils import MAX_MAGNITUDE, count_threads, cut_rows, exact_sum, map_chunks, warn_once
from ..measures import MAX_PATH_CELLS, Settings, check_path_size

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
_Result = TypeVar("_Result")

# Members are summed in blocks of about this many cells, whatever the threads, so that those change
# no bit. Larger blocks spend less time in Python, and smaller ones share out better.
_BLOCK_CELLS = 1_000_000
_LEAST_BLOCK = 8
# A mean that is this near its centre, as a share of the furthest member's distance, is that centre.
# Its gain would be lost in rounding, which starts at a share of about 1e-8.
_NEGLIGIBLE_MOVE = 1e-6


@dataclass(frozen=True)
class Group:
    """A centre, as a collection of one, and the indices of its series by rising length."""

    centre: Collection
    members: Ints


class Centres(NamedTuple):
    """The result of averaging. It is stuck if a step would have moved it, but none was kept."""

    centres: list[Collection]
    n_iter: int
    is_stuck: bool


@dataclass(frozen=True)
class Averager:
    """Measures and averages groups of `series`. An array of distances has an entry for each."""

    series: Collection
    settings: Settings
    n_jobs: int | None
    weights: Floats | None = None

    def inertia(self, distances: Floats, members: Ints) -> float:
        weights = None if self.weights is None else self.weights[members]
        return sum_totals(distances[members], self.settings, weights)

    def measure(self, groups: Mapping[int, Group], distances: Floats) -> None:
        """Write each member's distance to its centre."""

        def fill(centre: Collection, members: Ints, stop: Stop) -> None:
            _core.pairwise_dtw(
                _core.kernels,
                centre,
                range(1),
                self.series,
                members,
                self.settings,
                distances[None],
                stop,
            )

        self._map_blocks(fill, groups)

    def propose(self, groups: Mapping[int, Group], distances: Floats) -> dict[int, Group]:
        """Return each group with the mean of the values that are linked to its centre's.

        `distances` holds upper bounds, or infinity, which become the distances to the old centres.
        Call `check_paths` before the work that leads here.
        """

        def add(centre: Collection, members: Ints, stop: Stop) -> Floats:
            return _core.sum_aligned(
                _core.kernels,
                centre,
                self.series,
                members,
                self.weights,
                distances,
                self.settings,
                stop,
            )

        proposed = {}
        for key, blocks in self._map_blocks(add, groups).items():
            old = groups[key].centre
            sums, weights = sum(blocks[1:], blocks[0])
            # Weights are 0 only by underflow.
            means = np.divide(sums, weights, out=old.values.copy(), where=weights > 0)
            # A mean of values at the limit can round past it.
            means = np.minimum(np.maximum(means, -MAX_MAGNITUDE), MAX_MAGNITUDE)
            centre = Collection(means, old.lengths, old.n_channels)
            proposed[key] = Group(centre, groups[key].members)
        return proposed

    def _map_blocks(
        self, work: Callable[[Collection, Ints, Stop], _Result], groups: Mapping[int, Group]
    ) -> dict[int, list[_Result]]:
        length, window = self.series.max_length, self.settings.window
        width = length if window is None else min(length, 2 * window + 1)
        n_cells = self.series.n_channels * length * width
        size = max(_BLOCK_CELLS // n_cells // _LEAST_BLOCK, 1) * _LEAST_BLOCK
        blocks = [
            (key, group.members[rows.start : rows.stop])
            for key, group in groups.items()
            for rows in cut_rows(len(group.members), size)
        ]

        def run(one: range, stop: Stop) -> _Result:
            key, members = blocks[one.start]
            return work(groups[key].centre, members, stop)

        n_members = sum(len(group.members) for group in groups.values())
        n_threads = count_threads(self.n_jobs, n_members * n_cells)
        results: dict[int, list[_Result]] = {key: [] for key in groups}
        done = map_chunks(run, cut_rows(len(blocks), 1), n_threads)
        for (key, _), result in zip(blocks, done, strict=True):
            results[key].append(result)
        return results


def to_totals(distances: Floats, settings: Settings) -> Floats:
    """Return the distances before any root."""
    return distances if settings.measure.absolute else distances * distances


def sum_totals(distances: Floats, settings: Settings, weights: Floats | None = None) -> float:
    """Return the weighted sum of totals. It is rounded once, so it falls only if they do."""
    terms = to_totals(distances, settings)
    return exact_sum(terms if weights is None else terms * weights)


def is_a_move(centre: Collection, mean: Collection, distances: Floats) -> bool:
    """Tell whether a step's mean differs from its centre by more than rounding."""
    slack = _NEGLIGIBLE_MOVE * distances.max(initial=0)
    return bool((abs(mean.values - centre.values) > slack + 1e-12 * abs(centre.values)).any())


def warn_of_no_step(outcome: str, other_start: str) -> None:
    warn_once(
        "no step",
        f"{outcome}: no averaging step was kept, since none brought the series nearer. That can "
        f'happen under MSM, TWE and absolute costs. {other_start}, or use metric="dtw", "adtw" or '
        '"wdtw", under which a mean is the best step.',
        ConvergenceWarning,
    )


def check_paths(centres: Collection, series: Collection, window: int | None) -> None:
    """Refuse if the path from one of `centres` to one of `series` needs too large a table."""
    if centres.max_length * series.max_length <= MAX_PATH_CELLS:
        return
    # A table grows with its longer side. Under a window, it may grow as the other one shrinks.
    for length in np.unique(series.lengths).tolist():
        check_path_size(centres.max_length, length, window)
    for length in np.unique(centres.lengths).tolist():
        check_path_size(length, series.max_length, window)


def split_by_label(labels: Ints, n_labels: int, order: Ints) -> list[Ints]:
    """Return the indices that have each label, as they come in `order`."""
    # NumPy sorts 16 bits in linear time.
    keys = labels[order].astype(np.uint16 if n_labels <= 2**16 else np.int64)
    stops = np.cumsum(np.bincount(labels, minlength=n_labels))
    return np.split(order[np.argsort(keys, kind="stable")], stops[:-1])
