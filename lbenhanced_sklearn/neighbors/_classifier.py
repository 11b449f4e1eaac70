"""Classification by the nearest neighbours under DTW."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray
from sklearn.base import ClassifierMixin
from sklearn.utils import Tags

from .._series import check_case_order
from ._supervised import SupervisedDTWNeighbors
from ._targets import accuracy, read_labels
from ._voting import elect, vote


class SeriesClassifierMixin(ClassifierMixin):
    """A classifier whose `score` takes long frames, and any labels for several outputs."""

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """Return the accuracy of the predictions for `X`.

        It is accuracy in :class:`~lbenhanced_sklearn.KNeighborsDTWClassifierCV` too, whatever
        `scoring` is.

        Parameters
        ----------
        X : collection of n_queries series
            The queries, in any form that `predict` takes.
        y : array-like of shape (n_queries,) or (n_queries, n_outputs)
            The true labels.
        sample_weight : array-like of shape (n_queries,), default=None
            How much each query counts.

        Returns
        -------
        float
            The share of queries with every output right.
        """
        check_case_order(X, y=y, sample_weight=sample_weight)
        return accuracy(y, self.predict(X), sample_weight, self)


class VotingDTWNeighbors(SeriesClassifierMixin, SupervisedDTWNeighbors):
    """The predictions of every classifier, however it was fitted."""

    classes_: Any

    def predict(self, X: Any) -> NDArray[Any]:
        """Predict the class of each query. A tied vote goes to the first of `classes_`.

        Parameters
        ----------
        X : collection of n_queries series, or None
            The queries. None predicts each training series from all the others.

        Returns
        -------
        ndarray of shape (n_queries,) or (n_queries, n_outputs)
            The labels.
        """
        return self._decide(X, elect)

    def predict_proba(self, X: Any) -> Any:
        """Estimate the probability of each class as its share of the neighbours' vote.

        Parameters
        ----------
        X : collection of n_queries series, or None
            The queries. None predicts each training series from all the others.

        Returns
        -------
        ndarray of shape (n_queries, n_classes), or a list of them for several outputs
            The columns follow `classes_`.
        """
        return self._decide(X, vote)

    def _read_y(self, y: Any, n_cases: int) -> dict[str, Any]:
        classes, codes = read_labels(y, n_cases, self)
        return {"classes_": classes, "_y": codes}

    def _decide(self, X: Any, rule: Callable[..., Any]) -> Any:
        """Apply `elect` or `vote` to the neighbours of each query."""
        codes, weights = self._weighted_targets(X)
        return rule(self.classes_, codes, weights)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.multi_label = True
        return tags


class KNeighborsDTWClassifier(VotingDTWNeighbors):
    """Classify series by a vote of their nearest neighbours under Dynamic Time Warping.

    The search is exact: it finds the neighbours of a brute-force search in float64, ordered by
    distance and then by training index.

    Parameters
    ----------
    n_neighbors : int, default=1
        The neighbours that vote.
    window : int, float or None, default=None
        How far a warping path may stray from the diagonal: a radius in cells, a fraction of the
        longest training series (rounded up), or None for no limit. Under DTW, 0 is the Euclidean
        distance.
    metric : str or measure, default="dtw"
        The distance: a measure from :mod:`lbenhanced_sklearn.measures`, such as ``ADTW(0.5)``, or
        one of "dtw", "adtw", "wdtw", "msm" and "twe" for that measure with its defaults. A grid
        reaches a measure's parameters by names such as ``metric__penalty``.
    lower_bound : str, tuple of str or None, default="enhanced"
        The bound that decides which candidates are measured. It changes speed, never an answer.
        One of "kim", "yi", "keogh", "keogh_symmetric", "improved", "new", "enhanced",
        "enhanced_symmetric", "enhanced_improved", "enhanced_webb", "webb", "petitjean",
        "ucr_suite" and None (or "none"); a tuple of those, to run in order; or "auto", to
        choose in `fit`. Under MSM, TWE or absolute costs, only "keogh" and "enhanced" are proven,
        and the other bounds are refused.
    V : int or "auto", default=5
        The elastic bands at each end of the enhanced bounds. It changes speed, never an answer.
    weights : {"uniform", "distance"} or callable, default="uniform"
        How neighbours count. "distance" weighs by the inverse distance, and gives all the weight
        to neighbours at distance 0 if there are any. A callable maps distances to weights.
    multivariate : {"dependent", "independent"}, default="dependent"
        Whether all channels follow one warping path, or each its own. Under MSM each has its own.
    n_jobs : int, default=None
        Threads for a search, as in joblib: -1 uses every core.
    verbose : bool, default=False
        Whether a search shows a progress bar.

    Attributes
    ----------
    classes_ : ndarray of shape (n_classes,), or a list of them for several outputs
        The sorted labels.
    window_ : int or None
        The radius in cells, or None if unconstrained. Searches use this until the next `fit`.
    metric_ : measure
        A copy of the measure, as it was at `fit`. Searches keep to that until the next `fit`.
    lower_bound_ : str, tuple of str or None
        The bound in use, with "auto" resolved.
    V_ : int
        The number of bands in use, with "auto" resolved.
    lower_envelope_, upper_envelope_ : ndarray of shape (n_samples_fit_[, n_channels], length)
        The envelopes of the training series, padded with NaN. Each access makes a new array.
    n_samples_fit_ : int
        The number of training series.
    n_features_in_ : int
        The length of the longest training series, or the columns of a frame.
    feature_names_in_ : ndarray of shape (n_features_in_,)
        The column names, if `X` was a frame whose names are all strings.

    Notes
    -----
    `fit` takes no sample or class weights. Resample the training set instead: thin out the common
    classes, or repeat series and use several neighbours.

    scikit-learn's Bagging and one-vs-one take only 2-D input, so no channels and no list of
    unequal lengths.

    Examples
    --------
    >>> from lbenhanced_sklearn import KNeighborsDTWClassifier
    >>> X = [[0, 1, 0, 0, 0], [0, 0, 0, 0, 0]]
    >>> model = KNeighborsDTWClassifier(window=1).fit(X, ["peak", "flat"])
    >>> model.predict([[0, 0, 1, 0, 0]]).tolist()
    ['peak']
    """
