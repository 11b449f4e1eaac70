"""Draw the README's picture: an alignment, beside our time and each peer's on one case."""

from __future__ import annotations

import argparse
import csv
import io
import sys
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.plot import plot_alignment

from .harness import environment, report
from .harness.archive import Unavailable
from .harness.bench import OURS, Bench
from .harness.cases import SEED, load_case
from .peers.install import SEARCHERS, add_peers_option
from .peers.versus import each_peer, peer_of

CASE = "CricketX/30"
# The slowest peer runs them all three times: steadier figures against a longer run.
_N_QUERIES = 48
_OUR_NAME = "lbenhanced-sklearn"


def measure(path: Path, peers_folder: str | None) -> None:
    """Time everybody on the case, and write that in the form of the suite's contenders."""
    case = load_case(CASE)
    with Bench(peers_folder) as bench:
        each_peer(bench, CASE, case._replace(queries=case.queries[:_N_QUERIES]), budget=0.3)
    report.write_csv(path, bench.details)
    print(report.markdown(bench.details, ()), end="\n\n")
    print(f"Machine: {environment.hardware()}.", *bench.notes, sep="\n")


def read_times(path: Path) -> dict[str, float]:
    """Return the milliseconds a query of this package, and of each peer at its fastest way."""
    times: dict[str, list[float]] = {name: [] for name in (OURS, *SEARCHERS)}
    try:
        with path.open(newline="", encoding="utf-8") as file:
            for row in csv.DictReader(file):
                if row["Case"] == CASE and (name := peer_of(row["Contender"])) in times:
                    times[name].append(float(row["µs"]) / 1e3)
    except (KeyError, IndexError, TypeError, ValueError):
        raise environment.UsageError(
            f"{path} is not a table of contenders. Name one such as suite_contenders.csv."
        ) from None
    if missing := [name for name, found in times.items() if not found]:
        raise environment.UsageError(
            f"{path} has no time on {CASE} for {', '.join(missing)}. Leave out --read to measure."
        )
    return {_OUR_NAME if name == OURS else name: min(found) for name, found in times.items()}


def draw(times: dict[str, float]) -> Figure:
    """Return the picture: low and wide, so that the README's commands stay in view."""
    figure = Figure((9, 1.9), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=[2, 3])
    _draw_alignment(left)
    _draw_times(right, times)
    return figure


def _draw_alignment(ax: Axes) -> None:
    X, y = make_cbf(30, length=96, random_state=SEED)
    a, b = X[y == y[0]][:2]
    plot_alignment(a, b, window=0.25, ax=ax)
    ax.get_legend().remove()
    ax.set_axis_off()
    ax.set_ylim(ax.dataLim.padded(0.1).intervaly)
    ax.set_title("DTW aligns two series", fontsize=10)


def _draw_times(ax: Axes, times: dict[str, float]) -> None:
    names = sorted(times, key=times.__getitem__)
    colours = ["C0" if name == _OUR_NAME else "0.65" for name in names]
    bars = ax.barh(names, [times[name] for name in names], color=colours, height=0.7)
    values = ax.bar_label(bars, [f"{times[name]:.3g} ms" for name in names], padding=4, fontsize=9)
    ours = names.index(_OUR_NAME)
    for text in (values[ours], ax.get_yticklabels()[ours]):
        text.set(color="C0", fontweight="bold")
    ax.invert_yaxis()
    ax.set_xlim(0, 1.16 * max(times.values()))
    ax.tick_params(axis="y", length=0, labelsize=9)
    ax.tick_params(axis="x", labelsize=8)
    ax.spines[["top", "right"]].set_visible(False)
    dataset, radius = CASE.split("/")
    ax.set_title(f"1-NN time per query (ms): {dataset}, radius {radius}, one thread", fontsize=10)


def save(figure: Figure, path: Path) -> None:
    """Write a PNG with a palette, which takes a third of the bytes."""
    drawn = io.BytesIO()
    figure.savefig(drawn, format="png", dpi=160)
    with Image.open(drawn) as image:
        image.convert("RGB").quantize(128).save(path, format="png", optimize=True)


def main(arguments: list[str] | None = None) -> int:
    """Measure the case or read it, write the picture, and return the exit status."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.picture", description=__doc__)
    parser.add_argument(
        "--read",
        type=Path,
        metavar="CSV",
        help="measure nothing, and draw from picture_contenders.csv or suite_contenders.csv",
    )
    parser.add_argument(
        "--output",
        type=Path,
        default=environment.ROOT / "docs" / "figures" / "readme.png",
        metavar="PNG",
        help="default: docs/figures/readme.png",
    )
    add_peers_option(parser)
    options = parser.parse_args(arguments)
    path = options.read or environment.RESULTS / "picture_contenders.csv"
    try:
        if not options.read:
            measure(path, options.peers)
        save(draw(read_times(path)), options.output)
    except (environment.UsageError, Unavailable, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    report.print_in_utf8()
    sys.exit(main())
