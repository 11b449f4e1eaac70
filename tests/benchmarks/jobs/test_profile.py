import pytest

from benchmarks.harness.timing import Best
from benchmarks.jobs import profile
from benchmarks.peers.profiling import stumpy_separation
from tests.subsequence import reference


@pytest.fixture(autouse=True)
def _toy_set(own_archive):
    own_archive("Toy", 40)


@pytest.mark.parametrize("spoilt", [None, "stumpy", "discords", "motifs"])
def test_every_answer_is_checked(bench, monkeypatch, spoilt):
    def whole_calls(bench, ways, given, small, budget):
        euclidean = reference.profile(*given, window=0, min_separation=stumpy_separation(given[1]))
        answers = {name: euclidean[0] if name == "stumpy" else ways[name](given) for name in ways}
        if spoilt == "stumpy":
            answers[spoilt][0] += 0.1
        elif spoilt:
            answers[spoilt].loc[0, "distance"] += 0.1
        return {name: Best(len(name), answer) for name, answer in answers.items()}

    monkeypatch.setattr(profile, "whole_calls", whole_calls)
    (row,) = profile.race(bench, "Toy/16")
    assert (row["STUMPY / motif"], row["Mismatches"]) == (6 / 5, spoilt is not None)


@pytest.mark.parametrize("name", profile.AWKWARD)
def test_awkward_profiles_are_those_of_the_matrix(bench, monkeypatch, name):
    monkeypatch.setattr(profile, "AWKWARD_POINTS", 1000)
    monkeypatch.setattr(profile, "AWKWARD_LENGTH", 20)
    (row,) = profile.awkward(bench, name)
    assert row["Mismatches"] == 0
