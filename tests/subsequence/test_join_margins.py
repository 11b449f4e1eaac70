"""The join's bounds keep a pair that lies right on its cutoff."""

from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from lbenhanced_sklearn.subsequence import _neighbors
from tests.measures.samples import every_measure
from tests.subsequence import reference

pytestmark = [
    pytest.mark.usefixtures("instruction_set"),
    pytest.mark.filterwarnings("ignore:.*looks like"),
]

# A join tries the shared table on its second group of offsets, which one of these puts a pair in.
LEADS = range(0, 200, 21)


def check_that_ties_are_found(recording, m, other, normalize=False, window=0, metric=None):
    """Each start's neighbour is known in a second copy, so its twin lies right on the cutoff."""
    other = np.atleast_2d(other)
    distances, neighbors = reference.profile(
        recording, m, other, normalize=normalize, window=window, metric=metric
    )
    twice = np.hstack([other, np.full((len(other), 1), np.nan), other])
    known = _neighbors.Neighbors(
        recording, m, twice, window, metric or "dtw", normalize, None, "dependent", 1
    )
    known.distances[:] = distances
    known.neighbors[:] = neighbors + other.shape[1] + 1
    known._join(range(known.n_starts), range(-known.n_starts, twice.shape[1]), None)
    assert_array_equal(known.neighbors, neighbors)


def test_rounding_to_16_bits_may_lengthen_every_difference():
    # Beside the peak, some of these levels are just over half a unit.
    for level in np.geomspace(1e-5, 1e-4, 12):
        first, second = (np.r_[[x] * 31, 1.0, [x] * 32] for x in (0, level))
        check_that_ties_are_found(first, 64, second)


def test_a_tile_has_the_margin_of_its_greatest_query():
    rng = np.random.default_rng(0)
    for _ in range(20):
        recording = np.r_[1e-3 * rng.random(8), 10 + rng.random(3)]
        check_that_ties_are_found(recording, 4, recording * (1 + 1e-8 * rng.normal(size=11)))


@pytest.mark.parametrize("normalize", [True, False])
def test_the_sieves_one_cutoff_is_below_no_lanes(normalize):
    noise = np.random.default_rng(0).normal(size=(2, 600))
    check_that_ties_are_found(noise[0], 64, noise[1], normalize, window=3)


def test_the_shared_table_may_round_every_gap_up():
    # Beside the peak, these levels are a tenth of a unit apart, and one pair rounds to a whole one.
    for lead in LEADS:
        for levels in pairwise(np.linspace(0, 1.2e-4, 11)):
            first, second = (np.r_[[0] * 70, 1.0, [x] * 57] for x in levels)
            other = np.r_[np.ones(lead), second, np.ones(40)]
            check_that_ties_are_found(first, 128, other)


@pytest.mark.parametrize("lag", [-5, 5])
def test_the_shared_table_keeps_a_path_at_the_edge_of_the_window(lag):
    # The burst is a whole radius early or late, and any other offset has a dear end.
    first, second = np.zeros((2, 128))
    first[40:80] = np.random.default_rng(0).normal(size=40)
    second[40 + lag : 80 + lag] = 0.9 * first[40:80]
    first[[0, -1]] = second[[0, -1]] = 3
    for lead in range(120, 160):
        other = np.r_[np.full(lead, -3), second, np.full(40, -3)]
        check_that_ties_are_found(first, 128, other, window=5)


@every_measure
@pytest.mark.parametrize(("channels", "m"), [(1, 64), (2, 77), (1, 200)])
def test_the_shared_table_spans_every_normalisation(measure, channels, m):
    # Tall spikes change the scale from one subsequence to the next.
    rng = np.random.default_rng(m)
    shape = channels, m + 260
    other = rng.normal(size=shape) + np.where(rng.random(shape) < 2 / m, 30, 0)
    recording = other[:, 20:] + 0.05 * rng.normal(size=other[:, 20:].shape)
    other[0, 3], other[:, -m - 9 :] = np.nan, 1
    check_that_ties_are_found(recording, m, other, True, 3, measure)


def test_the_shared_table_has_the_greatest_cutoff_of_its_candidates():
    # One start in the second copy is still to find its neighbour. All others have a cutoff of 0.
    noise, change = np.random.default_rng(0).normal(size=(2, 200))
    recording = np.r_[noise, noise + 0.2 * change]
    distances, neighbors = reference.profile(recording, 64, window=2)
    for start in range(200, len(distances)):
        known = _neighbors.Neighbors(recording, 64, None, 2, "dtw", True, None, "dependent", 1)
        known.distances[:], known.neighbors[:] = 0, known.n_starts
        known.distances[start] = distances[start]
        known._join(range(137), range(64, known.n_starts), None)
        assert known.neighbors[start] == neighbors[start]
