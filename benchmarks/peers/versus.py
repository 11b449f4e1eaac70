"""The race between this package and the peers, and the check of their answers."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..harness import calls
from ..harness.bench import OURS, Bench
from ..harness.cases import Case
from ..harness.timing import Best, Lap, Runner, best_calls, clock, race, take_turns
from ..harness.worker import Worker
from . import contenders, install


class Outcome(NamedTuple):
    """The fastest peer, everybody's lap, and how many of each way's answers were not ours."""

    peer: str
    laps: dict[str, Lap]
    differences: dict[str, dict[str, int]]

    @property
    def disagreements(self) -> dict[str, str]:
        """The ways with any answer that was not ours, and their counts in words."""
        return {
            way: ", ".join(f"{count} {kind}" for kind, count in counts.items() if count)
            for way, counts in self.differences.items()
            if any(counts.values())
        }


def versus(
    bench: Bench,
    name: str,
    job: str,
    case: Case,
    budget: float,
    *,
    forced: bool = False,
    same_distance: bool = False,
) -> Outcome:
    """Race every way of every peer against ours, and check the answers.

    A peer whose answers differ is reported, and still counts unless ``same_distance``.
    """
    rivals, ours, answers = _enter(bench, job, case, forced)
    ways = list(rivals)
    laps: dict[str, Lap] = {}
    while rivals:
        peer, latest = race(rivals, ours, len(case.queries), budget * bench.effort)
        laps |= latest
        wrong = _count_differences(job, case, {way: answers[way] for way in ways})
        if not (same_distance and wrong[peer]["distances"]):
            break
        rivals = {way: rivals[way] for way in rivals if not wrong[way]["distances"]}
    else:
        raise RuntimeError(f"No peer's distances agree with ours on {name}.")
    if not all(np.array_equal(answers[label], answers[OURS]) for label in ours):
        raise RuntimeError(f"The instruction sets give different answers on {name}.")

    _record(bench, name, laps, wrong)
    return Outcome(peer, laps, wrong)


def each_peer(bench: Bench, name: str, case: Case, budget: float) -> None:
    """Add to the details our `predict` and each peer's fastest way, all on every query."""
    rivals, runners, answers = _enter(bench, "predict", case)
    n = len(case.queries)
    for peer in install.SEARCHERS:
        own = {way: runner for way, runner in rivals.items() if peer_of(way) == peer}
        if own:
            way = race(own, {}, n, budget * bench.effort)[0] if len(own) > 1 else next(iter(own))
            runners[way] = own[way]
    times = take_turns([partial(runner, n) for runner in runners.values()])
    laps = {label: Lap(seconds, n) for label, seconds in zip(runners, times, strict=True)}
    theirs = {way: answers[way] for way in runners if way != OURS}
    _record(bench, name, laps, _count_differences("predict", case, theirs))


def whole_calls(
    bench: Bench,
    ways: Mapping[str, calls.Timed],
    given: Any,
    small: Any,
    budget: float,
) -> dict[str, Best]:
    """Time calls that cannot be cut to a few queries, each on ``given``, in a one-thread worker.

    A way that is named after a peer runs in the peers' environment. Each first warms up on
    ``small``. Then they take turns, and one that has taken ``budget`` seconds is not run again.
    """
    timers = {}
    for name, way in ways.items():
        worker = install.peers_worker(bench) if peer_of(name) in install.PEERS else bench.ours[OURS]
        worker(clock, way, small)
        timers[name] = partial(worker, clock, way, given)
    return best_calls(timers, budget * bench.effort)


def peer_of(way: str) -> str:
    """Return the library that a way belongs to."""
    return way.split()[0]


def _enter(
    bench: Bench, job: str, case: Case, forced: bool = False
) -> tuple[dict[str, Runner], dict[str, Runner], dict[str, Any]]:
    """Return the peers' runners, ours, and where each of them leaves its latest answer."""
    answers: dict[str, Any] = {}

    def run(worker: Worker, contender: str, label: str, n_queries: int) -> float:
        seconds, answers[label] = worker(contenders.run, contender, n_queries)
        return float(seconds)

    peers = install.peers_worker(bench)
    ways = peers(contenders.enter, list(contenders.WAYS[job]), job, case)
    rivals = {way: partial(run, peers, way, way) for way in ways}
    ours = {}
    for label, worker in (bench.ours | (bench.forced if forced else {})).items():
        worker(contenders.enter, [OURS], job, case)
        ours[label] = partial(run, worker, OURS, label)
    return rivals, ours, answers


def _record(
    bench: Bench, name: str, laps: dict[str, Lap], wrong: dict[str, dict[str, int]]
) -> None:
    for label, lap in laps.items():
        row = {"Case": name, "Contender": label, "Queries": lap.n_queries}
        differing = {f"Other {kind}": count for kind, count in wrong.get(label, {}).items()}
        bench.details.append(row | {"µs": lap.microseconds} | differing)


def _count_differences(job: str, case: Case, answers: dict[str, Any]) -> dict[str, dict[str, int]]:
    """Count the distances, and the labels, in each peer's answer that are not ours."""
    from lbenhanced_sklearn import KNeighborsDTWClassifier

    # WDTW's weights can put every distance below any absolute tolerance.
    atol = 0 if case.metric.name == "wdtw" else 1e-9

    def n_unlike(theirs: Any, ours: Any) -> int:
        theirs = np.ravel(theirs)
        return int(np.sum(~np.isclose(theirs, ours.ravel()[: theirs.size], rtol=1e-6, atol=atol)))

    if not job.startswith("predict"):
        queries = case.queries[: max(map(len, answers.values()))]
        pairwise = calls.prepare("pairwise_dtw", case.X, case.y, case.radius, case.metric).call
        matrix = pairwise(queries)
        return {way: {"distances": n_unlike(answer, matrix)} for way, answer in answers.items()}
    queries = case.queries[: max(len(indices) for indices, _ in answers.values())]
    model = KNeighborsDTWClassifier(window=case.radius, **case.metric.keywords())
    model.fit(case.X, case.y)
    labels, nearest = model.predict(queries), model.kneighbors(queries)[0]
    return {
        way: {
            "distances": n_unlike(distances, nearest),
            "labels": int(np.sum(case.y[indices.astype(int)] != labels[: len(indices)])),
        }
        for way, (indices, distances) in answers.items()
    }
