"""A test for each kind of fault that users have reported of other libraries' k-means."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import KMeansDTW
from lbenhanced_sklearn.cluster import barycenter, silhouette_samples, silhouette_score
from tests.cluster.reference import assert_brute_force, centres_of, state_of
from tests.estimators import walks
from tests.preprocessing.samples import pad

every_init = pytest.mark.parametrize("init", ["k-means++", "random"])


@every_init
def test_unequal_lengths_and_padding_are_not_missing_values(init):
    """tslearn 21, 38, 43, 283 and 292."""
    series = walks(20, "unequal")
    listed, padded = (
        KMeansDTW(3, init=init, random_state=0).fit(X) for X in (series, pad(series)[:, 0])
    )
    assert state_of(padded) == state_of(listed)
    assert_brute_force(padded, series)
    labels = listed.labels_
    assert_array_equal(silhouette_samples(pad(series), labels), silhouette_samples(series, labels))


def test_centres_are_not_cut_to_the_shortest_series_and_predict_takes_any_length():
    """tslearn 215 and 220."""
    series = [np.full(length, level + length / 100) for level, length in [(0, 2), (9, 30)] * 3]
    model = KMeansDTW(2, random_state=0).fit(series)
    assert sorted(own.shape[1] for own in centres_of(model)) == [2, 30]
    assert_array_equal(model.predict([np.zeros(50), np.full(1, 9)]), model.labels_[:2])


@pytest.mark.parametrize(
    "wrong", [[[np.nan, 1, 2]] * 2, [[np.nan] * 3] * 2, [[], []], [[1, 2, 3], [1, 2, np.nan]]]
)
def test_gaps_and_empty_series_are_refused_and_do_not_hang(wrong):
    """tslearn 113, 354 and 593."""
    series = [np.ones((2, 3)), np.array(wrong)]
    for call in (KMeansDTW(1).fit, barycenter):
        with pytest.raises(ValueError, match=r"(?i)series 1"):
            call(series)


@every_init
def test_as_many_clusters_come_out_as_were_asked_for(init):
    """tslearn 82 and 593, and aeon 672, 752 and 1400: seeds repeat, or clusters empty."""
    X = np.repeat(np.vstack(walks(7)), [20, 1, 1, 9, 1, 1, 2], axis=0)
    for seed in range(10):
        model = KMeansDTW(6, init=init, random_state=seed).fit(X)
        assert set(model.labels_) == set(range(6))


def test_the_inertia_falls_from_one_iteration_to_the_next():
    """tslearn 10 and 82."""
    X = walks(80, "unequal")
    fits = [KMeansDTW(4, window=2, max_iter=n, random_state=0).fit(X) for n in range(1, 6)]
    assert (np.diff([fit.inertia_ for fit in fits]) < 0).all()


def test_one_more_centre_beside_those_found_lowers_the_inertia():
    """tslearn 306: fresh seeds promise no such thing."""
    X = walks(40)
    model = KMeansDTW(1, random_state=0).fit(X)
    for count in range(2, 7):
        before = model.inertia_
        model = KMeansDTW(count, init=[*centres_of(model), X[count]]).fit(X)
        assert model.inertia_ < before


@every_init
def test_a_seed_fixes_the_clusters_and_their_silhouette(init):
    """tslearn 82 and 278."""
    X = walks(40)
    first, second = (KMeansDTW(4, init=init, random_state=3).fit(X) for _ in range(2))
    assert state_of(first) == state_of(second)
    draw = {"sample_size": 20, "random_state": 0}
    assert silhouette_score(X, first.labels_, **draw) == silhouette_score(X, first.labels_, **draw)


@every_init
def test_channels_can_be_seeded_and_averaged(init):
    """dtaidistance 179 and 210, and sktime 3934, whose data had this shape."""
    X = np.random.default_rng(0).normal(size=(100, 6, 246)).cumsum(axis=2)
    model = KMeansDTW(4, window=5, init=init, max_iter=2, random_state=0).fit(X)
    assert model.cluster_centers_.shape == (4, 6, 246)
    assert_brute_force(model, X)


@pytest.mark.parametrize("length", [1, 3, 20])
def test_a_barycentre_may_be_shorter_or_longer_than_its_series(length):
    """tslearn 50: a value with nothing linked to it was divided by zero."""
    centre = barycenter([[4, 5, 6, 7], [5, 9], [4, 4, 6, 8, 8]], init=np.zeros(length), window=0)
    assert centre.shape == (length,)
    assert ((centre >= 4) & (centre <= 9)).all()


def test_given_centres_are_where_the_fit_starts():
    """tslearn 484."""
    X = [[0, 1], [0, 3], [9, 8], [9, 6]]
    for order in ([0, 1], [1, 0]):
        model = KMeansDTW(2, init=np.array([[0, 0], [9, 9]])[order]).fit(X)
        assert_array_equal(model.cluster_centers_, np.array([[0, 2], [9, 7]])[order])


def test_a_sample_of_a_large_set_needs_only_its_own_distances():
    """tslearn 408 and 507: all of these pairs would take 320 GB."""
    labels = np.arange(200_000) % 2
    X = np.random.default_rng(0).normal(size=(200_000, 4)) + 100 * labels[:, None]
    assert silhouette_score(X, labels, sample_size=200, random_state=0) > 0.95
