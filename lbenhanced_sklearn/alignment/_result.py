"""A path between two signals, and what can be carried along it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._series import Recording, is_pandas, open_recording, to_array, to_real
from .._utils import check_choice

Steps = NDArray[np.int64]


class Side(NamedTuple):
    """A signal's time steps: how many, how many with its padding, and their pandas index if any."""

    length: int
    padded_length: int
    labels: Any = None


@dataclass(frozen=True, eq=False, repr=False)
class Alignment:
    """A best path between two signals, as :func:`align` and :func:`align_costs` return it.

    Attributes
    ----------
    path : ndarray of shape (n_links, 2)
        Pairs of positions in `a` and `b`, in order. It is read-only.
    total : float
        The sum of what the path pays.
    distance : float
        The square root of `total` under ``cost="squared"``, and otherwise `total` itself.
    normalized_distance : float
        The same of `total` divided by the steps of both signals that the path spans. It compares
        alignments of different lengths.

    Examples
    --------
    >>> from lbenhanced_sklearn.alignment import align
    >>> alignment = align([0, 5, 1], [0, 0, 4, 6, 1])
    >>> alignment
    Alignment(a[0:3] with b[0:5], 5 links, distance=1.41421)
    >>> alignment.warp([0, 0, 4, 6, 1])
    array([0., 5., 1.])
    >>> alignment.locate([1], onto="b")
    array([2.5])
    """

    path: Steps
    total: float
    distance: float
    normalized_distance: float
    _sides: tuple[Side, Side] = field(kw_only=True)

    def __post_init__(self) -> None:
        self.path.flags.writeable = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _sides=tuple(Side(*side) for side in state["_sides"]))
        self.__post_init__()

    def __getstate__(self) -> dict[str, Any]:
        """Name no private class, so that those are free to move."""
        return {**self.__dict__, "_sides": tuple(map(tuple, self._sides))}

    def __repr__(self) -> str:
        (i, j), (stop_i, stop_j) = self.path[0], self.path[-1] + 1
        return (
            f"Alignment(a[{i}:{stop_i}] with b[{j}:{stop_j}], {len(self.path):,} "
            f"link{'s' * (len(self.path) > 1)}, distance={self.distance:.6g})"
        )

    def warp(self, values: Any, *, onto: str = "a") -> Any:
        """Move values from one signal's time steps to the other's.

        Parameters
        ----------
        values : array-like of shape (length,) or (n_channels, length), Series or DataFrame
            Any numbers that are sampled like the signal that is not `onto`, such as that signal
            itself. A data frame has a row for each time point. NaN passes through.
        onto : {"a", "b"}, default="a"
            The signal whose time steps the result has.

        Returns
        -------
        ndarray, Series or DataFrame
            For each step, the mean of the values that are linked to it, or NaN if an open end left
            it unmatched. pandas gives pandas, with the index of `onto` if that had one.
        """
        target, other = _order(onto)
        source, side = open_recording(values, "values"), self._sides[other]
        is_swapped = source.length == self._sides[target].length
        hint = f' To move them the other way, pass onto="{"ab"[other]}".' * is_swapped
        check_length(source, side, f"{'ab'[other]}, from which they go onto {onto},", hint)
        links = self.path[:, other]
        linked = source.read(int(links[0]), int(links[-1]) + 1)[:, links - links[0]]
        steps, means = _mean_by_step(self.path[:, target], linked)
        warped = np.full((source.n_channels, self._sides[target].length), np.nan)
        warped[:, steps] = means
        if not is_pandas(values):
            return warped[0] if source.n_channels == 1 and np.ndim(values) == 1 else warped
        import pandas as pd

        labels = self._sides[target].labels
        if values.ndim == 1:
            return pd.Series(warped[0], labels, name=values.name)
        return pd.DataFrame(warped.T, labels, values.columns)

    def locate(self, positions: Any, *, onto: str = "a") -> Any:
        """Find where positions in one signal, such as annotations, fall in the other.

        Parameters
        ----------
        positions : float or array-like
            In time steps of the signal that is not `onto`, counted from 0. They need not be whole.
        onto : {"a", "b"}, default="a"
            The signal in whose time steps the result counts.

        Returns
        -------
        float, ndarray, Series or DataFrame
            In the form of `positions`: the mean of the steps that are linked to each, which is
            linear between whole positions, and NaN outside the path.
        """
        target, other = _order(onto)
        numbers = to_real(to_array(positions, "positions", any_length=True), "positions")
        if numbers.dtype.kind == "b":
            raise ValueError("positions holds True and False. Pass np.flatnonzero(positions).")
        steps, means = _mean_by_step(self.path[:, other], self.path[:, target].astype(np.float64))
        found = np.interp(numbers.astype(np.float64), steps, means, left=np.nan, right=np.nan)
        found = np.where(np.isnan(numbers), np.nan, found)  # Which one link alone would not give.
        if is_pandas(positions):
            located = positions.astype(np.float64).copy()
            located.iloc[:] = found
            return located
        return found if found.ndim else float(found)


def check_length(source: Recording, side: Side, subject: str, hint: str = "") -> None:
    """Refuse values that are not sampled like a signal."""
    if source.length not in (side.length, side.padded_length):
        raise ValueError(
            f"{source.name} has {source.length:,} time steps, but {subject} has {side.length:,}. "
            f"An array with channels has the shape (channels, time).{hint}"
        )


def _order(onto: Any) -> tuple[int, int]:
    """Return the path's column for the target, and that for the other signal."""
    return (0, 1) if check_choice(onto, "onto", ("a", "b")) == "a" else (1, 0)


def _mean_by_step(steps: Steps, linked: NDArray[np.float64]) -> tuple[Steps, NDArray[np.float64]]:
    """Return each of a path's steps once, and the means of its links along the last axis."""
    firsts = np.flatnonzero(np.diff(steps, prepend=-1))
    counts = np.diff(firsts, append=len(steps))
    return steps[firsts], np.add.reduceat(linked, firsts, axis=-1) / counts
