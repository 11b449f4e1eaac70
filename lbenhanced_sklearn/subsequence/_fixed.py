"""Matches of the query's own length."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .. import _core
from .._core import Matches, Stop
from .._search import resolve_settings
from .._series import read_both
from .._utils import (
    Window,
    check_flag,
    count_threads,
    cut_rows,
    map_chunks,
    progress_bar,
)
from ..measures import Metric
from ._matches import normalised, read_separation, read_wanted, tabulate

if TYPE_CHECKING:
    import pandas as pd

# The values in a piece, and the least of its starts, in lengths of the query. A larger piece gives
# better seeds and repeats less of its neighbour, and a smaller one stays in the cache.
PIECE_VALUES = 2**17
LEAST_PIECE = 8


def find_matches(
    query: Any,
    recording: Any,
    *,
    n_matches: int | None = None,
    max_distance: float | None = None,
    window: Window = 0.1,
    metric: Metric = "dtw",
    normalize: bool = True,
    min_separation: int | None = None,
    multivariate: str = "dependent",
    n_jobs: int | None = None,
    verbose: bool = False,
) -> pd.DataFrame:
    """Find the subsequences of a recording, as long as the query, that are nearest to it.

    Subsequences are taken from the nearest on, the earlier first between equal distances. Each is
    kept if it starts far enough from all that were kept. The result is that of measuring them all.

    Parameters
    ----------
    query : array-like of shape (length,) or (n_channels, length), Series or DataFrame
        The pattern. A data frame has a row for each time point and a column for each channel, and
        two frames must have the same columns. Trailing NaN is padding.
    recording : array-like of shape (n_steps,) or (n_channels, n_steps), Series or DataFrame
        Where to look, in any real dtype. It is read in pieces, so it may be a memory map of any
        length. NaN is a gap that no match crosses.
    n_matches : int, default=None
        The most matches to return. None is one, or all within `max_distance` if that is given.
    max_distance : float, default=None
        The greatest distance to return. Without `n_matches`, memory grows with the number of starts
        that are within it.
    window : int, float or None, default=0.1
        As in :func:`~lbenhanced_sklearn.distance.dtw`. A fraction refers to the query's length.
    metric : str or measure, default="dtw"
        The measure.
    normalize : bool, default=True
        Whether to z-normalise each channel of the query and of every subsequence, as
        :class:`~lbenhanced_sklearn.preprocessing.SeriesScaler` does. A constant one becomes zeros.
    min_separation : int, default=None
        The fewest time steps between two starts. None is the query's length, so that no matches
        overlap. 0 and 1 keep every start.
    multivariate : {"dependent", "independent"}, default="dependent"
        Whether all channels follow one path, or each its own.
    n_jobs : int, default=None
        Threads, as in joblib: -1 uses every core.
    verbose : bool, default=False
        Whether to show a progress bar.

    Returns
    -------
    DataFrame
        A row for each match, best first: its `start`, `stop` and `distance`. The match is
        ``recording[..., start:stop]``. For a pandas recording, `start_label` and `end_label` are
        its index at the match's first and last points.

    Examples
    --------
    >>> from lbenhanced_sklearn.subsequence import find_matches
    >>> find_matches([0, 1, 0, 1], [5, 5, 10, 30, 10, 30, 5, 5])
       start  stop  distance
    0      2     6       0.0
    """
    normalize = check_flag(normalize, "normalize")
    series, source = read_both(query, recording)
    length = series.max_length
    if length > source.length:
        raise ValueError(
            f"query has {length:,} time steps, and is longer than recording, which has "
            f"{source.length:,}. Pass the query first, and the recording second."
        )
    settings = resolve_settings(length, window=window, metric=metric, multivariate=multivariate)
    separation = read_separation(min_separation, length, source.length)
    matches = Matches(*read_wanted(n_matches, max_distance, source.length), separation)
    if normalize:
        series = normalised(series)

    def scan(starts: range, stop: Stop) -> None:
        piece = source.read(starts.start, starts.stop + length - 1)
        _core.scan(
            _core.kernels, series, piece, starts.start, starts, normalize, settings, matches, stop
        )

    n_starts = source.length - length + 1
    n_threads = count_threads(n_jobs, n_starts * series.values.size)
    size = PIECE_VALUES // series.n_channels
    if n_threads > 1:
        size = min(size, n_starts // (8 * n_threads))
    size = max(size // length, LEAST_PIECE) * length
    with progress_bar(verbose, n_starts, "starts") as progress:
        map_chunks(scan, cut_rows(n_starts, size), n_threads, progress)
    return tabulate(matches, source)
