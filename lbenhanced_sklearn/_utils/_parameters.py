"""Checks of the parameters that estimators and functions share."""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from contextlib import suppress
from numbers import Integral, Real
from typing import Any

import numpy as np

Window = int | float | None
LowerBound = str | Sequence[str] | None

# The paper's choice, and what "auto" stands for where there is no search to measure.
DEFAULT_BOUND = "enhanced"
DEFAULT_V = 5

# Each `lower_bound`, as the bounds of the kernels' catalogue that it runs in order.
BOUNDS: dict[str, tuple[str, ...]] = {
    "none": (),
    "kim": ("kim",),
    "yi": ("yi",),
    "keogh": ("keogh",),
    "keogh_symmetric": ("keogh_symmetric",),
    "improved": ("improved",),
    "new": ("new",),
    "enhanced": ("enhanced",),
    "enhanced_symmetric": ("enhanced_symmetric",),
    "enhanced_improved": ("enhanced_improved",),
    "enhanced_webb": ("enhanced_webb",),
    "webb": ("webb",),
    "petitjean": ("petitjean",),
    "ucr_suite": ("kim", "keogh", "keogh_symmetric"),
}
# These need only a floor on each step of a path, so they hold under every measure.
UNIVERSAL_BOUNDS = ("none", "keogh", "enhanced")

# The limit on a series' values, and on a measure's parameters. A squared difference is then at most
# 4e290, which leaves room to add up 4e17 of them.
MAX_MAGNITUDE = 1e145


def is_auto(value: Any) -> bool:
    return isinstance(value, str) and value == "auto"


def _is_number(value: Any, kind: type) -> bool:
    # NumPy counts a duration as an integer, whatever its unit.
    return isinstance(value, kind) and not isinstance(value, (bool, np.timedelta64))


def check_count(value: Any, name: str, alternative: str = "", least: int = 1) -> int:
    """Return an integer of at least `least`."""
    if not (type(value) is int or _is_number(value, Integral)) or value < least:
        raise ValueError(
            f"{name} must be an int of at least {least}{alternative}; got {show(value)}."
        )
    return int(value)


def check_amount(value: Any, name: str) -> float:
    """Return a parameter of a measure as a float."""
    if _is_number(value, Real):
        # As a float: NumPy would round the limit to the precision of one of its own scalars.
        with suppress(OverflowError, TypeError):
            if value >= 0 and float(value) <= MAX_MAGNITUDE:
                return abs(float(value))  # -0.0 is 0.
    raise ValueError(f"{name} must be a number from 0 to {MAX_MAGNITUDE:g}; got {show(value)}.")


def show(value: Any) -> str:
    """Return a value for an error message. Python refuses to print the digits of a huge int."""
    if isinstance(value, int) and abs(value) > sys.float_info.max:
        return f"an int of about {'-' * (value < 0)}1e+{math.log10(abs(value)):.0f}"
    return repr(value)


def check_choice(value: Any, name: str, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}; got {value!r}.")
    return value


def check_flag(value: Any, name: str) -> bool:
    """Accept an int too, as scikit-learn does for `verbose`."""
    if not isinstance(value, (int, np.integer, np.bool_)):
        raise ValueError(f"{name} must be True or False; got {value!r}.")
    return bool(value)


def check_n_jobs(n_jobs: Any) -> None:
    if n_jobs is not None and (not _is_number(n_jobs, Integral) or n_jobs == 0):
        raise ValueError(
            f"n_jobs must be None or an int other than 0 (-1 uses every core); got {n_jobs!r}."
        )


def check_radius(radius: Any, name: str = "radius") -> float:
    if not _is_number(radius, Real) or not radius >= 0:
        raise ValueError(f"{name} must be a distance of at least 0; got {radius!r}.")
    # A Python int can be too large for a float.
    return math.inf if type(radius) is int and radius > sys.float_info.max else float(radius)


def is_independent(multivariate: Any) -> bool:
    return check_choice(multivariate, "multivariate", ("dependent", "independent")) != "dependent"


def count_steps(value: Any, length: int) -> int | None:
    """Read an int of at least 0, or a share of `length`, which is rounded up. Else return None."""
    if type(value) is int or _is_number(value, Integral):
        return int(value) if value >= 0 else None
    if not (_is_number(value, Real) and 0 <= value <= 1):
        return None
    # Through its digits, so that float32(0.07) means 0.07. Rounding keeps 0.07 of 100 at 7.
    fraction = float(str(value) if isinstance(value, np.floating) else value)
    return math.ceil(round(fraction * length, 9))


def resolve_window(window: Any, length: int) -> int | None:
    """Return the radius in cells, for series no longer than `length`; None is unconstrained."""
    if window is None:
        return None
    if (radius := count_steps(window, length)) is not None:
        return radius
    raise ValueError(
        "window must be an int of at least 0 (a radius in cells), a float from 0 to 1 (a fraction "
        f"of the length) or None (unconstrained); got {window!r}."
    )


def resolve_bound(lower_bound: Any, proven: Sequence[str], measure: object) -> tuple[str, ...]:
    """Return the kernels' bounds that `lower_bound` runs, if all are `proven` for `measure`."""
    names = lower_bound if isinstance(lower_bound, (tuple, list)) else [lower_bound]
    names = ["none" if name is None else name for name in names]
    if names and all(isinstance(name, str) and name in proven for name in names):
        return tuple(bound for name in names for bound in BOUNDS[name])
    unproven = [
        name for name in names if isinstance(name, str) and name in BOUNDS and name not in proven
    ]
    reason = f" {unproven[0]!r} is not proven for {measure!r}." if unproven else ""
    raise ValueError(
        f"lower_bound must be None, one of {', '.join(map(repr, proven))}, or a non-empty "
        f'tuple of those, or "auto"; got {lower_bound!r}.{reason}'
    )
