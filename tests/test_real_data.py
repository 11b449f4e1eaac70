"""Published results and brute force, on real data. LBENHANCED_ALL_SETS=1 adds the slower sets."""

import os

import numpy as np
import pytest
from sklearn.pipeline import make_pipeline

from lbenhanced_sklearn import (
    KNeighborsDTWClassifier,
    KNeighborsDTWClassifierCV,
    KNeighborsDTWRegressor,
)
from lbenhanced_sklearn.distance import pairwise_dtw
from lbenhanced_sklearn.preprocessing import GapInterpolator
from tests.reference import nearest

# The 1-NN test error rates published with the UCR Time Series Classification Archive (Dau et al.,
# 2018): the Euclidean error, the learned window in percent, its error, and the unconstrained error.
# fmt: off
PUBLISHED = {
    "ACSF1": (0.4600, 4, 0.3800, 0.3600),
    "Adiac": (0.3887, 3, 0.3913, 0.3964),
    "ArrowHead": (0.2000, 0, 0.2000, 0.2971),
    "Beef": (0.3333, 0, 0.3333, 0.3667),
    "BeetleFly": (0.2500, 7, 0.3000, 0.3000),
    "BirdChicken": (0.4500, 6, 0.3000, 0.2500),
    "CBF": (0.1478, 11, 0.0044, 0.0033),
    "Coffee": (0.0000, 0, 0.0000, 0.0000),
    "Computers": (0.4240, 12, 0.3800, 0.3000),
    "CricketX": (0.4231, 10, 0.2282, 0.2462),
    "DiatomSizeReduction": (0.0654, 0, 0.0654, 0.0327),
    "DistalPhalanxOutlineAgeGroup": (0.3741, 0, 0.3741, 0.2302),
    "DistalPhalanxOutlineCorrect": (0.2826, 1, 0.2754, 0.2826),
    "DistalPhalanxTW": (0.3669, 0, 0.3669, 0.4101),
    "ECG200": (0.1200, 0, 0.1200, 0.2300),
    "ECGFiveDays": (0.2033, 0, 0.2033, 0.2323),
    "Earthquakes": (0.2878, 6, 0.2734, 0.2806),
    "EthanolLevel": (0.7260, 1, 0.7180, None),
    "FaceAll": (0.2864, 3, 0.1917, 0.1923),
    "FaceFour": (0.2159, 2, 0.1136, 0.1705),
    "FiftyWords": (0.3692, 6, 0.2418, 0.3099),
    "FordA": (0.3348, 1, 0.3091, None),
    "FordB": (0.3938, 1, 0.3926, None),
    "FreezerSmallTrain": (0.3242, 0, 0.3242, 0.2411),
}
# The best percent under leave-one-out and its accuracy, as UltraFastWWSearch finds them.
LEARNED = {
    "Adiac": (3, 0.6103),
    "CricketX": (10, 0.8000),
    "FaceAll": (3, 0.9625),
    "FiftyWords": (6, 0.7711),
}
# fmt: on
SLOW = {"ACSF1", "Computers", "CricketX", "Earthquakes", "EthanolLevel", "FaceAll", "FiftyWords"}
SLOW |= {"FordA", "FordB", "FreezerSmallTrain"}
ALL_SETS = bool(os.environ.get("LBENHANCED_ALL_SETS"))


def chosen(names):
    return [name for name in names if ALL_SETS or name not in SLOW]


@pytest.mark.parametrize("name", chosen(PUBLISHED))
def test_published_error_rates(archive, name):
    X_train, y_train, X_test, y_test = archive.load(name)
    euclidean, percent, learned, unconstrained = PUBLISHED[name]
    for window, published in [(0, euclidean), (percent / 100, learned), (None, unconstrained)]:
        if published is not None:
            model = KNeighborsDTWClassifier(window=window, n_jobs=-1).fit(X_train, y_train)
            error = 1 - model.score(X_test, y_test)
            assert f"{error:.4f}" == f"{published:.4f}", f"window={window}"


@pytest.mark.parametrize("name", chosen(LEARNED))
def test_learned_windows(archive, name):
    X, y, _, _ = archive.load(name)
    percent, accuracy = LEARNED[name]
    model = KNeighborsDTWClassifierCV(n_jobs=-1).fit(X, y)
    assert model.cv_results_["rank_test_score"].argmin() == percent
    assert model.window_ == -(-percent * X.shape[1] // 100)
    assert f"{model.best_score_:.4f}" == f"{accuracy:.4f}"


def sample(X, size):
    return X[np.random.default_rng(0).permutation(len(X))[:size]]


@pytest.mark.parametrize(
    ("name", "multivariate"),
    [
        ("GesturePebbleZ1", "dependent"),
        ("AllGestureWiimoteX", "dependent"),
        ("BasicMotions", "dependent"),
        ("BasicMotions", "independent"),
        ("JapaneseVowels", "dependent"),
        ("JapaneseVowels", "independent"),
    ],
)
def test_unequal_lengths_and_channels_equal_brute_force(archive, name, multivariate):
    X_train, _, X_test, _ = archive.load(name)
    X, queries = sample(X_train, 70), sample(X_test, 12)
    for window in (0, 5, None):
        metric = {"window": window, "multivariate": multivariate}
        expected = nearest(pairwise_dtw(queries, X, **metric), 3)
        for lower_bound in ("enhanced", "ucr_suite", "enhanced_webb"):
            model = KNeighborsDTWRegressor(3, lower_bound=lower_bound, **metric)
            found = model.fit(X, np.zeros(len(X))).kneighbors(queries)
            np.testing.assert_array_equal(found, expected)


def test_gaps_are_filled_in_a_pipeline(archive):
    X_train, y_train, X_test, _ = archive.load("DodgerLoopDay")
    with pytest.raises(ValueError, match=r"contains NaN.*GapInterpolator"):
        KNeighborsDTWClassifier().fit(X_train, y_train)

    def fill(series):
        known = np.flatnonzero(~np.isnan(series))
        return np.interp(np.arange(known[-1] + 1), known, series[known])

    model = make_pipeline(GapInterpolator(), KNeighborsDTWClassifier(window=3))
    distances = pairwise_dtw([*map(fill, X_test)], [*map(fill, X_train)], window=3)
    np.testing.assert_array_equal(
        model.fit(X_train, y_train).predict(X_test), y_train[distances.argmin(axis=1)]
    )


def test_regression_equals_brute_force(archive):
    X_train, y_train, X_test, _ = archive.load("Covid3Month")
    _, indices = nearest(pairwise_dtw(X_test, X_train, window=8), 5)
    model = KNeighborsDTWRegressor(5, window=8).fit(X_train, y_train)
    np.testing.assert_allclose(model.predict(X_test), y_train[indices].mean(axis=1))
