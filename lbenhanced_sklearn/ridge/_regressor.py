"""Regression by ridge models on elastic distances."""

from __future__ import annotations

from typing import Any

import numpy as np
from sklearn.base import MultiOutputMixin

from .._series import check_case_order, read_training
from .._utils import Window
from ..neighbors import SeriesRegressorMixin, read_targets
from ._base import Metrics, RidgeBase
from ._kernel import Floats


class RidgeDTWRegressor(MultiOutputMixin, SeriesRegressorMixin, RidgeBase):
    """A regressor that learns from the distances to many series, and needs no tuning.

    It is :class:`RidgeDTWClassifier` with numbers for targets. Each output is standardised first,
    so its unit does not matter, and a member's error is a share of the variance.

    Parameters
    ----------
    metrics, window, n_components, alphas, random_state, n_jobs, verbose
        As in :class:`RidgeDTWClassifier`.

    Attributes
    ----------
    component_indices_, n_features_in_, feature_names_in_
        As in :class:`RidgeDTWClassifier`.

    Examples
    --------
    Read a wave's period off its shape.

    >>> import numpy as np
    >>> from lbenhanced_sklearn import RidgeDTWRegressor
    >>> periods = np.arange(20.0, 60.0)
    >>> waves = np.sin(2 * np.pi * np.arange(100) / periods[:, None])
    >>> model = RidgeDTWRegressor().fit(waves, periods)
    >>> model.predict([np.sin(2 * np.pi * np.arange(100) / 41.2)]).round()
    array([41.])
    """

    def __init__(
        self,
        *,
        metrics: Metrics = "auto",
        window: Window = 0.25,
        n_components: int = 1000,
        alphas: Any = None,
        random_state: Any = 0,
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> None:
        self.metrics = metrics
        self.window = window
        self.n_components = n_components
        self.alphas = alphas
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose

    def fit(self, X: Any, y: Any) -> RidgeDTWRegressor:
        """Fit every member, and weigh it.

        Parameters
        ----------
        X : collection of n_samples series
            As for :meth:`RidgeDTWClassifier.fit`.
        y : array-like of shape (n_samples,) or (n_samples, n_outputs)
            The targets.

        Returns
        -------
        self
            The fitted estimator.
        """
        series, schema = read_training(X)
        check_case_order(X, y=y)
        targets = read_targets(y, len(series), self)
        # In units of each output's own power of two, no sum overflows.
        _, exponents = np.frexp(np.abs(targets).max(axis=0))
        with np.errstate(under="ignore"):
            targets = np.ldexp(targets, -exponents)
            means, deviations = targets.mean(axis=0), targets.std(axis=0)
            standard = (targets - means) / np.where(deviations > 0, deviations, 1)
        self._fit(series, schema, standard.reshape(len(series), -1), np.ones(len(series)))
        self._means, self._deviations, self._exponents = means, deviations, exponents
        return self

    def predict(self, X: Any) -> Floats:
        """Predict the targets of each series.

        Parameters
        ----------
        X : collection of n_queries series
            The series.

        Returns
        -------
        ndarray of shape (n_queries,) or (n_queries, n_outputs)
            With as many axes as `y` had.
        """
        scores = self._scores(X).reshape(-1, *np.shape(self._means))
        with np.errstate(under="ignore"):
            return np.ldexp(self._means + self._deviations * scores, self._exponents)
