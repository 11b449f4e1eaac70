"""Each safeguard of the scan in docs/proofs.md, on recordings that are built to need it."""

import numpy as np
import pytest

from lbenhanced_sklearn import _core
from lbenhanced_sklearn._series import as_series
from lbenhanced_sklearn.measures import Settings
from lbenhanced_sklearn.subsequence import find_matches
from tests.subsequence import reference

pytestmark = pytest.mark.usefixtures("instruction_set")


@pytest.mark.parametrize(
    "levels", [(-1.8854, -1.2365), (-1.9037, -1.2339), (0.5118, -1.9541), (-0.7031, 0.8562)]
)
def test_normalising_in_float32_may_move_every_value(levels):
    # At these levels, the roundings of the longer run all go one way.
    query = np.repeat(levels, [13, 3])
    found = find_matches(query, query, max_distance=0, window=0)
    assert reference.rows_of(found) == [(0, 16, 0)]


def test_a_stretch_that_varies_only_by_rounding_counts_as_constant():
    rng = np.random.default_rng(0)
    recording = 1 + rng.integers(3, size=100) * 2.0**-52
    found = find_matches(np.ones(32), recording, max_distance=0)
    assert found["start"].tolist() == [0, 32, 64]


@pytest.mark.parametrize(("quiet", "loud"), [(1e-30, 1), (1e-200, 1e100), (1, 1e60)])
def test_a_stretch_may_be_outside_the_range_of_float32(quiet, loud):
    rng = np.random.default_rng(0)
    for start in range(0, 64, 3):
        for inside, outside in [(quiet, loud), (loud, quiet)]:
            recording = outside * rng.normal(size=128)
            recording[start + 3 : start + 12] = inside * rng.normal(size=9)
            recording[start : start + 3] = recording[start + 12 : start + 32] = 0
            found = find_matches(recording[start : start + 32], recording, max_distance=0, window=0)
            assert found["start"].tolist() == [start]


# In any order of arrival, the fourth must displace the first two, and leave the third a place.
ARRIVALS = [(0, 1.0), (4, 1.0), (20, 2.0), (2, 0.0)]


def test_a_later_match_may_displace_two_that_are_apart():
    query, matches = as_series([0.0]), _core.Matches(2, np.inf, 4)
    for start, distance in ARRIVALS:
        piece, starts = np.array([[distance]]), range(start, start + 1)
        _core.scan(_core.kernels, query, piece, start, starts, False, Settings(), matches, None)
    assert matches.choose()[0].tolist() == [2, 20]


def test_a_later_stretched_match_may_displace_two():
    query, matches = np.array([0.0, 10, 20, 30]), _core.Matches(2, 5.0, 0)
    for start, distance in ARRIVALS:
        piece = np.r_[[np.nan] * 3, distance, query[1:], [np.nan] * 3]
        state = np.full((4, 4), np.inf)
        _core.scan_stretched(
            _core.kernels,
            as_series(query),
            piece[None],
            start - 3,
            "squared",
            0,
            state,
            matches,
            None,
        )
    assert matches.choose()[0].tolist() == [2, 20]


def test_where_paths_can_cross_a_later_stretched_match_may_displace_more():
    query, matches = as_series([0.0, 10, 20]), _core.Matches(2, 3.0, 0, 0, 19)
    short = [(start, [first, 10, 20]) for start, first in [(1, 1), (4, 1), (7, 1), (90, 2)]]
    for start, values in [*short, (0, [0, *[10] * 9, 20])]:
        piece = np.r_[np.nan, np.nan, values, np.nan, np.nan][None]
        state = np.full((4 * 17, 3), np.inf)
        _core.scan_stretched(
            _core.kernels, query, piece, start - 2, "squared", 9, state, matches, None
        )
    assert matches.choose()[0].tolist() == [0, 90]
