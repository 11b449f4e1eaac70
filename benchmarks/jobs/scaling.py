"""The tables on how the search scales: with threads, and with the size of the job."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lbenhanced_sklearn import KNeighborsDTWClassifier
from lbenhanced_sklearn.datasets import make_cbf

from ..harness import calls
from ..harness.bench import Bench
from ..harness.cases import SEED, load_case
from ..harness.report import Row
from ..harness.timing import best_time, clock, footprint, paired_turns, predict_runner, race

GROWTH = ["equal", "unequal-3-channels"]
MILLION = ["predict/Walks1000000/6", "predict_one/Walks1000000/6"]
_USUAL = {"count": 1000, "length": 128, "queries": 40, "radius": 13}
_TENFOLD = {
    "usual": [],
    "10× count": ["count"],
    "10× queries": ["queries"],
    "10× length": ["length"],
    "10× length and radius": ["length", "radius"],
}


def threads(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` with two threads against one, on the large sets."""
    X, y, queries, radius, _ = load_case(name)
    one, two = (
        predict_runner(KNeighborsDTWClassifier(window=radius, n_jobs=n_jobs).fit(X, y), queries)
        for n_jobs in (1, 2)
    )
    _, laps = race({"one": one}, {"two": two}, len(queries), 2.0 * bench.effort)
    yield {
        "Case": name,
        "Queries": laps["one"].n_queries,
        "One thread µs": laps["one"].microseconds,
        "Two threads µs": laps["two"].microseconds,
        "Speed-up": laps["one"].seconds / laps["two"].seconds,
    }


def million(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` on a million random walks, and on a tenth of them: in a batch, and one by one."""
    job, case_name = name.split("/", 1)
    X, y, queries, radius, _ = load_case(case_name)
    whole, tenth = (
        calls.prepare(job, X[:count], y[:count], radius).call for count in (len(X), len(X) // 10)
    )
    turns = paired_turns(
        lambda: clock(whole, queries)[0], lambda: clock(tenth, queries)[0], 20 * bench.effort
    )
    yield {
        "Case": name,
        "A tenth µs": 1e6 * turns.second / len(queries),
        "All µs": 1e6 * turns.first / len(queries),
        "All / tenth": turns.ratio,
    }


def growth(bench: Bench, name: str) -> Iterator[Row]:
    """Time and memory at ten times the count, the queries and the length of generated series."""
    usual: dict[str, float] = {}
    for job, grown in _TENFOLD.items():
        sizes = {size: value * (10 if size in grown else 1) for size, value in _USUAL.items()}
        cells, figures = _measure(name, **sizes)
        usual = usual or {"cells": cells, **figures}
        yield {
            "Case": name,
            "Job": job,
            **{size.capitalize(): value for size, value in sizes.items()},
            **figures,
            "Brute-force cells ×": cells / usual["cells"],
            "Fit time ×": figures["Fit ms"] / usual["Fit ms"],
            "Search time ×": figures["Search ms"] / usual["Search ms"],
        }


def _measure(
    shape: str, count: int, length: int, queries: int, radius: int
) -> tuple[float, dict[str, float]]:
    series, y = _generate(shape, count + queries, length)
    X, y, test = series[:count], y[:count], series[count:]

    def fit() -> KNeighborsDTWClassifier:
        return KNeighborsDTWClassifier(window=radius).fit(X, y)

    fit_seconds = best_time(fit)
    fitting, model = footprint(fit)
    search_seconds = best_time(model.predict, test)
    searching, _ = footprint(lambda: model.predict(test))
    return band_cells(test, X, radius), {
        "Fit ms": 1e3 * fit_seconds,
        "Search ms": 1e3 * search_seconds,
        "Fitted MB": fitting.kept / 1e6,
        "Fit peak MB": fitting.peak / 1e6,
        "Search peak MB": searching.peak / 1e6,
    }


def _generate(shape: str, count: int, length: int) -> tuple[Any, Any]:
    X, y = make_cbf(count, length=length, random_state=SEED)
    if shape == "equal":
        return X, y
    rng = np.random.default_rng(SEED)
    channels = X[:, None] + rng.normal(scale=X.std() / 2, size=(count, 3, length))
    lengths = rng.integers(int(0.9 * length), length + 1, size=count)
    return [series[:, :n].copy() for series, n in zip(channels, lengths, strict=True)], y


def band_cells(queries: Any, X: Any, radius: int) -> float:
    """Count the allowed cells of every pair: the whole table less two corner triangles."""
    n = np.array([series.shape[-1] for series in queries], dtype=np.int64)[:, None]
    m = np.array([series.shape[-1] for series in X], dtype=np.int64)
    corner = np.maximum(np.minimum(n, m) - radius - 1, 0)
    return float(np.sum(n * m - corner * (corner + 1)))
