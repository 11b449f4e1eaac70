"""Under every measure, each candidate scores what it does in GridSearchCV."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.metrics import get_scorer
from sklearn.model_selection import GridSearchCV, KFold, LeaveOneOut, ParameterGrid

from lbenhanced_sklearn import KNeighborsDTWClassifier, KNeighborsDTWClassifierCV, _core
from lbenhanced_sklearn._utils import _threads
from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE, WDTW
from tests.estimators import SHAPES, answers, walks

NAMES = ["adtw", "wdtw", "msm", "twe"]
LABELS = np.array(list("abbcacbcaabcbbacca"))


def confidence(estimator, X, y):
    """A mean over cases which, under distance weights, moves with every neighbour's distance."""
    return float(np.mean(estimator.predict_proba(X) @ (1 + np.arange(len(estimator.classes_)))))


def assert_equals_grid_search(X, y, metric, *, cv, every=1, scoring=confidence, **params):
    """Compare one in `every` candidates."""
    ours = {name: params.pop(name) for name in ("n_neighbors", "windows") if name in params}
    model = KNeighborsDTWClassifierCV(metric=metric, cv=cv, scoring=scoring, **ours, **params)
    results = model.fit(X, y).cv_results_
    grid = [{name: [value] for name, value in own.items()} for own in results["params"][::every]]
    plain = KNeighborsDTWClassifier(**params)
    search = GridSearchCV(
        plain, grid, cv=cv or LeaveOneOut(), scoring=scoring, refit=False, error_score="raise"
    )
    expected = search.fit(X, y).cv_results_
    for key in (key for key in results if key.endswith("_score") and key != "rank_test_score"):
        assert_allclose(results[key][::every], expected[key], rtol=1e-12, atol=1e-14, err_msg=key)
    assert np.ptp(expected["mean_test_score"]) > 0
    plain.set_params(metric=model.metric_, n_neighbors=model.n_neighbors_, window=model.window_)
    assert answers(model, X) == answers(plain.fit(X, y), X)


def assert_pooled_scores_are_right(X, y, scoring, *, weights="uniform", every=1, **params):
    """Compare with the plain classifier's own leave-one-out, which is far quicker than a grid."""
    shared = {"weights": weights, "multivariate": params.pop("multivariate", "dependent")}
    model = KNeighborsDTWClassifierCV(cv="pooled", scoring=scoring, **shared, **params)
    results = model.fit(X, y).cv_results_
    expected = [
        get_scorer(scoring)(KNeighborsDTWClassifier(**shared, **own).fit(X, y), None, y)
        for own in results["params"][::every]
    ]
    assert np.ptp(expected) > 0
    assert_allclose(results["mean_test_score"][::every], expected, rtol=1e-13)


def crowd(kind):
    """Return more series than one block of lanes, or one tile, holds."""
    rng = np.random.default_rng(0)
    lengths = rng.integers(14, 21, 40) if kind == "unequal" else np.full(40, 20)
    X = [rng.normal(size=(1 + (kind == "channels"), length)).cumsum(axis=1) for length in lengths]
    return [np.sign(np.round(own)) for own in X] if kind == "ties" else X, rng.integers(3, size=40)


@pytest.mark.parametrize("name", NAMES)
def test_leave_one_out(name):
    X = walks(9)
    assert_equals_grid_search(
        X, LABELS[:9], name, cv=None, every=7, n_neighbors=3, weights="distance"
    )


@pytest.mark.parametrize(("name", "shape"), list(zip(NAMES, SHAPES, strict=True)))
def test_folds_and_accuracy(name, shape):
    assert_equals_grid_search(walks(18, shape), LABELS, name, cv=2, scoring=None)


@pytest.mark.parametrize("name", NAMES)
def test_given_windows_and_several_counts(name):
    assert_equals_grid_search(
        walks(18, "unequal channels"),
        LABELS,
        name,
        cv=KFold(2, shuffle=True, random_state=0),
        every=11,
        windows=[2, None, 0, 0.3],
        n_neighbors=[4, 1],
        weights="distance",
    )


@pytest.mark.parametrize(
    "measure",
    [DTW(cost="absolute"), ADTW(0.3), WDTW(0.2, cost="absolute"), MSM(0.2), TWE(cost="squared")],
    ids=repr,
)
def test_a_measure_learns_its_window(measure):
    assert_pooled_scores_are_right(
        *crowd("unequal"), confidence, every=3, metric=measure, n_neighbors=3, weights="distance"
    )


def test_the_items_of_a_list_share_their_splits():
    def splits():
        yield from KFold(2, shuffle=True, random_state=0).split(LABELS)

    X, metric = walks(18, "channels"), ["msm", "dtw", TWE(0.1, 0.2), "adtw"]
    options = {"n_neighbors": 3, "weights": "distance"}
    assert_equals_grid_search(X, LABELS, metric, cv=list(splits()), every=9, **options)
    once, again = (
        KNeighborsDTWClassifierCV(metric=metric, cv=cv).fit(X, LABELS).cv_results_
        for cv in (splits(), list(splits()))
    )
    assert_array_equal(once["mean_test_score"], again["mean_test_score"])


@pytest.mark.parametrize("metric", ["adtw", "wdtw", ["twe", MSM(0.1)]])
def test_leaving_out_the_longest_series_changes_what_a_fraction_means(metric):
    X = [*walks(6), np.random.default_rng(1).normal(size=(1, 13))]
    options = {"windows": [0.08, 0, 0.25], "n_neighbors": 3, "weights": "distance"}
    assert_equals_grid_search(X, np.arange(7) % 2, metric, cv=None, every=17, **options)


def test_the_candidates_are_in_the_order_of_a_grid_search():
    counts, windows = [3, 1], [2, None, 0]
    model = KNeighborsDTWClassifierCV(counts, windows=windows, metric=["msm", "dtw"], cv=2)
    results = model.fit(walks(18), LABELS).cv_results_
    measures = list(results["param_metric"][::6])
    assert len(measures) == 101
    grid = {"metric": measures, "n_neighbors": counts, "window": windows}
    assert results["params"] == list(ParameterGrid(grid))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("kind", ["equal", "ties", "unequal", "channels"])
def test_every_candidate_when_pooled(kind, name):
    X, y = crowd(kind)
    assert_pooled_scores_are_right(X, y, confidence, metric=name)
    assert_pooled_scores_are_right(
        X, y, confidence, metric=name, n_neighbors=4, weights="distance", multivariate="independent"
    )


def test_a_metric_of_many_cases():
    assert_pooled_scores_are_right(*crowd("equal"), "f1_macro", metric="msm", every=5)


@pytest.mark.parametrize("kind", ["ties", "unequal"])
def test_bounds_threads_and_instruction_sets_change_no_score(monkeypatch, kind):
    def scores(**params):
        model = KNeighborsDTWClassifierCV(
            3, metric=NAMES, weights="distance", cv="pooled", scoring=confidence, **params
        )
        return model.fit(*crowd(kind)).cv_results_["mean_test_score"]

    expected = scores()
    for lower_bound in (None, "keogh", "auto"):
        assert_array_equal(scores(lower_bound=lower_bound, V=2), expected, err_msg=str(lower_bound))
    monkeypatch.setattr(_threads, "MIN_THREADED_CELLS", 0)
    for instruction_set in _core.SUPPORTED:
        monkeypatch.setattr(_core, "kernels", _core.Kernels(instruction_set))
        assert_array_equal(scores(n_jobs=2), expected, err_msg=instruction_set)
