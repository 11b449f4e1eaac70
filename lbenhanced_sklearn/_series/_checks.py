"""The limits on series, and the messages for values that break them."""

from __future__ import annotations

from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from .._utils import MAX_MAGNITUDE
from ._collection import Collection
from ._source import Source
from .labels import dimensions_as_read, is_frame

MAX_LENGTH = 10_000_000
# The kernels number the series of an index in 32 bits.
MAX_SERIES = 2**32 - 1

SWAP_HINT = "If the axes are (time, channels), transpose each series."
SEVERAL_HINT = "A list or a 2-D array is one series with channels: for several, call once for each."

# A sum of squares below this proves that every value is within MAX_MAGNITUDE.
_SAFE_SUM_OF_SQUARES = MAX_MAGNITUDE**2 / 2
# One dot product is the cheapest test, but on more values BLAS would wake its threads.
_MAX_DOT_SIZE = 10_000


def check_length(length: int, subject: str) -> None:
    """Refuse a series that is too long."""
    if length > MAX_LENGTH:
        raise ValueError(
            f"{subject} has {length:,} time steps, and the limit is {MAX_LENGTH:,}. "
            "Downsample it or cut it into shorter series."
        )


def check_n_series(count: int) -> None:
    """Refuse more training series than one model holds."""
    if count > MAX_SERIES:
        raise ValueError(
            f"One index holds at most {MAX_SERIES:,} series, and X has {count:,}. "
            "Share them out with the Dask classifier, as a Dask array."
        )


def count_series(X: Any) -> int:
    """Return how many series an array or a list holds, without reading it, and 0 for the rest."""
    if type(X) is np.ndarray:
        return len(X) if X.ndim > 1 else 0
    if isinstance(X, (list, tuple)):
        return 0 if not X or np.isscalar(X[0]) else len(X)
    shape: Any = () if is_frame(X) else getattr(X, "shape", ())
    if dims := dimensions_as_read(X):
        shape = tuple(X.sizes[dim] for dim in dims)
    return shape[0] if len(shape) > 1 and isinstance(shape[0], int) else 0


def all_in_range(values: NDArray[np.float64]) -> bool:
    """Tell whether there is no NaN and nothing beyond MAX_MAGNITUDE, without allocating."""
    # Unlike dot, vdot does not warn of overflow.
    if values.size <= _MAX_DOT_SIZE and np.vdot(values, values) < _SAFE_SUM_OF_SQUARES:
        return True
    return bool(values.min() >= -MAX_MAGNITUDE and values.max() <= MAX_MAGNITUDE)


def check_magnitude(source: Source, limit: float) -> None:
    """Refuse infinities and values beyond `limit`. NaN passes."""
    values = source.stored.values
    if not (np.fmin.reduce(values) < -limit or np.fmax.reduce(values) > limit):
        return
    position = int(np.argmax((values < -limit) | (values > limit)))
    series, place = describe_position(source, source.stored, position)
    refuse_magnitude(series, place, float(values[position]), limit)


def refuse_magnitude(series: str, place: str, value: float, limit: float) -> NoReturn:
    """Raise the error for an infinity, or a value beyond `limit`."""
    if np.isinf(value):
        raise ValueError(
            f"{series} contains infinity, or a value too large for float64, at {place}. "
            "Replace it with a finite value."
        )
    raise ValueError(
        f"{series} has the value {value!r} at {place}. Magnitudes above {limit:g} are refused, "
        "because squared distances could overflow. Rescale the data, for example with "
        "preprocessing.SeriesScaler."
    )


def refuse_gap(source: Source, position: int) -> NoReturn:
    """Raise the error for a NaN that is not padding."""
    series, place = describe_position(source, source.stored, position)
    case, channel, step = source.stored.locate(position)
    if np.isnan(source.stored[case][channel, step:]).all():
        hint = f" {SWAP_HINT}" if source.channel_names is None else ""
        raise ValueError(
            f"{series} has NaN padding from {place}, but another channel goes on. All channels "
            f"of a series must end together: cut them to one length, or fill the shorter ones "
            f"with preprocessing.GapInterpolator.{hint}"
        )
    raise ValueError(
        f"{series} contains NaN at {place}. NaN is allowed only as padding at the end of a "
        "series: fill gaps first, for example with preprocessing.GapInterpolator."
        f"{leading_gap_hint(source.stored, position)}"
    )


def leading_gap_hint(series: Collection, position: int) -> str:
    """Return what to add to the advice to interpolate, if this NaN starts a series."""
    if series.locate(position)[2]:
        return ""
    missing = "np.isnan(s)" if series.n_channels == 1 else "np.isnan(s).any(axis=0)"
    return (
        " At the start of a series, that repeats the first value backwards. If the series had not "
        f"yet begun, drop its leading NaN instead: s[..., {missing}.argmin():] for each array s, "
        "in a list if there are several."
    )


def describe_position(source: Source, series: Collection, position: int) -> tuple[str, str]:
    """Name the series of `source`, and the place in it, of a position in ``series.values``."""
    case, channel, step = series.locate(position)
    place = f"time step {step}"
    if source.stored.n_channels > 1:
        place += f" of {source.describe_channel(channel)}"
    return source.describe(case), place
