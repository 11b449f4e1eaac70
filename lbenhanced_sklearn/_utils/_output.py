"""scikit-learn's `set_output` and `transform_output`, for results that may not be tables."""

from __future__ import annotations

from typing import Any

import numpy as np
from sklearn.base import TransformerMixin


class _Wrapper(TransformerMixin):
    """scikit-learn wraps every `transform`. This one lends that wrapping to any transformer."""

    def transform(self, X: Any, result: Any) -> Any:
        return result


def as_asked(transformer: Any, X: Any, table: Any) -> Any:
    """Put `table`, the result for `X`, in the kind of frame that is asked for, if any."""
    return _Wrapper.transform(transformer, X, table)


def by_case_as_asked(transformer: Any, X: Any, table: Any) -> Any:
    """Return a table with a row for each series of `X`, so that `set_output` names its rows."""
    if not hasattr(X, "iloc"):
        return table
    import pandas as pd

    # scikit-learn would use a long frame's whole index, and in 1.6 none of a Series'.
    cases = X.index if len(X) == len(table) else X.index.unique(0)
    return as_asked(transformer, pd.DataFrame(index=cases), table)


def asked_library(transformer: Any, n_columns: int) -> str | None:
    """Return "pandas" or "polars" if a fitted transformer is asked for a frame, and else None."""
    # The setting has no public reader, so see what becomes of an empty table.
    empty = np.empty((0, n_columns))
    result = as_asked(transformer, None, empty)
    return None if result is empty else type(result).__module__.partition(".")[0]
