"""Reaching the estimator inside a Pipeline or a grid search."""

from __future__ import annotations

from typing import Any, TypeVar

from sklearn.utils.validation import check_is_fitted

from ..model_selection import unnest

_Model = TypeVar("_Model")


def unwrap(estimator: Any, kind: type[_Model], described: str) -> tuple[_Model, list[Any]]:
    """Return the estimator of this kind, and the transformers that its input passes first."""
    *steps, last = unnest(estimator)
    if hasattr(last, "refit"):
        check_is_fitted(last, "best_estimator_")
    if not isinstance(last, kind):
        raise TypeError(
            f"estimator must be a fitted {described}, a Pipeline that ends in one, or a grid "
            f"search over either; got {type(last).__name__}."
        )
    return last, [step for step in steps if hasattr(step, "transform")]
