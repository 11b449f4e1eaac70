"""A measure that declares nothing, added as docs/contributing.md says, is searched exactly."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import KNeighborsDTWClassifierCV, NearestNeighborsDTW, measures
from lbenhanced_sklearn.distance import pairwise_lower_bound
from lbenhanced_sklearn.subsequence import find_matches
from tests import reference
from tests.estimators import PACKAGE, SHAPES, run_python, walks

ROOT = Path(__file__).parents[2]
RATE = 0.3


class FlatRate(measures.Measure):
    _name = "flat_rate"

    def __init__(self, rate=RATE):
        self.rate = rate


def naive(a, b, radius):
    a, b = np.atleast_2d(a, b)
    n, m = a.shape[1], b.shape[1]
    totals = np.full((n + 1, m + 1), np.inf)
    totals[0, 0] = 0
    for i, j in np.ndindex(n, m):
        if radius is None or -radius - max(0, n - m) <= j - i <= radius + max(0, m - n):
            cost = sum((a[:, i] - b[:, j]) ** 2)
            warped = min(totals[i, j + 1], totals[i + 1, j]) + RATE
            totals[i + 1, j + 1] = min(totals[i, j] + cost, warped)
    return np.sqrt(totals[n, m])


def check_every_job():
    """Runs in the build that has the measure."""
    measures.MEASURES["flat_rate"] = FlatRate
    n_misled = 0
    for shape, window in zip(SHAPES, (3, 2, None, 1), strict=True):
        X, queries = walks(80, shape), walks(6, shape, seed=1)
        matrix = np.array([[naive(a, b, window) for b in X] for a in queries])
        assert_array_equal(FlatRate().pairwise(queries, X, window=window), matrix)
        assert FlatRate().path(queries[0], X[0], window=window)[1] == matrix[0, 0]
        for bound in ("enhanced", "keogh", "auto", None):
            model = NearestNeighborsDTW(3, window=window, metric="flat_rate", lower_bound=bound)
            assert_array_equal(model.fit(X).kneighbors(queries), reference.nearest(matrix, 3))
            assert model.search_stats(queries).n_dtw == matrix.size
        n_misled += np.sum(pairwise_lower_bound(queries, X, window=window) > matrix)
    assert n_misled > 0  # So DTW's bounds would not have served.

    with pytest.raises(ValueError, match="'kim' is not proven for FlatRate"):
        model.set_params(lower_bound="kim").fit(X)
    labels, windows = np.arange(80) % 3, [0, 1, 2, 3, None]
    learnt = KNeighborsDTWClassifierCV(windows=windows, metric=FlatRate()).fit(X, labels)
    for window, score in zip(windows, learnt.cv_results_["mean_test_score"], strict=True):
        distances = FlatRate().pairwise(X, window=window) + np.diag(np.full(80, np.inf))
        assert score == np.mean(labels[distances.argmin(axis=1)] == labels)

    recording = np.random.default_rng(0).normal(size=400).cumsum()
    query = recording[50:90:2]
    distances = [naive(recording[start : start + 20], query, 4) for start in range(381)]
    options = {"window": 4, "normalize": False, "min_separation": 1, "n_matches": 5}
    found = find_matches(query, recording, metric="flat_rate", **options)
    assert found["distance"].tolist() == sorted(distances)[:5]


def replace_once(path, pattern, text):
    changed, count = re.subn(pattern, text, path.read_text("utf-8"))
    assert count == 1
    path.write_text(changed, "utf-8")


@pytest.mark.skipif(sys.platform == "win32", reason="calls a compiler with GCC's flags")
def test_a_measure_that_declares_nothing_is_searched_exactly(tmp_path):
    built = shutil.ignore_patterns("*.so", "__pycache__")
    for folder in (PACKAGE, ROOT / "tools"):
        shutil.copytree(folder, tmp_path / folder.name, ignore=built)
    for name in ("setup.py", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, tmp_path)
    folder = tmp_path / PACKAGE.name / "_core/kernels/measures"
    shutil.copy(Path(__file__).with_name("flat_rate.hpp"), folder)
    catalogue = folder / "catalogue.hpp"
    replace_once(catalogue, '(?=#include "measures/dtw)', '#include "measures/flat_rate.hpp"\n')
    replace_once(catalogue, "MeasureList<Dtw,.*>;", "MeasureList<Dtw, FlatRate>;")
    # For a short build: no optimisation, and an unknown target, which gets the baseline alone.
    replace_once(tmp_path / "tools/compiler_flags.py", r"LESS_OPTIMISED\.get\(.*?\)", '"-O0"')
    environment = {**os.environ, "ARCHFLAGS": "-DUNKNOWN_TARGET"}
    command = [sys.executable, "setup.py", "build_ext", "--inplace"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr

    code = f"from {__name__} import check_every_job; check_every_job()"
    done = run_python(code, folder=tmp_path, PYTHONPATH=str(ROOT), LBENHANCED_SIMD="baseline")
    assert done.returncode == 0, done.stderr
