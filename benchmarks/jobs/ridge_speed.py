"""The tables of the ridge classifier's time: against a plain version and the peers, and growth."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from lbenhanced_sklearn import RidgeDTWClassifier
from lbenhanced_sklearn.datasets import make_cbf

from ..harness import archive, builds
from ..harness.bench import OURS, Bench
from ..harness.report import Row
from ..harness.timing import best_calls, clock, footprint
from ..harness.worker import Worker
from ..peers.classifiers import Run, Split, run
from ..peers.install import peers_worker

# Chosen by shape: 100 to 600 training series, of 80 to 463 steps. Crop has 7,200 of 46.
SETS = ["ECG200", "DistalPhalanxOutlineCorrect", "Adiac", "Fish", "CricketX"]
PLAIN = [*SETS, "Crop"]
GROWTH = ["CBF2000", "CBF10000"]

# Seconds after which a contender is not run again.
_BUDGET = 10.0
_TIMED_TREES = 2
# On the longer series, even two trees of aeon's forest would take most of the run.
_SHORT = SETS[:2]


def plain(bench: Bench, name: str) -> Iterator[Row]:
    """`RidgeDTWClassifier`'s `fit` and `predict`, against the same idea written plainly.

    With `--against`, the plain version runs on that commit.
    """
    workers = {"Ridge": bench.ours[OURS], "Plain": _plain_worker(bench)}
    runs, accuracies = _race(bench, name, workers)
    yield {
        "Case": name,
        **{f"{label} s": own.seconds for label, own in runs.items()},
        "Speed-up": runs["Plain"].seconds / runs["Ridge"].seconds,
        **{f"{label} %": percent for label, percent in accuracies.items()},
    }


def peers(bench: Bench, name: str) -> Iterator[Row]:
    """Other classifiers' time for `fit` and `predict` together, over `RidgeDTWClassifier`'s.

    1-NN learns its window. A forest's time is that of two trees, scaled to its default of 100.
    """
    workers = dict.fromkeys(("Ridge", "1-NN"), bench.ours[OURS])
    others = ["MiniRocket", "wildboar's forest", *["aeon's forest"] * (name in _SHORT)]
    runs, _ = _race(bench, name, workers | dict.fromkeys(others, peers_worker(bench)))
    ours = runs.pop("Ridge")
    yield {
        "Case": name,
        "Fit s": ours.fit,
        "Predict s": ours.predict,
        **{f"Ratio: {label}": own.seconds / ours.seconds for label, own in runs.items()},
        "Ratio: 1-NN, predict alone": runs["1-NN"].predict / ours.predict,
    }


def growth(bench: Bench, name: str) -> Iterator[Row]:
    """`RidgeDTWClassifier.fit` on generated series of length 48, and on ten times as many.

    The peak is the memory beyond the caller's data. `--effort` multiplies the series.
    """
    count = max(round(bench.effort * int(name.removeprefix("CBF"))), 20)
    timers = {str(size): partial(bench.ours[OURS], _fit_cbf, size) for size in (count, 10 * count)}
    few, many = best_calls(timers, _BUDGET * bench.effort).values()
    yield {
        "Case": name,
        "Fit s": few.seconds,
        "Tenfold fit s": many.seconds,
        "Ratio": many.seconds / few.seconds,
        "Peak MB": few.answer / 1e6,
        "Tenfold peak MB": many.answer / 1e6,
    }


def _race(
    bench: Bench, name: str, workers: dict[str, Worker]
) -> tuple[dict[str, Run], dict[str, float]]:
    """Return each contender's best run, and its accuracy."""
    X, y, queries, truth = archive.load(name)
    # The warm-up has few series, and enough trees that a forest compiles each of its measures.
    sample = np.random.default_rng(0).permutation(len(X))[:20]
    timers = {}
    runs: dict[str, Run] = {}

    def timer(label: str) -> tuple[float, Any]:
        done = workers[label](run, label, Split(X, y, queries), _TIMED_TREES)
        runs[label] = min(runs.get(label, done), done, key=lambda own: own.seconds)
        return done.seconds, done.labels

    for label, worker in workers.items():
        worker(run, label, Split(X[sample], y[sample], X[:2]), 20)
        timers[label] = partial(timer, label)
    best = best_calls(timers, _BUDGET * bench.effort)
    return runs, {label: 100 * np.mean(own.answer == truth) for label, own in best.items()}


@functools.cache
def _plain_worker(bench: Bench) -> Worker:
    worker = bench.enter_context(Worker())
    if bench.against is not None:
        worker(builds.adopt, builds.build(builds.resolve(bench.against)))
    return worker


def _fit_cbf(count: int) -> tuple[float, float]:
    X, y = make_cbf(count, length=48, random_state=0)
    memory, (seconds, _) = footprint(partial(clock, RidgeDTWClassifier().fit, X, y))
    return seconds, memory.peak
