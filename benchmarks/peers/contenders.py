"""A worker's side of a race: it holds one case, and times contenders on prefixes of the queries."""

from __future__ import annotations

from typing import Any

from ..harness import calls
from ..harness.bench import OURS
from ..harness.cases import Case
from ..harness.timing import clock
from . import ways
from .dialects import Unsupported

WAYS = {
    "predict": ways.SEARCH,
    "predict_one": ways.SEARCH,
    "pairwise_dtw": ways.MATRIX,
    "dtw": ways.PAIR,
}

# Each contender's function to time, and its queries in the layout that it likes.
_entered: dict[str, tuple[calls.Timed, Any]] = {}


def enter(names: list[str], job: str, case: Case) -> list[str]:
    """Prepare and warm up contenders, in place of earlier ones. Return those that can run."""
    _entered.clear()
    for name in names:
        X, queries = case.X, case.queries
        if name != OURS:
            X, queries = ways.in_layout(name, X), ways.in_layout(name, queries)
        try:
            # Imports and compiles on a few series, since one real query can take a peer seconds.
            _build(name, job, X[:3], case.y[:3], case)(queries[:2])
        except Unsupported:
            continue
        _entered[name] = _build(name, job, X, case.y, case), queries
    return list(_entered)


def run(name: str, n_queries: int) -> tuple[float, Any]:
    """Return the seconds that a contender takes on a prefix of the queries, and its answer."""
    function, queries = _entered[name]
    return clock(function, queries[:n_queries])


def _build(name: str, job: str, X: Any, y: Any, case: Case) -> calls.Timed:
    if name == OURS:
        return calls.prepare(job, X, y, case.radius, case.metric).call
    return calls.over_queries(job, WAYS[job][name](X, case.radius, case.metric))
