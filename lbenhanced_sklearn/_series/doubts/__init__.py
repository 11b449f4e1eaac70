"""Warnings of input that may be meant in another way than it is read.

The reading stays, since it is the documented rule. A warning names both readings, and the way to
settle it.
"""

from ._axes import warn_if_column, warn_if_swapped, warn_of_dimensions, warn_of_levels
from ._columns import warn_of_guessed_channels, warn_of_recording, warn_of_stored_index
from ._label_order import (
    axis_labels,
    warn_if_reordered,
    warn_if_series_differ,
    warn_if_sides_differ,
)
from ._time_order import warn_of_dimension_order, warn_of_row_order
from ._wide import doubt_rows, warn_of_wide

__all__ = [
    "axis_labels",
    "doubt_rows",
    "warn_if_column",
    "warn_if_reordered",
    "warn_if_series_differ",
    "warn_if_sides_differ",
    "warn_if_swapped",
    "warn_of_dimension_order",
    "warn_of_dimensions",
    "warn_of_guessed_channels",
    "warn_of_levels",
    "warn_of_recording",
    "warn_of_row_order",
    "warn_of_stored_index",
    "warn_of_wide",
]
