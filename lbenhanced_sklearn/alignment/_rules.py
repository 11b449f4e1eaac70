"""The options that say where a path may go, and what to loosen if it can go nowhere."""

from __future__ import annotations

from typing import Any, NoReturn

import numpy as np

from .._utils import check_amount, check_count, check_flag, count_steps, resolve_window, show
from ..measures import AllowedCells, Rules, check_alignment_size

OpenEnd = bool | int | float
OpenEnds = OpenEnd | tuple[OpenEnd, OpenEnd]

# A cell holds two totals for each step of it.
MAX_STRETCH = 1000


def read_rules(
    n: int,
    m: int,
    *,
    window: Any,
    slanted: Any,
    max_stretch: Any,
    penalty: Any,
    diagonal_weight: Any,
    open_a: Any,
    open_b: Any,
) -> Rules:
    """Check the options for signals of these lengths, and refuse at once what cannot be done."""
    slanted = check_flag(slanted, "slanted")
    if slanted and window is None:
        raise ValueError(
            "slanted=True tilts the window along the diagonal, but window is None. Give a window, "
            "such as 0.1, or leave slanted out."
        )
    if count_steps(diagonal_weight, 0) not in (1, 2):
        raise ValueError(f"diagonal_weight must be the int 1 or 2; got {show(diagonal_weight)}.")
    rules = Rules(
        AllowedCells.of(n, m, resolve_window(window, min(n, m) if slanted else max(n, m)), slanted),
        int(diagonal_weight),
        check_amount(penalty, "penalty"),
        read_stretch(max_stretch, max(n, m)),
        _read_ends(open_a, "open_a", n),
        _read_ends(open_b, "open_b", m),
    )
    _check_ends(rules)
    # With the longer signal's ends left out, this much of it must still be matched.
    spanned = m - 1 - sum(rules.open_b) if m > n else n - 1 - sum(rules.open_a)
    if rules.max_stretch and spanned > rules.max_stretch * (min(n, m) - 1):
        _refuse_stretch(rules, max(n, m) - 1 if slanted else spanned)
    check_alignment_size(rules)
    return rules


def read_stretch(max_stretch: Any, longest: int) -> int:
    """Return the limit on stretch, or 0 for none. No run is longer than the longest signal."""
    if max_stretch is None:
        return 0
    stretch = min(check_count(max_stretch, "max_stretch", ", or None"), longest)
    if stretch > MAX_STRETCH:
        raise ValueError(
            f"max_stretch is {show(max_stretch)}, and the limit is {MAX_STRETCH:,}, since time and "
            "memory grow with it. Pass None for any stretch."
        )
    return stretch


def refuse_no_path(rules: Rules, has_given_costs: bool) -> NoReturn:
    """Say why no path has a finite total."""
    cells = rules.cells
    n, m = cells.n_rows, cells.n_columns
    # Only a slanted window can be too narrow for the moves of a limited stretch.
    is_tight = rules.max_stretch and cells.per_row != cells.per_column
    if is_tight and (max(n, m) - 1 > rules.max_stretch * (min(n, m) - 1) or not has_given_costs):
        _refuse_stretch(rules, max(n, m) - 1)
    looser = ["window=None"] if cells != AllowedCells.of(n, m, None) else []
    looser += ["max_stretch=None"] if rules.max_stretch else []
    advice = f", or allow more paths with {' or '.join(looser)}" if looser else ""
    raise ValueError(
        f"No path has a finite total: each passes a cost of infinity. Make some of those "
        f"finite{advice}."
    )


def _refuse_stretch(rules: Rules, spanned: int) -> NoReturn:
    """Name options under which a path covers `spanned` steps of the longer signal."""
    cells = rules.cells
    shorter, longer = sorted((cells.n_rows, cells.n_columns))
    needed = -(-spanned // (shorter - 1)) if shorter > 1 else MAX_STRETCH + 1
    changes = []
    if needed > rules.max_stretch:
        changes.append(f"max_stretch={needed if needed <= MAX_STRETCH else None}")
    # A first move is diagonal, and a slanted window of 0 may leave that cell out.
    if needed <= MAX_STRETCH and not cells.allows(1, 1):
        changes.append("window=1")
    raise ValueError(
        f"No path joins lengths {cells.n_rows:,} and {cells.n_columns:,} with "
        f"max_stretch={rules.max_stretch} and these options, since one signal is "
        f"{longer / shorter:.3g} times as long as the other. Loosen them to "
        f"{' and '.join(changes)}."
    )


def _read_ends(value: Any, name: str, length: int) -> tuple[int, int]:
    is_pair = isinstance(value, (tuple, list)) and len(value) == 2
    start, end = (
        int(side) * length if isinstance(side, (bool, np.bool_)) else count_steps(side, length)
        for side in (value if is_pair else (value, value))
    )
    if start is None or end is None:
        raise ValueError(
            f"{name} must be True or False, an int of at least 0 (time steps), a float from 0 to 1 "
            f"(a share of the length), or a pair of those for the start and the end; got "
            f"{show(value)}."
        )
    return min(start, length - 1), min(end, length - 1)


def _check_ends(rules: Rules) -> None:
    (start_a, end_a), (start_b, end_b) = rules.open_a, rules.open_b
    if rules.diagonal_weight == 2 and start_a + start_b > 0:
        raise ValueError(
            "diagonal_weight=2 cannot have an open start, since totals from different starts do "
            f"not compare. Pass {'open_a' if start_a else 'open_b'}=(False, True) to open only the "
            "end, or diagonal_weight=1."
        )
    last_a, last_b = rules.cells.n_rows - 1, rules.cells.n_columns - 1
    if min(last_a, last_b) > 0 and (
        ((start_b, end_a) == (last_b, last_a) and rules.cells.allows(0, last_b))
        or ((start_a, end_b) == (last_a, last_b) and rules.cells.allows(last_a, 0))
    ):
        raise ValueError(
            "open_a and open_b leave so much unmatched that one signal's first step, linked to the "
            "other's last, would be a whole path. Limit one of them to a share, such as 0.25."
        )
