import numpy as np
import pytest

from benchmarks.harness.timing import Best
from benchmarks.jobs import clustering
from benchmarks.peers.grouping import Clusters
from lbenhanced_sklearn import KNeighborsDTWClassifier, measures


@pytest.fixture
def data(own_archive):
    return own_archive("Grouped", 30)


def stand_in_peers(monkeypatch, answer, seconds):
    """Let each peer give `answer(given)` in its `seconds`, and ours take one."""

    def whole_calls(bench, ways, given, small, budget):
        return {
            name: Best(seconds[name], answer(given)) if name in seconds else Best(1.0, way(given))
            for name, way in ways.items()
        }

    monkeypatch.setattr(clustering, "whole_calls", whole_calls)


@pytest.mark.parametrize(
    ("name", "measure", "power"), [("dtw", measures.DTW(), 2), ("msm", measures.MSM(), 1)]
)
def test_the_peers_inertia_is_measured_from_its_centres(
    bench, data, monkeypatch, name, measure, power
):
    X, y, _, _ = data
    stand_in_peers(monkeypatch, lambda task: Clusters(X[:3], y, -1.0, 1), {"aeon": 25})
    (row,) = clustering.kmeans(bench, f"{name}/Grouped")
    inertia = sum(min(measure(one, centre, window=2) for centre in X[:3]) ** power for one in X)
    assert row["KASBA inertia"] == pytest.approx(inertia)
    assert (row["Speed-up"], row["KASBA ARI"], row["Mismatches"]) == (25, 1, 0)
    assert [run["Seed"] for run in bench.details] == [0, 1, 2] * 2


def test_indices_are_averaged_within_a_measure():
    indices = [("dtw", -0.25), ("dtw", 0.75), ("msm", 1.0)]
    rows = [{"Group": group, "KASBA ARI": 0.5, "Our ARI": index} for group, index in indices]
    mean = {"Group": "dtw", "Case": "mean", "KASBA ARI": 0.5, "Our ARI": 0.25}
    assert clustering.mean_indices(rows) == [mean]


@pytest.mark.parametrize(("error", "n_mismatches"), [(0, 0), (1e-6, 3), (np.nan, 3)])
def test_a_step_is_held_to_dtaidistances_faster_way(bench, data, monkeypatch, error, n_mismatches):
    seconds = {"dtaidistance dba": 9, "dtaidistance dba_loop": 6, "tslearn": 2}
    stand_in_peers(monkeypatch, lambda step: clustering.take_step(step) + error, seconds)
    (row,) = clustering.averaging(bench, "Grouped")
    assert (row["Speed-up"], row["Mismatches"]) == (6, n_mismatches)


def test_two_threads_are_checked_against_one(bench, data):
    (row,) = clustering.threads(bench, "Grouped")
    assert row["Mismatches"] == 0


def test_the_peak_counts_the_data(bench):
    (row,) = clustering.many(bench, "Walks300000")
    assert row["Data MB"] == 300 * 48 * 8 / 1e6
    assert np.isnan(row["Peak / data"]) or row["Peak / data"] >= 1


def test_prototypes_stand_beside_the_whole_training_set(bench, data):
    X, y, test, y_test = data
    rows = list(clustering.prototypes(bench, "Grouped"))
    assert [row["Series kept"] for row in rows] == [3, 15, 30, 30]
    accuracy = KNeighborsDTWClassifier(window=0.1).fit(X, y).score(test, y_test)
    assert [row["Accuracy %"] for row in rows[2:]] == pytest.approx([100 * accuracy] * 2)
