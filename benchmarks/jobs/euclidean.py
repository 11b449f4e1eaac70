"""The table on radius 0, where DTW is the Euclidean distance and scikit-learn is the peer."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from sklearn.neighbors import KNeighborsClassifier
from threadpoolctl import threadpool_limits

from lbenhanced_sklearn import KNeighborsDTWClassifier

from ..harness.bench import Bench
from ..harness.cases import load_case
from ..harness.report import Row
from ..harness.timing import clock, paired_turns

CASES = ["FordA/0", "ElectricDevices/0"]


def euclidean(bench: Bench, name: str) -> Iterator[Row]:
    """`predict` at radius 0, against scikit-learn's brute-force k-NN on one thread."""
    X, y, queries, radius, _ = load_case(name)
    theirs = KNeighborsClassifier(1, algorithm="brute").fit(X, y)
    ours = KNeighborsDTWClassifier(window=radius).fit(X, y)
    with threadpool_limits(1):
        agree = np.mean(theirs.predict(queries) == ours.predict(queries))
        turns = paired_turns(
            lambda: clock(theirs.predict, queries)[0],
            lambda: clock(ours.predict, queries)[0],
            20 * bench.effort,
        )
    yield {
        "Case": name,
        "scikit-learn µs": 1e6 * turns.first / len(queries),
        "Our µs": 1e6 * turns.second / len(queries),
        "Speed-up": turns.ratio,
        "Labels agree %": 100 * agree,
    }
