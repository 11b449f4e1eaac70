"""What every measure does: one pair, all pairs, and a path."""

from __future__ import annotations

from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .._series import case_labels
from .._utils import (
    VersionedEstimator,
    Window,
    check_amount,
    check_choice,
    is_independent,
    progress_bar,
)
from ._arguments import read_pair, read_sets
from ._matrix import condensed_matrix, distance_matrix
from ._paths import find_path
from ._settings import MeasureRecord, Settings, facts_of

OUTPUTS = ("array", "condensed", "frame")


class Measure(VersionedEstimator):
    """The cost of a warping path. As in scikit-learn, parameters are checked when used."""

    # The measure's name in the kernels' catalogue, which lists its parameters and what it allows.
    _name: ClassVar[str]

    def _record(self) -> MeasureRecord:
        """Check the parameters, and return them as the kernels read them."""
        cost = check_choice(getattr(self, "cost", "squared"), "cost", ("squared", "absolute"))
        facts = facts_of(self._name, cost == "absolute")
        parameters = [
            check_amount(getattr(self, name), f"{type(self).__name__}'s {name}")
            for name in facts.parameters
        ]
        return MeasureRecord(self._name, facts.absolute, tuple(parameters))

    @staticmethod
    def _check_length(record: MeasureRecord, length: int) -> None:
        """Refuse a length that is too great for these parameters."""

    def __call__(
        self, a: ArrayLike, b: ArrayLike, *, window: Window = None, multivariate: str = "dependent"
    ) -> float:
        """Compute the distance between two series.

        Parameters
        ----------
        a, b : array-like of shape (length,) or (n_channels, length)
            The series. Their lengths may differ, and trailing NaN is padding.
        window : int, float or None, default=None
            As in :func:`~lbenhanced_sklearn.distance.dtw`.
        multivariate : {"dependent", "independent"}, default="dependent"
            Whether all channels follow one path, or each its own. Under MSM each has its own.

        Returns
        -------
        float
            The least total along a path, or under squared costs its square root.
        """
        record, independent = self._record(), is_independent(multivariate)
        first, second, radius = read_pair(a, b, window)
        self._check_length(record, max(first.max_length, second.max_length))
        return _core.dtw(
            _core.kernels, first, second, Settings(radius, independent, measure=record)
        )

    def pairwise(
        self,
        X: Any,
        Y: Any = None,
        *,
        window: Window = None,
        multivariate: str = "dependent",
        output: str = "array",
        n_jobs: int | None = None,
        verbose: bool = False,
    ) -> Any:
        """Compute the distance between every pair of series.

        Parameters
        ----------
        X : collection of n_x series
            An array of shape (cases, time) or (cases, channels, time), a list of series, or a
            frame.
        Y : collection of n_y series, default=None
            None compares `X` with itself, in half the time.
        window : int, float or None, default=None
            As in :func:`~lbenhanced_sklearn.distance.pairwise_dtw`.
        multivariate : {"dependent", "independent"}, default="dependent"
            Whether all channels follow one path, or each its own. Under MSM each has its own.
        output : {"array", "condensed", "frame"}, default="array"
            "condensed" is the upper half of `X` against itself, as from SciPy's `pdist`. "frame"
            is a DataFrame, labelled by the names of the cases in pandas or xarray input.
        n_jobs : int, default=None
            Threads, as in joblib: -1 uses every core.
        verbose : bool, default=False
            Whether to show a progress bar.

        Returns
        -------
        ndarray or DataFrame of shape (n_x, n_y), or ndarray of shape (n_x * (n_x - 1) / 2,)
            The distances.
        """
        record, independent = self._record(), is_independent(multivariate)
        is_condensed = check_choice(output, "output", OUTPUTS) == "condensed"
        if is_condensed and Y is not None:
            raise ValueError(
                'output="condensed" holds half of X against itself, so it takes no Y. Leave Y out, '
                'or pass output="array".'
            )
        first, second, radius = read_sets(X, Y, window, is_condensed=is_condensed)
        self._check_length(record, max(first.max_length, second.max_length))
        settings = Settings(radius, independent, measure=record)
        with progress_bar(verbose, len(first), "series") as progress:
            if is_condensed:
                return condensed_matrix(first, settings, n_jobs, progress)
            matrix = distance_matrix(first, second, settings, n_jobs, progress)
        if output == "array":
            return matrix
        import pandas as pd

        labels = case_labels(X), case_labels(X if Y is None else Y)
        index, columns = (None if own is None else own.copy() for own in labels)
        return pd.DataFrame(matrix, index, columns, copy=False)

    def path(
        self, a: ArrayLike, b: ArrayLike, *, window: Window = None
    ) -> tuple[NDArray[np.int64], float]:
        """Find a best warping path between two series.

        Parameters
        ----------
        a, b : array-like of shape (length,) or (n_channels, length)
            The series. All channels follow the one path, so MSM takes only one channel.
        window : int, float or None, default=None
            As in :func:`~lbenhanced_sklearn.distance.dtw`.

        Returns
        -------
        path : ndarray of shape (n_links, 2)
            Pairs of positions in `a` and `b`, from the first of both to the last.
        distance : float
            The same as from calling the measure.
        """
        record = self._record()
        first, second, radius = read_pair(a, b, window)
        self._check_length(record, max(first.max_length, second.max_length))
        if first.n_channels > 1 and record.facts.per_channel:
            raise ValueError(
                f"{type(self).__name__} aligns each channel alone, so series of "
                f"{first.n_channels} channels have no single path. Pass one channel at a time, "
                "such as a[0] and b[0]."
            )
        return find_path(first, second, radius, record)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Measure):
            return NotImplemented
        return type(self) is type(other) and self.get_params() == other.get_params()

    def __hash__(self) -> int:
        # The parameters can change, and a hash may not.
        return hash(type(self))
