"""The pairs of subsequences that are nearest to each other."""

from __future__ import annotations

import functools
import math
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._utils import Window, check_count, check_flag, progress_bar
from ..measures import Metric
from ._neighbors import Neighbors

if TYPE_CHECKING:
    import pandas as pd


def find_motifs(
    recording: Any,
    length: int,
    *,
    n_motifs: int = 1,
    window: Window = 0.1,
    metric: Metric = "dtw",
    normalize: bool = True,
    min_separation: int | None = None,
    multivariate: str = "dependent",
    n_jobs: int | None = None,
    verbose: bool = False,
) -> pd.DataFrame:
    """Find what recurs in a recording: the pairs of subsequences that are nearest to each other.

    Starts are taken by rising :func:`matrix_profile`, the earlier first between equal distances. A
    start and its neighbour are kept if both are at least `min_separation` from every start in the
    pairs that were kept. The result is the same as from the whole profile, of which only the lowest
    part is computed. With `normalize`, a subsequence that is constant in every channel is no motif.

    Parameters
    ----------
    recording, length
        As in :func:`matrix_profile`.
    n_motifs : int, default=1
        The most pairs to return.
    window, metric, normalize, min_separation, multivariate, n_jobs, verbose
        As in :func:`matrix_profile`.

    Returns
    -------
    DataFrame
        A row for each pair, nearest first: the `start` and `stop` of the earlier subsequence, the
        start of its later `neighbor`, and the `distance` between them. For a pandas recording,
        `start_label` and `end_label` are its index at the earlier one's first and last points.

    See Also
    --------
    find_matches : Finds the other places where a motif occurs.

    Examples
    --------
    >>> from lbenhanced_sklearn.subsequence import find_motifs
    >>> find_motifs([9, 1, 2, 4, 0, 7, 1, 2, 4], 3, normalize=False)
       start  stop  neighbor  distance
    0      1     4         6       0.0
    """
    n_motifs = check_count(n_motifs, "n_motifs", least=0)
    check_flag(verbose, "verbose")
    known = Neighbors(
        recording, length, None, window, metric, normalize, min_separation, multivariate, n_jobs
    )
    count = min(n_motifs, known.n_starts)
    varies = functools.cache(lambda start: bool(known.subsequence(start).values.any()))

    def choose(n_pairs: int, limit: float) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        pairs, distances = known.pairs_within(limit)
        kept = list(islice(known.keep_apart(pairs, varies if known.normalize else None), n_pairs))
        return pairs[kept], distances[kept]

    limit = math.inf

    def guess_limit() -> float:
        nonlocal limit
        distances = choose(n_spare, limit)[1]
        if len(distances) == n_spare:
            limit = float(distances[-1])
        return limit

    # A nearer pair can displace two others, so the limit is that of more pairs than are wanted. It
    # is still only a guess: where too few turn out to be within it, a wider one follows.
    n_spare, exact_up_to = 2 * count - 1, -math.inf
    while len((found := choose(count, exact_up_to))[1]) < count and exact_up_to < math.inf:
        limit = math.inf
        with progress_bar(verbose, known.n_starts, "starts") as progress:
            exact_up_to = known.complete(progress, guess_limit)
        n_spare = min(4 * n_spare, known.n_starts)
    return known.tabulate(found[0].min(axis=1), found[0].max(axis=1), found[1])
