import tempfile

import pytest

from benchmarks.harness.timing import Best
from benchmarks.jobs import matches


def stand_in_peers(monkeypatch, answer, seconds):
    """Let each peer give `answer(search)` in its `seconds`, and ours take one. Return who ran."""
    rounds = []

    def whole_calls(bench, ways, given, small, budget):
        rounds.append([name for name in ways if name in seconds])
        return {
            name: Best(seconds[name], answer(given)) if name in seconds else Best(1.0, way(given))
            for name, way in ways.items()
        }

    monkeypatch.setattr(matches, "whole_calls", whole_calls)
    return rounds


@pytest.mark.parametrize(("our_rank", "peer_rank"), [(0, 0), (0, 1), (1, 0)])
def test_only_a_nearer_stretch_of_the_peers_is_a_mismatch(
    bench, own_archive, monkeypatch, our_rank, peer_rank
):
    def ranked(rank, search, n_matches=None, find=matches.fixed):
        return find(search, n_matches=2)[rank:].reset_index()

    own_archive("Sought", 40)
    stand_in_peers(monkeypatch, lambda s: matches.best_of(ranked(peer_rank, s)), {"wildboar": 30})
    monkeypatch.setattr(matches, "fixed", lambda s, **options: ranked(our_rank, s))
    (row,) = matches.matches(bench, "Sought/32/10%")
    assert row["Speed-up"] == 30
    assert row["Same start"] == row["Same distance"] == ("yes" if our_rank == peer_rank else "no")
    assert row["Mismatches"] == (peer_rank < our_rank)


@pytest.mark.parametrize(("factor", "n_mismatches"), [(1, 0), (1.01, 3)])
def test_a_far_slower_peer_is_checked_in_the_heat_and_dropped(
    bench, own_archive, monkeypatch, factor, n_mismatches
):
    def answer(search):
        match = matches.best_of(matches.stretched(search))
        return match._replace(distance=factor * match.distance)

    own_archive("Sought", 40)
    rounds = stand_in_peers(monkeypatch, answer, {"tslearn": 50, "dtaidistance": 4})
    (row,) = matches.stretched_matches(bench, "Sought/32")
    assert rounds == [["tslearn", "dtaidistance"], ["dtaidistance"]]
    assert (row["Fastest peer"], row["Speed-up"]) == ("dtaidistance", 4)
    assert row["Mismatches"] == n_mismatches


def test_two_threads_are_checked_against_one(bench, own_archive):
    own_archive("Sought", 40)
    (row,) = matches.threads(bench, "Sought/32/10%")
    assert (row["Points"], row["Mismatches"]) == (640, 0)


def test_the_memory_map_is_removed(bench, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (row,) = matches.mapped(bench, "fixed")
    assert row["Points"] == 100_000
    assert not list(tmp_path.iterdir())
