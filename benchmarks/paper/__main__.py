"""Repeat the paper's experiments, and write CSV files, figures and a Markdown summary."""

from __future__ import annotations

import argparse
import importlib.util
import math
import sys
from pathlib import Path

from ..harness import archive, store
from ..harness.cases import select
from ..harness.environment import RESULTS, UsageError
from ..harness.report import print_in_utf8
from . import summary
from .plan import Sampling
from .run import EXPERIMENTS, TIMED, Run

_CHOICES = {
    **{name: [name] for name in EXPERIMENTS},
    "timed": TIMED,
    "all": list(EXPERIMENTS),
    "report": [],
}
_QUICK_SETS = ["BME", "Chinatown", "ECG200"]
_QUICK_SCALE = 0.002


def main(arguments: list[str] | None = None) -> int:
    """Measure what is missing, report on all that the folder holds, and return the exit status."""
    options = _parse(arguments)
    try:
        if importlib.util.find_spec("matplotlib") is None:
            raise UsageError(
                "The figures need matplotlib: pip install 'lbenhanced-sklearn[bench]'."
            )
        names = select(archive.ucr_names(), options.only)
        run = Run(options.results, names, Sampling(options.seed, options.scale))
        run.measure(_CHOICES[options.experiment])
        print(_report(run, options.figures or options.results))
    except (UsageError, archive.Unavailable, OSError, ValueError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Interrupted. The same command resumes.", file=sys.stderr)
        return 130
    return 0


def _report(run: Run, figure_folder: Path) -> str:
    from . import figures

    results = run.results()
    if not results:
        raise UsageError(f"{run.folder} holds no results for these sets. Run an experiment first.")
    notes = [f"Seed {run.sampling.seed}, scale {run.sampling.scale:g}: {', '.join(run.names)}."]
    for experiment, rows in results.items():
        rows.to_csv(run.folder / f"{experiment}.csv", index=False)
        if experiment in TIMED:
            notes.append(
                f"Machine for {experiment}: {store.pinned(run.folder / experiment)['machine']}."
            )
    text = "\n\n".join(["# The paper's experiments", *notes, summary.markdown(results)])
    (run.folder / "summary.md").write_text(text + "\n", "utf-8")
    figures.draw(results, figure_folder)
    return text


def _parse(arguments: list[str] | None) -> argparse.Namespace:
    summaries = {name: function.__doc__ for name, function in EXPERIMENTS.items()}
    summaries |= {"timed": "The three timed ones.", "report": "None: only write the report."}
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.paper",
        description=__doc__,
        epilog="experiments:\n" + "\n".join(f"  {n:10} {text}" for n, text in summaries.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add(
        "experiment",
        nargs="?",
        default="all",
        choices=_CHOICES,
        metavar="EXPERIMENT",
        help="default: all",
    )
    add("--only", action="append", metavar="SET", help="such as Adiac; may be repeated")
    add("--quick", action="store_true", help="a trial on tiny samples of three small sets")
    add("--scale", type=float, help="multiplies the size of every sample (default: 1)")
    add("--seed", type=int, default=0, help="seeds every sample (default: 0)")
    add("--results", type=Path, metavar="FOLDER", help="default: benchmarks/results/paper")
    add(
        "--figures", type=Path, metavar="FOLDER", help="such as docs/figures (default: the results)"
    )
    options = parser.parse_args(arguments)
    if options.scale is None:
        options.scale = _QUICK_SCALE if options.quick else 1.0
    if not 0 < options.scale < math.inf:
        parser.error(f"--scale must be a positive number, got {options.scale}")
    if options.seed < 0:
        parser.error(f"--seed must be at least 0, got {options.seed}")
    if options.quick:
        options.only = options.only or _QUICK_SETS
    default = RESULTS / ("paper_quick" if options.quick else "paper")
    options.results = options.results or default
    return options


if __name__ == "__main__":
    print_in_utf8()
    sys.exit(main())
