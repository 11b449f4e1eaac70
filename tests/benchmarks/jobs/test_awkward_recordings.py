import numpy as np
import pytest

from benchmarks.harness.recordings import Search
from benchmarks.jobs import awkward_recordings as awkward
from benchmarks.jobs.matches import fixed


def clean_search(n_points):
    rng = np.random.default_rng(0)
    return Search(rng.normal(size=128).cumsum(), rng.normal(size=n_points).cumsum(), 13)


@pytest.mark.parametrize("name", awkward.KINDS)
def test_each_kind_has_the_matches_of_brute_force(bench, name):
    (row,) = awkward.awkward_recordings(bench, name)
    assert row["Mismatches"] == 0
    assert ("Time / twin" in row) != name.startswith("period")


def test_a_missed_or_misplaced_match_is_counted():
    search = clean_search(4000)
    found, (_, distances) = fixed(search, n_matches=11), awkward.brute_force(search)
    assert awkward.count_wrong(found[:10], distances) == 0
    assert awkward.count_wrong(found[:9], distances) == 1
    assert awkward.count_wrong(found[1:], distances) == 10
    assert awkward.count_wrong(found[:10].assign(start=found["start"] // 2), distances) == 10


def test_copies_lie_at_the_ends_and_across_a_join():
    join = awkward.PIECE_VALUES
    search, twin = awkward.KINDS["ends and joins"](clean_search(join + 2000))
    starts = sorted(fixed(search, n_matches=3)["start"])
    np.testing.assert_allclose(starts, [0, join - 64, join + 2000 - 128], atol=8)
    assert np.abs(np.sort(fixed(twin, n_matches=3)["start"]) - starts).min() > 128
