"""Which candidates share their searches."""

import itertools

import pytest

from lbenhanced_sklearn._series import as_collection
from lbenhanced_sklearn.measures import DTW, GRIDS, Settings
from lbenhanced_sklearn.model_selection._chain_search import build_chains
from tests.estimators import walks

RADII = [0, 1, 2, 5, 40]


@pytest.mark.parametrize(
    ("name", "n_chains"), [("dtw", 1), ("adtw", 5), ("msm", 5), ("twe", 50), ("wdtw", 100)]
)
def test_each_candidate_is_in_one_chain_along_which_no_total_rises(name, n_chains):
    X = walks(2, "unequal")
    measures = GRIDS[name](as_collection(X), False) if name in GRIDS else [DTW()]
    chains = build_chains([Settings(measure=own._record()) for own in measures], RADII, 100)
    assert len(chains) == n_chains
    assert all(len(chain[0]) == 1 for chain in chains)
    links = [list(itertools.chain(*chain)) for chain in chains]
    assert sorted(itertools.chain(*links)) == list(itertools.product(range(len(measures)), RADII))
    for chain in links:
        distances = [measures[place](*X, window=radius) for place, radius in chain]
        assert distances == sorted(distances, reverse=True)
