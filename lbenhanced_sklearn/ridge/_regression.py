"""Ridge regression from sums over blocks of rows, with its exact leave-one-out residuals.

scikit-learn's RidgeCV gives the same, but needs every row's features in memory at once.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ._kernel import Floats

# A residual is divided by one less its leverage. Under this, the quotient is mostly rounding.
_LEAST_SLACK = 1e-10


class Solution(NamedTuple):
    """The α with the least leave-one-out error, that error, and the linear model that it gives."""

    alpha: float
    error: float
    coefficients: Floats
    intercepts: Floats


class Regression:
    """Weighted least squares, with a penalty of α on the coefficients and none on the intercepts.

    The rows that it starts with are kept, and the leave-one-out error is measured on them. Each is
    left out of all the rows, those added later included.
    """

    def __init__(self, features: Floats, targets: Floats, weights: Floats) -> None:
        self._sample = features, targets, weights
        n_features, n_outputs = features.shape[1], targets.shape[1]
        self._weight = 0.0
        self._feature_sums, self._target_sums = np.zeros(n_features), np.zeros(n_outputs)
        self._gram = np.zeros((n_features, n_features))
        self._moments = np.zeros((n_features, n_outputs))
        self.add(features, targets, weights)

    def add(self, features: Floats, targets: Floats, weights: Floats) -> None:
        roots = np.sqrt(weights)[:, None]
        weighted = features if (weights == 1).all() else features * roots
        self._weight += weights.sum()
        self._feature_sums += weights @ features
        self._target_sums += weights @ targets
        self._gram += weighted.T @ weighted
        self._moments += weighted.T @ (targets * roots)

    def solve(self, alphas: Floats) -> Solution:
        """Try every α, from one decomposition. The error is infinite if it cannot be measured."""
        means, target_means = self._feature_sums / self._weight, self._target_sums / self._weight
        centred = self._gram - np.outer(self._feature_sums, means)
        variances, axes = np.linalg.eigh(centred)
        is_kept = variances > 8 * np.finfo(np.float64).eps * np.trace(self._gram)
        variances, axes = variances[is_kept], axes[:, is_kept]
        moments = axes.T @ (self._moments - np.outer(self._feature_sums, target_means))
        inverses = 1 / (variances[:, None] + alphas)

        features, targets, weights = self._sample
        rotated = features @ axes
        rotated -= means @ axes
        slacks = 1 - weights[:, None] * (np.square(rotated) @ inverses + 1 / self._weight)
        errors = np.full(len(alphas), np.inf)
        for k in np.flatnonzero(slacks.min(axis=0) > _LEAST_SLACK):
            residuals = targets - target_means - rotated @ (inverses[:, k, None] * moments)
            squares = np.square(residuals / slacks[:, k, None]).mean(axis=1)
            errors[k] = np.average(squares, weights=weights)

        best = errors.argmin()
        coefficients = axes @ (inverses[:, best, None] * moments)
        intercepts = target_means - means @ coefficients
        return Solution(float(alphas[best]), float(errors[best]), coefficients, intercepts)
