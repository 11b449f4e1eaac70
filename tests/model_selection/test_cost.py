"""Choosing by counted work."""

import pickle

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_array_equal
from sklearn.base import clone
from sklearn.model_selection import GridSearchCV, RandomizedSearchCV
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import Pipeline, make_pipeline

from lbenhanced_sklearn import KNeighborsDTWClassifier, KNeighborsDTWTransformer
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE, WDTW
from lbenhanced_sklearn.model_selection import neg_search_cost, refit_fastest
from lbenhanced_sklearn.preprocessing import SeriesScaler
from tests.estimators import ESTIMATORS, with_window

X, y = make_cbf(90, length=64, random_state=0)
SCORING = {"score": "accuracy", "cost": neg_search_cost}


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_the_score_is_minus_the_counted_cost_and_repeats(estimator):
    model = with_window(estimator, 6).fit(X[:60], y[:60])
    score = neg_search_cost(model, X[60:])
    assert score == -model.search_stats(X[60:]).cost < 0
    assert score == neg_search_cost(
        clone(model).set_params(n_jobs=2).fit(X[:60], y[:60]), X[60:], y
    )


@pytest.mark.parametrize("measure", [DTW(cost="absolute"), ADTW(), WDTW(), MSM(), TWE()], ids=repr)
def test_under_every_measure_it_repeats_and_sees_the_window(measure):
    def score(**params):
        model = KNeighborsDTWClassifier(metric=measure, **params)
        return neg_search_cost(model.fit(X[:60], y[:60]), X[60:])

    assert score(window=None, n_jobs=2) == score(window=None) < score(window=1) < 0


def test_one_grid_ends_with_the_most_accurate_measure_and_the_cheapest_bound():
    grid = {"metric__penalty": [1e6, 0.5], "lower_bound": [None, "keogh", "enhanced"]}
    model = KNeighborsDTWClassifier(metric=MSM())
    search = GridSearchCV(model, grid, scoring=SCORING, refit=refit_fastest, cv=3).fit(X, y)
    results = search.cv_results_
    assert search.best_estimator_.metric_ == MSM(0.5)
    costs = -results["mean_test_cost"]
    rivals = costs[results["param_metric__penalty"] == 0.5]
    assert costs[search.best_index_] == rivals.min() < rivals.max()


def test_more_work_scores_lower():
    narrow, wide = (KNeighborsDTWClassifier(window=window).fit(X, y) for window in (1, None))
    assert (
        neg_search_cost(narrow, -X[:30]) > neg_search_cost(narrow, -X) > neg_search_cost(wide, -X)
    )


@pytest.mark.parametrize(
    "wrap",
    [
        lambda model: make_pipeline(SeriesScaler(), model),
        lambda model: make_pipeline("passthrough", SeriesScaler(), None, make_pipeline(model)),
        lambda model: make_pipeline(make_pipeline(SeriesScaler()), model),
        lambda model: GridSearchCV(make_pipeline(SeriesScaler(), model), {}, cv=2),
        lambda model: make_pipeline(SeriesScaler(), GridSearchCV(model, {}, cv=2)),
    ],
)
def test_it_sees_through_pipelines_and_searches(wrap):
    scale, model = SeriesScaler().fit_transform, KNeighborsDTWClassifier(window=6)
    expected = neg_search_cost(clone(model).fit(scale(X + 50), y), scale(-X))
    assert neg_search_cost(wrap(model).fit(X + 50, y), -X) == expected


def test_it_finds_a_search_in_the_middle_of_a_pipeline():
    pipeline = make_pipeline(KNeighborsDTWTransformer(), KNeighborsClassifier(metric="precomputed"))
    assert neg_search_cost(pipeline.fit(X, y), -X) == neg_search_cost(pipeline[0], -X)


@pytest.mark.parametrize("model", [KNeighborsClassifier(), make_pipeline(KNeighborsClassifier())])
def test_other_estimators_are_refused(model):
    with pytest.raises(TypeError, match=f"needs a DTW estimator.*got {type(model).__name__}"):
        neg_search_cost(model.fit(X, y), X)


def test_one_grid_ends_with_the_most_accurate_window_and_the_cheapest_v():
    pipeline = Pipeline([("scale", SeriesScaler()), ("knn", KNeighborsDTWClassifier())])
    grid = {"knn__window": [0, 0.2], "knn__V": [32, 1, 4]}
    search = GridSearchCV(pipeline, grid, scoring=SCORING, refit=refit_fastest, cv=3)
    results = search.fit(X, y).cv_results_
    accuracies, costs = results["mean_test_score"], -results["mean_test_cost"]
    is_wide = results["param_knn__window"] == 0.2
    assert accuracies[is_wide].min() > accuracies[~is_wide].max()
    assert len(set(costs[is_wide])) == 3
    assert search.best_params_["knn__window"] == 0.2
    assert costs[search.best_index_] == costs[is_wide].min()
    assert search.best_params_["knn__V"] == search.best_estimator_["knn"].V_

    X_test, y_test = make_cbf(30, length=64, random_state=1)
    accuracy = np.mean(search.predict(X_test) == y_test)
    parallel = clone(search).set_params(n_jobs=2).fit(X, y)
    assert_array_equal(parallel.cv_results_["mean_test_cost"], results["mean_test_cost"])
    for same in (search, parallel, pickle.loads(pickle.dumps(search))):
        assert same.refit is refit_fastest
        assert same.score(X_test, y_test) == accuracy


@pytest.mark.parametrize("scoring", [None, neg_search_cost, SCORING])
def test_a_randomised_search_with_one_metric_or_two(scoring):
    grid = {"V": [1, 5, 30], "lower_bound": ["enhanced", None]}
    model = KNeighborsDTWClassifier(window=6)
    search = RandomizedSearchCV(
        model, grid, n_iter=3, scoring=scoring, refit=refit_fastest, cv=2, random_state=0
    ).fit(X, y)
    assert search.cv_results_["rank_test_score"][search.best_index_] == 1
    assert search.score(X, y) == (neg_search_cost(search, X) if scoring is neg_search_cost else 1)


@pytest.mark.parametrize(
    ("means", "chosen"),
    [
        ({"score": [0.8, 0.9, 0.9], "cost": [-1, -9, -5]}, 2),
        ({"score": [0.1 + 0.2, 0.3, 0], "cost": [-9, -5, -1]}, 1),
        ({"score": [nan, -3, -3], "neg_search_cost": [-1, nan, -5]}, 2),
        ({"score": [0.9, 0.9, 0.9], "f1": [1, 0, 0], "cost": [-9, -5, -5]}, 1),
        ({"score": [0.9, 0.9, 0.8]}, 1),
        ({"score": [0.9, 0.9, 0.8], "misclassification_cost": [-1, -2, -3]}, 1),
    ],
)
def test_the_rule(means, chosen):
    results = {f"mean_test_{name}": values for name, values in means.items()}
    assert refit_fastest({**results, "mean_score_time": [3, 2, 1]}) == chosen


def test_a_main_metric_of_another_name_is_used_with_a_warning():
    with pytest.warns(UserWarning, match="Rename 'accuracy' to \"score\""):
        assert refit_fastest({"mean_test_accuracy": [0, 1, 1], "mean_test_cost": [0, -2, -1]}) == 2


def test_two_metrics_that_could_come_first_are_refused():
    with pytest.raises(ValueError, match=r"\['f1', 'recall'\].*\"score\""):
        refit_fastest({"mean_test_f1": [1], "mean_test_recall": [1], "mean_test_cost": [1]})
