"""`--against`, where the other build is a copy of this one, with or without a fault."""

import csv
import shutil
from pathlib import Path

import numpy as np
import pytest

import lbenhanced_sklearn
from benchmarks import __main__ as cli
from benchmarks.harness import builds, cases
from benchmarks.harness.bench import Bench
from benchmarks.jobs import against, measures

# Labels stay right, so only a look at the neighbours can tell.
FAULTS = """
import numpy
class KNeighborsDTWClassifier(KNeighborsDTWClassifier):
    def kneighbors(self, X, *args, **options):
        distances, indices = super().kneighbors(X, *args, **options)
        distances[0] = numpy.nextafter(distances[0], 0)
        indices[1] += 2
        return distances, indices
del KNeighborsDTWClassifierCV
"""


@pytest.fixture
def other_build(tmp_path, monkeypatch):
    """The copy's `__init__.py`. Every case is tiny."""
    package = tmp_path / "build" / "lbenhanced_sklearn"
    shutil.copytree(Path(lbenhanced_sklearn.__file__).parent, package)
    monkeypatch.setattr(builds, "resolve", lambda ref: "abc1234")
    monkeypatch.setattr(builds, "build", lambda commit: package.parent)
    X = np.random.default_rng(0).normal(size=(24, 12))
    case = cases.Case(X[:20], np.arange(20) % 2, X[20:], radius=2)
    monkeypatch.setattr(against, "load_case", lambda name: case)
    return package / "__init__.py"


def test_every_job_runs_on_both_builds_with_equal_answers(other_build):
    with Bench(effort=1e-6, against="REF") as bench:
        rows = [
            *against.predict(bench, "toy"),
            *against.single_calls(bench, "predict_one/toy"),
            *against.single_calls(bench, "pairwise_dtw/toy"),
            *against.single_calls(bench, "dtw/toy"),
            *against.windows(bench, "toy"),
        ]
    assert [row["Mismatches"] for row in rows] == [0] * 5
    assert [row["Queries"] for row in rows] == [4, 4, 4, 4, 20]
    assert ["Fit speed-up" in row for row in rows] == [True, True, False, False, False]


def test_whole_calls_run_on_both_builds_with_equal_answers(other_build, monkeypatch):
    values = np.random.default_rng(0).normal(size=300)
    monkeypatch.setattr(
        against, "load_search", lambda name, n_points: (values[:9], values[9:], name or None)
    )
    monkeypatch.setattr(measures, "load_case", against.load_case)
    with Bench(effort=1e-6, against="REF") as bench:
        rows = [
            *against.other_measures(bench, "pairwise/absolute_dtw/toy"),
            *against.penalties(bench, "msm/toy"),
            *against.kmeans(bench, "msm/toy"),
            *against.averaging(bench, "toy"),
            *against.short_matches(bench, 2),
            *against.matches(bench, 0),
        ]
    assert [row["Mismatches"] for row in rows] == [0] * 8


def test_one_bit_or_one_index_fails_the_command(other_build, tmp_path, capsys):
    with other_build.open("a", encoding="utf-8") as file:
        file.write(FAULTS)
    options = ["--against", "REF", "--effort", "1e-6", "--results", str(tmp_path)]
    assert cli.main(["--only", "CricketX", *options]) == 1
    assert "geometric mean" in capsys.readouterr().out
    with (tmp_path / "suite_against_partial.csv").open(encoding="utf-8") as file:
        assert [row["Mismatches"] for row in csv.DictReader(file)] == ["2", "2"]

    assert cli.main(["windows", *options]) == 2
    assert "The build of abc1234 cannot run this table (ImportError" in capsys.readouterr().err


def test_a_speed_up_is_their_time_over_ours(monkeypatch):
    def side(call, fit):
        replies = {against._enter: True, against._time_call: call, against._time_fit: fit}
        return lambda function, *args: replies.get(function, [])

    monkeypatch.setattr(against, "_sides", lambda bench: [side(0.5, 0.125), side(0.25, 0.5)])
    row = against._compare(Bench(), "toy", "predict", cases.Case([], [], [0] * 10, None))
    assert (row["Speed-up"], row["Fit speed-up"], row["Pairs"]) == (2, 0.25, 15)
    assert (row["Their µs"], row["Our µs"]) == (50_000, 25_000)


@pytest.mark.parametrize(
    ("seconds", "available", "expected"),
    [(1, 100, 32), (1, 5, 5), (1e-3, 999, 192), (1e-6, 70, 70)],
)
def test_the_slower_build_sets_the_number_of_queries(seconds, available, expected):
    runners = [lambda n: n * seconds / 3, lambda n: n * seconds]
    assert against._count_queries(runners, available, budget=0.2) == expected
