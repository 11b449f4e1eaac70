"""Cross-validated score against the parameters that KNeighborsDTWClassifierCV learned."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING, Any

from .._utils import resolve_window
from ._axes import describe
from ._curves import (
    ONLY_CURVE,
    Curve,
    add_point,
    by_best_score,
    draw_curve,
    draw_curves,
    list_curves,
    mark_chosen,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Positive values that span a greater ratio than this get a logarithmic axis.
_LOG_RATIO = 100


@dataclass
class Family:
    """Consecutive candidates with one kind of measure and one list of windows.

    `rows` maps each one's row of `cv_results_` to its parameters, with the window in cells.
    """

    name: str
    rows: dict[int, dict[str, Any]]

    @cached_property
    def values(self) -> dict[str, list[Any]]:
        """The rising values of each parameter. None, which is no window, comes last."""
        return {
            name: sorted(
                {candidate[name] for candidate in self.rows.values()},
                key=lambda value: math.inf if value is None else value,
            )
            for name in next(iter(self.rows.values()))
        }

    @cached_property
    def axis(self) -> str:
        """The parameter to draw against: of the window and the measure's, the most varied."""
        names = ["window", *sorted(self.values.keys() - {"window", "n_neighbors"})]
        return max(names, key=lambda name: len(self.values[name]))

    def place(self, row: int) -> float:
        """Return how far along its axis a candidate is, from 0 to 1."""
        values = self.values[self.axis]
        return values.index(self.rows[row][self.axis]) / (len(values) - 1) if values[1:] else 0.5

    def label(self, row: int | None) -> str | None:
        """Name the curve of a candidate, if it is one of this family's."""
        if row is None or row not in self.rows:
            return None
        varied = [name for name, values in self.values.items() if values[1:] and name != self.axis]
        return (
            ", ".join(f"{name}={describe(self.rows[row][name])}" for name in varied) or ONLY_CURVE
        )

    def curves(self, scores: Any, *, by_place: bool) -> dict[str, Curve]:
        curves: dict[str, Curve] = {}
        for row, candidate in self.rows.items():
            if math.isfinite(scores[row]) and (label := self.label(row)):
                position = self.place(row) if by_place else candidate[self.axis]
                add_point(curves, label, position, scores[row])
        return curves


def find_families(search: Any) -> list[Family]:
    """Group the candidates of a fitted KNeighborsDTWClassifierCV. Its default has no groups."""
    candidates, length = search.cv_results_["params"], search._searcher.series.max_length
    if "metric" not in candidates[0]:
        return []
    families: list[Family] = []
    last_kind = None
    for measure, run in groupby(enumerate(candidates), key=lambda pair: pair[1]["metric"]):
        params = measure.get_params()
        rows = {
            row: {
                **params,
                "window": resolve_window(candidate["window"], length),
                "n_neighbors": candidate["n_neighbors"],
            }
            for row, candidate in run
        }
        kind = (
            type(measure),
            params.get("cost"),
            {candidate["window"] for candidate in rows.values()},
        )
        if kind == last_kind:
            families[-1].name = type(measure).__name__
            families[-1].rows.update(rows)
        else:
            families.append(Family(describe(measure), rows))
        last_kind = kind
    return families


def draw_families(ax: Axes, search: Any, families: list[Family], chosen: int | None) -> None:
    """Draw one family against its parameter, or several against the place in each one's grid."""
    scores, alone = search.cv_results_["mean_test_score"], len(families) == 1
    if alone:
        _draw_one(ax, families[0], scores, chosen)
    else:
        _draw_several(ax, families, scores, chosen)
    for family in families:
        if chosen in family.rows:
            position = family.rows[chosen][family.axis] if alone else family.place(chosen)
            window = "" if family.values["window"] == [None] else f", window={search.window_}"
            mark_chosen(ax, position, scores[chosen], describe(search.metric_) + window)
    ax.set_ylabel("mean test score")
    list_curves(ax)


def _draw_one(ax: Axes, family: Family, scores: Any, chosen: int | None) -> None:
    values = family.values[family.axis]
    if 0 < values[0] < values[-1] / _LOG_RATIO:
        ax.set_xscale("log")
    draw_curves(ax, family.curves(scores, by_place=False), family.label(chosen))
    ax.set(xlabel=family.axis, title=f"Score against the {family.axis} of {family.name}")


def _draw_several(ax: Axes, families: list[Family], scores: Any, chosen: int | None) -> None:
    """Give each family a colour: strong for its best curve, and faint for the others."""
    for number, family in enumerate(families):
        curves, values = family.curves(scores, by_place=True), family.values[family.axis]
        span = " to ".join(dict.fromkeys(map(describe, (values[0], values[-1]))))
        for rank, label in enumerate(by_best_score(curves, family.label(chosen))):
            style: dict[str, Any] = {"alpha": 0.15, "zorder": 1}
            if rank == 0:
                others = "" if label == ONLY_CURVE else f", {label}"
                style = {"label": f"{family.name}: {family.axis} {span}{others}"}
            draw_curve(ax, curves[label], color=f"C{number}", **style)
    ax.set(xlabel="place in each grid, from least to greatest", title="Score of each measure")
