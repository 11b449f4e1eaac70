"""What a fit keeps, what it shows, and what it survives."""

import cProfile
import pstats
import signal

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import KMeansDTW, NearestCentroidDTW
from lbenhanced_sklearn.cluster import barycenter, silhouette_score
from lbenhanced_sklearn.measures import MSM
from tests.cluster.reference import state_of
from tests.estimators import CENTRE_ESTIMATORS, answers, in_own_process, interrupt, walks

X, y = np.vstack(walks(30)), np.arange(30) % 3
every_estimator = pytest.mark.parametrize("estimator", CENTRE_ESTIMATORS)


@every_estimator
@pytest.mark.parametrize("count", [1, 3, 30])
def test_fit_neither_changes_nor_keeps_the_callers_data(estimator, count):
    data, labels = X.copy(), y.copy()
    model = estimator(count, random_state=0).fit(data, labels)
    before = state_of(model), answers(model, data)
    assert_array_equal(data, X)
    data[:], labels[:] = 0, 0
    model.predict(X)[:] = 9
    (model.cluster_centers_ if estimator is KMeansDTW else model.centroids_)[:] = 0
    assert (state_of(model), answers(model, X)) == before


def test_init_is_neither_changed_nor_kept():
    init = X[:3].copy()
    KMeansDTW(3, init=init).fit(X)
    assert_array_equal(init, X[:3])
    model = KMeansDTW(3, init=init).fit(X[:3])
    init[:] = 0
    assert_array_equal(model.cluster_centers_, X[:3])


@every_estimator
def test_the_distance_changes_only_with_a_refit(estimator):
    measure = MSM(0.1)
    model = estimator(2, window=0.25, metric=measure, random_state=0).fit(X, y)
    before = answers(model, -X), model.score(-X, y)
    measure.set_params(penalty=50)
    assert (answers(model, -X), model.score(-X, y)) == before
    model.set_params(metric="dtw", window=0, lower_bound="kim")
    assert (answers(model, -X), model.score(-X, y)) == before
    assert (model.metric_, model.window_) == (MSM(0.1), 3)
    fresh = estimator(2, window=0, random_state=0).fit(X, y)
    assert state_of(model.fit(X, y)) == state_of(fresh)


@every_estimator
def test_a_refit_forgets_the_earlier_data(estimator):
    model = estimator(2, random_state=0).fit(walks(9, "unequal channels"), np.arange(9) % 2 + 5)
    assert state_of(model.fit(X, y)) == state_of(estimator(2, random_state=0).fit(X, y))


def test_verbose_ends_full_with_the_inertia(capsys):
    quiet = KMeansDTW(3, random_state=0).fit(X)
    assert capsys.readouterr() == ("", "")
    model = KMeansDTW(3, random_state=0, verbose=True).fit(X)
    out, err = capsys.readouterr()
    assert not out
    assert "| 100/100 steps" in err.splitlines()[-1]
    assert f"inertia {model.inertia_:.6g}]" in err.splitlines()[-1]
    assert state_of(model) == state_of(quiet)


def test_after_several_runs_verbose_shows_the_inertia_of_the_one_that_is_kept(capsys):
    for seed in range(4):
        model = KMeansDTW(5, n_init=3, random_state=seed, verbose=True).fit(X)
        assert f"inertia {model.inertia_:.6g}]" in capsys.readouterr().err.splitlines()[-1]


@pytest.mark.parametrize(("n_centroids", "n_steps"), [(1, 21), (3, 42), (10, 42)])
def test_the_classifiers_bar_ends_full(capsys, n_centroids, n_steps):
    NearestCentroidDTW(n_centroids, n_init=2, max_iter=7, verbose=True).fit(X, y)
    assert f"| {n_steps}/{n_steps} steps" in capsys.readouterr().err.splitlines()[-1]


@in_own_process
def test_ctrl_c_stops_a_very_long_fit_and_leaves_the_earlier_one_whole():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # One pass over these has 1.6e11 cells, and no bound prunes noise.
    noise, labels = np.random.default_rng(0).normal(size=(400, 20_000)), np.arange(400) % 2
    for estimator, n_jobs in zip(CENTRE_ESTIMATORS, (2, 1), strict=True):
        model = estimator(2, n_jobs=n_jobs, verbose=n_jobs == 1).fit(X, y)
        before = state_of(model), answers(model, X)
        interrupt(model.fit, noise, labels)
        assert (state_of(model), answers(model, X)) == before
    # With a first centre, the work starts with the paths.
    interrupt(barycenter, noise, init=noise[0, :2_000], n_jobs=2)
    interrupt(silhouette_score, noise, labels)


@pytest.mark.parametrize(
    "job",
    [
        lambda X, y: KMeansDTW(3, max_iter=2, random_state=0).fit(X).transform(X),
        lambda X, y: NearestCentroidDTW(max_iter=2).fit(X, y).predict(X),
        lambda X, y: NearestCentroidDTW(2, max_iter=2, random_state=0).fit(X, y),
        lambda X, y: barycenter(X, weights=y + 1, max_iter=2),
    ],
    ids=["k-means", "one centroid", "two centroids", "barycenter"],
)
def test_python_makes_no_call_for_each_series(job):
    def count_calls(n_series):
        padded = np.random.default_rng(0).normal(size=(n_series, 8))
        padded[::3, 6:] = np.nan
        with cProfile.Profile() as profile:
            job(padded, np.arange(n_series) % 2)
        return pstats.Stats(profile).total_calls

    count_calls(200)  # The first call imports.
    assert count_calls(10_200) - count_calls(200) < 1_000
