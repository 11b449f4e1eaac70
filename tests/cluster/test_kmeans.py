"""How k-means seeds, stops, and deals with clusters that have nothing in them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import adjusted_rand_score

from lbenhanced_sklearn import KMeansDTW
from lbenhanced_sklearn._utils import _sums
from lbenhanced_sklearn.cluster import barycenter
from tests.cluster.reference import assert_brute_force, centres_of, state_of
from tests.estimators import SHAPES, walks
from tests.measures.samples import every_measure, may_keep_no_step

X = np.vstack(walks(60))
every_init = pytest.mark.parametrize("init", ["k-means++", "random"])


def test_without_warping_it_is_scikit_learns_k_means():
    ours = KMeansDTW(4, window=0, init=X[:4], tol=0).fit(X)
    theirs = KMeans(4, init=X[:4], n_init=1, tol=0).fit(X)
    assert_array_equal(ours.labels_, theirs.labels_)
    assert_allclose(ours.cluster_centers_, theirs.cluster_centers_)
    assert_allclose(ours.transform(-X), theirs.transform(-X))
    assert_allclose([ours.inertia_, ours.score(-X)], [theirs.inertia_, theirs.score(-X)])


def test_it_groups_by_shape_where_no_warping_cannot():
    rng, kinds = np.random.default_rng(0), np.arange(60) % 3
    peaks = rng.normal(scale=0.01, size=(60, 40))
    peaks[np.arange(60), rng.integers(2, 38, size=60)] = np.array([1, 2, -1])[kinds]
    warped, straight = (KMeansDTW(3, window=w, random_state=0).fit(peaks) for w in (None, 0))
    assert adjusted_rand_score(kinds, warped.labels_) == 1
    assert adjusted_rand_score(kinds, straight.labels_) < 0.2


@pytest.mark.parametrize(("metric", "power"), [("dtw", 2), ("msm", 1)])
def test_seeds_are_drawn_in_proportion_to_their_totals(metric, power):
    points, n_fits = np.array([0.0, 1, 3]), 400
    totals = np.abs(points - points[:, None]) ** power
    # With a cluster for each series, the centres are the seeds in the order of their drawing.
    counts, model = np.zeros((3, 3)), KMeansDTW(3, metric=metric)
    model.set_params(random_state=np.random.RandomState(0))
    for _ in range(n_fits):
        first, second, _ = np.argsort(model.fit(points[:, None]).labels_)
        counts[first, second] += 1
    expected = n_fits / 3 * totals / totals.sum(axis=1, keepdims=True)
    assert (np.abs(counts - expected) <= 3 * np.sqrt(expected)).all()


@every_init
def test_the_best_of_the_runs_is_kept(init):
    shared = np.random.RandomState(0)
    runs = [KMeansDTW(5, init=init, random_state=shared).fit(X) for _ in range(4)]
    assert len({run.inertia_ for run in runs}) == 4
    best = KMeansDTW(5, init=init, n_init=4, random_state=0).fit(X)
    assert state_of(best) == state_of(min(runs, key=lambda run: run.inertia_))


def test_given_centres_are_run_once():
    with pytest.warns(RuntimeWarning, match="n_init=3 would repeat one run"):
        model = KMeansDTW(3, init=X[:3], n_init=3).fit(X)
    assert state_of(model) == state_of(KMeansDTW(3, init=X[:3]).fit(X))


def test_it_stops_at_the_first_iteration_that_gains_at_most_tol():
    fits = [KMeansDTW(3, init=X[:3], max_iter=n, tol=0).fit(X) for n in range(1, 9)]
    assert [fit.n_iter_ for fit in fits[:4]] == [1, 2, 3, 4]
    inertias = np.array([fit.inertia_ for fit in fits])
    last = np.flatnonzero(-np.diff(inertias) <= 0.02 * inertias[:-1])[0] + 1
    assert inertias[last] > inertias[-1]
    assert state_of(KMeansDTW(3, init=X[:3], tol=0.02).fit(X)) == state_of(fits[last])


@pytest.mark.parametrize("shape", SHAPES)
def test_a_centre_has_the_length_of_its_seed_and_is_padded(shape):
    series = walks(30, shape)
    model = KMeansDTW(3, init=series[:3]).fit(series)
    assert [own.shape for own in centres_of(model)] == [own.shape for own in series[:3]]
    n_channels, longest = max(own.shape for own in series[:3])
    assert model.cluster_centers_.shape == (3, *[n_channels] * (n_channels > 1), longest)
    assert KMeansDTW(3, init=model.cluster_centers_).fit(series).inertia_ <= model.inertia_


def test_a_tie_goes_to_the_lower_centre():
    for sign in (1, -1):
        model = KMeansDTW(2, init=[[sign], [-sign]]).fit([[1], [-1]])
        assert model.predict([[0]]).tolist() == [0]


@every_measure
@may_keep_no_step
def test_one_cluster_is_the_barycentre(measure):
    shared = {"window": 2, "metric": measure, "max_iter": 30, "tol": 1e-4}
    model = KMeansDTW(1, init=X[:1], **shared).fit(X)
    assert_array_equal(model.cluster_centers_[0], barycenter(X, init=X[0], **shared))
    assert_brute_force(model, X)


@every_measure
@every_init
@pytest.mark.parametrize("count", [1, 6])
def test_a_cluster_for_each_series_keeps_them_all(measure, init, count):
    model = KMeansDTW(count, metric=measure, init=init, random_state=0).fit(X[:count])
    assert_array_equal(model.cluster_centers_[model.labels_], X[:count])
    assert model.inertia_ == 0


def test_constant_series_are_grouped_by_level():
    levels = [np.full(length, level) for level in (0.0, 1, 10, 11) for length in (5, 5)]
    model = KMeansDTW(2, random_state=0).fit(levels)
    assert sorted(model.cluster_centers_.tolist()) == [[0.5] * 5, [10.5] * 5]


@every_measure
@pytest.mark.parametrize("init", ["k-means++", "random", X[1:4]], ids=["++", "random", "given"])
@pytest.mark.parametrize("series", [X[0], np.zeros(12)], ids=["walk", "constant"])
def test_identical_series_fill_one_cluster_with_a_warning(measure, init, series):
    model = KMeansDTW(3, metric=measure, init=init, random_state=0)
    with pytest.warns(ConvergenceWarning, match="Only 1 of the n_clusters=3") as seen:
        model.fit_predict([series] * 5)
    assert [warning.filename for warning in seen] == [__file__]
    assert_array_equal(model.cluster_centers_, [series] * 3)
    assert (model.labels_.tolist(), model.inertia_) == ([0] * 5, 0)


@every_init
def test_series_that_differ_only_by_warping_each_become_a_spare_centre(init):
    alike = [[0, 0, 0, 1], [0, 0, 1, 1], [0, 1, 1, 1]]
    for seed in range(5):
        with pytest.warns(ConvergenceWarning, match="differ only by warping"):
            model = KMeansDTW(3, init=init, random_state=seed).fit(alike)
        assert sorted(model.cluster_centers_.tolist()) == alike


def test_a_centre_that_wins_nothing_takes_the_furthest_series():
    points = [[0], [1], [2], [30], [-9]]
    model = KMeansDTW(3, init=[[1], [1], [500]]).fit(points)
    assert model.cluster_centers_.ravel().tolist() == [1, 30, -9]


def test_a_cluster_that_empties_on_the_way_takes_the_furthest_series():
    # The middle centre starts with -4 and 5, and loses both once the outer ones have moved.
    points = [[-6], [-4], [5], [6.5]]
    model = KMeansDTW(3, init=[[-10], [0], [11]], max_iter=1).fit(points)
    assert model.cluster_centers_.ravel().tolist() == [-6, -4, 6.5]
    assert model.labels_.tolist() == [0, 1, 2, 2]


@pytest.mark.parametrize(("init", "n_runs"), [("k-means++", 1), ("random", 10), (X[:4], 1)])
def test_n_init_auto_is_scikit_learns(init, n_runs):
    def fit(n_init):
        random = np.random.RandomState(0)
        model = KMeansDTW(4, init=init, n_init=n_init, random_state=random).fit(X)
        return model.inertia_, random.random_sample()

    assert fit("auto") == fit(n_runs)


def test_score_weighs_each_series():
    model = KMeansDTW(1).fit([[0.0]])
    assert model.score([[1], [2], [3]], sample_weight=[5, 0.5, 0]) == -7
    with pytest.raises(ValueError, match="sample_weight must hold one number for each of the 2"):
        model.score([[1], [2]], sample_weight=[1])


def test_the_inertia_is_rounded_once_however_its_terms_are_cut(monkeypatch):
    monkeypatch.setattr(_sums, "_TERMS_AT_ONCE", 2)
    model = KMeansDTW(1, metric="msm").fit([[0.0]])
    assert model.score([[2.0**53], [1], [1], [0], [1], [1], [2]]) == -(2.0**53 + 6)
