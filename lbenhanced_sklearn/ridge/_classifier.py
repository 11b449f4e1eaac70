"""Classification by ridge models on elastic distances."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._series import check_case_order, read_training
from .._utils import Window, check_amount, show
from ..neighbors import SeriesClassifierMixin, read_single_labels
from ._base import Metrics, RidgeBase
from ._kernel import Floats


class RidgeDTWClassifier(SeriesClassifierMixin, RidgeBase):
    """A classifier that learns from the distances to many series, and needs no tuning.

    Each *member* is a ridge model on the features that :class:`NystroemDTW` would give under one
    distance, with targets of +1 for a series' class and −1 for the others. It chooses its own
    `gamma` and `alpha` by their leave-one-out error. The members' scores are added, with weights
    in proportion to those errors to the power of −4.

    Parameters
    ----------
    metrics : "auto", or list of str or measures, default="auto"
        "auto" has four members, and scales each channel itself: ADTW on the series and on their
        derivative, the Euclidean distance, and the Manhattan distance between spectra. A list
        has a member for each measure, which sees the series as they are.
    window : int, float or None, default=0.25
        As in :class:`~lbenhanced_sklearn.KNeighborsDTWClassifier`, for the members that warp.
    n_components : int, default=1000
        The most training series that are kept, and that a query is measured against. Every
        training series counts in the fit.
    alphas : float or array-like of float, default=None
        The penalties to try, each above 0. None is nine from 0.001 to 10, evenly spaced in log.
    class_weight : dict, "balanced" or None, default=None
        How much a series of each class counts, as in :class:`sklearn.linear_model.RidgeClassifier`.
    random_state : int, RandomState or None, default=0
        Seeds the choice of components, if there are more series than `n_components`.
    n_jobs : int, default=None
        Threads for the distances, as in joblib: -1 uses every core. The linear algebra has the
        threads that NumPy gives it.
    verbose : bool, default=False
        Whether to show a progress bar.

    Attributes
    ----------
    classes_ : ndarray of shape (n_classes,)
        The labels, sorted.
    component_indices_ : ndarray of int
        The training series that are the components, rising.
    n_features_in_, feature_names_in_
        As in :class:`~lbenhanced_sklearn.KNeighborsDTWClassifier`.

    See Also
    --------
    sklearn.calibration.CalibratedClassifierCV : Turns the scores into probabilities.

    Examples
    --------
    >>> from lbenhanced_sklearn import RidgeDTWClassifier
    >>> from lbenhanced_sklearn.datasets import make_cbf
    >>> model = RidgeDTWClassifier().fit(*make_cbf(60, random_state=0))
    >>> model.score(*make_cbf(60, random_state=1))
    1.0
    >>> model.members_["view"].tolist()
    ['series', 'derivative', 'series', 'spectrum']
    """

    def __init__(
        self,
        *,
        metrics: Metrics = "auto",
        window: Window = 0.25,
        n_components: int = 1000,
        alphas: Any = None,
        class_weight: Any = None,
        random_state: Any = 0,
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self.metrics = metrics
        self.window = window
        self.n_components = n_components
        self.alphas = alphas
        self.class_weight = class_weight
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose

    def fit(self, X: Any, y: Any) -> RidgeDTWClassifier:
        """Fit every member, and weigh it.

        Parameters
        ----------
        X : collection of n_samples series
            An array of shape (cases, time) or (cases, channels, time), a list of series of any
            lengths, or a pandas object. Trailing NaN is padding.
        y : array-like of shape (n_samples,)
            The labels.

        Returns
        -------
        self
            The fitted estimator.
        """
        series, schema = read_training(X)
        check_case_order(X, y=y)
        classes, codes = read_single_labels(y, len(series), self)
        weights = _weigh_classes(self.class_weight, classes.tolist(), np.bincount(codes))[codes]
        # Of two classes, the first one's scores would be the negative of the second's.
        scored = np.arange(len(classes)) if len(classes) > 2 else 1
        self._fit(series, schema, np.where(codes[:, None] == scored, 1.0, -1.0), weights)
        self.classes_ = classes
        return self

    def decision_function(self, X: Any) -> Floats:
        """Score each class: near +1 for a series that belongs to it, and near −1 for another.

        Parameters
        ----------
        X : collection of n_queries series
            The series.

        Returns
        -------
        ndarray of shape (n_queries, n_classes), or (n_queries,) for up to two classes
            Two classes get the score of the second, which is predicted where that is positive.
        """
        scores = self._scores(X)
        return scores[:, 0] if scores.shape[1] == 1 else scores

    def predict(self, X: Any) -> NDArray[Any]:
        """Find the class with the highest score for each series.

        Parameters
        ----------
        X : collection of n_queries series
            The series.

        Returns
        -------
        ndarray of shape (n_queries,)
            Their classes.
        """
        scores = self.decision_function(X)
        return self.classes_[
            (scores > 0).astype(int) if scores.ndim == 1 else scores.argmax(axis=1)
        ]


def _weigh_classes(class_weight: Any, labels: list[Any], counts: NDArray[np.intp]) -> Floats:
    """Follow scikit-learn's `compute_class_weight`, which would take the label "1" for a number."""
    if isinstance(class_weight, str) and class_weight == "balanced":
        return counts.mean() / counts
    given = {} if class_weight is None else class_weight
    if not isinstance(given, Mapping):
        raise ValueError(
            'class_weight must be None, "balanced", or a dict from each label to its weight; got '
            f"{show(class_weight)}."
        )
    # A fold may lack a class. But a key to spare beside a class without one is a misspelling.
    absent, spare = [own for own in labels if own not in given], given.keys() - labels
    if absent and spare:
        raise ValueError(
            f"class_weight has the key {spare.pop()!r}, which is no class, and none for the class "
            f"{absent[0]!r}. Spell its keys as y does."
        )
    weights = [check_amount(given.get(own, 1), f"class_weight[{own!r}]") for own in labels]
    if not any(weights):
        raise ValueError("class_weight gives every class a weight of 0, so nothing is left to fit.")
    return np.array(weights)
