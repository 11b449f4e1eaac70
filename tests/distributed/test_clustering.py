"""Restarts, grids and predictions of the clustering estimators, spread over workers."""

import dask.array as da
import joblib
import numpy as np
import pytest
from distributed import get_worker
from numpy.testing import assert_array_equal
from sklearn.model_selection import GridSearchCV

from lbenhanced_sklearn import KMeansDTW, NearestCentroidDTW
from lbenhanced_sklearn.cluster import silhouette_score
from lbenhanced_sklearn.datasets import make_cbf
from tests.cluster.reference import state_of
from tests.distributed.models import assert_same
from tests.estimators import CENTRE_ESTIMATORS

X, y = make_cbf(60, length=32, random_state=0)


def test_restarts_on_workers_give_the_bits_of_local_ones(client):
    def fit(seed):
        return get_worker().address, KMeansDTW(3, window=0.1, random_state=seed).fit(X)

    with joblib.parallel_config(backend="dask"):
        done = joblib.Parallel(n_jobs=-1)(joblib.delayed(fit)(seed) for seed in range(4))
    for seed, (address, run) in enumerate(done):
        assert address in client.nthreads()
        assert state_of(run) == state_of(KMeansDTW(3, window=0.1, random_state=seed).fit(X))


@pytest.mark.parametrize(
    ("estimator", "grid", "scoring"),
    [
        (
            KMeansDTW,
            {"n_clusters": [2, 3]},
            lambda model, X, y=None: silhouette_score(X, model.predict(X), window=model.window_),
        ),
        (NearestCentroidDTW, {"n_centroids": [1, 3]}, None),
    ],
    ids=["silhouette", "accuracy"],
)
def test_a_grid_on_workers_gives_the_local_scores(client, estimator, grid, scoring):
    def search(n_jobs):
        model = estimator(window=0.1, random_state=0)
        options = {"scoring": scoring, "cv": 2, "n_jobs": n_jobs, "error_score": "raise"}
        return GridSearchCV(model, grid, **options).fit(X, y)

    with joblib.parallel_config(backend="dask"):
        spread = search(-1)
    local = search(1)
    assert_array_equal(spread.cv_results_["mean_test_score"], local.cv_results_["mean_test_score"])
    assert state_of(spread.best_estimator_) == state_of(local.best_estimator_)


@pytest.mark.parametrize("estimator", CENTRE_ESTIMATORS)
@pytest.mark.parametrize("shape", [(60, 32), (60, 2, 16)])
def test_predict_through_map_blocks(client, estimator, shape):
    padded = X.reshape(shape).copy()
    padded[:25, ..., -3:] = np.nan
    model = estimator(3, window=0.1, random_state=0).fit(padded[::2], y[::2])
    lazy = da.from_array(padded, chunks=((25, 1, 34), *shape[1:]))
    axes = range(1, lazy.ndim)
    labels = lazy.map_blocks(model.predict, drop_axis=axes, meta=np.empty(0, dtype=np.int64))
    assert labels.chunks == ((25, 1, 34),)
    assert_same(labels, model.predict(padded))
