"""From the public parameters of a search to its record of settings."""

from __future__ import annotations

from .._utils import (
    DEFAULT_BOUND,
    DEFAULT_V,
    LowerBound,
    Window,
    check_count,
    is_auto,
    is_independent,
    resolve_bound,
    resolve_window,
)
from ..measures import Metric, Settings, check_length, resolve_measure


def resolve_settings(
    length: int,
    *,
    window: Window,
    metric: Metric = "dtw",
    multivariate: str = "dependent",
    lower_bound: LowerBound = None,
    V: int | str = DEFAULT_V,
) -> Settings:
    """Check the public parameters, for series no longer than `length`."""
    measure = resolve_measure(metric)
    record = measure._record()
    check_length(record, length)
    given = {"bounds": lower_bound, "n_bands": V}
    named = DEFAULT_BOUND if is_auto(lower_bound) else lower_bound
    return Settings(
        window=resolve_window(window, length),
        independent=is_independent(multivariate),
        bounds=resolve_bound(named, record.proven_bounds, measure),
        n_bands=DEFAULT_V if is_auto(V) else check_count(V, "V", ', or "auto"'),
        undecided=tuple(name for name, value in given.items() if is_auto(value)),
        measure=record,
    )
