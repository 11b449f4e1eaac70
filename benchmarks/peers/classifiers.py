"""Whole classifiers, timed. Every library is imported late, since no worker has them all."""

from __future__ import annotations

import time
from typing import Any, NamedTuple

import numpy as np

# The forests have this many trees by default, of which `trees` are timed.
N_TREES = 100


class Split(NamedTuple):
    """A training set and its labels, and test series."""

    X: Any
    y: Any
    queries: Any


class Run(NamedTuple):
    """The seconds of `fit` and of `predict`, and the predictions."""

    fit: float
    predict: float
    labels: Any

    @property
    def seconds(self) -> float:
        return self.fit + self.predict


def run(name: str, split: Split, trees: int = N_TREES) -> Run:
    """Fit and predict once. A forest's time is scaled to all its trees."""
    model = _build(name, trees)
    start = time.perf_counter()
    model.fit(split.X, split.y)
    middle = time.perf_counter()
    labels = model.predict(split.queries)
    factor = N_TREES / trees if name.endswith("forest") else 1
    return Run(factor * (middle - start), factor * (time.perf_counter() - middle), labels)


def _build(name: str, trees: int) -> Any:
    if name == "MiniRocket":
        from aeon.classification.convolution_based import MiniRocketClassifier

        return MiniRocketClassifier(random_state=0)
    if name == "aeon's forest":
        from aeon.classification.distance_based import ProximityForest

        return ProximityForest(n_trees=trees, random_state=0)
    if name == "wildboar's forest":
        from wildboar.ensemble import ProximityForestClassifier

        return ProximityForestClassifier(trees, random_state=0)
    import lbenhanced_sklearn as lb

    if name == "1-NN":
        return lb.KNeighborsDTWClassifierCV()
    return lb.RidgeDTWClassifier() if name == "Ridge" else PlainRidge()


class PlainRidge:
    """Ridge on elastic distances as a user would write it, from `pairwise` and `RidgeCV`.

    It has six members: two penalties of ADTW and the Euclidean distance, on the series and on their
    derivative. Each tries three values of γ.
    """

    def fit(self, X: Any, y: Any) -> None:
        from sklearn.linear_model import RidgeCV

        from lbenhanced_sklearn.measures import ADTW, DTW

        self.classes, codes = np.unique(y, return_inverse=True)
        targets = 2 * np.eye(len(self.classes))[codes] - 1
        chosen = np.sort(np.random.default_rng(0).permutation(len(X))[:1000])
        self.deviations = [view.std() for view in self._views(X, (1, 1))]
        measures = [(ADTW(penalty, cost="absolute"), 0.25) for penalty in (0.05, 1)] + [(DTW(), 0)]
        self.members = []
        for place, view in enumerate(self._views(X, self.deviations)):
            for measure, window in measures:
                others = None if len(chosen) == len(X) else view[chosen]
                distances = measure.pairwise(view, others, window=window)
                scale, tried = np.median(distances[distances > 0]), []
                for gamma in (0.25, 1, 4):
                    kernel = np.exp(-gamma / scale * distances)
                    values, vectors = np.linalg.eigh(kernel[chosen])
                    kept = np.abs(values) > 1e-10 * values.max()
                    root = vectors[:, kept] / np.sqrt(np.abs(values[kept]))
                    ridge = RidgeCV(np.logspace(-3, 1, 9)).fit(kernel @ root, targets)
                    tried.append((-ridge.best_score_, gamma / scale, root, ridge))
                best = min(tried, key=lambda own: own[0])
                self.members.append((place, view[chosen], measure, window, *best))

    def predict(self, queries: Any) -> Any:
        views, scores = self._views(queries, self.deviations), np.zeros(len(self.classes))
        for place, components, measure, window, error, rate, root, ridge in self.members:
            kernel = np.exp(-rate * measure.pairwise(views[place], components, window=window))
            scores = scores + error**-4 * ridge.predict(kernel @ root)
        return self.classes[scores.argmax(axis=1)]

    @staticmethod
    def _views(X: Any, deviations: Any) -> list[Any]:
        from lbenhanced_sklearn.preprocessing import Derivative

        return [X / deviations[0], Derivative().fit_transform(X) / deviations[1]]
