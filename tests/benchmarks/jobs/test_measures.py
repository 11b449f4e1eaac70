from functools import partial

import pytest

from benchmarks.harness import cases
from benchmarks.harness.bench import Bench
from benchmarks.jobs import measures
from benchmarks.peers import contenders, install, ways
from lbenhanced_sklearn import KNeighborsDTWClassifierCV


@pytest.fixture
def toy(own_archive):
    yield own_archive("Toy", 12)
    cases._load_shuffled.cache_clear()
    measures.learn.cache_clear()


def test_only_selects_by_job_measure_or_set():
    select = partial(cases.select, measures.CASES)
    assert len(select(["msm"])) == 2 * len(measures.SETS)
    assert len(select(["Adiac"])) == 10
    assert select(["predict/adtw/Adiac"]) == ["predict/adtw/Adiac"]


@pytest.mark.parametrize("name", ["adtw", "wdtw", "msm", "twe"])
def test_the_timed_measure_is_the_learned_one(toy, name):
    learnt = KNeighborsDTWClassifierCV(metric=name).fit(*toy[:2]).metric_
    assert measures.learn(name, "Toy").build() == learnt


@pytest.mark.parametrize(
    ("case", "wrong", "right"),
    [
        ("predict/msm/Toy", "wildboar", "aeon"),
        ("predict/twe/Toy", "aeon", "wildboar"),
        ("predict/msm/Toy/3%", "wildboar", "aeon"),
        ("pairwise/absolute_dtw/Toy", "aeon", "wildboar"),
    ],
)
@pytest.mark.usefixtures("toy")
def test_any_peer_gives_a_time_but_only_a_reference_a_mismatch(monkeypatch, case, wrong, right):
    def matrix(X, radius, metric, scale=1.0):
        return lambda queries: scale * metric.build().pairwise(queries, X, window=radius)

    def peer_worker(function, *args):
        result = function(*args)
        if function is contenders.run:
            return {"wildboar": 1.0, "aeon": 2.0}[args[0]] * args[1], result[1]
        return result

    matrices = {right: matrix, wrong: partial(matrix, scale=1.01)}
    searches = {peer: partial(ways._search_by_matrix, way) for peer, way in matrices.items()}
    monkeypatch.setattr(contenders, "WAYS", {"predict": searches, "pairwise_dtw": matrices})
    monkeypatch.setattr(install, "peers_worker", lambda bench: peer_worker)
    with Bench() as bench:
        (row,) = measures.measures(bench, case)
    assert (row["Fastest peer"], row["Peer µs"]) == ("wildboar", 1e6)
    assert row["Speed-up"] == pytest.approx(1e6 / row["Our µs"])
    assert row["Agreeing peers"] == right
    assert row["Answers agree"] == ("yes" if right == "wildboar" else "no")
    assert bool(row["Mismatches"]) == (wrong == "aeon")


@pytest.mark.parametrize("name", ["adtw", "msm"])
@pytest.mark.usefixtures("toy")
def test_a_whole_fit_is_set_against_the_search_at_the_least_penalty(monkeypatch, name):
    searched = []
    classifier = measures.KNeighborsDTWClassifier

    def recording(metric):
        searched.append(metric.penalty)
        return classifier(metric=metric)

    monkeypatch.setattr(measures, "KNeighborsDTWClassifier", recording)
    (row,) = measures.penalties(Bench(), f"{name}/Toy")
    case = cases.load_case("Toy/none")
    grid = KNeighborsDTWClassifierCV(metric=name).fit(case.X, case.y).cv_results_["param_metric"]
    assert searched == [min(candidate.penalty for candidate in grid)]
    assert (row["Candidates"], row["Mismatches"]) == (100, 0)
    assert row["All / one"] == pytest.approx(row["All penalties ms"] / row["One search ms"])
