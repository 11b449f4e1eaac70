"""The choice, the report and the errors of the classifier when it is given a `metric`."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal, assert_equal
from sklearn.base import clone
from sklearn.model_selection import GridSearchCV

from lbenhanced_sklearn import KNeighborsDTWClassifier, KNeighborsDTWClassifierCV
from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE, WDTW
from lbenhanced_sklearn.model_selection._chain_search import ChainSearch
from tests.estimators import answers, walks

X, y = np.vstack(walks(12)), np.arange(12) % 2


def fit_with_best(monkeypatch, rows, **params):
    """Fit as if just these rows of `cv_results_` had the best score."""

    def rank(scores):
        return 2 - np.isin(np.arange(len(scores)), rows)

    monkeypatch.setattr("lbenhanced_sklearn.model_selection._cross_validation.rank", rank)
    return KNeighborsDTWClassifierCV(**params).fit(X, y)


def assert_chose(model, row):
    chosen = model.cv_results_["params"][row]
    assert (model.metric_, model.n_neighbors_) == (chosen["metric"], chosen["n_neighbors"])
    assert model.window_ == KNeighborsDTWClassifier(**chosen).fit(X, y).window_
    assert model.best_score_ == model.cv_results_["mean_test_score"][row]


@pytest.mark.parametrize("name", ["adtw", "wdtw", "msm", "twe"])
def test_a_name_learns_its_parameters_with_no_window(name):
    model = KNeighborsDTWClassifierCV(metric=name).fit(X, y)
    frame = pd.DataFrame(model.cv_results_)
    assert frame["param_window"].tolist() == [None] * 100
    assert {type(own).__name__.lower() for own in frame["param_metric"]} == {name}
    assert frame["param_metric"].tolist() == [own["metric"] for own in frame["params"]]
    best = np.flatnonzero(frame["mean_test_score"] == frame["mean_test_score"].max())
    assert_chose(model, best[(len(best) - 1) // 2])


@pytest.mark.parametrize(
    ("rows", "chosen"), [([7], 7), ([7, 90], 7), ([0, 1, 99], 1), ([2, 30, 31, 80], 30)]
)
def test_it_takes_the_lower_middle_of_tied_parameters(monkeypatch, rows, chosen):
    assert_chose(fit_with_best(monkeypatch, rows, metric="twe"), chosen)


@pytest.mark.parametrize(
    ("tied", "chosen"),
    [
        ([(10, 1, 0), (20, 0, 1), (30, 1, 0)], (20, 0, 1)),
        ([(10, 0, 1), (20, 0, 1), (30, 1, 1), (40, 1, 1), (50, 1, 0)], (30, 1, 1)),
        # A measure counts once, however many of its windows come to one radius.
        ([(10, 1, 1), (10, 1, 2), (20, 1, 2), (30, 1, 1)], (20, 1, 2)),
    ],
)
def test_the_window_and_the_count_come_before_the_parameter(monkeypatch, tied, chosen):
    shape, params = (100, 2, 3), {"n_neighbors": [3, 1], "windows": [None, 3, 0.25]}
    rows = np.ravel_multi_index(np.transpose(tied), shape)
    model = fit_with_best(monkeypatch, rows, metric="msm", **params)
    assert_chose(model, np.ravel_multi_index(chosen, shape))


@pytest.mark.parametrize(
    ("rows", "chosen"), [([99, 100, 201], 99), ([150, 200, 201], 150), ([201, 202, 300], 202)]
)
def test_a_list_takes_its_earliest_item_on_a_tie(monkeypatch, rows, chosen):
    assert_chose(fit_with_best(monkeypatch, rows, metric=["msm", "dtw", "adtw"]), chosen)


@pytest.mark.parametrize("form", [list, tuple, np.array, pd.Series])
def test_a_list_is_as_good_as_its_best_item(form):
    items = ["dtw", MSM(0.1), "adtw", "twe"]
    alone = [KNeighborsDTWClassifierCV(metric=item).fit(X, y) for item in items]
    model = KNeighborsDTWClassifierCV(metric=form(items)).fit(X, y)
    for key in ("param_metric", "param_window", "mean_test_score", "std_test_score"):
        expected = np.hstack([own.cv_results_[key] for own in alone])
        assert_array_equal(model.cv_results_[key], expected, err_msg=key)
    best = max(alone, key=lambda own: own.best_score_)
    assert (model.metric_, model.window_) == (best.metric_, best.window_)


def test_the_default_lists_no_measure_in_params():
    default, given = (KNeighborsDTWClassifierCV(metric=own).fit(X, y) for own in ("dtw", DTW()))
    params = [{"n_neighbors": 1, "window": percent / 100} for percent in range(101)]
    assert default.cv_results_["params"] == params
    assert given.cv_results_["params"] == [{"metric": DTW(), **own} for own in params]
    for model in (default, given):
        assert [model.metric_, *model.cv_results_["param_metric"]] == [DTW()] * 102
    assert answers(default, X) == answers(given, X)


def test_the_fitted_measures_are_copies():
    measure = ADTW(0.5)
    model = KNeighborsDTWClassifierCV(metric=[measure], windows=[2]).fit(X, y)
    before = answers(model, -X)
    measure.set_params(penalty=100)
    assert model.cv_results_["param_metric"][0] == ADTW(0.5)
    model.cv_results_["params"][0]["metric"].set_params(penalty=100)
    assert (model.metric_, answers(model, -X)) == (ADTW(0.5), before)


def test_an_outer_search_reaches_the_parameters_of_a_measure():
    model = KNeighborsDTWClassifierCV(metric=MSM(), windows=[0, 3])
    search = GridSearchCV(model, {"metric__penalty": [0.1, 5]}, cv=2).fit(X, y)
    assert search.best_estimator_.metric_ == MSM(search.best_params_["metric__penalty"])


def test_it_clones_and_pickles_with_a_list():
    model = KNeighborsDTWClassifierCV(metric=["msm", TWE(0.1)], windows=[1, None]).fit(X, y)
    for same in (clone(model).fit(X, y), pickle.loads(pickle.dumps(model))):
        assert (same.metric, same.metric_) == (model.metric, model.metric_)
        assert_equal(same.cv_results_, model.cv_results_)
        assert answers(same, -X) == answers(model, -X)


@pytest.mark.parametrize(("cv", "end"), [(None, "12/12 queries"), (3, "3/3 folds")])
def test_one_bar_covers_all_items(capsys, cv, end):
    KNeighborsDTWClassifierCV(metric=["dtw", "twe"], cv=cv, verbose=True).fit(X, y)
    (bar,) = capsys.readouterr().err.strip().split("\n")
    assert end in bar.split("\r")[-1]


@pytest.mark.parametrize(
    ("params", "data", "message"),
    [
        ({"metric": []}, X, r"metric must be a list with at least one value to try; got \[\]"),
        ({"metric": None}, X, "metric must be one of 'dtw', 'adtw'.*got None"),
        ({"metric": ["dtw", "erp"]}, X, "metric must be one of 'dtw', 'adtw'.*got 'erp'"),
        ({"metric": ["adtw", "MSM"]}, X, "pass 'msm'"),
        ({"metric": ["dtw", np.dot]}, X, "A callable cannot serve"),
        ({"metric": MSM}, X, r"pass MSM\(\)"),
        ({"metric": {"dtw", "msm"}}, X, "one flat list"),
        ({"metric": {"msm": [1, 2]}}, X, "one flat list"),
        ({"metric": ["dtw", ["msm"]]}, X, "one flat list"),
        ({"metric": ["dtw", ADTW(-1)]}, X, "ADTW's penalty must be .*got -1"),
        ({"metric": ["dtw", WDTW(101)]}, X, "greatest steepness that serves is 100"),
        ({"metric": ["dtw", "msm"], "lower_bound": "webb"}, X, "'webb' is not proven for MSM"),
        ({"metric": "adtw", "windows": []}, X, "windows must be a list"),
        ({"metric": "adtw", "multivariate": "both"}, X, "multivariate must be"),
        ({"metric": "adtw", "n_neighbors": 12}, X, "Too few series"),
        ({"metric": "adtw"}, X[:1], "Too few series"),
        ({"metric": ["dtw", "adtw"]}, X * 1e72, "'adtw' .* too large.*1e\\+145. Rescale"),
        ({"metric": ["dtw", "msm"]}, X * 1e143, "'msm' .* too large"),
        ({"metric": ["dtw", "adtw"]}, X * 1e-152, "'adtw' .* too small.*Rescale"),
        ({"metric": "adtw"}, X * 1e-200, "'adtw' .* too small"),
        ({"metric": "msm"}, X * 1e-307, "'msm' .* too small"),
        ({"metric": "twe"}, X * 1e-304, "'twe' .* too small"),
    ],
)
def test_errors_come_before_any_search_and_leave_an_earlier_fit_whole(
    monkeypatch, params, data, message
):
    model = KNeighborsDTWClassifierCV(metric=MSM(2), windows=[1]).fit(X[:, :5], y)
    results, before = model.cv_results_, answers(model, X[:, :5])
    monkeypatch.setattr(ChainSearch, "neighbours", lambda *_: pytest.fail("A search began."))
    with pytest.raises(ValueError, match=message):
        model.set_params(**params).fit(data, y[: len(data)])
    assert model.cv_results_ is results
    assert (model.metric_, answers(model, X[:, :5])) == (MSM(2), before)


@pytest.mark.parametrize(
    ("name", "exponent"), [("adtw", -450), ("adtw", 230), ("msm", -900), ("twe", 470)]
)
def test_units_near_the_limits_change_no_score(name, exponent):
    usual, scaled = (
        KNeighborsDTWClassifierCV(metric=name).fit(own, y).cv_results_["mean_test_score"]
        for own in (X, np.ldexp(X, exponent))
    )
    assert np.ptp(usual) > 0
    assert_array_equal(scaled, usual)
