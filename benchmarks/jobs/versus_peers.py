"""The tables that set this package against the fastest peer. Each function gives a case's rows."""

from __future__ import annotations

from collections.abc import Iterator

from lbenhanced_sklearn import KNeighborsDTWClassifier

from ..harness.bench import OURS, Bench
from ..harness.cases import load_case, unpadded
from ..harness.environment import INSTRUCTION_SETS
from ..harness.report import Row
from ..harness.timing import best_time, footprint
from ..peers.versus import Outcome, versus

CALLS = [
    *(f"predict_one/{name}" for name in ("ECG200/10", "Adiac/6", "ECG5000/14", "FaceAll/none")),
    "predict_one/FordA/5",
    *(f"pairwise_dtw/{name}" for name in ("Adiac/17", "ECG5000/none", "CricketX/30")),
    "pairwise_dtw/ElectricDevices/9",
    "dtw/Generated1000/none",
]


def suite(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` on the 21 cases of the suite, with each instruction set."""
    yield _predict_row(bench, name, budget=1.0, forced=True)


def shapes(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` on unequal lengths and channels, against peers with the same distance."""
    yield _predict_row(bench, name, budget=0.8, same_distance=True)


def channels(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` on 3 to 13 channels, against peers with the same distance."""
    yield from shapes(bench, name)


def general(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` on sets outside the suite, small ones and narrow windows among them."""
    yield _predict_row(bench, name, budget=0.6)


def noisy(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` on engine noise, where envelopes say little, at windows of 1% to 10%."""
    yield from general(bench, name)


def smooth(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` on long, smooth series, with no window."""
    yield from general(bench, name)


def calls(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` on one series, `pairwise_dtw` (by the row) and `dtw` on one pair."""
    job, case_name = name.split("/", 1)
    row = speed_row(bench, name, versus(bench, name, job, load_case(case_name), budget=0.6))
    yield {"Group": job, **row, "Case": case_name}


def _predict_row(bench: Bench, name: str, budget: float, **options: bool) -> Row:
    case = load_case(name)
    row = speed_row(bench, name, versus(bench, name, "predict", case, budget, **options))

    def fit() -> KNeighborsDTWClassifier:
        return KNeighborsDTWClassifier(window=case.radius).fit(case.X, case.y)

    def fit_and_predict() -> KNeighborsDTWClassifier:
        model = fit()
        model.predict(case.queries[: row["Queries"]])
        return model

    fit_seconds = best_time(fit)
    # Taken after a search, so that whatever the first search builds is counted.
    memory, _ = footprint(fit_and_predict)
    data_bytes = 8 * sum(series.size for series in unpadded(case.X))
    return row | {
        "Fit ms": 1e3 * fit_seconds,
        "Peak MB": memory.peak / 1e6,
        "Fitted / data": memory.kept / data_bytes,
    }


def speed_row(bench: Bench, name: str, outcome: Outcome) -> Row:
    """Return a race's row, and note the peers whose answers were not ours."""
    peer, laps, disagreements = outcome.peer, outcome.laps, outcome.disagreements
    row = {
        "Case": name,
        "Queries": laps[peer].n_queries,
        "Fastest peer": peer,
        "Peer µs": laps[peer].microseconds,
        "Our µs": laps[OURS].microseconds,
        "Speed-up": laps[peer].seconds / laps[OURS].seconds,
    }
    for forced in filter(laps.__contains__, INSTRUCTION_SETS):
        row[f"Speed-up, {forced}"] = laps[peer].seconds / laps[forced].seconds
    if disagreements:
        listed = "; ".join(f"{way} ({counts})" for way, counts in disagreements.items())
        bench.notes.append(f"Answers unlike ours on {name}: {listed}.")
    return row | {"Answers agree": "no" if peer in disagreements else "yes"}
