"""The estimators under each measure, against the measure's own matrix."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.neighbors import KNeighborsClassifier, KNeighborsRegressor
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import parametrize_with_checks

from lbenhanced_sklearn import (
    KNeighborsDTWClassifier,
    KNeighborsDTWRegressor,
    KNeighborsDTWTransformer,
    NearestNeighborsDTW,
)
from lbenhanced_sklearn._search import _auto
from lbenhanced_sklearn._utils import BOUNDS
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE, WDTW
from lbenhanced_sklearn.preprocessing import SeriesScaler
from tests.estimators import ESTIMATORS, SHAPES, answers, walks, with_window
from tests.measures.samples import WITH_EVERY_BOUND, WITH_FEW_BOUNDS, every_measure

LABELS = np.arange(30) % 3


def assert_nearest(found, matrix):
    distances, indices = found
    expected = np.argsort(matrix, axis=1, kind="stable")[:, : indices.shape[1]]
    assert_array_equal(indices, expected)
    assert_array_equal(distances, np.take_along_axis(matrix, expected, axis=1))


@parametrize_with_checks(
    [
        KNeighborsDTWClassifier(metric=ADTW(0.5)),
        KNeighborsDTWRegressor(metric=TWE()),
        NearestNeighborsDTW(metric=WDTW(cost="absolute")),
        KNeighborsDTWTransformer(metric="msm"),
    ]
)
def test_scikit_learn_checks(estimator, check):
    check(estimator)


@every_measure
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("multivariate", ["dependent", "independent"])
def test_every_estimator_finds_the_nearest_in_the_matrix(measure, shape, multivariate):
    X, queries = walks(30, shape), walks(7, shape, seed=1)
    matrix = measure.pairwise(queries, X, window=2, multivariate=multivariate)
    for estimator in ESTIMATORS:
        model = with_window(estimator, 2, metric=measure, multivariate=multivariate)
        assert_nearest(model.fit(X, LABELS).kneighbors(queries, 4), matrix)
        assert model.metric_ == measure


@every_measure
def test_votes_and_means_weigh_by_the_measures_distance(measure):
    X, queries = walks(30), walks(7, seed=1)
    for ours, theirs, method in (
        (KNeighborsDTWClassifier, KNeighborsClassifier, "predict_proba"),
        (KNeighborsDTWRegressor, KNeighborsRegressor, "predict"),
    ):
        model = ours(5, metric=measure, weights="distance").fit(X, LABELS)
        twin = theirs(5, metric="precomputed", weights="distance").fit(measure.pairwise(X), LABELS)
        expected = getattr(twin, method)(measure.pairwise(queries, X))
        assert_allclose(getattr(model, method)(queries), expected)


def test_distances_too_small_to_invert_still_weigh():
    X = np.array([[1.0], [3.0], [0.0]]) * 2.0**-1070
    model = KNeighborsDTWClassifier(2, metric=MSM(), weights="distance").fit(X[:2], ["a", "b"])
    assert_allclose(model.predict_proba(X), [[1, 0], [0, 1], [0.75, 0.25]])


@every_measure
def test_a_radius_and_a_graph_are_in_the_measures_units(measure):
    X, queries = walks(30, "unequal"), walks(7, "unequal", seed=1)
    matrix = measure.pairwise(queries, X)
    search = NearestNeighborsDTW(metric=measure).fit(X)
    for radius in np.sort(matrix, axis=None)[10::40]:
        for own in (radius, np.nextafter(radius, 0)):
            graph = search.radius_neighbors_graph(queries, own, mode="distance")
            assert_array_equal(graph.toarray(), np.where(matrix <= own, matrix, 0))
    graph = KNeighborsDTWTransformer(n_neighbors=2, metric=measure).fit(X).transform(queries)
    assert_nearest((graph.data.reshape(7, 3), graph.indices.reshape(7, 3)), matrix)


@every_measure
def test_no_bound_and_no_threads_change_an_answer(eager_threads, measure):
    X, queries = walks(70), walks(9, seed=1)
    matrix, own = measure.pairwise(queries, X, window=3), measure.pairwise(X, window=3)
    np.fill_diagonal(own, np.inf)
    named = BOUNDS if measure in WITH_EVERY_BOUND else ["none", "keogh", "enhanced"]
    for bound in (*named, None, ("keogh", "enhanced"), "auto"):
        model = NearestNeighborsDTW(3, window=3, metric=measure, lower_bound=bound, n_jobs=3).fit(X)
        assert_nearest(model.kneighbors(queries), matrix)
        assert_nearest(model.kneighbors(queries[:1]), matrix[:1])
        assert_nearest(model.kneighbors(), own)


@pytest.mark.parametrize("measure", WITH_FEW_BOUNDS, ids=repr)
def test_auto_tries_only_proven_bounds(monkeypatch, measure):
    class Recorder(_auto.Searcher):
        def __init__(self, series, settings):
            tried.update(settings.bounds)
            super().__init__(series, settings)

    tried = set()
    monkeypatch.setattr(_auto, "Searcher", Recorder)
    model = NearestNeighborsDTW(metric=measure, lower_bound="auto", V="auto").fit(walks(30))
    assert tried == {"keogh", "enhanced"}
    assert model.lower_bound_ in tried


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_changing_a_measure_after_fit_changes_nothing(estimator):
    X, queries, measure = walks(30), walks(7, seed=1), ADTW(0.01)
    model = with_window(estimator, 4, metric=measure).fit(X, LABELS)
    before = answers(model, queries)
    assert model.metric is measure

    model.set_params(metric__penalty=50)
    assert (measure, model.metric_) == (ADTW(50), ADTW(0.01))
    model.metric_.set_params(cost="absolute")
    assert answers(model, queries) == before
    assert answers(pickle.loads(pickle.dumps(model)), queries) == before
    assert answers(model.fit(X, LABELS), queries) != before


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_the_default_is_squared_dtw_and_a_clone_has_its_own_measure(estimator):
    model = estimator().fit(walks(30), LABELS)
    assert (model.metric, model.metric_) == ("dtw", DTW())
    twin = clone(model.set_params(metric=TWE(), metric__stiffness=0.5))
    assert twin.get_params()["metric__stiffness"] == 0.5
    assert twin.metric == model.metric
    assert twin.metric is not model.metric


def test_a_grid_reaches_the_parameters_of_each_measure():
    X, y = make_cbf(30, length=24, random_state=0)
    grid = {"metric": [ADTW(), MSM()], "metric__penalty": [0, 0.5, 100]}
    search = GridSearchCV(KNeighborsDTWClassifier(), grid, cv=3).fit(X, y)
    twin = KNeighborsClassifier(1, metric="precomputed")
    expected = [
        cross_val_score(twin, kind(penalty).pairwise(X), y, cv=3).mean()
        for kind in (ADTW, MSM)
        for penalty in grid["metric__penalty"]
    ]
    assert len(set(expected)) > 2
    assert_allclose(search.cv_results_["mean_test_score"], expected)
    assert search.best_estimator_.metric_.penalty == search.best_params_["metric__penalty"]
    assert grid["metric"] == [ADTW(), MSM()]


def test_a_grid_over_the_parameters_of_a_name_shows_the_way():
    pipeline = make_pipeline(SeriesScaler(), KNeighborsDTWClassifier(metric="adtw"))
    search = GridSearchCV(pipeline, {"kneighborsdtwclassifier__metric__penalty": [1, 2]})
    with pytest.raises(ValueError, match=r"metric='adtw' is not a measure.*metric=ADTW\(\)"):
        search.fit(walks(30), LABELS)
