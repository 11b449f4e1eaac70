"""Catch targets that are labelled by case, but not in the order of a long frame's cases."""

from __future__ import annotations

from typing import Any


def check_case_order(X: Any, **per_case: Any) -> None:
    """Refuse pandas objects whose index holds the cases of a long frame in another order.

    Matching by position would be a silent misread. So could matching by label: a default index
    looks like case numbers.
    """
    if getattr(getattr(X, "index", None), "nlevels", 1) != 2:
        return
    cases = X.index.unique(0)
    for name, values in per_case.items():
        if not hasattr(values, "iloc") or len(values) != len(cases):
            continue
        labels = values.index.get_level_values(0)
        if cases.isin(labels).all() and list(labels) != list(cases):
            raise ValueError(
                f"The index of {name} holds the cases of X in another order, and X's cases count "
                f"in order of first appearance. Pass {name}.loc[X.index.unique(0)] to match them "
                f"by label, or {name}.to_numpy() to match them by position."
            )
