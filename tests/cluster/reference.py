"""Averaging and assigning, made naively from a measure's own paths and distances."""

import math

import numpy as np
from numpy.testing import assert_array_equal

from lbenhanced_sklearn.measures import MSM
from tests.measures.reference import is_absolute, weights_for


def step(measure, centre, X, window=None, weights=None):
    """Return the mean of the values that are linked to each of the centre's."""
    if isinstance(measure, MSM) and len(centre) > 1:
        channels = [(own[None], [x[[c]] for x in X]) for c, own in enumerate(centre)]
        return np.vstack([step(measure, *own, window, weights) for own in channels])
    sums, counts = np.zeros(centre.shape), np.zeros(centre.shape)
    for series, weight in zip(X, np.ones(len(X)) if weights is None else weights, strict=True):
        by_offset = weights_for(measure, max(centre.shape[1], series.shape[1]))
        for i, j in measure.path(centre, series, window=window)[0]:
            sums[:, i] += weight * by_offset[abs(i - j)] * series[:, j]
            counts[:, i] += weight * by_offset[abs(i - j)]
    return sums / counts


def add_up(measure, distances, weights=1):
    return math.fsum((distances if is_absolute(measure) else distances**2) * weights)


def inertia(measure, centre, X, window=None, weights=1):
    return add_up(measure, measure.pairwise([centre], X, window=window)[0], weights)


def centres_of(model):
    """Return either estimator's centres, as a list of (channels, time) without their padding."""
    padded = model.centroids_ if hasattr(model, "centroids_") else model.cluster_centers_
    return [own[:, ~np.isnan(own[0])] for own in map(np.atleast_2d, padded)]


def state_of(model):
    """Return all that a fit has found, in a form that `==` compares to the bit."""
    names = ("labels_", "inertia_", "n_iter_", "centroid_labels_", "window_")
    found = {name: np.asarray(getattr(model, name, None)).tolist() for name in names}
    return {**found, "centres": [own.tolist() for own in centres_of(model)]}


def assert_brute_force(model, X):
    """Check a fitted KMeansDTW against the full matrix of its training series and centres."""
    matrix = model.metric_.pairwise(X, centres_of(model), window=model.window_)
    assert np.isfinite(matrix).all()
    assert_array_equal(model.labels_, matrix.argmin(axis=1))
    assert_array_equal(model.predict(X), model.labels_)
    assert_array_equal(model.transform(X), matrix)
    assert model.inertia_ == -model.score(X) == add_up(model.metric_, matrix.min(axis=1))
    assert model.inertia_ == 0 or len(set(model.labels_)) == model.n_clusters
