"""The classifier that learns its own window, or its measure."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.utils.metadata_routing import MetadataRequest, get_routing_for_object

from .._series import Collection, check_case_order, read_training
from .._utils import LowerBound, Window, check_count, is_independent
from ..measures import DTW, GRIDS, Metric, resolve_measure
from ..neighbors import VotingDTWNeighbors, Weights, elect, read_labels, uses_distances
from ._chain_search import ChainSearch
from ._cross_validation import cross_validate
from ._grid import Grid, radius_of
from ._ranking import MORE_CASES
from ._scoring import FoldScorer


class KNeighborsDTWClassifierCV(VotingDTWNeighbors):
    """A classifier that chooses its window, measure and neighbours by cross-validation.

    Its scores are those of GridSearchCV over :class:`KNeighborsDTWClassifier`, but it shares the
    work between windows, and between penalties. Of the best candidates it takes the earliest item
    of `metric`, the smallest window and the fewest neighbours, in that order; and then the lower
    middle of the measures that are left.

    Parameters
    ----------
    n_neighbors : int or list of int, default=1
        The numbers of neighbours to try.
    windows : list of int, float or None, default=None
        The windows to try. None tries every percent of the length from 0 to 100, or no window
        for a measure whose parameters are being learned.
    metric : str, measure or list of those, default="dtw"
        "dtw", or a measure such as ``measures.MSM(0.5)``, is taken as it is. "adtw", "wdtw",
        "msm" or "twe" learns that measure's parameters, from up to 100 candidates that are fitted
        to `X`. A list tries each of its items.
    cv : "pooled", int, splitter or iterable of (train, test), default=None
        None is exact leave-one-out, with each case scored alone. "pooled" makes the same
        predictions, and scores them all at once. An int is that many stratified folds.
    scoring : str or callable, default=None
        A scorer that needs only the predicted labels or probabilities. None is accuracy. A metric
        of many cases, such as "f1" or "roc_auc", needs ``cv="pooled"`` or larger folds: on a fold
        of one case, `fit` warns or fails. It serves only the choice in `fit`, and `score` is
        accuracy whatever it is.
    lower_bound, V, weights, multivariate, n_jobs, verbose
        As in :class:`KNeighborsDTWClassifier`. "auto" applies to the final model.

    Attributes
    ----------
    window_ : int or None
        The chosen radius in cells. The other fitted attributes of
        :class:`KNeighborsDTWClassifier` are here too.
    metric_ : measure
        The chosen measure, with its parameters.
    n_neighbors_ : int
        The chosen number of neighbours.
    best_score_ : float
        The mean test score of that choice.
    cv_results_ : dict of str to array
        A row for each candidate, ready for ``pandas.DataFrame``: `params`, `param_metric`,
        `param_n_neighbors`, `param_window`, `mean_test_score`, `std_test_score` and
        `rank_test_score`; and, except under leave-one-out, `split0_test_score` and so on. With
        ``cv="pooled"`` there is one score, so `std_test_score` is NaN. `params` are for
        :class:`KNeighborsDTWClassifier`, and leave out "metric" when ``metric="dtw"``.

    Notes
    -----
    `fit` takes no sample or class weights, and a repeated series would find its own copy when
    held out. For a rare class, use ``cv="pooled"`` with ``scoring="balanced_accuracy"``.

    Examples
    --------
    >>> from lbenhanced_sklearn import KNeighborsDTWClassifierCV
    >>> X = [[0, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 0.1, 0, 0, 0], [0, 0, 0.1, 0, 0]]
    >>> model = KNeighborsDTWClassifierCV().fit(X, ["peak", "peak", "flat", "flat"])
    >>> model.window_, model.best_score_
    (1, 1.0)
    >>> model = KNeighborsDTWClassifierCV(metric="wdtw").fit(X, ["peak", "peak", "flat", "flat"])
    >>> model.metric_, model.window_
    (WDTW(steepness=0.49), None)
    """

    def __init__(
        self,
        n_neighbors: int | Iterable[int] = 1,
        *,
        windows: Iterable[Window] | None = None,
        metric: Metric | Sequence[Metric] = "dtw",
        cv: Any = None,
        scoring: Any = None,
        lower_bound: LowerBound = "enhanced",
        V: int | str = 5,
        weights: Weights = "uniform",
        multivariate: str = "dependent",
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self.n_neighbors = n_neighbors
        self.windows = windows
        self.metric = metric
        self.cv = cv
        self.scoring = scoring
        self.lower_bound = lower_bound
        self.V = V
        self.weights = weights
        self.multivariate = multivariate
        self.n_jobs = n_jobs
        self.verbose = verbose

    def fit(self, X: Any, y: Any, groups: Any = None) -> KNeighborsDTWClassifierCV:
        """Score every candidate, and fit the best on all of `X`.

        Parameters
        ----------
        X : collection of n_samples series
            An array of shape (cases, time) or (cases, channels, time), a list of series of any
            lengths, or a pandas object. Trailing NaN is padding.
        y : array-like of shape (n_samples,) or (n_samples, n_outputs)
            The labels.
        groups : array-like of shape (n_samples,), default=None
            Group labels, for a splitter that uses them. With metadata routing enabled, they are
            requested whenever `cv` requests them.

        Returns
        -------
        self
            The fitted estimator.
        """
        series, schema = read_training(X)
        check_case_order(X, y=y, groups=groups)
        classes, codes = read_labels(y, len(series), self)
        scorer = FoldScorer(self.scoring, classes, codes)
        grids = self._build_grids(series, scorer)
        labels = elect(classes, codes[:, None], None)
        scores = cross_validate(grids, labels, self.cv, groups, self.verbose)
        if scorer.lacked_cases:
            warnings.warn(
                f"scoring={self.scoring!r} is not a mean over cases, so a test fold of one case "
                "cannot define it. The mean of such folds' scores measures something else, and "
                f"may choose a poor window. Pass {MORE_CASES}.",
                UserWarning,
                stacklevel=2,
            )
        candidates = [row for grid in grids for row in grid.candidates()]
        best = _choose(grids, scores["rank_test_score"] == 1)
        chosen = candidates[best]
        results = {**self._describe(candidates), **scores}
        self._index_series(
            X, series, schema, chosen["window"], chosen["n_neighbors"], chosen["metric"]
        )
        self.classes_, self._y = classes, codes
        self.n_neighbors_: int = chosen["n_neighbors"]
        self.best_score_ = float(results["mean_test_score"][best])
        self.cv_results_ = results
        return self

    def get_metadata_routing(self) -> MetadataRequest:
        """Request `groups` as the splitter does, unless `set_fit_request` has said otherwise.

        Returns
        -------
        MetadataRequest
            What a meta-estimator should pass to each method.
        """
        request = super().get_metadata_routing()
        if request.fit.requests.get("groups") is None:
            splitter = get_routing_for_object(self.cv)
            if isinstance(splitter, MetadataRequest):
                alias = splitter.split.requests.get("groups", False)
            else:
                alias = bool(splitter.consumes("split", ["groups"]))
            request.fit.add_request(param="groups", alias=alias)
        return request

    def _migrate(self, state: dict[str, Any], version: int) -> None:
        super()._migrate(state, version)
        if version < 2 and "cv_results_" in state:
            results = state["cv_results_"]
            measures = np.full(len(results["params"]), DTW(), dtype=object)
            state["cv_results_"] = {"params": None, "param_metric": measures, **results}

    def _build_grids(self, series: Collection, scorer: FoldScorer) -> list[Grid]:
        """Check the parameters, and return a grid for each item of `metric`."""
        length = series.max_length
        windows = None if self.windows is None else _as_list(self.windows, "windows")
        for window in windows or ():
            radius_of(window, length)
        counts = self.n_neighbors if isinstance(self.n_neighbors, Iterable) else [self.n_neighbors]
        counts = [check_count(count, "n_neighbors") for count in _as_list(counts, "n_neighbors")]
        need_distances = uses_distances(self.weights, max(counts))
        items = _list_items(self.metric)
        # Every item is read before any grid is scaled, which takes a pass over the series.
        defaults = [resolve_measure(item) for item in items]

        grids, percents = [], [percent / 100 for percent in range(101)]
        for item, default in zip(items, defaults, strict=True):
            usual: list[Window]
            if isinstance(item, str) and item in GRIDS:
                measures, usual = GRIDS[item](series, is_independent(self.multivariate)), [None]
            else:
                measures, usual = [default], [*percents]
            shared = self._settings(None, length, measures[0])
            settings = [replace(shared, measure=measure._record()) for measure in measures]
            search = ChainSearch(max(counts), need_distances, settings, self.n_jobs)
            grids.append(
                Grid(series, measures, counts, windows or usual, self.weights, search, scorer)
            )
        return grids

    def _describe(self, candidates: list[dict[str, Any]]) -> dict[str, Any]:
        """Return the parameters' columns of `cv_results_`."""
        params = candidates
        if isinstance(self.metric, str) and self.metric == "dtw":
            # As GridSearchCV lists them, over a classifier that keeps its default measure.
            params = [{name: row[name] for name in ("n_neighbors", "window")} for row in candidates]
        return {
            "params": params,
            "param_metric": np.array([row["metric"] for row in candidates], dtype=object),
            "param_n_neighbors": np.array([row["n_neighbors"] for row in candidates]),
            # As objects, so that the radius 1 and the fraction 1.0 stay apart.
            "param_window": np.array([row["window"] for row in candidates], dtype=object),
        }


def _choose(grids: list[Grid], is_best: NDArray[np.bool_]) -> int:
    """Return the row that is chosen by the first grid to hold one of the best."""
    starts = np.cumsum([0, *(math.prod(grid.shape) for grid in grids)])
    item = int(np.searchsorted(starts, is_best.argmax(), side="right")) - 1
    return int(starts[item]) + grids[item].choose(is_best[starts[item] : starts[item + 1]])


def _list_items(metric: Any) -> list[Any]:
    if not _is_several(metric):
        return [metric]
    # A tie goes to the earliest item, so a set will not do; and a generator would serve one fit.
    is_ordered = isinstance(metric, Sequence) or hasattr(metric, "ndim")
    if not is_ordered or any(map(_is_several, items := _as_list(metric, "metric"))):
        raise ValueError(
            "metric must be a name, a measure, or one flat list of those, such as "
            f'["dtw", "adtw", MSM(0.5)]; got {metric!r}.'
        )
    return items


def _is_several(values: Any) -> bool:
    return isinstance(values, Iterable) and not isinstance(values, str)


def _as_list(values: Any, name: str) -> list[Any]:
    if not _is_several(values) or getattr(values, "ndim", 1) != 1 or not (listed := list(values)):
        raise ValueError(f"{name} must be a list with at least one value to try; got {values!r}.")
    return listed
