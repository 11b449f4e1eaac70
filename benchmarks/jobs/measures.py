"""The tables on the other measures: searching against the peers, and learning a penalty."""

from __future__ import annotations

import functools
from collections import Counter
from collections.abc import Iterator

import numpy as np

from lbenhanced_sklearn import KNeighborsDTWClassifier, KNeighborsDTWClassifierCV

from ..harness.bench import Bench
from ..harness.cases import Case, load_case
from ..harness.metrics import Metric
from ..harness.report import Row
from ..harness.timing import clock, take_turns
from ..peers.versus import peer_of, versus
from .versus_peers import speed_row

# Chosen by shape alone: lengths of 80 to 577, and 36 to 600 training series.
SETS = ["DistalPhalanxOutlineCorrect", "ECG200", "FaceAll", "Adiac", "ArrowHead", "CricketX", "Car"]
_MEASURES = ("adtw", "msm", "twe", "wdtw", "absolute_dtw")
JOBS = {"predict": "predict", "pairwise": "pairwise_dtw"}
CASES = [f"{job}/{measure}/{name}" for job in JOBS for measure in _MEASURES for name in SETS]
WINDOWED = [
    f"predict/{measure}/{name}/{window}"
    for measure in ("msm", "twe", "absolute_dtw")
    for name in SETS
    for window in ("3%", "10%")
]
PENALTIES = [f"{measure}/{name}" for measure in ("adtw", "msm") for name in SETS]

# Peers that follow the definitions, so that another distance from one of them is a failure.
_REFERENCES = ("aeon", "tslearn")
_BUDGET = 0.3


def measures(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` and `pairwise` under the other measures, with learned parameters and no window.

    The fastest peer counts whatever its answers: where they do not agree, it gives a time only.
    "Mismatches" counts distances unlike aeon's or tslearn's, and neighbours unlike `pairwise`'s.
    """
    job, measure, dataset = name.split("/", 2)
    case = load_measured(measure, dataset)
    outcome = versus(bench, name, JOBS[job], case, _BUDGET)
    row = speed_row(bench, name, outcome)
    wrong: Counter[str] = Counter()
    for way, counts in outcome.differences.items():
        wrong[peer_of(way)] += counts["distances"]
    n_mismatches = sum(wrong[peer] for peer in _REFERENCES)
    if job == "predict":
        n_mismatches += _count_wrong_neighbours(case, row["Queries"])
    parameters = case.metric.parameters
    yield {
        "Group": f"{job}, {measure}",
        **row,
        "Case": dataset,
        "Parameters": ", ".join(f"{key}={value:.3g}" for key, value in parameters.items()),
        "Agreeing peers": ", ".join(sorted(peer for peer in wrong if not wrong[peer])),
        "Mismatches": n_mismatches,
    }


def windowed(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` under MSM, TWE and absolute DTW, as in `measures`, at windows of 3% and 10%."""
    yield from measures(bench, name)


def penalties(bench: Bench, name: str) -> Iterator[Row]:
    """Learning ADTW's or MSM's 100 penalties, against one leave-one-out search at the least.

    "Mismatches" is 1 if that search's accuracy is not the score that the fit gave its penalty.
    """
    measure, dataset = name.split("/")
    case = load_case(f"{dataset}/none")
    X, y = case.X, case.y
    learner = KNeighborsDTWClassifierCV(metric=measure)
    results = learner.fit(X, y).cv_results_
    least = int(np.argmin([candidate.penalty for candidate in results["param_metric"]]))
    model = KNeighborsDTWClassifier(metric=results["param_metric"][least])

    def search() -> np.ndarray:
        return model.fit(X, y).kneighbors()[1][:, 0]

    accuracy = np.mean(y[search()] == y)
    one, whole = take_turns([lambda: clock(search)[0], lambda: clock(learner.fit, X, y)[0]])
    yield {
        "Group": measure,
        "Case": dataset,
        "Candidates": len(results["param_metric"]),
        "Penalty": f"{learner.metric_.penalty:.3g}",
        "One search ms": 1e3 * one,
        "All penalties ms": 1e3 * whole,
        "All / one": whole / one,
        "Mismatches": int(not np.isclose(accuracy, results["mean_test_score"][least])),
    }


def load_measured(measure: str, name: str) -> Case:
    """Load ``SET`` or ``SET/WINDOW``, with the parameters that are learned with no window."""
    dataset, _, window = name.partition("/")
    return load_case(f"{dataset}/{window or 'none'}")._replace(metric=learn(measure, dataset))


@functools.cache
def learn(measure: str, dataset: str) -> Metric:
    """Return the measure with the parameters that leave-one-out picks on the training set."""
    if measure == "absolute_dtw":
        return Metric(measure, {})
    case = load_case(f"{dataset}/none")
    learnt = KNeighborsDTWClassifierCV(metric=measure, n_jobs=-1).fit(case.X, case.y).metric_
    parameters = learnt.get_params()
    return Metric(measure, {key: float(parameters[key]) for key in parameters if key != "cost"})


def _count_wrong_neighbours(case: Case, n_queries: int) -> int:
    """Check every timed query, since a slow peer leaves the race after the first few."""
    queries, measure = case.queries[:n_queries], case.metric.build()
    model = KNeighborsDTWClassifier(metric=measure, window=case.radius).fit(case.X, case.y)
    nearest = measure.pairwise(queries, case.X, window=case.radius, n_jobs=-1).argmin(axis=1)
    return int(np.sum(model.kneighbors(queries)[1][:, 0] != nearest))
