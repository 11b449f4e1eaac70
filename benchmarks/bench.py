"""The workers of one run, and the race between this package and the peers."""

from __future__ import annotations

import contextlib
import sys
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from . import contenders, environment
from .cases import Case
from .contenders import OURS
from .timing import Lap, race
from .worker import Worker, WorkerError

Row = dict[str, Any]


class Outcome(NamedTuple):
    """The fastest peer, everybody's lap, and the peers whose answers were not ours."""

    peer: str
    laps: dict[str, Lap]
    disagreements: dict[str, str]


class Bench(contextlib.ExitStack):
    """Starts workers when they are first needed, and ends them on leaving a ``with`` block.

    ``effort`` multiplies every time budget. ``details`` gathers a row for each contender raced.
    """

    def __init__(self, peers_folder: str | None = None, effort: float = 1.0) -> None:
        super().__init__()
        self.effort = effort
        self.details: list[Row] = []
        self.notes: list[str] = []
        self._peers_folder = peers_folder

    @cached_property
    def peers(self) -> Worker:
        """The worker in the peers' environment."""
        python = environment.peers_python(self._peers_folder)
        worker = self.enter_context(Worker(python))
        try:
            self.notes.append(f"Peers: {worker(environment.peer_versions)}.")
        except WorkerError as error:
            raise environment.UsageError(
                f"{python} lacks a peer ({_last_line(error)}). Install "
                f"{', '.join(environment.PEERS)} there, or let the benchmark set them up."
            ) from None
        return worker

    @cached_property
    def ours(self) -> dict[str, Worker]:
        """The worker with the default instruction set."""
        return {OURS: self.enter_context(Worker())}

    @cached_property
    def forced(self) -> dict[str, Worker]:
        """A worker for each other instruction set that this CPU has."""
        workers = {}
        for name in environment.INSTRUCTION_SETS:
            if name == environment.instruction_set():
                continue
            worker = self.enter_context(Worker(LBENHANCED_SIMD=name))
            try:
                running = worker(environment.instruction_set)
            except WorkerError as error:
                running = _last_line(error)
            if running == name:
                workers[name] = worker
            else:
                print(f"Skipping {name}: got {running}", file=sys.stderr)
        return workers

    def versus(
        self,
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
        answers: dict[str, Any] = {}

        def run(worker: Worker, contender: str, label: str, n_queries: int) -> float:
            seconds, answers[label] = worker(contenders.run, contender, n_queries)
            return float(seconds)

        ways = self.peers(contenders.enter, list(contenders.WAYS[job]), job, case)
        rivals = {way: partial(run, self.peers, way, way) for way in ways}
        ours = {}
        for label, worker in (self.ours | (self.forced if forced else {})).items():
            worker(contenders.enter, [OURS], job, case)
            ours[label] = partial(run, worker, OURS, label)

        laps: dict[str, Lap] = {}
        while rivals:
            peer, latest = race(rivals, ours, len(case.queries), budget * self.effort)
            laps |= latest
            wrong = _count_differences(job, case, {way: answers[way] for way in ways})
            if not (same_distance and wrong[peer]["distances"]):
                break
            rivals = {way: rivals[way] for way in rivals if not wrong[way]["distances"]}
        else:
            raise RuntimeError(f"No peer's distances agree with ours on {name}.")
        if not all(np.array_equal(answers[label], answers[OURS]) for label in ours):
            raise RuntimeError(f"The instruction sets give different answers on {name}.")

        for label, lap in laps.items():
            row = {"Case": name, "Contender": label, "Queries": lap.n_queries}
            differing = {f"Other {kind}": count for kind, count in wrong.get(label, {}).items()}
            self.details.append(row | {"µs": lap.microseconds} | differing)
        disagreements = {
            way: ", ".join(f"{count} {kind}" for kind, count in counts.items() if count)
            for way, counts in wrong.items()
            if any(counts.values())
        }
        return Outcome(peer, laps, disagreements)


def _count_differences(job: str, case: Case, answers: dict[str, Any]) -> dict[str, dict[str, int]]:
    """Count the distances, and the labels, in each peer's answer that are not ours."""
    from lbenhanced_sklearn import KNeighborsDTWClassifier, distance

    def n_unlike(theirs: Any, ours: Any) -> int:
        theirs = np.ravel(theirs)
        return int(np.sum(~np.isclose(theirs, ours.ravel()[: theirs.size], rtol=1e-6, atol=1e-9)))

    if not job.startswith("predict"):
        queries = case.queries[: max(map(len, answers.values()))]
        matrix = distance.pairwise_dtw(queries, case.X, window=case.radius)
        return {way: {"distances": n_unlike(answer, matrix)} for way, answer in answers.items()}
    queries = case.queries[: max(len(indices) for indices, _ in answers.values())]
    model = KNeighborsDTWClassifier(window=case.radius).fit(case.X, case.y)
    labels, nearest = model.predict(queries), model.kneighbors(queries)[0]
    return {
        way: {
            "distances": n_unlike(distances, nearest),
            "labels": int(np.sum(case.y[indices.astype(int)] != labels[: len(indices)])),
        }
        for way, (indices, distances) in answers.items()
    }


def _last_line(error: Exception) -> str:
    return str(error).strip().rpartition("\n")[2]
