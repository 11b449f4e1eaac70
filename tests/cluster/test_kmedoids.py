"""k-medoids against its definition: no exchange of one medoid lowers the inertia."""

import math
import pickle
import signal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from sklearn.exceptions import ConvergenceWarning

from lbenhanced_sklearn import KMedoidsDTW, _core
from lbenhanced_sklearn.cluster._kmedoids import find_medoids
from lbenhanced_sklearn.distance import pairwise_dtw
from tests.estimators import SHAPES, answers, in_own_process, interrupt, walks
from tests.measures.samples import every_measure

X = walks(40)


def least_after_an_exchange(matrix, medoids):
    return min(
        matrix[[*medoids[:place], other, *medoids[place + 1 :]]].min(axis=0).sum()
        for place in range(len(medoids))
        for other in range(len(matrix))
    )


@every_measure
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("multivariate", ["dependent", "independent"])
def test_a_fit_is_what_the_matrix_says(measure, shape, multivariate):
    series, options = walks(25, shape), {"window": 0.3, "multivariate": multivariate}
    model = KMedoidsDTW(4, metric=measure, random_state=0, **options).fit(series)
    matrix, medoids = measure.pairwise(series, **options), model.medoid_indices_
    assert_array_equal(medoids, np.unique(medoids))
    assert_array_equal(model.transform(series), matrix[:, medoids])
    assert_array_equal([model.labels_, model.predict(series)], [matrix[medoids].argmin(axis=0)] * 2)
    assert model.inertia_ == -model.score(series) == math.fsum(matrix[medoids].min(axis=0))
    assert least_after_an_exchange(matrix, medoids) == pytest.approx(model.inertia_, rel=1e-12)
    for centre, medoid in zip(model.cluster_centers_, medoids, strict=True):
        assert_array_equal(centre[~np.isnan(centre)], series[medoid].ravel())


@given(st.integers(0, 2**32 - 1))
def test_exchanges_end_at_a_local_minimum_of_any_matrix(seed):
    """Tenths tie often, and round. Nothing here obeys the triangle inequality."""
    random = np.random.RandomState(seed)
    n = random.randint(1, 20)
    half = np.triu(random.randint(random.choice([2, 5, 1000]), size=(n, n)) / 10, 1)
    found = find_medoids(half + half.T, random.randint(1, n + 1), 1000, random)
    assert len(set(found.medoids)) == len(found.medoids)
    assert found.n_iter < 1000
    least = least_after_an_exchange(half + half.T, found.medoids)
    assert found.inertia == pytest.approx(least, rel=1e-12)


def test_a_gain_that_is_only_rounding_makes_no_exchange():
    # The first two series have the same distances, in another order.
    rng = np.random.default_rng(0)
    for _ in range(300):
        tenths = rng.integers(1, 9, size=6) / 10
        matrix = np.full((8, 8), 9.0) - 9 * np.eye(8)
        matrix[0, 1:], matrix[1, 2:] = [0.3, *tenths], rng.permutation(tenths)
        matrix[1:, 0], matrix[2:, 1] = matrix[0, 1:], matrix[1, 2:]
        medoids = np.zeros(1, dtype=np.int64)
        if _core.exchange(matrix, np.arange(8, dtype=np.int64), medoids):
            assert sum(matrix[1].tolist(), np.float64(0)) < sum(matrix[0].tolist(), np.float64(0))


@pytest.mark.usefixtures("eager_threads")
def test_one_seed_gives_the_same_bits_on_any_threads_and_instruction_set(monkeypatch):
    fits = []
    for name in _core.SUPPORTED:
        monkeypatch.setattr(_core, "kernels", _core.Kernels(name))
        for n_jobs in (1, 3):
            model = KMedoidsDTW(5, max_samples=30, random_state=1, n_jobs=n_jobs).fit(X)
            fits.append((model.medoid_indices_.tolist(), model.inertia_, answers(model, X)))
    assert fits == fits[:1] * len(fits)


def test_beyond_max_samples_the_medoids_are_a_samples_and_all_are_assigned():
    model = KMedoidsDTW(3, max_samples=15, random_state=0).fit(X)
    sample, matrix = np.sort(np.random.RandomState(0).permutation(40)[:15]), pairwise_dtw(X)
    places = np.searchsorted(sample, model.medoid_indices_)
    assert_array_equal(sample[places], model.medoid_indices_)
    inner = matrix[np.ix_(sample, sample)]
    assert least_after_an_exchange(inner, places) == pytest.approx(inner[places].min(axis=0).sum())
    assert_array_equal(model.labels_, matrix[model.medoid_indices_].argmin(axis=0))
    assert model.inertia_ == math.fsum(matrix[model.medoid_indices_].min(axis=0))


def test_more_runs_keep_the_best_and_max_iter_ends_one():
    series = walks(80)
    one, many = (
        [KMedoidsDTW(9, n_init=n, random_state=seed).fit(series).inertia_ for seed in range(8)]
        for n in (1, "auto")
    )
    assert np.all(np.array(many) <= one)
    assert sum(many) < sum(one)
    assert KMedoidsDTW(9, random_state=0).fit(series).n_iter_ > 1
    assert KMedoidsDTW(9, max_iter=1, random_state=0).fit(series).n_iter_ == 1


def test_a_score_weighs_distances():
    model, weights = KMedoidsDTW(2, random_state=0).fit(X), np.arange(40)
    expected = model.transform(X).min(axis=1) @ weights
    assert model.score(X, sample_weight=weights) == pytest.approx(-expected)


def test_one_series_and_identical_ones():
    model = KMedoidsDTW(1).fit([[1, 2, 3]])
    assert (model.medoid_indices_.tolist(), model.labels_.tolist(), model.inertia_) == ([0], [0], 0)
    with pytest.warns(ConvergenceWarning, match="Only 1 of the n_clusters=3"):
        model = KMedoidsDTW(3).fit(np.ones((5, 4)))
    assert (model.labels_.tolist(), len(set(model.medoid_indices_))) == ([0] * 5, 3)


@pytest.mark.parametrize(
    ("changes", "series", "message"),
    [
        ({"n_clusters": 41}, X, "more clusters than series"),
        ({"n_clusters": 11, "max_samples": 10}, X, "n_clusters=11 is more than max_samples=10"),
        ({"n_clusters": 0}, X, "n_clusters"),
        ({"max_samples": 0.5}, X, "max_samples"),
        ({"max_samples": None}, np.zeros((45_000, 2)), "45,000 by 45,000 .* Lower max_samples"),
        ({"n_init": 0}, X, "n_init"),
        ({"max_iter": 0}, X, "max_iter"),
        ({"multivariate": "both"}, X, "multivariate"),
        ({"metric": "cosine"}, X, "metric"),
        ({"verbose": 2.5}, X, "verbose"),
        ({}, [[1, np.nan, 2]] * 3, "gap"),
    ],
)
def test_a_failed_fit_names_its_cause_and_loses_nothing(changes, series, message):
    model = KMedoidsDTW(2, random_state=0).fit(X)
    before, parameters = pickle.dumps(model), model.get_params()
    with pytest.raises((ValueError, TypeError), match=message):
        model.set_params(**changes).fit(series)
    assert pickle.dumps(model.set_params(**parameters)) == before


def test_only_verbose_shows_bars_and_they_fill(capsys):
    KMedoidsDTW(3).fit(X)
    assert capsys.readouterr() == ("", "")
    KMedoidsDTW(3, n_init=2, verbose=True).fit(X)
    assert "200/200 passes" in capsys.readouterr().err


@in_own_process
def test_ctrl_c_stops_the_matrix_and_the_exchanges():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    model, noise = KMedoidsDTW(2).fit(X), np.random.default_rng(0).normal(size=(2000, 2000))
    before = answers(model, X)
    interrupt(model.fit, noise)
    interrupt(model.set_params(n_init=10**9).fit, noise[:300, :4])
    assert answers(model, X) == before
