import pytest

from benchmarks.harness.timing import Best
from benchmarks.jobs import medoids


@pytest.fixture(autouse=True)
def _toy_set(own_archive):
    own_archive("Toy", 40)


def stand_in_peers(monkeypatch, answer_of):
    """Let each way take a second for each letter of its name."""

    def whole_calls(bench, ways, given, small, budget):
        return {name: Best(len(name), answer_of(name, given)) for name in ways}

    monkeypatch.setattr(medoids, "whole_calls", whole_calls)


@pytest.mark.parametrize(("factor", "n_mismatches"), [(1, 0), (1.01, 3)])
def test_our_inertia_is_checked_against_our_medoids(bench, monkeypatch, factor, n_mismatches):
    def answer_of(name, task):
        found = medoids.fit(task)
        return found._replace(inertia=factor * found.inertia)

    stand_in_peers(monkeypatch, answer_of)
    (row,) = medoids.kmedoids(bench, "Toy")
    assert (row["Fastest peer"], row["Inertia / peer's"]) == ("aeon", "1.0000")
    assert row["Mismatches"] == n_mismatches


@pytest.mark.parametrize(("factor", "n_mismatches"), [(1, 0), (1.01, 1)])
def test_the_peer_must_join_at_our_distances(bench, monkeypatch, factor, n_mismatches):
    stand_in_peers(monkeypatch, lambda name, task: medoids.join(task) * (name == "ours" or factor))
    (row,) = medoids.hierarchy(bench, "Toy/30")
    assert (row["Speed-up"], row["Mismatches"]) == (3, n_mismatches)
