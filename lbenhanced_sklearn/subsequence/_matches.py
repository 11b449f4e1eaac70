"""Which matches are wanted, and the table of those that were found."""

from __future__ import annotations

import functools
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core import Matches
from .._series import Recording
from .._utils import check_count, check_radius

if TYPE_CHECKING:
    import pandas as pd


def read_wanted(n_matches: Any, max_distance: Any, length: int) -> tuple[int, float]:
    """Return the most matches to keep, of a recording of this length, and the greatest distance."""
    limit = math.inf if max_distance is None else check_radius(max_distance, "max_distance")
    if n_matches is None:
        return (1 if max_distance is None else length + 1), limit
    return min(check_count(n_matches, "n_matches", ", or None"), length + 1), limit


def tabulate(matches: Matches, recording: Recording) -> pd.DataFrame:
    """Return a row for each match, best first."""
    import pandas as pd

    starts, stops, distances = matches.choose()
    columns: dict[str, Any] = {"start": starts, "stop": stops, "distance": distances}
    if recording.labels is None:
        return to_frame(columns)
    for name, steps in (("start_label", starts), ("end_label", stops - 1)):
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
