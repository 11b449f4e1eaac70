"""Where averaging starts, what it weighs, and when it stops."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from lbenhanced_sklearn import KMeansDTW
from lbenhanced_sklearn.cluster import _barycenter, barycenter
from lbenhanced_sklearn.distance import dtw_path
from lbenhanced_sklearn.measures import DTW
from tests.cluster import reference
from tests.estimators import SHAPES, walks
from tests.measures.samples import every_measure, may_keep_no_step

X = np.vstack(walks(20))


def test_a_step_is_the_mean_along_dtw_path_with_its_ties():
    tied = np.random.default_rng(0).integers(3, size=(30, 9)).astype(float)
    linked = [[] for _ in range(9)]
    for series in tied:
        for i, j in dtw_path(tied[0], series)[0]:
            linked[i].append(series[j])
    assert_array_equal(barycenter(tied, init=tied[0], max_iter=1), [*map(np.mean, linked)])


def test_a_step_is_tslearns():
    """The values are those of dtw_barycenter_averaging(max_iter=1), in tslearn 0.11.0."""
    values = np.arange(5 * 2 * 7).reshape(5, 2, 7) ** 3 % 101 / 7
    assert_allclose(
        barycenter(values[:, 0], init=values[0, 0], max_iter=1),
        [5.2857142857, 3.8, 4.0, 5.5918367347, 9.9642857143, 5.4285714286, 6.2],
    )
    assert_allclose(
        barycenter(values[:, 0], init=values[0, 0], max_iter=1, window=1),
        [5.2857142857, 3.8, 5.6857142857, 5.380952381, 10.380952381, 5.4285714286, 6.2],
    )
    unequal = [series[:, : 4 + case % 4] for case, series in enumerate(values)]
    assert_allclose(
        barycenter(unequal, init=values[1, :, :5], max_iter=1, weights=[1, 2, 3, 4, 5]),
        [
            [6.3181818182, 5.5639097744, 9.8412698413, 9.6857142857, 9.9523809524],
            [10.1948051948, 5.3383458647, 2.7063492063, 7.0285714286, 7.580952381],
        ],
    )


def test_without_warping_it_is_the_weighted_mean():
    weights = np.arange(20) % 4
    assert_allclose(barycenter(X, window=0, weights=weights), np.average(X, 0, weights))


@every_measure
@pytest.mark.parametrize("shape", SHAPES)
@may_keep_no_step
def test_it_starts_at_the_medoid_and_no_step_raises_the_sum(measure, shape):
    series, weights = walks(12, shape), np.arange(1, 13)

    def cost(centre):
        return reference.inertia(measure, np.atleast_2d(centre), series, 2, weights)

    options = {"window": 2, "metric": measure, "weights": weights, "tol": 0}
    centre = min(series, key=cost)
    for n_steps in range(1, 5):
        before, centre = cost(centre), barycenter(series, init=centre, max_iter=1, **options)
        assert cost(centre) <= before
        assert_array_equal(barycenter(series, max_iter=n_steps, **options), centre)


def test_it_stops_at_the_first_step_that_gains_at_most_tol():
    centres = [X[:1]] + [barycenter(X, init=X[0], max_iter=n, tol=0)[None] for n in range(1, 9)]
    sums = np.array([reference.inertia(DTW(), centre, X) for centre in centres])
    last = np.flatnonzero(-np.diff(sums) <= 0.02 * sums[:-1])[0] + 1
    assert sums[last] > sums[-1]
    assert_array_equal(barycenter(X, init=X[0], tol=0.02), centres[last][0])


def test_the_medoid_is_that_of_64_evenly_spaced_series(monkeypatch):
    many, seen, matrix = np.vstack(walks(640)), [], _barycenter.distance_matrix

    def record(first, second, *rest):
        seen.extend([first.padded()[:, 0], second.padded()[:, 0]])
        return matrix(first, second, *rest)

    monkeypatch.setattr(_barycenter, "distance_matrix", record)
    barycenter(many, max_iter=1)
    assert_array_equal(seen, [many[::10]] * 2)


def test_a_whole_weight_repeats_a_series_and_0_leaves_it_out():
    weights = np.arange(20) % 3
    assert_allclose(barycenter(X, weights=weights), barycenter(np.repeat(X, weights, axis=0)))
    assert_array_equal(barycenter(X, weights=weights > 0), barycenter(X[weights > 0]))


@pytest.mark.parametrize("scale", [2.0**-1070, 2.0**1020])
def test_only_the_ratios_of_the_weights_count(scale):
    weights = np.arange(20) % 3
    assert_array_equal(barycenter(X, weights=weights * scale), barycenter(X, weights=weights))


def test_weights_may_be_a_pandas_series():
    weights = np.arange(20) % 3
    expected = barycenter(X, weights=weights)
    assert_array_equal(barycenter(X, weights=pd.Series(weights, dtype=float)), expected)


@every_measure
@pytest.mark.parametrize("count", [1, 3, 70])
def test_copies_of_a_series_give_that_series(measure, count):
    for series in (X[0] / 10, np.full(5, 0.1), np.array([7.0])):
        assert_array_equal(barycenter([series] * count, metric=measure), series)


def test_the_result_is_a_new_array_and_the_input_is_untouched():
    data, first, weights = X[:1].copy(), X[0].copy(), np.array([3.0])
    for init in ("medoid", first):
        barycenter(data, init=init, weights=weights)[:] = 0
    assert_array_equal([data[0], first], X[[0, 0]])
    assert weights == 3


@pytest.mark.parametrize("limit", [1e145, -1e145])
@pytest.mark.parametrize("count", range(2, 12))
def test_no_mean_rounds_past_the_limit_on_values(limit, count):
    series, first = np.full((count, 5), limit), np.full(5, limit / 2)
    for centre in (
        barycenter(series, init=first),
        barycenter(series, init=first, metric="wdtw", weights=np.arange(1, count + 1)),
        KMeansDTW(1, init=[first]).fit(series).cluster_centers_,
    ):
        assert np.abs(centre).max() <= 1e145
        assert_allclose(centre, limit, rtol=1e-15)
    assert_array_equal(barycenter(series[:1].repeat(3, axis=0), init=first), limit)
