"""The command that repeats the paper's experiments."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.harness import environment
from benchmarks.paper import analysis, counted, plan, run, timed
from benchmarks.paper.__main__ import main
from lbenhanced_sklearn._utils import BOUNDS
from lbenhanced_sklearn.distance import dtw, lb_enhanced

SAMPLING = plan.Sampling(seed=0, scale=1e-5)


def walks(count, length, seed=0):
    return np.random.default_rng(seed).normal(size=(count, length)).cumsum(axis=1)


def write_set(folder, name, seed=0, missing=None):
    for offset, split in enumerate(("TRAIN", "TEST")):
        table = np.column_stack([np.arange(9) % 2, walks(9, 14, 2 * seed + offset)])
        if missing is not None:
            table[3, missing] = np.nan
        np.savetxt(folder / f"{name}_{split}.tsv", table, delimiter="\t")


@pytest.fixture
def results(tmp_path, monkeypatch):
    """An empty results folder, beside a user's archive of two usable sets and two others."""
    monkeypatch.setenv("UCR_ARCHIVE", str(tmp_path))
    write_set(tmp_path, "A")
    write_set(tmp_path, "NA", seed=1)
    write_set(tmp_path, "Gap", missing=5)
    write_set(tmp_path, "Ragged", missing=-1)
    return tmp_path / "results"


def test_quick_mode_writes_every_table_and_figure(archive, tmp_path, capsys):
    archive.ucr_names()  # Skips when offline.
    assert main(["--quick", "--results", str(tmp_path), "--figures", str(tmp_path / "f")]) == 0
    summary = (tmp_path / "summary.md").read_text("utf-8")
    assert summary == capsys.readouterr().out
    assert "nan" not in summary.split()
    for title in (
        "DTW calls relative",
        "The choice of V",
        "Mean rank by search time",
        "length 256",
    ):
        assert title in summary
    sizes = {"pruning": 3 * 20 * 16, "search": 3 * 20 * 14, "bands": 3 * 6 * 21, "tradeoff": 17}
    tables = {name: pd.read_csv(tmp_path / f"{name}.csv") for name in sizes}
    assert {name: len(table.dropna()) for name, table in tables.items()} == sizes
    assert tables["pruning"]["tightness"].between(0, 1 + 1e-12).all()
    drawn = {path.stem for path in (tmp_path / "f").glob("*.png")}
    curves = {"tightness", "dtw_calls", "search_time", "bands", "tradeoff"}
    assert drawn == {*curves, "ranks_tightness", "ranks_time"}


def test_every_bound_is_compared():
    assert {*plan.BOUNDS, "none"} == set(BOUNDS)


def test_tightness_and_calls_are_those_of_a_search_one_candidate_at_a_time():
    train, test = walks(25, 20), walks(4, 20, seed=1)
    data = plan.Dataset("walks", train, np.zeros(25), test)
    rows = pd.DataFrame(counted.pruning(data, plan.Sampling(0, 1))).set_index(["window", "bound"])
    calls, ratios = 0, []
    for query in test:
        best = np.inf
        for candidate in sorted(train, key=lambda series: np.linalg.norm(query - series)):
            bound = lb_enhanced(query, candidate, window=6, V=2)
            distance = dtw(query, candidate, window=6)
            ratios.append(bound / distance)
            if bound < best:
                calls, best = calls + 1, min(best, distance)
    row = rows.loc["0.3L", "enhanced V=2"]
    assert len(test) < calls < row["pairs"] == 100
    assert row["dtw_calls"] == calls
    assert row["tightness"] == pytest.approx(np.mean(ratios))


def test_duplicates_are_bounded_exactly_and_pruned_on_equality():
    zeros = np.zeros((1, 3))
    assert counted.tightness(zeros, zeros) == 1
    assert counted.count_dtw_calls(zeros, zeros, np.array([[0, 1, 2]])) == 1


@pytest.mark.parametrize(("window", "radius"), [("1", 1), ("10", 10), ("0.3L", 3), ("1L", 10)])
def test_cells_counts_the_band(window, radius):
    data = plan.Dataset("walks", walks(3, 10), np.zeros(3), walks(1, 10))
    rows, columns = np.indices((10, 10))
    assert data.cells(window) == 3 * np.sum(abs(rows - columns) <= radius)


def test_samples_grow_with_the_scale_and_searches_fill_whole_tiles():
    data = plan.Dataset("walks", np.empty((400, 300)), np.zeros(400), np.empty((100, 300)))
    assert counted.count_queries(data, 1e-9) == 1
    assert 1 < counted.count_queries(data, 1) < counted.count_queries(data, 2)
    assert counted.count_queries(data, 1e3) == 100
    sizes = [timed.size_search(data, "1L", scale) for scale in (1e-9, 2, 20)]
    assert sizes == [(1, 1), (16, 1), (64, 3)]


def test_ranking_gives_the_tabulated_critical_difference():
    ranking = analysis.rank(pd.DataFrame(np.tile([3, 1, 2, 5, 4], (30, 1)), columns=list("abcde")))
    assert ranking.ranks.to_dict() == {"b": 1, "c": 2, "a": 3, "e": 4, "d": 5}
    # The two-tailed Nemenyi value for five methods at 5% is 2.728.
    assert ranking.critical_difference == pytest.approx(2.728 * np.sqrt(5 / 30), abs=1e-3)
    assert ranking.p_value < 1e-10
    assert ranking.cliques() == [(1, 2), (2, 3), (3, 4), (4, 5)]
    assert not ranking.has_clear_winner()


def test_a_winner_needs_both_tests():
    ranks = pd.Series([1.0, 2.4, 2.6])
    assert analysis.Ranking(ranks, 0.01, 1).cliques() == [(2.4, 2.6)]
    assert analysis.Ranking(ranks, 0.01, 1).has_clear_winner()
    assert not analysis.Ranking(ranks, 0.2, 1).has_clear_winner()
    assert analysis.rank(pd.DataFrame(np.ones((4, 3)))).cliques() == [(2, 2)]


def test_ratios_are_averaged_geometrically():
    rows = pd.DataFrame(
        {"window": "1", "set": list("AABB"), "bound": list("xyxy"), "time": [1, 8, 10, 5]}
    )
    assert analysis.relative(analysis.spread(rows, "time"), "x").at["1", "y"] == pytest.approx(2)


def test_an_interrupted_run_resumes_and_ends_as_a_whole_one(results, monkeypatch, capsys):
    started = []

    def interrupt_the_second_set(data, sampling):
        started.append(data.name)
        for count, row in enumerate(counted.pruning(data, sampling)):
            if len(started) == 2 and count == 50:
                raise KeyboardInterrupt
            yield row

    with monkeypatch.context() as patch:
        patch.setitem(run._PER_SET, "pruning", interrupt_the_second_set)
        assert main(["pruning", "--scale", "1e-5", "--results", str(results)]) == 130
        assert "resumes" in capsys.readouterr().err
        resumed = run.Run(results, ["A", "Gap", "NA", "Ragged"], SAMPLING)
        resumed.measure(["pruning"])
    assert started == ["A", "NA", "NA"]
    alone = run.Run(results / "alone", ["NA"], SAMPLING)
    alone.measure(["pruning"])
    rows = resumed.results()["pruning"].query("set == 'NA'").reset_index(drop=True)
    pd.testing.assert_frame_equal(rows, alone.results()["pruning"])


def test_the_seed_chooses_the_queries(results):
    first, again, other = (plan.load("A", plan.Sampling(seed, 1)).test for seed in (0, 0, 1))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_results_of_other_data_are_not_mixed_in(results):
    run.Run(results, ["A"], SAMPLING)
    write_set(results.parent, "A", seed=5)
    with pytest.raises(environment.UsageError, match="SHA-256 of A"):
        run.Run(results, ["A"], SAMPLING)


def test_another_machine_may_add_counts_but_not_timings(results, monkeypatch):
    work = run.Run(results, ["A"], SAMPLING)
    work.measure(["tradeoff"])
    monkeypatch.setattr(environment, "hardware", lambda: "another")
    with pytest.raises(environment.UsageError, match="machine"):
        work.measure(["tradeoff"])
    work.measure(["pruning"])
    assert set(work.results()) == {"pruning", "tradeoff"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--seed", "1"], "seed = 0, but this run has 1"),
        (["--scale", "2"], "scale = 1.0, but this run has 2.0"),
        (["--only", "B"], "--only 'B' matches no case"),
        (["--only", "Gap", "--only", "Ragged"], "equal lengths and no gaps"),
        (["report"], "holds no results"),
    ],
)
def test_a_run_that_cannot_go_ahead_says_why(results, capsys, arguments, message):
    run.Run(results, ["A"], plan.Sampling(0, 1.0))
    assert main([*arguments, "--results", str(results)]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("option", ["--scale=0", "--scale=nan", "--scale=inf", "--seed=-1"])
def test_a_bad_number_is_refused(capsys, option):
    with pytest.raises(SystemExit):
        main([option])
    assert f"{option.partition('=')[0]} must be" in capsys.readouterr().err
