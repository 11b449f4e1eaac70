"""The one layout in which series reach the engine."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True, eq=False)
class Collection:
    """Series of any lengths with a common number of channels, stored end to end.

    Attributes
    ----------
    values : ndarray of shape (n_channels * lengths.sum(),)
        Contiguous, aligned, native float64. Each series is (channels, length) in row-major
        order. It may be a view of the caller's data, and read-only: never write to it.
    lengths : ndarray of shape (n_cases,)
        Time steps in each series, as int64.
    n_channels : int
        Channels in every series.
    offsets : ndarray of shape (n_cases + 1,)
        Where each series starts in `values`, and then where the last one ends.
    """

    values: NDArray[np.float64]
    lengths: NDArray[np.int64]
    n_channels: int
    offsets: NDArray[np.int64] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        # Never lazily: the kernels point into these arrays, and a second thread that filled the
        # same cache would free the first one's copy under it.
        offsets = np.zeros(len(self.lengths) + 1, dtype=np.int64)
        np.add.accumulate(self.lengths * self.n_channels, out=offsets[1:])
        object.__setattr__(self, "offsets", offsets)

    @classmethod
    def of_one_length(
        cls, values: NDArray[np.float64], n_cases: int, n_channels: int, length: int
    ) -> Collection:
        """Build a collection of one length above 0, without the passes that would find it."""
        lengths = np.empty(n_cases, dtype=np.int64)
        lengths.fill(length)
        size = n_channels * length
        collection = object.__new__(cls)  # The constructor would take a fifth of a short distance.
        collection.__dict__.update(
            values=values,
            lengths=lengths,
            n_channels=n_channels,
            offsets=np.arange(0, n_cases * size + 1, size, dtype=np.int64),
            max_length=length,
            equal_length=True,
        )
        return collection

    @classmethod
    def of(cls, arrays: Sequence[NDArray[np.float64]]) -> Collection:
        """Copy in series of shape (channels, length), whose values are valid already."""
        lengths = np.array([array.shape[1] for array in arrays], dtype=np.int64)
        return cls(np.concatenate([array.ravel() for array in arrays]), lengths, len(arrays[0]))

    def to_plain(self) -> dict[str, Any]:
        """Return what a pickle holds of it."""
        return {"values": self.values, "lengths": self.lengths, "n_channels": self.n_channels}

    @classmethod
    def from_plain(cls, plain: Mapping[str, Any]) -> Collection:
        """Rebuild it from arrays that may be mapped from a file, or of another byte order."""
        return cls(
            np.require(plain["values"], np.float64, ["C", "A", "E"]),
            np.require(plain["lengths"], np.int64, ["C", "A", "E"]),
            plain["n_channels"],
        )

    @cached_property
    def max_length(self) -> int:
        """The length of the longest series."""
        return int(self.lengths.max(initial=0))

    @cached_property
    def equal_length(self) -> bool:
        """Whether all series have one length."""
        return self.values.size == len(self) * self.n_channels * self.max_length

    def __len__(self) -> int:
        return len(self.lengths)

    def __getitem__(self, index: int) -> NDArray[np.float64]:
        """Return one series, as a view of shape (channels, length)."""
        length = self.lengths[index]
        start = self.offsets[:-1][index]
        return self.values[start : start + self.n_channels * length].reshape(-1, length)

    def take(self, indices: ArrayLike) -> Collection:
        """Copy out the series at `indices` (or under a boolean mask), in that order."""
        chosen = np.asarray(indices)
        if chosen.size == 0:
            return Collection(np.empty(0), np.empty(0, dtype=np.int64), self.n_channels)
        lengths = self.lengths[chosen]
        if self.equal_length:
            values = self.values.reshape(len(self), -1)[chosen].ravel()
        else:
            sizes = lengths * self.n_channels
            positions = np.repeat(self.offsets[:-1][chosen] - (np.cumsum(sizes) - sizes), sizes)
            positions += np.arange(positions.size)
            values = self.values[positions]
        return Collection(values, lengths, self.n_channels)

    def by_length(self, indices: NDArray[np.integer]) -> NDArray[np.int64]:
        """Return `indices` by rising length, as kernels take them. Ties keep their order."""
        chosen = indices.astype(np.int64, copy=False)
        if self.equal_length:
            return chosen
        return chosen[np.argsort(self.lengths[chosen], kind="stable")]

    def padded(self) -> NDArray[np.float64]:
        """Return a new array of shape (cases, channels, max_length), padded with NaN."""
        shape = (len(self), self.n_channels, self.max_length)
        if self.equal_length:
            return self.values.reshape(shape).copy()
        padded = np.full(shape, np.nan)
        in_series = np.arange(self.max_length) < self.lengths[:, None, None]
        padded[np.broadcast_to(in_series, shape)] = self.values
        return padded

    def as_array(self) -> NDArray[np.float64]:
        """Return `padded`, less the axis of the channels if there is only one."""
        padded = self.padded()
        return padded[:, 0] if self.n_channels == 1 else padded

    def channel_spans(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Return the start in `values`, and the length, of every channel of every series."""
        lengths = np.repeat(self.lengths, self.n_channels)
        return np.cumsum(lengths) - lengths, lengths

    def locate(self, position: int) -> tuple[int, int, int]:
        """Return the (case, channel, time step) of a position in `values`."""
        case = int(np.searchsorted(self.offsets, position, side="right")) - 1
        channel, step = divmod(position - int(self.offsets[case]), int(self.lengths[case]))
        return case, channel, step


def evenly_spaced(total: int, most: int) -> NDArray[np.int64]:
    """Return a fixed sample of at most so many positions among `total`."""
    count = min(most, total)
    return np.arange(count, dtype=np.int64) * total // max(count, 1)
