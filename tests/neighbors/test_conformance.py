"""Every estimator keeps scikit-learn's conventions, and works inside its tools."""

import numpy as np
import pytest
from sklearn import config_context
from sklearn.base import clone
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

from lbenhanced_sklearn import KNeighborsDTWClassifier, KNeighborsDTWTransformer
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.distance import pairwise_dtw
from lbenhanced_sklearn.preprocessing import SeriesScaler
from tests.estimators import ESTIMATORS


@estimator_checks.parametrize_with_checks([estimator() for estimator in ESTIMATORS])
def test_scikit_learn_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_scikit_learn_checks_of_column_names(estimator):
    estimator_checks.check_dataframe_column_names_consistency(estimator.__name__, estimator())


def test_the_transformer_names_its_output():
    estimator_checks.check_transformer_get_feature_names_out("", KNeighborsDTWTransformer())
    estimator_checks.check_get_feature_names_out_error("", KNeighborsDTWTransformer())


@pytest.fixture(scope="module")
def cbf():
    return make_cbf(45, length=32, random_state=0)


def precomputed_scores(X, y, window):
    model = KNeighborsClassifier(1, metric="precomputed")
    return cross_val_score(model, pairwise_dtw(X, window=window), y, cv=3)


def test_a_pipeline_cross_validates(cbf):
    X, y = cbf
    X = X * np.arange(1, 46)[:, None]
    pipeline = make_pipeline(SeriesScaler(), KNeighborsDTWClassifier(window=3))
    scaled = (X - X.mean(axis=1, keepdims=True)) / X.std(axis=1, keepdims=True)
    np.testing.assert_array_equal(
        cross_val_score(pipeline, X, y, cv=3), precomputed_scores(scaled, y, 3)
    )


def test_a_grid_search_on_two_processes_depends_on_the_window_alone(cbf):
    grid = {"window": [0, 0.25, None], "V": [1, 5], "lower_bound": [None, "keogh", "enhanced"]}
    search = GridSearchCV(KNeighborsDTWClassifier(), grid, cv=3, n_jobs=2).fit(*cbf)
    expected = {window: precomputed_scores(*cbf, window).mean() for window in grid["window"]}
    assert expected[0] != expected[None]
    results = search.cv_results_
    assert results["mean_test_score"] == pytest.approx(
        [expected[own["window"]] for own in results["params"]]
    )


def test_sample_weights_are_routed_to_score(cbf):
    X, y = cbf
    with config_context(enable_metadata_routing=True):
        model = KNeighborsDTWClassifier(window=0).set_score_request(sample_weight=True)
        pipeline = make_pipeline(SeriesScaler(), clone(model)).fit(X[:9], y[:9])
        is_right = pipeline.predict(X) == y
        assert not is_right.all()
        assert pipeline.score(X, y, sample_weight=is_right) == 1
