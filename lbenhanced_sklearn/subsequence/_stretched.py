"""Matches of any length."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._core import Matches, Stop
from .._series import Collection, Recording, read_both
from .._utils import count_steps, count_threads, cut_rows, map_chunks, progress_bar, show
from ..alignment import check_own_cost, read_stretch, ready_for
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
    cost: str = "squared",
    max_stretch: int | None = None,
    max_overlap: int | float = 0,
    n_jobs: int | None = None,
    verbose: bool = False,
) -> pd.DataFrame:
    """Find the subsequences of a recording, of any length, that are nearest to the query under DTW.

    Nothing is normalised, there is no window, and all channels follow one path. Each end has its
    best start, the latest of equally good ones. Ends are taken from the nearest on, and each is
    kept if its subsequence shares its start with none that was kept, and at most `max_overlap`
    steps with each.

    Parameters
    ----------
    query, recording, n_matches, max_distance
        As in :func:`find_matches`, but the query may be longer than the recording.
    cost : {"squared", "absolute", "euclidean", "cosine"}, default="squared"
        As in :func:`~lbenhanced_sklearn.alignment.align`.
    max_stretch : int, default=None
        How many times longer or shorter than the query any part of a match may be. Without a limit,
        a match in noise can shrink to a few points.
    max_overlap : int or float, default=0
        The time steps that two matches may share, or that share of the query's length. Cycles that
        follow each other need some, since each ends where the next begins.
    n_jobs, verbose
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
    length = series.max_length
    check_own_cost(cost, series.n_channels)
    stretch = read_stretch(max_stretch, max(length, source.length))
    if (overlap := count_steps(max_overlap, length)) is None:
        raise ValueError(
            "max_overlap must be an int of at least 0 (time steps), or a float from 0 to 1 (a "
            f"share of the query's length); got {show(max_overlap)}."
        )
    longest = stretch and stretch * (length - 1) + 1
    new_matches = partial(
        Matches, n_wanted, separation=0, overlap=min(overlap, source.length), longest=longest
    )
    matches = new_matches(limit)
    n_threads = count_threads(n_jobs, source.length * series.values.size)
    size = min(PIECE_VALUES // series.n_channels, -(-source.length // n_threads))
    # Step t fills the cells of the table whose row and column add up to t.
    n_steps = source.length + length - 1
    pieces = cut_rows(n_steps, max(size + length, 4 * RUN_UP * length))
    scanner = _Scanner(
        Collection.of([ready_for(cost, series[0])]), source, cost, stretch, new_matches, matches
    )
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


@dataclass
class _Scanner:
    """Each piece needs the state that the last one leaves. A thread guesses it, from a run-up.

    The guess is right unless a best path began before the run-up. Otherwise the piece is redone.
    """

    query: Collection
    source: Recording
    cost: str
    stretch: int
    new_matches: Callable[[float], Matches]
    matches: Matches

    def __post_init__(self) -> None:
        self._state, self._next_step = self._first_state(), 0

    def attempt(self, steps: range, stop: Stop | None) -> _Outcome:
        before = self._state
        if steps.start != self._next_step:
            before = self._first_state()
            run_up = range(max(steps.start - RUN_UP * self.query.max_length, 0), steps.start)
            self._scan(run_up, before, self.new_matches(-1.0), stop)
        outcome = _Outcome(before, before.copy(), self.new_matches(self.matches.max_distance))
        self._scan(steps, outcome.after, outcome.matches, stop)
        return outcome

    def accept(self, steps: range, outcome: _Outcome) -> None:
        if not np.array_equal(outcome.before, self._state):
            outcome = self.attempt(steps, None)
        self.matches.absorb(outcome.matches)
        self._state, self._next_step = outcome.after, steps.stop

    def _first_state(self) -> State:
        return np.full((4 * max(2 * self.stretch - 1, 1), self.query.max_length), np.inf)

    def _scan(self, steps: range, state: State, matches: Matches, stop: Stop | None) -> None:
        origin = steps.start - self.query.max_length + 1
        piece = ready_for(self.cost, self.source.read(origin, steps.stop))
        _core.scan_stretched(
            _core.kernels, self.query, piece, origin, self.cost, self.stretch, state, matches, stop
        )
