"""Series from a table that has a row per time point."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any


def from_long(
    table: Any,
    *,
    case: Hashable | Sequence[Hashable],
    time: Hashable | None = None,
    channels: Hashable | Sequence[Hashable] | None = None,
    label: Hashable | None = None,
    groups: Hashable | None = None,
) -> tuple[Any, ...]:
    """Gather the rows of a long table into one series per case.

    The result has an item per case, so scikit-learn's splitters divide cases and not rows.

    Parameters
    ----------
    table : pandas or polars DataFrame, or Arrow table
        A row per time point, in any order. The other parameters name its columns, or the levels
        of its index.
    case : column label or list of them
        What tells the cases apart, such as ``["subject", "trial"]``.
    time : column label, default=None
        What orders the rows of a case: numbers, dates, durations, periods, ordered categories, or
        text that spells numbers or ISO 8601 dates. It gives only the order: uneven spacing and
        absent rows are not filled in. None keeps the order of the rows.
    channels : column label or list of them, default=None
        The measurements, in this order. None is every column that no other parameter names, with
        a warning for any that seems to be no measurement, such as one that is constant within
        every case.
    label : column label, default=None
        The class or target, which is the same on every row of a case.
    groups : column label, default=None
        The group, such as the subject, which is the same on every row of a case. It may be one of
        the `case` columns.

    Returns
    -------
    X : list of n_cases ndarrays of shape (n_channels, n_timesteps)
        New float64 series, in order of first appearance. A missing value is NaN.
    y : ndarray of shape (n_cases,) or None
        The labels, or None without `label`.
    groups : ndarray of shape (n_cases,)
        The groups. Returned only if `groups` is given.

    Raises
    ------
    ValueError
        If a column is absent, or is a channel that holds no numbers; if a case, time, label or
        group is missing; or if within a case a time repeats, or the label or group changes.

    Examples
    --------
    >>> import pandas as pd
    >>> from lbenhanced_sklearn.datasets import from_long
    >>> table = pd.DataFrame(
    ...     {
    ...         "trial": [7, 7, 7, 3, 3],
    ...         "second": [0, 1, 2, 1, 0],
    ...         "force": [0.5, 0.7, 0.9, 0.1, 0.2],
    ...         "action": ["push", "push", "push", "rest", "rest"],
    ...     }
    ... )
    >>> X, y = from_long(table, case="trial", time="second", label="action")
    >>> X
    [array([[0.5, 0.7, 0.9]]), array([[0.2, 0.1]])]
    >>> y.tolist()
    ['push', 'rest']
    """
    # These import pandas.
    from ._cases import Cases
    from ._table import LongTable

    columns = LongTable(table)
    keys = columns.find_all(case, "case")
    roles = {"time": time, "label": label, "groups": groups}
    others = [columns.find(name, role) for role, name in roles.items() if name is not None]
    if time is not None and time in keys:
        raise ValueError(
            f"time={time!r} is also in case, so every series would have one step. Let case name "
            "only the columns that stay the same throughout a series."
        )
    if channels is None:
        measured = columns.all_but([*keys, *others])
    else:
        measured = columns.find_all(channels, "channels")
    if label is not None and label in measured:
        raise ValueError(
            f"label={label!r} is also in channels, so each series would give its label away. "
            "Leave it out of channels."
        )

    cases = Cases(columns, keys)
    y = None if label is None else cases.one_value_each(label, "label")
    group_of_case = None if groups is None else cases.one_value_each(groups, "groups")
    X = cases.gather(measured, time, is_guess=channels is None)
    return (X, y) if groups is None else (X, y, group_of_case)
