import csv
import subprocess
import sys

import numpy as np
import pytest

from benchmarks import __main__ as cli
from benchmarks.harness.environment import ROOT
from benchmarks.jobs import clustering, conversions
from benchmarks.peers import install


@pytest.mark.parametrize("case", ["aeon/equal", "aeon/adtw/equal"])
def test_a_conversion_that_mismatches_fails_the_command(tmp_path, monkeypatch, case):
    def peer_worker(function, peer, measure, trials):
        return [np.linalg.norm(trial.a - trial.b) for trial in trials]

    monkeypatch.setattr(install, "peers_worker", lambda bench: peer_worker)
    assert cli.main(["conversions", "--only", case, "--results", str(tmp_path)]) == 1
    with (tmp_path / "conversions_partial.csv").open(encoding="utf-8") as file:
        (row,) = csv.DictReader(file)
    assert 0 < int(row["Mismatches"]) < int(row["Comparisons"])


@pytest.mark.parametrize(("divisor", "status"), [(30, 0), (1, 1)])
def test_tslearns_inertia_must_be_a_mean(tmp_path, monkeypatch, divisor, status):
    def peer_worker(function, task):
        clusters = clustering.fit(task)
        return clusters._replace(inertia=clusters.inertia / divisor)

    monkeypatch.setattr(install, "peers_worker", lambda bench: peer_worker)
    arguments = ["conversions", "--only", "tslearn/kmeans", "--results", str(tmp_path)]
    assert cli.main(arguments) == status


def test_the_peers_worker_needs_no_build_of_this_package():
    module = conversions.peer_distances.__module__
    code = f"import sys, {module}; print('lbenhanced_sklearn' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"False"
