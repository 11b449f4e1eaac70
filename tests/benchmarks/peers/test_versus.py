from functools import partial

import numpy as np
import pytest

from benchmarks.harness import bench, cases
from benchmarks.peers import contenders, install, versus


def naive_search(X, radius, metric, scale=1.0):
    def search(queries):
        distances = scale * np.linalg.norm(queries[:, None] - X, axis=2)
        return distances.argmin(axis=1), distances.min(axis=1)

    return search


@pytest.mark.parametrize(("same_distance", "winner"), [(False, "wrong"), (True, "right")])
def test_a_peer_with_another_distance_is_reported_or_ruled_out(monkeypatch, same_distance, winner):
    searches = {"right": naive_search, "wrong": partial(naive_search, scale=1.01)}
    monkeypatch.setitem(contenders.WAYS, "predict", searches)

    def peer_worker(function, *args):
        result = function(*args)
        if function is contenders.run:
            return {"right": 2.0, "wrong": 1.0}[args[0]], result[1]
        return result

    X = np.random.default_rng(0).normal(size=(14, 9))
    monkeypatch.setattr(install, "peers_worker", lambda bench: peer_worker)
    with bench.Bench() as run:
        case = cases.Case(X[:10], np.arange(10), X[10:], radius=0)
        outcome = versus.versus(run, "toy", "predict", case, 1.0, same_distance=same_distance)
    assert outcome.peer == winner
    assert outcome.disagreements == {"wrong": "4 distances"}


def test_each_peer_runs_its_fastest_way_on_every_query(monkeypatch):
    seconds = {"wildboar": 3.0, "wildboar Keogh": 1.0, "tslearn matrix": 500.0}
    monkeypatch.setitem(contenders.WAYS, "predict", dict.fromkeys(seconds, naive_search))

    def worker(function, *args):
        result = function(*args)
        if function is contenders.run:
            return seconds[args[0]] * args[1], result[1]
        return result

    monkeypatch.setattr(install, "peers_worker", lambda bench: worker)
    X = np.random.default_rng(0).normal(size=(40, 9))
    with bench.Bench() as run:
        versus.each_peer(run, "toy", cases.Case(X[:10], np.arange(10), X[10:], radius=0), 1.0)
    assert [row["Queries"] for row in run.details] == [30] * 3
    assert [(row["Contender"], row["µs"], row["Other distances"]) for row in run.details[1:]] == [
        ("wildboar Keogh", 1e6, 0),
        ("tslearn matrix", 5e8, 0),
    ]
