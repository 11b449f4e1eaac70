"""The order in time of pandas' labels."""

from __future__ import annotations

from contextlib import suppress
from datetime import datetime, timezone
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

# What pandas infers for labels whose sorted order is their order in time. Text is not among
# them: "t10" sorts before "t2".
_ORDERED_LABELS = frozenset(
    {"integer", "floating", "mixed-integer-float", "decimal", "interval", "period"}
    | {"datetime64", "datetime", "date", "time", "timedelta64", "timedelta"}
)
_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
# Labels given to one call into pandas, during which Ctrl-C must wait.
BLOCK = 100_000
# Objects are shared among so many dicts, since Ctrl-C must wait while one grows or is freed.
_N_TABLES = 61


def is_missing(labels: Any) -> NDArray[np.bool_]:
    """Find the missing labels, including the NaN that a nullable or Arrow float may hold."""
    if labels.dtype.kind == "f":
        return np.isnan(labels.to_numpy(dtype=np.float64, na_value=np.nan))
    return np.asarray(labels.isna())


def number_labels(column: pd.Series) -> tuple[NDArray[np.int64], NDArray[np.intp]]:
    """Number the distinct labels in order of first appearance, and find the first row of each.

    Missing labels get -1. This is pandas' factorize in blocks, which are then joined.
    """
    places = np.empty(len(column), dtype=np.int64)
    keys, n_keys = [], 0
    tables: list[dict[Any, int]] = [{} for _ in range(_N_TABLES)]
    for start in range(0, len(column), BLOCK):
        codes, labels = column.array[start : start + BLOCK].factorize()
        # pandas gives most missing labels the code -1, but not a nullable float's NaN.
        missing = np.append(is_missing(labels), True)[codes]
        places[start : start + BLOCK] = np.where(missing, -1, codes + n_keys)
        key = np.asarray(getattr(labels, "asi8", labels))
        if key.dtype == object:
            seen = enumerate(key, n_keys)
            key = np.array([tables[hash(one) % _N_TABLES].setdefault(one, at) for at, one in seen])
        keys.append(key)
        n_keys += len(key)
    for table in tables:  # Freed together on return, they would hold up Ctrl-C.
        table.clear()
    _, firsts, inverse = np.unique(np.concatenate(keys), return_index=True, return_inverse=True)
    is_first = np.zeros(n_keys, dtype=bool)
    is_first[firsts] = True
    numbers = np.append((np.cumsum(is_first, dtype=np.int64) - 1)[firsts][inverse], -1)[places]
    # A label first appears where the highest number so far goes up.
    return numbers, np.maximum.accumulate(numbers).searchsorted(np.arange(len(firsts)))


def as_sortable(times: Any) -> Any:
    """Convert a Series or an Index of times, if pandas would compare them wrongly."""
    import pandas as pd

    kind = pd.Series if isinstance(times, pd.Series) else pd.Index
    if hasattr(getattr(times.dtype, "pyarrow_dtype", None), "ordered"):
        # pandas ignores the order that an Arrow dictionary declares.
        return kind(times.array.__arrow_array__().to_pandas())
    if times.dtype == object and len(times) and isinstance(next(iter(times)), datetime):
        # Python compares two times of one zone by the clock, even on the night that it goes back.
        with suppress(TypeError):
            since = [time if time is None else time - _EPOCH for time in times]
            return kind(_in_blocks(list, since))
    return times


def as_times(labels: pd.Index, *, read_text: bool = True) -> pd.Index | None:
    """Return labels whose sorted order is their order in time, or None if they have none.

    Text has one if it spells only numbers, or only ISO 8601 dates.
    """
    import pandas as pd

    labels = as_sortable(labels)
    if isinstance(labels, pd.CategoricalIndex) and labels.ordered:
        return labels
    if isinstance(labels.dtype, (pd.CategoricalDtype, pd.ArrowDtype)):
        labels = pd.Index(np.asarray(labels))
    # cftime's dates are known by their calendar.
    if labels.inferred_type in _ORDERED_LABELS or hasattr(labels, "calendar"):
        return labels
    if not read_text or labels.inferred_type != "string":
        return None
    for parse in (pd.to_numeric, partial(pd.to_datetime, format="ISO8601", utc=True)):
        with suppress(ValueError, TypeError, OverflowError):
            if not (parsed := _in_blocks(parse, labels.array)).hasnans:
                return parsed
    return None


def rank_times(labels: pd.Index, *, read_text: bool) -> NDArray[np.int64] | None:
    """Return the place in time of each label, or None if they have no such order."""
    times = as_times(labels, read_text=read_text)
    if times is None:
        return None
    try:
        order = times.argsort()
    except TypeError:  # Such as times with and without a zone.
        return None
    times = times.take(order)
    ranks = np.empty(len(times), dtype=np.int64)
    # Different texts may spell one time.
    ranks[order] = np.append(0, np.cumsum(np.asarray(times[1:] != times[:-1], dtype=bool)))
    return ranks


def sort_rows(cases: NDArray[Any], ranks: NDArray[Any]) -> tuple[Any, int | None]:
    """Return what indexes the rows by case and then time, and a row that repeats both, if any."""
    keys = cases.astype(np.int64, copy=False) * (int(ranks.max()) + 1)
    keys += ranks
    if (keys[1:] > keys[:-1]).all():
        return slice(None), None
    order = np.argsort(keys)
    keys = keys[order]
    repeated = keys[1:] == keys[:-1]
    return order, int(order[repeated.argmax()]) if repeated.any() else None


def _in_blocks(convert: Any, labels: Any) -> pd.Index:
    import pandas as pd

    blocks = (labels[start : start + BLOCK] for start in range(0, len(labels), BLOCK))
    first, *rest = (pd.Index(convert(np.asarray(block, dtype=object))) for block in blocks)
    return first.append(rest)
