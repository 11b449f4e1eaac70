"""GridSearchCV over the window, in a form that also runs in the peers' environment."""

from __future__ import annotations

from typing import Any

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.model_selection import GridSearchCV

from ..harness.metrics import DTW
from ..harness.timing import clock
from . import ways


class PeerClassifier(ClassifierMixin, BaseEstimator):
    """1-NN by one of ``ways.SEARCH``, on univariate series of one length."""

    def __init__(self, way: str, window: int | None = None) -> None:
        self.way = way
        self.window = window

    def fit(self, X: Any, y: Any) -> PeerClassifier:
        self.search_ = ways.SEARCH[self.way](X, self.window, DTW)
        self.classes_, self.y_ = np.unique(y), y
        return self

    def predict(self, X: Any) -> Any:
        return self.y_[self.search_(X)[0]]


def grid_seconds(estimator: Any, X: Any, y: Any, radii: list[int], held_out: Any) -> float:
    """Time GridSearchCV over ``radii``, with a leave-one-out fold for each of ``held_out``."""
    folds = [(np.delete(np.arange(len(X)), i), [i]) for i in held_out]
    search = GridSearchCV(estimator, {"window": radii}, cv=folds, refit=False, error_score="raise")
    return clock(search.fit, X, y)[0]
