"""Any accepted input, as one validated collection.

Reading has two steps. `_arrays` and `_frames` lay the caller's numbers out flat, NaN and all, as
a `Source`. `_padding` and `_checks` then cut the padding off and judge the values, in the same
way for every form. `_schema` compares queries with what an estimator was fitted on.
"""

from ._case_order import check_case_order
from ._checks import MAX_LENGTH, MAX_MAGNITUDE
from ._collection import Collection
from ._read import Gappy, as_collection, as_series
from ._schema import Schema, read_gappy_queries, read_gappy_schema, read_queries, read_training

__all__ = [
    "MAX_LENGTH",
    "MAX_MAGNITUDE",
    "Collection",
    "Gappy",
    "Schema",
    "as_collection",
    "as_series",
    "check_case_order",
    "read_gappy_queries",
    "read_gappy_schema",
    "read_queries",
    "read_training",
]
