"""Measure lbenhanced-sklearn, print a Markdown table, and write it as CSV."""

from __future__ import annotations

import argparse
import inspect
import math
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from .harness import cases, environment, pairs, recordings, report
from .harness.archive import Unavailable
from .harness.bench import Bench
from .harness.report import Row
from .jobs import (
    accuracy,
    against,
    awkward,
    awkward_recordings,
    clustering,
    conversions,
    euclidean,
    interrupts,
    kernel,
    long_table,
    matches,
    measures,
    medoids,
    paths,
    profile,
    ridge_accuracy,
    ridge_speed,
    scaling,
    tuning,
    versus_peers,
)
from .peers.install import add_peers_option


class Table(NamedTuple):
    """What gives a case's rows, the cases' names, and how the summarised columns' names start.

    ``cases`` is a function of ``--only`` and ``--max-cells`` where the data at hand decide them.
    ``footer`` gives rows to print below the others.
    """

    measure: Callable[[Bench, str], Iterator[Row]]
    cases: list[str] | Callable[[list[str] | None, float], list[str]]
    summarised: tuple[str, ...] = ("Speed-up",)
    footer: Callable[[list[Row]], list[Row]] | None = None


TABLES = {
    "suite": Table(versus_peers.suite, cases.SUITE),
    "shapes": Table(versus_peers.shapes, cases.SHAPES),
    "channels": Table(versus_peers.channels, cases.CHANNELS),
    "general": Table(versus_peers.general, cases.GENERAL),
    "noisy": Table(versus_peers.noisy, cases.NOISY),
    "smooth": Table(versus_peers.smooth, cases.SMOOTH),
    "calls": Table(versus_peers.calls, versus_peers.CALLS),
    "euclidean": Table(euclidean.euclidean, euclidean.CASES),
    "awkward": Table(awkward.awkward, list(awkward.KINDS), ("Time /",)),
    "kernel": Table(kernel.kernel, kernel.CASES, ("Share",)),
    "threads": Table(scaling.threads, cases.LARGE),
    "windows": Table(tuning.windows, tuning.WINDOWS, ("All / one",)),
    "choices": Table(tuning.choices, cases.SUITE, ("Picked /", "Auto V /", "Auto bound /")),
    "measures": Table(measures.measures, measures.CASES),
    "windowed": Table(measures.windowed, measures.WINDOWED),
    "penalties": Table(measures.penalties, measures.PENALTIES, ("All / one",)),
    "accuracy": Table(accuracy.accuracy, accuracy.sets, (), accuracy.totals),
    "ridge": Table(ridge_accuracy.classifier, accuracy.sets, (), ridge_accuracy.means),
    "ridge_channels": Table(ridge_accuracy.classifier, ridge_accuracy.CHANNELS, ()),
    "ridge_regressor": Table(ridge_accuracy.regressor, ridge_accuracy.PROBLEMS, ("Ratio",)),
    "ridge_plain": Table(ridge_speed.plain, ridge_speed.PLAIN),
    "ridge_peers": Table(ridge_speed.peers, ridge_speed.SETS, ("Ratio",)),
    "ridge_growth": Table(ridge_speed.growth, ridge_speed.GROWTH, ()),
    "growth": Table(scaling.growth, scaling.GROWTH),
    "million": Table(scaling.million, scaling.MILLION, ("All /",)),
    "from_long": Table(long_table.from_long, long_table.CASES, ("Time /", "Peak /")),
    "kmeans": Table(
        clustering.kmeans, clustering.FITS, ("Speed-up", "Inertia /"), clustering.mean_indices
    ),
    "averaging": Table(clustering.averaging, clustering.SETS),
    "kmeans_threads": Table(clustering.threads, clustering.LARGE),
    "kmeans_many": Table(clustering.many, clustering.MANY),
    "kmedoids": Table(medoids.kmedoids, clustering.SETS),
    "kmedoids_exchanges": Table(medoids.exchanges, medoids.EXCHANGES, ()),
    "kmedoids_many": Table(medoids.many, medoids.MANY, ()),
    "linkage": Table(medoids.hierarchy, medoids.HIERARCHIES),
    "prototypes": Table(clustering.prototypes, clustering.PROTOTYPES),
    "matches": Table(matches.matches, recordings.SEARCHES, ("Speed-up", "Ten /")),
    "matches_short": Table(matches.short, recordings.SHORT_SEARCHES, ("Speed-up", "Ten /")),
    "stretched": Table(matches.stretched_matches, recordings.QUERIES),
    "matches_threads": Table(matches.threads, matches.THREADS),
    "matches_mapped": Table(matches.mapped, matches.MAPPED),
    "matches_awkward": Table(
        awkward_recordings.awkward_recordings, list(awkward_recordings.KINDS), ("Time /",)
    ),
    "profile": Table(profile.race, profile.CASES, ("STUMPY /", "Ten /", "Profile /")),
    "profile_threads": Table(profile.threads, profile.THREADED),
    "profile_million": Table(profile.million, profile.MILLION, ()),
    "profile_awkward": Table(profile.awkward, list(profile.AWKWARD), ()),
    "paths": Table(paths.paths, pairs.PATHS),
    "paths_short": Table(paths.paths, pairs.SHORT_PATHS),
    "paths_fastdtw": Table(paths.approximate, pairs.PATHS, ("Time /", "Total /")),
    "paths_cosine": Table(paths.cosine, paths.COSINE, ("Speed-up", "Squared /")),
    "paths_long": Table(paths.long, paths.LONG),
    "paths_banded": Table(paths.banded, paths.BANDED, ()),
    "interrupts": Table(interrupts.interrupts, list(interrupts.CALLS), ()),
    "conversions": Table(conversions.conversions, conversions.CASES),
}
# What measures a table's cases against another commit.
AGAINST = {
    "suite": against.predict,
    "shapes": against.predict,
    "channels": against.predict,
    "general": against.predict,
    "noisy": against.predict,
    "smooth": against.predict,
    "calls": against.single_calls,
    "million": against.single_calls,
    "windows": against.windows,
    "measures": against.other_measures,
    "windowed": against.other_measures,
    "penalties": against.penalties,
    "kmeans": against.kmeans,
    "averaging": against.averaging,
    "matches": against.matches,
    "matches_short": against.short_matches,
    "stretched": against.matches,
    "paths": against.paths,
    "paths_short": against.paths,
    "ridge_plain": ridge_speed.plain,
}


def main(arguments: list[str] | None = None) -> int:
    """Run one table, and return the exit status."""
    options = _parse(arguments)
    table = TABLES[options.table]
    stem = options.table
    if options.against is not None:
        table = Table(AGAINST[options.table], table.cases, against.SUMMARISED)
        stem += "_against"
    # A partial run must not replace the results of a whole one.
    stem += "_partial" if options.only or options.max_cells < math.inf else ""
    rows: list[Row] = []
    try:
        with Bench(options.peers, options.effort, options.against) as bench:
            progress = tqdm(_select(table, options), disable=None, leave=False)
            for name in progress:
                progress.set_description(name)
                rows += table.measure(bench, name)
                report.write_csv(options.results / f"{stem}.csv", rows)
                if bench.details:
                    report.write_csv(options.results / f"{stem}_contenders.csv", bench.details)
    except (environment.UsageError, Unavailable) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    rows += table.footer(rows) if table.footer else []
    print(inspect.getdoc(table.measure), report.markdown(rows, table.summarised), sep="\n\n")
    print(f"\nMachine: {environment.hardware()}.", *bench.notes, sep="\n")
    return int(any(row.get("Mismatches") for row in rows))


def _select(table: Table, options: argparse.Namespace) -> list[str]:
    if callable(table.cases):
        return table.cases(options.only, options.max_cells)
    return cases.select(table.cases, options.only)


def _parse(arguments: list[str] | None) -> argparse.Namespace:
    summaries = {name: str(table.measure.__doc__).splitlines()[0] for name, table in TABLES.items()}
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description=__doc__,
        epilog="tables:\n" + "\n".join(f"  {name:16} {text}" for name, text in summaries.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "table", nargs="?", default="suite", choices=TABLES, metavar="TABLE", help="default: suite"
    )
    parser.add_argument(
        "--only", action="append", metavar="NAME", help="such as Adiac or Adiac/6; may be repeated"
    )
    parser.add_argument(
        "--against",
        metavar="REF",
        help=f"take turns with this commit, in place of the peers (for {', '.join(AGAINST)})",
    )
    parser.add_argument(
        "--max-cells",
        type=float,
        default=math.inf,
        metavar="N",
        help="for accuracy and ridge: skip sets whose (training series × length)² is above N",
    )
    add_peers_option(parser)
    parser.add_argument(
        "--effort", type=float, default=1.0, help="multiplies the time budgets (default: 1)"
    )
    parser.add_argument(
        "--results",
        type=Path,
        default=environment.RESULTS,
        metavar="FOLDER",
        help="where the CSV files go (default: benchmarks/results)",
    )
    options = parser.parse_args(arguments)
    if not 0 < options.effort < math.inf:
        parser.error(f"--effort must be a positive number, got {options.effort}")
    if not options.max_cells > 0:
        parser.error(f"--max-cells must be a positive number, got {options.max_cells}")
    if options.max_cells < math.inf and not callable(TABLES[options.table].cases):
        parser.error(f"--max-cells is for accuracy and ridge, not {options.table!r}. Use --only")
    if options.against is not None and options.table not in AGAINST:
        parser.error(f"--against cannot run {options.table!r}. Choose from {', '.join(AGAINST)}")
    return options


if __name__ == "__main__":
    report.print_in_utf8()
    sys.exit(main())
