"""The caller's data laid out flat, before its values are judged."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._collection import Collection


@dataclass(eq=False)
class Source:
    """What every input form is reduced to.

    Attributes
    ----------
    stored : Collection
        The numbers as they were given, with their padding and gaps.
    name : str
        The argument's name, for messages.
    restore : callable
        Puts an array laid out like ``stored.values`` into the form of the input.
    reshape : callable
        Puts series of one new length, as (cases, channels, time), into a form like the input's.
    shared : bool
        Whether ``stored.values`` may be the caller's memory.
    is_table : bool
        Whether the input was 2-D, with a row per case and a column per time step.
    is_single : bool
        Whether the input was one series and not a collection.
    n_columns : int or None
        The columns of a nested or long frame; 1 for such a pandas Series.
    channel_names : tuple of str or None
        The column labels, where columns are channels.
    case_labels : pandas.Index or None
        What pandas calls each case.
    warn_of_doubt : callable
        Warns if the labels of a frame speak against the way that it was read.
    """

    stored: Collection
    name: str
    restore: Callable[[NDArray[np.float64]], Any]
    reshape: Callable[[NDArray[np.float64]], Any] = np.asarray
    shared: bool = False
    is_table: bool = False
    is_single: bool = False
    n_columns: int | None = None
    channel_names: tuple[str, ...] | None = None
    case_labels: Any = None
    warn_of_doubt: Callable[[], None] = lambda: None

    def describe(self, case: int) -> str:
        """Name one series at the start of a message."""
        if self.is_single:
            return f"Series {self.name}"
        return describe_case(self.name, case, self.case_labels)

    def describe_channel(self, channel: int) -> str:
        """Name one channel within a message."""
        return f"channel {repr(self.channel_names[channel]) if self.channel_names else channel}"


def without_channel_axis(series: NDArray[np.float64]) -> NDArray[np.float64]:
    """Turn (cases, 1, time) into (cases, time)."""
    return series[:, 0]


def describe_case(name: str, case: int, labels: Any = None) -> str:
    """Name a series by its position, and by its pandas label where that differs."""
    if labels is None or str(labels[case]) == str(case):
        return f"Series {case} of {name}"
    return f"Series {case} of {name} (labelled {str(labels[case])!r})"
