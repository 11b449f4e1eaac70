"""Curves of cross-validated scores, whatever they are drawn against."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._axes import add_legend
from ._names import as_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The score at each position.
Curve = dict[float, float]

ONLY_CURVE = "mean over the splits"
# Curves beyond the best of this many are grey, and share a line of the legend.
_MAX_NAMED = 6
# The characters that two columns of the legend can hold, in a figure of the default size.
_LEGEND_WIDTH = 72


def add_point(curves: dict[str, Curve], label: str, position: float, score: float) -> None:
    """Where candidates share a curve and a position, keep the best score."""
    curve = curves.setdefault(label, {})
    curve[position] = max(score, curve.get(position, score))


def by_best_score(curves: dict[str, Curve], chosen: str | None) -> list[str]:
    """Rank the labels. Among equals, that of the chosen candidate's curve comes first."""
    return sorted(curves, key=lambda label: (-max(curves[label].values()), label != chosen))


def draw_curve(ax: Axes, curve: Curve, **style: Any) -> None:
    ax.plot(*zip(*sorted(curve.items()), strict=True), marker=".", markersize=5, **style)


def draw_curves(ax: Axes, curves: dict[str, Curve], chosen: str | None) -> None:
    named = by_best_score(curves, chosen)[:_MAX_NAMED]
    others = [label for label in curves if label not in named]
    for label, curve in curves.items():
        if label in named:
            draw_curve(ax, curve, label=as_label(label))
        else:
            shared = f"{len(others)} more" if label == others[0] else None
            draw_curve(ax, curve, color="0.8", zorder=1, label=shared)


def mark_chosen(ax: Axes, position: float, score: float, description: str) -> None:
    ax.plot(position, score, "k*", markersize=12, label=f"chosen: {description}")


def list_curves(ax: Axes) -> None:
    widths = [len(label) for label in ax.get_legend_handles_labels()[1]]
    half = -(-len(widths) // 2)
    if max(widths[:half]) + max(widths[half:], default=0) <= _LEGEND_WIDTH:
        add_legend(ax, 2, half)
    else:
        add_legend(ax, 1, len(widths))
