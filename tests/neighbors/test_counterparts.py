"""Every estimator equals its scikit-learn counterpart on a precomputed DTW matrix."""

from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from sklearn import config_context, get_config, neighbors
from sklearn.cluster import DBSCAN
from sklearn.manifold import Isomap
from sklearn.pipeline import make_pipeline

from lbenhanced_sklearn import (
    KNeighborsDTWClassifier,
    KNeighborsDTWRegressor,
    KNeighborsDTWTransformer,
    NearestNeighborsDTW,
)
from tests import reference
from tests.estimators import SHAPES, walks

N_TRAIN = 25
WEIGHTS = ["uniform", "distance", lambda distances: np.exp(-distances / 4)]


class Problem:
    """Series, and their naive distances. The first query is a training series."""

    def __init__(self, shape, window, multivariate):
        self.metric = {"window": window, "multivariate": multivariate}
        self.X = walks(N_TRAIN, shape)
        self.queries = [self.X[4], *walks(7, shape, seed=1)]
        is_independent = multivariate == "independent"
        matrix = reference.distance_matrix(self.X + self.queries, self.X, window, is_independent)
        self.within, self.across = matrix[:N_TRAIN], matrix[N_TRAIN:]

    def fit_both(self, ours, theirs, y=None, **params):
        return (
            ours(**params, **self.metric).fit(self.X, y),
            theirs(**params, metric="precomputed").fit(self.within, y),
        )

    def both_queries(self):
        return [(self.queries, self.across), (None, None)]


build_problem = cache(Problem)


@pytest.fixture(
    params=[
        *((shape, 2, "dependent") for shape in SHAPES),
        ("equal", None, "dependent"),
        ("unequal channels", 1, "independent"),
    ],
    ids=str,
)
def problem(request):
    return build_problem(*request.param)


def assert_same_graph(ours, theirs):
    assert type(ours) is type(theirs)
    assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype)
    assert_array_equal(ours.indptr, theirs.indptr)
    assert_array_equal(ours.indices, theirs.indices)
    assert_allclose(ours.data, theirs.data, rtol=1e-12)


@pytest.mark.parametrize("weights", WEIGHTS)
def test_classifier(problem, weights):
    labels = np.random.default_rng(0).choice(["x", "y", "z"], (N_TRAIN, 2))
    for k, y in [(1, labels[:, 0]), (4, labels[:, 0]), (1, labels), (4, labels), (3, labels < "y")]:
        ours, theirs = problem.fit_both(
            KNeighborsDTWClassifier,
            neighbors.KNeighborsClassifier,
            y,
            n_neighbors=k,
            weights=weights,
        )
        assert_array_equal(ours.classes_, theirs.classes_)
        for X, matrix in problem.both_queries():
            assert_array_equal(ours.predict(X), theirs.predict(matrix), strict=True)
            assert_allclose(ours.predict_proba(X), theirs.predict_proba(matrix))


@pytest.mark.parametrize("weights", WEIGHTS)
def test_regressor(problem, weights):
    targets = np.random.default_rng(0).normal(size=(N_TRAIN, 3))
    for k, y in [(1, targets[:, 0]), (4, targets[:, 0]), (4, targets[:, :1]), (4, targets)]:
        ours, theirs = problem.fit_both(
            KNeighborsDTWRegressor, neighbors.KNeighborsRegressor, y, n_neighbors=k, weights=weights
        )
        for X, matrix in problem.both_queries():
            assert ours.predict(X).shape == theirs.predict(matrix).shape
            assert_allclose(ours.predict(X), theirs.predict(matrix))
        given = y[:8], np.arange(8)
        assert_allclose(ours.score(problem.queries, *given), theirs.score(problem.across, *given))


@pytest.mark.parametrize("k", [None, 1, N_TRAIN - 1])
def test_nearest_neighbours_and_their_graphs(problem, k):
    ours, theirs = problem.fit_both(NearestNeighborsDTW, neighbors.NearestNeighbors)
    for X, matrix in problem.both_queries():
        distances, indices = theirs.kneighbors(matrix, k)
        assert_allclose(ours.kneighbors(X, k), (distances, indices), rtol=1e-12)
        assert_array_equal(ours.kneighbors(X, k, return_distance=False), indices)
        for mode in ("connectivity", "distance"):
            assert_same_graph(
                ours.kneighbors_graph(X, k, mode), theirs.kneighbors_graph(matrix, k, mode)
            )


@pytest.mark.parametrize("share", [0, 0.1, 0.5, np.inf])
def test_radius_neighbours_and_their_graphs(problem, share):
    radius = share * problem.within.max()
    ours, theirs = problem.fit_both(NearestNeighborsDTW, neighbors.NearestNeighbors, radius=radius)
    for X, matrix in problem.both_queries():
        found, expected = (
            ours.radius_neighbors(X),
            theirs.radius_neighbors(matrix, None, True, True),
        )
        only_indices = ours.radius_neighbors(X, return_distance=False)
        for own, other in zip([*found, only_indices], [*expected, expected[1]], strict=True):
            assert (own.shape, own.dtype) == (other.shape, object)
            assert [len(row) for row in own] == [len(row) for row in other]
            assert_allclose(np.concatenate(own), np.concatenate(other), rtol=1e-12)
        assert_same_graph(
            ours.radius_neighbors_graph(X, mode="distance"),
            theirs.radius_neighbors_graph(matrix, mode="distance", sort_results=True),
        )
        assert_array_equal(
            ours.radius_neighbors_graph(X).toarray(),
            theirs.radius_neighbors_graph(matrix).toarray(),
        )


def test_the_boundary_is_included_to_the_last_bit(problem):
    model = NearestNeighborsDTW(N_TRAIN, **problem.metric).fit(problem.X)
    query = problem.queries[1:2]
    (distances,), (indices,) = model.kneighbors(query)
    for rank, radius in enumerate(distances):
        assert_array_equal(model.radius_neighbors(query, radius)[1][0], indices[: rank + 1])
        just_below = np.nextafter(radius, 0)
        assert_array_equal(model.radius_neighbors(query, just_below)[1][0], indices[:rank])


@pytest.mark.parametrize("mode", ["distance", "connectivity"])
def test_transformer(problem, mode):
    ours, theirs = problem.fit_both(
        KNeighborsDTWTransformer, neighbors.KNeighborsTransformer, mode=mode, n_neighbors=3
    )
    assert_same_graph(ours.transform(problem.queries), theirs.transform(problem.across))
    assert_same_graph(ours.fit_transform(problem.X), theirs.fit_transform(problem.within))


def test_the_graph_feeds_estimators_of_precomputed_distances(problem):
    def both(estimator, k, y=None, **params):
        graph = KNeighborsDTWTransformer(n_neighbors=k, **problem.metric)
        return (
            make_pipeline(graph, estimator(metric="precomputed", **params)).fit(problem.X, y),
            estimator(metric="precomputed", **params).fit(problem.within, y),
        )

    eps = np.median(np.sort(problem.within)[:, 1]) * 1.001
    ours, theirs = both(DBSCAN, N_TRAIN - 1, eps=eps, min_samples=2)
    assert len(set(theirs.labels_)) > 1
    assert_array_equal(ours[-1].labels_, theirs.labels_)

    ours, theirs = both(neighbors.LocalOutlierFactor, 4, n_neighbors=4, novelty=True)
    assert_allclose(ours.score_samples(problem.queries), theirs.score_samples(problem.across))

    ours, theirs = both(neighbors.KNeighborsClassifier, 3, np.arange(N_TRAIN) % 3, n_neighbors=3)
    assert_allclose(ours.predict_proba(problem.queries), theirs.predict_proba(problem.across))

    ours, theirs = both(Isomap, 15, n_neighbors=15)
    assert_allclose(ours[-1].dist_matrix_, theirs.dist_matrix_)


@pytest.mark.skipif("sparse_interface" not in get_config(), reason="an older scikit-learn")
def test_graphs_follow_the_sparse_interface():
    with config_context(sparse_interface="sparray"):
        assert isinstance(KNeighborsDTWTransformer().fit_transform(walks(9)), sparse.csr_array)
