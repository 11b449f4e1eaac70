"""The subsequences that are furthest from their nearest neighbours."""

from __future__ import annotations

import math
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._core import Stop
from .._utils import Progress, Window, check_count, cut_rows, map_chunks, progress_bar
from ..measures import Metric
from ._neighbors import Neighbors

if TYPE_CHECKING:
    import pandas as pd

_NO_LAST = 0.0, math.inf


def find_discords(
    recording: Any,
    length: int,
    *,
    n_discords: int = 1,
    reference: Any = None,
    window: Window = 0.1,
    metric: Metric = "dtw",
    normalize: bool = True,
    min_separation: int | None = None,
    multivariate: str = "dependent",
    n_jobs: int | None = None,
    verbose: bool = False,
) -> pd.DataFrame:
    """Find a recording's anomalies: the subsequences that are furthest from any other.

    Starts are taken by falling :func:`matrix_profile`, the earlier first between equal distances.
    Each is kept if it is at least `min_separation` from all that were kept. The result is the same
    as from the whole profile, of which very little is computed.

    Parameters
    ----------
    recording, length
        As in :func:`matrix_profile`.
    n_discords : int, default=1
        The most discords to return.
    reference, window, metric, normalize, min_separation, multivariate, n_jobs, verbose
        As in :func:`matrix_profile`.

    Returns
    -------
    DataFrame
        A row for each discord, furthest first: its `start` and `stop`, the start of its nearest
        `neighbor`, and the `distance` to that. For a pandas recording, `start_label` and
        `end_label` are its index at the discord's first and last points.

    Examples
    --------
    >>> from lbenhanced_sklearn.subsequence import find_discords
    >>> find_discords([0, 1, 0, 1, 0, 5, 0, 1, 0, 1], 2, normalize=False)
       start  stop  neighbor  distance
    0      4     6         0       4.0
    """
    n_discords = check_count(n_discords, "n_discords", least=0)
    known = Neighbors(
        recording,
        length,
        reference,
        window,
        metric,
        normalize,
        min_separation,
        multivariate,
        n_jobs,
    )
    count = min(n_discords, known.n_starts)
    with progress_bar(verbose, known.n_starts, "starts") as progress:
        starts = _Discords(known, count, progress).find() if count else np.empty(0, np.int64)
    return known.tabulate(starts, known.neighbors[starts], known.distances[starts])


class _Discords:
    """Scans for the starts with the greatest upper bounds, until those are exact.

    The exact ones give a least distance for the last discord. A scan ends at the first neighbour
    that is nearer, and the starts around it then try the same neighbour, shifted alike.
    """

    def __init__(self, known: Neighbors, count: int, progress: Progress) -> None:
        self.known, self.count, self.progress = known, count, progress
        self.exact: list[int] = []
        self.last = _NO_LAST  # The distance and the start of the last discord so far.
        self.waiting: list[int] = []
        self.n_settled = 0

    def find(self) -> NDArray[np.int64]:
        known = self.known
        while True:
            self.update_last()
            chosen = self.choose(np.flatnonzero(known.distances >= self.last[0]))
            is_exact = np.isin(chosen, self.exact)
            if is_exact[: self.count].all():
                self.report(known.n_starts)
                return chosen[: self.count]
            self.waiting = chosen[~is_exact & (is_exact.cumsum() < self.count)].tolist()
            map_chunks(self.scan, cut_rows(len(self.waiting), 1), known.n_threads)

    def choose(self, starts: NDArray[np.int64], count: int | None = None) -> NDArray[np.int64]:
        """Apply the discords' rule to the upper bounds of these rising starts."""
        starts = starts[np.argsort(-self.known.distances[starts], kind="stable")]
        return starts[list(islice(self.known.keep_apart(starts[:, None]), count))]

    def update_last(self) -> None:
        if len(self.exact) >= self.count:
            chosen = self.choose(np.sort(self.exact), self.count)
            is_full = len(chosen) == self.count
            self.last = (self.known.distances[chosen[-1]], chosen[-1]) if is_full else _NO_LAST

    def scan(self, places: range, stop: Stop) -> None:
        known, start, (least, last_start) = self.known, self.waiting[places.start], self.last
        if start > last_start:  # It would lose a tie.
            least = math.nextafter(least, math.inf)
        if known.distances[start] < least:
            return
        known.scan(start, stop, enough=least)
        if known.distances[start] >= least:
            self.exact.append(start)
            self.update_last()
        known.spread(start, known.length, stop, enough=self.last[0])
        if self.progress:
            self.report(len(self.exact) + int(np.count_nonzero(known.distances < self.last[0])))

    def report(self, n_settled: int) -> None:
        if self.progress:
            with self.known.lock:
                self.progress(max(n_settled - self.n_settled, 0))
                self.n_settled = max(n_settled, self.n_settled)
