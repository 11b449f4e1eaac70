"""The ridge models as their docs state them, from whole matrices and scikit-learn's own ridge."""

import numpy as np
from sklearn.linear_model import RidgeCV

from lbenhanced_sklearn.measures import ADTW, DTW
from lbenhanced_sklearn.preprocessing import Derivative

ALPHAS = np.logspace(-3, 1, 9)


def features(measure, X, queries, indices, gamma, **options):
    """Return the features of the training series and of the queries, and the scale."""
    components = [X[index] for index in indices]
    distances = measure.pairwise(X, components, **options)
    scale = np.median(distances[distances > 0])
    kernel = np.exp(-gamma * distances / scale)
    values, vectors = np.linalg.eigh(kernel[indices])
    root = vectors / np.sqrt(np.abs(values)) @ vectors.T
    further = np.exp(-gamma * measure.pairwise(queries, components, **options) / scale)
    return kernel @ root, further @ root, scale


def member(measure, window, X, queries, targets, indices, weights=None):
    """Return the error, γ, α and scores of the best γ."""
    tried = []
    for gamma in (0.25, 1.0):
        known, new, _ = features(measure, X, queries, indices, gamma, window=window)
        ridge = RidgeCV(ALPHAS, store_cv_results=True).fit(known, targets, weights)
        # Each squared residual comes multiplied by its weight.
        error = -ridge.best_score_ / (1 if weights is None else weights.mean())
        tried.append((error, gamma, ridge.alpha_, ridge.predict(new).reshape(len(new), -1)))
    return min(tried, key=lambda own: own[0])


def ensemble(members):
    """Return the weights, and the weighted scores."""
    weights = np.array([error for error, *_ in members]) ** -4
    weights[weights < 0.01 * weights.max()] = 0
    weights /= weights.sum()
    return weights, sum(weight * own[-1] for weight, own in zip(weights, members, strict=True))


def spectrum(series, period):
    """Return the root of the amplitude at each frequency, by the sum that defines it."""
    length = series.shape[1]
    turns = np.outer(np.arange(length), np.arange(1, period // 2 + 1)) / period
    centred = series - series.mean(axis=1, keepdims=True)
    return np.sqrt(np.abs(centred @ np.exp(-2j * np.pi * turns)) / np.sqrt(length))


def auto(X, queries, window):
    """Yield the measure, window, training series and queries of each default member."""

    def scaled(known, new):
        deviations = np.hstack(known).std(axis=1, keepdims=True)
        return [[series / deviations for series in side] for side in (known, new)]

    series, slopes = scaled(X, queries), Derivative().fit(X)
    period = int(np.median([own.shape[1] for own in X]))
    yield ADTW(0.25, cost="absolute"), window, *series
    yield ADTW(0.25, cost="absolute"), window, *scaled(*map(slopes.transform, (X, queries)))
    yield DTW(), 0, *series
    yield DTW(cost="absolute"), 0, *([spectrum(own, period) for own in side] for side in series)
