"""The table of test accuracy under each learned measure, over the UCR sets at hand."""

from __future__ import annotations

import math
import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from lbenhanced_sklearn import KNeighborsDTWClassifierCV
from lbenhanced_sklearn.preprocessing import GapInterpolator

from ..harness import archive, store
from ..harness.bench import Bench
from ..harness.cases import select, unpadded
from ..harness.environment import UsageError
from ..harness.report import Row

# In the order in which they win a tie.
MEASURES = ("dtw", "adtw", "wdtw", "msm", "twe")
_SCORED = (*(measure.upper() for measure in MEASURES), "Pick")


def accuracy(bench: Bench, name: str) -> Iterator[Row]:
    """Test accuracy of 1-NN, in percent, under each measure learned on the training set.

    DTW learns its window, and the others their parameters. The pick is the one with the best
    leave-one-out score, and the earliest on a tie.
    """
    fits = {measure: _recall(name, measure) or _fit(name, measure) for measure in MEASURES}
    picked = max(MEASURES, key=lambda measure: fits[measure]["left_out_correct"])
    percent = {key.upper(): 100 * fit["test_correct"] / fit["n_test"] for key, fit in fits.items()}
    shape = fits[picked]
    yield {
        "Case": name,
        "Train": shape["n_train"],
        "Test": shape["n_test"],
        "Length": shape["length"],
        **percent,
        "Pick": percent[picked.upper()],
        "Picked": picked.upper(),
    }


def totals(rows: list[Row]) -> list[Row]:
    """Return the rows of the means, and of each column's record against DTW."""
    blank = dict.fromkeys(rows[0], "")
    means = {column: statistics.fmean(row[column] for row in rows) for column in _SCORED}
    records = {}
    for column in _SCORED[1:]:
        signs = [np.sign(row[column] - row["DTW"]) for row in rows]
        records[column] = "/".join(str(signs.count(sign)) for sign in (1, 0, -1))
    return [
        blank | {"Case": "**mean**"} | {key: f"**{mean:.1f}**" for key, mean in means.items()},
        blank | {"Case": "**wins/ties/losses against DTW**"} | records,
    ]


def sets(only: list[str] | None, max_cells: float = math.inf) -> list[str]:
    """Return the sets, cheapest first, whose training pairs have at most ``max_cells`` cells."""
    cells = {name: _cells(name) for name in select(archive.ucr_names(), only)}
    if max_cells < min(cells.values()):
        raise UsageError(
            f"--max-cells {max_cells:g} leaves no set. The smallest has {min(cells.values())}."
        )
    return sorted((name for name in cells if cells[name] <= max_cells), key=cells.__getitem__)


def load_filled(name: str) -> tuple[Any, Any, Any, Any]:
    """Do as `archive.load`, and fill the gaps."""
    X, y, X_test, y_test = archive.load(name)
    filler = GapInterpolator().fit(X)
    return filler.transform(X), y, filler.transform(X_test), y_test


def _cells(name: str) -> int:
    """Return (training series × padded length)², without parsing the values."""
    return archive.ucr_file(name, "TRAIN").read_bytes().count(b"\t") ** 2


def _results_file() -> Path:
    return archive.cache_folder() / "accuracy.csv"


def _recorded() -> list[dict[str, Any]]:
    frame = store.gather([_results_file()])
    return [] if frame is None else frame.to_dict("records")


def _recall(name: str, measure: str) -> dict[str, Any] | None:
    matches = (fit for fit in _recorded() if (fit["set"], fit["measure"]) == (name, measure))
    return next(matches, None)


def _fit(name: str, measure: str) -> dict[str, Any]:
    """Learn, score and record. Scores are kept as counts, so that a tie survives the file."""
    X, y, X_test, y_test = load_filled(name)
    model = KNeighborsDTWClassifierCV(metric=measure, n_jobs=-1).fit(X, y)
    fit = {
        "set": name,
        "measure": measure,
        "n_train": len(y),
        "n_test": len(y_test),
        "length": max(len(series) for series in unpadded(X)),
        "learned": f"window={model.window_}" if measure == "dtw" else repr(model.metric_),
        "left_out_correct": round(model.best_score_ * len(y)),
        "test_correct": int(np.sum(model.predict(X_test) == y_test)),
    }
    store.save(_results_file(), [*_recorded(), fit])
    return fit
