"""The limits on series, and the messages for values that break them."""

from __future__ import annotations

import inspect
import warnings
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from ._source import Source

# A squared difference is then at most 4e290, which leaves room to add up 4e17 of them.
MAX_MAGNITUDE = 1e145
MAX_LENGTH = 10_000_000

# A sum of squares below this proves that every value is within MAX_MAGNITUDE.
_SAFE_SUM_OF_SQUARES = MAX_MAGNITUDE**2 / 2
# One dot product is the cheapest test, but on more values BLAS would wake its threads.
_MAX_DOT_SIZE = 10_000

# Axes look swapped from this many channels, if they also outnumber the time steps this many
# times over. Lower values would catch more mistakes, and accuse short multichannel recordings.
_SWAPPED_MIN_CHANNELS = 16
_SWAPPED_MIN_RATIO = 10

SWAP_HINT = "If the axes are (time, channels), transpose each series."


def check_length(length: int, subject: str) -> None:
    """Refuse a series that is too long."""
    if length > MAX_LENGTH:
        raise ValueError(
            f"{subject} has {length:,} time steps, and the limit is {MAX_LENGTH:,}. "
            "Downsample it or cut it into shorter series."
        )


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
    series, place = _describe_position(source, position)
    if np.isinf(values[position]):
        raise ValueError(
            f"{series} contains infinity, or a value too large for float64, at {place}. "
            "Replace it with a finite value."
        )
    raise ValueError(
        f"{series} has the value {float(values[position])!r} at {place}. Magnitudes above "
        f"{limit:g} are refused, because squared distances could overflow. Rescale the data, for "
        "example with preprocessing.SeriesScaler."
    )


def refuse_gap(source: Source, position: int) -> NoReturn:
    """Raise the error for a NaN that is not padding."""
    series, place = _describe_position(source, position)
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
    )


def axes_look_swapped(n_channels: int, length: int) -> bool:
    """Tell whether (channels, time) is more likely to be (time, channels)."""
    return n_channels >= _SWAPPED_MIN_CHANNELS and n_channels >= _SWAPPED_MIN_RATIO * length


def warn_if_axes_look_swapped(source: Source) -> None:
    """Warn of very many channels with very few time steps, unless columns name the channels."""
    n_channels, length, name = source.stored.n_channels, source.stored.max_length, source.name
    if source.channel_names is not None or not axes_look_swapped(n_channels, length):
        return
    if source.is_single:
        advice = f"(time, channels), but (channels, time) is expected. If so, pass {name}.T."
    else:
        advice = (
            "(cases, time, channels), but (cases, channels, time) is expected. If so, pass "
            f"{name}.transpose(0, 2, 1), or [series.T for series in {name}] for a list."
        )
    warnings.warn(
        f"{name} has {n_channels} channels of length {length}. This looks like {advice}",
        UserWarning,
        stacklevel=_first_level_outside_package(),
    )


def _describe_position(source: Source, position: int) -> tuple[str, str]:
    case, channel, step = source.stored.locate(position)
    place = f"time step {step}"
    if source.stored.n_channels > 1:
        place += f" of {source.describe_channel(channel)}"
    return source.describe(case), place


def _first_level_outside_package() -> int:
    """Return the `stacklevel` that points a warning at the user's call."""
    prefix = __name__.partition(".")[0] + "."
    level, frame = 0, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith(prefix):
        level, frame = level + 1, frame.f_back
    return level
