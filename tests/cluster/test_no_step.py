"""An average that kept no step says so, and one that had no step to take is silent."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.exceptions import ConvergenceWarning

from lbenhanced_sklearn import KMeansDTW, NearestCentroidDTW
from lbenhanced_sklearn.cluster import barycenter
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.measures import DTW
from tests.measures.samples import every_measure

# Under absolute costs the median is best, and the mean is worse.
SKEWED = np.array([[0.0, 0], [1, 1], [9, 9]])


@pytest.mark.parametrize("metric", ["msm", "twe", DTW(cost="absolute")])
def test_a_barycentre_that_is_its_first_centre_warns_at_the_caller(metric):
    with pytest.warns(ConvergenceWarning, match="first centre.*another init") as seen:
        assert_array_equal(barycenter(SKEWED, metric=metric), [1, 1])
    assert [warning.filename for warning in seen] == [__file__]


def test_a_step_that_only_ties_warns_too():
    with pytest.warns(ConvergenceWarning, match="no averaging step was kept"):
        assert_array_equal(barycenter([[0], [2]], metric="msm"), [0])


def test_k_means_warns_only_if_no_centre_moved():
    with pytest.warns(ConvergenceWarning, match="Every centre is its seed"):
        KMeansDTW(1, metric="msm", init=SKEWED[1:2]).fit(SKEWED)
    model = KMeansDTW(2, metric="msm", init=[[1, 1], [90, 90]]).fit([*SKEWED, [99, 99]])
    assert_array_equal(model.cluster_centers_, [[1, 1], [99, 99]])


def test_the_nearest_centroid_counts_its_classes_in_one_warning():
    with pytest.warns(ConvergenceWarning, match="2 of the 3 classes, such as 'b'") as seen:
        NearestCentroidDTW(metric="msm").fit([*SKEWED, *SKEWED, [5, 5]], list("bbbccca"))
    assert len(seen) == 1


def test_several_centroids_warn_only_if_every_class_is_stuck():
    model, pairs = NearestCentroidDTW(2, metric="msm", random_state=0), [[0], [2], [900], [902]]
    with pytest.warns(ConvergenceWarning, match="2 of the 2 classes"):
        model.fit(pairs * 2, list("aaaabbbb"))
    model.fit([*pairs, [0], [2], [900]], list("aaaabbc"))


@every_measure
@pytest.mark.parametrize("offset", [0, 0.1, 1e9 + 0.1])
def test_a_first_centre_that_is_the_mean_already_is_silent(measure, offset):
    series = np.array([[-0.1, -0.1], [0, 0], [0.1, 0.1]]) + offset
    assert_allclose(barycenter(series, metric=measure), series[1], atol=1e-15)
    KMeansDTW(1, metric=measure, init=series[1:2]).fit(series)
    NearestCentroidDTW(metric=measure).fit(series, [0, 0, 0])


@pytest.mark.parametrize("metric", ["dtw", "adtw", "wdtw"])
def test_starting_again_from_a_converged_centre_is_silent(metric):
    series, _ = make_cbf(12, length=32, random_state=0)
    centre = barycenter(series, metric=metric, tol=0, max_iter=1000)
    assert_array_equal(barycenter(series, metric=metric, init=centre), centre)
