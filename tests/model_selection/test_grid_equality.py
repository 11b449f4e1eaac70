"""The classifier that learns its window scores every candidate as GridSearchCV does."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.metrics import log_loss, make_scorer
from sklearn.model_selection import (
    GridSearchCV,
    GroupKFold,
    KFold,
    LeaveOneGroupOut,
    LeaveOneOut,
    PredefinedSplit,
    ShuffleSplit,
    TimeSeriesSplit,
)

from lbenhanced_sklearn import KNeighborsDTWClassifier, KNeighborsDTWClassifierCV, _core
from lbenhanced_sklearn._utils import BOUNDS, _threads
from tests.estimators import SHAPES, answers, walks

N_CASES = 18
# Out of order, with a repeat, and with a radius beyond any series.
WINDOWS = [3, 0, None, 0.1, 1, 0.5, 3, 99]
LABELS = np.array(list("abbcacbcaabcbbacca"))
GROUPS = np.arange(N_CASES) // 5


def assert_equals_grid_search(X, y=LABELS, *, groups=None, cv=None, scoring=None, **params):
    grid = {
        "n_neighbors": params.pop("n_neighbors", [1, 4]),
        "window": params.pop("windows", WINDOWS),
    }
    model = KNeighborsDTWClassifierCV(
        grid["n_neighbors"], windows=grid["window"], cv=cv, scoring=scoring, **params
    ).fit(X, y, groups)
    plain = KNeighborsDTWClassifier(**params)
    search = GridSearchCV(
        plain, grid, cv=cv or LeaveOneOut(), scoring=scoring, refit=False, error_score="raise"
    )
    ours, theirs = model.cv_results_, search.fit(X, y, groups=groups).cv_results_

    assert ours["params"] == theirs["params"]
    splits = [key for key in theirs if key.startswith("split") and cv is not None]
    for key in ["mean_test_score", "std_test_score", *splits]:
        assert_allclose(ours[key], theirs[key], rtol=1e-12, atol=1e-15, err_msg=key)
    assert np.ptp(theirs["mean_test_score"]) > 0
    assert model.best_score_ == pytest.approx(theirs["mean_test_score"].max())
    plain.set_params(n_neighbors=model.n_neighbors_, window=model.window_)
    assert answers(model, X) == answers(plain.fit(X, y), X)


def with_ties(series):
    return [np.sign(np.round(own)) for own in series]


@pytest.mark.parametrize("shape", SHAPES)
def test_leave_one_out(shape):
    assert_equals_grid_search(walks(N_CASES, shape), windows=[2, 0, None, 0.3])


def test_leaving_out_the_longest_series_changes_what_a_fraction_means():
    X = [[0, 0, 0, 0, 1, 0, 0, 0], [0, 1, 0, 0, 0, 0, 0, 0], [0.3] * 8, [0] * 29 + [1] + [0] * 2]
    X += [[0.1] * 8]
    windows = [0, 0.05, 0.1, 0.25, 0.5]
    assert_equals_grid_search(X, [1, 1, 0, 1, 0], windows=windows, n_neighbors=[1])


@pytest.mark.parametrize("weights", ["uniform", "distance", lambda distances: np.exp(-distances)])
@pytest.mark.parametrize("shape", ["equal", "unequal channels"])
def test_ties_and_weights(shape, weights):
    X = with_ties(walks(N_CASES - 4, shape))
    cv = KFold(2, shuffle=True, random_state=0)
    assert_equals_grid_search(X + X[:4], cv=cv, weights=weights, multivariate="independent")


@pytest.mark.parametrize(
    ("cv", "groups"),
    [
        (3, None),
        (GroupKFold(2), GROUPS),
        (LeaveOneGroupOut(), GROUPS),
        (ShuffleSplit(2, test_size=7, random_state=0), None),
        (TimeSeriesSplit(2), None),
        (PredefinedSplit(GROUPS - 2 + (GROUPS == 0)), None),
        ([([9, 9, 0, 5, 17, 2, 2], [1, 9, 3, 1, 8, 12, 13, 14])], None),
    ],
)
def test_splitters(cv, groups):
    X = with_ties(walks(N_CASES, "unequal"))
    assert_equals_grid_search(X, cv=cv, groups=groups, windows=[0, 0.2, 2, None])


def mean_confidence(estimator, X, y):
    return estimator.predict_proba(X).max(axis=1).mean() + estimator.score(X, y) / len(X)


def reward_by_label(estimator, X, y):
    return sum(map(ord, estimator.predict(X))) * ord(y[0]) + len(estimator.classes_)


@pytest.mark.parametrize(
    ("scoring", "cv"),
    [
        ("accuracy", 2),
        ("balanced_accuracy", 2),
        ("f1_macro", 2),
        ("neg_log_loss", 2),
        ("roc_auc_ovr", 2),
        (mean_confidence, 2),
        (mean_confidence, None),
        (reward_by_label, None),
        (
            make_scorer(
                log_loss, greater_is_better=False, response_method="predict_proba", labels=[*"abc"]
            ),
            None,
        ),
    ],
)
def test_scorers(scoring, cv):
    assert_equals_grid_search(
        walks(N_CASES), cv=cv, scoring=scoring, weights="distance", windows=[0, 3]
    )


def test_a_binary_scorer_gets_the_positive_class():
    y = np.where(LABELS == "a", "yes", "no")
    assert_equals_grid_search(walks(N_CASES), y, cv=2, scoring="roc_auc", windows=[0, 3])


@pytest.mark.parametrize("cv", [None, KFold(3)])
@pytest.mark.parametrize("scoring", [None, reward_by_label])
def test_a_class_that_a_training_fold_lacks(cv, scoring):
    y = np.array(["A", *LABELS[1:]])
    assert_equals_grid_search(walks(N_CASES), y, cv=cv, scoring=scoring, windows=[0, 3])


@pytest.mark.parametrize(("scoring", "cv"), [(None, None), (None, 2), ("f1_micro", 2)])
def test_several_outputs(scoring, cv):
    y = np.column_stack([LABELS != "a", LABELS == "b"]).astype(int)
    assert_equals_grid_search(walks(N_CASES), y, cv=cv, scoring=scoring, windows=[0, 3])


def assert_every_percent_is_right(X, y, **params):
    """Compare with the plain classifier's own leave-one-out, which is far quicker than a grid."""
    results = KNeighborsDTWClassifierCV([1, 3], **params).fit(X, y).cv_results_
    assert list(results["param_window"]) == [percent / 100 for percent in range(101)] * 2
    length = max(own.shape[-1] for own in X)
    by_radius = np.empty((2, length + 1))
    for radius in range(length + 1):
        model = KNeighborsDTWClassifier(window=radius, weights=params.get("weights")).fit(X, y)
        by_radius[:, radius] = [model.set_params(n_neighbors=k).score(None, y) for k in (1, 3)]
    radii = -(-np.arange(101) * length // 100)
    assert_array_equal(results["mean_test_score"], by_radius[:, radii].ravel())


def crowd(kind):
    """Return more series than one block of lanes holds. Several have the greatest length."""
    rng = np.random.default_rng(0)
    lengths = rng.integers(30, 41, 70) if kind == "unequal" else np.full(70, 40)
    X = [rng.normal(size=(1 + (kind == "channels"), length)).cumsum(axis=1) for length in lengths]
    return with_ties(X) if kind == "ties" else X, rng.integers(2, size=70)


@pytest.mark.parametrize("instruction_set", _core.SUPPORTED)
@pytest.mark.parametrize("kind", ["equal", "ties", "unequal", "channels"])
def test_every_percent_on_every_instruction_set(monkeypatch, instruction_set, kind):
    monkeypatch.setattr(_core, "kernels", _core.Kernels(instruction_set))
    assert_every_percent_is_right(*crowd(kind), weights="distance" if kind == "channels" else None)


@pytest.mark.parametrize("kind", ["ties", "unequal"])
def test_bounds_and_threads_change_no_score(monkeypatch, kind):
    def scores(**params):
        model = KNeighborsDTWClassifierCV([1, 3], weights="distance", **params)
        return model.fit(*crowd(kind)).cv_results_["mean_test_score"]

    expected = scores()
    for lower_bound in [*BOUNDS, "auto", ("kim", "webb")]:
        assert_array_equal(scores(lower_bound=lower_bound, V=2), expected, err_msg=str(lower_bound))
    monkeypatch.setattr(_threads, "MIN_THREADED_CELLS", 0)
    assert_array_equal(scores(n_jobs=2, V="auto"), expected)
    one_query = [(np.arange(1, 70), [0]), (np.arange(40), np.arange(40, 70))]
    assert_array_equal(scores(n_jobs=2, cv=one_query), scores(cv=one_query))
