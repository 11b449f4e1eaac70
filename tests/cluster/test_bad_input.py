"""What is refused, and that each error names its cause."""

import numpy as np
import pandas as pd
import pytest
from sklearn.exceptions import NotFittedError

from lbenhanced_sklearn import KMeansDTW, NearestCentroidDTW
from lbenhanced_sklearn.cluster import barycenter, silhouette_samples, silhouette_score
from lbenhanced_sklearn.measures import WDTW
from tests.cluster.reference import state_of
from tests.estimators import CENTRE_ESTIMATORS, walks
from tests.forms import CASES, long

X, y = np.vstack(walks(12)), np.arange(12) % 2
# Each takes series and the parameters that all share.
AVERAGES = {
    "KMeansDTW": lambda X, **options: KMeansDTW(1, **options).fit(X),
    "NearestCentroidDTW": lambda X, **options: NearestCentroidDTW(**options).fit(X, [0] * len(X)),
    "barycenter": barycenter,
}
CALLS = {**AVERAGES, "silhouette": lambda X, **options: silhouette_score(X, y, **options)}


def assert_refused(model, change, message, *data):
    """The refused fit must leave the earlier one whole."""
    before, parameters = state_of(model.fit(X, y)), model.get_params()
    with pytest.raises(ValueError, match=message):
        model.set_params(**change).fit(*data or (X[:, :9], y))
    assert state_of(model.set_params(**parameters)) == before


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"n_clusters": 13}, "n_samples=12 should be >= n_clusters=13: there are more clusters"),
        ({"n_clusters": 0}, "n_clusters must be an int of at least 1; got 0"),
        ({"n_clusters": 2.0}, "n_clusters must be an int"),
        ({"init": X[:3]}, "init holds 3 series, but n_clusters=2"),
        ({"init": walks(2, "channels")}, r"init has 3 channel\(s\), but X has 1"),
        ({"init": X[:2, :, None]}, "transpose each series"),
        ({"init": X[0]}, "collection of series for init"),
        ({"init": [[1, np.inf], [1, 2]]}, "init"),
        ({"init": "kmeans++"}, r"init must be \"k-means\+\+\", .*; got 'kmeans\+\+'"),
        ({"init": None}, "init must be .*; got None"),
        ({"init": len}, "init must be"),
        ({"init": np.zeros((2, 200)), "metric": WDTW(10)}, "too great for a series of 200"),
    ],
)
def test_k_means_refuses(change, message):
    assert_refused(KMeansDTW(2), change, message)


@pytest.mark.parametrize("estimator", CENTRE_ESTIMATORS)
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"n_init": 0}, "n_init must be"),
        ({"max_iter": 0}, "max_iter must be"),
        ({"tol": -1}, "tol must be"),
        ({"tol": np.nan}, "tol must be"),
        ({"V": 0}, "V must be"),
        ({"verbose": "yes"}, "verbose must be"),
        ({"random_state": "seed"}, "'seed' cannot be used to seed"),
        ({"metric": "msm", "lower_bound": "webb"}, "'webb' is not proven for MSM"),
    ],
)
def test_both_estimators_refuse(estimator, change, message):
    assert_refused(estimator(2), change, message)


@pytest.mark.parametrize(
    ("change", "labels", "message"),
    [
        ({"n_centroids": 0}, y, "n_centroids must be"),
        ({}, None, "requires y to be passed"),
        ({}, y[1:], "X has 12 series and y has 11"),
        ({}, y + 0.5, "Unknown label type"),
        ({}, np.c_[y, y], "2 outputs.*MultiOutputClassifier"),
    ],
)
def test_nearest_centroid_refuses(change, labels, message):
    assert_refused(NearestCentroidDTW(), change, message, -X, labels)


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"window": -1}, "window must be"),
        ({"metric": "softdtw"}, "metric must be"),
        ({"metric": WDTW(101)}, "steepness=101.0 is too great"),
        ({"n_jobs": 0}, "n_jobs must be"),
    ],
)
def test_shared_parameters_are_checked_everywhere(call, options, message):
    with pytest.raises(ValueError, match=message):
        CALLS[call](X, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": y - 0.5}, r"not negative, but weights\[0\] is -0.5"),
        ({"weights": y * 0}, "weights are all zero"),
        ({"weights": np.where(y, np.nan, 1)}, r"weights\[1\] is nan"),
        ({"weights": np.where(y, np.inf, 1)}, r"weights\[1\] is inf"),
        ({"weights": y[1:]}, r"each of the 12 series.* \(11,\)"),
        ({"weights": 1}, "one number for each"),
        ({"weights": [[1], [1, 2]]}, "one number for each"),
        ({"weights": ["1"] * 12}, "one number for each"),
        ({"weights": np.ma.masked_equal(y, 0)}, "none missing"),
        ({"init": "mean"}, "init must be \"medoid\" or one series; got 'mean'"),
        ({"init": None}, "init must be"),
        ({"init": X[:2]}, r"init has 2 channel\(s\), but X has 1"),
        ({"max_iter": 0}, "max_iter must be"),
        ({"tol": -1}, "tol must be"),
    ],
)
def test_barycenter_refuses(options, message):
    with pytest.raises(ValueError, match=message):
        barycenter(X, **options)


@pytest.mark.parametrize("function", [silhouette_samples, silhouette_score])
@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (y * 0, "Number of labels is 1"),
        (np.arange(12), "Number of labels is 12"),
        (y[1:], r"each of the 12 series; got the shape \(11,\)"),
        (None, "one cluster for each"),
        (np.where(y, np.nan, 1), "missing values"),
        (np.ma.masked_equal(y, 0), "missing values"),
    ],
)
def test_the_silhouette_refuses(function, labels, message):
    with pytest.raises(ValueError, match=message):
        function(X, labels)


@pytest.mark.parametrize(("size", "message"), [(0, "must be an int"), (1, "above 1")])
def test_a_sample_that_is_too_small_is_named(size, message):
    with pytest.raises(ValueError, match=f"sample_size {message}"):
        silhouette_score(X, y, sample_size=size)


def test_values_that_are_labelled_in_another_order_than_the_cases_are_refused():
    frame, by_case = long(walks(12, "channels")), pd.Series(y, index=sorted(CASES))
    for name, call in [
        ("y", lambda: NearestCentroidDTW().fit(frame, by_case)),
        ("weights", lambda: barycenter(frame, weights=by_case)),
        ("labels", lambda: silhouette_score(frame, by_case)),
    ]:
        with pytest.raises(ValueError, match=f"index of {name} holds the cases of X in another"):
            call()


@pytest.mark.parametrize("call", AVERAGES)
@pytest.mark.parametrize(
    ("lengths", "window"),
    [((2_000_000, 2_000_000), None), ((1_000_000, 2_000_000, 2_000_000), 1)],
    ids=["no window", "a shorter series widens the window"],
)
def test_paths_that_are_too_large_are_refused_before_any_distance(call, lengths, window):
    # One distance would take many minutes.
    series = [np.arange(length, dtype=float) % (7 + case) for case, length in enumerate(lengths)]
    advice = "Narrow the window" if window is None else "difference in length"
    with pytest.raises(ValueError, match=f"needs a table of .* {advice}"):
        AVERAGES[call](series, window=window)


def test_the_limit_on_paths_goes_by_the_length_of_init():
    series = [np.full(70_000, 2.0)]
    assert barycenter(series, init=[0, 0]).tolist() == [2, 2]
    assert KMeansDTW(1, init=[[0, 0]]).fit(series).cluster_centers_.tolist() == [[2, 2]]
    with pytest.raises(ValueError, match="needs a table of"):
        barycenter([np.ones(5_000)], init=np.zeros(1_000_000))


@pytest.mark.parametrize("estimator", CENTRE_ESTIMATORS)
def test_queries_must_suit_the_fit(estimator):
    with pytest.raises(NotFittedError):
        estimator().predict(X)
    model = estimator(2, metric=WDTW(10)).fit(X, y)
    for method in ("predict", "transform") if hasattr(model, "transform") else ("predict",):
        with pytest.raises(ValueError, match=r"X has 3 channel.* fitted on 1 channel"):
            getattr(model, method)(walks(2, "channels"))
        with pytest.raises(ValueError, match="too great for a series of 200"):
            getattr(model, method)([np.zeros(200)])
