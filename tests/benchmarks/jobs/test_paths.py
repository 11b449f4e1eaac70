import numpy as np
import pytest

from benchmarks.harness import pairs
from benchmarks.harness.timing import Best
from benchmarks.jobs import paths


@pytest.fixture(autouse=True)
def _toy_set(own_archive):
    own_archive("Toy", 40)


def stand_in_peers(monkeypatch, factor):
    """Let each peer give `factor` times our total, in a second for each letter of its name."""

    def whole_calls(bench, ways, given, small, budget):
        ours = ways["ours"](given)
        theirs = ours._replace(total=factor * ours.total)
        return {name: Best(1, ours) if name == "ours" else Best(len(name), theirs) for name in ways}

    monkeypatch.setattr(paths, "whole_calls", whole_calls)


def test_a_related_pair_is_far_nearer_than_an_unrelated_one():
    related, unrelated = (pairs.load_pair(f"{kind}/Toy/300") for kind in pairs.KINDS)
    assert related.b.shape == unrelated.b.shape == (1, 200)
    assert np.array_equal(related.a, unrelated.a)
    assert paths.aligned(related).total < paths.aligned(unrelated).total / 2
    assert pairs.load_pair("unrelated/Toy/100/5%").radius == 5


@pytest.mark.parametrize(("factor", "n_mismatches"), [(1, 0), (1.001, 4)])
def test_every_exact_peer_must_have_our_total(bench, monkeypatch, factor, n_mismatches):
    stand_in_peers(monkeypatch, factor)
    (row,) = paths.paths(bench, "related/Toy/300")
    assert (row["Speed-up"], row["Mismatches"]) == (len("tslearn"), n_mismatches)


@pytest.mark.parametrize(("factor", "n_mismatches"), [(1.5, 0), (0.99, 2)])
def test_fastdtw_may_be_above_our_total_but_not_below(bench, monkeypatch, factor, n_mismatches):
    stand_in_peers(monkeypatch, factor)
    (row,) = paths.approximate(bench, "related/Toy/300")
    assert row["Total / exact, radius 1"] == pytest.approx(factor)
    assert row["Mismatches"] == n_mismatches


def test_two_threads_are_checked_against_one(bench):
    (row,) = paths.long(bench, "unrelated/Toy/300")
    assert row["Mismatches"] == 0
