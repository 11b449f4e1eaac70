import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from lbenhanced_sklearn.datasets import make_cbf


@pytest.mark.parametrize(("n_samples", "length"), [(1, 4), (10, 7), (2, 70_000)])
def test_shapes_and_balance(n_samples, length):
    X, y = make_cbf(n_samples, length=length, random_state=0)
    assert (X.shape, X.dtype, y.dtype) == ((n_samples, length), np.float64, np.int64)
    assert np.isfinite(X).all()
    assert np.ptp(np.bincount(y, minlength=3)) <= 1


@pytest.mark.parametrize("seed", [int, np.random.RandomState, np.random.default_rng])
def test_the_seed_decides_the_data(seed):
    first, again, other = (make_cbf(20, random_state=seed(n)) for n in (1, 1, 2))
    assert_array_equal(first[0], again[0])
    assert_array_equal(first[1], again[1])
    assert not np.array_equal(first[0], other[0])


def test_class_means_follow_the_definition():
    t = np.arange(1, 129)
    events = [(a, a + duration) for a in range(16, 33) for duration in range(32, 97)]
    shapes = [
        [6 * ((a <= t) & (t <= b)) for a, b in events],
        [6 * ((a <= t) & (t <= b)) * (t - a) / (b - a) for a, b in events],
        [6 * ((a <= t) & (t <= b)) * (b - t) / (b - a) for a, b in events],
    ]
    X, y = make_cbf(30_000, random_state=0)
    for label, shape in enumerate(shapes):
        assert_allclose(X[y == label].mean(axis=0), np.mean(shape, axis=0), atol=0.15)
    assert X[:, :15].std() == pytest.approx(1, abs=0.01)


def test_needs_little_memory_beyond_the_result():
    tracemalloc.start()
    X, _ = make_cbf(40_000, random_state=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.15 * X.nbytes


@pytest.mark.parametrize(
    ("name", "value"),
    [("n_samples", 0), ("n_samples", 2.5), ("n_samples", True), ("length", 3), ("length", "9")],
)
def test_bad_counts_are_named(name, value):
    with pytest.raises(ValueError, match=f"{name} must be an integer"):
        make_cbf(**{name: value})
