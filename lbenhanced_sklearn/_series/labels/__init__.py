"""What labels say about the data: which axis or column is the time, and in what order it runs.

Every reader asks here, so that files, frames, xarray and recordings agree.
"""

from ._axes import (
    column_labels,
    dimensions_as_read,
    excerpt,
    is_frame,
    is_pandas,
    labels_along,
    time_dimension,
)
from ._names import (
    PERIOD,
    are_time_steps,
    holds_times,
    is_case_name,
    is_index_name,
    is_time_axis,
    is_time_axis_name,
    is_time_heading,
    is_time_name,
)
from ._times import BLOCK, as_sortable, as_times, is_missing, number_labels, rank_times, sort_rows

__all__ = [
    "BLOCK",
    "PERIOD",
    "are_time_steps",
    "as_sortable",
    "as_times",
    "column_labels",
    "dimensions_as_read",
    "excerpt",
    "holds_times",
    "is_case_name",
    "is_frame",
    "is_index_name",
    "is_missing",
    "is_pandas",
    "is_time_axis",
    "is_time_axis_name",
    "is_time_heading",
    "is_time_name",
    "labels_along",
    "number_labels",
    "rank_times",
    "sort_rows",
    "time_dimension",
]
