"""The tables on aligning two signals: against the peers, and as it scales."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from lbenhanced_sklearn.alignment import align

from ..harness.bench import OURS, Bench
from ..harness.cases import SEED
from ..harness.pairs import KINDS, Pair, load_pair
from ..harness.report import Row
from ..harness.timing import best_calls, clock, footprint, paired_turns
from ..harness.worker import Worker
from ..peers.aligning import EXACT, Found, fastdtw_path, librosa_path
from ..peers.versus import whole_calls

COSINE = [f"{kind}/Stacked{channels}/6000" for kind in KINDS for channels in (12, 96, 768)]
LONG = [f"{kind}/FordA/100000" for kind in KINDS]
BANDED = ["100000", "1000000"]
_BUDGET, _WARM_UP = 1.0, 50
_WIDE_FASTDTW = 30


def aligned(pair: Pair, **options: Any) -> Found:
    """Call `align` on a case."""
    found = align(pair.a, pair.b, window=pair.radius, **options)
    return Found(found.total, found.path)


def paths(bench: Bench, name: str) -> Iterator[Row]:
    """`align` against the fastest exact peer, under squared costs, on long pairs or on short.

    "Mismatches" counts the peers whose total is not ours.
    """
    pair = load_pair(name)
    ways = {way: call for way, call in EXACT.items() if pair.radius is None or way != "librosa"}
    peers = whole_calls(bench, ways | {OURS: aligned}, pair, pair.cut(_WARM_UP), _BUDGET)
    ours, fastest = peers.pop(OURS), min(peers, key=lambda way: peers[way].seconds)
    yield {
        **_describe(name, pair),
        "Fastest peer": fastest,
        "Peer ms": 1e3 * peers[fastest].seconds,
        "Our ms": 1e3 * ours.seconds,
        "Speed-up": peers[fastest].seconds / ours.seconds,
        "Mismatches": sum(_differ(peer.answer, ours.answer) for peer in peers.values()),
    }


def approximate(bench: Bench, name: str) -> Iterator[Row]:
    """fastdtw's time and error, at its default radius and a wide one, beside the exact `align`.

    The costs are absolute, as fastdtw's are. "Mismatches" counts totals below the exact one.
    """
    pair = load_pair(name)
    ways = {
        f"fastdtw {radius}": partial(fastdtw_path, radius=radius) for radius in (1, _WIDE_FASTDTW)
    }
    ways[OURS] = partial(aligned, cost="absolute")
    *theirs, ours = whole_calls(bench, ways, pair, pair.cut(_WARM_UP), _BUDGET).values()
    row = {**_describe(name, pair), "Our ms": 1e3 * ours.seconds}
    for radius, peer in zip((1, _WIDE_FASTDTW), theirs, strict=True):
        row[f"Time / ours, radius {radius}"] = peer.seconds / ours.seconds
        row[f"Total / exact, radius {radius}"] = peer.answer.total / ours.answer.total
    least = ours.answer.total * (1 - 1e-9)
    yield row | {"Mismatches": sum(peer.answer.total < least for peer in theirs)}


def cosine(bench: Bench, name: str) -> Iterator[Row]:
    """`align` under cosine costs against librosa, and under squared costs against cdist alone."""
    pair = load_pair(name)
    ways = {
        "librosa": partial(librosa_path, metric="cosine"),
        OURS: partial(aligned, cost="cosine"),
        "cdist": _costs_alone,
        "squared": aligned,
    }
    small = pair.cut(max(_WARM_UP, len(pair.a)))
    peer, ours, costs, squared = whole_calls(bench, ways, pair, small, _BUDGET).values()
    yield {
        **_describe(name, pair),
        "librosa ms": 1e3 * peer.seconds,
        "Our ms": 1e3 * ours.seconds,
        "Our ms a channel": 1e3 * ours.seconds / len(pair.a),
        "Speed-up": peer.seconds / ours.seconds,
        "Squared / cdist": squared.seconds / costs.seconds,
        "Mismatches": int(_differ(peer.answer, ours.answer)),
    }


def long(bench: Bench, name: str) -> Iterator[Row]:
    """100,000 by 58,000 steps with no window: memory in a fresh process, and two threads."""
    pair = load_pair(name, 0.58)
    with Worker() as worker:
        peak = worker(_peak, pair)
    one, two = (partial(aligned, pair, n_jobs=n_jobs) for n_jobs in (1, 2))
    is_same = all(map(np.array_equal, one(), two()))
    turns = paired_turns(lambda: clock(one)[0], lambda: clock(two)[0], 20 * bench.effort)
    yield {
        "Case": name,
        "Peak MB": peak / 1e6,
        "One thread s": turns.first,
        "Two threads s": turns.second,
        "Speed-up": turns.ratio,
        "Mismatches": int(not is_same),
    }


def banded(bench: Bench, name: str) -> Iterator[Row]:
    """Two random walks of one length in a slanted window of 1,000: time and memory for a step."""
    length = int(name)
    a, b = np.random.default_rng(SEED).normal(size=(2, 1, length)).cumsum(axis=-1)
    pair = Pair(a, b, 1000)
    with Worker() as worker:
        peak = worker(_peak, pair)
    timer = partial(clock, partial(aligned, pair, slanted=True))
    seconds = best_calls({OURS: timer}, 10 * bench.effort)[OURS].seconds
    yield {
        "Case": name,
        "Seconds": seconds,
        "µs a step": 1e6 * seconds / length,
        "Peak MB": peak / 1e6,
        "Bytes a step": peak / length,
    }


def _describe(name: str, pair: Pair) -> Row:
    kind, case = name.split("/", 1)
    return {"Group": kind, "Case": case, "Channels": len(pair.a)}


def _differ(theirs: Found, ours: Found) -> bool:
    return not math.isclose(theirs.total, ours.total, rel_tol=1e-9)


def _costs_alone(pair: Pair) -> None:
    cdist(np.ascontiguousarray(pair.a.T), np.ascontiguousarray(pair.b.T), "sqeuclidean")


def _peak(pair: Pair) -> float:
    aligned(pair.cut(_WARM_UP))
    return footprint(partial(aligned, pair, slanted=pair.radius is not None))[0].peak
