"""Every long phase of the compiled module lets Ctrl-C through. These count polls, not seconds."""

from collections import Counter

import numpy as np

from benchmarks.harness.signals import listen
from lbenhanced_sklearn import NearestNeighborsDTW, _core
from lbenhanced_sklearn._series import as_collection
from lbenhanced_sklearn.measures import WDTW, Settings
from lbenhanced_sklearn.subsequence import find_matches
from tests.estimators import in_own_process


def noise(*shape):
    return np.random.default_rng(0).normal(size=shape)


def polls(call, file, budget=np.inf):
    """Return the most signals that were handled in one line of a file. A deaf call gets one."""
    places = Counter(wait.place for wait in listen(call, budget))
    return max((count for place, count in places.items() if place.startswith(file)), default=0)


@in_own_process
def test_ordering_the_training_series_polls():
    # Storing series of two values is too little work to poll for.
    series = as_collection(noise(1_000_000, 2))
    assert polls(lambda: _core.Index(_core.kernels, series, Settings()), "test_polling") > 3


@in_own_process
def test_choosing_among_many_matches_polls():
    recording = noise(500_000)
    assert polls(lambda: find_matches(recording[:4], recording, max_distance=9), "_matches") > 3


@in_own_process
def test_envelopes_and_weights_poll():
    series, (a, b) = as_collection(noise(100, 200_000)), noise(2, 1_000_000)
    assert polls(lambda: _core.envelopes(_core.kernels, series, Settings(9)), "test_polling") > 3
    # The weights alone outlast the budget.
    assert polls(lambda: WDTW(1e-5)(a, b), "_base", budget=0.2) > 1


@in_own_process
def test_the_bands_of_a_huge_v_poll():
    # One pair's bands have 10^10 cells.
    model = NearestNeighborsDTW(1, V=100_000).fit(noise(2, 200_000))
    assert polls(model.kneighbors, "_searcher", budget=1) > 5
