"""A measure as an object, and the agreement of its three methods."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from sklearn.base import clone

import lbenhanced_sklearn
from lbenhanced_sklearn.distance import dtw, pairwise_lower_bound
from lbenhanced_sklearn.measures import ADTW, DTW, MEASURES, MSM, TWE, WDTW, resolve_measure
from tests.estimators import SHAPES, walks
from tests.measures.samples import SAMPLES, every_measure


@pytest.mark.parametrize(
    ("name", "defaults"),
    [
        ("dtw", {"cost": "squared"}),
        ("adtw", {"penalty": 1.0, "cost": "squared"}),
        ("wdtw", {"steepness": 0.05, "cost": "squared"}),
        ("msm", {"penalty": 1.0}),
        ("twe", {"stiffness": 0.001, "penalty": 1.0, "cost": "absolute"}),
    ],
)
def test_a_name_stands_for_the_defaults(name, defaults):
    measure = resolve_measure(name)
    assert type(measure) is getattr(lbenhanced_sklearn.measures, name.upper())
    assert measure.get_params() == defaults
    assert measure._record().name == name


def test_every_public_measure_has_a_name_and_a_sample():
    public = set(lbenhanced_sklearn.measures.__all__)
    assert {kind.__name__ for kind in MEASURES.values()} == public
    assert {type(measure).__name__ for measure in SAMPLES} == public


def test_measures_are_equal_by_class_and_parameters():
    for position, measure in enumerate(SAMPLES):
        assert [measure == clone(other) for other in SAMPLES] == [
            own == position for own in range(len(SAMPLES))
        ]
    assert ADTW(2) == ADTW(np.float64(2)) != ADTW(3)
    assert ADTW(0) != DTW() != "dtw"


def test_measures_group_a_frame_and_stay_in_a_set_when_changed():
    results = pd.DataFrame({"metric": [MSM(1), MSM(2), MSM(1)], "score": [1, 2, 3]})
    assert results.groupby("metric", sort=False)["score"].sum().tolist() == [4, 2]
    measure = MSM()
    held = {measure}
    assert measure.set_params(penalty=3) in held
    assert MSM() not in held


def test_the_repr_rebuilds_the_measure():
    assert repr(TWE(0.5, cost="squared")) == "TWE(cost='squared', stiffness=0.5)"
    names = vars(lbenhanced_sklearn.measures)
    assert [eval(repr(measure), dict(names)) for measure in SAMPLES] == SAMPLES


@every_measure
def test_copies_are_equal_and_pickles_name_the_public_module(measure):
    saved = pickle.dumps(measure, protocol=2)
    assert f"lbenhanced_sklearn.measures\n{type(measure).__name__}\n".encode() in saved
    for twin in (pickle.loads(saved), copy.deepcopy(measure), resolve_measure(measure)):
        assert twin == measure
        assert twin is not measure


def test_set_params_takes_effect_at_the_next_call():
    a, b, measure = [0, 3, 0, 0], [0, 0, 3, 0], ADTW(2)
    assert measure(a, b) == 2
    assert measure.set_params(penalty=0.25, cost="absolute")(a, b) == 0.5
    with pytest.raises(ValueError, match="Invalid parameter 'steepness'"):
        measure.set_params(steepness=1)


def test_a_subclass_serves_as_its_measure():
    class Gentle(ADTW):
        def __init__(self):
            super().__init__(0.125)

    X = walks(4)
    assert_array_equal(
        pairwise_lower_bound(X, metric=Gentle()), pairwise_lower_bound(X, metric=ADTW(0.125))
    )


@every_measure
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("multivariate", ["dependent", "independent"])
def test_pairwise_equals_the_calls_on_any_threads(eager_threads, measure, shape, multivariate):
    X, options = walks(11, shape), {"window": 2, "multivariate": multivariate}
    expected = [[measure(a, b, **options) for b in X] for a in X]
    assert_array_equal(measure.pairwise(X, **options), expected)
    assert_array_equal(measure.pairwise(X, n_jobs=3, **options), expected)
    assert_array_equal(measure.pairwise(X[:5], X, n_jobs=3, **options), expected[:5])


@every_measure
def test_a_path_joins_the_corners_within_the_window(measure):
    a, b = walks(2)
    path, distance = measure.path(a, b, window=0.1)
    assert distance == measure(a, b, window=2)
    assert path[[0, -1]].tolist() == [[0, 0], [11, 11]]
    assert {tuple(step) for step in np.diff(path, axis=0).tolist()} <= {(0, 1), (1, 0), (1, 1)}
    assert np.abs(path[:, 0] - path[:, 1]).max() <= 2


def test_each_sample_is_a_distance_of_its_own():
    a, b = walks(2, "unequal")
    assert len({measure(a, b) for measure in SAMPLES}) == len(SAMPLES)
    assert DTW()(a, b) == dtw(a, b)


def test_msm_aligns_each_channel_alone():
    a, b = walks(2, "channels")
    assert MSM()(a, b) == MSM()(a, b, multivariate="independent") == sum(map(MSM(), a, b))
    with pytest.raises(ValueError, match=r"3 channels have no single path.*a\[0\] and b\[0\]"):
        MSM().path(a, b)
    for measure in (ADTW(), WDTW(), TWE()):
        assert measure.path(a, b)[1] == measure(a, b)


@every_measure
@pytest.mark.parametrize("multivariate", ["dependent", "independent"])
def test_pairwise_lower_bound_bounds_the_measure_that_it_is_given(measure, multivariate):
    X, options = walks(9, "unequal channels"), {"window": 1, "multivariate": multivariate}
    bounds = pairwise_lower_bound(X, metric=measure, **options)
    assert np.all(bounds <= measure.pairwise(X, **options) * (1 + 1e-12))
    assert np.count_nonzero(bounds) == 9 * 8


def test_pairwise_shows_progress(capsys):
    MSM().pairwise(walks(7), verbose=True)
    assert "7/7 series" in capsys.readouterr().err
