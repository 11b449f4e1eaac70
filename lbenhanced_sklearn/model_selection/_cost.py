"""Choosing between candidates that predict alike, by what their searches cost."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from functools import update_wrapper
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.pipeline import Pipeline

from ._ranking import rank

# Whole names, so that a metric such as "misclassification_cost" is not taken for speed.
_COST_NAMES = ("cost", "neg_cost", "search_cost", "neg_search_cost")


def neg_search_cost(estimator: Any, X: Any, y: Any = None) -> float:
    """Score an estimator by the work that it takes to search for `X`: less work scores higher.

    `V` and `lower_bound` never change a prediction, so only cost can choose between their values.
    The work is counted rather than timed, so the score repeats exactly on one machine.

    Parameters
    ----------
    estimator : estimator
        A fitted neighbours estimator, or a Pipeline that holds one.
    X : collection of series
        The queries.
    y : None
        Ignored.

    Returns
    -------
    float
        Minus the `cost` of ``search_stats(X)``.

    Examples
    --------
    >>> from sklearn.model_selection import GridSearchCV
    >>> from lbenhanced_sklearn import KNeighborsDTWClassifier
    >>> from lbenhanced_sklearn.datasets import make_cbf
    >>> from lbenhanced_sklearn.model_selection import neg_search_cost
    >>> search = GridSearchCV(
    ...     KNeighborsDTWClassifier(window=0.5), {"V": [64, 2]}, scoring=neg_search_cost
    ... )
    >>> search.fit(*make_cbf(random_state=0)).best_params_
    {'V': 2}
    """
    for step in unnest(estimator):
        if hasattr(step, "search_stats"):
            return -float(step.search_stats(X).cost)
        if step is not estimator and hasattr(step, "transform"):
            X = step.transform(X)
    raise TypeError(
        "neg_search_cost needs a DTW estimator that has search_stats, as the neighbours "
        f"estimators do, or a Pipeline that holds one; got {type(estimator).__name__}."
    )


def unnest(estimator: Any) -> list[Any]:
    """Return the estimators that data passes through, in any Pipelines and fitted searches."""
    if isinstance(estimator, Pipeline):
        return [inner for _, step in estimator.steps for inner in unnest(step)]
    return (
        unnest(estimator.best_estimator_) if hasattr(estimator, "best_estimator_") else [estimator]
    )


class _RefitRule:
    """A `refit` callable that is also equal to the key "score".

    With several metrics, a search's `score` method looks its scorer up under `refit` itself, and
    so raises KeyError for a plain function.
    """

    def __init__(self, rule: Callable[[Mapping[str, Any]], int]) -> None:
        self._rule = rule
        update_wrapper(self, rule)

    def __call__(self, cv_results: Mapping[str, Any]) -> int:
        return self._rule(cv_results)

    def __eq__(self, other: object) -> bool:
        return other is self or (isinstance(other, str) and other == "score")

    def __hash__(self) -> int:
        return hash("score")

    def __reduce__(self) -> str:
        return self._rule.__name__

    def __repr__(self) -> str:
        return self._rule.__name__


@_RefitRule
def refit_fastest(cv_results: Mapping[str, Any]) -> int:
    """Choose the fastest of the best-scoring candidates: a `refit` rule for GridSearchCV.

    With ``scoring={"score": "accuracy", "cost": neg_search_cost}``, speed is the counted cost and
    the choice is repeatable. Name the main metric "score", as here, for the search's own `score`
    method to find it. Without a metric named "cost" (or "neg_cost", "search_cost" or
    "neg_search_cost"), speed is `mean_score_time`.

    Parameters
    ----------
    cv_results : dict of str to array
        The `cv_results_` of a search.

    Returns
    -------
    int
        The position of the chosen candidate.

    Examples
    --------
    >>> from sklearn.model_selection import GridSearchCV
    >>> from lbenhanced_sklearn import KNeighborsDTWClassifier
    >>> from lbenhanced_sklearn.datasets import make_cbf
    >>> from lbenhanced_sklearn.model_selection import neg_search_cost, refit_fastest
    >>> X, y = make_cbf(60, random_state=0)
    >>> search = GridSearchCV(
    ...     KNeighborsDTWClassifier(),
    ...     {"window": [0, 0.2], "V": [64, 2]},
    ...     scoring={"score": "accuracy", "cost": neg_search_cost},
    ...     refit=refit_fastest,
    ... ).fit(X, y)
    >>> search.best_params_
    {'V': 2, 'window': 0.2}
    >>> search.score(X, y)
    1.0
    """
    means: dict[str, NDArray[np.float64]] = {
        key.removeprefix("mean_test_"): np.asarray(cv_results[key], dtype=np.float64)
        for key in cv_results
        if key.startswith("mean_test_")
    }
    costs = [name for name in means if name in _COST_NAMES]
    metrics = [name for name in means if name not in costs] or costs
    if "score" not in metrics and len(metrics) != 1:
        raise ValueError(
            f"refit_fastest cannot tell which of the metrics {metrics} comes first. Name that one "
            '"score" in the `scoring` dict.'
        )
    if "score" not in metrics:
        warnings.warn(
            "The search's own score method will raise KeyError, since no metric is named "
            f'"score". Rename {metrics[0]!r} to "score" in the `scoring` dict.',
            UserWarning,
            stacklevel=3,
        )
    best = np.flatnonzero(rank(means["score" if "score" in metrics else metrics[0]]) == 1)
    slowness = -means[costs[0]] if costs else np.asarray(cv_results["mean_score_time"])
    return int(best[np.argmin(np.nan_to_num(slowness[best], nan=np.inf))])
