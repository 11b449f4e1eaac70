"""The series and labels of a file, gathered line by line."""

from __future__ import annotations

from array import array
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..._series import Collection
from ._labels import Label
from ._text import FormatError

# Padding is refused only past both limits: a result of 2 GiB, of which 98% is padding.
_MAX_PADDED_VALUES = 1 << 28
_MAX_PADDING_RATIO = 50


class Cases:
    """Flat buffers, since with objects for each line the garbage collector would hold up Ctrl-C.

    Attributes
    ----------
    lines : array of int
        The line of each case.
    labels : list of Label
        The distinct labels, each with the first line that has it.
    codes : array of int
        The place in `labels` of each case's label.
    """

    def __init__(self) -> None:
        self.lines, self._lengths, self.codes = array("q"), array("q"), array("q")
        self.labels: list[Label] = []
        self._values = array("d")
        self._code_of: dict[tuple[str, bool], int] = {}

    def add(self, line: int, channels: list[NDArray[np.float64]], label: Label) -> None:
        """Append a case. All must have as many channels, and be added before any is read."""
        self.lines.append(line)
        for channel in channels:
            self._values.frombytes(channel.tobytes())
            self._lengths.append(len(channel))
        self.codes.append(self._code_of.setdefault(label[1:], len(self.labels)))
        if self.codes[-1] == len(self.labels):
            self.labels.append(label)

    @cached_property
    def channels(self) -> Collection:
        """Every channel of every case, as a series of its own."""
        return Collection(np.asarray(self._values), np.asarray(self._lengths), 1)

    @property
    def lengths(self) -> NDArray[np.int64]:
        """The lengths, as (cases, channels)."""
        return self.channels.lengths.reshape(len(self.lines), -1)

    def each_label(self) -> list[Label]:
        """Return the label of each case."""
        return [self.labels[code] for code in self.codes]

    def padded(self) -> NDArray[np.float64]:
        """Return (cases, time) or (cases, channels, time), with NaN after the shorter series."""
        longest = self.lengths.max(axis=1)
        if not longest.all():
            line = self.lines[int(longest.argmin())]
            raise FormatError(line, "the series has no values. Complete or remove the line.")
        length = int(longest.max())
        size = self.lengths.size * length
        if size > max(_MAX_PADDED_VALUES, _MAX_PADDING_RATIO * len(self._values)):
            raise FormatError(
                self.lines[int(longest.argmax())],
                f"this series has {length} values, and padding the others to match would take "
                f"{size * 8 / 2**30:.1f} GiB. Check for lost line ends, or split the file by "
                "length.",
            )
        X = self.channels.padded().reshape(*self.lengths.shape, length)
        return X[:, 0] if X.shape[1] == 1 else X
