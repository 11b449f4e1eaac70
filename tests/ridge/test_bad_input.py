"""Degenerate data gives sound scores, and a wrong argument an error that names it."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.exceptions import NotFittedError

from lbenhanced_sklearn import NystroemDTW, RidgeDTWClassifier, RidgeDTWRegressor
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.measures import ADTW
from tests.estimators import RIDGE_ESTIMATORS, scores, walks

X, y = np.vstack(walks(12)), np.arange(12) % 3
every_estimator = pytest.mark.parametrize("estimator", RIDGE_ESTIMATORS)
both_models = pytest.mark.parametrize("estimator", [RidgeDTWClassifier, RidgeDTWRegressor])

DEGENERATE = {
    "one series": X[:1],
    "two series": X[:2],
    "identical": X[[0] * 6],
    "duplicates": X[[0, 0, 1, 1, 2, 2]],
    "zeros": np.zeros((6, 12)),
    "constants": np.arange(6.0)[:, None] * np.ones(12),
    "parallel lines": np.arange(6)[:, None] + 0.1 * np.arange(12),
    "one step": X[:, :1],
    "two steps": X[:, :2],
    "lengths from 1": [row[: 1 + case] for case, row in enumerate(X)],
    "subnormal": X * 1e-320,
    "an outlier": np.vstack([X * 1e-160, np.full(12, 1e144)]),
}


def assert_refused(model, message, X_bad=X, y_bad=y, **params):
    """Check the error, and that the model still answers as it did."""
    before, good = scores(model.fit(X, y), X), model.get_params(deep=False)
    with pytest.raises(ValueError, match=message):
        model.set_params(**params).fit(X_bad, y_bad)
    assert_allclose(scores(model.set_params(**good), X), before, atol=1e-12)


@every_estimator
@pytest.mark.parametrize("kind", DEGENERATE)
@pytest.mark.parametrize("n_components", [1, 1000])
def test_degenerate_series_give_finite_scores(estimator, kind, n_components):
    series = [np.ravel(own) for own in DEGENERATE[kind]]
    model = estimator(n_components=n_components).fit(series, np.arange(len(series)) % 3)
    found = scores(model, [*series, np.full(5, -1e145), np.zeros(1), X[3]])
    assert np.abs(found).max() < 100
    if hasattr(model, "members_"):
        assert model.members_["weight"].sum() == pytest.approx(1)
        assert not model.members_.isna().any(axis=None)


@pytest.mark.parametrize("n_series", [1, 12])
def test_one_class_is_always_predicted(n_series):
    model = RidgeDTWClassifier().fit(X[:n_series], ["only"] * n_series)
    assert model.predict(-X).tolist() == ["only"] * 12
    assert_allclose(model.decision_function(-X), np.full(12, -1.0))


def test_a_class_of_one_series_can_be_predicted():
    series = np.vstack([X / 100 + y[:, None], np.full(12, 9)])
    labels = [*y, 9]
    assert RidgeDTWClassifier().fit(series, labels).predict(series).tolist() == labels


def test_identical_series_give_the_commonest_class_and_the_mean():
    series, labels = X[[0] * 5], [3, 1, 1, 1, 4]
    assert RidgeDTWClassifier().fit(series, labels).predict(X).tolist() == [1] * 12
    assert_allclose(RidgeDTWRegressor().fit(series, labels).predict(X), 2)


def test_a_constant_target_is_predicted():
    assert_allclose(RidgeDTWRegressor().fit(X, np.full(12, 0.1)).predict(-X), 0.1, rtol=1e-14)


@both_models
def test_a_channel_that_never_varied_is_ignored(estimator):
    def beside(series, other):
        return np.stack([series, other * np.ones_like(series)], axis=1)

    model = estimator().fit(beside(X, 0.1), y)
    assert_allclose(scores(model, beside(-X, X)), scores(estimator().fit(X, y), -X), atol=1e-8)


@pytest.mark.parametrize("fill", [-9999, 1e20, 1e145])
def test_a_fill_value_in_one_series_does_not_set_the_scale(fill):
    (series, labels), test = (make_cbf(60, random_state=seed) for seed in (0, 1))
    clean = RidgeDTWClassifier().fit(series, labels).decision_function(test[0])
    series[0, 5] = fill
    model = RidgeDTWClassifier().fit(series, labels)
    assert_allclose(model.decision_function(test[0]), clean, atol=0.25)


def test_class_weights_may_name_digits_as_text_and_a_class_that_is_absent():
    expected = RidgeDTWClassifier(class_weight={0: 5}).fit(X, y).decision_function(-X)
    model = RidgeDTWClassifier(class_weight={"0": 5, "1": 1, "2": 1, "3": 9}).fit(X, y.astype(str))
    assert_allclose(model.decision_function(-X), expected, atol=1e-12)


def test_a_class_of_no_weight_is_left_out():
    model = RidgeDTWClassifier(class_weight={1: 0}).fit(X, y)
    assert_array_equal(model.component_indices_, np.flatnonzero(y != 1))
    assert_allclose(model.decision_function(X)[:, 1], -1)


@pytest.mark.parametrize("alphas", [1e-300, 1e145, np.array([1e-300, 1]), pd.Series([2, 3])])
@pytest.mark.parametrize("weight", [1e-300, 1, 1e145])
def test_extreme_penalties_and_weights_give_finite_scores(alphas, weight):
    model = RidgeDTWClassifier(alphas=alphas, class_weight={0: weight}).fit(
        X[[*range(12), 0]], [*y, 1]
    )
    assert np.isfinite(model.decision_function(-X)).all()


@pytest.mark.parametrize("gamma", [0, 1e-300, 1e145])
def test_extreme_gammas_give_finite_features(gamma):
    assert np.isfinite(NystroemDTW(gamma=gamma).fit(X * 1e-160).transform(X * 1e140)).all()


@every_estimator
@pytest.mark.parametrize(
    ("name", "value"),
    [("n_components", 0), ("n_components", 2.5), ("window", -1), ("n_jobs", 0), ("verbose", "yes")],
)
def test_shared_parameters(estimator, name, value):
    assert_refused(estimator(), name, **{name: value})


@both_models
@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"metrics": []}, "metrics is empty"),
        ({"metrics": ["dtw", "lcss"]}, "got 'lcss'"),
        ({"metrics": None}, 'metrics must be "auto"'),
        ({"metrics": "Auto"}, 'metrics must be "auto"'),
        ({"metrics": [ADTW(-1)]}, "ADTW's penalty"),
        ({"alphas": [1, -1]}, "alphas must be a number from 0.*got -1"),
        ({"alphas": np.nan}, "alphas must be a number from 0"),
        ({"alphas": "auto"}, "alphas must be a number from 0"),
        ({"alphas": [0, 1]}, "alphas must be above 0"),
        ({"alphas": []}, "alphas must be a number, or a list"),
        ({"alphas": [[1, 2]]}, "alphas must be a number, or a list"),
        ({"alphas": np.ma.array([1, 2], mask=[0, 1])}, "alphas must be a number, or a list"),
    ],
)
def test_parameters_of_the_models(estimator, params, message):
    assert_refused(estimator(), message, **params)


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"gamma": -1}, "gamma must be"),
        ({"gamma": np.inf}, "gamma must be"),
        ({"metric": "lcss"}, "metric must be"),
        ({"multivariate": "both"}, "multivariate must be"),
    ],
)
def test_parameters_of_the_features(params, message):
    assert_refused(NystroemDTW(), message, **params)


@pytest.mark.parametrize(
    ("class_weight", "message"),
    [
        ("even", "class_weight must be"),
        ([1, 2, 3], "class_weight must be"),
        ({0: -1}, r"class_weight\[0\] must be"),
        ({0: np.nan}, r"class_weight\[0\] must be"),
        ({"0": 2}, "the key '0', which is no class"),
        (dict.fromkeys(range(3), 0), "every class a weight of 0"),
    ],
)
def test_class_weights(class_weight, message):
    assert_refused(RidgeDTWClassifier(), message, class_weight=class_weight)


@both_models
@pytest.mark.parametrize(
    ("targets", "message"),
    [
        (np.where(y == 1, np.nan, y), "y contains NaN"),
        (np.ma.masked_equal(y, 1), "missing values"),
        (y[:5], "X has 12 series and y has 5"),
        (None, "requires y"),
    ],
)
def test_targets(estimator, targets, message):
    assert_refused(estimator(), message, y_bad=targets)


def test_each_model_refuses_what_the_other_takes():
    assert_refused(RidgeDTWClassifier(), "continuous", y_bad=X[:, 0])
    assert_refused(RidgeDTWClassifier(), "MultiOutputClassifier", y_bad=np.column_stack([y, y]))
    assert_refused(RidgeDTWRegressor(), "use RidgeDTWClassifier", y_bad=list("abc") * 4)


@every_estimator
def test_series(estimator):
    assert_refused(estimator(), "Series 0 of X", X_bad=np.where(np.eye(12), np.nan, X))
    with pytest.raises(ValueError, match=r"X has 2 channel.* fitted on 1"):
        scores(estimator().fit(X, y), np.zeros((1, 2, 12)))


@every_estimator
def test_too_many_components_are_refused_at_once(estimator):
    many = np.zeros((20_001, 2)), np.arange(20_001) % 2
    assert_refused(estimator(), "the limit is 20,000", *many, n_components=10**9)


@pytest.mark.parametrize("attribute", ["members_", "components_"])
def test_an_unfitted_model_has_no_attributes(attribute):
    with pytest.raises(NotFittedError):
        getattr(RidgeDTWClassifier(), attribute)
