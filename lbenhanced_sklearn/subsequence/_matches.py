"""Which matches are wanted, and the table of those that were found."""

from __future__ import annotations

import functools
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _core
from .._core import Matches
from .._series import Collection, Recording
from .._utils import check_count, check_radius

if TYPE_CHECKING:
    import pandas as pd


def read_wanted(n_matches: Any, max_distance: Any, length: int) -> tuple[int, float]:
    """Return the most matches to keep, of a recording of this length, and the greatest distance."""
    limit = math.inf if max_distance is None else check_radius(max_distance, "max_distance")
    if n_matches is None:
        return (1 if max_distance is None else length + 1), limit
    return min(check_count(n_matches, "n_matches", ", or None"), length + 1), limit


def read_separation(min_separation: Any, length: int, n_steps: int) -> int:
    """Return the fewest steps between the starts of two subsequences of this length."""
    if min_separation is None:
        return length
    given = check_count(min_separation, "min_separation", " (time steps), or None", least=0)
    return min(max(given, 1), n_steps)


def normalised(series: Collection) -> Collection:
    """Z-normalise one series, to the very bits that the scan gives a subsequence."""
    values = _core.normalise(_core.kernels, series)
    return Collection.of_one_length(values, 1, series.n_channels, series.max_length)


def tabulate(matches: Matches, recording: Recording) -> pd.DataFrame:
    """Return a row for each match, best first."""
    starts, stops, distances = matches.choose()
    return with_labels({"start": starts, "stop": stops, "distance": distances}, recording)


def with_labels(columns: dict[str, Any], recording: Recording) -> pd.DataFrame:
    """Join columns that have a start and a stop, and add what a pandas recording calls those."""
    import pandas as pd

    if recording.labels is None:
        return to_frame(columns)
    for name, steps in (("start_label", columns["start"]), ("end_label", columns["stop"] - 1)):
        labels = recording.labels.take(steps).to_flat_index()
        # Left to infer it, pandas could give no matches another dtype than some.
        columns[name] = pd.Series(labels, dtype=labels.dtype)
    return pd.DataFrame(columns, copy=False)


def to_frame(columns: dict[str, Any]) -> pd.DataFrame:
    """Join arrays of numbers. `DataFrame` itself takes longer than a short recording's scan."""
    import pandas as pd

    if not hasattr(pd.api, "internals"):  # Before pandas 3.
        return pd.DataFrame(columns, copy=False)
    blocks = [(array[None], np.array([place])) for place, array in enumerate(columns.values())]
    rows = pd.RangeIndex.from_range(range(blocks[0][0].size))
    return pd.api.internals.create_dataframe_from_blocks(blocks, rows, _index(*columns).view())


@functools.cache
def _index(*names: str) -> pd.Index:
    import pandas as pd

    return pd.Index(names)
