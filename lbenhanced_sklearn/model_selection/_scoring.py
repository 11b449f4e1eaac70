"""Scoring votes that are already known, as a scorer would score a fitted classifier."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.metrics import get_scorer

from ..neighbors import elect
from ._known_votes import KnownVotes
from ._per_case import needs_many_cases
from ._ranking import MORE_CASES


class FoldScorer:
    """Scores test cases from their neighbours, with the classes that their training fold has."""

    def __init__(self, scoring: Any, classes: Any, codes: NDArray[np.intp]) -> None:
        if not (scoring is None or isinstance(scoring, str) or callable(scoring)):
            raise ValueError(
                f"scoring must be None, the name of one scorer, or a callable; got {scoring!r}."
            )
        is_accuracy = scoring is None or scoring == "accuracy"
        self._scorer: Callable[..., Any] | None = None if is_accuracy else get_scorer(scoring)
        self._classes = classes
        self._codes = codes
        self._labels = elect(classes, codes[:, None], None)
        # Elected in place of the classes, these give codes.
        self._positions: Any = (
            [np.arange(len(labels)) for labels in classes]
            if isinstance(classes, list)
            else np.arange(len(classes))
        )
        # A call to the scorer is slow, and few single cases differ in what it sees of them.
        self._by_prediction: dict[bytes, float] = {}
        self._by_votes: dict[bytes, float] = {}
        # Whether a fold of one case was given to a scorer that needs more. None before the first.
        self.lacked_cases: bool | None = None

    def score_fold(
        self,
        train: NDArray[np.intp],
        test: NDArray[np.intp],
        neighbours: NDArray[np.int64],
        weights: NDArray[np.float64] | None,
    ) -> float:
        """Score one fold. `neighbours` are positions in the whole data set."""
        if self._scorer is None:
            return float(_is_right(self._predict(neighbours, weights), self._codes[test]).mean())
        return self._call_scorer(self._votes(train, neighbours, weights), test)

    def score_each(
        self, neighbours: NDArray[np.int64], weights: NDArray[np.float64] | None
    ) -> NDArray[np.float64]:
        """Score every case as a leave-one-out fold of its own."""
        predicted = self._predict(neighbours, weights)
        if self._scorer is None:
            return _is_right(predicted, self._codes).astype(np.float64)
        cases = np.arange(len(neighbours))
        scores = np.empty(len(cases))
        prediction_keys = _keys(self._codes, predicted)
        vote_keys = _keys(self._codes, self._codes[neighbours], weights)
        for case, (prediction, votes_key) in enumerate(
            zip(prediction_keys, vote_keys, strict=True)
        ):
            score = self._by_prediction.get(prediction, self._by_votes.get(votes_key))
            if score is None:
                alone = slice(case, case + 1)
                case_weights = None if weights is None else weights[alone]
                votes = self._votes(np.delete(cases, case), neighbours[alone], case_weights)
                score = self._call_scorer(votes, cases[alone])
                if votes.gave_probabilities:
                    self._by_votes[votes_key] = score
                else:
                    self._by_prediction[prediction] = score
            scores[case] = score
        return scores

    def _predict(
        self, neighbours: NDArray[np.int64], weights: NDArray[np.float64] | None
    ) -> NDArray[np.intp]:
        return elect(self._positions, self._codes[neighbours], weights)

    def _votes(
        self,
        train: NDArray[np.intp],
        neighbours: NDArray[np.int64],
        weights: NDArray[np.float64] | None,
    ) -> KnownVotes:
        classes, codes = _restrict(self._classes, self._codes[train], self._codes[neighbours])
        return KnownVotes(classes, codes, weights)

    def _call_scorer(self, votes: KnownVotes, test: NDArray[np.intp]) -> float:
        assert self._scorer is not None
        if len(test) > 1:
            score = self._scorer(votes, votes.held_out, self._labels[test])
        else:
            score = self._call_on_one(self._scorer, votes, self._labels[test])
        if np.ndim(score) or np.asarray(score).dtype.kind not in "biuf":
            raise ValueError(f"scoring must return one number; got {score!r}.")
        return float(score)

    def _call_on_one(self, scorer: Callable[..., Any], votes: KnownVotes, label: Any) -> Any:
        if self.lacked_cases is None:
            self.lacked_cases = needs_many_cases(scorer, self._classes, self._codes)
        try:
            if not self.lacked_cases:
                return scorer(votes, votes.held_out, label)
            with warnings.catch_warnings():
                # These tell of symptoms, case by case. The classifier warns once, of the cause.
                warnings.filterwarnings("ignore", module=r"sklearn\.")
                return scorer(votes, votes.held_out, label)
        except ValueError as error:
            raise ValueError(
                f"scoring failed on a fold of one test case: {error}\nIf the metric needs more "
                f"cases, pass {MORE_CASES}."
            ) from error


def _is_right(predicted: NDArray[np.intp], codes: NDArray[np.intp]) -> NDArray[np.bool_]:
    is_right = predicted == codes
    return is_right if is_right.ndim == 1 else is_right.all(axis=1)


def _keys(codes: NDArray[np.intp], *others: NDArray[Any] | None) -> list[bytes]:
    """Return each case's entries in all the arrays, in a form that can be hashed."""
    columns = [part.reshape(len(codes), -1) for part in (codes, *others) if part is not None]
    return [row.tobytes() for row in np.hstack(columns, dtype=np.float64)]


def _restrict(
    classes: Any, train_codes: NDArray[np.intp], codes: NDArray[np.intp]
) -> tuple[Any, NDArray[np.intp]]:
    """Return the classes that a training fold has, and `codes` as positions among them."""
    if isinstance(classes, list):
        outputs = [
            _restrict(labels, train_codes[..., output], codes[..., output])
            for output, labels in enumerate(classes)
        ]
        kept, positions = zip(*outputs, strict=True)
        return list(kept), np.stack(positions, axis=-1)
    present = np.flatnonzero(np.bincount(train_codes))
    return classes[present], np.searchsorted(present, codes)
