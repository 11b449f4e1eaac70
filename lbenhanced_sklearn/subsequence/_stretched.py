"""Matches of any length."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._core import Matches, Stop
from .._series import Collection, Recording, read_both
from .._utils import count_threads, cut_rows, map_chunks, progress_bar
from ._matches import read_wanted, tabulate

if TYPE_CHECKING:
    import pandas as pd

# The values in a piece; and the run-up to one that starts from a guess, in lengths of the query.
PIECE_VALUES = 2**18
RUN_UP = 8

State = NDArray[np.float64]


def find_stretched_matches(
    query: Any,
    recording: Any,
    *,
    n_matches: int | None = None,
    max_distance: float | None = None,
    n_jobs: int | None = None,
    verbose: bool = False,
) -> pd.DataFrame:
    """Find the subsequences of a recording, of any length, that are nearest to the query under DTW.

    Nothing is normalised, there is no window, and all channels follow one path. Each end has its
    best start, the latest of equally good ones. Ends are taken from the nearest on, and each is
    kept if its subsequence overlaps none that was kept.

    Parameters
    ----------
    query, recording, n_matches, max_distance, n_jobs, verbose
        As in :func:`find_matches`.

    Returns
    -------
    DataFrame
        As from :func:`find_matches`.

    Examples
    --------
    >>> from lbenhanced_sklearn.subsequence import find_stretched_matches
    >>> find_stretched_matches([1, 5, 2], [9, 1, 5, 5, 5, 2, 9])
       start  stop  distance
    0      1     6       0.0
    """
    series, source = read_both(query, recording)
    n_wanted, limit = read_wanted(n_matches, max_distance, source.length)
    matches = Matches(n_wanted, limit, 0)
    n_threads = count_threads(n_jobs, source.length * series.values.size)
    size = min(PIECE_VALUES // series.n_channels, -(-source.length // n_threads))
    # Step t fills the cells of the table whose row and column add up to t.
    n_steps = source.length + series.max_length - 1
    pieces = cut_rows(n_steps, max(size + series.max_length, 4 * RUN_UP * series.max_length))
    scanner = _Scanner(series, source, n_wanted, matches)
    with progress_bar(verbose, n_steps, "steps") as progress:
        for first in range(0, len(pieces), n_threads):
            wave = pieces[first : first + n_threads]
            for steps, outcome in zip(
                wave, map_chunks(scanner.attempt, wave, n_threads), strict=True
            ):
                scanner.accept(steps, outcome)
                if progress is not None:
                    progress(len(steps))
    return tabulate(matches, source)


class _Outcome(NamedTuple):
    before: State
    after: State
    matches: Matches


class _Scanner:
    """Each piece needs the state that the last one leaves. A thread guesses it, from a run-up.

    The guess is right unless a best path began before the run-up. Otherwise the piece is redone.
    """

    def __init__(
        self, query: Collection, source: Recording, n_wanted: int, matches: Matches
    ) -> None:
        self._query, self._source, self._n_wanted, self._matches = query, source, n_wanted, matches
        self._state, self._next_step = self._first_state(), 0

    def attempt(self, steps: range, stop: Stop | None) -> _Outcome:
        before = self._state
        if steps.start != self._next_step:
            before = self._first_state()
            run_up = range(max(steps.start - RUN_UP * self._query.max_length, 0), steps.start)
            self._scan(run_up, before, Matches(1, -1.0, 0), stop)
        outcome = _Outcome(
            before, before.copy(), Matches(self._n_wanted, self._matches.max_distance, 0)
        )
        self._scan(steps, outcome.after, outcome.matches, stop)
        return outcome

    def accept(self, steps: range, outcome: _Outcome) -> None:
        if not np.array_equal(outcome.before, self._state):
            outcome = self.attempt(steps, None)
        self._matches.absorb(outcome.matches)
        self._state, self._next_step = outcome.after, steps.stop

    def _first_state(self) -> State:
        return np.repeat([[np.inf], [0.0], [np.inf], [0.0]], self._query.max_length, axis=1)

    def _scan(self, steps: range, state: State, matches: Matches, stop: Stop | None) -> None:
        origin = steps.start - self._query.max_length + 1
        piece = self._source.read(origin, steps.stop)
        _core.scan_stretched(_core.kernels, self._query, piece, origin, state, matches, stop)
