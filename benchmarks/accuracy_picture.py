"""Draw the ridge classifier's accuracy against each other classifier's, set by set."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from .harness import environment
from .picture import save

RIVALS = ("1-NN", "Proximity Forest 2.0", "MiniRocket", "HIVE-COTE 2")


def draw(table: pd.DataFrame) -> Figure:
    """Return a panel for each rival, with a point for each set on which it has a figure."""
    figure = Figure((10, 2.9), layout="constrained")
    for ax, rival in zip(figure.subplots(1, len(RIVALS), sharey=True), RIVALS, strict=True):
        rows = table[table[rival].notna()]
        for held_out, label, face in [("no", "development", "none"), ("yes", "held out", "C0")]:
            points = rows.loc[rows["Held out"] == held_out, [rival, "Ridge"]]
            ax.plot(*points.to_numpy().T, "o", color="C0", mfc=face, markersize=4.5, label=label)
        ax.axline((100, 100), slope=1, color="0.6", linewidth=0.8, zorder=0)
        limits = table[["Ridge", *RIVALS]].min(axis=None) - 3, 102
        ax.set(xlim=limits, ylim=limits, aspect="equal", xlabel=f"{rival} (%)")
        means = f"{rows['Ridge'].mean():.1f} against {rows[rival].mean():.1f}"
        ax.set_title(f"{len(rows)} sets: {means}", fontsize=10)
    figure.axes[0].set_ylabel("RidgeDTWClassifier (%)")
    figure.axes[0].legend(loc="lower right", fontsize=9, frameon=False)
    return figure


def main(arguments: list[str] | None = None) -> int:
    """Read the table of `python -m benchmarks ridge`, write the picture, and return the status."""
    parser = argparse.ArgumentParser("python -m benchmarks.accuracy_picture", description=__doc__)
    parser.add_argument("table", type=Path, help="the CSV file of `python -m benchmarks ridge`")
    default = environment.ROOT / "docs" / "figures" / "ridge.png"
    parser.add_argument("--output", type=Path, default=default, help="default: the guide's picture")
    options = parser.parse_args(arguments)
    try:
        save(draw(pd.read_csv(options.table)), options.output)
    except KeyError as error:
        print(f"error: {options.table} lacks the column {error}.", file=sys.stderr)
        return 2
    except (OSError, ValueError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
