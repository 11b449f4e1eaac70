import pytest

from benchmarks.harness.metrics import Metric
from benchmarks.peers.dialects import Unsupported, arguments


@pytest.mark.parametrize(
    ("peer", "metric", "expected"),
    [
        ("aeon", Metric("twe", {"stiffness": 0.5, "penalty": 2}), {"nu": 0.5, "lmbda": 2}),
        ("wildboar", Metric("adtw", {"penalty": 9}), {"p": 9}),
        ("dtaidistance", Metric("adtw", {"penalty": 9}), {"penalty": 3}),
        ("dtaidistance", Metric("absolute_dtw", {}), {"inner_dist": "euclidean"}),
    ],
)
def test_a_peer_gets_the_parameters_in_its_own_names_and_units(peer, metric, expected):
    assert arguments(peer, metric) == expected


def test_a_peer_without_the_measure_says_so():
    with pytest.raises(Unsupported):
        arguments("tslearn", Metric("msm", {"penalty": 1}))
