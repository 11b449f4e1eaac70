"""Any accepted input, as a validated collection or as a recording that is read in pieces.

Reading has two steps. `_arrays` and `_frames` lay the caller's numbers out flat, NaN and all, as
a `Source`. `_padding` and `_checks` then cut the padding off and judge the values, in the same
way for every form. `_schema` compares queries with what an estimator was fitted on. `labels`
decides what names and times mean, and `doubts` holds the warnings about a reading.
"""

from ._case_order import check_case_order
from ._checks import (
    MAX_LENGTH,
    SEVERAL_HINT,
    SWAP_HINT,
    check_n_series,
    count_series,
    describe_position,
    leading_gap_hint,
)
from ._collection import Collection, evenly_spaced
from ._names import Names, as_text, case_labels, names_of, names_of_one
from ._numbers import has_masked, to_array, to_real
from ._read import Gappy, as_collection, as_series
from ._recording import (
    Recording,
    open_array,
    open_recording,
    open_recordings,
    read_both,
    read_signals,
)
from ._schema import (
    Schema,
    SeriesEstimator,
    read_gappy_queries,
    read_gappy_training,
    read_queries,
    read_training,
)
from ._tables import column_to_real
from .doubts import warn_if_column, warn_if_sides_differ, warn_if_swapped, warn_of_guessed_channels
from .labels import (
    PERIOD,
    are_time_steps,
    as_sortable,
    column_labels,
    is_frame,
    is_index_name,
    is_pandas,
    is_time_heading,
    is_time_name,
    number_labels,
    rank_times,
    sort_rows,
)
