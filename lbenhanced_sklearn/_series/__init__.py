"""Any accepted input, as one validated collection.

Reading has two steps. `_arrays` and `_frames` lay the caller's numbers out flat, NaN and all, as
a `Source`. `_padding` and `_checks` then cut the padding off and judge the values, in the same
way for every form. `_schema` compares queries with what an estimator was fitted on. `_axes`,
`_doubts` and `_label_order` warn of input that may be meant in another way than it is read.
"""

from ._axes import SWAP_HINT, warn_if_column, warn_if_swapped
from ._case_order import check_case_order
from ._checks import MAX_LENGTH, MAX_MAGNITUDE, describe_position
from ._collection import Collection, evenly_spaced
from ._label_order import warn_if_sides_differ
from ._read import Gappy, as_collection, as_series
from ._schema import Schema, read_gappy_queries, read_gappy_training, read_queries, read_training

__all__ = [
    "MAX_LENGTH",
    "MAX_MAGNITUDE",
    "SWAP_HINT",
    "Collection",
    "Gappy",
    "Schema",
    "as_collection",
    "as_series",
    "check_case_order",
    "describe_position",
    "evenly_spaced",
    "read_gappy_queries",
    "read_gappy_training",
    "read_queries",
    "read_training",
    "warn_if_column",
    "warn_if_sides_differ",
    "warn_if_swapped",
]
