"""The silhouette against scikit-learn's, on the full matrix."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn import metrics

from lbenhanced_sklearn import _core
from lbenhanced_sklearn.cluster import _silhouette, silhouette_samples, silhouette_score
from lbenhanced_sklearn.distance import pairwise_dtw
from tests.estimators import SHAPES, walks
from tests.measures.samples import every_measure

# Clusters of one, and of fewer and more series than a strip has rows, in no order.
LABELS = np.random.default_rng(0).permutation(np.repeat([7, -1, 3, 0, 5], [1, 17, 3, 1, 8]))


@pytest.fixture
def low_strips(monkeypatch):
    monkeypatch.setattr(_silhouette, "_MOST_ROWS", 4)


@every_measure
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.usefixtures("low_strips")
def test_it_is_scikit_learns(measure, shape):
    X = walks(30, shape)
    matrix = measure.pairwise(X, window=0.2)
    expected = metrics.silhouette_samples(matrix, LABELS, metric="precomputed")
    options = {"window": 0.2, "metric": measure}
    assert_allclose(silhouette_samples(X, LABELS, **options), expected, rtol=0, atol=1e-14)
    assert silhouette_score(X, LABELS, **options) == pytest.approx(expected.mean())


@pytest.mark.parametrize("sample_size", [9, 30, 1000])
def test_a_sample_is_the_one_that_scikit_learn_draws(sample_size):
    X, draw = walks(30, "unequal"), {"sample_size": sample_size, "random_state": 1}
    matrix = pairwise_dtw(X, window=0.1)
    expected = metrics.silhouette_score(matrix, LABELS, metric="precomputed", **draw)
    assert silhouette_score(X, LABELS, window=0.1, **draw) == pytest.approx(expected)


@pytest.mark.parametrize("form", [list, pd.Series, pd.Categorical, lambda own: own.astype(str)])
def test_labels_may_be_of_any_kind(form):
    X = walks(30)
    assert_array_equal(silhouette_samples(X, form(LABELS)), silhouette_samples(X, LABELS))


def test_identical_series_score_0():
    assert silhouette_samples(np.ones((4, 3)), [0, 0, 1, 1]).tolist() == [0] * 4


@pytest.mark.usefixtures("low_strips", "eager_threads")
def test_threads_and_instruction_sets_change_no_bit(monkeypatch):
    X = walks(30, "unequal channels")
    expected = silhouette_samples(X, LABELS)
    for n_jobs, name in enumerate(_core.SUPPORTED, start=2):
        monkeypatch.setattr(_core, "kernels", _core.Kernels(name))
        assert_array_equal(silhouette_samples(X, LABELS, n_jobs=n_jobs), expected)


def test_the_full_matrix_is_never_held():
    X = np.random.default_rng(0).normal(size=(3000, 2))
    tracemalloc.start()
    try:
        silhouette_score(X, np.arange(3000) % 2)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 8 * 3000**2 / 5


def test_verbose_shows_a_bar_that_ends_full(capsys):
    silhouette_score(walks(30), LABELS, verbose=True)
    out, err = capsys.readouterr()
    assert not out
    assert "| 435/435 pairs" in err.splitlines()[-1]
