"""Find the NaN that pads the ends of series, and cut it off."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ._checks import refuse_gap
from ._collection import Collection
from ._source import Source


def strip_padding(
    source: Source, *, allow_gaps: bool
) -> tuple[Collection, NDArray[np.bool_] | None]:
    """Return the series without padding, and a mask of the stored values that they keep.

    A series ends with the last value in any of its channels; a NaN before that is a gap. If
    there is no padding, the result is ``source.stored`` itself and the mask is None.
    """
    stored = source.stored
    missing = np.isnan(stored.values)
    if not missing.any():
        return stored, None

    starts, widths = stored.channel_spans()
    ends = _ends_without_trailing_nan(missing, starts, starts + widths)
    lengths = (ends - starts).reshape(len(stored), -1).max(axis=1)
    if not lengths.all():
        raise ValueError(
            f"{source.describe(int(lengths.argmin()))} is empty: it holds only NaN. "
            "A series needs at least one value."
        )

    n_kept = np.repeat(lengths, stored.n_channels)
    runs = np.column_stack([n_kept, widths - n_kept]).ravel()
    kept = np.repeat(np.tile([True, False], len(starts)), runs)
    if not allow_gaps:
        gaps = np.logical_and(missing, kept, out=missing)
        if gaps.any():
            refuse_gap(source, int(gaps.argmax()))
    if kept.all():
        return stored, None
    return Collection(stored.values[kept], lengths, stored.n_channels), kept


def _ends_without_trailing_nan(
    missing: NDArray[np.bool_], starts: NDArray[np.int64], ends: NDArray[np.int64]
) -> NDArray[np.int64]:
    """Move each end back over the run of NaN before it, but not past its start."""
    # The leading 0 stands for a run that opens the array.
    run_starts = np.append(0, np.flatnonzero(missing[1:] > missing[:-1]) + 1)
    last_run = run_starts[np.searchsorted(run_starts, ends) - 1]
    return np.where(missing[ends - 1], np.maximum(last_run, starts), ends)
