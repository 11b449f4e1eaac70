"""What a scorer is given in place of a fitted classifier and its test series."""

from __future__ import annotations

from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator

from ..neighbors import SeriesClassifierMixin, elect, vote


def _refuse(*_: Any, **__: Any) -> NoReturn:
    raise ValueError(
        "The scoring of KNeighborsDTWClassifierCV may only pass X, unchanged, to predict, "
        "predict_proba or score. For a scorer that needs more, use GridSearchCV over "
        "KNeighborsDTWClassifier."
    )


class HeldOut:
    """Stands for the test series. A scorer may count them, and hand them back."""

    def __init__(self, n_cases: int) -> None:
        self._n_cases = n_cases

    def __len__(self) -> int:
        return self._n_cases

    __array__ = __getitem__ = _refuse
    shape = property(_refuse)


class KnownVotes(SeriesClassifierMixin, BaseEstimator):
    """A classifier that can answer only for one test fold, whose neighbours it was given."""

    def __init__(
        self, classes_: Any, codes: NDArray[np.intp], weights: NDArray[np.float64] | None
    ) -> None:
        self.classes_ = classes_
        self.codes = codes
        self.weights = weights
        self.held_out = HeldOut(len(codes))
        self.gave_probabilities = False

    def predict(self, X: Any) -> NDArray[Any]:
        if X is not self.held_out:
            _refuse()
        return elect(self.classes_, self.codes, self.weights)

    def predict_proba(self, X: Any) -> Any:
        if X is not self.held_out:
            _refuse()
        self.gave_probabilities = True
        return vote(self.classes_, self.codes, self.weights)

    kneighbors = kneighbors_graph = search_stats = _refuse
