"""Every estimator's every method works through scikit-learn's tools, with routing on and off."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal, assert_equal
from scipy import sparse
from sklearn import clone, config_context
from sklearn.model_selection import GridSearchCV, KFold, cross_validate
from sklearn.pipeline import make_pipeline

from lbenhanced_sklearn import KMeansDTW, NearestCentroidDTW, preprocessing
from lbenhanced_sklearn.datasets import make_cbf
from tests.estimators import ESTIMATORS, with_window
from tests.preprocessing.samples import TRANSFORMERS

X, y = make_cbf(24, length=16, random_state=0)
y = np.unique(y, return_inverse=True)[1]
FOLDS = KFold(2)
STEPS = [transformer() for transformer in TRANSFORMERS]
MODELS = [
    *(with_window(estimator, 2) for estimator in ESTIMATORS),
    KMeansDTW(2, random_state=0),
    NearestCentroidDTW(),
]
SCORED = [model for model in MODELS if hasattr(model, "score")]
METHODS = ["predict", "predict_proba", "predict_log_proba", "decision_function", "transform"]


@pytest.fixture(autouse=True, params=[False, True], ids=["plain", "routed"])
def routing(request):
    with config_context(enable_metadata_routing=request.param):
        yield request.param


def call(model, method):
    takes_y = method == "score" or method.startswith("fit_")
    result = getattr(model, method)(*((X, y) if takes_y else (X,)))
    return result.toarray() if sparse.issparse(result) else result


def scores_by_hand(model):
    return [clone(model).fit(X[a], y[a]).score(X[b], y[b]) for a, b in FOLDS.split(X)]


@pytest.mark.parametrize("model", MODELS + STEPS, ids=repr)
def test_a_pipeline_and_a_grid_search_answer_as_the_estimator_does(model):
    alone = clone(model).fit(X, y)
    # Without gaps, this step changes no value.
    pipeline = make_pipeline(preprocessing.GapInterpolator(), clone(model)).fit(X, y)
    scoring = None if hasattr(model, "score") else lambda *_: 0.0
    search = GridSearchCV(pipeline, {}, cv=FOLDS, scoring=scoring, error_score="raise").fit(X, y)
    for method in [*METHODS, "score", "fit_predict", "fit_transform"]:
        if hasattr(alone, method):
            assert_equal(call(pipeline, method), call(alone, method))
            if not method.startswith("fit_"):
                assert_equal(call(search, method), call(alone, method))
    if hasattr(alone, "get_feature_names_out"):
        assert_array_equal(pipeline.get_feature_names_out(), alone.get_feature_names_out())


@pytest.mark.parametrize("step", STEPS, ids=repr)
@pytest.mark.parametrize("model", SCORED, ids=repr)
def test_cross_validation_gives_the_scores_of_fits_by_hand(step, model):
    pipeline = make_pipeline(step, model)
    # With routing, scikit-learn 1.6.0 fails without `params`.
    scores = cross_validate(pipeline, X, y, cv=FOLDS, params={}, error_score="raise")["test_score"]
    assert scores.tolist() == scores_by_hand(pipeline)


@pytest.mark.parametrize("model", SCORED, ids=repr)
def test_sample_weights_reach_score(model, routing):
    weights, model = np.arange(24.0), clone(model)
    if routing:
        model.set_score_request(sample_weight=True)
    pipeline = make_pipeline(preprocessing.GapInterpolator(), model).fit(X, y)
    weighted = pipeline.score(-X, y, sample_weight=weights)
    assert weighted == model.score(-X, y, sample_weight=weights) != model.score(-X, y)
