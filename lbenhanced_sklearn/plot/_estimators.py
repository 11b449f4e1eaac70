"""Reaching the estimator inside a Pipeline or a grid search."""

from __future__ import annotations

from typing import Any, TypeVar

from sklearn.pipeline import Pipeline
from sklearn.utils.validation import check_is_fitted

_Model = TypeVar("_Model")


def unwrap(estimator: Any, kind: type[_Model], described: str) -> tuple[_Model, list[Any]]:
    """Return the estimator of this kind, and the transformers that its input passes first."""
    steps = []
    while not isinstance(estimator, kind):
        if isinstance(estimator, Pipeline):
            steps += [step for _, step in estimator.steps[:-1] if step not in (None, "passthrough")]
            estimator = estimator[-1]
        elif hasattr(estimator, "refit"):
            check_is_fitted(estimator, "best_estimator_")
            estimator = estimator.best_estimator_
        else:
            raise TypeError(
                f"estimator must be a fitted {described}, a Pipeline that ends in one, or a grid "
                f"search over either; got {type(estimator).__name__}."
            )
    return estimator, steps
