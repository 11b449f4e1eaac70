import csv

import numpy as np
import pytest

from benchmarks import __main__ as cli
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
