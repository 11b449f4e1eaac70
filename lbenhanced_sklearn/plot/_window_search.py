"""Cross-validated score against window."""

from __future__ import annotations

from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np
from sklearn.pipeline import Pipeline
from sklearn.utils.validation import check_is_fitted

from .._utils import Window, resolve_window
from ..measures import Measure
from ..model_selection import unnest
from ._axes import describe, get_axes
from ._curves import ONLY_CURVE, Curve, add_point, draw_curves, list_curves, mark_chosen
from ._measure_search import draw_families, find_families

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# These change only speed, so candidates that differ in them share a curve, at their best score.
_SPEED_ONLY = ("V", "lower_bound", "n_jobs", "verbose")


def plot_window_search(search: Any, *, ax: Axes | None = None) -> Axes:
    """Draw the mean test score against the window, and mark the chosen candidate.

    There is a curve for each setting of the other parameters that can change a prediction.

    If a :class:`~lbenhanced_sklearn.KNeighborsDTWClassifierCV` tried more values of a measure's
    parameter than windows, the score is drawn against that parameter. Several such measures share
    one axis, along which each runs from its least value to its greatest.

    Parameters
    ----------
    search : fitted KNeighborsDTWClassifierCV or GridSearchCV
        A search over ``window``, or ``step__window``. Of several metrics, the one that `refit`
        names is drawn, or else the one named "score", or else the first.
    ax : matplotlib Axes, default=None
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib Axes
        The Axes drawn on.

    Examples
    --------
    >>> from lbenhanced_sklearn import KNeighborsDTWClassifierCV
    >>> from lbenhanced_sklearn.datasets import make_cbf
    >>> from lbenhanced_sklearn.plot import plot_window_search
    >>> search = KNeighborsDTWClassifierCV(windows=[0, 2, 8]).fit(*make_cbf(30, random_state=0))
    >>> plot_window_search(search).get_xlabel()
    'window (cells)'
    """
    while isinstance(search, Pipeline):
        search = search[-1]
    if hasattr(search, "fit") and (hasattr(search, "refit") or hasattr(search, "windows")):
        check_is_fitted(search, "cv_results_")
    elif not hasattr(search, "cv_results_"):
        raise TypeError(
            "search must be a fitted KNeighborsDTWClassifierCV or GridSearchCV; got "
            f"{type(search).__name__}."
        )
    candidates, metric = search.cv_results_["params"], _choose_metric(search)
    scores = search.cv_results_[f"mean_test_{metric}"]
    key = _find_window_key(candidates)
    rows = [
        row for row, params in enumerate(candidates) if key in params and np.isfinite(scores[row])
    ]
    if not rows:
        raise ValueError("Every candidate with a window failed, so search has no score to plot.")
    chosen = _find_chosen(search, scores)
    families = find_families(search) if hasattr(search, "n_neighbors_") else []
    if any(family.axis != "window" for family in families):
        ax = get_axes(ax)
        draw_families(ax, search, families, chosen)
        return ax

    windows = [candidates[row][key] for row in rows]
    positions, unit = _place(windows, search)
    curves: dict[str, Curve] = {}
    varied = _find_varied([candidates[row] for row in rows], key)
    for row, position in zip(rows, positions, strict=True):
        add_point(curves, _label(candidates[row], varied) or ONLY_CURVE, position, scores[row])
    ax = get_axes(ax)
    draw_curves(ax, curves, None if chosen is None else _label(candidates[chosen], varied))
    if chosen in rows:
        best = rows.index(chosen)
        shown = [*(name for name in varied if _short(name) == "metric"), key]
        mark_chosen(ax, positions[best], scores[chosen], _label(candidates[rows[best]], shown))
    if None in windows:
        _mark_unconstrained(ax, positions, positions[windows.index(None)])
    ax.set(xlabel=f"window ({unit})", ylabel=f"mean test {metric}", title="Score against window")
    list_curves(ax)
    return ax


def _short(name: str) -> str:
    return name.rpartition("__")[2]


def _label(candidate: dict[str, Any], names: list[str]) -> str:
    return ", ".join(
        describe(value) if isinstance(value, Measure) else f"{_short(name)}={value}"
        for name, value in zip(names, map(candidate.get, names), strict=True)
    )


def _choose_metric(search: Any) -> str:
    prefix = "mean_test_"
    metrics = [name.removeprefix(prefix) for name in search.cv_results_ if name.startswith(prefix)]
    refit = getattr(search, "refit", None)
    return min(metrics, key=lambda name: (name != refit, name != "score"))


def _find_window_key(candidates: list[dict[str, Any]]) -> str:
    names = sorted({name for params in candidates for name in params})
    keys = [name for name in names if _short(name) == "window"]
    if len(keys) != 1:
        raise ValueError(
            f"search must vary one parameter named window, but its parameters are {names}."
        )
    return keys[0]


def _find_varied(candidates: list[dict[str, Any]], key: str) -> list[str]:
    names = sorted({name for params in candidates for name in params} - {key})
    return [
        name
        for name in names
        if _short(name) not in _SPEED_ONLY
        and len({repr(params.get(name)) for params in candidates}) > 1
    ]


def _place(windows: list[Window], search: Any) -> tuple[list[float], str]:
    """Return each window's position, and the unit. None goes beyond all the others."""
    numbers = {window for window in windows if window is not None and window != 0}
    has_radii = any(isinstance(window, Integral) for window in windows if window in numbers)
    has_fractions = any(not isinstance(window, Integral) for window in windows if window in numbers)
    positions, unit = windows, "fraction of the length" if has_fractions else "cells"
    if has_radii and has_fractions:
        model = unnest(search)[-1]
        if not hasattr(model, "_searcher"):
            raise ValueError(
                "search mixes radii with fractions, and has no model in memory to give the length "
                "that relates them. Use one kind of window, or refit=True."
            )
        length = model._searcher.series.max_length
        positions, unit = [resolve_window(window, length) for window in windows], "cells"
    beyond = 1.2 * (max(filter(None, positions), default=0) or 1)
    return [beyond if position is None else position for position in positions], unit


def _find_chosen(search: Any, scores: Any) -> int | None:
    """Return the row of the candidate that the search chose, if it chose one."""
    if not hasattr(search, "n_neighbors_"):
        return getattr(search, "best_index_", None)
    length = search._searcher.series.max_length
    for row, params in enumerate(search.cv_results_["params"]):
        if (
            (scores[row], params["n_neighbors"]) == (search.best_score_, search.n_neighbors_)
            and resolve_window(params["window"], length) == search.window_
            and ("metric" not in params or params["metric"] == search.metric_)
        ):
            return row
    return None


def _mark_unconstrained(ax: Axes, positions: list[float], beyond: float) -> None:
    widest = max((position for position in positions if position < beyond), default=-1)
    ticks = [tick for tick in ax.get_xticks() if min(positions) <= tick <= 1.001 * widest]
    ax.set_xticks([*ticks, beyond], [*(f"{tick:g}" for tick in ticks), "None"])
