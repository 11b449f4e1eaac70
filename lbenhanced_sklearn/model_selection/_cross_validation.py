"""Scoring several grids on the same splits."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.model_selection import LeaveOneOut, check_cv

from .._utils import progress_bar, scale_progress
from ._grid import Grid
from ._ranking import rank


def cross_validate(
    grids: list[Grid], labels: NDArray[Any], cv: Any, groups: Any, verbose: bool
) -> dict[str, NDArray[Any]]:
    """Return the scores' columns of `cv_results_`, with one grid's candidates after another's."""
    by_split: dict[str, NDArray[np.float64]] = {}
    pooled = isinstance(cv, str)
    if pooled and cv != "pooled":
        raise ValueError(
            'cv must be None, "pooled", a number of folds, a splitter or a list of '
            f"(train, test); got {cv!r}."
        )
    if pooled or cv is None or type(cv) is LeaveOneOut:
        if groups is not None:
            raise ValueError(
                "groups was given, but leave-one-out would ignore it. Pass a splitter such as "
                "cv=LeaveOneGroupOut()."
            )
        _check_fold(len(labels) - 1, 1, grids[0].search.n_neighbors, len(labels))
        with progress_bar(verbose, len(labels), "queries") as progress:
            advance = scale_progress(progress, 1 / len(grids))
            scores = [grid.score_leave_one_out(advance, pooled=pooled) for grid in grids]
        means, deviations = np.hstack(scores)
    else:
        scores = _score_splits(grids, labels, cv, groups, verbose)
        by_split = {f"split{number}_test_score": row for number, row in enumerate(scores)}
        means, deviations = np.mean(scores, axis=0), np.std(scores, axis=0)
    return {
        **by_split,
        "mean_test_score": means,
        "std_test_score": deviations,
        "rank_test_score": rank(means),
    }


def _score_splits(
    grids: list[Grid], labels: NDArray[Any], cv: Any, groups: Any, verbose: bool
) -> list[NDArray[np.float64]]:
    cases, scores = np.arange(len(labels)), []
    # Several outputs are never stratified, and may be of types that do not compare.
    splitter = check_cv(cv, labels if labels.ndim == 1 else None, classifier=True)
    # The splits are drawn once, and not kept: many of them would take quadratic memory.
    n_splits = splitter.get_n_splits(cases[:, None], labels, groups)
    with progress_bar(verbose, n_splits, "folds") as progress:
        for train, test in splitter.split(cases[:, None], labels, groups):
            train, test = _positions(cases, train), _positions(cases, test)
            _check_fold(len(train), len(test), grids[0].search.n_neighbors, len(cases))
            advance = scale_progress(progress, 1 / (len(test) * len(grids)))
            scores.append(np.hstack([grid.score_fold(train, test, advance) for grid in grids]))
    if not scores:
        raise ValueError(f"cv={cv!r} gave no splits. Pass at least one.")
    return scores


def _positions(cases: NDArray[np.intp], chosen: Any) -> NDArray[np.intp]:
    """Read one side of a split: positions, or a mask."""
    with suppress(IndexError):
        if np.ndim(chosen) == 1:
            return cases[list(chosen) if isinstance(chosen, tuple) else chosen]
    raise ValueError(
        f"cv gave a split that is not a pair of lists of positions among {len(cases)} series; one "
        f"side is {chosen!r}."
    )


def _check_fold(n_train: int, n_test: int, n_neighbors: int, n_cases: int) -> None:
    if n_train < n_neighbors or n_test == 0:
        raise ValueError(
            f"Too few series to cross-validate: with n_samples={n_cases}, a fold trains on "
            f"{n_train} and tests on {n_test}, but n_neighbors={n_neighbors}. Fit on more series, "
            "or lower n_neighbors."
        )
