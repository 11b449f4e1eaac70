"""The centroids of each class, and what they predict."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal, assert_equal
from scipy.special import expit, softmax
from sklearn.calibration import CalibratedClassifierCV
from sklearn.model_selection import cross_val_score
from sklearn.multiclass import OneVsRestClassifier
from sklearn.neighbors import NearestCentroid

from lbenhanced_sklearn import KMeansDTW, KNeighborsDTWClassifier, NearestCentroidDTW
from lbenhanced_sklearn.cluster import barycenter
from lbenhanced_sklearn.datasets import make_cbf
from tests.cluster.reference import centres_of
from tests.estimators import SHAPES, walks
from tests.measures.samples import every_measure, may_keep_no_step

X, y = np.vstack(walks(30)), np.array(list("cab") * 10)


def of_class(series, label):
    return [series[index] for index in np.flatnonzero(y == label)]


def test_without_warping_it_is_scikit_learns_nearest_centroid():
    ours, theirs = NearestCentroidDTW(window=0).fit(X, y), NearestCentroid().fit(X, y)
    assert_allclose(ours.centroids_, theirs.centroids_)
    assert_array_equal(ours.predict(-X), theirs.predict(-X))


@every_measure
@pytest.mark.parametrize("shape", SHAPES)
@may_keep_no_step
def test_one_centroid_is_the_barycentre_and_the_nearest_wins(measure, shape):
    series, queries = walks(30, shape), walks(9, shape, seed=1)
    shared = {"window": 2, "metric": measure, "max_iter": 5, "tol": 1e-3}
    model = NearestCentroidDTW(**shared).fit(series, y)
    expected = [np.atleast_2d(barycenter(of_class(series, label), **shared)) for label in "abc"]
    assert_equal(centres_of(model), expected)
    nearest = measure.pairwise(queries, expected, window=2).argmin(axis=1)
    assert_array_equal(model.predict(queries), model.classes_[nearest])


@pytest.mark.parametrize("shape", SHAPES)
def test_more_centroids_are_k_means_within_each_class(shape):
    series, shared = walks(30, shape), np.random.RandomState(0)
    model = NearestCentroidDTW(3, window=2, n_init=2, random_state=0).fit(series, y)
    fits = [
        KMeansDTW(3, window=2, n_init=2, random_state=shared).fit(of_class(series, label))
        for label in "abc"
    ]
    assert_equal(centres_of(model), [centre for fit in fits for centre in centres_of(fit)])
    assert model.centroid_labels_.tolist() == list("aaabbbccc")
    assert model.n_iter_ == max(fit.n_iter_ for fit in fits)


def test_a_class_smaller_than_n_centroids_keeps_its_own_series():
    labels = np.r_[2, 0, 0, [1] * 27]
    model = NearestCentroidDTW(4, random_state=0).fit(X, labels)
    assert model.centroid_labels_.tolist() == [0, 0, 1, 1, 1, 1, 2]
    assert_array_equal(model.centroids_[[6, 0, 1]], X[:3])


def test_with_every_series_kept_it_is_one_nearest_neighbour():
    model = NearestCentroidDTW(10).fit(X, y)
    assert_array_equal(model.predict(-X), KNeighborsDTWClassifier().fit(X, y).predict(-X))


@pytest.mark.parametrize("n_centroids", [1, 2, 9])
def test_identical_series_tie_and_the_first_class_wins(n_centroids):
    model = NearestCentroidDTW(n_centroids).fit(np.full((8, 4), 0.1), list("zzzzaaaa"))
    assert (model.centroids_ == 0.1).all()
    assert model.predict(np.zeros((1, 4))).tolist() == ["a"]


def test_one_series_of_one_class():
    model = NearestCentroidDTW().fit(X[:1], ["only"])
    assert_array_equal(model.centroids_, X[:1])
    assert set(model.predict(X)) == {"only"}


@pytest.mark.parametrize("form", [list, lambda y: pd.Series(y, dtype="string"), pd.Categorical])
def test_text_labels_are_returned_unchanged(form):
    points, labels = [[0], [1], [2]], ["a", "long_name", "01"]
    assert NearestCentroidDTW().fit(points, form(labels)).predict(points).tolist() == labels


def test_a_probability_is_inverse_to_the_squared_distance_of_the_nearest_centroid():
    model = NearestCentroidDTW(2).fit([[1], [9], [-2], [2.5], [2.5], [2.5]], list("aabccc"))
    shares = 1 / np.array([1, 2, 2.5]) ** 2
    assert_allclose(model.predict_proba([[0]]), [shares / shares.sum()])


@pytest.mark.parametrize("n_classes", [1, 2, 3])
@pytest.mark.parametrize("metric", ["dtw", "msm"])
@pytest.mark.parametrize("scale", [1e-320, 1e-160, 1e-9, 1, 1e140])
def test_scores_are_finite_and_agree_with_predict_on_ties_and_near_ties(scale, metric, n_classes):
    points = np.array([[1.0], [-1], [3]])[:n_classes] * scale
    model = NearestCentroidDTW(metric=metric).fit(points, list("bac")[:n_classes])
    near = np.arange(-9, 10) * 2.0**-54
    queries = np.r_[near, 2 + 4 * near, 1, -1, 3, 1e4][:, None] * scale
    shares, scores = model.predict_proba(queries), model.decision_function(queries)
    assert np.isfinite(scores).all()
    assert_allclose(shares.sum(axis=1), 1)
    assert_allclose(np.exp(model.predict_log_proba(queries)), shares)
    if n_classes == 2:
        assert_allclose(expit(scores), shares[:, 1])
        scores = np.c_[-scores, scores]
    else:
        assert_allclose(softmax(scores, axis=1), shares)
    for values in (shares, scores):
        assert_array_equal(model.classes_[values.argmax(axis=1)], model.predict(queries))


def test_it_serves_what_needs_scores():
    series, labels = make_cbf(60, length=48, random_state=0)
    model = NearestCentroidDTW(window=0.2)
    assert cross_val_score(model, series, labels == labels[0], scoring="roc_auc").mean() > 0.9
    assert cross_val_score(model, series, labels, scoring="roc_auc_ovr").mean() > 0.9
    for wrapper in (CalibratedClassifierCV, OneVsRestClassifier):
        fitted = wrapper(model).fit(series, labels)
        assert fitted.score(series, labels) > 0.85
        assert_allclose(fitted.predict_proba(series).sum(axis=1), 1)
