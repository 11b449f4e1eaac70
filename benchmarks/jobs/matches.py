"""The tables on finding a pattern in a long recording: against the peers, and as it scales."""

from __future__ import annotations

import math
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from lbenhanced_sklearn.distance import dtw
from lbenhanced_sklearn.preprocessing import SeriesScaler
from lbenhanced_sklearn.subsequence import find_matches, find_stretched_matches

from ..harness.bench import OURS, Bench
from ..harness.cases import SEED, walks
from ..harness.recordings import N_POINTS, RECORDINGS, SHORT_POINTS, Search, load_search
from ..harness.report import Row
from ..harness.timing import Best, anonymous_peak, best_calls, clock, paired_turns
from ..harness.worker import Worker
from ..peers.matching import STRETCHED, Match, wildboar_match
from ..peers.versus import whole_calls

THREADS = [f"{name}/256/10%" for name in RECORDINGS]
MAPPED = ["fixed", "stretched"]
_BUDGET = 1.0
# The most cells in a table of the query by the recording. It keeps a peer's call to seconds.
_MOST_CELLS = 512 * N_POINTS
# A peer that takes this many times the other's time, on the first few points, runs no further.
_HEAT_POINTS, _FAR_SLOWER = 5000, 2
_THREADS_POINTS = 800_000
_MAPPED_POINTS = 100_000_000
_WRITTEN_AT_ONCE = 1_000_000


def fixed(search: Search, **options: Any) -> Any:
    """Call `find_matches` on a case."""
    return find_matches(search.query, search.recording, window=search.radius, **options)


def stretched(search: Search, **options: Any) -> Any:
    """Call `find_stretched_matches` on a case."""
    return find_stretched_matches(search.query, search.recording, **options)


def best_of(frame: Any) -> Match:
    """Return the first of our matches."""
    return Match(int(frame["start"][0]), int(frame["stop"][0]), float(frame["distance"][0]))


def matches(bench: Bench, name: str, n_points: int = N_POINTS) -> Iterator[Row]:
    """`find_matches` against wildboar's UCR Suite search, and its best ten against its best one.

    "Mismatches" is 1 if the stretch that wildboar chose is nearer than ours, by `dtw`.
    """
    search = _load_for_peers(name, n_points)
    ways = {"wildboar": wildboar_match, OURS: fixed, "ten": partial(fixed, n_matches=10)}
    peer, one, ten = whole_calls(bench, ways, search, _shortened(search), _BUDGET).values()
    ours, theirs = best_of(one.answer), peer.answer
    pair = SeriesScaler().fit_transform(
        np.array([search.query, search.recording[theirs.start : theirs.stop]])
    )
    yield {
        "Case": name,
        "Points": len(search.recording),
        "wildboar ms": 1e3 * peer.seconds,
        "Our ms": 1e3 * one.seconds,
        "Speed-up": peer.seconds / one.seconds,
        "Best 10 ms": 1e3 * ten.seconds,
        "Ten / one": ten.seconds / one.seconds,
        "Same start": "yes" if theirs.start == ours.start else "no",
        "Same distance": "yes" if _same_distance(theirs, ours) else "no",
        "Mismatches": int(dtw(*pair, window=search.radius) < ours.distance * (1 - 1e-9)),
    }


def short(bench: Bench, name: str) -> Iterator[Row]:
    """The same as `matches`, in 1,000 points, where most of the time is that of the call itself."""
    yield from matches(bench, name, SHORT_POINTS)


def stretched_matches(bench: Bench, name: str) -> Iterator[Row]:
    """`find_stretched_matches` against the faster of tslearn and dtaidistance.

    "Mismatches" counts distances that are not ours, in a heat on 5,000 points and in the final.
    Places can differ on a tie.
    """
    search = _load_for_peers(name)

    def run(peers: list[str], own: Search) -> tuple[float, dict[str, Best], list[Match], Match]:
        ways = {peer: STRETCHED[peer] for peer in peers} | {OURS: stretched}
        best = whole_calls(bench, ways, own, _shortened(own), _BUDGET / 2)
        seconds, frame = best.pop(OURS)
        return seconds, best, [peer.answer for peer in best.values()], best_of(frame)

    _, heat, theirs, ours = run(
        list(STRETCHED), search._replace(recording=search.recording[:_HEAT_POINTS])
    )
    n_mismatches = sum(not _same_distance(match, ours) for match in theirs)
    limit = _FAR_SLOWER * min(peer.seconds for peer in heat.values())
    seconds, final, theirs, ours = run([way for way in heat if heat[way].seconds <= limit], search)
    fastest = min(final, key=lambda way: final[way].seconds)
    yield {
        "Case": name,
        "Points": len(search.recording),
        "Fastest peer": fastest,
        "Peer ms": 1e3 * final[fastest].seconds,
        "Our ms": 1e3 * seconds,
        "Speed-up": final[fastest].seconds / seconds,
        "Same place": "yes" if all(match[:2] == ours[:2] for match in theirs) else "no",
        "Mismatches": n_mismatches + sum(not _same_distance(match, ours) for match in theirs),
    }


def threads(bench: Bench, name: str) -> Iterator[Row]:
    """`find_matches` with two threads against one, on up to 800,000 points."""
    search = load_search(name, _THREADS_POINTS)
    one, two = (partial(fixed, search, n_jobs=n_jobs) for n_jobs in (1, 2))
    is_same = one().equals(two())
    turns = paired_turns(lambda: clock(one)[0], lambda: clock(two)[0], 3 * bench.effort)
    yield {
        "Case": name,
        "Points": len(search.recording),
        "One thread ms": 1e3 * turns.first,
        "Two threads ms": 1e3 * turns.second,
        "Speed-up": turns.ratio,
        "Mismatches": int(not is_same),
    }


def mapped(bench: Bench, name: str) -> Iterator[Row]:
    """The best match in a memory map of 100 million points, and in its first tenth.

    The memory is what no file backs, in a fresh process. `--effort` multiplies the points.
    """
    n_points = max(round(bench.effort * _MAPPED_POINTS), 10_000)
    find = {"fixed": fixed, "stretched": stretched}[name]
    # The worker ends first, since Windows removes no file that is mapped.
    with tempfile.TemporaryDirectory() as folder, Worker() as worker:
        path = Path(folder) / "recording"
        _write_walk(path, n_points)
        peak, whole, tenth = worker(_search_map, find, path)
    yield {
        "Case": name,
        "Points": n_points,
        "Beyond the map MB": peak / 1e6,
        "A tenth s": tenth,
        "All s": whole,
        "All / tenth": whole / tenth,
    }


def _load_for_peers(name: str, n_points: int = N_POINTS) -> Search:
    search = load_search(name, n_points)
    return search._replace(recording=search.recording[: _MOST_CELLS // len(search.query)])


def _shortened(search: Search) -> Search:
    return search._replace(recording=search.recording[: len(search.query) + 100])


def _same_distance(a: Match, b: Match) -> bool:
    return math.isclose(a.distance, b.distance, rel_tol=1e-6)


def _write_walk(path: Path, n_points: int) -> None:
    rng, level = np.random.default_rng(SEED), 0.0
    with path.open("wb") as file:
        for first in range(0, n_points, _WRITTEN_AT_ONCE):
            part = level + rng.normal(size=min(_WRITTEN_AT_ONCE, n_points - first)).cumsum()
            part.tofile(file)
            level = part[-1]


def _search_map(find: Callable[[Search], Any], path: Path) -> tuple[float, float, float]:
    """Return the peak bytes, and the seconds for the whole map and for a tenth."""
    whole = Search(walks(1, seed=SEED + 1)[0], np.memmap(path, np.float64, "r"), 13)
    tenth = whole._replace(recording=whole.recording[: len(whole.recording) // 10])
    find(_shortened(whole))
    peak = anonymous_peak(partial(find, whole))
    timers = {"whole": partial(clock, find, whole), "tenth": partial(clock, find, tenth)}
    best = best_calls(timers, 5 * _BUDGET)
    return peak, best["whole"].seconds, best["tenth"].seconds
