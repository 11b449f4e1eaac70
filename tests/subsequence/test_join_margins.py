"""The join's bounds keep a pair that lies right on its cutoff."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from lbenhanced_sklearn.measures import DTW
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


@pytest.mark.parametrize("cost", ["squared", "absolute"])
def test_the_shared_table_may_round_every_gap_up(cost):
    for lead in LEADS:
        for level in np.geomspace(1e-5, 1e-4, 6):
            first, second = (np.r_[[x] * 63, 1.0, [x] * 64] for x in (0, level))
            other = np.r_[np.ones(lead), second]
            check_that_ties_are_found(first, 128, other, metric=DTW(cost=cost))


@pytest.mark.parametrize("lag", [-5, 5])
def test_the_shared_table_keeps_a_path_at_the_edge_of_the_window(lag):
    # The two ends fix the offset. The spike between them is a whole radius early or late.
    first = np.r_[np.full(3, -1.0), np.zeros(124), np.full(3, 1.0)]
    second = first.copy()
    first[64], second[64 + lag] = 0.5, 0.49
    for lead in range(120, 170):
        check_that_ties_are_found(first, 126, np.r_[np.full(lead, 0.25), second], window=5)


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


def test_the_shared_table_has_the_greater_cutoff_of_a_pairs_two_starts():
    # The first two copies are each other's neighbours. The third is far from both.
    rng = np.random.default_rng(0)
    noise = rng.normal(size=200)
    for lead in LEADS:
        recording = np.r_[noise, noise, np.full(lead, 9), noise + 0.2 * rng.normal(size=200)]
        distances, neighbors = reference.profile(recording, 64, window=2)
        known = _neighbors.Neighbors(recording, 64, None, 2, "dtw", True, None, "dependent", 1)
        known.distances[:], known.neighbors[:] = distances, known.n_starts
        known._join(range(known.n_starts), range(64, known.n_starts), None)
        assert_array_equal(known.neighbors, neighbors)
