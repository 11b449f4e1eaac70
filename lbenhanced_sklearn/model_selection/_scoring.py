"""Scoring votes that are already known, as a scorer would score a fitted classifier."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.metrics import get_scorer

from ..neighbors._voting import elect, vote


class KnownVotes(ClassifierMixin, BaseEstimator):
    """A classifier that can answer only for one test fold, whose neighbours it was given."""

    def __init__(
        self, classes_: Any, codes: NDArray[np.intp], weights: NDArray[np.float64] | None
    ) -> None:
        self.classes_ = classes_
        self.codes = codes
        self.weights = weights

    def predict(self, X: Any) -> NDArray[Any]:
        return elect(self.classes_, self.codes, self.weights)

    def predict_proba(self, X: Any) -> Any:
        return vote(self.classes_, self.codes, self.weights)


class FoldScorer:
    """Scores test cases from their neighbours, with the classes that their training fold has."""

    def __init__(self, scoring: Any, classes: Any, codes: NDArray[np.intp]) -> None:
        if not (scoring is None or isinstance(scoring, str) or callable(scoring)):
            raise ValueError(
                f"scoring must be None, the name of one scorer, or a callable; got {scoring!r}."
            )
        is_accuracy = scoring is None or scoring == "accuracy"
        self._scorer: Callable[..., float] | None = None if is_accuracy else get_scorer(scoring)
        self._classes = classes
        self._codes = codes
        self._labels = elect(classes, codes[:, None], None)
        self._case_scores: dict[bytes, float] = {}

    def score_fold(
        self,
        train: NDArray[np.intp],
        test: NDArray[np.intp],
        neighbours: NDArray[np.int64],
        weights: NDArray[np.float64] | None,
    ) -> float:
        """Score one fold. `neighbours` are positions in the whole data set."""
        if self._scorer is None:
            return float(self._is_right(test, neighbours, weights).mean())
        classes, codes = _restrict(self._classes, self._codes[train], self._codes[neighbours])
        # The scorer only hands X back to the classifier, so the cases' positions stand in for it.
        votes = KnownVotes(classes, codes, weights)
        return float(self._scorer(votes, test[:, None], self._labels[test]))

    def score_each(
        self, neighbours: NDArray[np.int64], weights: NDArray[np.float64] | None
    ) -> NDArray[np.float64]:
        """Score every case as a leave-one-out fold of its own."""
        cases = np.arange(len(neighbours))
        if self._scorer is None:
            return self._is_right(cases, neighbours, weights).astype(np.float64)
        # Few cases differ in both label and votes, and a call to the scorer is slow.
        outcomes = [self._codes, self._codes[neighbours], *([] if weights is None else [weights])]
        rows = np.hstack([outcome.reshape(len(cases), -1) for outcome in outcomes], dtype=float)
        scores = np.empty(len(cases))
        for case, row in enumerate(rows):
            key, alone = row.tobytes(), slice(case, case + 1)
            if key not in self._case_scores:
                self._case_scores[key] = self.score_fold(
                    np.delete(cases, case),
                    cases[alone],
                    neighbours[alone],
                    None if weights is None else weights[alone],
                )
            scores[case] = self._case_scores[key]
        return scores

    def _is_right(
        self,
        test: NDArray[np.intp],
        neighbours: NDArray[np.int64],
        weights: NDArray[np.float64] | None,
    ) -> NDArray[np.bool_]:
        is_right = elect(self._classes, self._codes[neighbours], weights) == self._labels[test]
        return is_right if is_right.ndim == 1 else is_right.all(axis=1)


def _restrict(
    classes: Any, train_codes: NDArray[np.intp], codes: NDArray[np.intp]
) -> tuple[Any, NDArray[np.intp]]:
    """Return the classes that a training fold has, and `codes` as positions among them."""
    if isinstance(classes, list):
        outputs = [
            _restrict(own, train_codes[..., output], codes[..., output])
            for output, own in enumerate(classes)
        ]
        return [own for own, _ in outputs], np.stack([own for _, own in outputs], axis=-1)
    present = np.unique(train_codes)
    return classes[present], np.searchsorted(present, codes)
