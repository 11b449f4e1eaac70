"""What a fit keeps, what it shows, what it survives, and what its answers do not depend on."""

import signal
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from lbenhanced_sklearn import NystroemDTW, RidgeDTWClassifier, RidgeDTWRegressor, _core
from lbenhanced_sklearn.measures import ADTW, DTW, MSM
from lbenhanced_sklearn.ridge import _components
from tests.estimators import RIDGE_ESTIMATORS, in_own_process, interrupt, scores, walks

X, y = np.stack(walks(30, "channels")), np.arange(30) % 3
QUERIES = np.stack(walks(9, "channels", seed=1))
every_estimator = pytest.mark.parametrize("estimator", RIDGE_ESTIMATORS)
both_models = pytest.mark.parametrize("estimator", [RidgeDTWClassifier, RidgeDTWRegressor])


def assert_alike(first, second):
    assert_allclose(first, second, rtol=0, atol=1e-8)


@every_estimator
def test_fit_neither_changes_nor_keeps_the_callers_data(estimator):
    data, labels = X.copy(), y.copy()
    model = estimator().fit(data, labels)
    before = scores(model, data)
    assert_array_equal(data, X)
    data[:], labels[:], model.components_[:], model.component_indices_[:] = 0, 0, 0, 0
    assert_alike(scores(model, X), before)


def test_the_distances_change_only_with_a_refit():
    measure = MSM(0.1)
    model = RidgeDTWClassifier(metrics=[measure, "dtw"], window=None).fit(X, y)
    features = NystroemDTW(metric=measure).fit(X)
    before = scores(model, QUERIES), scores(features, QUERIES)
    measure.set_params(penalty=50)
    model.members_["measure"][0].set_params(penalty=50)
    model.set_params(metrics="auto", window=0)
    features.set_params(gamma=9, window=0, multivariate="independent")
    assert_alike(scores(model, QUERIES), before[0])
    assert_alike(scores(features, QUERIES), before[1])
    listed = model.members_[["view", "measure", "window"]].to_numpy().tolist()
    assert listed == [["series", MSM(0.1), None], ["series", DTW(), None]]


def test_the_default_members():
    members = RidgeDTWClassifier().fit(X, y).members_
    assert list(members) == ["view", "measure", "window", "gamma", "alpha", "error", "weight"]
    assert members.iloc[:, :3].to_numpy().tolist() == [
        ["series", ADTW(0.25, cost="absolute"), 3],
        ["derivative", ADTW(0.25, cost="absolute"), 3],
        ["series", DTW(), 0],
        ["spectrum", DTW(cost="absolute"), 0],
    ]


@both_models
@pytest.mark.parametrize("factor", [1e-300, 1e-9, -3.7, 1e140, [[1e-6], [1], [1e9]]])
def test_the_unit_of_a_channel_changes_no_score(estimator, factor):
    expected = scores(estimator().fit(X, y), QUERIES)
    with np.errstate(all="raise"):
        assert_alike(scores(estimator().fit(X * factor, y), QUERIES * factor), expected)


@pytest.mark.parametrize("factor", [1e-300, 1e307])
def test_the_unit_of_the_targets_changes_no_prediction(factor):
    expected = RidgeDTWRegressor().fit(X, y).predict(QUERIES)
    assert_alike(RidgeDTWRegressor().fit(X, y * factor).predict(QUERIES) / factor, expected)


@every_estimator
def test_a_query_is_answered_as_if_it_were_alone(estimator):
    model = estimator().fit(walks(30, "unequal channels"), y)
    queries = [*walks(6, "unequal channels", seed=1), np.full((2, 40), 1e100), np.ones((2, 1))]
    assert_alike(np.concatenate([scores(model, [own]) for own in queries]), scores(model, queries))


@every_estimator
def test_threads_and_instruction_sets_change_nothing(estimator, monkeypatch):
    series, labels = np.random.default_rng(0).normal(size=(90, 100)), np.arange(90) % 3
    expected = scores(estimator(n_components=40, n_jobs=1).fit(series, labels), -series)
    for name in _core.SUPPORTED:
        monkeypatch.setattr(_core, "kernels", _core.Kernels(name))
        model = estimator(n_components=40, n_jobs=2).fit(series, labels)
        assert_alike(scores(model, -series), expected)


@every_estimator
def test_the_seed_chooses_the_components(estimator):
    first, again, other = (
        estimator(n_components=8, random_state=seed).fit(X, y).component_indices_.tolist()
        for seed in (0, np.random.RandomState(0), 1)
    )
    assert first == again != other


@every_estimator
@pytest.mark.parametrize("n_components", [7, 1000])
def test_verbose_shows_one_bar_for_the_whole_fit(estimator, n_components, capsys):
    estimator(n_components=n_components).fit(X, y)
    assert capsys.readouterr() == ("", "")
    model = estimator(n_components=n_components, verbose=True).fit(X, y)
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert "| 30/30 series" in err.splitlines()[-1]
    scores(model, QUERIES)
    assert "| 9/9 series" in capsys.readouterr().err.splitlines()[-1]


def test_no_array_has_an_entry_for_every_series_and_component(monkeypatch):
    monkeypatch.setattr(_components, "BLOCK_ENTRIES", 20_000)
    series = np.random.default_rng(0).normal(size=(10_000, 4))
    model = RidgeDTWRegressor(n_components=200).fit(series[:9], series[:9, 0])
    tracemalloc.start()
    try:
        model.fit(series, series[:, 0]).predict(series)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 8 * 10_000 * 200 / 2


@in_own_process
def test_ctrl_c_stops_a_very_long_fit_and_leaves_the_earlier_one_whole():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    noise, labels = np.random.default_rng(0).normal(size=(100, 20_000)), np.arange(100) % 2
    for estimator, n_jobs in zip(RIDGE_ESTIMATORS, (1, 2, 1), strict=True):
        model = estimator(n_jobs=n_jobs).fit(X, y)
        before = scores(model, X)
        interrupt(model.fit, noise, labels)
        assert_alike(scores(model, X), before)
