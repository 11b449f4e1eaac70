"""The features and the scores equal a plain computation of what the docs say."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.linear_model import Ridge

from lbenhanced_sklearn import NystroemDTW, RidgeDTWClassifier, RidgeDTWRegressor
from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE, WDTW
from lbenhanced_sklearn.ridge import _components, _members
from lbenhanced_sklearn.ridge._regression import Regression
from tests.estimators import SHAPES, walks
from tests.ridge import reference

every_shape = pytest.mark.parametrize("shape", SHAPES)
all_or_some = pytest.mark.parametrize("n_components", [1000, 11])


def rises(series):
    return np.array([own[0, -1] - own[0, 0] for own in series])


def thirds(series):
    return np.argsort(np.argsort(rises(series))) * 3 // len(series)


def assert_members(model, members):
    weights, scores = reference.ensemble(members)
    found = model.members_
    assert_allclose(found[["error", "gamma", "alpha"]], [own[:3] for own in members], rtol=1e-6)
    assert_allclose(found["weight"], weights, rtol=1e-5)
    return scores


@every_shape
@all_or_some
@pytest.mark.parametrize("measure", [DTW(), ADTW(0.5, cost="absolute"), MSM(), TWE(), WDTW()])
@pytest.mark.parametrize("multivariate", ["dependent", "independent"])
def test_features(shape, n_components, measure, multivariate):
    X, queries = walks(30, shape), walks(7, shape, seed=1)
    options = {"window": 2, "multivariate": multivariate}
    model = NystroemDTW(n_components, metric=measure, gamma=2, **options)
    known = model.fit_transform(X)
    indices = model.component_indices_
    assert indices.tolist() == sorted(set(indices))
    assert len(indices) == min(n_components, 30)
    expected, new, scale = reference.features(measure, X, queries, indices, 2, **options)
    assert (model.scale_, model.window_, model.metric_) == (scale, 2, measure)
    assert_allclose(known, expected, atol=1e-9)
    assert_allclose(model.transform(X), expected, atol=1e-9)
    assert_allclose(model.transform(queries), new, atol=1e-9)


def test_a_kernel_with_negative_eigenvalues_gives_their_magnitudes():
    X = np.random.default_rng(0).normal(size=(60, 4))
    model = NystroemDTW(gamma=0.1)
    features = model.fit_transform(X)
    values = np.linalg.eigvalsh(np.exp(-0.1 * DTW().pairwise(X) / model.scale_))
    assert values[0] < -1e-3
    assert_allclose(np.linalg.eigvalsh(features @ features.T), np.sort(np.abs(values)), atol=1e-9)


def test_duplicates_keep_the_width_and_add_no_noise():
    X, queries = walks(8), walks(3, seed=1)
    once, twice = (
        NystroemDTW().fit(X).transform(queries),
        NystroemDTW().fit(X * 2).transform(queries),
    )
    assert_allclose(twice, np.hstack([once, once]) / np.sqrt(2), atol=1e-9)


@every_shape
@all_or_some
def test_the_default_classifier(shape, n_components):
    X, queries = walks(36, shape), walks(7, shape, seed=1)
    y = thirds(X)
    model = RidgeDTWClassifier(window=2, n_components=n_components).fit(X, y)
    targets, indices = 2.0 * np.eye(3)[y] - 1, model.component_indices_
    members = [reference.member(*own, targets, indices) for own in reference.auto(X, queries, 2)]
    scores = assert_members(model, members)
    assert_allclose(model.decision_function(queries), scores, atol=1e-6)
    assert_array_equal(model.predict(queries), scores.argmax(axis=1))


@all_or_some
@pytest.mark.parametrize("class_weight", [None, "balanced", {"up": 7, "down": 0.5}])
def test_two_classes_with_weights_under_listed_measures(n_components, class_weight):
    X, queries = walks(36, "unequal"), walks(7, "unequal", seed=1)
    is_up = thirds(X) == 2
    model = RidgeDTWClassifier(
        metrics=["msm", ADTW(0.5)], window=3, n_components=n_components, class_weight=class_weight
    ).fit(X, np.where(is_up, "up", "down"))
    of_classes = {type(None): (1, 1), str: (1.5, 0.75), dict: (7, 0.5)}[type(class_weight)]
    data = X, queries, 2.0 * is_up - 1, model.component_indices_, np.where(is_up, *of_classes)
    scores = assert_members(model, [reference.member(own, 3, *data) for own in (MSM(), ADTW(0.5))])
    assert_allclose(model.decision_function(queries), scores[:, 0], atol=1e-6)
    assert_array_equal(model.predict(queries), np.where(scores[:, 0] > 0, "up", "down"))


@all_or_some
def test_the_regressor_standardises_each_output(n_components):
    X, queries = walks(36, "channels"), walks(7, "channels", seed=1)
    y = np.column_stack([1e6 * rises(X) + 1e7, [own.std() / 1e3 for own in X]])
    model = RidgeDTWRegressor(window=1, n_components=n_components).fit(X, y)
    targets, indices = (y - y.mean(axis=0)) / y.std(axis=0), model.component_indices_
    members = [reference.member(*own, targets, indices) for own in reference.auto(X, queries, 1)]
    expected = y.mean(axis=0) + y.std(axis=0) * assert_members(model, members)
    assert_allclose(model.predict(queries), expected, rtol=1e-6)


def test_the_error_is_that_of_really_leaving_each_row_of_the_first_block_out():
    rng = np.random.default_rng(0)
    features, targets, weights = rng.normal(size=(20, 6)), rng.normal(size=(20, 2)), rng.random(20)
    regression = Regression(features[:8], targets[:8], weights[:8])
    for rows in (slice(8, 19), slice(19, 20)):
        regression.add(features[rows], targets[rows], weights[rows])
    solution = regression.solve(np.array([0.3]))
    squares = []
    for row in range(8):
        rest = np.arange(20) != row
        ridge = Ridge(0.3).fit(features[rest], targets[rest], weights[rest])
        squares.append(np.mean((ridge.predict(features[[row]]) - targets[row]) ** 2))
    assert solution.error == pytest.approx(np.average(squares, weights=weights[:8]), rel=1e-9)
    ridge = Ridge(0.3).fit(features, targets, weights)
    assert_allclose(solution.coefficients, ridge.coef_.T)
    assert_allclose(solution.intercepts, ridge.intercept_)


def test_every_series_counts_when_they_come_in_blocks(monkeypatch):
    monkeypatch.setattr(_components, "BLOCK_ENTRIES", 6 * 20)
    monkeypatch.setattr(_members, "GAMMA_SAMPLE", 10)
    X, queries = walks(61, "unequal"), walks(45, "unequal", seed=1)
    y = rises(X)
    model = RidgeDTWRegressor(metrics="dtw", window=2, n_components=6).fit(X, y)
    (member,) = model._members
    data = DTW(), X, queries, model.component_indices_
    # The member's scale is from the first block, and the reference's from all the series.
    *_, scale = reference.features(*data, 1, window=2)
    known, new, _ = reference.features(*data, member.gamma * scale / member.scale, window=2)
    assert_allclose(model.predict(queries), Ridge(member.alpha).fit(known, y).predict(new))


def test_the_features_are_the_same_in_blocks(monkeypatch):
    X = walks(61)
    expected = NystroemDTW(6).fit_transform(X)
    monkeypatch.setattr(_components, "BLOCK_ENTRIES", 6 * 20)
    assert_allclose(NystroemDTW(6).fit_transform(X), expected, atol=1e-12)


def test_a_member_of_negligible_weight_is_not_measured_again(monkeypatch):
    phases = np.linspace(0, 6, 40)
    X = np.sin(np.arange(32) * np.pi / 4 + phases[:, None])
    model = RidgeDTWRegressor().fit(X, phases)
    weights = model.members_.set_index("view")["weight"]
    assert weights["spectrum"] == 0
    calls, measure = [], _members.distance_matrix
    monkeypatch.setattr(_members, "distance_matrix", lambda *own: calls.append(1) or measure(*own))
    assert model.score(X, phases) > 0.99
    assert len(calls) == np.count_nonzero(weights)
