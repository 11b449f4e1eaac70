"""The distance from every subsequence to its nearest neighbour."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._utils import Window, progress_bar
from ..measures import Metric
from ._neighbors import Neighbors

if TYPE_CHECKING:
    import pandas as pd


def matrix_profile(
    recording: Any,
    length: int,
    *,
    reference: Any = None,
    window: Window = 0.1,
    metric: Metric = "dtw",
    normalize: bool = True,
    min_separation: int | None = None,
    multivariate: str = "dependent",
    n_jobs: int | None = None,
    verbose: bool = False,
) -> pd.DataFrame:
    """Find the nearest neighbour of every subsequence of a recording.

    The result is that of measuring every pair. Time grows with the square of the recording's
    length. :func:`find_discords` and :func:`find_motifs` give its peaks and troughs sooner.

    Parameters
    ----------
    recording : array-like of shape (n_steps,) or (n_channels, n_steps), Series or DataFrame
        Up to ten million steps. A data frame has a row for each time point and a column for each
        channel. NaN is a gap that no subsequence crosses.
    length : int
        The time steps in a subsequence: at least 2.
    reference : array-like, Series or DataFrame, default=None
        Another recording with the same channels, such as one that is known to be normal. If it is
        given, all neighbours come from there.
    window : int, float or None, default=0.1
        As in :func:`~lbenhanced_sklearn.distance.dtw`. A fraction refers to `length`. With 0, the
        distance is Euclidean.
    metric : str or measure, default="dtw"
        The measure.
    normalize : bool, default=True
        Whether to z-normalise each channel of every subsequence, as in :func:`find_matches`.
    min_separation : int, default=None
        The fewest time steps between the start of a subsequence and that of its neighbour in the
        same recording. None is `length`, so that they do not overlap. 0 counts as 1.
    multivariate : {"dependent", "independent"}, default="dependent"
        Whether all channels follow one path, or each its own.
    n_jobs : int, default=None
        Threads, as in joblib: -1 uses every core.
    verbose : bool, default=False
        Whether to show a progress bar.

    Returns
    -------
    DataFrame
        A row for each start, indexed like a pandas recording. `neighbor` is the position of the
        nearest subsequence, the earliest between equals, and `distance` how far that is. They are
        -1 and NaN for a subsequence that has a gap, or no neighbour.

    Examples
    --------
    >>> from lbenhanced_sklearn.subsequence import matrix_profile
    >>> matrix_profile([0, 1, 0, 1, 3], 2, normalize=False)
       distance  neighbor
    0  0.000000         2
    1  3.000000         3
    2  0.000000         0
    3  2.236068         0
    """
    import pandas as pd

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
    with progress_bar(verbose, known.n_starts, "starts") as progress:
        known.complete(progress)
    distances = np.where(known.neighbors < 0, np.nan, known.distances)
    labels = known.recording.labels
    index = None if labels is None else labels[: known.n_starts]
    return pd.DataFrame({"distance": distances, "neighbor": known.neighbors}, index, copy=False)
