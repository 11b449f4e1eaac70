"""What the classifier and the regressor share: the choice of members, their weights, and scores."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from sklearn.utils.validation import check_is_fitted

from .._series import Collection, Schema, has_masked, read_queries
from .._utils import (
    Window,
    check_amount,
    is_auto,
    progress_bar,
    resolve_window,
    scale_progress,
    show,
)
from ..measures import ADTW, DTW, MEASURES, Measure, Metric, check_length, resolve_measure
from ._components import ComponentsEstimator, count_components, order_series
from ._kernel import Floats
from ._members import Distance, Member, Training, fit_member
from ._views import View, learn_views

if TYPE_CHECKING:
    import pandas as pd

Metrics = Metric | Sequence[Metric]

DEFAULT_ALPHAS = np.logspace(-3, 1, 9)
# A member's weight goes with its error to the power of minus this.
_ERROR_POWER = 4
# A member with less than this share of the best one's weight gets none, and is not measured again.
_LEAST_SHARE = 0.01


class RidgeBase(ComponentsEstimator):
    """A weighted sum of ridge models, each on the kernel of one distance."""

    metrics: Metrics
    window: Window
    n_components: int
    alphas: Any
    random_state: Any
    n_jobs: int | None
    verbose: bool

    @property
    def members_(self) -> pd.DataFrame:
        """A row for each member.

        The columns are its `view`, its `measure`, its `window` as a radius in cells, the `gamma`
        and `alpha` that it chose, its leave-one-out mean squared `error`, and its `weight`.
        """
        import pandas as pd

        check_is_fitted(self)
        views, measures, windows = zip(*(own.distance for own in self._members), strict=True)
        chosen = ("gamma", "alpha", "error")
        return pd.DataFrame(
            {
                "view": [view.name for view in views],
                "measure": [resolve_measure(measure) for measure in measures],
                "window": pd.Series(windows, dtype=object),
                **{name: [getattr(own, name) for own in self._members] for name in chosen},
                "weight": self._weights.copy(),
            }
        )

    def _fit(self, series: Collection, schema: Schema, targets: Floats, weights: Floats) -> None:
        """Fit to a column of targets for each output. A series of no weight is left out."""
        alphas = _read_alphas(self.alphas)
        kept = np.flatnonzero(weights)
        count = count_components(self.n_components, len(kept))
        order = kept[order_series(len(kept), count, self.random_state)]
        training = Training(series, order, count, targets, weights, alphas)
        with np.errstate(under="ignore"):
            distances = _choose_distances(self.metrics, self.window, series)
            with progress_bar(self.verbose, len(order), "series") as progress:
                share = scale_progress(progress, 1 / len(distances))
                members = [fit_member(own, training, self.n_jobs, share) for own in distances]
            self._weights = _weigh(np.array([member.error for member in members]))
        self._members = members
        self._keep_components(series, order[:count], schema)

    def _scores(self, X: Any) -> Floats:
        """Return the weighted sum of the members' scores, for each query and output."""
        check_is_fitted(self)
        queries = read_queries(self, X, self._schema)
        heard = [pair for pair in zip(self._weights, self._members, strict=True) if pair[0] > 0]
        for _, member in heard:
            check_length(member.distance.settings.measure, queries.max_length)
        with (
            np.errstate(under="ignore"),
            progress_bar(self.verbose, len(queries), "series") as progress,
        ):
            share = scale_progress(progress, 1 / len(heard))
            scores = np.zeros((len(queries), len(self._members[0].intercepts)))
            for weight, member in heard:
                scores += weight * member.predict(queries, self._components, self.n_jobs, share)
        return scores

    def _to_plain(self, state: dict[str, Any]) -> None:
        super()._to_plain(state)
        if "_members" in state:
            state["_members"] = [member.to_plain() for member in state["_members"]]

    def _from_plain(self, state: dict[str, Any]) -> None:
        super()._from_plain(state)
        if "_members" in state:
            state["_members"] = [Member.from_plain(plain) for plain in state["_members"]]


def _choose_distances(metrics: Any, window: Window, series: Collection) -> list[Distance]:
    """Return a distance for each member. docs/design_notes.md says how "auto" was chosen."""
    radius = resolve_window(window, series.max_length)
    if is_auto(metrics):
        views = learn_views(series)
        return [
            Distance(views["series"], ADTW(0.25, cost="absolute"), radius),
            Distance(views["derivative"], ADTW(0.25, cost="absolute"), radius),
            Distance(views["series"], DTW(), 0),
            Distance(views["spectrum"], DTW(cost="absolute"), 0),
        ]
    is_single = isinstance(metrics, Measure) or (isinstance(metrics, str) and metrics in MEASURES)
    listed = [metrics] if is_single else metrics
    if not isinstance(listed, (list, tuple)):
        raise ValueError(
            'metrics must be "auto", or a list of measures or their names, such as '
            f'["msm", ADTW(0.5)]; got {show(metrics)}.'
        )
    if not listed:
        raise ValueError('metrics is empty. List at least one measure, or pass "auto".')
    measures = [resolve_measure(metric) for metric in listed]
    for measure in measures:
        check_length(measure._record(), series.max_length)
    return [Distance(View(), measure, radius) for measure in measures]


def _read_alphas(alphas: Any) -> Floats:
    if alphas is None:
        return DEFAULT_ALPHAS
    given = np.array(alphas, dtype=object, ndmin=1)
    if given.ndim > 1 or given.size == 0 or has_masked(alphas):
        raise ValueError(f"alphas must be a number, or a list of some; got {show(alphas)}.")
    checked = np.array([check_amount(alpha, "Each of alphas") for alpha in given])
    if not checked.all():
        raise ValueError(
            "Each of alphas must be above 0: with no penalty a model fits every series exactly, "
            f"and has no leave-one-out error; got {show(alphas)}."
        )
    return checked


def _weigh(errors: Floats) -> Floats:
    """Return weights that add up to 1. The least error may be 0, or infinite."""
    is_worse = errors > errors.min()
    shares = np.divide(errors.min(), errors, out=np.ones(len(errors)), where=is_worse)
    shares **= _ERROR_POWER
    shares[shares < _LEAST_SHARE] = 0
    return shares / shares.sum()
