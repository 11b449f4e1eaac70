"""The tables of `--against`: this checkout's build takes turns with another commit's.

A worker imports this module before it chooses its build, so the package must be imported late.
"""

from __future__ import annotations

import functools
import statistics
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..harness import builds, calls, environment
from ..harness.bench import Bench
from ..harness.cases import SEED, Case, load_case
from ..harness.pairs import load_pair
from ..harness.recordings import N_POINTS, SHORT_POINTS, load_search
from ..harness.report import Row
from ..harness.timing import Runner, clock, paired_turns
from ..harness.worker import Worker, WorkerError, last_line

SUMMARISED = ("Speed-up", "Fit speed-up")
# Seconds that the slower build's call should take: steadier ratios against a longer run.
_CALL_BUDGET = 0.2
# Seconds after which the pairs stop short, for calls that cannot be made smaller.
_PAIRS_BUDGET = 60.0
# Queries come in multiples of this where there are enough, since a search takes them in tiles.
_TILE = 32

# In a worker: its build's folder, the prepared job, its queries and its latest result.
_held: dict[str, Any] = {}


def predict(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` and `fit`, against another commit. A speed-up above 1 favours the checkout."""
    yield _compare(bench, name, "predict", load_case(name))


def single_calls(bench: Bench, name: str) -> Iterator[Row]:
    """The call that each group names (`pairwise_dtw` by the row), against another commit."""
    job, case_name = name.split("/", 1)
    yield {"Group": job, **_compare(bench, case_name, job, load_case(case_name))}


def windows(bench: Bench, name: str) -> Iterator[Row]:
    """Learning all 101 windows, by the training series, against another commit."""
    case = load_case(f"{name}/none")
    yield _compare(bench, name, "windows", case._replace(queries=case.X))


def other_measures(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` and `pairwise` under the other measures, against another commit."""
    from .measures import JOBS, load_measured

    job, measure, dataset = name.split("/", 2)
    case = load_measured(measure, dataset)
    yield {"Group": f"{job}, {measure}", **_compare(bench, dataset, JOBS[job], case)}


def penalties(bench: Bench, name: str) -> Iterator[Row]:
    """Learning ADTW's or MSM's 100 penalties, against another commit."""
    measure, dataset = name.split("/")
    case = load_case(f"{dataset}/none")._replace(queries=[measure])
    yield {"Group": measure, **_compare(bench, dataset, "penalties", case)}


def kmeans(bench: Bench, name: str) -> Iterator[Row]:
    """A whole `KMeansDTW` fit, against another commit."""
    from .clustering import METRICS

    measure, dataset = name.split("/")
    case = load_case(f"{dataset}/10%")._replace(queries=[SEED], metric=METRICS[measure])
    yield {"Group": measure, **_compare(bench, dataset, "kmeans", case)}


def averaging(bench: Bench, name: str) -> Iterator[Row]:
    """One step of `barycenter` from a set's mean, against another commit."""
    case = load_case(f"{name}/10%")
    yield _compare(bench, name, "averaging", case._replace(queries=[np.mean(case.X, axis=0)]))


def matches(bench: Bench, name: str, n_points: int = N_POINTS) -> Iterator[Row]:
    """The best match in a recording, and the best ten, against another commit."""
    query, recording, radius = load_search(name, n_points)
    for count in (1, 10):
        case = Case(recording, count, [query], radius)
        yield {"Group": f"best {count}", **_compare(bench, name, "matches", case)}


def short_matches(bench: Bench, name: str) -> Iterator[Row]:
    """The best match in 1,000 points, and the best ten, against another commit."""
    yield from matches(bench, name, SHORT_POINTS)


def paths(bench: Bench, name: str) -> Iterator[Row]:
    """`dtw_path`, against another commit."""
    a, b, radius = load_pair(name)
    yield _compare(bench, name, "path", Case(b, None, [a], radius))


def _compare(bench: Bench, name: str, job: str, case: Case) -> Row:
    sides = _sides(bench)
    has_fit = all([side(_enter, job, case) for side in sides])
    n = len(case.queries)
    if job != "windows":
        runners = [partial(side, _time_call) for side in sides]
        n = _count_queries(runners, n, _CALL_BUDGET * bench.effort)

    def turns(*request: Any) -> Any:
        theirs, ours = (partial(side, *request) for side in sides)
        return paired_turns(theirs, ours, _PAIRS_BUDGET * bench.effort)

    call = turns(_time_call, n)
    low, _, high = statistics.quantiles(call.ratios, method="inclusive")
    row = {
        "Case": name,
        "Queries": n,
        "Pairs": len(call.ratios),
        "Their µs": 1e6 * call.first / n,
        "Our µs": 1e6 * call.second / n,
        "Speed-up": call.ratio,
        "Quartiles": f"{low:.2f} to {high:.2f}",
    }
    if has_fit:
        fit = turns(_time_fit)
        row |= {"Their fit ms": 1e3 * fit.first, "Our fit ms": 1e3 * fit.second}
        row["Fit speed-up"] = fit.ratio
    answers = zip(*(side(_answers, n) for side in sides), strict=True)
    return row | {"Mismatches": sum(_count_unequal(*pair) for pair in answers)}


def _count_queries(runners: list[Runner], available: int, budget: float) -> int:
    """Return how many queries take the slowest runner about ``budget`` seconds."""
    n = min(_TILE, available)
    while True:
        affordable = int(budget * n / max(runner(n) for runner in runners))
        wanted = min(max(affordable // _TILE, 1) * _TILE, available)
        if wanted <= 4 * n:
            return wanted
        n *= 4


def _count_unequal(theirs: Any, ours: Any) -> int:
    return int(np.sum(theirs != ours)) if theirs.shape == ours.shape else ours.size


@functools.cache
def _sides(bench: Bench) -> list[Callable[..., Any]]:
    """Start the other commit's worker and the checkout's, on one core."""
    assert bench.against is not None
    commit = builds.resolve(bench.against)
    sides = []
    for label, folder in [(commit[:7], builds.build(commit)), ("the checkout", environment.ROOT)]:
        side = partial(_ask, bench.enter_context(Worker()), label)
        core = side(builds.pin_to_one_core)
        side(_adopt, folder)
        pinned = "not pinned to a core" if core is None else f"on core {core}"
        bench.notes.append(f"Build of {label}: {side(environment.instruction_set)}, {pinned}.")
        sides.append(side)
    return sides


def _ask(worker: Worker, label: str, *request: Any) -> Any:
    try:
        return worker(*request)
    except WorkerError as error:
        raise environment.UsageError(
            f"The build of {label} cannot run this table ({last_line(error)}). "
            "Choose another commit or table."
        ) from None


def _adopt(folder: Path) -> None:
    builds.adopt(folder)
    _held["folder"] = folder


def _enter(job: str, case: Case) -> bool:
    """Prepare and warm up a job, in place of the last. Return whether it has a fit."""
    _held.update(prepared=None, queries=None, result=None)
    prepared = calls.prepare(job, case.X, case.y, case.radius, case.metric)
    prepared.call(case.queries[:_TILE])
    _held.update(prepared=prepared, queries=case.queries)
    return prepared.fit is not None


def _time_call(n_queries: int) -> float:
    seconds, _held["result"] = clock(_held["prepared"].call, _held["queries"][:n_queries])
    return seconds


def _time_fit() -> float:
    return clock(_held["prepared"].fit)[0]


def _answers(n_queries: int) -> list[Any]:
    """Return what the timed call gave and, after a search, the distances and indices behind it."""
    neighbours = _held["prepared"].neighbours
    found = [neighbours(_held["queries"][:n_queries])] if neighbours else []
    builds.require_origin(_held["folder"])
    return [_held["result"], *found]
