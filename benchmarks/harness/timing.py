"""Clocks, races between contenders, and memory."""

from __future__ import annotations

import ctypes
import gc
import math
import platform
import re
import statistics
import threading
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

Runner = Callable[[int], float]
"""Runs a contender on the first n queries of the sample, and returns the seconds it took."""

_ROUNDS = 3
# Enough for a build to come within about 3% of itself on a shared machine.
_PAIRS = 15
# A quicker call is repeated: steadier figures against a longer run.
_SHORTEST_TIMING = 0.03
# A race may overrun its budget to reach this many queries, since fewer are too few to average.
_FEWEST_QUERIES = 8
# Nobody is dropped on a pass under this share of the budget, where per-call set-up still counts.
_SHORTEST_VERDICT = 0.15
# A rival that takes more than this times the fastest, on the same queries, is really slower.
_NOISE = 1.25


class Lap(NamedTuple):
    """A contender's best time on the longest prefix that it ran."""

    seconds: float
    n_queries: int

    @property
    def microseconds(self) -> float:
        """The time per query."""
        return 1e6 * self.seconds / self.n_queries


def clock(function: Callable[..., Any], *args: Any) -> tuple[float, Any]:
    """Return the seconds that ``function(*args)`` takes, and its result."""
    start, n_calls = time.perf_counter(), 0
    while True:
        result = function(*args)
        n_calls += 1
        if (elapsed := time.perf_counter() - start) >= _SHORTEST_TIMING:
            return elapsed / n_calls, result


def take_turns(timers: list[Callable[[], float]], rounds: int = _ROUNDS) -> list[float]:
    """Alternate functions that return seconds, and return the best of each."""
    times = [[timer() for timer in timers] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


class Best(NamedTuple):
    """A contender's best time, and its answer."""

    seconds: float
    answer: Any


def best_calls(
    timers: Mapping[str, Callable[[], tuple[float, Any]]], budget: float
) -> dict[str, Best]:
    """Alternate functions that return what `clock` does, and keep the best of three of each.

    One that has taken ``budget`` seconds is not run again.
    """
    times: dict[str, list[float]] = {name: [] for name in timers}
    answers = {}
    for _ in range(_ROUNDS):
        for name, timer in timers.items():
            if sum(times[name]) < budget:
                seconds, answers[name] = timer()
                times[name].append(seconds)
    return {name: Best(min(times[name]), answers[name]) for name in timers}


class Paired(NamedTuple):
    """The median seconds of two contenders, and the first's time over the second's in each pair."""

    first: float
    second: float
    ratios: list[float]

    @property
    def ratio(self) -> float:
        """The median ratio. A slow spell of the machine falls on both calls of a pair."""
        return statistics.median(self.ratios)


def paired_turns(first: Callable[[], float], second: Callable[[], float], budget: float) -> Paired:
    """Alternate two functions that return seconds: 15 pairs, or at least 3 within ``budget``."""
    pairs: list[tuple[float, float]] = []
    while len(pairs) < (_PAIRS if sum(map(sum, pairs)) < budget else _ROUNDS):
        pairs.append((first(), second()))
    firsts, seconds = zip(*pairs, strict=True)
    return Paired(statistics.median(firsts), statistics.median(seconds), [a / b for a, b in pairs])


def best_time(function: Callable[..., Any], *args: Any) -> float:
    """Return the best of three timings of ``function(*args)``."""
    return take_turns([lambda: clock(function, *args)[0]])[0]


def predict_runner(model: Any, queries: Any) -> Runner:
    """Warm a fitted model up, and return what times its ``predict``."""
    model.predict(queries[:1])
    return lambda n_queries: clock(model.predict, queries[:n_queries])[0]


def race(
    rivals: Mapping[str, Runner], beside: Mapping[str, Runner], n_queries: int, budget: float
) -> tuple[str, dict[str, Lap]]:
    """Return the fastest of ``rivals``, and every contender's lap.

    Heats on growing prefixes drop the rivals that are far slower than the fastest on the same
    queries. The final runs on the prefix that takes the fastest about ``budget`` seconds, so that
    set-up is amortised. There the remaining rivals and all of ``beside`` take turns, on the same
    queries, and each keeps its best of three.
    """
    laps: dict[str, Lap] = {}

    def run(runners: Mapping[str, Runner], n: int) -> None:
        for name, runner in runners.items():
            lap = Lap(runner(n), n)
            repeated = name in laps and laps[name].n_queries == n
            laps[name] = min(lap, laps[name]) if repeated else lap

    def survivors(gap: float) -> dict[str, Runner]:
        limit = gap * min(laps[name].seconds for name in rivals)
        limit = max(limit, _SHORTEST_VERDICT * budget)
        return {name: runner for name, runner in rivals.items() if laps[name].seconds <= limit}

    n = 1
    while True:
        run(rivals, n)
        # Pruning varies from query to query, so a short prefix must show a wider gap.
        rivals = survivors(_NOISE + 3 / n)
        affordable = int(budget * n / min(laps[name].seconds for name in rivals))
        n_final = min(max(affordable, _FEWEST_QUERIES), n_queries)
        n *= 4
        if 2 * n > n_final:
            break
    for _ in range(_ROUNDS):
        run({**rivals, **beside}, n_final)
        rivals = survivors(_NOISE)
    return min(rivals, key=laps.__getitem__), laps


class Footprint(NamedTuple):
    """Bytes of resident memory above the level before a call."""

    peak: float
    kept: float


def footprint(function: Callable[[], Any]) -> tuple[Footprint, Any]:
    """Return the memory that a call takes at its peak and that its result keeps, and the result.

    The system's counts include what C++ allocates. They need Linux with glibc; elsewhere both
    figures are NaN.
    """
    if platform.libc_ver()[0] != "glibc":
        return Footprint(math.nan, math.nan), function()
    _release_free_memory()
    Path("/proc/self/clear_refs").write_bytes(b"5")  # Resets the high-water mark.
    resident, private = _status("VmRSS"), _status("RssAnon")
    result = function()
    peak = _status("VmHWM") - resident
    _release_free_memory()
    return Footprint(max(peak, 0), max(_status("RssAnon") - private, 0)), result


def anonymous_peak(function: Callable[[], Any]) -> float:
    """Return the most bytes that a call adds to the memory that no file backs.

    `footprint`'s peak would count the pages of a memory map. Linux keeps no high-water mark without
    them, so a thread looks every millisecond. The figure is NaN where `footprint`'s is.
    """
    if platform.libc_ver()[0] != "glibc":
        return math.nan
    _release_free_memory()
    levels, finished = [_status("RssAnon")], threading.Event()

    def watch() -> None:
        while not finished.wait(1e-3):
            levels.append(_status("RssAnon"))

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        function()
    finally:
        finished.set()
        watcher.join()
    return max(levels) - levels[0]


def _release_free_memory() -> None:
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)


def _status(field: str) -> int:
    status = Path("/proc/self/status").read_text("utf-8")
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", status)[0])
